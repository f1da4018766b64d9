//! One typing rule for each form of pattern.

use hir::{Con, IdentId, Pat, PatId, Site, index};
use syntax::with_stack;

use super::{Cause, Checker, Event, Expected, Treatment};
use crate::Ty;
use crate::declarations::Purpose;
use crate::types::{Equation, Types};

impl Checker<'_, '_> {
    /// Gives the variables of `id` their types, for matching a value of type `subject`.
    pub(super) fn pattern(&mut self, id: PatId, subject: Ty) {
        self.table.steps += 1;
        let subject = match self.treatment(Site::Pat(id)) {
            Treatment::Infer => subject,
            Treatment::Hole => self.table.fresh(),
            Treatment::Detach => {
                let types = Equation { expected: subject, found: self.table.fresh() };
                self.notify(Event::Detached { types, cause: Some(Cause::Pattern) });
                types.found
            }
        };
        self.types().pats[index(id)] = subject;
        self.notify(Event::Matching { pattern: id, ty: subject });
        with_stack(|| self.pattern_rule(id, subject));
    }

    fn pattern_rule(&mut self, id: PatId, subject: Ty) {
        match &self.body()[id] {
            Pat::Missing | Pat::Wildcard => {}
            Pat::Bind(name) => self.assume(*name, subject),
            Pat::As { pattern, name } => {
                self.pattern(*pattern, subject);
                self.assume(*name, subject);
            }
            Pat::Literal(literal) => {
                let own = self.literal(literal);
                self.unify_with_subject(id, subject, own);
            }
            Pat::Constructor { name, arguments } => {
                let constructor = self.name(*name);
                self.types().idents[index(*name)] = constructor;
                let (fields, own) = self.table.split_function(constructor, usize::MAX);
                self.unify_with_subject(id, subject, own);
                // With the wrong number of arguments, nobody knows which is which.
                let is_saturated = fields.len() == arguments.len();
                for (at, &argument) in arguments.iter().enumerate() {
                    self.pattern(argument, if is_saturated { fields[at] } else { Ty::ERROR });
                }
            }
            Pat::Tuple(components) => {
                let types = self.destructure(id, subject, Con::Tuple, components.len());
                for (&component, ty) in components.iter().zip(types) {
                    self.pattern(component, ty);
                }
            }
            Pat::List { items, tail } => {
                let element = self.destructure(id, subject, Con::List, 1)[0];
                for &item in items {
                    self.pattern(item, element);
                }
                if let Some(tail) = tail {
                    let list = self.table.apply(Con::List, &[element]);
                    self.pattern(*tail, list);
                }
            }
            Pat::Record { fields, is_open: true } if !fields.is_empty() => {
                for &(label, pattern) in fields {
                    let ty = self.field_of(subject, label, Site::Pat(id));
                    self.pattern(pattern, ty);
                }
            }
            Pat::Record { fields, is_open } => {
                let types: Vec<_> =
                    fields.iter().map(|&(label, _)| (label, self.fresh("a field"))).collect();
                let rest = is_open.then(|| self.table.fresh());
                let own = self.record_type(&types, rest);
                self.unify_with_subject(id, subject, own);
                for (&(_, pattern), (_, ty)) in fields.iter().zip(types) {
                    self.pattern(pattern, ty);
                }
            }
            Pat::Annotated { pattern, annotation } if self.is_left_out(*annotation) => {
                self.pattern(*pattern, subject);
            }
            Pat::Annotated { pattern, annotation } => {
                let own = self.read(*annotation, Purpose::Check);
                self.unify_with_subject(id, subject, own);
                self.pattern(*pattern, own);
            }
        }
    }

    fn assume(&mut self, name: IdentId, ty: Ty) {
        self.types().idents[index(name)] = ty;
        self.notify(Event::Assumed { name, ty });
    }

    fn unify_with_subject(&mut self, id: PatId, subject: Ty, own: Ty) {
        self.unify(Expected { ty: subject, cause: Cause::Pattern }, own, Site::Pat(id));
    }

    /// The arguments of `subject`, which the pattern `id` needs to be made by `con`.
    fn destructure(&mut self, id: PatId, subject: Ty, con: Con, count: usize) -> Types {
        if let Some(known) = self.table.arguments_of(subject, con)
            && known.len() == count
            && !self.follows_textbook()
        {
            return known;
        }
        let parts: Types = (0..count).map(|_| self.fresh("a part of the pattern")).collect();
        let own = self.table.apply(con, &parts);
        self.unify_with_subject(id, subject, own);
        parts
    }
}

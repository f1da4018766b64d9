//! One typing rule for each form of pattern.

use hir::{Con, IdentId, Pat, PatId, Site, index};
use syntax::with_stack;

use super::{Cause, Cut, Inference, Wanted};
use crate::Ty;
use crate::declarations::Purpose;
use crate::types::Types;

impl Inference<'_> {
    /// Gives the variables of `id` their types, for matching a value of type `subject`.
    pub(super) fn pattern(&mut self, id: PatId, mut subject: Ty) {
        let site = Site::Pat(id);
        self.table.steps += 1;
        if self.is_hole(site) || self.is_cut(site) {
            let expected = std::mem::replace(&mut subject, self.table.fresh());
            if self.is_cut(site) {
                self.cut = Some(Cut { expected, found: subject, cause: Some(Cause::Pattern) });
            }
        }
        self.own().pats[index(id)] = subject;
        with_stack(|| self.pattern_rule(id, subject));
    }

    fn pattern_rule(&mut self, id: PatId, subject: Ty) {
        match &self.body()[id] {
            Pat::Missing | Pat::Wildcard => {}
            Pat::Bind(name) => self.bind(*name, subject),
            Pat::As { pattern, name } => {
                self.pattern(*pattern, subject);
                self.bind(*name, subject);
            }
            Pat::Literal(literal) => {
                let own = self.literal(literal);
                self.matches(id, subject, own);
            }
            Pat::Constructor { name, arguments } => {
                let constructor = self.name(*name);
                self.own().idents[index(*name)] = constructor;
                let (fields, own) = self.table.split_function(constructor, usize::MAX);
                self.matches(id, subject, own);
                // With the wrong number of arguments, nobody knows which is which.
                let is_sound = fields.len() == arguments.len();
                for (at, &argument) in arguments.iter().enumerate() {
                    self.pattern(argument, if is_sound { fields[at] } else { Ty::ERROR });
                }
            }
            Pat::Tuple(components) => {
                let types = self.parts_of(id, subject, Con::Tuple, components.len());
                components
                    .iter()
                    .zip(types)
                    .for_each(|(&component, ty)| self.pattern(component, ty));
            }
            Pat::List { items, tail } => {
                let element = self.parts_of(id, subject, Con::List, 1)[0];
                items.iter().for_each(|&item| self.pattern(item, element));
                if let Some(tail) = tail {
                    let list = self.table.apply(Con::List, &[element]);
                    self.pattern(*tail, list);
                }
            }
            Pat::Record { fields, is_open } if *is_open && !fields.is_empty() => {
                for &(label, pattern) in fields {
                    let ty = self.field_of(subject, label, Site::Pat(id));
                    self.pattern(pattern, ty);
                }
            }
            Pat::Record { fields, is_open } => {
                let types: Vec<_> =
                    fields.iter().map(|field| (field.0, self.fresh("a field"))).collect();
                let rest = is_open.then(|| self.table.fresh());
                let own = self.record_type(types.clone(), rest);
                self.matches(id, subject, own);
                fields.iter().zip(types).for_each(|(field, (_, ty))| self.pattern(field.1, ty));
            }
            Pat::Annotated { pattern, annotation } if self.is_hole(Site::Type(*annotation)) => {
                self.pattern(*pattern, subject);
            }
            Pat::Annotated { pattern, annotation } => {
                let own = self.read(*annotation, Purpose::Check);
                self.matches(id, subject, own);
                self.pattern(*pattern, own);
            }
        }
    }

    fn bind(&mut self, name: IdentId, ty: Ty) {
        self.own().idents[index(name)] = ty;
        let name = self.body()[name].name;
        self.record(|recorder, _| recorder.assume(name, ty));
    }

    fn matches(&mut self, id: PatId, subject: Ty, own: Ty) {
        self.unify(Wanted { ty: subject, cause: Cause::Pattern }, own, Site::Pat(id));
    }

    /// The arguments of `subject`, which the pattern `id` needs to be made by `con`.
    fn parts_of(&mut self, id: PatId, subject: Ty, con: Con, count: usize) -> Types {
        self.table.arguments_of(subject, con).filter(|known| known.len() == count).unwrap_or_else(
            || {
                let parts: Types =
                    (0..count).map(|_| self.fresh("a part of the pattern")).collect();
                let own = self.table.apply(con, &parts);
                self.matches(id, subject, own);
                parts
            },
        )
    }
}

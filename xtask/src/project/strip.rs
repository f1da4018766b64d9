//! Removes annotations, and compares what is inferred with what they said.

use analysis::Env;
use hir::{Binding, Definition, Expr, ItemId, Meaning, Resolved, Role, TextEdit};
use infer::{Environment, Scheme, Table};
use syntax::TextRange;

use super::{Edits, Project, by_file};

/// A top-level definition that has both an annotation and a body.
pub(super) struct Annotated {
    pub id: ItemId,
    scheme: Scheme,
    own: TextRange,
    /// The annotations in its `let`s that name a variable of its own.
    dependent: Vec<TextRange>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    TopLevel,
    WithDependent,
}

pub(super) fn annotated(project: &Project) -> Vec<Annotated> {
    project.items().filter_map(|item| Annotated::of(project, item)).collect()
}

pub(super) fn removal<'a>(all: impl IntoIterator<Item = &'a Annotated>, depth: Depth) -> Edits {
    by_file(all.into_iter().flat_map(|one| {
        let dependent = one.dependent.iter().filter(move |_| depth == Depth::WithDependent);
        dependent.chain([&one.own]).map(|&range| (one.id.file, TextEdit::replace(range, "")))
    }))
}

impl Annotated {
    fn of(project: &Project, item: &Resolved) -> Option<Annotated> {
        let (body, map) = (item.body(), project.map(item.id));
        let range_of = |binding: &Binding| {
            let start = map.ident(binding.signature?).start();
            Some(TextRange::new(start, map.pat(binding.pattern).start()))
        };
        let binding = &body[item.item.as_value()?.binding];
        if body[binding.value] == Expr::Foreign {
            return None;
        }
        let own = range_of(binding)?;
        let borrowed = body.idents.iter().filter(|&(id, ident)| {
            ident.role == Role::TypeVariable
                && matches!(item.meaning(id), Meaning::Local(binder) if own.contains_range(map.ident(binder)))
        });
        let borrowed: Vec<TextRange> = borrowed.map(|(id, _)| map.ident(id)).collect();
        let dependent = body.bindings.values().filter_map(range_of).filter(|&range| {
            range != own && borrowed.iter().any(|&variable| range.contains_range(variable))
        });
        let scheme =
            Env::new(project.db(), item.id.file).scheme(Definition::Value(item.id, 0))?.clone();
        Some(Annotated { id: item.id, scheme, own, dependent: dependent.collect() })
    }

    pub fn has_dependent(&self) -> bool {
        !self.dependent.is_empty()
    }

    /// Whether it now has no error, and a type of which the annotation is an instance.
    pub fn is_as_general(&self, project: &Project) -> bool {
        let (env, range) = (Env::new(project.db(), self.id.file), project.map(self.id).range);
        let mut errors = ide::errors(project.db(), self.id.file);
        let has_error = errors.any(|found| range.contains_range(found.place.range));
        let Some(inferred) = env.scheme(Definition::Value(self.id, 0)) else { return false };
        let mut table = Table::new(&env);
        let (written, inferred) = (table.import_rigid(&self.scheme), table.import(inferred));
        !has_error && !table.has_error(inferred) && table.fits(written, inferred)
    }
}

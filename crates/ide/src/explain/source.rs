//! The program as the stepper reads it.

use analysis::Scope;
use hir::{Definition, Ident, ItemId, Lang, Name, Resolved, Role, TypeId};

use crate::view::View;
use crate::{Runner, Target};

pub(super) struct Source<'a> {
    runner: &'a Runner<'a>,
    scope: Scope<'a>,
}

impl<'a> Source<'a> {
    pub fn around(runner: &'a Runner<'a>, target: Target) -> Self {
        // A recursive definition's own name is visible in the terms that it steps to.
        let is_recursive = analysis::resolved(runner.db, target.item)
            .item
            .as_value()
            .is_some_and(|value| value.recursive);
        let position = analysis::position(runner.db, target.item) + usize::from(is_recursive);
        Source { runner, scope: Scope::at(runner.db, target.item.file, position) }
    }
}

impl stepper::Program for Source<'_> {
    fn language(&self) -> Lang {
        analysis::file_info(self.scope.db, self.scope.file).language
    }

    fn item(&self, id: ItemId) -> &Resolved {
        analysis::resolved(self.scope.db, id)
    }

    fn is_visible(&self, name: Name, definition: Definition) -> bool {
        self.scope.lookup(Ident { name, qualifier: None, role: Role::Value }).definition()
            == Some(definition)
    }

    fn annotation_text(&self, item: ItemId, annotation: TypeId) -> String {
        let view = View::of(self.scope.db, item);
        view.excerpt(view.map.type_ref(annotation), usize::MAX - 1)
    }

    fn is_interrupted(&self) -> bool {
        self.scope.db.unwind_if_revision_cancelled();
        (self.runner.is_interrupted)()
    }
}

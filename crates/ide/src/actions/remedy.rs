//! Turns the remedies that analysis found into text.

use hir::{Remedy, TextEdit};

use super::Action;
use crate::diagnostics::suggestions::making_recursive;
use crate::view::View;

pub(super) fn apply(view: &View<'_>, remedy: &Remedy) -> Option<Action> {
    let (map, editing) = (&view.map, view.language.editing());
    Some(match remedy {
        Remedy::Respell(ident, text) => Action::fix(
            format!("Change to `{text}`"),
            vec![TextEdit::replace(map.ident(*ident), text)],
        ),
        Remedy::MakeRecursive(binding) => {
            let keyword = editing.recursion_keyword()?;
            Action::fix(format!("Add `{keyword}`"), vec![making_recursive(view, *binding, keyword)])
        }
        Remedy::AddBranches(expr, patterns) => super::branches::add(view, *expr, patterns)?,
    })
}

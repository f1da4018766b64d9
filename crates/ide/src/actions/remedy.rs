//! Turns the remedies that analysis found into text.

use hir::{Expr, Remedy, TextEdit};
use syntax::{TextRange, TextSize};

use super::Action;
use crate::view::View;

pub(super) fn apply(view: &View<'_>, remedy: &Remedy) -> Option<Action> {
    let (map, editing) = (&view.map, view.language.editing());
    Some(match remedy {
        Remedy::Respell(ident, text) => Action::fix(
            format!("Change to `{text}`"),
            vec![TextEdit::replace(map.ident(*ident), text)],
        ),
        Remedy::Reorder(order) => {
            let mut places: Vec<TextRange> = order.iter().map(|&expr| map.outer(expr)).collect();
            places.sort_by_key(|place| place.start());
            let moved =
                places.into_iter().zip(order).filter(|&(place, &expr)| place != map.outer(expr));
            let edits: Vec<_> =
                moved.map(|(place, &expr)| TextEdit::replace(place, movable(view, expr))).collect();
            Action::fix(
                if edits.len() == 2 { "Swap the arguments" } else { "Reorder the arguments" },
                edits,
            )
        }
        Remedy::Parenthesise(first, last) => {
            let edits = vec![
                TextEdit::insert(map.outer(*first).start(), "("),
                TextEdit::insert(map.outer(*last).end(), ")"),
            ];
            Action::fix("Add parentheses", edits)
        }
        Remedy::Remove { after, expr } => Action::fix(
            "Remove the extra argument",
            vec![TextEdit::replace(
                TextRange::new(map.outer(*after).end(), map.outer(*expr).end()),
                "",
            )],
        ),
        Remedy::MakeRecursive(binding) => {
            let keyword = editing.recursion_keyword()?;
            // It follows the keyword that opens the definition, if there is one.
            let (start, name) =
                (map.binding(*binding).range.start(), map.pat(view.body[*binding].pattern).start());
            let head = &view.text[TextRange::new(start, name)];
            let rest = head.trim_start_matches(char::is_alphabetic).trim_start();
            Action::fix(
                format!("Add `{keyword}`"),
                vec![TextEdit::insert(name - TextSize::of(rest), format!("{keyword} "))],
            )
        }
        Remedy::AddBranches(expr, patterns) => super::branches::add(view, *expr, patterns)?,
    })
}

/// An argument's text, in parentheses if it is one of the forms that may stand bare only last.
fn movable(view: &View<'_>, expr: hir::ExprId) -> String {
    let text = &view.text[view.map.outer(expr)];
    let is_open = matches!(
        view.body[expr],
        Expr::Lambda { .. } | Expr::Let { .. } | Expr::If { .. } | Expr::Match { .. }
    );
    if is_open && view.map.outer(expr) == view.map.expr(expr) {
        format!("({text})")
    } else {
        text.to_owned()
    }
}

//! Tries an edit before it is suggested.
//!
//! The edited text goes through the ordinary parser, resolver and checker, outside the database.
//! Only the definitions that the edit touches are checked again.

use hir::{ItemId, Lowered, Problem, ProblemKind, Resolved, TextEdit};
use syntax::{TextRange, TextSize};

use crate::view::View;

/// How many errors of each kind there are. Less is better, and the first field counts most: a
/// syntax error hides the others.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Faults {
    pub syntax: usize,
    pub names: usize,
    pub types: usize,
}

impl Faults {
    /// The errors that the item has now.
    pub fn of(view: &View<'_>) -> Faults {
        count(view, analysis::lowered(view.db, view.id.file), view.map.range)
    }

    /// The errors that the item would have after `edits`, which may split it into several.
    pub fn after(view: &View<'_>, edits: &[TextEdit]) -> Faults {
        let text = TextEdit::apply(edits, view.text);
        let lowered = analysis::lowered_as(view.db, view.id.file, &text);

        let touched = edits.iter().fold(view.map.range, |range, edit| range.cover(edit.range));
        let after_it = TextSize::of(view.text) - touched.end();
        count(view, &lowered, TextRange::new(touched.start(), TextSize::of(&text) - after_it))
    }
}

/// Whether the item has fewer errors with `edits` made.
pub(crate) fn helps(view: &View<'_>, edits: &[TextEdit]) -> bool {
    Faults::after(view, edits) < Faults::of(view)
}

/// Whether the file has no more syntax errors with `edits` made than it has now.
pub(crate) fn keeps_syntax(view: &View<'_>, edits: &[TextEdit]) -> bool {
    let edited = analysis::lowered_as(view.db, view.id.file, &TextEdit::apply(edits, view.text));
    edited.errors.len() <= analysis::lowered(view.db, view.id.file).errors.len()
}

fn count(view: &View<'_>, lowered: &Lowered, range: TextRange) -> Faults {
    let mut faults = Faults { syntax: lowered.errors.len(), ..Faults::default() };
    let overlaps = |&position: &usize| {
        let shared = lowered.maps[position].range.intersect(range);
        (position == 0) == (view.position == 0) && shared.is_some_and(|shared| !shared.is_empty())
    };
    let mut drafts: Vec<Resolved> = Vec::new();
    for position in (0..lowered.items.len()).filter(overlaps) {
        let item = &lowered.items[position];
        let nth =
            lowered.items[..position].iter().filter(|earlier| earlier.name == item.name).count();
        let id = ItemId { file: view.id.file, name: item.name, nth: nth as u32 };
        // An item that was split off sees the one that it was part of.
        let scope = analysis::Scope::at(view.db, id.file, view.position + drafts.len().min(1));
        let (draft, _) = analysis::resolve_draft(scope, id, item, None);

        // The scope is that of the old text. A name that the edit has made into a definition is
        // missing from it, and is no real error.
        let is_real = |problem: &&Problem| match problem.kind {
            ProblemKind::UnknownName { ident, .. } => {
                drafts.iter().all(|earlier| earlier.item.name != ident.name)
            }
            _ => true,
        };
        faults.names += item.problems.len() + draft.problems.iter().filter(is_real).count();
        if item.as_value().is_some() {
            faults.types += analysis::draft_clashes(view.db, &draft);
        }
        drafts.push(draft);
    }
    faults
}

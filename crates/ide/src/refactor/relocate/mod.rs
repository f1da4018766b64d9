//! Moves a definition or a type to another module.
//!
//! `moving` decides what moves, `targets` where it can go, and `edits` moves it.

mod edits;
mod moving;
mod targets;

use std::rc::Rc;

use analysis::Db;
use hir::FileId;
use syntax::TextSize;

use self::moving::Moving;
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::references::is_declaring;
use crate::view::View;

/// Beside other actions only the likeliest modules are listed.
const MOST_SUGGESTED: usize = 3;

/// Whether the cursor is on the name of a top-level declaration that another file could hold.
pub fn is_movable(db: &dyn Db, file: FileId, offset: TextSize) -> bool {
    let view = View::at(db, file, offset);
    let (item, lowered) = (&view.resolved.item, analysis::lowered(db, file));
    let is_on_name = view.ident_at(offset).is_some_and(|ident| {
        is_declaring(view.body[ident].role) && view.resolved.global(ident).is_some()
    });
    is_on_name
        && view.position > 0
        && crate::symbol::is_own(db, file)
        && lowered.errors.is_empty()
        && item.as_value().is_none_or(|value| value.obligation.is_none())
        && !matches!(view.language.about().module_system, hir::ModuleSystem::Alone)
}

pub(super) fn offers<'db>(
    view: &View<'db>,
    request: Request,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    let db = view.db;
    if request.interest == Interest::Passing || !is_movable(db, view.id.file, request.range.start())
    {
        return Vec::new();
    }
    let files = relatives();
    let moving = Rc::new(Moving::of(view, &files));
    let offers = targets::by_likelihood(db, &moving, &files).into_iter().map(|target| {
        let title = format!("Move `{}` to `{}`", view.id.name, targets::name_of(db, target.file));
        let (obstacle, moving) = (targets::obstacle(db, &moving, target.file), moving.clone());
        let offer = Offer::new(title, ActionKind::Move, move |rehearsal| {
            edits::relocate(rehearsal, db, &moving, target.file)
        });
        (target.ties, Offer { obstacle, ..offer })
    });
    if request.interest == Interest::Only(ActionKind::Move) {
        return offers.map(|(_, offer)| offer).collect();
    }
    let is_small = files.len() <= MOST_SUGGESTED + 1;
    let likely = offers.take_while(|(ties, _)| *ties > 0 || is_small).map(|(_, offer)| offer);
    likely.filter(|offer| offer.obstacle.is_none()).take(MOST_SUGGESTED).collect()
}

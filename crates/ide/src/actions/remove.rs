//! Offers the removal of what is unused: of one thing, or of all that can safely go.

use analysis::Db;

use super::{ActionKind, Interest, Offer, Request};
use crate::lints::removal::{self, Remover};
use crate::lints::{self, Hint, Unused, fix};

const MOST_REMOVALS: usize = 20;

pub(super) fn at(db: &dyn Db, Request { file, range, interest }: Request) -> Vec<Offer<'_>> {
    let (hints, remover) = (lints::all(db, file), Remover::new(db, file));
    let offer = |hint: &Hint| {
        let offer = if hint.unused == Unused::Module {
            Offer::new("Delete this module's file", ActionKind::QuickFix, move |rehearsal| {
                rehearsal.delete(file);
                Ok(())
            })
        } else {
            let removal = remover.removal(hint)?;
            Offer::new(removal.title.clone(), ActionKind::QuickFix, move |rehearsal| {
                removal::make(rehearsal, &[&removal]);
                Ok(())
            })
        };
        Some(offer.mending(db, file, hint.kind.code(), hint.range))
    };
    let touched = hints.iter().filter(|hint| hint.range.intersect(range).is_some());
    let mut offers: Vec<Offer<'_>> = touched.take(MOST_REMOVALS).filter_map(offer).collect();

    let is_wanted = matches!(interest, Interest::Deliberate | Interest::Only(ActionKind::FixAll));
    if is_wanted && hints.iter().any(|hint| hint.unused != Unused::Module) && fix::may_fix(db, file)
    {
        offers.push(Offer::new(
            "Fix all hints in this file",
            ActionKind::FixAll,
            move |rehearsal| {
                fix::in_rounds(rehearsal, &[file]);
                Ok(())
            },
        ));
    }
    offers
}

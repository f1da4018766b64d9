//! Offers the removal of what is unused: of one thing, or of all that can safely go.

use analysis::Db;
use hir::FileId;

use super::{ActionKind, Interest, Offer, Request};
use crate::lints::removal::{self, Removal, Remover};
use crate::lints::{self, Unused, fix};

const MOST_REMOVALS: usize = 20;

pub(super) fn at<'db>(
    db: &'db dyn Db,
    Request { file, range, interest }: Request,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    let (hints, remover) = (lints::all(db, file), Remover::new(db, file));
    let touched = hints.iter().filter(|hint| hint.range.intersect(range).is_some());
    let mut offers = Vec::new();
    for hint in touched.take(MOST_REMOVALS) {
        let mut own: Vec<Offer<'_>> = remover.removal(hint).map(making).into_iter().collect();
        match hint.unused {
            Unused::Module => own.push(deleting(file)),
            Unused::Variable(item, binder) if hint.range.contains_range(range) => {
                own.extend(remover.without_parameter(item, binder, relatives).map(making));
            }
            _ => {}
        }
        offers.extend(own.into_iter().map(|it| it.mending(db, file, hint.kind.code(), hint.range)));
    }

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

fn making<'db>(removal: Removal) -> Offer<'db> {
    Offer::new(removal.title.clone(), ActionKind::QuickFix, move |rehearsal| {
        removal::make(rehearsal, &[&removal]);
        Ok(())
    })
}

fn deleting<'db>(file: FileId) -> Offer<'db> {
    Offer::new("Delete this module's file", ActionKind::QuickFix, move |rehearsal| {
        rehearsal.delete(file);
        Ok(())
    })
}

//! Finds the suspects of a clash: the parts whose absence removes it.
//!
//! Leaving out more can only remove more. So what does not help as a whole is not searched, which
//! prunes subtrees and halves long runs of siblings.

use std::collections::VecDeque;

use hir::{Expr, Site};

use super::Case;
use super::tree::{PartId, Slot, Tree};
use super::trials::{Allowance, Trial, Trials};
use crate::check::Place;
use crate::show::Outline;

const ALLOWANCE: Allowance = Allowance { steps: 120_000, runs: 8 };
/// A larger `let`, match or function is never the answer, so only its own parts are tried.
const LARGEST_FRAME: usize = 60;
/// The suspects of a clash in a very long chain, beyond these, are too far from it to matter.
const MOST_SUSPECTS: usize = 80;

pub(super) struct Suspect {
    pub part: PartId,
    /// How many of the group's clashes are left without it.
    pub remaining: usize,
    /// How many arguments its surroundings go on to give it.
    pub spare_arity: usize,
    /// How its type differs from what the rest of the group expects, if that is the trouble.
    pub outline: Option<Outline>,
}

/// The nearest to the clash first.
pub(super) fn suspects(trials: &mut Trials<'_>, tree: &Tree<'_>, case: &Case) -> Vec<Suspect> {
    trials.allow(ALLOWANCE);
    let mut search = Search { trials, tree, case, suspects: Vec::new(), pending: VecDeque::new() };
    // The annotations around the clash come first: one of them may be all that is wrong with a
    // definition that has hundreds of clashes.
    for part in tree.ancestors(case.noticed) {
        if let Some(annotation) = annotation_of(tree, part) {
            search.pending.push_back(std::slice::from_ref(annotation));
        }
    }
    // Then from the clash outwards, so that the nearest suspects are found before the budget is
    // spent.
    for part in tree.ancestors(case.noticed) {
        let siblings = tree.siblings(part);
        let at = siblings.partition_point(|&sibling| sibling < part);
        search.pending.extend([&siblings[at..=at], &siblings[..at], &siblings[at + 1..]]);
    }
    while !search.trials.is_spent()
        && search.suspects.len() < MOST_SUSPECTS
        && let Some(run) = search.pending.pop_front()
    {
        match *run {
            [] => {}
            [part] => search.try_part(part),
            _ => search.try_run(run),
        }
    }
    let mut suspects = search.suspects;
    suspects
        .sort_by_cached_key(|suspect| (tree.distance(suspect.part, case.noticed), suspect.part));
    suspects
}

/// The annotation of the definition whose value is `part`.
fn annotation_of<'t>(tree: &'t Tree<'_>, part: PartId) -> Option<&'t PartId> {
    let binding = tree[part].binding?;
    let siblings = tree.siblings(part);
    let earlier = &siblings[..siblings.partition_point(|&sibling| sibling < part)];
    let same_member = |other: PartId| tree[other].place.member == tree[part].place.member;
    let mut own = earlier
        .iter()
        .rev()
        .take_while(|&&other| same_member(other) && tree[other].binding == Some(binding));
    own.find(|&&other| tree[other].slot == Slot::Annotation)
}

struct Search<'s, 'a> {
    trials: &'s mut Trials<'a>,
    tree: &'s Tree<'s>,
    case: &'s Case,
    suspects: Vec<Suspect>,
    /// Runs of siblings.
    pending: VecDeque<&'s [PartId]>,
}

impl<'s> Search<'s, '_> {
    fn try_run(&mut self, run: &'s [PartId]) {
        if self.is_removed_without(run) {
            let (first, second) = run.split_at(run.len() / 2);
            self.pending.push_front(first);
            self.pending.push_front(second);
        }
    }

    fn try_part(&mut self, part: PartId) {
        let (tree, noticed) = (self.tree, self.case.noticed);
        let is_known = self.suspects.iter().any(|suspect| suspect.part == part);
        if is_known || self.trials.is_left_out(tree[part].place) {
            return;
        }
        // What is around the clash has had its other parts queued already.
        let is_around = part != noticed && tree.contains(part, noticed);
        let has_suspects_inside = if part != noticed && is_large_frame(tree, part) {
            !is_around && self.is_removed_without(&[part])
        } else {
            let suspect = self.as_suspect(part);
            let is_suspect = suspect.is_some();
            self.suspects.extend(suspect);
            is_suspect && !is_around
        };
        if has_suspects_inside {
            self.pending.push_front(&tree[part].children);
        }
    }

    fn is_removed_without(&mut self, parts: &[PartId]) -> bool {
        let holes: Vec<Place> = parts.iter().map(|&part| self.tree[part].place).collect();
        let trial = Trial { holes: &holes, stops_at: Some(self.case.clash), ..Trial::default() };
        !self.trials.clashes(trial).contains(&self.case.clash)
    }

    fn as_suspect(&mut self, part: PartId) -> Option<Suspect> {
        let (tree, case) = (self.tree, self.case);
        let place = tree[part].place;
        // An annotation bears on every branch, in focus or not.
        let is_unfocused = tree[part].slot == Slot::Annotation;
        let trial =
            Trial { holes: &[place], is_unfocused, stops_at: Some(case.clash), ..Trial::default() };
        self.trials.run(trial, |seen, inference| {
            if seen.clashes.contains(&case.clash) {
                return None;
            }
            let spare_arity = match place.site {
                Site::Expr(id) => {
                    inference.table.arity(inference.expr_type(tree.member(part).id, id))
                }
                _ => 0,
            };
            let unseen = if is_unfocused { 0 } else { case.clashes_out_of_focus() };
            Some(Suspect {
                part,
                remaining: seen.clashes.len() + unseen,
                spare_arity,
                outline: None,
            })
        })
    }
}

fn is_large_frame(tree: &Tree<'_>, part: PartId) -> bool {
    is_frame(tree, part) && tree[part].size > LARGEST_FRAME
}

/// Whether a part only passes on the types of those inside it.
pub(super) fn is_frame(tree: &Tree<'_>, part: PartId) -> bool {
    matches!(
        tree.expr(part),
        Some(Expr::Lambda { .. } | Expr::Let { .. } | Expr::If { .. } | Expr::Match { .. })
    )
}

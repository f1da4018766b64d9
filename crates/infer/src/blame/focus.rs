//! Narrows a large group to the parts that one clash needs.
//!
//! A clash in one branch of a long `update` has nothing to do with the other branches, but every
//! trial would pay for them. So on the way from the root to the clash, what stands beside the path
//! is left out for as long as the clash remains. Trials then cost as much as one branch.

use rustc_hash::FxHashSet;

use super::border::Border;
use super::tree::{Local, PartId, Slot, Tree};
use super::trials::{Allowance, Trial, Trials};
use crate::check::{Clash, Place};

const ALLOWANCE: Allowance = Allowance { steps: 60_000, runs: 3 };
/// Fewer parts than this are not worth a trial.
const WORTH_LEAVING_OUT: usize = 80;

/// Sets the focus for the first of `clashes`, and returns those of them that are still in it.
pub(super) fn narrow(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    clashes: &[Clash],
    noticed: PartId,
) -> Vec<Clash> {
    trials.drop_focus();
    trials.allow(ALLOWANCE);
    let path: Vec<PartId> = tree.ancestors(noticed).collect();
    let (mut in_focus, mut left_out) = (clashes.to_vec(), Vec::new());
    for &part in path.iter().rev() {
        let beside = independent_of(tree, part);
        let size: usize = beside.iter().map(|&other| tree[other].size - 1).sum();
        if size < WORTH_LEAVING_OUT || trials.is_spent() {
            continue;
        }
        let holes: Vec<Place> = beside.iter().map(|&other| tree[other].place).collect();
        let remaining = trials.clashes(Trial { holes: &holes, ..Trial::default() });
        if remaining.contains(&clashes[0]) {
            trials.put_out_of_focus(holes);
            left_out.extend(beside);
            in_focus = remaining;
        }
    }
    if trials.has_focus() && in_focus == clashes {
        trials.rely_on(Border::around(tree, &left_out));
    }
    in_focus
}

/// The siblings of `part` that likely say nothing of its type.
fn independent_of(tree: &Tree<'_>, part: PartId) -> Vec<PartId> {
    let mut used: FxHashSet<Local> = FxHashSet::default();
    let mut independent = Vec::new();
    // Backwards, since a definition in a `let` is used by what follows it.
    for &sibling in tree.siblings(part).iter().rev() {
        let is_independent = match tree[sibling].slot {
            _ if sibling == part => false,
            Slot::Value => sibling < part && !defines_any(tree, sibling, &used),
            Slot::LetBody => false,
            slot => stands_apart(slot),
        };
        if is_independent {
            independent.push(sibling);
        } else if matches!(tree[sibling].slot, Slot::Value | Slot::LetBody) {
            used.extend(tree.descendants(sibling).filter_map(|inner| tree.local(inner)));
        }
    }
    if tree[part].slot == Slot::Value {
        independent.extend(unrelated_to_let(tree, part));
    }
    independent
}

/// Whether a part in this slot has a type of its own, whatever stands beside it.
fn stands_apart(slot: Slot) -> bool {
    matches!(
        slot,
        Slot::Branch
            | Slot::Element
            | Slot::Component
            | Slot::FieldValue
            | Slot::Condition
            | Slot::LetBody
    )
}

/// For a value in a `let`: the largest parts of the `let`'s body that use neither it nor the
/// names that are related to it.
fn unrelated_to_let(tree: &Tree<'_>, value: PartId) -> Vec<PartId> {
    let siblings = tree.siblings(value);
    let Some(&body) = siblings.iter().find(|&&sibling| tree[sibling].slot == Slot::LetBody) else {
        return Vec::new();
    };
    let names = related_names(tree, value);
    let is_use = |&part: &PartId| tree.local(part).is_some_and(|local| names.contains(&local));
    let uses: Vec<PartId> = tree.descendants(body).filter(is_use).collect();

    let (mut unrelated, mut pending) = (Vec::new(), vec![body]);
    while let Some(part) = pending.pop() {
        let first_use = uses.get(uses.partition_point(|&used| used < part));
        if stands_apart(tree[part].slot) && first_use.is_none_or(|&used| !tree.contains(part, used))
        {
            unrelated.push(part);
        } else {
            pending.extend(&tree[part].children);
        }
    }
    unrelated
}

/// The names of a `let` that a value defines or uses, and those that are defined from any of them.
fn related_names(tree: &Tree<'_>, value: PartId) -> FxHashSet<Local> {
    let values = || tree.siblings(value).iter().filter(|&&it| tree[it].slot == Slot::Value);
    let used_in = |part| tree.descendants(part).filter_map(|inner| tree.local(inner));
    let mut related = FxHashSet::from_iter(tree.defined_by(value));
    let mut needed: FxHashSet<Local> = used_in(value).collect();
    for &earlier in values().rev().filter(|&&other| other < value) {
        if defines_any(tree, earlier, &needed) {
            related.extend(tree.defined_by(earlier));
            needed.extend(used_in(earlier));
        }
    }
    for &other in values() {
        if used_in(other).any(|local| related.contains(&local)) {
            related.extend(tree.defined_by(other));
        }
    }
    related
}

fn defines_any(tree: &Tree<'_>, value: PartId, used: &FxHashSet<Local>) -> bool {
    // The members of a group all use each other.
    let is_member = tree[value].parent.is_none();
    is_member || tree.defined_by(value).iter().any(|local| used.contains(local))
}

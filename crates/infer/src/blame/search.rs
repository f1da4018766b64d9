//! Finds the parts whose absence removes a clash, within a budget of steps.

use std::collections::VecDeque;
use std::sync::Arc;

use hir::{Expr, ExprId, Resolved};
use rustc_hash::FxHashSet;

use super::shape::Shape;
use crate::check::{Clash, Place};
use crate::{Environment, Inference, Options};

/// The steps of inference that one group's search may take: a few milliseconds' worth.
const BUDGET: usize = 250_000;
/// So that the largest groups, too, get a few tries.
const LEAST_TRIALS: usize = 8;
/// A larger part is never the answer, so only its own parts are tried.
const LARGEST_SUSPECT: usize = 60;

pub(super) struct Suspect {
    pub part: usize,
    pub place: Place,
    /// How many of the group's clashes go with it.
    pub removes: usize,
    pub removes_all: bool,
}

/// Stands for an edit's new part among the arguments of a call.
pub(super) fn new_part() -> ExprId {
    ExprId::from_raw(u32::MAX.into())
}

/// Another expression in place of one, and the new part that it needs.
#[derive(Clone, Default)]
pub(super) struct Edit {
    pub replaced: Option<(ExprId, Expr)>,
    pub added: Option<Expr>,
    /// The identifier that is given another meaning.
    pub renamed: Option<(hir::IdentId, hir::Definition)>,
}

/// Runs the one checker on variations of a group.
pub(super) struct Trials<'a> {
    pub env: &'a dyn Environment,
    /// With the certain mends made so far.
    members: Vec<Resolved>,
    holes: FxHashSet<Place>,
    spent: usize,
    runs: usize,
}

impl<'a> Trials<'a> {
    pub fn new(env: &'a dyn Environment, members: &[&Resolved]) -> Self {
        Trials {
            env,
            members: members.iter().map(|&member| member.clone()).collect(),
            holes: FxHashSet::default(),
            spent: 0,
            runs: 0,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.spent > BUDGET && self.runs > LEAST_TRIALS
    }

    pub fn leave_out(&mut self, place: Place) {
        self.holes.insert(place);
    }

    /// Makes an edit, and returns the one that undoes it. New parts stay, unused.
    fn swap(&mut self, member: usize, edit: &Edit) -> Edit {
        let member = &mut self.members[member];
        let exprs = &mut Arc::make_mut(&mut member.item).body.exprs;
        let added = edit.added.clone().map(|added| exprs.alloc(added));
        let replaced = edit.replaced.clone().map(|(id, mut new)| {
            if let (Expr::Apply { arguments, .. }, Some(added)) = (&mut new, added) {
                arguments
                    .iter_mut()
                    .filter(|argument| **argument == new_part())
                    .for_each(|argument| *argument = added);
            }
            (id, std::mem::replace(&mut exprs[id], new))
        });
        let renamed = edit.renamed.and_then(|(ident, new)| {
            let old = member.global(ident)?;
            member.meanings[hir::index(ident)] = hir::Meaning::Global(new);
            Some((ident, old))
        });
        Edit { replaced, added: None, renamed }
    }

    pub fn adopt(&mut self, member: usize, edit: &Edit) {
        self.swap(member, edit);
    }

    pub fn run<R>(
        &mut self,
        mut options: Options,
        read: impl FnOnce(&mut Inference<'_>) -> R,
    ) -> R {
        self.env.check_cancelled();
        options.holes.extend(&self.holes);
        options.ignores_doubtful = true;
        let members: Vec<&Resolved> = self.members.iter().collect();
        let mut inference = Inference::run(self.env, &members, options);
        let answer = read(&mut inference);
        let size: usize = members.iter().map(|member| member.body().exprs.len()).sum();
        (self.spent, self.runs) =
            (self.spent + inference.table.steps + size / 8 + 50, self.runs + 1);
        answer
    }

    pub fn explained_clashes(&mut self) -> Vec<Clash> {
        self.run(Options { explains: true, ..Options::default() }, |inference| {
            std::mem::take(&mut inference.clashes)
        })
    }

    /// With an edit made: how many clashes there are, if fewer than `most`, and how many more
    /// arguments `call` could take.
    pub fn try_edit(
        &mut self,
        (member, call): (usize, ExprId),
        edit: &Edit,
        most: usize,
    ) -> Option<(usize, usize)> {
        let (undo, item) = (self.swap(member, edit), self.members[member].id);
        let outcome =
            self.run(Options { stops_after: Some(most), ..Options::default() }, |inference| {
                (
                    inference.clashes.len(),
                    inference
                        .table
                        .split_function(inference.expr_type(item, call), usize::MAX)
                        .0
                        .len(),
                )
            });
        self.swap(member, &undo);
        (outcome.0 < most).then_some(outcome)
    }

    /// How many clashes remain without these parts, unless `target` is among them.
    fn clashes_without(
        &mut self,
        shape: &Shape<'_>,
        parts: &[usize],
        target: &Clash,
    ) -> Option<usize> {
        let holes = parts.iter().map(|&part| shape.parts[part].place).collect();
        self.run(
            Options { holes, stops_at: Some((target.place, target.cause)), ..Options::default() },
            |inference| {
                let remains = inference
                    .clashes
                    .iter()
                    .any(|clash| (clash.place, clash.cause) == (target.place, target.cause));
                (!remains).then_some(inference.clashes.len())
            },
        )
    }

    /// Leaving out more can only remove more, so what does not help as a whole is not searched:
    /// that prunes subtrees, and halves long runs of siblings.
    pub fn suspects(&mut self, shape: &Shape<'_>, target: &Clash, clashes: usize) -> Vec<Suspect> {
        let mut suspects = Vec::new();
        let Some(noticed) = shape.index(target.place) else { return suspects };
        // From where the clash was noticed outwards, so that a spent budget has the nearest.
        let mut pending: VecDeque<&[usize]> = VecDeque::new();
        for part in std::iter::successors(Some(noticed), |&part| shape.parts[part].parent) {
            let siblings = shape.parts[part]
                .parent
                .map_or(&shape.roots, |parent| &shape.parts[parent].children);
            let at = siblings.partition_point(|&sibling| sibling < part);
            pending.extend([&siblings[at..=at], &siblings[..at], &siblings[at + 1..]]);
        }
        while let Some(run) = pending.pop_front().filter(|_| !self.is_spent()) {
            let is_above =
                matches!(run, &[part] if part != noticed && shape.contains(part, noticed));
            let is_large = matches!(run, &[part] if part != noticed && shape.parts[part].size > LARGEST_SUSPECT);
            if run.is_empty() || (is_above && is_large) {
                continue;
            }
            let Some(remaining) = self.clashes_without(shape, run, target) else { continue };
            let &[part] = run else {
                let (first, second) = run.split_at(run.len() / 2);
                [first, second].into_iter().for_each(|half| pending.push_front(half));
                continue;
            };
            let place = shape.parts[part].place;
            if !is_large && !self.holes.contains(&place) {
                suspects.push(Suspect {
                    part,
                    place,
                    removes: clashes.saturating_sub(remaining),
                    removes_all: remaining == 0,
                });
            }
            if !is_above {
                pending.push_front(&shape.parts[part].children);
            }
        }
        suspects
    }
}

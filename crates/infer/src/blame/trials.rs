//! Runs the one checker on variations of a group, and counts what that costs.
//!
//! Cost is counted in steps of inference, and never in time, so that results repeat.

use hir::repair::Change;
use hir::{Meaning, Resolved};
use rustc_hash::FxHashSet;

use super::MOST_EXPLAINED;
use super::border::{Border, BorderTypes};
use super::repair::Rewrite;
use super::tree::Local;
use crate::check::{Cause, Clash, Event, Observer, Place, Treatment, check_group};
use crate::show::{Explanation, explain};
use crate::types::Equation;
use crate::{Environment, Inference, Options, Table, Ty};

/// What it costs to start a run, besides a share for the size of the group.
const STEPS_PER_RUN: usize = 50;

/// How one run departs from the program.
#[derive(Clone, Copy, Default)]
pub(super) struct Trial<'t> {
    pub holes: &'t [Place],
    pub detach: Option<Place>,
    /// A change to the member with this index.
    pub change: Option<(usize, &'t Change)>,
    /// Checks the whole group, even while there is a focus.
    pub is_unfocused: bool,
    /// The run ends at this clash, or after this many.
    pub stops_at: Option<Clash>,
    pub stops_after: Option<usize>,
    /// How many of the first clashes to explain.
    pub explains: usize,
}

/// What a run has shown.
#[derive(Default)]
pub(super) struct Seen {
    pub clashes: Vec<Clash>,
    /// One for each of the first clashes.
    pub explanations: Vec<Option<Explanation>>,
    pub detached: Option<Detached>,
    /// The types that the holes in the trial's change must have.
    pub holes: Vec<Ty>,
    /// Whether it used a variable whose value is out of focus.
    pub used_unknown_variable: bool,
}

impl Seen {
    pub fn explanation_of(self, clash: Clash) -> Option<Explanation> {
        let mut explained = self.clashes.into_iter().zip(self.explanations);
        explained.find(|(own, _)| *own == clash)?.1
    }
}

/// A part's own type, and the one that the rest of the group expects of it.
#[derive(Clone, Copy)]
pub(super) struct Detached {
    pub types: Equation,
    pub cause: Option<Cause>,
}

/// A share of work. It lasts for some steps, and at least for some runs, so that the largest groups
/// get a few tries too.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub steps: usize,
    pub runs: usize,
}

pub(super) struct Trials<'a> {
    env: &'a dyn Environment,
    /// Copies, for changes to be made in and undone.
    members: Vec<Resolved>,
    /// The parts that have been blamed already.
    blamed: FxHashSet<Place>,
    /// The parts that have nothing to do with the present clash: see `focus`.
    out_of_focus: FxHashSet<Place>,
    /// What those parts see of the rest, and its types in the program as it stands: see `border`.
    border: Border,
    border_types: Option<BorderTypes>,
    spent: Allowance,
    limit: Allowance,
}

impl<'a> Trials<'a> {
    pub fn new(env: &'a dyn Environment, members: &[&Resolved]) -> Self {
        let nothing = Allowance { steps: 0, runs: 0 };
        Trials {
            env,
            members: members.iter().map(|&member| member.clone()).collect(),
            blamed: FxHashSet::default(),
            out_of_focus: FxHashSet::default(),
            border: Border::default(),
            border_types: None,
            spent: nothing,
            limit: nothing,
        }
    }

    /// Starts a piece of work, which should end once [`Self::is_spent`].
    pub fn allow(&mut self, share: Allowance) {
        self.limit =
            Allowance { steps: self.spent.steps + share.steps, runs: self.spent.runs + share.runs };
    }

    pub fn is_spent(&self) -> bool {
        self.spent.steps > self.limit.steps && self.spent.runs >= self.limit.runs
    }

    pub fn steps(&self) -> usize {
        self.spent.steps
    }

    /// Puts a hole at `place` in all later runs.
    pub fn leave_out(&mut self, place: Place) {
        self.blamed.insert(place);
    }

    pub fn is_left_out(&self, place: Place) -> bool {
        self.blamed.contains(&place) || self.out_of_focus.contains(&place)
    }

    pub fn has_focus(&self) -> bool {
        !self.out_of_focus.is_empty()
    }

    pub fn put_out_of_focus(&mut self, places: Vec<Place>) {
        self.out_of_focus.extend(places);
    }

    pub fn drop_focus(&mut self) {
        self.out_of_focus.clear();
        self.border = Border::default();
        self.border_types = None;
    }

    /// To be called once the focus is set, if no clash lies outside it.
    pub fn rely_on(&mut self, border: Border) {
        self.border = border;
        self.border_types = self.run_to_border(Trial::default()).1;
    }

    /// The clashes of an unfocused trial. A trial in focus stands in for it where that is exact.
    pub fn clashes_in_whole_group(&mut self, trial: Trial<'_>) -> Vec<Clash> {
        if self.border_types.is_some()
            && let (clashes, types) = self.run_to_border(trial)
            && clashes.is_empty()
            && types == self.border_types
        {
            return clashes;
        }
        self.clashes(Trial { is_unfocused: true, ..trial })
    }

    fn run_to_border(&mut self, trial: Trial<'_>) -> (Vec<Clash>, Option<BorderTypes>) {
        self.run_reading_border(trial, |seen, inference, border| {
            let types = border.types(&seen, inference);
            (seen.clashes, types)
        })
    }

    pub fn clashes(&mut self, trial: Trial<'_>) -> Vec<Clash> {
        self.run(trial, |seen, _| seen.clashes)
    }

    /// What `read` does with the run's table counts as part of its cost.
    pub fn run<R>(
        &mut self,
        trial: Trial<'_>,
        read: impl FnOnce(Seen, &mut Inference<'_>) -> R,
    ) -> R {
        self.run_reading_border(trial, |seen, inference, _| read(seen, inference))
    }

    fn run_reading_border<R>(
        &mut self,
        trial: Trial<'_>,
        read: impl FnOnce(Seen, &mut Inference<'_>, &Border) -> R,
    ) -> R {
        self.env.check_cancelled();
        let rewrite =
            trial.change.map(|(at, change)| (at, Rewrite::make(&mut self.members[at], change)));
        let members: Vec<&Resolved> = self.members.iter().collect();
        let mut running = Running {
            holes: trial.holes.iter().copied().collect(),
            blamed: &self.blamed,
            out_of_focus: if trial.is_unfocused { None } else { Some(&self.out_of_focus) },
            unknown_variables: &self.border.unknown,
            trial,
            seen: Seen::default(),
            has_stopped: false,
        };
        let mut inference =
            check_group(self.env, &members, Options::ignoring_tainted(), Some(&mut running));
        let mut seen = running.seen;
        if let Some((at, rewrite)) = &rewrite {
            let type_of = |&hole| inference.expr_type(members[*at].id, hole);
            seen.holes = rewrite.holes.iter().map(type_of).collect();
        }
        let answer = read(seen, &mut inference, &self.border);

        let size: usize = members.iter().map(|member| member.body().exprs.len()).sum();
        self.spent.steps += inference.table.steps + size / 8 + STEPS_PER_RUN;
        self.spent.runs += 1;
        if let Some((at, rewrite)) = rewrite {
            rewrite.undo(&mut self.members[at]);
        }
        answer
    }
}

/// The observer that carries a trial out.
struct Running<'r> {
    trial: Trial<'r>,
    holes: FxHashSet<Place>,
    blamed: &'r FxHashSet<Place>,
    out_of_focus: Option<&'r FxHashSet<Place>>,
    unknown_variables: &'r FxHashSet<Local>,
    seen: Seen,
    has_stopped: bool,
}

impl Observer for Running<'_> {
    fn observe(&mut self, event: Event<'_>, item: &Resolved, table: &mut Table<'_>) {
        match event {
            Event::Clashed { clash, types } => {
                if self.seen.clashes.len() < self.trial.explains.min(MOST_EXPLAINED) {
                    self.seen.explanations.push(explain(table, types));
                }
                self.seen.clashes.push(clash);
                self.has_stopped |= self.trial.stops_at == Some(clash)
                    || self.trial.stops_after == Some(self.seen.clashes.len());
            }
            Event::Detached { types, cause } => {
                // Otherwise a `let` would generalise the hole, and its uses would ask nothing of it.
                table.keep_monomorphic(types.expected);
                self.seen.detached = Some(Detached { types, cause });
            }
            Event::InstantiatedLocal { name, member, .. } => {
                if let Meaning::Local(binder) = item.meaning(name) {
                    self.seen.used_unknown_variable |=
                        self.unknown_variables.contains(&Local { member, binder });
                }
            }
            _ => {}
        }
    }

    fn treatment(&self, place: Place) -> Treatment {
        let is_hole = self.holes.contains(&place)
            || self.blamed.contains(&place)
            || self.out_of_focus.is_some_and(|parts| parts.contains(&place));
        if self.trial.detach == Some(place) {
            Treatment::Detach
        } else if is_hole {
            Treatment::Hole
        } else {
            Treatment::Infer
        }
    }

    fn has_seen_enough(&self) -> bool {
        self.has_stopped
    }
}

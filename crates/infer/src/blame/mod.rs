//! Blame. Inference reports a clash where it notices it, which is often not where the mistake is.
//!
//! So a group with a clash is inferred again and again with parts of it left out. The parts whose
//! absence removes the clash are its *suspects*:
//!
//! ```text
//! f x = (not x, x + 1, x * 2)     noticed at `x + 1`, and again at `x * 2`
//! f x = (not x, _ + 1, x * 2)     one clash remains
//! f x = (not _, x + 1, x * 2)     none remains, so this `x` is likelier
//! ```
//!
//! | Step | In |
//! | --- | --- |
//! | Leave out what the clash does not need | `focus`, `border` |
//! | Find the suspects | `search` |
//! | Try small changes to them | `repair` |
//! | Note what is known of each, and rank them | `clues`, `rank` |
//! | Describe the likeliest, which becomes a hole for the next clash | `report` |
//!
//! Invariant: whether a program is accepted is decided before any of this, and a group with a
//! clash gets at least one problem. Blame only chooses places, words and fixes.
//!
//! Using the checker as an oracle for a search is from Lerner, Flower, Grossman and Chambers,
//! *Searching for type-error messages* (PLDI 2007).

mod border;
mod clues;
mod feeds;
mod focus;
mod naming;
mod notes;
mod rank;
mod repair;
mod report;
mod search;
mod tree;
mod trials;
mod weights;

use hir::{ItemId, Problem, Resolved, Site};

pub use self::clues::Clue;
use self::rank::Ranked;
use self::repair::Verified;
use self::search::Suspect;
use self::tree::{PartId, Tree};
use self::trials::{Trial, Trials};
use crate::check::Clash;
use crate::show::Explanation;
use crate::{Environment, Outcome};

/// The most clashes that are reported for one group.
const MOST_EXPLAINED: usize = 50;
/// Once a group has had this many steps, its other clashes are reported where they were noticed.
const BUDGET: usize = 400_000;

/// The clash that is being looked into.
struct Case {
    clash: Clash,
    noticed: PartId,
    explanation: Option<Explanation>,
    /// All of the group's clashes, and those in focus.
    clashes: Vec<Clash>,
    in_focus: Vec<Clash>,
}

impl Case {
    fn clashes_out_of_focus(&self) -> usize {
        self.clashes.len().saturating_sub(self.in_focus.len())
    }
}

/// All that was found out about one clash.
struct Inquiry {
    case: Case,
    suspects: Vec<Suspect>,
    repairs: Vec<Verified>,
    /// The likeliest first.
    ranked: Vec<Ranked>,
}

/// One problem for each mistake in a group whose `outcome` has clashes.
pub fn blame(
    env: &dyn Environment,
    members: &[&Resolved],
    outcome: &Outcome,
) -> Vec<(ItemId, Problem)> {
    let tree = Tree::of(env, members);
    let mut trials = Trials::new(env, members);
    let (mut problems, mut clashes) = (Vec::new(), outcome.clashes.clone());
    while problems.len() < MOST_EXPLAINED
        && trials.steps() < BUDGET
        && let Some(inquiry) = inquire(&mut trials, &tree, clashes)
        && let Some(culprit) = inquiry.ranked.first()
    {
        problems.push(report::at_culprit(&mut trials, &tree, &inquiry));
        if culprit.remaining == 0 && !trials.has_focus() {
            return problems;
        }
        for &part in &culprit.extent {
            trials.leave_out(tree[part].place);
        }
        clashes = trials.clashes_in_whole_group(Trial::default());
        if clashes.is_empty() {
            return problems;
        }
    }
    let explains = MOST_EXPLAINED - problems.len();
    let seen =
        trials.run(Trial { explains, is_unfocused: true, ..Trial::default() }, |seen, _| seen);
    for (&clash, explanation) in seen.clashes.iter().zip(&seen.explanations) {
        problems.push(report::where_noticed(&tree, clash, explanation.as_ref()));
    }
    problems
}

/// Looks into the first of `clashes`, which are all that the group has left.
fn inquire(trials: &mut Trials<'_>, tree: &Tree<'_>, clashes: Vec<Clash>) -> Option<Inquiry> {
    let &clash = clashes.first()?;
    let noticed = tree.part_at(clash.place)?;
    let in_focus = focus::narrow(trials, tree, &clashes, noticed);
    let explaining = Trial { explains: MOST_EXPLAINED, stops_at: Some(clash), ..Trial::default() };
    let explanation = trials.run(explaining, |seen, _| seen.explanation_of(clash));
    let case = Case { clash, noticed, explanation, clashes, in_focus };

    let mut suspects = search::suspects(trials, tree, &case);
    let repairs = repair::search(trials, tree, &case, &mut suspects);
    let ranked = rank::rank(tree, &case, &suspects, &repairs);
    Some(Inquiry { case, suspects, repairs, ranked })
}

/// A place that blame could choose, with all that the ranking knows of it.
pub struct Evidence {
    pub item: ItemId,
    pub site: Site,
    /// Whether choosing it leaves no other error in the group.
    pub explains_all: bool,
    pub clues: Vec<Clue>,
}

/// The choices for a group's first clash, in the order written, for fitting the ranking.
pub fn evidence(env: &dyn Environment, members: &[&Resolved]) -> Vec<Evidence> {
    let tree = Tree::of(env, members);
    let mut trials = Trials::new(env, members);
    let clashes = trials.clashes(Trial::default());
    let Some(mut inquiry) = inquire(&mut trials, &tree, clashes) else {
        return Vec::new();
    };
    inquiry.ranked.sort_by_key(|ranked| ranked.part);
    let evidence = |ranked: &Ranked| Evidence {
        item: tree.member(ranked.part).id,
        site: report::site_of(&tree, &inquiry, ranked.part),
        explains_all: ranked.remaining == 0,
        clues: ranked.clues.clone(),
    };
    inquiry.ranked.iter().filter(|ranked| !ranked.is_trusted).map(evidence).collect()
}

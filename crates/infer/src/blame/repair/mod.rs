//! Searches for small changes that remove a clash.
//!
//! Candidates come from two sources. A suspect's own type, set against the one that is expected of
//! it, says which names and wrappers could bridge the gap (`by_type`, `records`). The forms near the
//! clash are also tried with the opposite of each common slip (`calls`, `steps`).
//!
//! ```text
//! text n       `n` is Int, and String is expected       so try what is `Int -> String`
//! ```
//!
//! Invariant: a repair is kept only if the checker, run on the changed group, no longer finds the
//! clash and finds no new one.

mod annotation;
mod by_type;
mod calls;
mod records;
mod rewrite;
mod steps;
mod vocabulary;

use hir::mismatch::Subject;
use hir::repair::{Change, Term};
use rustc_hash::FxHashSet;

pub(super) use self::records::label_in;
pub(super) use self::rewrite::Rewrite;
use self::vocabulary::{Choice, Vocabulary};
use super::Case;
use super::naming;
use super::search::Suspect;
use super::tree::{PartId, Slot, Tree};
use super::trials::{Allowance, Trial, Trials};
use crate::check::Clash;
use crate::show::{Outline, briefly};
use crate::{Inference, Ty};

/// For comparing each suspect with its surroundings, and then for trying candidates.
const COMPARING: Allowance = Allowance { steps: 100_000, runs: 4 };
const TRYING: Allowance = Allowance { steps: 150_000, runs: 6 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RepairKind {
    Relabel,
    Subject,
    /// Another of a family of names, such as `andThen` for `map`.
    Relative,
    /// The same name from another module, such as `String.length` for `List.length`.
    OtherModule,
    Operator,
    /// Another name of the same module, with a like type.
    Sibling,
    UnusedLocal,
    Literal,
    Conversion,
    Constructor,
    /// Any other function of the right type.
    Function,
    Adapter,
    Pair,
    Enlist,
    Select,
    Unwrap,
    AddArgument,
    RemoveArgument,
    SwapArguments,
    SwapOperands,
    Parenthesise,
    Tupling,
    AddStep,
    FeedField,
    /// The same, where the next step quotes the name of a later field.
    FeedSkippedField,
    RemoveStep,
    SwapSteps,
    AddFields,
    RemoveField,
    Retype,
    /// A type in the place of an annotation's variable.
    Specialise,
    /// The type of a whole function in the place of its result's.
    WholeType,
}

impl RepairKind {
    /// How unlikely it is that such a repair is what was meant, and fits by more than chance.
    fn doubt(self) -> u32 {
        use RepairKind::*;
        match self {
            Relabel | Subject | WholeType | FeedSkippedField | OtherModule => 0,
            Literal | SwapArguments | SwapSteps | FeedField | AddFields | Specialise => 1,
            Relative | Operator | Conversion | Pair | Parenthesise | Tupling | RemoveField => 2,
            Constructor | Adapter | AddArgument | Select | Unwrap => 3,
            Enlist | UnusedLocal | RemoveArgument | AddStep => 4,
            Function | Sibling | SwapOperands => 5,
            RemoveStep | Retype => 6,
        }
    }

    /// Whether it names its place so exactly that nothing else competes.
    pub(super) fn is_decisive(self) -> bool {
        use RepairKind::*;
        matches!(self, Relabel | Subject | WholeType | FeedSkippedField | OtherModule)
    }
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub kind: RepairKind,
    pub change: Change,
    /// The part to blame if this is the repair.
    pub anchor: PartId,
    /// The other parts that it moves or changes.
    pub touches: Vec<PartId>,
    /// The parts that are sound once it is made.
    pub extent: Vec<PartId>,
    pub subject: Subject,
    pub doubt: u32,
}

impl Candidate {
    fn new(tree: &Tree<'_>, kind: RepairKind, anchor: PartId, change: Change) -> Self {
        let subject = naming::subject(tree, anchor);
        Candidate {
            kind,
            change,
            anchor,
            touches: Vec::new(),
            extent: vec![anchor],
            subject,
            doubt: kind.doubt(),
        }
    }

    fn doubted(mut self, doubt: u32) -> Self {
        self.doubt += doubt;
        self
    }

    fn touching(self, touches: impl Into<Vec<PartId>>) -> Self {
        Candidate { touches: touches.into(), ..self }
    }

    fn about(self, subject: Subject) -> Self {
        Candidate { subject, ..self }
    }

    pub fn trial<'c>(&'c self, tree: &Tree<'_>, case: &Case) -> Trial<'c> {
        Trial {
            change: Some((tree[self.anchor].place.member, &self.change)),
            stops_at: Some(case.clash),
            stops_after: Some(case.clashes.len()),
            ..Trial::default()
        }
    }
}

/// A candidate that the checker has accepted.
pub(super) struct Verified {
    candidate: Candidate,
    /// How many of the group's clashes it leaves.
    pub remaining: usize,
}

impl Verified {
    fn doubt_other_module(&mut self) {
        if self.kind == RepairKind::OtherModule {
            self.candidate.kind = RepairKind::Sibling;
            self.candidate.doubt = RepairKind::Relative.doubt();
        }
    }
}

impl std::ops::Deref for Verified {
    type Target = Candidate;

    fn deref(&self) -> &Candidate {
        &self.candidate
    }
}

/// Whether `after` is `before` without the case's clash, and perhaps without others.
pub(super) fn is_improvement(case: &Case, before: &[Clash], after: &[Clash]) -> bool {
    let before: FxHashSet<&Clash> = before.iter().collect();
    after.len() < before.len()
        && after.iter().all(|clash| *clash != case.clash && before.contains(clash))
}

/// The likeliest first. On the way, each suspect learns how its type differs.
pub(super) fn search(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    case: &Case,
    suspects: &mut [Suspect],
) -> Vec<Verified> {
    let mut vocabulary = Vocabulary::new(tree);
    let mut candidates = records::relabellings(tree, case, suspects);
    trials.allow(COMPARING);
    for suspect in suspects.iter_mut() {
        if trials.is_spent() || tree[suspect.part].slot == Slot::Annotation {
            continue;
        }
        let trial = Trial {
            detach: Some(tree[suspect.part].place),
            stops_at: Some(case.clash),
            ..Trial::default()
        };
        trials.run(trial, |seen, inference| {
            if let Some(detached) = seen.detached
                && !seen.clashes.contains(&case.clash)
                && let Some(outline) = Outline::of(&mut inference.table, detached.types)
            {
                suspect.outline = Some(outline);
                candidates.extend(by_type::candidates(
                    &mut vocabulary,
                    inference,
                    suspect.part,
                    detached.types,
                ));
                candidates.extend(records::candidates(
                    tree,
                    &mut inference.table,
                    suspect.part,
                    detached.types,
                ));
            }
        });
    }
    trials.run(Trial::default(), |_, inference| {
        candidates.extend(calls::candidates(&mut vocabulary, inference, suspects));
    });
    candidates.extend(steps::candidates(tree, case, suspects));
    if case.clashes.len() > 1 {
        let repeated: Vec<Candidate> =
            candidates.iter().flat_map(|one| by_type::repeated(tree, case, one)).collect();
        candidates.extend(repeated);
    }
    candidates.sort_by_key(|candidate| candidate.doubt);
    // If two candidates make the same change, the first is kept, since it is nearer to the clash.
    let mut changes: Vec<Change> = Vec::new();
    candidates.retain(|candidate| {
        let is_new = !changes.contains(&candidate.change);
        changes.push(candidate.change.clone());
        is_new
    });

    let mut verified = annotation::repairs(trials, tree, case, suspects);
    trials.allow(TRYING);
    for candidate in candidates {
        if trials.is_spent() {
            break;
        }
        let found = verify(trials, &mut vocabulary, case, candidate);
        // A change that removes fewer clashes than a hole in its place would has only moved the
        // clash.
        let by_hole =
            |repair: &Verified| suspects.iter().find(|suspect| suspect.part == repair.anchor);
        let is_thorough = |repair: &Verified| {
            by_hole(repair).is_none_or(|hole| repair.remaining <= hole.remaining)
        };
        verified.extend(found.into_iter().filter(is_thorough));
    }
    // A misplaced step often meets another container, for which another module has a function. So
    // that repair proves little.
    if verified.iter().any(|repair| repair.kind == RepairKind::SwapSteps) {
        verified.iter_mut().for_each(Verified::doubt_other_module);
    }
    verified.sort_by_key(|repair| (repair.remaining, repair.doubt));
    verified
}

/// The candidate if it helps: with its holes filled in each way that helps too, or else as it is.
fn verify(
    trials: &mut Trials<'_>,
    vocabulary: &mut Vocabulary<'_>,
    case: &Case,
    candidate: Candidate,
) -> Vec<Verified> {
    let tree = vocabulary.tree;
    let outcome = trials.run(candidate.trial(tree, case), |seen, inference| {
        if !is_improvement(case, &case.in_focus, &seen.clashes) {
            return None;
        }
        let mut described = candidate.clone();
        for (hole, &ty) in described.change.holes().into_iter().zip(&seen.holes) {
            let is_known = !inference.table.is_unconstrained(ty);
            *hole = Term::Hole(is_known.then(|| briefly(&mut inference.table, ty)));
        }
        let remaining = seen.clashes.len() + case.clashes_out_of_focus();
        let fillings = fillings(vocabulary, inference, &candidate, &seen.holes);
        Some((Verified { candidate: described, remaining }, fillings))
    });
    let Some((mut open, fillings)) = outcome else { return Vec::new() };
    if open.change.is_complete() {
        return vec![open];
    }
    let mut filled = Vec::new();
    for filling in fillings {
        filled.extend(verify(trials, vocabulary, case, filling));
    }
    // Some adapter always exists, and anything fits a hole of unknown type, so neither is worth
    // advising.
    let says_nothing = open.kind == RepairKind::Adapter
        || matches!(open.change, Change::Pair { other: Term::Hole(None), .. });
    if filled.is_empty() && !says_nothing {
        open.candidate.doubt += u32::from(!open.kind.is_decisive());
        filled.push(open);
    }
    filled
}

/// The candidate with terms in its holes: the two best for a single hole, else the best for each.
fn fillings(
    vocabulary: &mut Vocabulary<'_>,
    inference: &mut Inference<'_>,
    candidate: &Candidate,
    holes: &[Ty],
) -> Vec<Candidate> {
    let mut choices: Vec<Vec<Choice>> = Vec::new();
    for (at, &ty) in holes.iter().enumerate() {
        let label = match &candidate.change {
            Change::AddFields { fields, .. } => Some(fields[at].label),
            _ => None,
        };
        choices.push(vocabulary.fillers(inference, candidate, ty, label));
    }
    if holes.is_empty() || choices.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    let ways = if let [only] = &choices[..] { only.len().min(2) } else { 1 };
    let fill = |way: usize| {
        let mut filled = candidate.clone();
        for (hole, choices) in filled.change.holes().into_iter().zip(&choices) {
            *hole = choices[way].term.clone();
        }
        filled.doubted(choices.iter().map(|choices| choices[way].doubt).max().unwrap_or(0))
    };
    (0..ways).map(fill).collect()
}

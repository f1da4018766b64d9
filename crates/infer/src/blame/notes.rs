//! The related places of a type error: the other likely suspects, and the reasons for the demand.
//!
//! A note must tell something that the message does not, so most errors have one or none.

use hir::mismatch::{Contribution, Demand, Position, Source, Subject};
use hir::{Note, NoteKind};

use super::rank::{ONE_NAT, Ranked};
use super::report::{Comparison, compare, site_of};
use super::search::is_frame;
use super::tree::{PartId, Slot, Tree};
use super::trials::{Trial, Trials};
use super::{Inquiry, naming};
use crate::show::briefly;

const MOST_NOTES: usize = 3;
const MOST_TRIED: usize = 6;
/// A suspect that trails the culprit by more is no rival: it is twenty times less likely.
const RIVALRY: i32 = 3 * ONE_NAT;
/// The same once the message has said what is likely meant.
const SETTLED_RIVALRY: i32 = ONE_NAT;

/// What the message says already.
pub(super) struct Message {
    /// The part that it speaks of.
    pub part: PartId,
    /// Whether it names a likely repair, or the field that is fed.
    pub is_settled: bool,
    /// What it says is asked of that part.
    pub demand: Option<Demand>,
}

impl Message {
    fn cites_annotation(&self) -> bool {
        matches!(
            self.demand,
            Some(Demand { source: Source::Definition { is_annotated: true, .. }, .. })
        )
    }

    /// Whether it is about the same parameter of the same function as `other`.
    fn has_asker_of(&self, other: &Demand) -> bool {
        matches!(other.source, Source::Argument { .. })
            && self.demand.as_ref().is_some_and(|own| own.source == other.source)
    }

    /// Whether the type of `function` would add nothing: it has one parameter or is an operator, and
    /// the message says what it needs.
    fn tells_of(&self, function: &Subject) -> bool {
        let Some(Demand {
            source: Source::Argument { callee, position },
            is_contextual: false,
            ..
        }) = &self.demand
        else {
            return false;
        };
        callee == function && !matches!(position, Position::Nth(_))
    }
}

/// The likeliest cause first.
pub(super) fn notes(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    inquiry: &Inquiry,
    message: &Message,
) -> Vec<Note> {
    let scene = Notes { tree, inquiry, message, culprit: &inquiry.ranked[0] };
    let others = inquiry.ranked[1..].iter().filter(|other| scene.is_worth_a_note(other));
    let mut notes: Vec<Note> = Vec::new();
    for other in others.take(MOST_TRIED) {
        let site = site_of(tree, inquiry, other.part);
        let is_taken = site == site_of(tree, inquiry, scene.culprit.part)
            || notes.iter().any(|note| note.site == site);
        if notes.len() < MOST_NOTES
            && !is_taken
            && let Some(kind) = scene.contribution(trials, other.part).map(NoteKind::Contribution)
            && notes.iter().all(|note| note.kind != kind)
        {
            notes.push(Note { item: tree.member(other.part).id, site, kind });
        }
    }
    notes
}

struct Notes<'n> {
    tree: &'n Tree<'n>,
    inquiry: &'n Inquiry,
    message: &'n Message,
    culprit: &'n Ranked,
}

impl Notes<'_> {
    fn is_worth_a_note(&self, other: &Ranked) -> bool {
        let (tree, part, noticed) = (self.tree, other.part, self.inquiry.case.noticed);
        let is_around = tree.contains(part, self.culprit.part) || tree.contains(part, noticed);
        // A `let`, match or function only passes a type on, and a pipeline's notes go on its steps.
        if (is_around && is_frame(tree, part))
            || (tree.stage(part).is_some() && part != self.message.part)
        {
            return false;
        }
        if tree[self.culprit.part].slot == Slot::Annotation {
            return self.is_source(part);
        }
        // Without an annotation to go by, even a repair that works is more often a guess.
        let is_annotated = tree.member(part).item.annotation().is_some();
        let rivalry =
            if self.message.is_settled && is_annotated { SETTLED_RIVALRY } else { RIVALRY };
        let is_rival = !other.is_trusted && self.culprit.score - other.score <= rivalry;
        is_rival || self.gives_a_reason(part)
    }

    /// Whether the type that an annotation is at odds with starts at `part`.
    fn is_source(&self, part: PartId) -> bool {
        let tree = self.tree;
        let is_innermost =
            self.inquiry.suspects.iter().all(|other| tree[other.part].parent != Some(part));
        is_innermost && !matches!(tree[part].slot, Slot::Callee | Slot::Operator)
    }

    /// Whether `part` tells why a type is needed, however unlikely it is to be the mistake.
    fn gives_a_reason(&self, part: PartId) -> bool {
        let (tree, described) = (self.tree, self.message.part);
        let is_apart =
            !tree.contains(self.culprit.part, part) && !tree.contains(part, self.culprit.part);
        let is_far = tree.distance(part, self.culprit.part) > 3;
        match tree[part].slot {
            Slot::Annotation => self.message.cites_annotation() || !self.message.is_settled,
            Slot::Pattern => true,
            _ if part == described || part == self.inquiry.case.noticed => {
                is_apart && is_far && tree[part].slot != Slot::Step
            }
            _ => is_apart && self.is_other_use(part),
        }
    }

    fn is_other_use(&self, part: PartId) -> bool {
        self.tree.local(part).is_some()
            && self.tree.local(part) == self.tree.local(self.message.part)
    }

    fn contribution(&self, trials: &mut Trials<'_>, part: PartId) -> Option<Contribution> {
        let (tree, case) = (self.tree, &self.inquiry.case);
        let comparison = match tree[part].slot {
            Slot::Annotation => {
                return Some(Contribution::Annotation {
                    definition: naming::defined_name(tree, part),
                });
            }
            Slot::Callee | Slot::Operator => return self.signature(trials, part),
            Slot::Step => None,
            _ => compare(trials, tree, case, part),
        };
        // For a call with the clash inside it, the note gives the type of its function.
        let Some(Comparison { demand, contrast, expected, found }) = comparison else {
            return self.signature(trials, tree.callee(part).unwrap_or(part));
        };
        let subject = naming::subject(tree, part);
        let is_demanded = !demand.is_contextual
            && contrast.as_ref().is_none_or(|contrast| !contrast.is_infinite())
            && matches!(
                demand.source,
                Source::Argument { .. }
                    | Source::NextStep { .. }
                    | Source::Condition
                    | Source::Field(_)
            );
        let is_use = part == case.noticed || tree.local(part).is_some();
        Some(match tree[part].slot {
            Slot::Pattern => {
                Contribution::Matched { value: naming::matched_value(tree, part), ty: found }
            }
            // A function that calls itself takes its type from its uses, and these may disagree.
            _ if part == self.message.part || self.message.has_asker_of(&demand) => {
                Contribution::HasType { subject, ty: found }
            }
            _ if is_demanded && is_use && !tree.contains(part, self.message.part) => {
                Contribution::Needed { demand, ty: expected }
            }
            _ if contrast.is_none() || self.is_other_use(part) => {
                Contribution::Used { subject, ty: expected }
            }
            _ => Contribution::HasType { subject, ty: found },
        })
    }

    fn signature(&self, trials: &mut Trials<'_>, function: PartId) -> Option<Contribution> {
        let subject @ Subject::Quoted(_) = naming::subject(self.tree, function) else {
            return None;
        };
        if self.message.tells_of(&subject) {
            return None;
        }
        trials.run(Trial::default(), |_, inference| {
            let declared = naming::declared_type(self.tree, inference, function);
            let is_function = inference.table.arity(declared) > 0;
            is_function.then(|| Contribution::HasType {
                subject,
                ty: briefly(&mut inference.table, declared),
            })
        })
    }
}

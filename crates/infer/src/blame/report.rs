//! Makes a problem from the likeliest suspect.
//!
//! The part that is underlined need not be the one that is described. If `Encode.int` is blamed in
//! `Encode.int name`, its function type says less than "`name` is `String`, but `Encode.int` needs
//! `Int`".

use hir::mismatch::{
    AnnotationFault, Complaint, Contrast, Contribution, Demand, Difference, FedField, Mismatch,
    Source, Subject, TypedLabel, Within,
};
use hir::repair::{Change, Repair};
use hir::{Expr, ItemId, Name, Problem, ProblemKind, Site};

use super::rank::ONE_NAT;
use super::repair::{RepairKind, Verified, is_improvement, label_in};
use super::tree::{PartId, Slot, Tree};
use super::trials::{Trial, Trials};
use super::{Case, Inquiry, feeds, naming, notes};
use crate::Table;
use crate::check::{Cause, Clash};
use crate::show::{Explanation, briefly, explain};

const MOST_REPAIRS: usize = 4;
/// A repair that is this much less likely than the best is not offered.
const CLUTTER: i32 = 5 * ONE_NAT;
/// A repair with more doubt than this is offered as a fix, but not named in the message.
const MOST_ADVISED_DOUBT: u32 = 6;

/// A suspect's own type, set against the one that the rest of the group expects of it.
pub(super) struct Comparison {
    pub demand: Demand,
    /// Absent where the two fit, and clash only through a name that is polymorphic without it.
    pub contrast: Option<Contrast>,
    /// Each printed by itself, for a note that shows only one.
    pub expected: String,
    pub found: String,
}

/// `None` if the clash lies within the part.
pub(super) fn compare(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    case: &Case,
    part: PartId,
) -> Option<Comparison> {
    let trial =
        Trial { detach: Some(tree[part].place), stops_at: Some(case.clash), ..Trial::default() };
    trials.run(trial, |seen, inference| {
        if seen.clashes.contains(&case.clash) {
            return None;
        }
        let detached = seen.detached?;
        let mut asker = naming::asker(tree, part, detached.cause);
        asker.refine(tree, inference, detached.types.found);
        let table = &mut inference.table;
        let [expected, found] =
            [detached.types.expected, detached.types.found].map(|ty| briefly(table, ty));
        let contrast = explain(table, detached.types).map(|explanation| explanation.contrast);
        Some(Comparison { demand: asker.demand, contrast, expected, found })
    })
}

/// A complaint, and the part that it speaks of.
struct Description {
    part: PartId,
    subject: Subject,
    complaint: Complaint,
}

pub(super) fn where_noticed(
    tree: &Tree<'_>,
    clash: Clash,
    explanation: Option<&Explanation>,
) -> (ItemId, Problem) {
    let (subject, complaint) = match tree.part_at(clash.place) {
        Some(part) => {
            let description = as_noticed(tree, part, clash.cause, explanation);
            (description.subject, description.complaint)
        }
        None => (Subject::Other, Complaint::Unexplained),
    };
    let mismatch = Mismatch {
        subject,
        complaint,
        origin: None,
        feeds: None,
        repairs: Vec::new(),
        advises: false,
        is_sure: false,
    };
    let problem = Problem::at(clash.place.site, ProblemKind::Mismatch(mismatch.into()));
    (tree.members[clash.place.member].id, problem)
}

pub(super) fn at_culprit(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    inquiry: &Inquiry,
) -> (ItemId, Problem) {
    let culprit = inquiry.ranked[0].part;
    let repairs = offered(trials, tree, inquiry);
    let advised = repairs.first().filter(|repair| {
        (repair.anchor == culprit || repair.touches.contains(&culprit))
            && repair.doubt <= MOST_ADVISED_DOUBT
    });
    // If one conversion is needed in several places, the message describes the first of them.
    let repeated = advised
        .filter(|repair| matches!(&repair.change, Change::Wrap { exprs, .. } if exprs.len() > 1));
    let description =
        describe(trials, tree, inquiry, repeated.map_or(culprit, |repair| repair.anchor));
    let site =
        wrong_label(tree, culprit, &description).unwrap_or_else(|| site_of(tree, inquiry, culprit));
    // The complaint about an annotation or a missing field says what the repair would.
    let is_said = |repair: &Verified| match repair.change {
        Change::Retype { .. } => matches!(description.complaint, Complaint::Annotation { .. }),
        Change::AddFields { .. } | Change::RemoveField { .. } => description.part == repair.anchor,
        Change::RemoveStep { .. } => description.complaint == Complaint::SurplusStep,
        _ => false,
    };
    let feeds = fed_field(tree, inquiry, culprit);
    let message = notes::Message {
        part: description.part,
        is_settled: advised.is_some() || feeds.is_some(),
        demand: match &description.complaint {
            Complaint::WrongType { demand, .. } => Some(demand.clone()),
            _ => None,
        },
    };
    let mismatch = Mismatch {
        origin: origin(trials, tree, &inquiry.case, culprit, description.part),
        feeds,
        advises: advised.is_some_and(|repair| !is_said(repair)),
        is_sure: advised.is_some(),
        repairs: repairs
            .iter()
            .map(|repair| Repair { change: repair.change.clone(), subject: repair.subject.clone() })
            .collect(),
        subject: description.subject,
        complaint: description.complaint,
    };
    let related = notes::notes(trials, tree, inquiry, &message);
    (
        tree.member(culprit).id,
        Problem { related, ..Problem::at(site, ProblemKind::Mismatch(mismatch.into())) },
    )
}

// The place.

/// What is underlined if `part` is blamed.
pub(super) fn site_of(tree: &Tree<'_>, inquiry: &Inquiry, part: PartId) -> Site {
    let repair = inquiry.repairs.iter().find(|repair| repair.anchor == part);
    match (repair.map(|repair| &repair.change), tree.forward_stage(part)) {
        (Some(Change::Relabel { label, .. }), _) => Site::Ident(*label),
        (Some(Change::Retype { parts, .. }), _) => Site::Type(parts[0]),
        // If the input of a pipeline's stage is blamed, its last step is underlined.
        (_, Some(stage)) if tree[part].slot == Slot::Input => tree[stage.step].place.site,
        _ => tree[part].place.site,
    }
}

/// The label that the complaint is about, if the culprit writes it.
fn wrong_label(tree: &Tree<'_>, culprit: PartId, description: &Description) -> Option<Site> {
    let label: Name = match &description.complaint {
        Complaint::NoSuchField { label, fields: Some(_), .. } => *label,
        Complaint::WrongType { contrast, .. } if description.part == culprit => {
            match &contrast.difference {
                Some(Difference::Labels { extra, is_whole: true, .. }) => *extra.first()?,
                _ => return None,
            }
        }
        _ => return None,
    };
    label_in(tree, culprit, label).map(Site::Ident)
}

// The words.

fn describe(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    inquiry: &Inquiry,
    culprit: PartId,
) -> Description {
    let case = &inquiry.case;
    let noticed = || as_noticed(tree, case.noticed, case.clash.cause, case.explanation.as_ref());
    if let Some(description) = describe_annotation(tree, inquiry, culprit) {
        return description;
    }
    if let Some(complaint) = complain_of_step(tree, inquiry, culprit) {
        return Description { part: culprit, subject: Subject::Step, complaint };
    }
    // "Not a function" and "no such field" are plainer than any two types.
    let is_near =
        tree.contains(culprit, case.noticed) || tree[culprit].parent == Some(case.noticed);
    let is_about_use = matches!(case.clash.cause, Cause::Callee { .. } | Cause::Field(_));
    if is_about_use && is_near {
        return noticed();
    }
    for part in telling_parts(tree, inquiry, culprit) {
        if let Some(Comparison { demand, contrast: Some(contrast), .. }) =
            compare(trials, tree, case, part)
        {
            let complaint = Complaint::WrongType { demand, contrast };
            return Description { part, subject: naming::subject(tree, part), complaint };
        }
    }
    noticed()
}

/// What the culprit does, if the part that is `described` is out of its sight.
fn origin(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    case: &Case,
    culprit: PartId,
    described: PartId,
) -> Option<Contribution> {
    if tree.contains(culprit, described) || tree.distance(culprit, described) <= 3 {
        return None;
    }
    let subject = naming::subject(tree, culprit);
    Some(match (tree[culprit].slot, compare(trials, tree, case, culprit)) {
        (Slot::Annotation, _) => {
            Contribution::Annotation { definition: naming::defined_name(tree, culprit) }
        }
        (Slot::Pattern, Some(Comparison { found, .. })) => {
            Contribution::Matched { value: Subject::Other, ty: found }
        }
        (
            Slot::Callee | Slot::Operator | Slot::Step | Slot::Value,
            Some(Comparison { found, .. }),
        ) => Contribution::HasType { subject, ty: found },
        (_, Some(Comparison { expected, .. })) => Contribution::Used { subject, ty: expected },
        (_, None) => return None,
    })
}

/// The suspects whose types would best tell what is wrong with `culprit`, the best first.
fn telling_parts(tree: &Tree<'_>, inquiry: &Inquiry, culprit: PartId) -> Vec<PartId> {
    const MOST: usize = 3;
    let noticed = inquiry.case.noticed;
    let mut parts = Vec::new();
    if matches!(tree[culprit].slot, Slot::Callee | Slot::Operator | Slot::Step) {
        // A blamed function is described by the argument that it is given, or else by its result.
        let call = if tree[culprit].slot == Slot::Step {
            culprit
        } else {
            tree[culprit].parent.unwrap_or(culprit)
        };
        let stage = tree[call]
            .parent
            .and_then(|parent| tree.stage(parent))
            .filter(|stage| stage.step == call);
        let given = tree[call].children.iter().copied();
        let mut given: Vec<PartId> = given
            .filter(|&part| !matches!(tree[part].slot, Slot::Callee | Slot::Operator))
            .collect();
        given.sort_by_key(|&part| !tree.contains(part, noticed));
        let feeds_a_field =
            feeds::feeder_around(tree, call).is_some_and(|feeder| feeder.part == call);
        match stage {
            Some(stage) if feeds_a_field => {
                parts.extend(given.into_iter().chain([stage.input, stage.whole]))
            }
            Some(stage) if tree.contains(call, noticed) => {
                parts.extend([stage.input].into_iter().chain(given).chain([stage.whole]))
            }
            Some(stage) => parts.extend([stage.whole, stage.input].into_iter().chain(given)),
            None if tree.contains(call, noticed) && call != noticed => {
                parts.extend(given.into_iter().chain([call]))
            }
            None => parts.extend([call].into_iter().chain(given)),
        }
    }
    parts.push(culprit);
    // If the clash is inside the blamed part, a suspect in there is described.
    if tree.contains(culprit, noticed) {
        parts.push(noticed);
    }
    parts.extend(
        inquiry
            .ranked
            .iter()
            .map(|ranked| ranked.part)
            .filter(|&part| tree.contains(culprit, part)),
    );
    let may_differ = |part| {
        inquiry.suspects.iter().any(|suspect| suspect.part == part && suspect.outline.is_some())
    };
    parts.retain(|&part| may_differ(part));
    parts.dedup();
    parts.truncate(MOST);
    if !matches!(
        inquiry.case.clash.cause,
        Cause::Callee { .. } | Cause::Field(_) | Cause::Recursion(_)
    ) {
        parts.push(noticed);
    }
    parts
}

/// A step that feeds a record is better told by its place than by its types.
fn complain_of_step(tree: &Tree<'_>, inquiry: &Inquiry, culprit: PartId) -> Option<Complaint> {
    let feeder = feeds::feeder_around(tree, culprit)
        .filter(|feeder| feeder.is_step && feeder.part == culprit)?;
    let labels = feeds::labels(tree, feeder.record);
    match (fed_field(tree, inquiry, culprit)?.field, feeds::quoted_label(tree, culprit, &labels)) {
        (None, _) => Some(Complaint::SurplusStep),
        (Some(fed), Some(label)) if label != fed.label => Some(Complaint::MisplacedStep { label }),
        _ => None,
    }
}

fn describe_annotation(tree: &Tree<'_>, inquiry: &Inquiry, culprit: PartId) -> Option<Description> {
    let repair = inquiry.repairs.iter().find(|repair| repair.anchor == culprit)?;
    let (Change::Retype { text, .. }, Subject::Quoted(written)) = (&repair.change, &repair.subject)
    else {
        return None;
    };
    let complaint = Complaint::Annotation {
        definition: naming::defined_name(tree, culprit),
        written: written.clone(),
        actual: text.clone(),
        fault: match repair.kind {
            RepairKind::Specialise => AnnotationFault::Variable,
            RepairKind::WholeType => AnnotationFault::OnlyResult,
            _ => AnnotationFault::OtherType,
        },
    };
    Some(Description { part: culprit, subject: Subject::Annotation, complaint })
}

/// The clash as inference met it.
fn as_noticed(
    tree: &Tree<'_>,
    part: PartId,
    cause: Cause,
    explanation: Option<&Explanation>,
) -> Description {
    let mut subject = naming::subject(tree, part);
    let Some(explanation) = explanation else {
        return Description { part, subject, complaint: Complaint::Unexplained };
    };
    let (body, contrast) = (tree.body(part), explanation.contrast.clone());
    let plainly = |source| Demand { source, within: Within::Whole, is_contextual: false };
    let complaint = match cause {
        Cause::Callee { taken, .. } => {
            subject =
                tree.callee(part).map_or(Subject::Other, |callee| naming::subject(tree, callee));
            match (taken, tree.expr(part)) {
                _ if contrast.is_infinite() => {
                    Complaint::WrongType { demand: plainly(Source::Context), contrast }
                }
                (1.., Some(Expr::Apply { arguments, .. })) => Complaint::TooManyArguments {
                    takes: taken,
                    given: arguments.len(),
                    result: contrast.found,
                },
                _ => Complaint::NotAFunction { ty: contrast.found },
            }
        }
        Cause::Field(label) if !contrast.is_infinite() => {
            subject = match tree.children_in(part, Slot::Record).next() {
                Some(record) => naming::subject(tree, record),
                None => naming::matched_value(tree, part),
            };
            let fields = explanation.found_labels.clone();
            Complaint::NoSuchField { label: body[label].name, ty: contrast.found, fields }
        }
        Cause::Recursion(binding) => {
            let name = body.bound_name(binding).map(|name| body[name].name);
            subject = name.map_or(Subject::Function, |name| Subject::Quoted(name.to_string()));
            Complaint::WrongType {
                demand: plainly(Source::RecursiveCalls { name: None }),
                contrast,
            }
        }
        _ => {
            // Nothing is known here of the function's own type, so the demand may be its context's.
            let demand =
                Demand { is_contextual: true, ..naming::asker(tree, part, Some(cause)).demand };
            Complaint::WrongType { demand, contrast }
        }
    };
    Description { part, subject, complaint }
}

/// The field that the culprit feeds, if that field's type is part of the clash.
fn fed_field(tree: &Tree<'_>, inquiry: &Inquiry, culprit: PartId) -> Option<FedField> {
    let culprit = tree.forward_stage(culprit).map_or(culprit, |stage| stage.step);
    let feeder = feeds::feeder_around(tree, culprit)?;
    let is_constructor =
        |part| tree.global(part).is_some_and(|global| global.item() == feeder.record);
    let is_involved = inquiry.suspects.iter().any(|suspect| is_constructor(suspect.part));
    let labels = feeds::labels(tree, feeder.record);
    if !is_involved || labels.is_empty() {
        return None;
    }
    let table = &mut Table::new(tree.env);
    let record = table.import(tree.env.type_schemes(feeder.record).alias.as_ref()?);
    let field = labels.get(feeder.position).and_then(|&label| {
        let ty = table.known_field(record, label)?;
        Some(TypedLabel { label, ty: briefly(table, ty) })
    });
    Some(FedField { record: feeder.record.name, field, is_step: feeder.is_step })
}

// The fixes.

/// The likeliest repairs in the culprit's definition, each checked on the whole group.
fn offered<'i>(
    trials: &mut Trials<'_>,
    tree: &Tree<'_>,
    inquiry: &'i Inquiry,
) -> Vec<&'i Verified> {
    let (case, culprit) = (&inquiry.case, &inquiry.ranked[0]);
    let score_of = |part| {
        let ranked = inquiry.ranked.iter().find(|ranked| ranked.part == part)?;
        Some(if ranked.is_trusted {
            ranked.score.min(culprit.score) - CLUTTER
        } else {
            ranked.score
        })
    };
    // A repair is as likely as the likeliest part that it changes, less its own doubt.
    let likelihood = |repair: &Verified| {
        let parts = repair.touches.iter().copied().chain([repair.anchor]);
        parts.filter_map(score_of).max().unwrap_or(i32::MIN / 2) - repair.doubt as i32 * ONE_NAT
    };
    let member = tree[culprit.part].place.member;
    let mut repairs: Vec<&Verified> = inquiry.repairs.iter().collect();
    repairs.retain(|repair| {
        tree[repair.anchor].place.member == member && repair.remaining <= culprit.remaining
    });
    repairs.sort_by_key(|repair| -likelihood(repair));
    // Beside a likely fix, others that merely fit are clutter. To change the annotation is always
    // a real choice.
    if let Some(best) =
        repairs.iter().find(|repair| repair.change.is_complete()).map(|best| likelihood(best))
    {
        repairs.retain(|repair| {
            repair.kind == RepairKind::Retype || best - likelihood(repair) <= CLUTTER
        });
    }

    let mut offered: Vec<&Verified> = Vec::new();
    for repair in repairs {
        // Advice that is no fix is of use only in the message.
        let is_of_use = offered.is_empty() || repair.change.is_complete();
        if offered.len() == MOST_REPAIRS
            || !is_of_use
            || offered.iter().any(|known| known.change == repair.change)
        {
            continue;
        }
        let holds_everywhere = !trials.has_focus() || {
            let clashes = trials.clashes_in_whole_group(repair.trial(tree, case));
            is_improvement(case, &case.clashes, &clashes)
        };
        if holds_everywhere {
            offered.push(repair);
        }
    }
    offered
}

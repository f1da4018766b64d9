//! The common slips. Each is recognised by making the opposite edit and inferring again.

use hir::{Expr, ExprId, Form, IdentId, Name, Pat, Remedy, Site};

use super::search::{Edit, Suspect, Trials, new_part};
use super::shape::Shape;
use crate::check::Clash;

/// In the order in which they are believed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    MisspeltField,
    SubjectLast,
    SubjectMissing,
    WrongOperator,
    MissingParentheses,
    Swapped,
    ShouldBeTuple,
    ShouldNotBeTuple,
    OneTooMany,
    OneMissing,
}

pub(super) struct Slip {
    pub kind: Kind,
    pub member: usize,
    /// The call, or the form that holds the misspelt label.
    pub part: usize,
    /// The arguments that the edit moves or removes.
    pub involved: Vec<ExprId>,
    pub edit: Edit,
    pub remedy: Option<Remedy>,
    /// Whether no other edit does as well, so that it can be offered as a fix.
    pub is_certain: bool,
}

const MOST_CALLS: usize = 4;
const MOST_ARGUMENTS: usize = 6;

pub(super) fn find(
    trials: &mut Trials<'_>,
    shape: &Shape<'_>,
    suspects: &[Suspect],
    clash: &Clash,
    clashes: usize,
) -> Option<Slip> {
    let noticed = shape.index(clash.place)?;
    if let Some(slip) = misspelt_field(shape, suspects, clash) {
        return Some(slip);
    }
    // The calls that suspects are or are parts of, the nearest to the clash first.
    let around = suspects
        .iter()
        .flat_map(|suspect| [Some(suspect.part), shape.parts[suspect.part].parent])
        .flatten();
    let mut calls: Vec<usize> =
        around.filter(|&part| matches!(shape.expr(part), Some((_, Expr::Apply { .. })))).collect();
    calls.sort_by_key(|&part| {
        (part.abs_diff(noticed) * usize::from(Some(part) != shape.parts[noticed].parent), part)
    });
    calls.dedup();

    // An edit that does less than a hole has only changed the order in which clashes are met.
    let most_removed = suspects.iter().map(|suspect| suspect.removes).max().unwrap_or(0);
    let mut found: Vec<(usize, Slip)> = Vec::new();
    for part in calls.into_iter().take(MOST_CALLS) {
        let call = (shape.parts[part].place.0, shape.expr(part)?.0);
        let mut arity_before = None;
        for slip in variations(trials, shape, part) {
            let outcome =
                (!trials.is_spent()).then(|| trials.try_edit(call, &slip.edit, clashes)).flatten();
            let Some((remaining, arity)) = outcome else { continue };
            if remaining + most_removed > clashes && slip.kind > Kind::SubjectMissing {
                continue;
            }
            // An edit that leaves the function waiting for an argument has only put the clash off.
            let mut before = || {
                *arity_before.get_or_insert_with(|| {
                    trials
                        .try_edit(call, &Edit::default(), usize::MAX)
                        .map_or(0, |outcome| outcome.1)
                })
            };
            if arity == 0 || arity <= before() {
                found.push((remaining, slip));
            }
        }
    }
    found.sort_by_key(|(remaining, slip)| {
        (slip.kind.max(Kind::SubjectMissing) != Kind::SubjectMissing, *remaining, slip.kind)
    });
    let mut found = found.into_iter();
    let (remaining, best) = found.next()?;
    // Dropping or inventing an argument mends many things, so it is no rival to a real edit.
    let is_rival = |(others, rival): &(usize, Slip)| {
        *others == remaining && (rival.kind == best.kind || rival.kind < Kind::OneTooMany)
    };
    let is_certain = best.kind <= Kind::SubjectMissing
        || (!trials.is_spent() && !found.any(|rival| is_rival(&rival)));
    Some(Slip { is_certain, ..best })
}

fn misspelt_field(shape: &Shape<'_>, suspects: &[Suspect], clash: &Clash) -> Option<Slip> {
    let (a, b) = clash.explanation.as_ref()?.misspelt?;
    let spelled = |suspect: &Suspect, written: Name| {
        let body = shape.members[suspect.place.0].body();
        let labels: Vec<IdentId> = match suspect.place.1 {
            Site::Expr(id) => match &body[id] {
                Expr::Field { label, .. } | Expr::Getter(label) | Expr::Path(label) => vec![*label],
                Expr::Record(fields) | Expr::Update { fields, .. } => {
                    fields.iter().map(|field| field.0).collect()
                }
                _ => Vec::new(),
            },
            Site::Pat(id) if let Pat::Record { fields, .. } = &body[id] => {
                fields.iter().map(|field| field.0).collect()
            }
            _ => Vec::new(),
        };
        labels.into_iter().find(|&label| body[label].name == written)
    };
    [(a, b), (b, a)].into_iter().find_map(|(written, meant)| {
        let (suspect, label) =
            suspects.iter().find_map(|suspect| Some((suspect, spelled(suspect, written)?)))?;
        let remedy = Some(Remedy::Respell(label, meant.to_string()));
        let (member, part) = (suspect.place.0, suspect.part);
        Some(Slip {
            kind: Kind::MisspeltField,
            member,
            part,
            involved: Vec::new(),
            edit: Edit::default(),
            remedy,
            is_certain: true,
        })
    })
}

fn variations(trials: &Trials<'_>, shape: &Shape<'_>, part: usize) -> Vec<Slip> {
    let member = shape.parts[part].place.0;
    let body = shape.members[member].body();
    let Some((id, &Expr::Apply { function, ref arguments, form })) = shape.expr(part) else {
        return Vec::new();
    };
    let slip = |kind, involved: &[ExprId], edit, remedy| Slip {
        kind,
        member,
        part,
        involved: involved.to_vec(),
        edit,
        remedy,
        is_certain: false,
    };
    let call = |function, arguments: &[ExprId]| Expr::Apply {
        function,
        arguments: arguments.into(),
        form: Form::Call,
    };
    let with = |arguments: &[ExprId], added: Option<Expr>| Edit {
        replaced: Some((id, call(function, arguments))),
        added,
        renamed: None,
    };
    let spliced = |range: std::ops::Range<usize>, new: &[ExprId]| {
        [&arguments[..range.start], new, &arguments[range.end..]].concat()
    };
    let (count, mut all) = (arguments.len(), Vec::new());

    if let (Form::Infix, &Expr::Name(operator), &[left, right]) =
        (form, &body[function], &**arguments)
    {
        for other in trials.env.language().editing().confused_with(&body[operator].name) {
            let renamed =
                trials.env.value_named(Name::new(&other)).map(|definition| (operator, definition));
            let remedy = Some(Remedy::Respell(operator, other));
            all.extend(renamed.is_some().then(|| {
                slip(Kind::WrongOperator, &[function], Edit { renamed, ..Edit::default() }, remedy)
            }));
        }
        // `f x + 1` for `f (x + 1)`.
        if let Expr::Apply { function: callee, arguments: given, form: Form::Call } = &body[left]
            && let Some((&last, others)) = given.split_last()
        {
            let edit = Edit {
                replaced: Some((id, call(*callee, &[others, &[new_part()]].concat()))),
                added: Some(call(function, &[last, right])),
                renamed: None,
            };
            all.push(slip(
                Kind::MissingParentheses,
                &[left],
                edit,
                Some(Remedy::Parenthesise(last, right)),
            ));
        }
        all.push(slip(Kind::Swapped, &[left, right], with(&[right, left], None), None));
    }
    if form != Form::Call {
        return all;
    }
    if let Expr::Eliminator(_) = body[function] {
        let rotated = [&arguments[count - 1..], &arguments[..count - 1]].concat();
        all.push(slip(
            Kind::SubjectLast,
            &arguments[count - 1..],
            with(&rotated, None),
            Some(Remedy::Reorder(rotated.clone().into())),
        ));
        all.push(slip(
            Kind::SubjectMissing,
            &[],
            with(&spliced(0..0, &[new_part()]), Some(Expr::Foreign)),
            None,
        ));
    }
    for at in (0..count).filter(|_| count <= MOST_ARGUMENTS) {
        for later in at + 1..count {
            let inner = call(arguments[at], &arguments[at + 1..=later]);
            let remedy = Some(Remedy::Parenthesise(arguments[at], arguments[later]));
            all.push(slip(
                Kind::MissingParentheses,
                &arguments[at..=later],
                with(&spliced(at..later + 1, &[new_part()]), Some(inner)),
                remedy,
            ));
            let mut swapped = arguments.to_vec();
            swapped.swap(at, later);
            all.push(slip(
                Kind::Swapped,
                &[arguments[at], arguments[later]],
                with(&swapped, None),
                Some(Remedy::Reorder(swapped.clone().into())),
            ));
        }
        if let Expr::Tuple(components) = &body[arguments[at]] {
            all.push(slip(
                Kind::ShouldNotBeTuple,
                &[arguments[at]],
                with(&spliced(at..at + 1, components), None),
                None,
            ));
        }
        let remedy = Some(Remedy::Remove {
            after: at.checked_sub(1).map_or(function, |before| arguments[before]),
            expr: arguments[at],
        });
        all.extend((count > 1).then(|| {
            slip(Kind::OneTooMany, &[arguments[at]], with(&spliced(at..at + 1, &[]), None), remedy)
        }));
        all.push(slip(
            Kind::OneMissing,
            &[],
            with(&spliced(at + 1..at + 1, &[new_part()]), Some(Expr::Foreign)),
            None,
        ));
    }
    if count <= MOST_ARGUMENTS {
        all.push(slip(
            Kind::OneMissing,
            &[],
            with(&spliced(0..0, &[new_part()]), Some(Expr::Foreign)),
            None,
        ));
        all.extend((count > 1).then(|| {
            slip(
                Kind::ShouldBeTuple,
                arguments,
                with(&[new_part()], Some(Expr::Tuple(arguments.clone()))),
                None,
            )
        }));
    }
    all
}

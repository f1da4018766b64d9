//! Fields that are misspelt, missing, or one too many.

use hir::mismatch::Subject;
use hir::repair::{Change, NewField, Term};
use hir::{Expr, IdentId, Name, Pat, Role, Site};

use super::{Candidate, RepairKind};
use crate::Table;
use crate::blame::Case;
use crate::blame::search::Suspect;
use crate::blame::tree::{PartId, Tree};
use crate::show::Misspelling;
use crate::types::{Equation, FieldDiff};

const MOST_NEW_FIELDS: usize = 12;

/// Where two labels are nearly the same, respells the rarer one as the other.
pub(super) fn relabellings(tree: &Tree<'_>, case: &Case, suspects: &[Suspect]) -> Vec<Candidate> {
    let Some(Misspelling { written, meant }) =
        case.explanation.as_ref().and_then(|found| found.misspelling)
    else {
        return Vec::new();
    };
    let occurrences = |name: Name| {
        let idents = tree.body(case.noticed).idents.values();
        idents.filter(|ident| ident.role == Role::Label && ident.name == name).count()
    };
    let mut directions = [(written, meant), (meant, written)];
    directions.sort_by_key(|&(written, _)| occurrences(written));
    let respell = |(written, meant)| {
        suspects.iter().find_map(|suspect| {
            let label = label_in(tree, suspect.part, written)?;
            Some(Candidate::new(
                tree,
                RepairKind::Relabel,
                suspect.part,
                Change::Relabel { label, meant },
            ))
        })
    };
    directions.into_iter().find_map(respell).into_iter().collect()
}

/// Where `part` itself writes the label `name`.
pub(in crate::blame) fn label_in(tree: &Tree<'_>, part: PartId, name: Name) -> Option<IdentId> {
    let body = tree.body(part);
    let labels: Vec<IdentId> = match tree[part].place.site {
        Site::Expr(id) => match &body[id] {
            Expr::Field { label, .. } | Expr::Getter(label) | Expr::Path(label) => vec![*label],
            Expr::Record(fields) | Expr::Update { fields, .. } => {
                fields.iter().map(|&(label, _)| label).collect()
            }
            _ => Vec::new(),
        },
        Site::Pat(id) if let Pat::Record { fields, .. } = &body[id] => {
            fields.iter().map(|&(label, _)| label).collect()
        }
        _ => Vec::new(),
    };
    labels.into_iter().find(|&label| body[label].name == name)
}

/// Changes to a record literal that has other labels than it should.
pub(super) fn candidates(
    tree: &Tree<'_>,
    table: &mut Table<'_>,
    part: PartId,
    types: Equation,
) -> Vec<Candidate> {
    let (Some(record), Some(Expr::Record(_))) = (tree.expr_id(part), tree.expr(part)) else {
        return Vec::new();
    };
    let expected = table.row(types.expected);
    let diff = FieldDiff::of(&expected, &table.row(types.found));
    let extra = if expected.rest.is_some() { &[] } else { &diff.only_found[..] };
    let candidate = match (&diff.only_expected[..], extra) {
        (missing @ [_, ..], []) if missing.len() <= MOST_NEW_FIELDS => {
            let new =
                missing.iter().map(|field| NewField { label: field.name, value: Term::Hole(None) });
            Some(Candidate::new(
                tree,
                RepairKind::AddFields,
                part,
                Change::AddFields { record, fields: new.collect() },
            ))
        }
        ([], [extra]) => label_in(tree, part, extra.name).map(|label| {
            let candidate = Candidate::new(
                tree,
                RepairKind::RemoveField,
                part,
                Change::RemoveField { record, label },
            );
            candidate.about(Subject::Quoted(extra.name.to_string()))
        }),
        // A field under a name that is nothing like the right one.
        ([missing], [extra]) => label_in(tree, part, extra.name).map(|label| {
            Candidate::new(
                tree,
                RepairKind::Relabel,
                part,
                Change::Relabel { label, meant: missing.name },
            )
        }),
        _ => None,
    };
    candidate.into_iter().collect()
}

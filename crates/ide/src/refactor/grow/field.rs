//! Adds a field to the alias that lacks it, and to the records that are built of that type.

use analysis::Db;
use hir::repair::Change;
use hir::{
    Expr, ExprId, FileId, IdentId, ItemId, ProblemKind, TextEdit, TypeDefinition, TypeId, TypeRef,
};
use infer::{Inference, Ty};
use syntax::{TextRange, TextSize};

use super::{is_in_reach, settle_for, with_holes};
use crate::actions::{ActionKind, Offer, repair};
use crate::refactor::source::Source;
use crate::rehearsal::Rehearsal;
use crate::speller::Speller;
use crate::symbol::is_own;
use crate::view::{View, line_before};

/// Blame mends one record of a definition at a time.
const MOST_ROUNDS: usize = 8;

/// For each label in an expression that touches `place`.
pub(super) fn from_uses<'db>(view: &View<'db>, place: TextRange) -> Vec<Offer<'db>> {
    const MOST_LOOKED_AT: usize = 8;
    let has_labels = |expr: &Expr| {
        matches!(expr, Expr::Field { .. } | Expr::Getter(_) | Expr::Update { .. } | Expr::Record(_))
    };
    let near = view
        .body
        .exprs
        .iter()
        .filter(|&(id, expr)| has_labels(expr) && view.map.expr(id).intersect(place).is_some());
    let mut near: Vec<ExprId> = near.map(|(id, _)| id).collect();
    near.sort_by_key(|&id| u32::from(view.map.expr(id).len()).abs_diff(place.len().into()));
    let mut offers: Vec<Offer<'db>> =
        near.into_iter().take(MOST_LOOKED_AT).flat_map(|it| for_expr(view, it)).collect();
    offers.dedup_by(|a, b| a.title == b.title);
    offers
}

fn for_expr<'db>(view: &View<'db>, expr: ExprId) -> Vec<Offer<'db>> {
    // The record's type is what the place has or wants, and the field's is what the use makes of it.
    let mut draft = view.resolved.clone();
    let exprs = &mut std::sync::Arc::make_mut(&mut draft.item).body.exprs;
    let (hole, parts) = (exprs.alloc(Expr::Foreign), view.body.children(expr));
    // A hole that is applied to the parts lets them keep their types.
    exprs[expr] = Expr::Apply { function: hole, arguments: parts.into(), form: hir::Form::Call };
    if let Expr::Getter(label) = view.body[expr] {
        return with_holes(view, &[expr], |inference| {
            let (records, field) =
                inference.table.split_function(inference.expr_type(view.id, expr), 1);
            records
                .first()
                .and_then(|&record| offer(view, inference, record, label, field))
                .into_iter()
                .collect()
        });
    }
    analysis::with_draft_inference(view.db, &draft, |mut inference| {
        let of = |part| inference.expr_type(view.id, part);
        let (record, fields): (Ty, Vec<(IdentId, Ty)>) = match &view.body[expr] {
            Expr::Field { record, label } => (of(*record), vec![(*label, of(expr))]),
            Expr::Update { record, fields } => {
                (of(*record), fields.iter().map(|it| (it.0, of(it.1))).collect())
            }
            Expr::Record(fields) => (of(expr), fields.iter().map(|it| (it.0, of(it.1))).collect()),
            _ => return Vec::new(),
        };
        let offers = fields
            .into_iter()
            .filter_map(|(label, ty)| offer(view, &mut inference, record, label, ty));
        offers.collect()
    })
}

fn offer<'db>(
    view: &View<'db>,
    inference: &mut Inference<'_>,
    record: Ty,
    label: IdentId,
    ty: Ty,
) -> Option<Offer<'db>> {
    let (db, label) = (view.db, view.body[label].name);
    let (alias, written) = written_record(db, inference.table.alias_of(record)?)?;
    let (declaration, is_new) =
        (View::of(db, alias), inference.table.fields_of(record).iter().all(|it| it.0 != label));
    if !is_new
        || !settle_for(&declaration, inference, ty)
        || !is_in_reach(view, alias.file, inference, ty)
    {
        return None;
    }
    let speller = Speller::in_scope(declaration.scope());
    let type_text = speller.print(inference, [ty].into_iter(), [ty].into_iter())?.pop()?;
    let field = format!("{label}{}{type_text}", view.language.notation().types.after_label);
    let imports = speller.imports();
    let title = format!("Add the field `{label}` to `{}`", alias.name);
    Some(Offer::new(title, ActionKind::QuickFix, move |rehearsal| {
        let edit = with_field(&View::of(db, alias), written, &field);
        rehearsal.edit(alias.file, [imports.clone(), vec![edit]].concat());
        complete_records(rehearsal, db, alias.file, label);
        Ok(())
    }))
}

/// The user's own record type that an alias stands for, perhaps through other aliases.
fn written_record(db: &dyn Db, mut alias: ItemId) -> Option<(ItemId, TypeId)> {
    for _ in 0..MOST_ROUNDS {
        let item = analysis::resolved(db, alias);
        let TypeDefinition::Alias { body, .. } = item.item.as_type()?.definition else {
            return None;
        };
        match item.body()[body] {
            TypeRef::Record { .. } => return is_own(db, alias.file).then_some((alias, body)),
            TypeRef::Named { name, .. } => alias = item.global(name)?.item(),
            _ => return None,
        }
    }
    None
}

/// It goes last, on a line of its own if the closing brace is on one.
fn with_field(view: &View<'_>, record: TypeId, field: &str) -> TextEdit {
    let hir::notation::Brackets(open, separator, close) = view.language.notation().types.record;
    let whole = view.map.type_ref(record);
    let TypeRef::Record { fields, .. } = &view.body[record] else {
        return TextEdit::insert(whole.end(), "");
    };
    let Some(&(label, last)) = fields.last() else {
        return TextEdit::replace(whole, format!("{open}{field}{close}"));
    };
    let brace = whole.end() - TextSize::of(close.trim());
    let indent = line_before(view.text, brace);
    if indent.trim().is_empty() {
        return TextEdit::insert(brace, format!("{separator}{field}\n{indent}"));
    }
    let last = Source::of(view.db, view.id.file)
        .balanced(view.map.ident(label).cover(view.map.type_ref(last)));
    TextEdit::insert(last.end(), format!("{separator}{field}"))
}

/// Takes blame's own repair wherever a record now lacks just that field.
fn complete_records(rehearsal: &mut Rehearsal<'_>, real: &dyn Db, home: FileId, label: hir::Name) {
    for file in dependents(real, home, rehearsal.relatives()) {
        for _ in 0..MOST_ROUNDS {
            let db = rehearsal.db();
            let mended = analysis::problems(db, file).into_iter().filter_map(|(item, problem)| {
                let ProblemKind::Mismatch(mismatch) = problem.kind else { return None };
                let adds_it = |change: &&Change| {
                    matches!(change, Change::AddFields { fields, .. } if fields.iter().all(|it| it.label == label))
                };
                repair::edits(&View::of(db, item), mismatch.repairs.iter().map(|it| &it.change).find(adds_it)?)
            });
            let mut edits: Vec<TextEdit> = mended.flatten().collect();
            edits.dedup();
            if edits.is_empty() {
                break;
            }
            rehearsal.edit(file, edits);
        }
    }
}

/// `home`, and those of `files` that need it, directly or not.
fn dependents(db: &dyn Db, home: FileId, files: &[FileId]) -> Vec<FileId> {
    let free = analysis::importable_without_cycle(db, home);
    let others =
        files.iter().copied().filter(|&file| file != home && free.iter().all(|it| it.1 != file));
    [home].into_iter().chain(others).collect()
}

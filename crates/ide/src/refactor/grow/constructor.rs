//! Adds a constructor to the type that its use has, and a branch to each match that then lacks one.

use std::sync::Arc;

use analysis::Db;
use hir::forms::ConstructorForm;
use hir::notation::Brackets;
use hir::{
    Arm, Con, Definition, Expr, ExprId, FileId, Form, IdentId, ItemId, Pat, Remedy, Role, TextEdit,
};
use infer::{Inference, Ty};

use super::{is_in_reach, settle_for, with_wanted_type};
use crate::actions::exposing::entry_for;
use crate::actions::{ActionKind, Offer, branches};
use crate::refactor::lists;
use crate::refactor::source::Source;
use crate::references::mentions;
use crate::speller::{Speller, module_of};
use crate::symbol::{Symbol, is_own};
use crate::view::View;

const MOST_FIELDS: usize = 20;

struct Addition {
    owner: ItemId,
    edits: Vec<TextEdit>,
}

pub(super) fn from_use<'db>(
    view: &View<'db>,
    id: IdentId,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Option<Offer<'db>> {
    let (db, ident, editing) = (view.db, view.body[id], view.language.editing());
    let form = editing.forms().new_constructor?;
    if ident.role == Role::Type || !editing.is_valid_name(&ident.name, Role::DeclaresConstructor) {
        return None;
    }
    let Addition { owner, edits } = match view.expr_of(id) {
        Some(hole) => with_wanted_type(view, hole, |inference, wanted| {
            let (fields, result) = inference.table.split_function(wanted?, MOST_FIELDS);
            addition(view, id, inference, &fields, result, form)
        }),
        None => in_pattern(view, id, form),
    }?;
    let (user, first) = (view.id.file, Definition::Constructor(owner, 0));
    let speller = Speller::new(view);
    if let Some(module) = module_of(db, user, owner.file).filter(|_| ident.qualifier.is_none()) {
        speller.expose(module, first);
    }
    let imports = speller.imports();
    let matchers = files_with_constructors(db, owner, &relatives())?;
    let title = format!("Add the constructor `{}` to `{}`", ident.name, owner.name);
    Some(Offer::new(title, ActionKind::QuickFix, move |rehearsal| {
        rehearsal.edit(owner.file, edits.clone());
        if user != owner.file {
            rehearsal.edit(user, imports.clone());
            lists::expose(rehearsal, owner.file, &entry_for(db, first));
        }
        for &file in &matchers {
            let edits = branches_now_missing(db, rehearsal.db(), file);
            rehearsal.edit(file, edits);
        }
        Ok(())
    }))
}

/// Infers `_ -> (\a b -> body) ? ?` in the place of the branch `New a b -> body`, where each `?`
/// fits any type. The wildcard then has the constructor's type, and the parameters its fields'.
fn in_pattern(view: &View<'_>, id: IdentId, form: ConstructorForm) -> Option<Addition> {
    let (pattern, parameters) = view.body.pats.iter().find_map(|(own, pattern)| match pattern {
        Pat::Constructor { name, arguments } if *name == id => Some((own, arguments.clone())),
        _ => None,
    })?;
    let holds_it = |arm: &Arm| view.map.pat(arm.pattern).contains_range(view.map.pat(pattern));
    let (owner, at, old_body) = view.body.exprs.iter().find_map(|(owner, expr)| {
        let Expr::Match { arms, .. } = expr else { return None };
        arms.iter().position(holds_it).map(|at| (owner, at, arms[at].body))
    })?;
    let mut draft = view.resolved.clone();
    let body = &mut Arc::make_mut(&mut draft.item).body;
    body.pats[pattern] = Pat::Wildcard;
    let arguments = parameters.iter().map(|_| body.exprs.alloc(Expr::Foreign)).collect();
    let function =
        body.exprs.alloc(Expr::Lambda { parameters: parameters.clone(), body: old_body });
    let new_body = body.exprs.alloc(Expr::Apply { function, arguments, form: Form::Call });
    if let Expr::Match { arms, .. } = &mut body.exprs[owner]
        && !parameters.is_empty()
    {
        arms[at].body = new_body;
    }
    analysis::with_draft_inference(view.db, &draft, |mut inference| {
        let fields: Vec<Ty> =
            parameters.iter().map(|&it| inference.pattern_type(view.id, it)).collect();
        let result = inference.pattern_type(view.id, pattern);
        addition(view, id, &mut inference, &fields, result, form)
    })
}

fn addition(
    view: &View<'_>,
    id: IdentId,
    inference: &mut Inference<'_>,
    fields: &[Ty],
    result: Ty,
    form: ConstructorForm,
) -> Option<Addition> {
    let (db, ident) = (view.db, view.body[id]);
    let Con::Declared(owner) = inference.table.constructor_of(result)? else { return None };
    let declaration = View::of(db, owner);
    let is_meant =
        ident.qualifier.is_none_or(|it| view.scope().qualified_by(it).contains(&owner.file));
    let is_new = declaration.scope().own(hir::Namespace::Constructor.key(ident.name)).is_none();
    let can_be_written = fields.iter().all(|&field| {
        settle_for(&declaration, inference, field)
            && is_in_reach(view, owner.file, inference, field)
    });
    if !(is_own(db, owner.file) && is_meant && is_new && can_be_written) {
        return None;
    }
    // A type sees itself, as the item after it does.
    let speller = Speller::in_scope(analysis::Scope::at(db, owner.file, declaration.position + 1));
    let texts = speller.print(inference, fields.iter().copied(), fields.iter().copied())?;
    let texts = texts.into_iter().zip(fields).map(|(text, &field)| {
        let needs_parentheses = form.fields_are_arguments && is_applied(db, inference, field);
        if needs_parentheses { format!("({text})") } else { text }
    });
    let Brackets(open, separator, close) =
        if fields.is_empty() { Brackets("", "", "") } else { form.fields };
    let text = format!(
        "{}{}{open}{}{close}",
        form.before,
        ident.name,
        texts.collect::<Vec<_>>().join(separator)
    );

    let (last, source) =
        (declaration.resolved.item.as_type()?.constructors().last()?, Source::of(db, owner.file));
    let parts = last.fields.iter().map(|&field| declaration.map.type_ref(field));
    let whole =
        source.balanced(parts.fold(declaration.map.ident(last.name), |all, part| all.cover(part)));
    let edit = TextEdit::insert(source.comments.end_of(whole), text);
    Some(Addition { owner, edits: [speller.imports(), vec![edit]].concat() })
}

fn is_applied(db: &dyn Db, inference: &mut Inference<'_>, ty: Ty) -> bool {
    let table = &mut inference.table;
    match table.alias_of(ty) {
        Some(alias) => analysis::type_info(db, alias).parameters > 0,
        None => {
            table.constructor_of(ty) != Some(Con::Tuple)
                && !table.constructor_arguments(ty).is_empty()
        }
    }
}

/// A match without a catch-all names every constructor, and so the first. `None` if a parameter or
/// a `let` takes the type apart, since that has no room for another branch.
fn files_with_constructors(db: &dyn Db, owner: ItemId, files: &[FileId]) -> Option<Vec<FileId>> {
    let found = mentions(db, Symbol::Global(Definition::Constructor(owner, 0)), files);
    let must_always_match = |&(item, ident): &(ItemId, IdentId)| {
        let view = View::of(db, item);
        let binders =
            view.body.exprs.iter().filter(|(_, expr)| !matches!(expr, Expr::Match { .. }));
        let mut patterns = binders.flat_map(|(id, _)| view.body.patterns_of(id));
        patterns.any(|pattern| view.map.pat(pattern).contains_range(view.map.ident(ident)))
    };
    let mut files: Vec<FileId> = found.iter().map(|(item, _)| item.file).collect();
    files.dedup();
    (!found.iter().any(must_always_match)).then_some(files)
}

fn branches_now_missing(before: &dyn Db, after: &dyn Db, file: FileId) -> Vec<TextEdit> {
    let incomplete = |db| -> Vec<(ItemId, ExprId, Vec<String>)> {
        let all = analysis::problems(db, file).into_iter().filter_map(|(item, problem)| {
            match problem.remedy {
                Some(Remedy::AddBranches(expr, patterns)) => Some((item, expr, patterns)),
                _ => None,
            }
        });
        all.collect()
    };
    let (old, mut new) = (incomplete(before), incomplete(after));
    new.retain(|found| old.iter().all(|known| (known.0, known.1) != (found.0, found.1)));
    // An inner match may end where the outer one does, and its branches must come first.
    new.sort_by_key(|(item, expr, _)| View::of(after, *item).map.expr(*expr).len());
    let fixes = new.iter().filter_map(|(item, expr, patterns)| {
        branches::add(&View::of(after, *item), *expr, patterns)
    });
    fixes.flat_map(|fix| fix.edits).collect()
}

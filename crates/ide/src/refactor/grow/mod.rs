//! Fixes that declare what the code already uses: a function, a parameter, a constructor or a field.
//!
//! Each puts a hole in the place of the use, and asks inference what type the hole has.

mod constructor;
mod field;
mod function;
mod parameter;

use std::sync::Arc;

use hir::mismatch::Complaint;
use hir::{Con, Expr, ExprId, FileId, Form, Meaning, Problem, ProblemKind, Site};
use infer::{Inference, Ty};

pub(crate) use self::function::from_annotation;
use crate::actions::Offer;
use crate::diagnostics::suggestions;
use crate::view::View;

pub(crate) fn offers<'db>(
    view: &View<'db>,
    problem: &Problem,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    let mut all = Vec::new();
    match (&problem.kind, problem.site) {
        (ProblemKind::UnknownName { .. }, Site::Ident(ident))
            if view.root_binding().is_some()
                && suggestions::lacks_recursion(view, problem).is_none() =>
        {
            all.extend(function::from_use(view, ident));
            all.extend(constructor::from_use(view, ident, relatives));
            all.extend(parameter::for_unknown_name(view, ident));
        }
        (ProblemKind::Mismatch(mismatch), site) => {
            all.extend(field::from_uses(view, view.site(site)));
            if let Complaint::TooManyArguments { .. } | Complaint::WrongType { .. } =
                mismatch.complaint
            {
                all.extend(parameter::for_extra_argument(view, view.site(site)));
            }
        }
        _ => {}
    }
    all
}

/// Infers the item with holes in the place of some expressions.
fn with_holes<R>(
    view: &View<'_>,
    holes: &[ExprId],
    read: impl FnOnce(&mut Inference<'_>) -> R,
) -> R {
    let mut item = view.resolved.clone();
    holes.iter().for_each(|&id| Arc::make_mut(&mut item.item).body.exprs[id] = Expr::Foreign);
    analysis::with_draft_inference(view.db, &item, |mut inference| read(&mut inference))
}

/// Reads the type that the unknown name at `hole` must have. It is `None` if a mistake hides it, or
/// the item's other uses of the name want another.
fn with_wanted_type<R>(
    view: &View<'_>,
    hole: ExprId,
    read: impl FnOnce(&mut Inference<'_>, Option<Ty>) -> R,
) -> R {
    let unknown = |expr: &Expr| match *expr {
        Expr::Name(name) if view.resolved.meaning(name) == Meaning::Unknown => {
            Some(view.body[name])
        }
        _ => None,
    };
    let uses =
        view.body.exprs.iter().filter(|(_, expr)| unknown(expr) == unknown(&view.body[hole]));
    let uses: Vec<ExprId> = uses.map(|(id, _)| id).collect();
    with_holes(view, &uses, |inference| {
        let ty = inference.expr_type(view.id, hole);
        let suits_all =
            uses.iter().all(|&id| inference.table.fits(ty, inference.expr_type(view.id, id)));
        let is_known = suits_all && !inference.table.has_error(ty);
        read(inference, is_known.then_some(ty))
    })
}

/// What `function` is called with.
fn arguments_of<'db>(view: &View<'db>, function: ExprId) -> &'db [ExprId] {
    let found = view.body.exprs.values().find_map(|expr| match expr {
        Expr::Apply { function: own, arguments, form: Form::Call } if *own == function => {
            Some(&**arguments)
        }
        _ => None,
    });
    found.unwrap_or_default()
}

/// Makes `ty` fit to stand in a type's declaration, which has no variables but its parameters. What
/// the use leaves open gets a plain type, for the user to change.
fn settle_for(owner: &View<'_>, inference: &mut Inference<'_>, ty: Ty) -> bool {
    let named = owner.language.notation().types.names.iter().map(|entry| entry.0);
    let defaults = [Con::Unit, Con::Int, Con::String]
        .into_iter()
        .filter(|con| named.clone().any(|it| it == *con));
    inference.table.settle(ty, &defaults.collect::<Vec<_>>());
    let parameters =
        owner.resolved.item.as_type().map_or(&[][..], |declaration| &declaration.parameters);
    let is_parameter = |name| parameters.iter().any(|&own| Some(owner.body[own].name) == name);
    !inference.table.has_error(ty)
        && inference.table.variables(ty).iter().all(|it| is_parameter(it.1))
}

/// Whether `file` could import the types in `ty` without closing a cycle.
fn is_in_reach(view: &View<'_>, file: FileId, inference: &mut Inference<'_>, ty: Ty) -> bool {
    let importable = std::cell::LazyCell::new(|| analysis::importable_without_cycle(view.db, file));
    inference.table.named_types(ty).into_iter().all(|con| match con {
        Con::Declared(item)
            if file != view.id.file
                && item.file != file
                && crate::symbol::is_own(view.db, item.file) =>
        {
            importable.iter().any(|module| module.1 == item.file)
        }
        _ => true,
    })
}

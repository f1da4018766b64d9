//! Splits a variable: the code that sees it is copied into each branch of a new match on it.

use hir::forms::{Branches, Matching, Template};
use hir::{Expr, ExprId, IdentId, Meaning, Pat, PatId};
use syntax::TextRange;

use super::{Cases, cases_of, is_short_enough};
use crate::actions::{ActionKind, Offer};
use crate::refactor::build;
use crate::refactor::nesting::Nesting;
use crate::refactor::piece::{Piece, Place};
use crate::refactor::source::Source;
use crate::view::View;

/// At a use the match goes around the nearest block, and at the binder around all of its scope.
pub(super) fn offer<'db>(
    nesting: &Nesting<'_, 'db>,
    range: TextRange,
    matching: Matching,
) -> Option<Offer<'db>> {
    let view = nesting.view;
    let ident =
        view.ident_at(range.start()).filter(|&it| view.spelling(it).contains_range(range))?;
    let Meaning::Local(binder) = view.resolved.meaning(ident) else { return None };
    let (pattern, _) =
        view.body.pats.iter().find(
            |(_, it)| matches!(**it, Pat::Bind(name) | Pat::As { name, .. } if name == binder),
        )?;
    let block = match view.expr_of(ident) {
        Some(used) if is_subject(nesting, used) => return None,
        Some(used) => nesting.block_of(used),
        None => scope_of(view, binder)?,
    };
    let block = if let Expr::Annotated { expr, .. } = view.body[block] { expr } else { block };
    let cases =
        cases_of(view, pattern).filter(|it| is_short_enough(view, view.map.expr(block), it))?;
    let (db, id, name) = (view.db, view.id, view.body[binder].name);
    let title = format!("Split `{name}` into its cases");
    Some(Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
        let (view, source) = (View::of(db, id), Source::of(db, id.file));
        let nesting = Nesting::of(&view);
        let wrap = |body| match matching {
            Matching::Branches(branches) => by_branches(&nesting, branches, &cases, name, body),
            Matching::Eliminator => by_eliminator(&nesting, &cases, name, body),
        };
        let edit = build::around_block(&nesting, &source, block, &[], wrap);
        rehearsal.edit(id.file, [cases.imports.clone(), vec![edit]].concat());
        Ok(())
    }))
}

fn is_subject(nesting: &Nesting<'_, '_>, used: ExprId) -> bool {
    let parent = nesting.parent(used).map(|parent| &nesting.view.body[parent]);
    matches!(parent, Some(Expr::Match { subject, .. }) if *subject == used)
}

/// The body of the function, the branch or the `let` that binds the variable.
fn scope_of(view: &View<'_>, binder: IdentId) -> Option<ExprId> {
    let binds = |pattern: PatId| view.map.pat(pattern).contains_range(view.map.ident(binder));
    view.body.exprs.iter().find_map(|(id, expr)| match expr {
        Expr::Match { arms, .. } => arms.iter().find(|arm| binds(arm.pattern)).map(|arm| arm.body),
        Expr::Lambda { body, .. } | Expr::Let { body, .. } => {
            view.body.patterns_of(id).into_iter().any(binds).then_some(*body)
        }
        _ => None,
    })
}

fn by_branches(
    nesting: &Nesting<'_, '_>,
    branches: Branches,
    cases: &Cases,
    subject: hir::Name,
    body: Piece,
) -> Piece {
    let body = body.fitted(if nesting.forms.indentation_ends_forms {
        Place::Free
    } else {
        Place::Followed
    });
    let all = cases
        .all
        .iter()
        .map(|it| branch(branches, &it.pattern, body.clone()).between(branches.bullet, ""));
    let parts =
        [("subject", &Piece::atom(subject)), ("branches", &Piece::join(all, branches.between))];
    Piece::fill(Template::always(branches.whole), &parts)
}

fn branch(branches: Branches, pattern: &Piece, body: Piece) -> Piece {
    Piece::fill(branches.branch, &[("pattern", pattern), ("body", &body)])
}

fn by_eliminator(
    nesting: &Nesting<'_, '_>,
    cases: &Cases,
    subject: hir::Name,
    body: Piece,
) -> Piece {
    let (open, close) = nesting.view.language.notation().values.eliminator;
    let eliminator = Piece::atom(format!("{open}{}{close}", cases.type_name));
    let branches =
        cases.all.iter().map(|it| build::lambda(nesting.forms, it.fields.clone(), body.clone()));
    Piece::call(eliminator, [Piece::atom(subject)].into_iter().chain(branches))
}

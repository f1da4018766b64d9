//! Adds the branches that a match lacks.

use hir::{Definition, Expr, ExprId, Site, TextEdit};
use syntax::TextRange;

use super::Action;
use crate::harmless::Comments;
use crate::view::{View, line_before};

const INDENT: usize = 4;

/// For the innermost match around `range`, unless a problem there carries the fix already.
pub(super) fn at(view: &View<'_>, range: TextRange) -> Option<Action> {
    let matches = view.body.exprs.iter().filter_map(|(id, expr)| {
        let Expr::Match { subject, arms } = expr else { return None };
        view.map.expr(id).intersect(range).is_some().then_some((id, *subject, arms))
    });
    let (id, subject, arms) = matches.min_by_key(|(id, ..)| view.map.expr(*id).len())?;
    let is_at_problem = view.language.rules().typing.coverage_is_error
        && view.site(Site::Head(id)).intersect(range).is_some();
    let missing = if arms.is_empty() {
        every_constructor(view, subject)?
    } else if is_at_problem || view.resolved.item.is_broken || !view.resolved.problems.is_empty() {
        return None;
    } else {
        infer::missing_patterns(&analysis::Env::new(view.db, view.id.file), view.resolved, id)
    };
    add(view, id, &missing)
}

fn every_constructor(view: &View<'_>, subject: ExprId) -> Option<Vec<String>> {
    let con = view.with_types(|inference, _| {
        inference.table.constructor_of(inference.expr_type(view.id, subject))
    })?;
    let owner = analysis::declaration_of(view.db, view.id.file, con)?;
    let constructors = (0..).zip(&analysis::type_info(view.db, owner).constructors);
    let patterns = constructors.map(|(at, &(name, fields))| {
        let spelling = view.scope().spelling_of(name, Definition::Constructor(owner, at))?;
        Some(format!("{spelling}{}", " _".repeat(fields)))
    });
    patterns.collect()
}

pub(crate) fn add(view: &View<'_>, expr: ExprId, patterns: &[String]) -> Option<Action> {
    let Expr::Match { arms, .. } = &view.body[expr] else { return None };
    let column = match arms.first() {
        Some(arm) => {
            let mut before = line_before(view.text, view.map.pat(arm.pattern).start());
            // The range of a pattern leaves out the parentheses around it.
            while let Some(outside) = before.trim_end().strip_suffix('(') {
                before = outside;
            }
            before.chars().count()
        }
        None => line_before(view.text, view.map.expr(expr).start()).chars().count() + INDENT,
    };
    let editing = view.language.editing();
    let branches = patterns.iter().map(|pattern| editing.new_branch(pattern, column));
    let mut text = branches.collect::<Option<String>>().filter(|text| !text.is_empty())?;
    if arms.is_empty() {
        text = format!("\n{}", text.trim_start_matches('\n'));
    }
    let end = Comments::of(view.db, view.id.file).end_of(view.map.expr(expr));
    Some(Action::fix("Add the missing branches", vec![TextEdit::insert(end, text)]))
}

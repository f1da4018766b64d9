//! Splits a pattern: its branch is repeated, once for each constructor that the pattern stood for.

use hir::forms::Branches;
use hir::{Expr, Pat, PatId, ProblemKind, TextEdit};
use syntax::TextRange;

use super::{cases_of, is_short_enough};
use crate::actions::{ActionKind, Offer};
use crate::fields::label_at;
use crate::refactor::nesting::Nesting;
use crate::refactor::piece::{Piece, Place, Substitution, Tightness};
use crate::refactor::source::Source;
use crate::rehearsal::{Rehearsal, Step};
use crate::view::{View, line_before};

/// For a variable or a wildcard in the pattern of a branch.
pub(super) fn offer<'db>(
    nesting: &Nesting<'_, 'db>,
    range: TextRange,
    branches: Branches,
) -> Option<Offer<'db>> {
    let view = nesting.view;
    let pattern = view.pattern_around(range)?;
    let kept_name = match view.body[pattern] {
        Pat::Wildcard => None,
        Pat::Bind(binder) if label_at(view, view.map.ident(binder)).is_some() => return None,
        Pat::Bind(binder) if nesting.uses_of(binder).is_empty() => None,
        Pat::Bind(binder) => Some(format!(" {} {}", branches.naming?, view.body[binder])),
        _ => return None,
    };
    let arms = view
        .body
        .exprs
        .values()
        .flat_map(|expr| if let Expr::Match { arms, .. } = expr { &**arms } else { &[] });
    let arm = *arms
        .into_iter()
        .find(|arm| view.map.pat(arm.pattern).contains_range(view.map.pat(pattern)))?;
    let cases =
        cases_of(view, pattern).filter(|it| is_short_enough(view, view.map.expr(arm.body), it))?;
    let title =
        format!("Split the pattern `{}` into its constructors", &view.text[view.map.pat(pattern)]);
    let (db, id) = (view.db, view.id);
    Some(Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
        let view = View::of(db, id);
        let patterns = cases.all.iter().map(|case| match &kept_name {
            Some(name) => {
                case.pattern.clone().fitted(Place::Argument).between("", name).held(Tightness::Open)
            }
            None => case.pattern.clone(),
        });
        let place = place_of(&view, pattern);
        let copies = Copies { view: &view, arm, pattern, branches };
        copies.write(rehearsal, patterns.map(|it| it.fitted(place)).collect())?;
        rehearsal.edit(id.file, cases.imports.clone());
        Ok(())
    }))
}

fn place_of(view: &View<'_>, pattern: PatId) -> Place {
    let is_tight = |outer: &Pat| match outer {
        Pat::Constructor { arguments, .. } => arguments.contains(&pattern),
        Pat::List { items, tail: Some(tail) } => items.contains(&pattern) || *tail == pattern,
        Pat::As { pattern: inner, .. } | Pat::Annotated { pattern: inner, .. } => *inner == pattern,
        _ => false,
    };
    if view.body.pats.values().any(is_tight) { Place::Argument } else { Place::Free }
}

/// A branch that is to be repeated, with other patterns in the place of one of its parts.
struct Copies<'c, 'db> {
    view: &'c View<'db>,
    arm: hir::Arm,
    pattern: PatId,
    branches: Branches,
}

impl Copies<'_, '_> {
    /// The checker says which copies the earlier branches cover already, and those are left out.
    fn write(&self, rehearsal: &mut Rehearsal<'_>, mut patterns: Vec<Piece>) -> Step {
        let (file, source) = (self.view.id.file, Source::of(self.view.db, self.view.id.file));
        let whole = self.edit(&source, &patterns);
        let (start, position) = (whole.range.start(), self.view.position);
        let redundant = rehearsal.supposing(file, vec![whole], |db| {
            redundant_from(&View::nth(db, file, position), start)
        });
        let mut redundant = redundant.into_iter();
        patterns.retain(|_| redundant.next() != Some(true));
        if patterns.is_empty() {
            return Err("the other branches cover every constructor".to_owned());
        }
        rehearsal.edit(file, vec![self.edit(&source, &patterns)]);
        Ok(())
    }

    fn edit(&self, source: &Source<'_>, patterns: &[Piece]) -> TextEdit {
        let (view, nesting) = (self.view, Nesting::of(self.view));
        let (head, body) = (
            source.with_parentheses(view.map.pat(self.arm.pattern)),
            view.map.outer(self.arm.body),
        );
        let mut changes = Vec::new();
        if !nesting.forms.indentation_ends_forms && body == view.map.expr(self.arm.body) {
            let piece = nesting.piece(source, self.arm.body, &[]).fitted(Place::Followed);
            changes.push(Substitution { range: body, piece });
        }
        let whole = head.cover_offset(source.comments.end_of(body));
        let column = line_before(view.text, whole.start()).chars().count();
        let Branches { bullet, between, .. } = self.branches;
        let separator =
            format!("{between}{}{bullet}", " ".repeat(column.saturating_sub(bullet.len())));
        let copies = patterns.iter().map(|pattern| {
            let own = Substitution { range: view.map.pat(self.pattern), piece: pattern.clone() };
            source.piece(whole, &[&changes[..], &[own]].concat()).at(view.text, whole).text
        });
        TextEdit::replace(whole, copies.collect::<Vec<_>>().join(&separator))
    }
}

/// For each branch of a match, from the one at `start` on: whether nothing can reach it.
fn redundant_from(view: &View<'_>, start: syntax::TextSize) -> Vec<bool> {
    let problems = analysis::problems(view.db, view.id.file);
    let own = problems
        .iter()
        .filter(|(item, it)| *item == view.id && it.kind == ProblemKind::RedundantBranch);
    let redundant: Vec<TextRange> = own.map(|(_, problem)| view.site(problem.site)).collect();
    let matches = view.body.exprs.iter().filter(|(id, _)| view.map.expr(*id).contains(start));
    let matches =
        matches.filter_map(
            |(id, it)| if let Expr::Match { arms, .. } = it { Some((id, arms)) } else { None },
        );
    let Some((_, arms)) = matches.min_by_key(|(id, _)| view.map.expr(*id).len()) else {
        return Vec::new();
    };
    let patterns =
        arms.iter().map(|arm| view.map.pat(arm.pattern)).filter(|it| it.start() >= start);
    patterns.map(|pattern| redundant.contains(&pattern)).collect()
}

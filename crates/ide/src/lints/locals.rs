//! Parameters, variables of patterns and local definitions that nothing uses.

use hir::{Expr, IdentId, Lint, Meaning, PatId, Places, ProblemKind, Resolved, Role, index};
use syntax::TextRange;

use super::{Finding, Place, Unused};

pub(super) fn unused(item: &Resolved, map: &Places) -> Vec<Finding> {
    let (body, is_used) = (item.body(), used_binders(item, map));
    let mut hints = Vec::new();
    let mut note = |binder: IdentId, lint, unused| {
        let (name, range) = (body[binder].name, map.ident(binder));
        if !is_used[index(binder)] && !name.starts_with('_') && !range.is_empty() {
            hints.push(Finding {
                lint,
                unused,
                place: Place::Name(item.id, binder),
                kind: ProblemKind::UnusedLocal { name },
            });
        }
    };
    let binders = |pattern: PatId| {
        let mut all = Vec::new();
        body.each_binder(pattern, &mut |binder| all.push(binder));
        all
    };
    for (id, expr) in body.exprs.iter() {
        let lint = match expr {
            Expr::Lambda { .. } => Lint::Parameter,
            Expr::Match { .. } => Lint::PatternVariable,
            _ => continue,
        };
        for binder in body.patterns_of(id).into_iter().flat_map(binders) {
            note(binder, lint, Unused::Variable(item.id, binder));
        }
    }
    let root = item.item.as_value().map(|value| value.binding);
    for (id, binding) in body.bindings.iter().filter(|&(id, _)| Some(id) != root) {
        let all = binders(binding.pattern);
        let is_needed = all.iter().any(|&binder| is_used[index(binder)]);
        let lint = if body.bound_name(id).is_some() { Lint::Name } else { Lint::PatternVariable };
        for binder in all {
            let unused = match is_needed {
                true => Unused::Variable(item.id, binder),
                false => Unused::Binding(item.id, id),
            };
            note(binder, lint, unused);
        }
    }
    hints
}

/// By identifier. A local function's calls of itself are no uses.
fn used_binders(item: &Resolved, map: &Places) -> Vec<bool> {
    let body = item.body();
    let mut own_text: Vec<Option<TextRange>> = vec![None; item.meanings.len()];
    for (id, _) in body.bindings.iter() {
        // An implicit binding has no name in the text, and nothing to remove.
        if let Some(name) = body.bound_name(id).filter(|&name| !map.ident(name).is_empty()) {
            own_text[index(name)] = Some(map.binding(id).range);
        }
    }
    let mut is_used = vec![false; item.meanings.len()];
    for (id, ident) in body.idents.iter() {
        if let (Role::Value, Meaning::Local(binder)) = (ident.role, item.meaning(id)) {
            let is_recursion =
                own_text[index(binder)].is_some_and(|own| own.contains_range(map.ident(id)));
            is_used[index(binder)] |= !is_recursion;
        }
    }
    is_used
}

//! Removes a local definition, or a variable of a pattern.

use hir::{BindingId, Expr, ExprId, IdentId, Pat, PatId, TextEdit};
use syntax::TextRange;

use super::{Removal, Remover};
use crate::harmless::Comments;
use crate::symbol::full_name;
use crate::view::View;

impl Remover<'_> {
    pub(super) fn without_variable(&self, view: &View<'_>, binder: IdentId) -> Removal {
        let (body, range) = (view.body, view.map.ident(binder));
        let removing = format!("Remove `{}`", body[binder]);
        for (id, pattern) in body.pats.iter() {
            let edits = match pattern {
                &Pat::As { name, pattern } if name == binder => {
                    let inner =
                        self.cutter().comments.part_of(view.map.pat(id), view.map.pat(pattern));
                    vec![TextEdit::replace(TextRange::new(inner.end(), range.end()), "")]
                }
                Pat::Record { fields, .. }
                    if let Some(at) =
                        fields.iter().position(|it| view.map.ident(it.0) == range) =>
                {
                    let labels: Vec<_> = fields.iter().map(|it| view.map.ident(it.0)).collect();
                    let shorter = self.cutter().without_element(&labels, at);
                    shorter.unwrap_or_else(|| vec![matching_anything(view, id)])
                }
                _ => continue,
            };
            return self.of_words(removing, edits);
        }
        let own = body.pats.iter().find(|(_, pattern)| **pattern == Pat::Bind(binder));
        let edit = own.map_or(TextEdit::replace(range, "_"), |(id, _)| matching_anything(view, id));
        let title = if edit.range == range {
            format!("Replace `{}` with `_`", body[binder])
        } else {
            removing
        };
        self.of_words(title, vec![edit])
    }

    pub(super) fn without_binding(&self, view: &View<'_>, binding: BindingId) -> Option<Removal> {
        let edit = binding_cut(view, &self.cutter().comments, binding)?;
        let hir::Binding { pattern, value, .. } = view.body[binding];
        let title = format!("Remove `{}`", view.excerpt(view.map.pat(pattern), 30));
        let own = self.cutter().comments.around(view.map.binding(binding).range);
        let taken = self.cutter().comments_in(edit.range);
        let takes_only_its_own = taken.iter().all(|&comment| own.contains_range(comment));
        // Where an unused definition is run, so is the test of its pattern.
        let may_not_match =
            runs_unused_definitions(view) && view.body.bound_name(binding).is_none();
        let is_safe = takes_only_its_own && !may_not_match && !has_effect(view, value);
        Some(self.of_code(title, vec![edit], is_safe))
    }
}

/// Puts `_` for a pattern. Of `_ as name`, only the name is left.
fn matching_anything(view: &View<'_>, pattern: PatId) -> TextEdit {
    let named = view.body.pats.iter().find_map(|(id, outer)| match *outer {
        Pat::As { pattern: inner, name } if inner == pattern => Some((id, name)),
        _ => None,
    });
    match named {
        Some((whole, name)) => TextEdit::replace(
            TextRange::new(view.map.pat(whole).start(), view.map.ident(name).start()),
            "",
        ),
        None => TextEdit::replace(view.map.pat(pattern), "_"),
    }
}

/// Whether the language takes a failure in an unused definition for part of the program's meaning.
fn runs_unused_definitions(view: &View<'_>) -> bool {
    view.language.rules().evaluation.runs_every_definition
}

/// Whether evaluating `value` may print, or fail where that counts.
fn has_effect(view: &View<'_>, value: ExprId) -> bool {
    if matches!(view.body[value], Expr::Lambda { .. }) {
        return false;
    }
    let editing = view.language.editing();
    view.body.descendants(value).any(|part| match view.body[part] {
        Expr::Name(name) => view.resolved.global(name).is_some_and(|used| {
            let item = used.item();
            editing.idioms().loggers.contains(&&*full_name(view.db, item))
                || (runs_unused_definitions(view)
                    && editing.forms().may_fail.contains(&&*item.name))
        }),
        Expr::Apply { .. } | Expr::Match { .. } | Expr::Let { .. } => runs_unused_definitions(view),
        _ => false,
    })
}

/// Languages punctuate `let` in their own ways, so the parser judges which cut leaves it whole.
fn binding_cut(view: &View<'_>, comments: &Comments, binding: BindingId) -> Option<TextEdit> {
    let (id, mut siblings, rest) = view.body.exprs.iter().find_map(|(id, expr)| {
        let Expr::Let { statements, body } = expr else { return None };
        let members: Vec<BindingId> =
            statements.iter().flat_map(|statement| statement.bindings()).copied().collect();
        let ranges: Vec<TextRange> = members.iter().map(|&b| view.map.binding(b).range).collect();
        members.contains(&binding).then(|| (id, ranges, view.map.outer(*body)))
    })?;
    // A `let` keeps its body together, so parentheses must do that in its place.
    let has_as_operand =
        |expr: &Expr| matches!(expr, Expr::Apply { arguments, .. } if arguments.contains(&id));
    let whole = view.map.expr(id);
    let is_only_one = matches!(&view.body[id], Expr::Let { statements, .. } if statements.len() == 1)
        && siblings.len() == 1;
    if is_only_one && view.map.outer(id) == whole && view.body.exprs.values().any(has_as_operand) {
        return Some(TextEdit::replace(whole, format!("({})", &view.text[rest])));
    }
    siblings.sort_by_key(|range| range.start());
    let own = view.map.binding(binding).range;
    let at = siblings.iter().position(|&range| range == own)?;
    // The binding's own comments go with it, and those of what follows stay.
    let with_comments = comments.around(own);
    let next = siblings.get(at + 1).unwrap_or(&rest).start();
    let between = TextRange::new(own.end().min(next), next);
    let next = comments.first_on_own_line(between, view.text).unwrap_or(next);
    let previous = at.checked_sub(1).map(|at| comments.end_of(siblings[at]));
    let cuts = [
        Some((with_comments.start(), next)),
        previous.map(|end| (end, with_comments.end())),
        previous.is_none().then_some((whole.start(), next)),
    ];

    let info = analysis::file_info(view.db, view.id.file);
    let census = |lowered: &hir::Lowered| {
        let bodies = lowered.items.iter().map(|item| &item.body);
        (
            lowered.errors.len(),
            bodies.map(|body| body.types.len() + body.bindings.len()).sum::<usize>(),
        )
    };
    let inside = |range: TextRange| usize::from(own.contains_range(range));
    let removed =
        view.body.types.iter().map(|(id, _)| inside(view.map.type_ref(id))).sum::<usize>()
            + view
                .body
                .bindings
                .iter()
                .map(|(id, _)| inside(view.map.binding(id).range))
                .sum::<usize>();
    let (errors, parts) = census(analysis::lowered(view.db, view.id.file));
    let mut edits = cuts
        .into_iter()
        .flatten()
        .filter(|cut| cut.0 <= cut.1)
        .map(|(start, end)| TextEdit::replace(TextRange::new(start, end), ""));
    edits.find(|edit| {
        let text = TextEdit::apply(std::slice::from_ref(edit), view.text);
        census(&info.language.lower(&info.language.parse(&text, &info.origin), &info.origin))
            == (errors, parts - removed)
    })
}

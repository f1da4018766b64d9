//! Fills a hole with well-typed terms, made of what is in scope.
//!
//! `vocabulary` lists the pieces, `synthesis` puts them together by their types, and `term` ranks
//! and prints what comes of that. Each of the best is then tried in the text before it is offered.

mod synthesis;
mod term;
mod vocabulary;

use std::rc::Rc;
use std::sync::Arc;

use analysis::Db;
use hir::{
    Code, Expr, ExprId, FileId, Form, Ident, IdentId, Meaning, Pat, Resolved, Role, Site, TextEdit,
};
use syntax::TextRange;

use self::term::Term;
use self::vocabulary::Vocabulary;
use crate::actions::{ActionKind, Offer};
use crate::attempt::Faults;
use crate::draft::with_hole;
use crate::refactor::nesting::Nesting;
use crate::view::View;

const MOST_FILLINGS: usize = 5;
/// Trying a term parses the file again.
const MOST_TRIES: usize = 8;

#[derive(Clone, Copy)]
struct Hole {
    expr: ExprId,
    /// The `_`, or the placeholder's name.
    name: IdentId,
}

pub struct Filling {
    pub term: String,
    pub edit: TextEdit,
}

/// The best terms for the hole that `range` touches, the likeliest first.
pub fn fillings(db: &dyn Db, file: FileId, range: TextRange) -> Vec<Filling> {
    let view = View::at(db, file, range.start());
    hole_at(&view, range).map(|hole| fill(&view, hole)).unwrap_or_default()
}

pub(crate) fn offers<'db>(view: &View<'db>, range: TextRange) -> Vec<Offer<'db>> {
    let Some(hole) = hole_at(view, range) else { return Vec::new() };
    let mut problems = view.resolved.problems.iter();
    let error = problems.find(|problem| problem.site == Site::Ident(hole.name));
    let mends: Option<(Code, TextRange)> = error.map(|it| (it.code(), view.site(it.site)));
    let kind = if mends.is_some() { ActionKind::QuickFix } else { ActionKind::Rewrite };
    let file = view.id.file;
    let offer = |Filling { term, edit }| {
        let offer = Offer::new(format!("Fill with `{term}`"), kind, move |rehearsal| {
            rehearsal.edit(file, vec![edit.clone()]);
            Ok(())
        });
        Offer { mends, ..offer }
    };
    fill(view, hole).into_iter().map(offer).collect()
}

/// `_`, an unbound `_name`, or the language's placeholder with its message.
fn hole_at(view: &View<'_>, range: TextRange) -> Option<Hole> {
    let editing = view.language.editing();
    let is_blank = |name: IdentId| {
        view.body[name].name.starts_with('_') && view.resolved.meaning(name) == Meaning::Unknown
    };
    let is_bare_placeholder = |name: IdentId| {
        view.body[name].name.as_str() == editing.forms().placeholder
            && view.resolved.global(name).is_some_and(|found| found.item().file != view.id.file)
    };
    let takes_message = |name: IdentId| {
        let full_name =
            view.resolved.global(name).map(|it| crate::symbol::full_name(view.db, it.item()));
        full_name.is_some_and(|full_name| editing.idioms().placeholder == Some(&full_name))
    };
    let touched =
        view.body.exprs.iter().filter(|&(id, _)| view.map.expr(id).intersect(range).is_some());
    touched.into_iter().find_map(|(expr, form)| match *form {
        Expr::Name(name) if is_blank(name) || is_bare_placeholder(name) => {
            Some(Hole { expr, name })
        }
        Expr::Apply { function, ref arguments, form: Form::Call } if arguments.len() == 1 => {
            let Expr::Name(name) = view.body[function] else { return None };
            takes_message(name).then_some(Hole { expr, name })
        }
        _ => None,
    })
}

fn fill(view: &View<'_>, hole: Hole) -> Vec<Filling> {
    let (item, nesting) = (with_one_type_for(view, hole), Nesting::of(view));
    let candidates = analysis::with_draft_inference(view.db, &item, |mut inference| {
        let wanted = inference.expr_type(item.id, hole.expr);
        let vocabulary = Vocabulary::at(view, hole, &mut inference);
        let terms = synthesis::best_terms(&mut inference.table, &vocabulary, wanted);
        let filling = |term: &Rc<Term>| {
            let piece = term.piece(&vocabulary);
            Filling {
                term: piece.text(),
                edit: nesting.substitution(hole.expr, piece).edit(view.text),
            }
        };
        terms.iter().take(MOST_TRIES).map(filling).collect::<Vec<_>>()
    });
    let before = Faults::of(view);
    let is_error = view.resolved.meaning(hole.name) == Meaning::Unknown;
    let holds_in_text = |filling: &Filling| {
        let after = Faults::after(view, std::slice::from_ref(&filling.edit));
        after.types <= before.types && if is_error { after < before } else { after <= before }
    };
    let holding = candidates.into_iter().filter(holds_in_text);
    if !is_known_by_inferred_type(view) {
        return holding.take(MOST_FILLINGS).collect();
    }
    let (file, mut scratch) = (view.id.file, view.db.scratch());
    let errors_elsewhere = |db: &dyn Db| {
        analysis::problems(db, file).iter().filter(|(item, _)| *item != view.id).count()
    };
    let allowed = errors_elsewhere(view.db);
    let suits_users = |filling: &Filling| {
        let text = TextEdit::apply(std::slice::from_ref(&filling.edit), view.text);
        scratch.suppose(file, text.into());
        errors_elsewhere(&scratch) <= allowed
    };
    holding.filter(suits_users).take(MOST_FILLINGS).collect()
}

/// Whether others in the file use the item by a type that a term in the hole may change.
fn is_known_by_inferred_type(view: &View<'_>) -> bool {
    let uses_it = |other: View<'_>| {
        other.id != view.id && other.resolved.uses().any(|(_, used)| used.item() == view.id)
    };
    let has_annotation = view.resolved.item.annotation().is_some();
    !has_annotation && View::all(view.db, view.id.file).skip(1).any(uses_it)
}

/// The item with an unknown in the hole, whose inference then tells what is wanted there.
///
/// In `let x = _ in x + 1`, an unknown that fits anything would make `x` polymorphic, and its uses
/// would say nothing. So it is a parameter, as in `(\hole -> let x = hole in x + 1) unknown`, of a
/// function just inside the closest annotation.
fn with_one_type_for(view: &View<'_>, hole: Hole) -> Resolved {
    let (mut item, _) = with_hole(view.resolved, |expr| *expr == view.body[hole.expr]);
    let around = view.body.bindings.iter().filter(|&(id, binding)| {
        (binding.annotation.is_some() || Some(id) == view.root_binding())
            && view.map.expr(binding.value).contains_range(view.map.expr(hole.expr))
    });
    let Some((closest, _)) = around.min_by_key(|(_, it)| view.map.expr(it.value).len()) else {
        return item;
    };
    let result = view.body.parameters_and_result(closest).1;
    if result == hole.expr {
        return item;
    }
    let body = &mut Arc::make_mut(&mut item.item).body;
    let name = view.body[hole.name].name;
    let [binder, used] = [Role::DeclaresValue, Role::Value]
        .map(|role| body.idents.alloc(Ident { name, qualifier: None, role }));
    item.meanings = [&item.meanings[..], &[Meaning::Local(binder); 2]].concat().into();
    body.exprs[hole.expr] = Expr::Name(used);
    let inside = body.exprs.alloc(body[result].clone());
    let parameters = [body.pats.alloc(Pat::Bind(binder))].into();
    let function = body.exprs.alloc(Expr::Lambda { parameters, body: inside });
    let arguments = [body.exprs.alloc(Expr::Foreign)].into();
    body.exprs[result] = Expr::Apply { function, arguments, form: Form::Call };
    item
}

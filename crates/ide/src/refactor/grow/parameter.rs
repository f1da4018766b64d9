//! Adds a parameter to a top-level function, to its annotation, and to each of its calls.

use analysis::Db;
use hir::{
    Con, Definition, Expr, ExprId, FileId, Form, IdentId, ItemId, Name, Role, TextEdit, TypeRef,
};
use infer::{Inference, Ty};
use syntax::TextRange;

use super::function::parameter_name;
use super::{arguments_of, is_in_reach, with_wanted_type};
use crate::actions::{ActionKind, Offer};
use crate::definitions::instance;
use crate::refactor::build;
use crate::refactor::names::Names;
use crate::refactor::nesting::Nesting;
use crate::refactor::piece::{Piece, Place};
use crate::refactor::source::Source;
use crate::references::mentions;
use crate::speller::Speller;
use crate::symbol::{Symbol, is_own};
use crate::view::View;

struct Parameter {
    owner: ItemId,
    /// The number of parameters before it.
    position: usize,
    name: Name,
    /// Its type, in parentheses if it needs them left of an arrow.
    type_text: String,
    imports: Vec<TextEdit>,
    /// The call that already passes the new argument, and so needs no edit.
    complete_use: Option<(ItemId, ExprId)>,
}

/// It goes first, so that partial applications and pipelines stay as they are.
pub(super) fn for_unknown_name<'db>(view: &View<'db>, id: IdentId) -> Option<Offer<'db>> {
    let ident = view.body[id];
    let is_plain =
        ident.qualifier.is_none() && ident.role == Role::Value && !ident.name.is_operator();
    if !is_plain
        || !takes_parameters(view)
        || !view.language.editing().is_valid_name(&ident.name, Role::DeclaresValue)
    {
        return None;
    }
    let speller = Speller::new(view);
    let type_text = with_wanted_type(view, view.expr_of(id)?, |inference, ty| {
        // If the unknown name is used as a function, the user more likely wants to define it.
        let ty = ty.filter(|&ty| inference.table.constructor_of(ty) != Some(Con::Function))?;
        left_of_arrow(&speller, inference, ty)
    })?;
    let (owner, name, imports) = (view.id, ident.name, speller.imports());
    Some(offer(
        view.db,
        Parameter { owner, position: 0, name, type_text, imports, complete_use: None },
    ))
}

/// For a call at `place` with one argument too many. That is the last one without which all fit.
pub(super) fn for_extra_argument<'db>(view: &View<'db>, place: TextRange) -> Option<Offer<'db>> {
    let calls =
        view.body.exprs.iter().filter(|&(id, _)| view.map.expr(id).intersect(place).is_some());
    calls.into_iter().find_map(|(_, call)| {
        let Expr::Apply { function, arguments, form: Form::Call } = call else { return None };
        let Expr::Name(name) = view.body[*function] else { return None };
        let definition = view.resolved.global(name)?;
        let callee = View::of(view.db, definition.item());
        if !takes_parameters(&callee)
            || callee.body[callee.root_binding()?].parameters as usize + 1 != arguments.len()
        {
            return None;
        }
        view.with_types(|inference, _| {
            let ty = instance(&mut inference.table, definition);
            let (wanted, _) = inference.table.split_function(ty, arguments.len());
            let given: Vec<Ty> =
                arguments.iter().map(|&it| inference.expr_type(view.id, it)).collect();
            let position =
                (0..given.len()).rev().filter(|_| wanted.len() < given.len()).find(|&extra| {
                    let others = given.iter().enumerate().filter(|it| it.0 != extra);
                    others
                        .zip(&wanted)
                        .all(|((_, &given), &wanted)| inference.table.fits_inside(wanted, given))
                })?;
            // A function among the arguments more likely lacks parentheses.
            let is_function =
                inference.table.constructor_of(given[position]) == Some(Con::Function);
            if is_function
                && position + 1 < given.len()
                && matches!(view.body[arguments[position]], Expr::Name(_))
            {
                return None;
            }
            let (ty, speller) = (given[position], Speller::new(&callee));
            let ty = if is_in_reach(view, callee.id.file, inference, ty) {
                ty
            } else {
                inference.table.fresh()
            };
            let name = parameter_name(
                view,
                Some(arguments[position]),
                ty,
                &mut Names::inside(&callee),
                inference,
            );
            let type_text = left_of_arrow(&speller, inference, ty)?;
            let (imports, complete_use) = (speller.imports(), Some((view.id, *function)));
            Some(offer(
                view.db,
                Parameter { owner: callee.id, position, name, type_text, imports, complete_use },
            ))
        })
    })
}

fn takes_parameters(view: &View<'_>) -> bool {
    let is_plain = |value: &hir::ValueDecl| {
        !value.is_expression
            && value.obligation.is_none()
            && view.body.bound_name(value.binding).is_some()
    };
    is_own(view.db, view.id.file)
        && !view.resolved.item.is_broken
        && !view.id.name.is_operator()
        && view.resolved.item.as_value().is_some_and(is_plain)
}

fn left_of_arrow(speller: &Speller<'_>, inference: &mut Inference<'_>, ty: Ty) -> Option<String> {
    let named = inference.table.variables(ty).into_iter().filter(|variable| variable.1.is_some());
    let text =
        speller.print(inference, [ty].into_iter(), named.map(|variable| variable.0))?.pop()?;
    let is_function = inference.table.alias_of(ty).is_none()
        && inference.table.constructor_of(ty) == Some(Con::Function);
    Some(if is_function { format!("({text})") } else { text })
}

fn offer(db: &dyn Db, parameter: Parameter) -> Offer<'_> {
    let title = format!("Add the parameter `{}` to `{}`", parameter.name, parameter.owner.name);
    Offer::new(title, ActionKind::QuickFix, move |rehearsal| {
        let (owner, symbol) =
            (parameter.owner, Symbol::Global(Definition::Value(parameter.owner, 0)));
        let declared =
            parameter.declare(&View::of(db, owner)).ok_or("the annotation has too few arrows")?;
        let mut by_file =
            std::collections::BTreeMap::<FileId, Vec<TextEdit>>::from([(owner.file, declared)]);
        for uses in mentions(db, symbol, rehearsal.relatives()).chunk_by(|a, b| a.0 == b.0) {
            let user = View::of(db, uses[0].0);
            let nesting = Nesting::of(&user);
            let edits = uses.iter().filter_map(|&(_, name)| parameter.pass(&nesting, name));
            by_file.entry(user.id.file).or_default().extend(edits);
        }
        by_file.into_iter().for_each(|(file, edits)| rehearsal.edit(file, edits));
        Ok(())
    })
}

impl Parameter {
    fn declare(&self, view: &View<'_>) -> Option<Vec<TextEdit>> {
        let (binding, source) = (view.root_binding()?, Source::of(view.db, view.id.file));
        let (parameters, _) = view.body.parameters_and_result(binding);
        let previous =
            self.position.checked_sub(1).map_or(view.body[binding].pattern, |at| parameters[at]);
        let end = source.with_parentheses(view.map.pat(previous)).end();
        let mut edits = vec![TextEdit::insert(end, format!(" {}", self.name))];
        let is_whole = view.language.editing().forms().annotates_whole_type;
        if let Some(mut rest) = view.body[binding].annotation.filter(|_| is_whole) {
            for _ in 0..self.position {
                let TypeRef::Builtin { con: Con::Function, arguments } = &view.body[rest] else {
                    return None;
                };
                rest = arguments[1];
            }
            let start = source.balanced(view.map.type_ref(rest)).start();
            edits.extend(self.imports.iter().cloned());
            edits.push(TextEdit::insert(start, format!("{} -> ", self.type_text)));
        }
        Some(edits)
    }

    /// A caller passes its own local of that name if it has one, and else leaves it to be written.
    fn pass(&self, nesting: &Nesting<'_, '_>, ident: IdentId) -> Option<TextEdit> {
        let user = nesting.view;
        let used =
            nesting.expr_of(ident).filter(|&used| self.complete_use != Some((user.id, used)))?;
        // Finding what is in scope resolves the whole item again, so a cheaper test comes first.
        let has_it = user.id == self.owner
            || (user.body.idents.values().any(|it| it.name == self.name)
                && user.probe(ident).locals.iter().any(|&it| user.body[it].name == self.name));
        let argument = if has_it {
            Piece::atom(self.name)
        } else {
            build::placeholder(nesting.forms, &self.name)
        };
        let Some(previous) = self.position.checked_sub(1) else {
            let call = Piece::call(Piece::atom(user.body[ident]), [argument]);
            return (!nesting.must_be_bare(used))
                .then(|| nesting.substitution(used, call).edit(user.text));
        };
        let end = user.map.outer(*arguments_of(user, used).get(previous)?).end();
        Some(TextEdit::insert(end, argument.fitted(Place::Argument).between(" ", "").text()))
    }
}

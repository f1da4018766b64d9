//! Creates a definition from its use or from its annotation. It gets a parameter for each arrow of
//! its type, since without parameters its unfinished body would run as the program loads.

use analysis::Scope;
use hir::{Expr, ExprId, FileId, IdentId, Meaning, Name, Namespace, Role, TextEdit};
use infer::{Inference, Ty};
use syntax::{TextRange, TextSize};

use super::{arguments_of, is_in_reach, with_wanted_type};
use crate::actions::{Action, ActionKind, Offer};
use crate::refactor::names::Names;
use crate::refactor::piece::Piece;
use crate::refactor::{build, lists};
use crate::speller::Speller;
use crate::symbol::is_own;
use crate::view::{View, line_before};

const MOST_PARAMETERS: usize = 20;

pub(super) fn from_use<'db>(view: &View<'db>, id: IdentId) -> Option<Offer<'db>> {
    let (db, ident) = (view.db, view.body[id]);
    if ident.role != Role::Value || ident.name.is_operator() {
        return None;
    }
    let Some(qualifier) = ident.qualifier else {
        let speller = Speller::new(view);
        let text = definition(view, id, view.scope(), &speller)?;
        let edits = [speller.imports(), vec![TextEdit::insert(place_above(view), text)]].concat();
        return Some(Offer::of(db, view.id.file, Action::fix(format!("Create `{ident}`"), edits)));
    };
    let home = view.scope().qualified_by(qualifier).into_iter().find(|&file| is_own(db, file))?;
    in_other_module(view, id, home)
}

/// Creates the definition in the module `home`, or exposes it if it is there already.
fn in_other_module<'db>(view: &View<'db>, id: IdentId, home: FileId) -> Option<Offer<'db>> {
    let (db, name, scope) = (view.db, view.body[id].name, Scope::at_end(view.db, home));
    let module = analysis::file_info(db, home).module_name;
    let (verb, edits) = if scope.own(Namespace::Value.key(name)).is_some() {
        ("Expose", Vec::new())
    } else {
        let speller = Speller::in_scope(scope);
        let text = definition(view, id, scope, &speller)?;
        ("Create", [speller.imports(), vec![build::at_end(db, home, text.trim_end())]].concat())
    };
    Some(Offer::new(
        format!("{verb} `{name}` in `{module}`"),
        ActionKind::QuickFix,
        move |rehearsal| {
            rehearsal.edit(home, edits.clone());
            lists::expose(rehearsal, home, &name);
            Ok(())
        },
    ))
}

/// The text of the definition that `id` asks for, to stand in `scope`.
fn definition(
    view: &View<'_>,
    id: IdentId,
    scope: Scope<'_>,
    speller: &Speller<'_>,
) -> Option<String> {
    let (name, hole) = (view.body[id].name, view.expr_of(id)?);
    let arguments = arguments_of(view, hole);
    with_wanted_type(view, hole, |inference, wanted| {
        let (mut parts, result) = match wanted {
            Some(ty) => inference.table.split_function(ty, MOST_PARAMETERS),
            None => (
                arguments.iter().map(|_| inference.table.fresh()).collect(),
                inference.table.fresh(),
            ),
        };
        let mut names = Names::at_top_level(scope);
        names.avoid(name);
        let parameters = parts.iter().enumerate().map(|(position, &ty)| {
            parameter_name(view, arguments.get(position).copied(), ty, &mut names, inference)
        });
        let head = Piece::join([name].into_iter().chain(parameters).map(Piece::atom), " ").text();

        // A type that the other module cannot import becomes a variable.
        parts.push(result);
        for part in &mut parts {
            if !is_in_reach(view, scope.file, inference, *part) {
                *part = inference.table.fresh();
            }
        }
        let (&result, parameters) = parts.split_last()?;
        let whole = inference.table.function(parameters, result);
        let type_text = speller.print(inference, [whole].into_iter(), [].into_iter())?.pop()?;
        Some(view.language.editing().new_definition(&head, &name, &type_text))
    })
}

/// Names a parameter after its argument if that is a local or a field, and else after its type.
pub(super) fn parameter_name(
    view: &View<'_>,
    argument: Option<ExprId>,
    ty: Ty,
    names: &mut Names<'_>,
    inference: &mut Inference<'_>,
) -> Name {
    match argument.map(|given| &view.body[given]) {
        Some(&Expr::Name(name)) if matches!(view.resolved.meaning(name), Meaning::Local(_)) => {
            names.value(&view.body[name].name)
        }
        Some(&Expr::Field { label, .. }) => names.value(&view.body[label].name),
        _ => names.after_type(&mut inference.table, ty),
    }
}

/// Above the definition that uses it, and above the whole chain if that is in one.
fn place_above(view: &View<'_>) -> TextSize {
    let ends = &analysis::lowered(view.db, view.id.file).scope_ends;
    let chain = ends[view.position];
    let first =
        (1..=view.position).rev().take_while(|&at| chain.is_some() && ends[at] == chain).last();
    let first = View::nth(view.db, view.id.file, first.unwrap_or(view.position));
    crate::harmless::Comments::of(view.db, view.id.file).whole_item(&first).start()
}

/// For an annotation at `range` that has no definition below it.
pub(crate) fn from_annotation(view: &View<'_>, range: TextRange) -> Option<Action> {
    let (body, forms) = (view.body, view.language.editing().forms());
    let (binding, _) = body.bindings.iter().find(|&(id, binding)| {
        body[binding.value] == Expr::Foreign
            && view.map.binding(id).range.intersect(range).is_some()
    })?;
    let is_declaration_alone = view.resolved.item.is_broken && body[binding].annotation.is_some();
    let (name, annotation) = (
        body.bound_name(binding).filter(|_| is_declaration_alone)?,
        view.map.binding(binding).range,
    );
    let mut names = Names::inside(view);
    let parameters: Vec<Name> = view.with_types(|inference, _| {
        let (mut rest, mut parameters) = (inference.ident_type(view.id, name), Vec::new());
        // An alias of a function is a value of its own.
        while inference.table.alias_of(rest).is_none()
            && parameters.len() < MOST_PARAMETERS
            && let (first, result) = inference.table.split_function(rest, 1)
            && let [parameter] = first[..]
        {
            parameters.push(names.after_type(&mut inference.table, parameter));
            rest = result;
        }
        parameters
    });
    let name = body[name].name;
    let head = Piece::join([name].into_iter().chain(parameters).map(Piece::atom), " ");
    let definition = build::local_definition(forms, &head, &build::placeholder(forms, &name));
    let indent = " ".repeat(line_before(view.text, annotation.start()).chars().count());
    let end = crate::harmless::Comments::of(view.db, view.id.file).end_of(annotation);
    let edit = TextEdit::insert(end, definition.between(&format!("\n{indent}"), "").text());
    Some(Action::fix(format!("Create `{name}` from its annotation"), vec![edit]))
}

//! Gives an expression a name: in a `let`, or as a top-level function of the locals that it uses.

use hir::{Expr, ExprId, Form, IdentId, Meaning, Name, Strategy, TextEdit, Unannotated};
use syntax::TextRange;

use super::names::Names;
use super::nesting::{Nesting, is_only_punctuation};
use super::piece::Piece;
use super::source::Source;
use super::{build, quoted};
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::rehearsal::{Rehearsal, Step};
use crate::speller::Speller;
use crate::view::View;

pub(super) fn offers<'db>(nesting: &Nesting<'_, 'db>, request: Request) -> Vec<Offer<'db>> {
    let Some(expr) = chosen(nesting, request) else { return Vec::new() };
    let (db, id) = (nesting.view.db, nesting.view.id);
    let what = quoted(nesting.view, nesting.view.map.expr(expr));
    let offer = |title, plan: fn(&mut Rehearsal<'_>, &Nesting<'_, '_>, ExprId) -> Step| {
        Offer::new(title, ActionKind::Extract, move |rehearsal| {
            plan(rehearsal, &Nesting::of(&View::of(db, id)), expr)
        })
    };
    vec![
        offer(format!("Extract {what} to a `let`"), to_let),
        offer(format!("Extract {what} to a top-level function"), to_function),
    ]
}

/// The selected expression. A mere cursor stands for the one around it, unless it is only passing.
fn chosen(nesting: &Nesting<'_, '_>, request: Request) -> Option<ExprId> {
    let body = nesting.view.body;
    let selected = nesting.around(request.range)?;
    let is_name = |expr: ExprId| matches!(body[expr], Expr::Name(_) | Expr::Eliminator(_));
    if !request.range.is_empty() {
        return (!is_name(selected)).then_some(selected);
    }
    let mut around = nesting.outwards(selected).filter(|&expr| nesting.stands_alone(expr));
    let block = nesting.view.map.expr(nesting.block_of(selected));
    let expr = around.find(|&expr| !is_name(expr))?;
    let is_near = block.contains_range(nesting.view.map.expr(expr));
    (is_near && request.interest != Interest::Passing).then_some(expr)
}

/// The value of a field is named after its label.
fn wanted_name(nesting: &Nesting<'_, '_>, expr: ExprId) -> &'static str {
    let body = nesting.view.body;
    let label = match (nesting.parent(expr).map(|parent| &body[parent]), &body[expr]) {
        (Some(Expr::Record(fields) | Expr::Update { fields, .. }), _) => {
            fields.iter().find(|field| field.1 == expr).map(|field| field.0)
        }
        (_, Expr::Field { label, .. }) => Some(*label),
        _ => None,
    };
    label.map_or("extracted", |label| body[label].name.as_str())
}

/// The `let` goes no further out than the block that holds the expression, so the expression is
/// evaluated just when it was before.
fn to_let(rehearsal: &mut Rehearsal<'_>, nesting: &Nesting<'_, '_>, expr: ExprId) -> Step {
    let (view, forms) = (nesting.view, nesting.forms);
    let source = Source::of(view.db, view.id.file);
    let name = Names::inside(view).value(wanted_name(nesting, expr));
    let (parameters, value) = parameters_and_body(nesting, &source, expr);
    let head = Piece::join([Piece::atom(name)].into_iter().chain(parameters), " ");
    let definition = build::local_definition(forms, &head, &value);
    let replacement = nesting.substitution(expr, Piece::atom(name));

    let block = nesting.block_of(expr);
    let edits = match in_existing_let(nesting, &source, block, &definition) {
        Some(addition) => vec![addition, replacement.edit(view.text)],
        None if block == expr => {
            let whole = build::let_in(forms, vec![definition], Piece::atom(name));
            vec![nesting.substitution(block, whole).edit(view.text)]
        }
        None => {
            let wrap = |body| build::let_in(forms, vec![definition], body);
            vec![build::around_block(nesting, &source, block, &[replacement], wrap)]
        }
    };
    rehearsal.edit(view.id.file, edits);
    rehearsal.made_up(view.id.file, view.position, name);
    Ok(())
}

/// Adds `definition` to the `let` that `block` is a part of: above the binding that it is the value
/// of, or else below the last.
fn in_existing_let(
    nesting: &Nesting<'_, '_>,
    source: &Source<'_>,
    block: ExprId,
    definition: &Piece,
) -> Option<TextEdit> {
    let (view, separator) = (nesting.view, nesting.forms.between_local_definitions?);
    let Expr::Let { statements, .. } = &view.body[nesting.parent(block)?] else { return None };
    let siblings = statements.iter().flat_map(|statement| statement.bindings());
    let last = siblings.map(|&it| view.map.binding(it).range).max_by_key(|range| range.start())?;
    let indent = " ".repeat(crate::view::line_before(view.text, last.start()).chars().count());
    let text = definition.between(&indent, "").text();
    Some(match nesting.binding_of(block) {
        Some(user) => {
            let start = source.comments.around(view.map.binding(user).range).start();
            TextEdit::insert(start, format!("{}{separator}{indent}", text.trim_start()))
        }
        None => TextEdit::insert(source.comments.end_of(last), format!("{separator}{text}")),
    })
}

/// A lambda's parameters can stand left of the `=`, unless a comment is among them.
fn parameters_and_body(
    nesting: &Nesting<'_, '_>,
    source: &Source<'_>,
    expr: ExprId,
) -> (Vec<Piece>, Piece) {
    let map = &nesting.view.map;
    if let Expr::Lambda { parameters, body } = &nesting.view.body[expr]
        && is_only_punctuation(source.text, map.outer(expr), &[map.expr(expr)])
        && source.comments_in(map.expr(expr)).all(|it| map.outer(*body).contains_range(it))
    {
        let written = |&pattern| source.piece(source.with_parentheses(map.pat(pattern)), &[]);
        return (parameters.iter().map(written).collect(), nesting.piece(source, *body, &[]));
    }
    (Vec::new(), source.piece(nesting.own_range(expr), &[]).held(nesting.tightness(expr)))
}

fn to_function(rehearsal: &mut Rehearsal<'_>, nesting: &Nesting<'_, '_>, expr: ExprId) -> Step {
    let (view, forms) = (nesting.view, nesting.forms);
    let (file, source) = (view.id.file, Source::of(view.db, view.id.file));
    let name = Names::in_file(view).value(wanted_name(nesting, expr));
    let inputs = inputs_of(view, expr);
    let (own_parameters, body) = parameters_and_body(nesting, &source, expr);
    let is_delayed = inputs.is_empty() && own_parameters.is_empty() && must_wait(nesting, expr);

    let passed =
        || inputs.iter().map(|input| Piece::atom(crate::symbol::standing_alone(input.name)));
    let delay = |text| is_delayed.then(|| Piece::atom(text));
    let head = [Piece::atom(name)].into_iter().chain(passed()).chain(delay(forms.delay.parameter));
    let head = Piece::join(head.chain(own_parameters), " ");
    let call = Piece::call(Piece::atom(name), passed().chain(delay(forms.delay.argument)));
    let definition = build::definition_for(view, &head, &body);
    let addition = build::beside_item(view, &source, &definition);
    rehearsal.edit(file, vec![nesting.substitution(expr, call).edit(view.text), addition]);

    let new = View::all(rehearsal.db(), file).find(|other| other.id.name == name);
    let new = new.ok_or("the new definition cannot be read back")?;
    let (position, annotation) = (new.position, annotation(view, expr, &inputs, is_delayed, &new));
    rehearsal.made_up(file, position, name);
    // The types at the use have the aliases that the user knows. The most general type is next best.
    let principal = new_annotation(rehearsal, file, position);
    for edits in [annotation, principal].into_iter().flatten() {
        if rehearsal.try_to(|rehearsal| {
            rehearsal.edit(file, edits);
            Ok(())
        }) {
            break;
        }
    }
    Ok(())
}

fn new_annotation(
    rehearsal: &mut Rehearsal<'_>,
    file: hir::FileId,
    position: usize,
) -> Option<Vec<TextEdit>> {
    let new = View::nth(rehearsal.db(), file, position);
    crate::actions::annotate::edits(&new, new.root_binding()?)
}

/// A name that the expression uses and that the new definition would not see.
struct Input {
    name: Name,
    first_use: ExprId,
}

/// In the order in which they are declared.
fn inputs_of(view: &View<'_>, expr: ExprId) -> Vec<Input> {
    let whole = view.map.expr(expr);
    let mut found: Vec<(IdentId, ExprId)> = Vec::new();
    for part in view.body.descendants(expr) {
        let Expr::Name(name) = view.body[part] else { continue };
        let binder = match view.resolved.meaning(name) {
            Meaning::Local(binder) => Some(binder),
            // Where order counts, the new definition goes above the one that it is taken from.
            Meaning::Global(own) if own.item() == view.id && view.scope().allows_redefinition() => {
                view.resolved.item.name_of(own)
            }
            _ => None,
        };
        if let Some(binder) = binder
            && !whole.contains_range(view.map.ident(binder))
            && found.iter().all(|known| known.0 != binder)
        {
            found.push((binder, part));
        }
    }
    found.sort_by_key(|&(binder, _)| view.map.ident(binder).start());
    found
        .into_iter()
        .map(|(binder, first_use)| Input { name: view.body[binder].name, first_use })
        .collect()
}

/// Whether a top-level value would fail as the program starts, where the expression might never
/// have been reached.
fn must_wait(nesting: &Nesting<'_, '_>, expr: ExprId) -> bool {
    let (body, rules) = (nesting.view.body, &nesting.view.language.rules().evaluation);
    let is_conditional = |outer| {
        let parent = nesting.parent(outer).map(|parent| &body[parent]);
        nesting.starts_block(outer) && !matches!(parent, None | Some(Expr::Let { .. }))
    };
    let may_fail = |part| match body[part] {
        Expr::Name(name) => {
            nesting.forms.may_fail.iter().any(|it| nesting.is_library_name(name, it))
        }
        Expr::Apply { form: Form::Call, .. } => rules.runs_every_definition,
        _ => false,
    };
    rules.strategy == Strategy::Eager
        && nesting.outwards(expr).any(is_conditional)
        && body.descendants(expr).any(may_fail)
}

/// The edits that give `new` the types that its parts had in `old`.
fn annotation(
    old: &View<'_>,
    expr: ExprId,
    inputs: &[Input],
    is_delayed: bool,
    new: &View<'_>,
) -> Option<Vec<TextEdit>> {
    let binding = new.root_binding()?;
    let (parameters, _) = new.body.parameters_and_result(binding);
    let speller = Speller::in_scope(old.scope());
    let (mut texts, has_type_variables) = old.with_types(|inference, _| {
        let given: Vec<_> =
            inputs.iter().map(|it| inference.expr_type(old.id, it.first_use)).collect();
        let whole = inference.table.function(&given, inference.expr_type(old.id, expr));
        let (parameter_types, result) =
            inference.table.split_function(whole, parameters.len() - usize::from(is_delayed));
        let all = || [whole, result].into_iter().chain(parameter_types.iter().copied());
        let texts = speller.print(inference, all(), all())?;
        Some((texts, !inference.table.variables(whole).is_empty()))
    })?;
    if is_delayed {
        let delay = old.language.editing().forms().delay.type_text;
        texts[0] = format!("{delay} -> {}", texts[0]);
        texts.push(delay.to_owned());
    }
    let map = new.map.binding(binding);
    let bare = parameters
        .iter()
        .zip(&texts[2..])
        .filter(|(it, _)| !matches!(new.body[**it], hir::Pat::Annotated { .. }));
    let ranges: Vec<(TextRange, String)> =
        bare.map(|(&it, text)| (new.map.pat(it), text.clone())).collect();
    let edits = new.language.editing().annotate(&Unannotated {
        name: new.id.name.as_str(),
        start: map.range.start(),
        head_end: map.head_end,
        indent: "",
        whole: texts[0].clone(),
        parameters: ranges,
        result: Some(texts[1].clone()),
        has_type_variables,
        has_outer_variables: false,
    })?;
    // The imports are above all that has changed, so their offsets still hold.
    Some(speller.imports().into_iter().chain(edits).collect())
}

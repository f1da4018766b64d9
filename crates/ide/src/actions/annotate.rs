//! Writes an inferred type as an annotation that is valid in its file.

use analysis::Db;
use hir::{BindingId, Expr, FileId, Name, Pat, TextEdit, Unannotated};
use infer::Ty;
use syntax::TextSize;

use super::{Action, adapt_line_ends};
use crate::harmless::keeping_format;
use crate::speller::Speller;
use crate::view::{View, line_before};

/// For the innermost definition whose name or parameters hold the cursor.
pub(super) fn at(view: &View<'_>, offset: TextSize) -> Option<Action> {
    let is_in_head = |id| {
        view.map.binding(id).range.start() <= offset && offset <= view.map.binding(id).head_end
    };
    let binding = view.body.bindings.iter().map(|(id, _)| id).find(|&id| is_in_head(id))?;
    Some(Action::fix("Add the type annotation", edits(view, binding)?))
}

/// The edits that annotate the definition whose name is at `offset`.
pub fn annotation_edits(db: &dyn Db, file: FileId, offset: TextSize) -> Option<Vec<TextEdit>> {
    let view = View::at(db, file, offset);
    let mut edits = at(&view, offset)?.edits;
    adapt_line_ends(view.text, &mut edits);
    Some(keeping_format(db, file, edits))
}

pub(crate) fn edits(view: &View<'_>, id: BindingId) -> Option<Vec<TextEdit>> {
    let (body, map) = (view.body, view.map.binding(id));
    let name = body
        .bound_name(id)
        .filter(|&name| body[id].annotation.is_none() && !view.map.ident(name).is_empty())?;
    let (parameters, result) = body.parameters_and_result(id);
    let speller = Speller::new(view);
    let indent = " ".repeat(line_before(view.text, map.range.start()).chars().count());
    let definition = view.with_types(|inference, _| {
        let ty = inference.ident_type(view.id, name);
        let variables = inference.table.variables(ty);
        let outer = variables
            .iter()
            .filter(|variable| !inference.quantified(view.id, name).contains(&variable.0));
        let is_nameable = |variable: &(Ty, Option<Name>)| {
            variable.1.is_some() && view.language.rules().names.type_variables_are_scoped
        };
        let (named, unnamed): (Vec<_>, Vec<_>) = outer.copied().partition(is_nameable);

        let (parameter_types, result_type) = inference.table.split_function(ty, parameters.len());
        let all = [ty, result_type].into_iter().chain(parameter_types);
        let mut texts = speller
            .print(inference, all, named.into_iter().map(|variable| variable.0))?
            .into_iter();
        let (whole, result_text) = (texts.next()?, texts.next()?);
        let bare = parameters.iter().zip(texts).filter(|(pattern, _)| {
            !matches!(body[**pattern], Pat::Annotated { .. } | Pat::List { tail: Some(_), .. })
        });
        Some(Unannotated {
            name: body[name].name.as_str(),
            start: map.range.start(),
            head_end: map.head_end,
            indent: &indent,
            whole,
            parameters: bare.map(|(&pattern, text)| (view.map.pat(pattern), text)).collect(),
            result: (!matches!(body[result], Expr::Annotated { .. })).then_some(result_text),
            has_type_variables: !variables.is_empty(),
            has_outer_variables: !unnamed.is_empty(),
        })
    })?;
    Some(
        speller
            .imports()
            .into_iter()
            .chain(view.language.editing().annotate(&definition)?)
            .collect(),
    )
}

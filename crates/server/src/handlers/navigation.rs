//! Definitions, references and highlights.

use hir::FileId;
use ide::Destination;
use syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::context::Context;

/// `method` is the request's name among the client's capabilities.
pub(super) fn definition(
    context: &Context,
    file: FileId,
    offset: TextSize,
    method: &str,
) -> Option<GotoDefinitionResponse> {
    let found = ide::definition(context.db(), file, offset, &|| context.relatives(file))?;
    response(context, file, &[found], method)
}

pub(super) fn type_definition(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    response(context, file, &ide::type_definition(context.db(), file, offset), "typeDefinition")
}

fn response(
    context: &Context,
    file: FileId,
    found: &[Destination],
    method: &str,
) -> Option<GotoDefinitionResponse> {
    let located = found.iter().filter_map(|found| Some((found, context.location(found.name)?)));
    let link = |(found, location): (&Destination, Location)| LocationLink {
        origin_selection_range: Some(context.range(file, found.origin)),
        target_uri: location.uri,
        target_range: context.range(found.name.file, found.whole),
        target_selection_range: location.range,
    };
    (!found.is_empty()).then(|| {
        match context.client().has(&format!("/textDocument/{method}/linkSupport")) {
            true => GotoDefinitionResponse::Link(located.map(link).collect()),
            false => GotoDefinitionResponse::Array(located.map(|(_, location)| location).collect()),
        }
    })
}

pub(super) fn references(
    context: &Context,
    file: FileId,
    offset: TextSize,
    with_declaration: bool,
) -> Vec<Location> {
    let found =
        ide::references(context.db(), file, offset, &|| context.relatives(file)).into_iter();
    let mut locations: Vec<Location> = found
        .filter(|found| with_declaration || !found.is_declaration)
        .filter_map(|found| context.location(found.place))
        .collect();
    locations.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    // A file that two projects share is met once for each.
    locations.dedup();
    locations
}

pub(super) fn highlights(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<Vec<DocumentHighlight>> {
    let found = ide::references(context.db(), file, offset, &|| vec![file])
        .into_iter()
        .filter(|found| found.place.file == file);
    let highlights = found.map(|found| DocumentHighlight {
        range: context.range(file, found.place.range),
        kind: Some(if found.is_declaration {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    });
    Some(highlights.collect())
}

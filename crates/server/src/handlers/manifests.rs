//! Code actions in a project's manifest.

use hir::FileId;
use tower_lsp::lsp_types::*;

use crate::context::Context;

/// The removals of the unused dependencies that the range touches.
pub(super) fn actions(
    context: &Context,
    file: FileId,
    params: &CodeActionParams,
) -> Option<CodeActionResponse> {
    let (db, range) = (context.db(), context.text_range(file, params.range));
    let is_wanted =
        params.context.only.as_ref().is_none_or(|only| only.contains(&CodeActionKind::QUICKFIX));
    if !is_wanted
        || !context.snapshot.is_setting(&context.snapshot.path(file)?)
        || !context.client().has("/textDocument/codeAction/codeActionLiteralSupport")
    {
        return None;
    }
    let projects = context.projects_of(&context.all_files()).into_iter();
    let own = projects.filter(|&project| ide::manifest_of(db, project) == Some(file));
    let removals = own.flat_map(|project| ide::dependency_removals(db, project));
    let actions =
        removals.filter(|removal| removal.range.intersect(range).is_some()).map(|removal| {
            let mut diagnostics = params.context.diagnostics.clone();
            diagnostics.retain(|diagnostic| diagnostic.range == context.range(file, removal.range));
            CodeAction {
                title: removal.title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(diagnostics),
                edit: Some(context.workspace_edit(vec![(file, removal.edits)], Vec::new())),
                ..Default::default()
            }
        });
    Some(actions.map(CodeActionOrCommand::CodeAction).collect())
}

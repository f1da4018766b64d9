//! Renaming names, and keeping modules in step with their files.

use std::path::{Path, PathBuf};

use hir::{FileId, Name};
use ide::Renaming;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::context::Context;
use crate::errors::refusal;
use crate::uri::{path_of, uri_of};

pub(super) fn prepare(
    context: &Context,
    file: FileId,
    position: Position,
) -> Result<PrepareRenameResponse> {
    let word =
        ide::prepare_rename(context.db(), file, context.offset(file, position)).map_err(refusal)?;
    Ok(PrepareRenameResponse::Range(context.range(file, word)))
}

pub(super) fn rename(
    context: &Context,
    file: FileId,
    position: Position,
    new: &str,
) -> Result<WorkspaceEdit> {
    let (offset, relatives) = (context.offset(file, position), context.relatives(file));
    let mut renaming =
        ide::rename(context.db(), file, offset, new.trim(), &relatives).map_err(refusal)?;
    add_manifest_edits(context, &mut renaming, &relatives);
    let moved = match renaming.module {
        Some(module) => file_move(context, module.file, module.old, module.new)?,
        None => None,
    };
    Ok(context.workspace_edit(renaming.edits, moved.into_iter().map(ResourceOp::Rename).collect()))
}

/// A package's manifest lists the modules that it exposes.
fn add_manifest_edits(context: &Context, renaming: &mut Renaming, relatives: &[FileId]) {
    let Some(module) = renaming.module else { return };
    for instance in context.instances(module.file, relatives) {
        if let Some((manifest, places)) = context.snapshot.listings_of(instance)
            && !places.is_empty()
        {
            let edits =
                places.into_iter().map(|place| hir::TextEdit::replace(place, module.new.as_str()));
            renaming.edits.push((manifest, edits.collect()));
        }
    }
}

fn file_move(context: &Context, file: FileId, old: Name, new: Name) -> Result<Option<RenameFile>> {
    let Some(planned) = context.snapshot.module_move(file, old, new) else { return Ok(None) };
    if planned.is_taken {
        return Err(refusal(format!("there is already a file {}", planned.to.display())));
    } else if !context.client().lists("/workspace/workspaceEdit/resourceOperations", "rename") {
        return Err(refusal(
            "a module's file must move with it, and this editor cannot move files for a server",
        ));
    }
    // An editor moves an open buffer along only if the address is spelled as it knows it.
    let old_uri = if planned.is_link { uri_of(&planned.from) } else { context.uri(file) };
    let uris = old_uri.zip(uri_of(&planned.to));
    Ok(uris.map(|(old_uri, new_uri)| RenameFile {
        old_uri,
        new_uri,
        options: None,
        annotation_id: None,
    }))
}

/// The edits that keep modules' names in step with files and folders that are about to move.
pub(super) fn follow_files(context: &Context, moves: &[FileRename]) -> Option<WorkspaceEdit> {
    let path = |uri: &str| path_of(&Url::parse(uri).ok()?);
    let all_files = context.all_files();
    let mut edits = Vec::new();
    for (old, new) in
        moves.iter().filter_map(|moved| path(&moved.old_uri).zip(path(&moved.new_uri)))
    {
        for file in files_at_or_below(context, &old, &all_files) {
            let Some(module) = context.snapshot.module_after_move(file, &old, &new) else {
                continue;
            };
            let relatives = context.snapshot.relatives(file, &all_files);
            if let Ok(mut renaming) = ide::rename_module(context.db(), file, &module, &relatives) {
                add_manifest_edits(context, &mut renaming, &relatives);
                edits.extend(renaming.edits);
            }
        }
    }
    (!edits.is_empty()).then(|| context.workspace_edit(edits, Vec::new()))
}

fn files_at_or_below(context: &Context, path: &Path, files: &[FileId]) -> Vec<FileId> {
    let snapshot = &context.snapshot;
    let (itself, real) = (snapshot.file(path), snapshot.resolve(path));
    if snapshot.exists(itself) {
        return snapshot.language(itself).map_or(Vec::new(), |_| vec![itself]);
    }
    let is_below = |own: Option<PathBuf>, folder| own.is_some_and(|own| own.starts_with(folder));
    let mut below = files.to_vec();
    below.retain(|&file| {
        is_below(snapshot.real_path(file), &*real) || is_below(snapshot.path(file), path)
    });
    below
}

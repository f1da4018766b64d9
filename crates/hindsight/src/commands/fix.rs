//! `hindsight check --fix`: saves the safe fixes.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use hir::{Code, FileId, TextEdit, counted};
use project::Workspace;

use crate::output::{Output, file_name};
use crate::saving::{encoded_as, save};
use crate::{Error, Result};

#[derive(Default)]
struct Tally {
    fixes: usize,
    changed: HashSet<FileId>,
    deleted: usize,
    stopped_early: bool,
}

/// `projects` are those whose manifests may change too. A deleted module leaves `files`.
pub(super) fn fix(
    workspace: &mut Workspace,
    files: &mut Vec<FileId>,
    projects: &[FileId],
    deletes_modules: bool,
) -> Result<()> {
    let mut tally = Tally::default();
    // A module that goes may have been the last user of much else.
    loop {
        for &language in workspace.languages() {
            let own = files.iter().copied().filter(|&it| workspace.language(it) == Some(language));
            fix_code(workspace, &own.collect::<Vec<_>>(), &mut tally)?;
        }
        if !deletes_modules || !delete_modules(workspace, files, &mut tally)? {
            break;
        }
    }
    for &project in projects {
        fix_manifest(workspace, project, files, &mut tally)?;
    }
    summarise(&tally, files.iter().any(|&file| has_error(workspace, file)));
    Ok(())
}

fn has_error(workspace: &Workspace, file: FileId) -> bool {
    workspace.manifest_problem(file).is_some() || ide::errors(workspace.db(), file).next().is_some()
}

fn project_of(workspace: &Workspace, file: FileId) -> Option<FileId> {
    analysis::file_info(workspace.db(), file).project
}

/// `files` are all in one language.
fn fix_code(workspace: &mut Workspace, files: &[FileId], tally: &mut Tally) -> Result<()> {
    let relatives = || {
        let mut seen = HashSet::new();
        let one_of_each = files.iter().filter(|&&file| seen.insert(project_of(workspace, file)));
        let all = one_of_each.flat_map(|&file| workspace.relatives(file, files));
        all.collect::<BTreeSet<_>>().into_iter().collect()
    };
    // A mistake in `hindsight.toml` may be in the very line that switches a hint off.
    let mut fixable = files.to_vec();
    fixable.retain(|&it| workspace.path(it).is_some() && workspace.manifest_problem(it).is_none());
    let fixes = ide::safe_fixes(workspace.db(), &fixable, &relatives)
        .map_err(|reason| Error::Usage(format!("nothing was fixed: {reason}")))?;
    tally.fixes += fixes.extent.count;
    tally.stopped_early |= fixes.extent.stopped_early;
    save_all(workspace, &fixes.edits, tally)
}

fn fix_manifest(
    workspace: &mut Workspace,
    project: FileId,
    files: &[FileId],
    tally: &mut Tally,
) -> Result<()> {
    let mut own = files.iter().filter(|&&file| project_of(workspace, file) == Some(project));
    if !own.any(|&file| has_error(workspace, file))
        && let Some(manifest) = ide::manifest_of(workspace.db(), project)
        && let Some((count, edits)) = ide::without_unused_dependencies(workspace.db(), project)
    {
        tally.fixes += count;
        save_all(workspace, &[(manifest, edits)], tally)?;
    }
    Ok(())
}

/// Says whether there were any. With an error anywhere, an import of one may be misspelled.
fn delete_modules(
    workspace: &mut Workspace,
    files: &mut Vec<FileId>,
    tally: &mut Tally,
) -> Result<bool> {
    if files.iter().any(|&file| has_error(workspace, file)) {
        return Ok(false);
    }
    let is_unused = |file: &mut FileId| {
        ide::project_hints(workspace.db(), *file).iter().any(|hint| hint.code == Code::UnusedModule)
    };
    let mut paths = Vec::new();
    for file in files.extract_if(.., is_unused) {
        let Some(path) = workspace.path(file) else { continue };
        std::fs::remove_file(&path).map_err(|error| unwritable(workspace, file, &error))?;
        Output::stderr().line(format_args!("Deleted {}", file_name(workspace, file)));
        tally.changed.remove(&file);
        paths.push(path);
    }
    tally.deleted += paths.len();
    workspace.paths_changed(&paths);
    Ok(!paths.is_empty())
}

/// The edits depend on each other, so nothing is written until every file is known to take them.
fn save_all(
    workspace: &mut Workspace,
    edits: &[(FileId, Vec<TextEdit>)],
    tally: &mut Tally,
) -> Result<()> {
    let mut ready: Vec<(FileId, PathBuf, Vec<u8>)> = Vec::new();
    for (file, edits) in edits {
        let Some(path) = workspace.real_path(*file) else { continue };
        let old = &analysis::source(workspace.db(), *file).text;
        let refusal = |reason: &dyn std::fmt::Display| unwritable(workspace, *file, reason);
        let bytes =
            encoded_as(&path, old, &TextEdit::apply(edits, old)).map_err(|it| refusal(&it))?;
        let bytes =
            bytes.ok_or_else(|| refusal(&"it is not saved as UTF-8, or has just changed"))?;
        if path.metadata().is_ok_and(|about| about.permissions().readonly()) {
            return Err(refusal(&"it is read-only"));
        }
        ready.push((*file, path, bytes));
    }
    for (file, path, bytes) in &ready {
        save(path, bytes).map_err(|error| unwritable(workspace, *file, &error))?;
        tally.changed.insert(*file);
    }
    workspace.paths_changed(&ready.into_iter().map(|(_, path, _)| path).collect::<Vec<_>>());
    Ok(())
}

fn unwritable(workspace: &Workspace, file: FileId, reason: &dyn std::fmt::Display) -> Error {
    Error::Usage(format!("cannot change {}: {reason}", file_name(workspace, file)))
}

fn summarise(tally: &Tally, has_errors: bool) {
    let fixed =
        format!("{} in {}", counted(tally.fixes, "hint"), counted(tally.changed.len(), "file"));
    let deleted = counted(tally.deleted, "module");
    let mut summary = match (tally.fixes, tally.deleted) {
        (0, 0) => "Fixed nothing".to_owned(),
        (0, _) => format!("Deleted {deleted}"),
        (_, 0) => format!("Fixed {fixed}"),
        _ => format!("Fixed {fixed}, and deleted {deleted}"),
    };
    if tally.stopped_early {
        summary += ". More is left than one run takes on, so run it again";
    }
    if has_errors {
        summary += ". A file with an error is left as it is, and so are those that it imports";
    }
    Output::stderr().line(summary + ".");
}

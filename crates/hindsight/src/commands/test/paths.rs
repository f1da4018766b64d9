//! Which files `hindsight test` looks in.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use globset::GlobBuilder;
use hir::FileId;
use project::{SharedExtensions, Workspace};

use crate::cli::Test;
use crate::{Error, Result, inputs};

const WILDCARDS: [char; 4] = ['*', '?', '[', '{'];

/// Without paths, they are those of the project that the command is run in: its tests, or for
/// examples all its modules. Outside a project, they are the files under the current folder.
pub(super) fn gather(workspace: &mut Workspace, arguments: &Test) -> Result<Vec<FileId>> {
    let (here, mut files) = (project::absolute(Path::new(".")), Vec::new());
    let modules = modules_around(workspace, &here);
    for path in &arguments.paths {
        if path.is_dir() {
            files.extend(under(workspace, &project::absolute(path), &modules));
        } else if path.exists() || !path.to_string_lossy().contains(WILDCARDS) {
            files.push(inputs::open(workspace, path, None)?);
        } else {
            files.extend(matching(workspace, path, &modules)?);
        }
    }
    if arguments.paths.is_empty() {
        files = if modules.is_empty() { under(workspace, &here, &[]) } else { modules.clone() };
        files.retain(|&file| arguments.docs || ide::testing::is_among_tests(workspace.db(), file));
    }
    // As in elm-test, a file is read in the project where the command runs, even if the folder of
    // tests has a manifest of its own.
    let own: HashMap<FileId, FileId> =
        modules.iter().map(|&it| (workspace.identity(it), it)).collect();
    let mut seen = HashSet::new();
    let files =
        files.into_iter().map(|file| own.get(&workspace.identity(file)).copied().unwrap_or(file));
    Ok(files.filter(|&file| seen.insert(file)).collect())
}

/// Those of the closest project at or above a folder, sorted by path.
fn modules_around(workspace: &Workspace, folder: &Path) -> Vec<FileId> {
    let modules = folder.ancestors().find_map(|above| {
        workspace.languages().iter().find_map(|&language| {
            let manifest = above.join(language.resolver()?.manifest_name());
            manifest.is_file().then(|| workspace.modules_of_project(language, &manifest))
        })
    });
    let mut modules = modules.unwrap_or_default();
    modules.sort_by_cached_key(|&file| workspace.real_path(file));
    modules
}

/// A scan leaves out what Git ignores, as it often does generated tests, so `modules` add those.
fn under(workspace: &Workspace, folder: &Path, modules: &[FileId]) -> Vec<FileId> {
    let real = workspace.resolve(folder);
    let is_inside =
        |&file: &FileId| workspace.real_path(file).is_some_and(|it| it.starts_with(&real));
    let scanned = workspace.scanner().scan(folder, SharedExtensions::Take).files;
    modules.iter().copied().filter(is_inside).chain(scanned).collect()
}

/// For a pattern that the shell has left alone.
fn matching(workspace: &Workspace, pattern: &Path, modules: &[FileId]) -> Result<Vec<FileId>> {
    let is_plain =
        |part: &std::path::Component<'_>| !part.as_os_str().to_string_lossy().contains(WILDCARDS);
    let start: PathBuf = pattern.components().take_while(is_plain).collect();
    let rest: PathBuf = pattern.components().skip_while(is_plain).collect();
    let glob = GlobBuilder::new(&rest.to_string_lossy()).literal_separator(true).build();
    let glob = glob.map_err(|error| Error::Usage(error.to_string()))?.compile_matcher();
    let start = workspace.resolve(&project::absolute(&Path::new(".").join(start)));
    let mut files = under(workspace, &start, modules);
    files.retain(|&file| {
        let path = workspace.real_path(file).unwrap_or_default();
        path.strip_prefix(&start).is_ok_and(|inside| inside.ancestors().any(|it| glob.is_match(it)))
    });
    if files.is_empty() {
        return Err(Error::Usage(format!("no file matches {}", pattern.display())));
    }
    Ok(files)
}

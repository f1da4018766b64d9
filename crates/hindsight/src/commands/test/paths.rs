//! Which files `hindsight test` looks in.

use std::path::{Path, PathBuf};

use globset::GlobBuilder;
use hir::FileId;
use project::{SharedExtensions, Workspace};

use crate::cli::Test;
use crate::{Error, Result, inputs};

/// Without paths, they are those of the project that the command is run in: its tests, or for
/// examples all its modules. Outside a project, they are the files under the current folder.
pub(super) fn gather(workspace: &mut Workspace, arguments: &Test) -> Result<Vec<FileId>> {
    let (here, mut files) = (project::absolute(Path::new(".")), Vec::new());
    for path in &arguments.paths {
        if path.is_dir() {
            files.extend(under(workspace, &project::absolute(path)));
        } else if path.exists() || !path.to_string_lossy().contains(['*', '?', '[', '{']) {
            files.push(inputs::open(workspace, path, None)?);
        } else {
            files.extend(matching(workspace, path)?);
        }
    }
    if arguments.paths.is_empty() {
        let manifest = manifest_above(workspace, &here);
        files = under(workspace, manifest.as_deref().and_then(Path::parent).unwrap_or(&here));
        let (db, manifest) = (workspace.db(), manifest.map(|path| workspace.file(&path)));
        let manifest_of = |file| ide::manifest_of(db, analysis::file_info(db, file).project?);
        files.retain(|&file| manifest.is_none() || manifest_of(file) == manifest);
        files.retain(|&file| arguments.docs || ide::testing::is_among_tests(db, file));
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|&file| seen.insert(file));
    Ok(files)
}

fn manifest_above(workspace: &Workspace, folder: &Path) -> Option<PathBuf> {
    let resolvers = || workspace.languages().iter().filter_map(|language| language.resolver());
    let mut candidates =
        folder.ancestors().flat_map(|above| resolvers().map(|it| above.join(it.manifest_name())));
    candidates.find(|candidate| candidate.is_file())
}

fn under(workspace: &Workspace, folder: &Path) -> Vec<FileId> {
    workspace.scanner().scan(folder, SharedExtensions::Take).files
}

/// For a pattern that the shell has left alone.
fn matching(workspace: &Workspace, pattern: &Path) -> Result<Vec<FileId>> {
    let is_plain = |part: &std::path::Component<'_>| {
        !part.as_os_str().to_string_lossy().contains(['*', '?', '[', '{'])
    };
    let start: PathBuf = pattern.components().take_while(is_plain).collect();
    let rest: PathBuf = pattern.components().skip_while(is_plain).collect();
    let glob = GlobBuilder::new(&rest.to_string_lossy()).literal_separator(true).build();
    let glob = glob.map_err(|error| Error::Usage(error.to_string()))?.compile_matcher();
    let start = workspace.resolve(&project::absolute(&Path::new(".").join(start)));
    let mut files = under(workspace, &start);
    files.retain(|&file| {
        let path = workspace.real_path(file).unwrap_or_default();
        path.strip_prefix(&start).is_ok_and(|inside| inside.ancestors().any(|it| glob.is_match(it)))
    });
    if files.is_empty() {
        return Err(Error::Usage(format!("no file matches {}", pattern.display())));
    }
    Ok(files)
}

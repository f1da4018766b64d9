//! `hindsight check`.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use hir::{Code, FileId, counted};
use ide::Diagnostic;
use project::{SharedExtensions, Workspace};

use crate::cli::{Check, Format};
use crate::cores::Cores;
use crate::inputs::Wanted;
use crate::output::{JsonDiagnostics, Output};
use crate::{Error, Result, Status, inputs};

pub fn check(arguments: &Check) -> Result {
    let workspace = inputs::workspace();
    let cores = Cores::start()?;
    let reads_stdin = arguments.paths.iter().any(|path| path == Path::new("-"));
    if arguments.fix && reads_stdin {
        return Err(Error::Usage("standard input cannot be fixed".to_owned()));
    }
    if !arguments.watch {
        let mut files = gather(workspace, arguments)?;
        if arguments.fix {
            cores.check(workspace, &files, Wanted::ErrorsAndHints);
            let projects = whole_projects(workspace, &files, arguments);
            super::fix::fix(workspace, &mut files, &projects, arguments.delete_modules)?;
        }
        return report(workspace, &files, arguments, &cores);
    }
    if reads_stdin {
        return Err(Error::Usage("standard input cannot be watched".to_owned()));
    }
    super::watch::watch(workspace, arguments.format == Format::Text, |workspace| {
        let files = gather(workspace, arguments)?;
        report(workspace, &files, arguments, &cores)
    })
}

fn gather(workspace: &mut Workspace, arguments: &Check) -> Result<Vec<FileId>> {
    let (files, mut discoveries) =
        inputs::gather(workspace, &arguments.paths, arguments.choice.language)?;
    if wants_hints(arguments) {
        // Another project in the same tree, such as a package's examples, may use these modules.
        let projects: BTreeSet<FileId> = files
            .iter()
            .filter_map(|&file| analysis::file_info(workspace.db(), file).project)
            .collect();
        let roots = projects.into_iter().filter_map(|project| root_of(workspace, project));
        let unscanned: Vec<PathBuf> =
            roots.filter(|root| !is_given(workspace, root, arguments)).collect();
        discoveries
            .extend(workspace.scanner().scan_all(&unscanned, SharedExtensions::Take).discoveries);
    }
    workspace.adopt(discoveries);
    Ok(files)
}

fn wants_hints(arguments: &Check) -> bool {
    arguments.hints || arguments.fix || arguments.format == Format::Json
}

fn root_of(workspace: &Workspace, project: FileId) -> Option<PathBuf> {
    Some(workspace.path(ide::manifest_of(workspace.db(), project)?)?.parent()?.to_owned())
}

/// Whether `folder` is one of those to check, or lies in one.
fn is_given(workspace: &Workspace, folder: &Path, arguments: &Check) -> bool {
    let mut given = arguments.paths.iter().map(|path| workspace.resolve(&project::absolute(path)));
    given.any(|path| workspace.resolve(folder).starts_with(path))
}

/// The projects whose manifests are among what is checked.
fn whole_projects(workspace: &Workspace, files: &[FileId], arguments: &Check) -> Vec<FileId> {
    let mut seen = BTreeSet::new();
    let projects =
        files.iter().filter_map(|&file| analysis::file_info(workspace.db(), file).project);
    let is_whole = |&project: &FileId| {
        root_of(workspace, project).is_some_and(|root| is_given(workspace, &root, arguments))
    };
    projects.filter(|&project| seen.insert(project)).filter(is_whole).collect()
}

fn report(workspace: &Workspace, files: &[FileId], arguments: &Check, cores: &Cores) -> Result {
    let wanted = if wants_hints(arguments) { Wanted::ErrorsAndHints } else { Wanted::Errors };
    cores.check(workspace, files, wanted);
    let mut diagnostics = inputs::diagnostics(workspace, files, wanted);
    if wants_hints(arguments) {
        let projects = whole_projects(workspace, files, arguments);
        diagnostics = with_project_hints(workspace, diagnostics, files, &projects);
    }
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let mut out = Output::stdout();
    if arguments.format == Format::Json {
        out.json(&JsonDiagnostics::of(workspace, &diagnostics));
    } else {
        diagnostics.retain(|diagnostic| arguments.hints || diagnostic.is_error());
        out.diagnostics(workspace, &diagnostics);
        let found = if errors == 0 { "no errors".to_owned() } else { counted(errors, "error") };
        Output::stderr().line(format_args!("Checked {}: {found}.", counted(files.len(), "file")));
    }
    for unreadable in
        diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::UnreadableFile)
    {
        inputs::ensure_readable(workspace, unreadable.place.file)?;
    }
    Ok(if errors == 0 { Status::Clean } else { Status::Faulty })
}

/// Manifests come first, and each other hint goes to its place among those of its file.
fn with_project_hints(
    workspace: &Workspace,
    mut all: Vec<Diagnostic>,
    files: &[FileId],
    projects: &[FileId],
) -> Vec<Diagnostic> {
    let db = workspace.db();
    all.extend(projects.iter().flat_map(|&project| ide::dependency_hints(db, project)));
    all.extend(files.iter().flat_map(|&file| ide::project_hints(db, file)));
    let ranks: HashMap<FileId, usize> =
        files.iter().map(|&file| workspace.identity(file)).zip(0..).collect();
    all.sort_by_cached_key(|diagnostic| {
        let rank = ranks.get(&workspace.identity(diagnostic.place.file));
        rank.map(|rank| (rank, diagnostic.order(db)))
    });
    all
}

//! `hindsight check`.

use std::collections::{BTreeSet, HashMap};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use hir::{Code, FileId, counted};
use ide::Diagnostic;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use project::{SharedExtensions, Workspace};
use rayon::prelude::*;

use crate::cli::{Check, Format};
use crate::inputs::Wanted;
use crate::output::{JsonDiagnostics, Output};
use crate::{Error, Result, Status, inputs};

pub fn check(arguments: &Check) -> Result {
    let workspace = inputs::workspace();
    let pool = pool()?;
    let reads_stdin = arguments.paths.iter().any(|path| path == Path::new("-"));
    if arguments.fix && reads_stdin {
        return Err(Error::Usage("standard input cannot be fixed".to_owned()));
    }
    if !arguments.watch {
        let mut files = gather(workspace, arguments)?;
        if arguments.fix {
            check_in_parallel(workspace, &files, Wanted::ErrorsAndHints, &pool);
            let projects = whole_projects(workspace, &files, arguments);
            super::fix::fix(workspace, &mut files, &projects, arguments.delete_modules)?;
        }
        return report(workspace, &files, arguments, &pool);
    }
    if reads_stdin {
        return Err(Error::Usage("standard input cannot be watched".to_owned()));
    }
    super::watch::watch(workspace, arguments.format == Format::Text, |workspace| {
        let files = gather(workspace, arguments)?;
        report(workspace, &files, arguments, &pool)
    })
}

fn pool() -> std::io::Result<rayon::ThreadPool> {
    let builder = rayon::ThreadPoolBuilder::new().stack_size(server::STACK_SIZE / 2);
    builder.num_threads(thread_count()).build().map_err(std::io::Error::other)
}

/// Without more threads, each file is checked when it is asked about.
pub(super) fn check_on_all_cores(workspace: &Workspace, files: &[FileId]) {
    if let Ok(pool) = pool() {
        check_in_parallel(workspace, files, Wanted::Errors, &pool);
    }
}

/// More threads than this only wait for each other's modules.
fn thread_count() -> usize {
    std::thread::available_parallelism().map_or(1, |cores| cores.get().min(8))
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

/// Fills the database from all cores. The diagnostics are then read in order.
fn check_in_parallel(
    workspace: &Workspace,
    files: &[FileId],
    wanted: Wanted,
    pool: &rayon::ThreadPool,
) {
    const PATIENCE: Duration = Duration::from_millis(300);
    let bar = ProgressBar::with_draw_target(Some(files.len() as u64), ProgressDrawTarget::hidden());
    bar.set_style(
        ProgressStyle::with_template("Checking {bar:30} {pos}/{len} files")
            .unwrap_or(ProgressStyle::default_bar()),
    );
    let (started, is_terminal) = (Instant::now(), std::io::stderr().is_terminal());
    // Parsing waits for no other file. Left until a file is imported, it would hold up its importers.
    for_each_file(workspace, files, pool, |db, file| _ = analysis::item_ids(db, file));
    for_each_file(workspace, files, pool, |db, file| {
        wanted.of_file(db, file);
        if is_terminal && bar.is_hidden() && started.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(1);
    });
    bar.finish_and_clear();
}

fn for_each_file(
    workspace: &Workspace,
    files: &[FileId],
    pool: &rayon::ThreadPool,
    work: impl Fn(&dyn analysis::Db, FileId) + Sync,
) {
    let (snapshot, work) = (workspace.snapshot(), &work);
    pool.install(move || {
        files.par_iter().for_each_with(snapshot, |snapshot, &file| work(snapshot.db(), file));
    });
}

fn report(
    workspace: &Workspace,
    files: &[FileId],
    arguments: &Check,
    pool: &rayon::ThreadPool,
) -> Result {
    let wanted = if wants_hints(arguments) { Wanted::ErrorsAndHints } else { Wanted::Errors };
    check_in_parallel(workspace, files, wanted, pool);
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

//! Works on many files with all the processor's cores.
//!
//! A check here only fills the database. The caller then reads the diagnostics from it, in order.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io::IsTerminal;
use std::time::{Duration, Instant};

use analysis::Db;
use hir::FileId;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use project::Workspace;
use rayon::prelude::*;

use crate::inputs::Wanted;

/// More threads than this only wait for each other's modules.
const MOST_THREADS: usize = 8;
/// A check that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Cores(rayon::ThreadPool);

impl Cores {
    pub fn start() -> std::io::Result<Cores> {
        let builder = rayon::ThreadPoolBuilder::new().stack_size(server::STACK_SIZE / 2);
        let pool = builder.num_threads(server::core_count().min(MOST_THREADS)).build();
        pool.map(Cores).map_err(std::io::Error::other)
    }

    /// The results are in the order of the inputs.
    pub fn each<I: Sync, R: Send>(&self, inputs: &[I], work: impl Fn(&I) -> R + Sync) -> Vec<R> {
        self.0.install(|| inputs.par_iter().map(&work).collect())
    }

    pub fn check(&self, workspace: &Workspace, files: &[FileId], wanted: Wanted) {
        let (started, is_terminal) = (Instant::now(), std::io::stderr().is_terminal());
        self.parse_with_imports(workspace, files);

        // A large file that came last would leave the other cores idle.
        let mut files = files.to_vec();
        files
            .sort_by_cached_key(|&file| Reverse(analysis::source(workspace.db(), file).text.len()));
        let bar = hidden_progress_bar(files.len());
        self.map(workspace, &files, |db, file| {
            wanted.of_file(db, file);
            if is_terminal && bar.is_hidden() && started.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        });
        bar.finish_and_clear();
    }

    /// Parsing waits for no other file. If it were left until a file is first needed, every thread
    /// that needed that file would wait for it.
    fn parse_with_imports(&self, workspace: &Workspace, files: &[FileId]) {
        let imported = self.map(workspace, files, analysis::imported_files);
        let imported = Vec::from_iter(BTreeSet::from_iter(imported.into_iter().flatten()));
        self.map(workspace, &imported, |db, file| _ = analysis::item_ids(db, file));
    }

    /// The files are taken in their order, but the results come in any.
    fn map<R: Send>(
        &self,
        workspace: &Workspace,
        files: &[FileId],
        work: impl Fn(&dyn Db, FileId) -> R + Sync,
    ) -> Vec<R> {
        let (snapshot, work) = (workspace.snapshot(), &work);
        self.0.install(move || {
            let files = files.iter().par_bridge();
            files.map_with(snapshot, |snapshot, &file| work(snapshot.db(), file)).collect()
        })
    }
}

/// Without more threads, each file is still checked when it is asked about.
pub fn check_if_threads_start(workspace: &Workspace, files: &[FileId]) {
    if let Ok(cores) = Cores::start() {
        cores.check(workspace, files, Wanted::Errors);
    }
}

fn hidden_progress_bar(files: usize) -> ProgressBar {
    let bar = ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden());
    let style = ProgressStyle::with_template("Checking {bar:30} {pos}/{len} files");
    bar.with_style(style.unwrap_or(ProgressStyle::default_bar()))
}

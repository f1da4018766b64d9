//! Measures Hindsight, beside whichever peers are installed. `docs/performance.md` has the method.

mod client;
mod evaluator;
mod generated;
mod project;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

#[derive(clap::Args)]
pub struct Options {
    /// A folder with an elm.json. Without it, large programs are generated in each language
    project: Option<PathBuf>,
    /// Measure the evaluator instead, beside CPython and Node.js
    #[arg(long, conflicts_with = "project")]
    evaluator: bool,
    /// The file to edit, from the project's folder. Without it, the longest
    #[arg(long)]
    file: Option<PathBuf>,
    /// The binary to measure. Without it, a release build is made
    #[arg(long)]
    binary: Option<PathBuf>,
    /// How many edits to time
    #[arg(long, default_value_t = 40)]
    edits: usize,
    /// How many edits to watch memory over
    #[arg(long, default_value_t = 10_000)]
    soak: usize,
}

pub fn run(options: Options) -> Result<()> {
    let binary = match &options.binary {
        Some(binary) => ::project::absolute(binary),
        None => crate::packaging::release_server()?,
    };
    match &options.project {
        Some(root) => project::compare(&binary, &::project::absolute(root), &options),
        None if options.evaluator => evaluator::measure(&binary),
        None => generated::measure(&binary, &options),
    }
}

/// The cost of one run of a command.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mib: f64,
}

/// Peers would otherwise ask the package registry for news, and the wait would count against them.
fn offline(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env("https_proxy", "http://127.0.0.1:9").stderr(Stdio::null());
    command
}

/// The median of several runs, each after `prepare`. A run that fails is an error.
fn cost(runs: usize, mut prepare: impl FnMut() -> Command) -> Result<Cost> {
    let (mut seconds, mut mib) = (Vec::new(), Vec::new());
    for _ in 0..runs {
        let mut command = prepare();
        let started = Instant::now();
        let usage = command
            .stdout(Stdio::null())
            .spawn()
            .with_context(|| format!("cannot run {:?}", command.get_program()))?
            .wait4()?;
        seconds.push(started.elapsed().as_secs_f64());
        mib.push(usage.rusage.maxrss as f64 / f64::from(1 << 20));
        ensure!(usage.status.success(), "{:?} found errors", command.get_program());
    }
    Ok(Cost { seconds: percentile(seconds, 50), mib: percentile(mib, 50) })
}

fn cold_check(binary: &Path, folder: &Path) -> Result<Cost> {
    cost(7, || {
        let mut command = offline(binary);
        command.arg("check").arg(folder);
        command
    })
}

fn percentile(mut samples: Vec<f64>, percent: usize) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() * percent).div_ceil(100).max(1) - 1]
}

//! The tasks behind `cargo xtask`. `docs/development.md` describes each.

mod bench;
mod blame;
mod compare_format;
mod fuzz;
mod packaging;
mod project;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install the server, and the extension into VS Code
    Install {
        /// Leave the extension out; needs no npm
        #[arg(long)]
        server_only: bool,
    },
    /// Serve VS Code with the extension to a browser on this machine, until Ctrl-C
    Demo {
        /// The folder to open [default: examples]
        folder: Option<PathBuf>,
        /// Use this binary, and build none
        #[arg(long)]
        server: Option<PathBuf>,
    },
    /// Test the server in headless Neovim and real VS Code
    E2e {
        /// Run only the VS Code steps whose names contain this
        only: Option<String>,
        /// Use this binary, and build none
        #[arg(long)]
        server: Option<PathBuf>,
    },
    /// Make an archive of the binary, and the .vsix, in target/dist
    Dist,
    /// Measure speed and memory, beside whichever peers are installed
    Bench(bench::Options),
    /// Compare `hindsight format` with elm-format on the Elm files under a folder
    CompareFormat(compare_format::Options),
    /// Fit and score the ranking of type errors
    #[command(subcommand)]
    Blame(blame::Task),
    /// Fuzz one language, from its parser to its evaluator, or a kind of manifest
    Fuzz(fuzz::Options),
    /// Check that an Elm project's types are as general without its top-level annotations
    StripAnnotations {
        /// The folder with elm.json
        folder: PathBuf,
    },
    /// Measure how completion ranks the names in Elm projects, or fit its weights
    Completion(project::ranking::Options),
    /// Measure how often a hole in an Elm project is filled with what stood there
    Holes(project::holes::Options),
    /// Check references, renames, completion and quick fixes on an Elm project
    CheckFeatures {
        /// The folder with elm.json
        folder: PathBuf,
        /// How many renames, completions, removals and actions of each kind to try
        #[arg(long, default_value_t = 200)]
        samples: usize,
        #[arg(long, default_value_t = 1)]
        seed: u64,
        /// Check only these features
        #[arg(long, value_delimiter = ',')]
        only: Vec<project::Feature>,
        #[command(flatten)]
        judges: project::JudgeOptions,
    },
}

fn main() -> ExitCode {
    let outcome = run(Task::parse()).inspect_err(|error| eprintln!("error: {error:#}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(task: Task) -> anyhow::Result<()> {
    match task {
        Task::Install { server_only } => packaging::install(server_only),
        Task::Demo { folder, server } => packaging::demo(folder, server),
        Task::E2e { only, server } => packaging::e2e(only, server),
        Task::Dist => packaging::dist(),
        Task::Bench(options) => bench::run(options),
        Task::CompareFormat(options) => compare_format::run(options),
        Task::Blame(task) => blame::run(task),
        Task::Fuzz(options) => fuzz::run(options),
        Task::Completion(options) => project::ranking::run(&options),
        Task::Holes(options) => project::holes::run(&options),
        Task::StripAnnotations { folder } => project::strip_annotations(&folder),
        Task::CheckFeatures { folder, samples, seed, only, judges } => {
            project::check_features(&folder, samples, seed, &only, judges)
        }
    }
}

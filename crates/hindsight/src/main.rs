//! The `hindsight` command.

mod cli;
mod commands;
mod cores;
mod inputs;
mod interrupt;
mod output;
mod repl;
mod saving;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::cli::{Cli, Command};
use crate::output::Output;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// How a command that was called rightly ended.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Clean = 0,
    /// The program has errors, or failed at run time.
    Faulty = 1,
    // These two are elm-test's.
    TestsFailed = 2,
    TestsIncomplete = 3,
}

/// A wrong call, or a file that cannot be read.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0}")]
    Usage(String),
    #[error("cannot read {path}: {reason}")]
    Unreadable { path: String, reason: String },
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

type Result<T = Status> = std::result::Result<T, Error>;

fn main() -> ExitCode {
    let cli = Cli::parse();
    if matches!(cli.command, Command::Lsp { .. }) {
        keep_to_small_pages();
    }
    let level = std::env::var("HINDSIGHT_LOG")
        .ok()
        .and_then(|level| level.parse().ok())
        .unwrap_or(tracing::Level::WARN);
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_writer(std::io::stderr)
        .without_time()
        .init();
    let thread =
        std::thread::Builder::new().stack_size(server::STACK_SIZE).spawn(|| run(cli.command));
    match thread.map(|thread| thread.join()) {
        Ok(Ok(Ok(outcome))) => ExitCode::from(outcome as u8),
        Ok(Ok(Err(error))) => refuse(&error),
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => refuse(&error.into()),
    }
}

/// The allocator asks Linux for huge pages, which spare a command thousands of page faults. They
/// would double the memory of a server, which has many threads and runs all day.
fn keep_to_small_pages() {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

fn refuse(error: &Error) -> ExitCode {
    Output::stderr().line(format_args!("hindsight: {error}"));
    ExitCode::from(2)
}

fn run(command: Command) -> Result {
    match command {
        Command::Lsp { .. } => match server::serve(languages::ALL)? {},
        Command::Check(arguments) => commands::check(&arguments),
        Command::Format(arguments) => commands::format(&arguments),
        Command::Search(arguments) => commands::search(&arguments),
        Command::Types(arguments) => commands::types(&arguments),
        Command::Run(arguments) => commands::run(&arguments),
        Command::Test(arguments) => commands::test(&arguments),
        Command::Explain(arguments) => commands::explain(&arguments),
        Command::Step(arguments) => commands::step(&arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "hindsight", &mut script);
            Output::stdout().text(&String::from_utf8_lossy(&script));
            Ok(Status::Clean)
        }
    }
}

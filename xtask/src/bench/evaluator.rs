//! The evaluator beside CPython and Node.js, on the same algorithms.

use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use super::{offline, percentile};

const RUNS: usize = 5;

/// The name of each task, and the file that has it for Hindsight. It is a definition there, and the
/// argument of the two scripts.
const TASKS: &[(&str, &str)] = &[
    ("calls", "Tasks.elm"),
    ("trees", "Tasks.elm"),
    ("records", "Tasks.elm"),
    ("strings", "Tasks.elm"),
    ("lazy", "tasks.thm"),
];

pub(super) fn measure(binary: &Path) -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/bench/tasks");
    println!("| Task | Hindsight, ms | CPython, ms | Ratio | Node.js, ms | Ratio |");
    println!("{}|", "| --- ".repeat(6));
    for &(task, file) in TASKS {
        let (answer, ours) = timed(binary, &["run", file, "-e", task], &folder)?;
        let mut row = format!("| {task} | {ours:.0} |");
        for (program, script) in [("python3", "tasks.py"), ("node", "tasks.mjs")] {
            row += &match timed(Path::new(program), &[script, task], &folder) {
                Ok((theirs, time)) => {
                    ensure!(theirs == answer, "{program} gives {theirs} for {task}, not {answer}");
                    format!(" {time:.0} | {:.2} |", ours / time)
                }
                Err(_) => " | |".to_owned(),
            };
        }
        println!("{row}");
    }
    Ok(())
}

/// The first word that it prints, and the median of its processor time in milliseconds.
fn timed(program: &Path, arguments: &[&str], folder: &Path) -> Result<(String, f64)> {
    let (mut printed, mut times) = (String::new(), Vec::new());
    for _ in 0..RUNS {
        let mut command = offline(program);
        let mut child =
            command.args(arguments).current_dir(folder).stdout(Stdio::piped()).spawn()?;
        printed = std::io::read_to_string(child.stdout.take().context("there is no output")?)?;
        let usage = child.wait4()?;
        ensure!(usage.status.success(), "{} failed", program.display());
        times.push((usage.rusage.utime + usage.rusage.stime).as_secs_f64() * 1e3);
    }
    Ok((printed.split_whitespace().next().unwrap_or_default().to_owned(), percentile(times, 50)))
}

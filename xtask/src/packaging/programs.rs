//! Runs cargo, npm and other programs, and says which one is missing or failed.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::in_repository;

pub fn on_path(name: &str) -> Option<PathBuf> {
    // On Windows npm and code are scripts, which `Command` does not find by a bare name.
    let suffixes: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    env::split_paths(&env::var_os("PATH")?)
        .flat_map(|folder| suffixes.iter().map(move |end| folder.join(format!("{name}{end}"))))
        .find(|path| path.is_file())
}

pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(in_repository("."));
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    output_of(command.stdout(Stdio::inherit())).map(drop)
}

pub fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {}", as_typed(command)))?;
    ensure!(output.status.success(), "{} failed ({})", as_typed(command), output.status);
    Ok(output.stdout)
}

fn as_typed(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    format!("`{}`", words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" "))
}

/// A folder of the repository with a `package.json`, its dependencies installed.
pub struct NpmPackage {
    pub folder: PathBuf,
    npm: PathBuf,
}

impl NpmPackage {
    pub fn prepare(folder: &str) -> Result<NpmPackage> {
        let npm = on_path("npm").context(
            "the VS Code extension is built with npm, which is not on PATH; install Node.js 20 or later",
        )?;
        let package = NpmPackage { folder: in_repository(folder), npm };
        let changed = |file| modified(&package.folder.join(file));
        // npm writes the second file as the last step of an installation.
        if changed("package-lock.json") > changed("node_modules/.package-lock.json") {
            run(package.npm().args(["ci", "--no-audit", "--no-fund", "--loglevel=error"]))?;
        }
        Ok(package)
    }

    pub fn script(&self, name: &str) -> Command {
        let mut command = self.npm();
        command.args(["run", "--silent", name, "--"]);
        command
    }

    fn npm(&self) -> Command {
        let mut command = Command::new(&self.npm);
        command.current_dir(&self.folder);
        command
    }
}

fn modified(file: &Path) -> Option<std::time::SystemTime> {
    fs::metadata(file).ok()?.modified().ok()
}

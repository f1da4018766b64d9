//! The real compiler and elm-format, which judge a copy of the edited project.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Context;
use hir::FileId;

use super::Project;

#[derive(clap::Args)]
pub struct JudgeOptions {
    /// The Elm compiler, to confirm a sample of the actions.
    #[arg(long)]
    elm: Option<PathBuf>,
    /// elm-format, for the same sample.
    #[arg(long)]
    elm_format: Option<PathBuf>,
    /// How many of each kind of action they are given.
    #[arg(long, default_value_t = 5)]
    judged: usize,
}

pub(super) struct Judges {
    options: JudgeOptions,
    pub samples: usize,
    root: PathBuf,
    /// It lasts for the whole run, so that the compiler keeps what it has built.
    copy: tempfile::TempDir,
}

impl Judges {
    pub fn new(root: &Path, options: JudgeOptions) -> anyhow::Result<Judges> {
        let (root, copy) = (::project::absolute(root), tempfile::tempdir()?);
        std::fs::copy(root.join("elm.json"), copy.path().join("elm.json"))?;
        let samples =
            if options.elm.is_some() || options.elm_format.is_some() { options.judged } else { 0 };
        Ok(Judges { options, samples, root, copy })
    }

    pub fn objection(
        &self,
        project: &Project,
        edited: &[FileId],
        formatted: &[FileId],
    ) -> Option<String> {
        self.judge(project, edited, formatted).err().map(|error| format!("{error:#}"))
    }

    fn judge(
        &self,
        project: &Project,
        edited: &[FileId],
        formatted: &[FileId],
    ) -> anyhow::Result<()> {
        let path_of = |file| {
            let path = project.workspace.path(file).context("a file has no path")?;
            anyhow::Ok(self.copy.path().join(path.strip_prefix(&self.root)?))
        };
        for &file in &project.files {
            let (path, text) = (path_of(file)?, &analysis::source(project.db(), file).text);
            if std::fs::read_to_string(&path).ok().as_deref() != Some(text) {
                std::fs::create_dir_all(path.parent().context("a file has no folder")?)?;
                std::fs::write(path, &**text)?;
            }
        }
        let paths = |files: &[FileId]| {
            files.iter().map(|&file| path_of(file)).collect::<anyhow::Result<Vec<_>>>()
        };
        if let Some(elm) = &self.options.elm {
            // Those that import an edited module may break too.
            let imports_one = |&&file: &&FileId| {
                analysis::files_needed_by(project.db(), file).iter().any(|it| edited.contains(it))
            };
            let mut files: Vec<FileId> =
                project.files.iter().filter(imports_one).chain(edited).copied().collect();
            files.sort();
            files.dedup();
            self.run(Command::new(elm).args(["make", "--output=/dev/null"]).args(paths(&files)?))
                .context("is refused by the compiler")?;
        }
        if let Some(elm_format) = self.options.elm_format.as_ref().filter(|_| !formatted.is_empty())
        {
            self.run(Command::new(elm_format).arg("--validate").args(paths(formatted)?))
                .context("is refused by elm-format")?;
        }
        Ok(())
    }

    fn run(&self, command: &mut Command) -> anyhow::Result<()> {
        let output = command.current_dir(self.copy.path()).stdin(Stdio::null()).output()?;
        let said = String::from_utf8_lossy(if output.stderr.is_empty() {
            &output.stdout
        } else {
            &output.stderr
        });
        anyhow::ensure!(output.status.success(), "{}", said.chars().take(600).collect::<String>());
        Ok(())
    }
}

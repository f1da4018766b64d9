//! Checks that take any Elm project. They edit it in memory, and never write to its folder.

mod actions;
mod annotations;
mod comments;
mod completion;
mod generality;
pub mod holes;
mod judges;
mod places;
pub mod ranking;
mod references;
mod renames;
mod strip;
mod unused;

use std::path::Path;

use ::project::{SharedExtensions, Workspace};
use analysis::{Db, Source};
use anyhow::{Context, ensure};
use hir::{FileId, IdentId, ItemId, Resolved, TextEdit};
use ide::{Diagnostic, FileRange};

pub use self::judges::JudgeOptions;

/// Without its annotation, each definition must get a type that is at least as general.
pub fn strip_annotations(folder: &Path) -> anyhow::Result<()> {
    conclude(&generality::check(&mut Project::open(folder)?))
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Feature {
    References,
    Renames,
    Completion,
    Hints,
    Actions,
    Annotations,
}

/// Checks the features that are listed in `only`, or else all.
pub fn check_features(
    folder: &Path,
    samples: usize,
    seed: u64,
    only: &[Feature],
    judges: JudgeOptions,
) -> anyhow::Result<()> {
    let (mut project, judges) = (Project::open(folder)?, judges::Judges::new(folder, judges)?);
    let (project, random) = (&mut project, &mut fastrand::Rng::with_seed(seed));
    let all = <Feature as clap::ValueEnum>::value_variants();
    let chosen = all.iter().filter(|feature| only.is_empty() || only.contains(feature));
    let faults = chosen.flat_map(|feature| match feature {
        Feature::References => references::check(project),
        Feature::Renames => renames::check(project, samples, random),
        Feature::Completion => completion::check(project, samples, random),
        Feature::Hints => unused::check(project, samples, random),
        Feature::Actions => actions::check(project, samples, &judges, random),
        Feature::Annotations => annotations::check(project),
    });
    conclude(&faults.collect::<Vec<_>>())
}

fn conclude(faults: &[String]) -> anyhow::Result<()> {
    faults.iter().for_each(|fault| println!("fault: {fault}"));
    ensure!(faults.is_empty(), "{}", hir::counted(faults.len(), "fault"));
    println!("no faults");
    Ok(())
}

/// The edits to each of some files, in terms of their present text.
type Edits = Vec<(FileId, Vec<TextEdit>)>;

/// A name as it stands in the text.
struct Word {
    item: ItemId,
    id: IdentId,
    ident: hir::Ident,
    place: FileRange,
}

pub struct Project {
    workspace: Workspace,
    files: Vec<FileId>,
}

impl Project {
    fn open(folder: &Path) -> anyhow::Result<Project> {
        let project = Project::open_as_it_is(folder)?;
        if let Some(error) = project.errors().first() {
            anyhow::bail!("the project has errors as it is, such as {}", project.describe(error));
        }
        Ok(project)
    }

    pub fn open_as_it_is(folder: &Path) -> anyhow::Result<Project> {
        let folder = ::project::absolute(folder);
        ensure!(folder.join("elm.json").is_file(), "{} has no elm.json", folder.display());
        let mut workspace = Workspace::new(languages::ALL);
        let around = workspace.scanner().projects_around(&folder);
        workspace.adopt(around);
        let scanned = workspace.scanner().scan(&folder, SharedExtensions::Leave).files;
        let is_elm = |&file: &FileId| {
            workspace.language(file).is_some_and(|language| language.is_named("elm"))
        };
        ensure!(scanned.iter().any(is_elm), "{} has no Elm files", folder.display());
        // Any module in the manifest's own folder is related to just the project's modules.
        let probe = workspace.file(&folder.join("Probe.elm"));
        let mut files = workspace.relatives(probe, &[]);
        files.retain(|&file| workspace.path(file).is_some_and(|path| path.is_file()));
        let first = *files.first().context("the project has no modules")?;
        if let Some(problem) = workspace.manifest_problem(first) {
            println!("warning: {}", problem.fault);
        }
        Ok(Project { workspace, files })
    }

    /// A project of one file that need not exist, for `set_text` to fill.
    pub fn of_one_file(path: &Path) -> Project {
        let workspace = Workspace::new(languages::ALL);
        Project { files: vec![workspace.file(path)], workspace }
    }

    pub fn files(&self) -> &[FileId] {
        &self.files
    }

    pub fn file(&self, path: &Path) -> FileId {
        self.workspace.file(&::project::absolute(path))
    }

    pub fn db(&self) -> &dyn Db {
        self.workspace.db()
    }

    fn items(&self) -> impl Iterator<Item = &Resolved> {
        let ids = self.files.iter().flat_map(|&file| analysis::item_ids(self.db(), file));
        ids.map(|&id| analysis::resolved(self.db(), id))
    }

    fn map(&self, item: ItemId) -> &hir::ItemMap {
        &analysis::lowered(self.db(), item.file).maps[analysis::position(self.db(), item)]
    }

    fn words(&self) -> impl Iterator<Item = Word> {
        let all = self.items().flat_map(|item| {
            let map = self.map(item.id);
            item.body().idents.iter().map(move |(id, &ident)| {
                let place = FileRange { file: item.id.file, range: map.ident(id) };
                Word { item: item.id, id, ident, place }
            })
        });
        all.filter(|word| !word.place.range.is_empty())
    }

    fn errors(&self) -> Vec<&Diagnostic> {
        self.files.iter().flat_map(|&file| ide::errors(self.db(), file)).collect()
    }

    fn first_error(&self) -> Option<String> {
        self.errors().first().map(|error| format!("gives {}", self.describe(error)))
    }

    pub fn set_text(&mut self, file: FileId, text: &str) {
        self.workspace.set_buffer(file, Some(Source::new(text)));
    }

    /// Looks at the project with `edits` made, and then takes them back.
    fn with_edits<R>(&mut self, edits: &Edits, look: impl FnOnce(&mut Project) -> R) -> R {
        let before: Vec<_> =
            edits.iter().map(|edit| analysis::source(self.db(), edit.0).text.clone()).collect();
        for ((file, edits), text) in edits.iter().zip(&before) {
            self.set_text(*file, &TextEdit::apply(edits, text));
        }
        let seen = look(self);
        edits.iter().zip(&before).for_each(|(edit, text)| self.set_text(edit.0, text));
        seen
    }

    fn name(&self, item: ItemId) -> String {
        format!("{}.{}", analysis::file_info(self.db(), item.file).label, item.name)
    }

    fn locate(&self, place: FileRange) -> String {
        let line = analysis::line_index(self.db(), place.file).line_of(place.range.start()) + 1;
        format!("{}:{line}", analysis::file_info(self.db(), place.file).label)
    }

    fn describe(&self, error: &Diagnostic) -> String {
        format!(
            "{}: {}",
            self.locate(error.place),
            error.message.lines().next().unwrap_or_default()
        )
    }
}

/// Gathers edits by file, each once.
fn by_file(edits: impl IntoIterator<Item = (FileId, TextEdit)>) -> Edits {
    let mut all = std::collections::BTreeMap::<FileId, Vec<TextEdit>>::new();
    for (file, edit) in edits {
        let own = all.entry(file).or_default();
        if !own.contains(&edit) {
            own.push(edit);
        }
    }
    all.into_iter().collect()
}

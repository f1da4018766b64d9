//! From the paths and expressions on the command line to files in a workspace.

use std::io::Read;
use std::path::{Path, PathBuf};

use analysis::{MAX_FILE_SIZE, Source, SourceFlaw};
use hir::{Category, FileId, Lang, listed};
use ide::{Diagnostic, FileRange, Target};
use project::{Discoveries, SharedExtensions, Virtual, Workspace};

use crate::cli::Subject;
use crate::{Error, Result};

/// The process ends with the command, so the workspace is never taken apart.
pub fn workspace() -> &'static mut Workspace {
    let workspace = Box::leak(Box::new(Workspace::new(languages::ALL)));
    let here = projects_here(workspace);
    workspace.adopt(here);
    workspace
}

/// The project that the command is run in may claim files outside its folder.
pub fn projects_here(workspace: &Workspace) -> Discoveries {
    let around = |here: PathBuf| workspace.scanner().projects_around(&here);
    std::env::current_dir().map(around).unwrap_or_default()
}

fn needs_language(what: &str) -> Error {
    let known = listed(languages::ALL.iter().map(|language| language.about().id));
    Error::Usage(format!("cannot tell the language of {what}; give --language with one of {known}"))
}

/// A text that can be read only once, and counts as lying in the current folder.
fn open_stream(
    workspace: &mut Workspace,
    name: &str,
    stream: impl Read,
    language: Lang,
) -> Result<FileId> {
    let mut bytes = Vec::new();
    stream.take(2 * MAX_FILE_SIZE as u64 + 4).read_to_end(&mut bytes)?;
    let folder = std::env::current_dir().ok();
    let about = Virtual { name: name.to_owned(), folder, ..Virtual::default() };
    Ok(workspace.add_virtual(about, language, project::decode(&bytes)))
}

pub fn open(workspace: &mut Workspace, path: &Path, language: Option<Lang>) -> Result<FileId> {
    if path == Path::new("-") {
        let language = language.ok_or_else(|| needs_language("standard input"))?;
        return open_stream(workspace, "<stdin>", std::io::stdin(), language);
    }
    let is_pipe = path.metadata().is_ok_and(|about| !about.is_file() && !about.is_dir());
    if is_pipe && let Some(language) = language {
        return open_stream(
            workspace,
            &path.to_string_lossy(),
            std::fs::File::open(path)?,
            language,
        );
    }
    let whole_path = project::absolute(path);
    let file = workspace.file(&whole_path);
    workspace.set_spelling(file, Some(&whole_path));
    ensure_readable(workspace, file)?;
    let language = language.or(workspace.language(file));
    workspace.set_language(
        file,
        Some(language.ok_or_else(|| needs_language(&path.display().to_string()))?),
    );
    Ok(file)
}

/// The files that are named, and those under the folders that are, each once. The caller is to adopt
/// the discoveries.
pub fn gather(
    workspace: &mut Workspace,
    paths: &[PathBuf],
    language: Option<Lang>,
) -> Result<(Vec<FileId>, Discoveries)> {
    let mut files = Vec::new();
    let mut discoveries = projects_here(workspace);
    for path in paths {
        if path == Path::new("-") || !path.is_dir() {
            files.push(open(workspace, path, language)?);
            continue;
        }
        let scan = workspace.scanner().scan(&project::absolute(path), SharedExtensions::Take);
        files.extend(
            scan.files
                .into_iter()
                .filter(|&file| language.is_none() || workspace.language(file) == language),
        );
        discoveries.extend(scan.discoveries);
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|&file| seen.insert(file));
    Ok((files, discoveries))
}

pub fn ensure_readable(workspace: &Workspace, file: FileId) -> Result<()> {
    match &analysis::source(workspace.db(), file).flaw {
        Some(SourceFlaw::Unreadable(reason)) => Err(Error::Unreadable {
            path: crate::output::file_name(workspace, file),
            reason: reason.clone(),
        }),
        _ => Ok(()),
    }
}

/// Which of a file's diagnostics are wanted.
#[derive(Clone, Copy)]
pub enum Wanted {
    Errors,
    ErrorsAndHints,
}

impl Wanted {
    pub fn of_file(self, db: &dyn analysis::Db, file: FileId) -> Vec<Diagnostic> {
        match self {
            Wanted::Errors => ide::errors(db, file).cloned().collect(),
            Wanted::ErrorsAndHints => ide::diagnostics(db, file).to_vec(),
        }
    }
}

/// The diagnostics of `files`, after what is wrong with their projects, which is said once.
pub fn diagnostics(workspace: &Workspace, files: &[FileId], wanted: Wanted) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> = Vec::new();
    for problem in files.iter().filter_map(|&file| workspace.manifest_problem(file)) {
        let place = FileRange { file: problem.file, range: problem.range };
        if all.iter().all(|known| known.place != place) {
            all.push(Diagnostic {
                place,
                code: problem.fault.code(),
                category: Category::Project,
                message: problem.fault.to_string(),
                related: Vec::new(),
            });
        }
    }
    let shared = ide::SharedFiles::imported_by(workspace.db(), files);
    for &file in files {
        all.extend(wanted.of_file(workspace.db(), file));
        all.extend(shared.further_errors(workspace.db(), file));
    }
    all
}

pub fn errors(workspace: &Workspace, files: &[FileId]) -> Vec<Diagnostic> {
    diagnostics(workspace, files, Wanted::Errors)
}

/// Files that are read as one scope.
#[derive(Clone)]
pub struct Loaded {
    pub language: Lang,
    pub files: Vec<FileId>,
}

impl Loaded {
    pub fn new(
        workspace: &mut Workspace,
        paths: &[impl AsRef<Path>],
        language: Option<Lang>,
    ) -> Result<Loaded> {
        let mut files = Vec::new();
        for path in paths {
            let file = open(workspace, path.as_ref(), language)?;
            files.retain(|&earlier| earlier != file);
            files.push(file);
        }
        let language = language
            .or_else(|| workspace.language(*files.first()?))
            .ok_or_else(|| needs_language("an expression without files"))?;
        if files.iter().any(|&file| workspace.language(file) != Some(language)) {
            return Err(Error::Usage("the files are not all in one language".to_owned()));
        }
        // In a language with modules, imports decide what a file sees, so the order is ignored.
        let is_ordered = files.len() > 1 && language.resolver().is_none();
        workspace.load_in_order(if is_ordered { &files } else { &[] });
        Ok(Loaded { language, files })
    }

    /// A text that is read in the scope of these files.
    pub fn fragment(&self, workspace: &mut Workspace, name: &str, text: &str) -> FileId {
        let about = Virtual {
            name: name.to_owned(),
            is_fragment: true,
            continues: self.files.clone(),
            folder: std::env::current_dir().ok(),
            is_test: false,
        };
        workspace.add_virtual(about, self.language, Source::new(text))
    }

    /// The files of a command, with its expression as the last, and what the last one ends in.
    pub fn of(workspace: &mut Workspace, subject: &Subject) -> Result<(Loaded, Option<Target>)> {
        if subject.files.is_empty() && subject.expression.is_none() {
            return Err(Error::Usage("give a file, or an expression with -e".to_owned()));
        }
        let mut loaded = Loaded::new(workspace, &subject.files, subject.choice.language)?;
        if let Some(text) = &subject.expression {
            let fragment = loaded.fragment(workspace, "<expression>", text);
            loaded.files.push(fragment);
        }
        let target = loaded.files.last().and_then(|&last| Target::last_of(workspace.db(), last));
        Ok((loaded, target))
    }
}

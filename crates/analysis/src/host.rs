//! What the database asks of whoever knows the disk.

use std::sync::Arc;

use hir::{
    FileId, ImportError, Lang, Lint, ListedDependency, Name, Origin, TextEdit, UnusedDependency,
};

/// In bytes.
pub const MAX_FILE_SIZE: usize = 10 * 1024 * 1024;

/// Its answers are asked for when first needed, and kept. Whoever changes them must then call
/// [`Database::reread`](crate::Database::reread) or
/// [`Database::invalidate_structure`](crate::Database::invalidate_structure).
pub trait Host: Send + Sync + std::panic::RefUnwindSafe {
    fn read(&self, file: FileId) -> Source;
    fn file_info(&self, file: FileId) -> FileInfo;
    /// The file that an import names.
    fn find_import(&self, from: FileId, name: Name) -> Result<FileId, ImportError>;
    /// Every module that `from` could import.
    fn importable(&self, from: FileId) -> Vec<(Name, FileId)>;
    /// The files of a [`FileInfo::folder`].
    fn files_in(&self, folder: FileId) -> Vec<FileId>;
    fn standing(&self, file: FileId) -> Standing;
    /// The modules and dependencies of a [`FileInfo::project`].
    fn project_outline(&self, project: FileId) -> Option<ProjectOutline>;
    /// The edits to `manifest`, the text of the project's manifest, that take these out.
    fn without_dependencies(
        &self,
        project: FileId,
        manifest: &str,
        unused: &[UnusedDependency],
    ) -> Option<Vec<TextEdit>>;
}

/// What decides which hints a file gets.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Standing {
    pub switched_off: Vec<Lint>,
    /// It gets none: it lies among generated files, or `hindsight.toml` says so.
    pub is_ignored: bool,
    pub is_test: bool,
    /// Whether code outside the known projects may use it, as it may a package's exposed modules.
    pub has_unknown_users: bool,
    /// For a module: the file as each project that has it sees it.
    pub instances: Vec<FileId>,
}

#[derive(PartialEq, Eq)]
pub struct ProjectOutline {
    pub manifest: FileId,
    /// Its own, with those of its tests.
    pub modules: Vec<FileId>,
    /// Empty while the manifest has a problem.
    pub dependencies: Vec<ListedDependency>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    pub text: Arc<str>,
    pub flaw: Option<SourceFlaw>,
    /// Whether the user is typing in it.
    pub is_edited: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SourceFlaw {
    /// The text is whole, but was saved in this form rather than as plain UTF-8.
    Encoding(&'static str),
    TooLarge,
    Unreadable(String),
}

impl Source {
    pub fn new(text: &str) -> Self {
        if text.len() > MAX_FILE_SIZE {
            return Source::flawed(SourceFlaw::TooLarge);
        }
        Source { text: text.into(), ..Source::default() }
    }

    pub fn flawed(flaw: SourceFlaw) -> Self {
        Source { flaw: Some(flaw), ..Source::default() }
    }
}

/// What a file is, apart from its text, and which others it sees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileInfo {
    pub language: Lang,
    pub kind: FileKind,
    pub origin: Origin,
    /// What messages call the file.
    pub label: String,
    /// What qualifies its names: the module that it is, or else its file's stem.
    pub module_name: Name,
    /// A file that several projects share has an id in each. This is the same for all of them.
    pub identity: FileId,
    /// Equal for the files of one project and its dependencies.
    pub project: Option<FileId>,
    /// The file of the language's built-ins.
    pub builtins: FileId,
    /// The files that this one is read after, as if it were their continuation.
    pub continues: Vec<FileId>,
    /// The folder whose other files supply the names that this one lacks.
    pub folder: Option<FileId>,
    /// The file in that folder that is asked first.
    pub first_neighbour: Option<FileId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    User,
    Dependency,
    /// A module of the library that is part of the binary.
    Library,
    /// It has items but no text.
    Builtins,
}

//! The interface of a package system, for languages whose projects have a manifest.
//!
//! A [`PackageResolver`] turns one manifest into a [`Project`]: folders of modules, and the
//! installed packages that they use. It reads through a [`ProjectReader`], so whoever calls it
//! knows what the answer rests on, and can ask again when that changes.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use syntax::TextRange;

use crate::{Code, Name, TextEdit, listed};

pub trait PackageResolver: Sync {
    /// The name of the file at the root of a project.
    fn manifest_name(&self) -> &'static str;

    /// Where packages are installed, unless the user says otherwise.
    fn default_home(&self) -> PathBuf;

    /// Never fails: a project with a problem still has all that could be made out.
    fn resolve(&self, reader: &dyn ProjectReader, manifest: &Path, home: &Path) -> Project;

    /// The command that makes a package a direct dependency.
    fn install_command(&self, project: &Project, package: Name) -> TerminalCommand;

    /// A command for each downloaded package that would let `project` import `module`.
    fn installations(
        &self,
        reader: &dyn ProjectReader,
        project: &Project,
        home: &Path,
        module: Name,
    ) -> Vec<TerminalCommand>;

    /// Whether a build tool reaches into one of the project's modules by names that it knows.
    fn is_used_by_tools(&self, project: &Project, module: Name) -> bool;

    /// The edits to the text of the project's manifest that take these out.
    fn without_dependencies(
        &self,
        project: &Project,
        manifest: &str,
        unused: &[UnusedDependency],
    ) -> Option<Vec<TextEdit>>;
}

/// To be run in a project's folder.
pub struct TerminalCommand {
    pub program: &'static str,
    pub arguments: Vec<String>,
}

impl fmt::Display for TerminalCommand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.program, self.arguments.join(" "))
    }
}

/// The files that a resolver sees. Unsaved text counts.
pub trait ProjectReader {
    /// Fails with the reason, as the system words it.
    fn read(&self, path: &Path) -> Result<ManifestText, String>;
    fn is_file(&self, path: &Path) -> bool;
    /// The real path, if there is a folder at `path`.
    fn folder_at(&self, path: &Path) -> Option<PathBuf>;
    /// The names of the folders in a folder.
    fn subfolders(&self, folder: &Path) -> Vec<String>;
}

pub struct ManifestText {
    pub text: Arc<str>,
    /// How it was saved, such as `as UTF-16`, if not as plain UTF-8.
    pub unusual_encoding: Option<&'static str>,
}

/// All of its folders are real paths.
#[derive(Default)]
pub struct Project {
    /// An application has none.
    pub name: Option<Name>,
    /// Whether it lies among the installed packages.
    pub is_published: bool,
    /// The [`Origin::dialect`](crate::Origin::dialect) of its modules and its packages' modules.
    pub dialect: Option<Name>,
    pub main: BuildTarget,
    /// What tests have besides.
    pub tests: BuildTarget,
    /// The direct and indirect dependencies that are installed.
    pub packages: Vec<Arc<Package>>,
    /// Modules that its build tool brings. Until that has run, an import of one goes unchecked.
    pub supplied_modules: Vec<Name>,
    /// The project's own modules that the manifest names.
    pub listed_modules: Vec<ListedModule>,
    /// The direct dependencies that are there only to be imported.
    pub listed_dependencies: Vec<ListedDependency>,
}

#[derive(Default)]
pub struct BuildTarget {
    pub folders: Vec<PathBuf>,
    /// The packages whose exposed modules it may import.
    pub dependencies: Vec<Name>,
    /// Only the first, since a manifest gets one diagnostic.
    pub problem: Option<ManifestProblem>,
    /// Whether a problem may hide modules, so that an unknown import is no error of its own.
    pub is_incomplete: bool,
}

pub struct Package {
    pub name: Name,
    pub sources: PathBuf,
    pub exposed: Vec<Name>,
    pub dependencies: Vec<Name>,
}

pub struct ListedModule {
    pub name: Name,
    /// The name's place in the manifest.
    pub range: TextRange,
}

#[derive(Clone, PartialEq, Eq)]
pub struct ListedDependency {
    pub name: Name,
    /// The name's place in the manifest.
    pub range: TextRange,
    pub is_for_tests: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnusedDependency {
    pub name: Name,
    /// It is listed for all the code, and should be for tests alone.
    pub is_used_by_tests: bool,
}

#[derive(Clone, Debug)]
pub struct ManifestProblem {
    pub range: TextRange,
    pub fault: Arc<dyn ManifestFault>,
}

/// What is wrong with a manifest. Each kind of manifest has an enum that implements this, and
/// `Display` gives the message.
pub trait ManifestFault: fmt::Debug + fmt::Display + Send + Sync {
    fn code(&self) -> Code {
        Code::BadManifest
    }

    /// What is to be downloaded, if that is the fault.
    fn missing_packages(&self) -> Option<MissingPackages> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingPackages {
    pub names: Vec<Name>,
    /// The compiler that downloads them when it builds the project.
    pub compiler: &'static str,
}

/// Why an import names no file. `Display` gives the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportError {
    /// The state of the project explains it, so the import itself is not to be reported.
    ReportedElsewhere,
    NoFile {
        path: String,
    },
    /// The importer has no folder to look in.
    Unsaved {
        module: Name,
    },
    /// With no manifest, only the built-in library and the neighbouring files are there.
    NoManifest {
        module: Name,
        manifest: &'static str,
        library: Option<&'static str>,
    },
    NotInProject {
        module: Name,
    },
    IndirectDependency {
        module: Name,
        package: Name,
        install_command: String,
    },
    /// Only tests may import the package's modules.
    TestDependency {
        module: Name,
        package: Name,
        install_command: String,
    },
    /// Each place is a package or a path.
    Ambiguous {
        module: Name,
        places: Vec<String>,
    },
}

impl fmt::Display for ImportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ImportError::ReportedElsewhere => write!(f, "the project could not be loaded whole"),
            ImportError::NoFile { path } => write!(f, "there is no file `{path}` to import"),
            ImportError::Unsaved { module } => {
                write!(f, "`{module}` cannot be imported until this file is saved in a folder")
            }
            ImportError::NoManifest { module, manifest, library } => {
                write!(f, "unknown module `{module}`: with no {manifest} above this file, only ")?;
                if let Some(library) = library {
                    write!(f, "{library} and ")?;
                }
                write!(f, "the files beside it can be imported")
            }
            ImportError::NotInProject { module } => write!(
                f,
                "unknown module `{module}`: it is in no source directory and no direct dependency"
            ),
            ImportError::IndirectDependency { module, package, install_command } => write!(
                f,
                "the module `{module}` is in {package}, which is not a direct dependency; run `{install_command}`"
            ),
            ImportError::TestDependency { module, package, install_command } => write!(
                f,
                "the module `{module}` is in {package}, which is a test dependency, so only files under `tests` can import it\n\
                 move this file there, or run `{install_command}` to make it a dependency of all the code"
            ),
            ImportError::Ambiguous { module, places } => {
                write!(f, "the module `{module}` is in {}; rename one", listed(places))
            }
        }
    }
}

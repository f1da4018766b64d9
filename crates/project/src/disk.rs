//! The state behind the database's host: file ids, open buffers and what was read of the layout.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Source, SourceFlaw};
use hir::{Code, FileId, Lang, Name};
use parking_lot::RwLock;
use syntax::TextRange;

use crate::config::Config;
use crate::files::{Files, Location, Record};
use crate::library::Embedded;
use crate::memo::Memo;
use crate::packages::Project;
use crate::paths::{has_extension, module_name, spellings};

/// What is wrong with an `elm.json` or a `hindsight.toml`. It is said once, not in each file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ManifestProblem {
    pub file: FileId,
    pub range: TextRange,
    pub code: Code,
    pub message: String,
}

pub(crate) struct Disk {
    pub languages: &'static [Lang],
    pub files: RwLock<Files>,
    pub embedded: Vec<Embedded>,
    /// In place of `ELM_HOME`.
    pub package_home: RwLock<Option<PathBuf>>,
    /// The manifests that scans found. One may claim sources that lie outside its folder.
    pub manifests: RwLock<Vec<PathBuf>>,
    nearest: Memo<(PathBuf, &'static str), Option<PathBuf>>,
    configs: Memo<PathBuf, Arc<Config>>,
    pub projects: Memo<PathBuf, Arc<Project>>,
    existing: Memo<PathBuf, bool>,
    /// By folder and extension: the files in it.
    pub listings: Memo<(PathBuf, &'static str), Arc<[PathBuf]>>,
    /// By folder and extension: the modules below it.
    pub modules: Memo<(PathBuf, &'static str), Arc<BTreeMap<PathBuf, Name>>>,
}

// Locks here are held only around plain reads and writes, so a panic leaves nothing half done.
impl std::panic::RefUnwindSafe for Disk {}

impl Disk {
    pub fn new(languages: &'static [Lang]) -> Disk {
        let mut files = Files::default();
        let embedded =
            languages.iter().map(|&language| Embedded::register(language, &mut files)).collect();
        Disk {
            languages,
            files: RwLock::new(files),
            embedded,
            package_home: RwLock::default(),
            manifests: RwLock::default(),
            nearest: Memo::default(),
            configs: Memo::default(),
            projects: Memo::default(),
            existing: Memo::default(),
            listings: Memo::default(),
            modules: Memo::default(),
        }
    }

    pub fn forget_layout(&self) {
        self.nearest.clear();
        self.configs.clear();
        self.projects.clear();
        self.existing.clear();
        self.listings.clear();
        self.modules.clear();
    }

    /// Whether an answer that is still in use was given as if this source file did not exist.
    pub fn has_overlooked(&self, path: &Path) -> bool {
        let Some(language) = self.language_of(path) else { return false };
        let key = |folder: &Path| (folder.to_owned(), language.about().extension);
        let is_unlisted = |folder| {
            self.listings.known(&key(folder)).is_some_and(|all| !all.iter().any(|own| own == path))
        };
        let is_unknown_module = |root| {
            self.modules.known(&key(root)).is_some_and(|all| !all.contains_key(path))
                && module_name(root, path).is_some()
        };
        self.existing.known(&path.to_owned()) == Some(false)
            || path.parent().is_some_and(is_unlisted)
            || path.ancestors().any(is_unknown_module)
    }

    pub fn record(&self, file: FileId) -> Record {
        self.files.read().get(file).clone()
    }

    pub fn id(&self, path: &Path, context: Option<&Path>) -> FileId {
        self.files.write().on_disk(path, context)
    }

    pub fn language_of(&self, path: &Path) -> Option<Lang> {
        self.languages
            .iter()
            .copied()
            .find(|language| has_extension(path, language.about().extension))
    }

    pub fn language(&self, record: &Record) -> Option<Lang> {
        record.language.or_else(|| self.language_of(record.location.path()?))
    }

    pub fn embedded(&self, language: Lang) -> &Embedded {
        self.embedded
            .iter()
            .find(|embedded| embedded.language == language)
            .unwrap_or(&self.embedded[0])
    }

    /// A buffer that was never saved counts.
    pub fn exists(&self, path: &Path) -> bool {
        let is_open = || self.files.read().buffers.contains_key(path);
        self.existing.get(path.to_owned(), || is_open() || path.is_file())
    }

    pub fn find_source(&self, stem: &Path, extension: &str) -> Option<PathBuf> {
        spellings(stem, extension).into_iter().find(|path| self.exists(path))
    }

    pub fn source(&self, file: FileId) -> Source {
        let files = self.files.read();
        let location = &files.get(file).location;
        match (location.path().and_then(|path| files.buffers.get(path)), location.clone()) {
            (Some(buffer), _) => buffer.clone(),
            (None, Location::Disk { path, .. }) => {
                drop(files);
                crate::read::read(&path)
            }
            (None, Location::Library { text, .. }) => Source::new(text),
            (None, Location::Virtual(_) | Location::Builtins) => {
                files.texts.get(&file).cloned().unwrap_or_default()
            }
        }
    }

    /// The file called `name` in `folder` or the closest folder above.
    pub fn nearest(&self, folder: &Path, name: &'static str) -> Option<PathBuf> {
        self.nearest.get((folder.to_owned(), name), || {
            Some(folder.join(name))
                .filter(|path| self.exists(path))
                .or_else(|| self.nearest(folder.parent()?, name))
        })
    }

    pub fn config(&self, folder: &Path) -> Option<Arc<Config>> {
        let path = self.nearest(folder, crate::CONFIG_FILE)?;
        Some(self.configs.get(path.clone(), || Arc::new(Config::read(self, &path))))
    }

    pub fn manifest_text(&self, path: &Path) -> Result<Arc<str>, String> {
        let buffer = self.files.read().buffers.get(path).cloned();
        let source = buffer.unwrap_or_else(|| crate::read::read(path));
        match source.flaw {
            Some(SourceFlaw::Unreadable(reason)) => Err(reason),
            Some(SourceFlaw::TooLarge) => Err("it is too large".to_owned()),
            // Neither JSON nor TOML ends a line at a lone CR. This keeps every offset.
            _ if !source.text.contains('\n') => Ok(source.text.replace('\r', "\n").into()),
            _ => Ok(source.text),
        }
    }

    pub fn manifest_problem(
        &self,
        path: &Path,
        range: TextRange,
        code: Code,
        message: String,
    ) -> ManifestProblem {
        ManifestProblem { file: self.id(path, None), range, code, message }
    }
}

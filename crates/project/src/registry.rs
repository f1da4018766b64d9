//! What each file id stands for.
//!
//! A file has one identity, its real path, and one text. But what its names mean depends on its
//! [`Viewpoint`]: `shared/Lib.elm` may import version 1 of a package in one application, and
//! version 2 in another. So a file has an *instance*, with an id and types of its own, for each
//! viewpoint from which it is used.
//!
//! The *primary* instance is the one that the user gets by opening the file. Its id holds no
//! viewpoint, so it stays the same when manifests change. [`Registry::instance`] gives that id
//! whenever the viewpoints agree, so that nearly all files have just the one.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::{FileId, Lang};
use parking_lot::RwLock;

use crate::cache::DiskCache;
use crate::config::{CONFIG_FILE, Configs, SharedExtensions};
use crate::files::{FileTable, Location, Record, Viewpoint};
use crate::fs::{Child, Entry, FileSystem};
use crate::ignore_rules::IGNORE_FILES;
use crate::library::{Embedded, cache_folder};
use crate::memo::Memo;
use crate::modules::Seat;
use crate::paths::{has_extension, is_hidden, parent};
use crate::projects::Projects;
use crate::sources::{Route, Sources};
use crate::spellings::Spellings;

pub(crate) struct Registry {
    pub languages: &'static [Lang],
    pub sources: Sources,
    pub configs: Configs,
    pub projects: Projects,
    pub spellings: RwLock<Spellings>,
    pub files: RwLock<FileTable>,
    /// By file and language id.
    pub seats: Memo<(FileId, &'static str), Option<Seat>>,
    /// By real path and language id.
    primary_viewpoints: Memo<(OsString, &'static str), Viewpoint>,
    embedded: Vec<Embedded>,
}

// Locks here are held only around plain reads and writes, so a panic leaves nothing half done.
impl std::panic::RefUnwindSafe for Registry {}

impl Registry {
    pub fn new(languages: &'static [Lang], fs: Arc<dyn FileSystem>) -> Registry {
        let is_listed = Box::new(move |child: &Child| may_matter(languages, child));
        let sources = Sources::new(DiskCache::new(fs, is_listed));
        let (mut files, copies) = (FileTable::default(), sources.real(&cache_folder()));
        let register = |&language| Embedded::register(language, &copies, &mut files);
        Registry {
            languages,
            embedded: languages.iter().map(register).collect(),
            sources,
            configs: Configs::new(languages),
            projects: Projects::default(),
            spellings: RwLock::default(),
            files: RwLock::new(files),
            seats: Memo::default(),
            primary_viewpoints: Memo::default(),
        }
    }

    /// Forgets all that was worked out from which files there are.
    pub fn invalidate(&self) {
        self.sources.invalidate();
        self.configs.invalidate();
        self.projects.invalidate();
        self.primary_viewpoints.clear();
        self.seats.clear();
    }

    pub fn record(&self, file: FileId) -> Record {
        self.files.read().get(file).clone()
    }

    pub fn real_path(&self, file: FileId) -> Option<PathBuf> {
        self.files.read().get(file).location.real_path().map(Path::to_owned)
    }

    pub fn spelled(&self, real: &Path) -> PathBuf {
        self.spellings.read().of(real)
    }

    /// A file in no language, such as a manifest, is only ever read as text.
    pub fn language_or_any(&self, file: FileId) -> Lang {
        self.files.read().get(file).language().unwrap_or(self.languages[0])
    }

    pub fn language_of(&self, path: &Path) -> Option<Lang> {
        language_of(self.languages, path)
    }

    /// The language that the extension gives, unless that is one to leave to other tools. `path`
    /// is in its real folder.
    pub fn chosen_language(&self, path: &Path, shared: SharedExtensions) -> Option<Lang> {
        let is_enabled =
            |&language: &Lang| self.configs.enables(&self.sources, parent(path), language, shared);
        self.language_of(path).filter(is_enabled)
    }

    pub fn is_setting(&self, path: &Path) -> bool {
        path.file_name().is_some_and(|name| is_setting(self.languages, name))
    }

    pub fn embedded(&self, language: Lang) -> &Embedded {
        let found = self.embedded.iter().find(|embedded| embedded.language == language);
        found.unwrap_or(&self.embedded[0])
    }

    /// `language` counts if neither of the route's paths has a known extension.
    pub fn primary(&self, route: &Route, language: Option<Lang>) -> FileId {
        let by_extension = self.language_of(&route.real).or_else(|| self.language_of(&route.path));
        self.files.write().instance(&route.real, None, by_extension.or(language))
    }

    pub fn instance(&self, route: &Route, language: Lang, viewpoint: Viewpoint) -> FileId {
        if self.primary_viewpoint(&route.real, language) == viewpoint {
            self.primary(route, Some(language))
        } else {
            self.secondary(&route.real, language, viewpoint)
        }
    }

    pub fn secondary(&self, real: &Path, language: Lang, viewpoint: Viewpoint) -> FileId {
        self.files.write().instance(real, Some(viewpoint), Some(language))
    }

    /// The file as one of those in the folder that `route` names it in.
    pub fn neighbour(&self, route: &Route, language: Lang) -> FileId {
        self.instance(route, language, Viewpoint::Folder(self.sources.real(parent(&route.path))))
    }

    /// `None` for a file that has no place among others.
    pub fn viewpoint(&self, file: FileId) -> Option<Viewpoint> {
        let language = self.language_or_any(file);
        match self.record(file).location {
            Location::Disk { real, viewpoint } => {
                Some(viewpoint.unwrap_or_else(|| self.primary_viewpoint(&real, language)))
            }
            Location::Folder(real) => Some(Viewpoint::Folder(real)),
            Location::Virtual { about, .. } => {
                let is_on_disk = |&&earlier: &&FileId| self.real_path(earlier).is_some();
                if let Some(&earlier) = about.continues.iter().rfind(is_on_disk) {
                    return self.viewpoint(earlier);
                }
                // The text is treated as a file in that folder, under a name that no module can
                // have.
                let stand_in = self.sources.real(&about.folder?).join("-");
                Some(self.primary_viewpoint(&stand_in, language))
            }
            Location::Library { .. } | Location::Builtins => None,
        }
    }

    fn primary_viewpoint(&self, real: &Path, language: Lang) -> Viewpoint {
        let key = (real.as_os_str().to_owned(), language.about().id);
        self.primary_viewpoints.get(&key, || self.find_primary_viewpoint(real, language))
    }

    fn find_primary_viewpoint(&self, real: &Path, language: Lang) -> Viewpoint {
        let spelled = self.spelled(real);
        match self.projects.owner(&self.sources, language, real, &spelled) {
            Some(owner) => {
                Viewpoint::Project { manifest: owner.project.manifest.clone(), path: owner.path }
            }
            None => Viewpoint::Folder(self.sources.real(parent(&spelled))),
        }
    }
}

fn language_of(languages: &[Lang], path: &Path) -> Option<Lang> {
    languages.iter().copied().find(|language| has_extension(path, language.about().extension))
}

/// Whether a file of this name says which other files there are.
fn is_setting(languages: &[Lang], name: &OsStr) -> bool {
    let manifests =
        languages.iter().filter_map(|language| Some(language.resolver()?.manifest_name()));
    manifests.chain(IGNORE_FILES).chain([CONFIG_FILE]).any(|known| name == known)
}

/// Whether anything here would look at this in a listing. Editors' lock files are hidden links.
fn may_matter(languages: &[Lang], child: &Child) -> bool {
    match child.entry {
        _ if is_setting(languages, &child.name) || child.name == ".git" => true,
        _ if is_hidden(&child.name) => false,
        Entry::Folder | Entry::Link(_) => true,
        Entry::File => language_of(languages, Path::new(&child.name)).is_some(),
        Entry::Special => false,
    }
}

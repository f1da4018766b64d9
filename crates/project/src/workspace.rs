//! The database together with the files behind it: what the server and the command line hold.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Database, Source};
use hir::{FileId, Lang};
use rustc_hash::FxHashSet;

use crate::cache::Differences;
use crate::files::{Location, Virtual};
use crate::fs::{Disk, FileSystem};
use crate::registry::Registry;
use crate::scan::Discoveries;
use crate::snapshot::Snapshot;

/// Reads through [`Snapshot`], and is the only one to write.
pub struct Workspace(Snapshot);

/// Hears of every query that runs.
pub type Observer = Box<dyn Fn(String) + Send + Sync>;

/// How far a change reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Nothing,
    /// Source files say something else.
    Text,
    /// Files may have come or gone, so a scan is out of date.
    Structure,
}

impl std::ops::Deref for Workspace {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.0
    }
}

impl Workspace {
    /// A workspace that reads the disk.
    pub fn new(languages: &'static [Lang]) -> Workspace {
        Workspace::on(Arc::new(Disk), languages, None)
    }

    pub fn on(
        fs: Arc<dyn FileSystem>,
        languages: &'static [Lang],
        observer: Option<Observer>,
    ) -> Workspace {
        let registry = Arc::new(Registry::new(languages, fs));
        Workspace(Snapshot { db: Database::new(registry.clone(), observer), registry })
    }

    pub fn snapshot(&self) -> Snapshot {
        self.0.clone()
    }

    /// Cancels the queries of all snapshots and waits until they are dropped.
    pub fn cancel_snapshots(&mut self) {
        self.0.db.cancel_snapshots();
    }

    /// Changes how files find each other, once nothing is reading that.
    fn restructure(&mut self, change: impl FnOnce(&Registry)) {
        self.0.db.invalidate_structure();
        change(&self.registry);
        self.registry.invalidate();
    }

    /// Sets the file's language. With `None`, its extension decides again.
    pub fn set_language(&mut self, file: FileId, language: Option<Lang>) {
        let record = self.registry.record(file);
        let picked = language.filter(|&language| Some(language) != record.implied_language);
        if record.picked_language != picked {
            self.restructure(|registry| {
                registry.files.write().get_mut(file).picked_language = picked
            });
        }
    }

    /// Notes the path by which the user named or opened the file; with `None`, forgets it.
    pub fn set_spelling(&mut self, file: FileId, path: Option<&Path>) {
        let Some(real) = self.real_path(file) else { return };
        let path = path.filter(|&path| path != real);
        if self.registry.spellings.read().named.get(&real).map(PathBuf::as_path) != path {
            self.restructure(|registry| {
                let named = &mut registry.spellings.write().named;
                match path {
                    Some(path) => named.insert(real, path.to_owned()),
                    None => named.remove(&real),
                };
            });
        }
    }

    pub fn set_package_home(&mut self, home: Option<PathBuf>) {
        if *self.registry.projects.package_home.read() != home {
            self.restructure(|registry| *registry.projects.package_home.write() = home);
        }
    }

    /// Replaces what was adopted before. Says whether that is news.
    pub fn adopt(&mut self, discoveries: Discoveries) -> bool {
        let is_news = *self.registry.projects.far_reaching.read() != discoveries.far_reaching
            || self.registry.spellings.read().scanned != discoveries.aliases;
        if is_news {
            self.restructure(|registry| {
                *registry.projects.far_reaching.write() = discoveries.far_reaching;
                registry.spellings.write().scanned = discoveries.aliases;
            });
        }
        is_news
    }

    /// Makes each of these files see the files before it, and no others.
    pub fn load_in_order(&mut self, order: &[FileId]) {
        self.restructure(|registry| {
            let mut files = registry.files.write();
            files.forget_load_order();
            for (at, &file) in order.iter().enumerate() {
                files.get_mut(file).loaded_after = Some(order[..at].to_vec());
            }
        });
    }

    pub fn add_virtual(&mut self, about: Virtual, language: Lang, source: Source) -> FileId {
        self.registry.files.write().add(Location::Virtual { about, source }, Some(language))
    }

    /// Puts an editor's text in the place of the file's; with `None`, the file's comes back.
    pub fn set_buffer(&mut self, file: FileId, buffer: Option<Source>) -> Change {
        self.cancel_snapshots();
        let Some(real) = self.real_path(file) else {
            if let Location::Virtual { source, .. } =
                &mut self.registry.files.write().get_mut(file).location
            {
                *source = buffer.unwrap_or_default();
            }
            self.0.db.reread(file);
            return Change::Text;
        };
        let is_open = buffer.is_some();
        let was_open = self.registry.sources.set_buffer(&real, buffer);
        let instances = self.registry.files.read().instances(&real).to_vec();
        instances.into_iter().for_each(|instance| self.0.db.reread(instance));
        let comes_or_goes = is_open != was_open && !self.registry.sources.is_saved(&real);
        if comes_or_goes || self.language(file).is_none() {
            self.restructure(|_| ());
            return Change::Structure;
        }
        Change::Text
    }

    /// Looks again at all that a change at these files or folders may have touched.
    pub fn paths_changed(&mut self, paths: &[PathBuf]) -> Change {
        let disk = self.disk();
        self.take_in(&disk.check(&disk.folders_around(paths)))
    }

    /// Looks again at all that was ever read.
    pub fn reload(&mut self) -> Change {
        let disk = self.disk();
        self.take_in(&disk.check(&disk.folders()))
    }

    fn take_in(&mut self, differences: &Differences) -> Change {
        if differences.texts.is_empty() && differences.entries.is_empty() {
            return Change::Nothing;
        }
        self.cancel_snapshots();
        self.registry.sources.disk.forget(differences);
        let is_source = |path: &PathBuf| self.registry.language_of(path).is_some();
        let is_text_alone =
            differences.entries.is_empty() && differences.texts.iter().all(is_source);
        if !is_text_alone {
            self.restructure(|_| ());
        }
        let changed: FxHashSet<&Path> =
            differences.texts.iter().chain(&differences.entries).map(PathBuf::as_path).collect();
        for file in self.db.known_files() {
            let is_touched = |real: PathBuf| real.ancestors().any(|above| changed.contains(above));
            if self.real_path(file).is_some_and(is_touched) {
                self.0.db.reread(file);
            }
        }
        if is_text_alone { Change::Text } else { Change::Structure }
    }
}

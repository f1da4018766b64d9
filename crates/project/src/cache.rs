//! Every answer that the file system has given, kept so that it can be checked again.
//!
//! There are three questions: what is at a path, what is in a folder, and what a file says. All
//! else in this crate is worked out from their answers. So the workspace is stale exactly when one
//! of them would now differ, and the folders to watch are exactly those that they are about. No
//! list of names decides what matters.
//!
//! Paths are resolved one component at a time, so each answer is filed under a real folder, and a
//! missing path leaves its answer in the last folder that exists. Looking for
//! `/app/gen/Api/New.elm` before `gen` has been made leaves "no `gen`" under `/app`. Whatever then
//! happens at or below `/app/gen` has `/app` checked again, and the answer is found to differ.
//!
//! This is a verifying trace in the sense of Mokhov, Mitchell and Peyton Jones, *Build Systems à la
//! Carte* (2018).

use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, OnceLock};

use analysis::{MAX_FILE_SIZE, Source, SourceFlaw};
use parking_lot::RwLock;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::encoding::decode;
use crate::fs::{Child, Entry, FileSystem};
use crate::memo::Memo;
use crate::paths::parent;

/// As many as Linux follows before it calls them a loop.
const MOST_LINKS: usize = 40;

type Filter = Box<dyn Fn(&Child) -> bool + Send + Sync>;
type Listener = Box<dyn Fn(PathBuf) + Send + Sync>;

pub struct DiskCache {
    fs: Arc<dyn FileSystem>,
    /// Listings keep only what passes this, so that other files may come and go unnoticed.
    is_listed: Filter,
    folders: RwLock<FxHashMap<PathBuf, Answers>>,
    resolved_folders: Memo<PathBuf, Resolved>,
    /// Hears of each folder with an answer that no watch can vouch for yet.
    listener: OnceLock<Listener>,
}

/// What is known of one folder.
#[derive(Clone, Default)]
struct Answers {
    /// Sorted by name.
    listing: Option<Arc<[Child]>>,
    entries: FxHashMap<OsString, Option<Entry>>,
    texts: FxHashMap<OsString, Text>,
    times_checked: u64,
}

#[derive(Clone)]
struct Text {
    source: Source,
    stamp: Option<u64>,
}

/// A real path, and what is there. That is never a link.
#[derive(Clone)]
pub(crate) struct Resolved {
    pub path: PathBuf,
    pub entry: Option<Entry>,
}

/// The paths whose answers no longer hold.
#[derive(Default)]
pub(crate) struct Differences {
    /// Files that say something else.
    pub texts: Vec<PathBuf>,
    /// What has come, gone, or become something else.
    pub entries: Vec<PathBuf>,
}

impl Differences {
    pub fn into_paths(self) -> Vec<PathBuf> {
        [self.texts, self.entries].concat()
    }
}

/// Asking.
impl DiskCache {
    pub(crate) fn new(fs: Arc<dyn FileSystem>, is_listed: Filter) -> DiskCache {
        let (folders, resolved_folders) = Default::default();
        DiskCache { fs, is_listed, folders, resolved_folders, listener: OnceLock::new() }
    }

    pub(crate) fn fs(&self) -> &dyn FileSystem {
        &*self.fs
    }

    /// Follows links as far as the path exists, and keeps the rest of it as it is.
    pub(crate) fn resolve(&self, path: &Path) -> Resolved {
        self.follow(path, 0)
    }

    fn follow(&self, path: &Path, links: usize) -> Resolved {
        let mut components = path.components();
        let last = components.next_back();
        let above = components.as_path();
        let folder = || self.resolved_folders.get(above, || self.follow(above, links));
        match last {
            Some(Component::Normal(name)) => {
                let folder = folder();
                let is_there = folder.entry == Some(Entry::Folder);
                match if is_there { self.entry(&folder.path, name) } else { None } {
                    Some(Entry::Link(target)) if links < MOST_LINKS => {
                        self.follow(&folder.path.join(target), links + 1)
                    }
                    Some(Entry::Link(_)) => Resolved { path: folder.path.join(name), entry: None },
                    entry => Resolved { path: folder.path.join(name), entry },
                }
            }
            Some(Component::ParentDir) => self.follow(parent(&folder().path), links),
            _ => Resolved { path: path.to_owned(), entry: Some(Entry::Folder) },
        }
    }

    fn entry(&self, folder: &Path, name: &OsStr) -> Option<Entry> {
        let recall = |answers: &Answers| {
            let listing = answers.listing.as_deref().unwrap_or_default();
            match listing.binary_search_by(|child| (*child.name).cmp(name)) {
                Ok(at) => Some(Some(listing[at].entry.clone())),
                Err(_) => answers.entries.get(name).cloned(),
            }
        };
        let keep = |answers: &mut Answers, entry| drop(answers.entries.insert(name.into(), entry));
        self.answer(folder, recall, || self.fs.entry(&folder.join(name)), keep)
    }

    /// `folder` is a real path, at which there is a folder.
    pub(crate) fn list(&self, folder: &Path) -> Arc<[Child]> {
        let keep = |answers: &mut Answers, listing| answers.listing = Some(listing);
        self.answer(folder, |answers| answers.listing.clone(), || self.list_anew(folder), keep)
    }

    pub(crate) fn read(&self, path: &Path) -> Source {
        let Resolved { path, entry } = self.resolve(path);
        let (Some(name), Some(_)) = (path.file_name(), entry) else {
            // The cache already knows that the file is missing. Reading it anyway gives the
            // system's reason.
            return self.read_anew(&path).source;
        };
        let recall = |answers: &Answers| answers.texts.get(name).cloned();
        let keep = |answers: &mut Answers, text| drop(answers.texts.insert(name.into(), text));
        self.answer(parent(&path), recall, || self.read_anew(&path), keep).source
    }

    /// No lock is held while the file system is asked.
    fn answer<T: Clone>(
        &self,
        folder: &Path,
        recall: impl Fn(&Answers) -> Option<T>,
        ask: impl FnOnce() -> T,
        keep: impl FnOnce(&mut Answers, T),
    ) -> T {
        let times_checked = match self.folders.read().get(folder) {
            Some(answers) if let Some(known) = recall(answers) => return known,
            answers => answers.map(|answers| answers.times_checked),
        };
        let answer = ask();
        let mut folders = self.folders.write();
        let answers = folders.entry(folder.to_owned()).or_default();
        if let Some(known) = recall(answers) {
            return known;
        }
        keep(answers, answer.clone());
        // If the folder is new, or was checked while the question was being asked, no watch covers
        // this answer yet.
        if times_checked != Some(answers.times_checked)
            && let Some(listener) = self.listener.get()
        {
            listener(folder.to_owned());
        }
        answer
    }

    fn list_anew(&self, folder: &Path) -> Arc<[Child]> {
        let mut children = self.fs.list(folder);
        children.retain(&self.is_listed);
        children.sort_by(|a, b| a.name.cmp(&b.name));
        children.into()
    }

    fn read_anew(&self, file: &Path) -> Text {
        // The stamp is taken before reading, so that a write in between is noticed by the next
        // check.
        let stamp = self.fs.stamp(file);
        // UTF-16 takes up to twice the room.
        let source = match self.fs.read(file, 2 * MAX_FILE_SIZE as u64) {
            Ok(bytes) => decode(&bytes),
            Err(error) if error.kind() == ErrorKind::FileTooLarge => {
                Source::flawed(SourceFlaw::TooLarge)
            }
            Err(error) => Source::flawed(SourceFlaw::Unreadable(error.to_string())),
        };
        Text { source, stamp }
    }
}

/// Checking again.
impl DiskCache {
    /// Asks every question again, and gives the paths whose answers differ.
    pub fn stale_paths(&self) -> Vec<PathBuf> {
        self.check(&self.folders()).into_paths()
    }

    pub(crate) fn listen(&self, listener: Listener) {
        assert!(self.listener.set(listener).is_ok(), "a workspace has one watcher");
    }

    pub(crate) fn folders(&self) -> Vec<PathBuf> {
        self.folders.read().keys().cloned().collect()
    }

    /// The folders that were listed or read in, and not just passed through.
    pub(crate) fn folders_with_contents(&self) -> Vec<PathBuf> {
        let folders = self.folders.read();
        let used =
            folders.iter().filter(|(_, known)| known.listing.is_some() || !known.texts.is_empty());
        used.map(|(folder, _)| folder.clone()).collect()
    }

    /// The links on the way to a reported path, and how far it leads among the known folders.
    /// Unlike [`Self::resolve`] this keeps no answer, or whatever a build writes would be watched.
    fn trace(&self, reported: &Path) -> Vec<PathBuf> {
        let (mut met, mut path) = (Vec::new(), reported.to_owned());
        while met.len() <= MOST_LINKS {
            let (here, rest) = self.split_at_unknown(&path);
            let entry = self.fs.entry(&here);
            met.push(here.clone());
            let Some(Entry::Link(target)) = entry else { break };
            path = parent(&here).join(target).join(rest);
        }
        met
    }

    /// The path up to its first part that is no known folder, and the rest of it.
    fn split_at_unknown<'p>(&self, path: &'p Path) -> (PathBuf, &'p Path) {
        let folders = self.folders.read();
        let (mut here, mut components) = (PathBuf::new(), path.components());
        for component in components.by_ref() {
            if component == Component::ParentDir {
                here.pop();
            } else {
                here.push(component);
            }
            if matches!(component, Component::Normal(_)) && !folders.contains_key(&here) {
                break;
            }
        }
        (here, components.as_path())
    }

    /// The folders whose answers a change at one of these paths may touch: those above it, and,
    /// if it is or was a folder, those below.
    pub(crate) fn folders_around(&self, reported: &[PathBuf]) -> Vec<PathBuf> {
        let paths: Vec<PathBuf> = reported.iter().flat_map(|path| self.trace(path)).collect();
        let folders = self.folders.read();
        let changed_folders: FxHashSet<&Path> =
            paths.iter().map(PathBuf::as_path).filter(|&path| folders.contains_key(path)).collect();
        let mut around: FxHashSet<&Path> = paths.iter().flat_map(|path| path.ancestors()).collect();
        around.retain(|&path| folders.contains_key(path));
        if !changed_folders.is_empty() {
            let is_below = |path: &&Path| path.ancestors().any(|up| changed_folders.contains(up));
            around.extend(folders.keys().map(PathBuf::as_path).filter(is_below));
        }
        around.into_iter().map(Path::to_owned).collect()
    }

    /// Changes no answer: that is left to [`Self::forget`], once nothing is reading them.
    pub(crate) fn check(&self, folders: &[PathBuf]) -> Differences {
        let mut differences = Differences::default();
        for folder in folders {
            let known = self.folders.write().get_mut(folder).map(|answers| {
                answers.times_checked += 1;
                answers.clone()
            });
            let Some(known) = known else { continue };
            if folder.parent().is_some() && self.fs.entry(folder) != Some(Entry::Folder) {
                differences.entries.push(folder.clone());
                continue;
            }
            let names = self.changed_entries(folder, &known);
            differences.entries.extend(names.iter().map(|name| folder.join(name)));
            let texts =
                known.texts.iter().filter(|(name, text)| !self.still_says(folder, name, text));
            differences.texts.extend(texts.map(|(name, _)| folder.join(name)));
        }
        differences
    }

    fn changed_entries(&self, folder: &Path, known: &Answers) -> Vec<OsString> {
        let mut names = Vec::new();
        for (name, entry) in &known.entries {
            if self.fs.entry(&folder.join(name)) != *entry {
                names.push(name.clone());
            }
        }
        if let Some(before) = &known.listing {
            let now = self.list_anew(folder);
            names.extend(absent_from(&now, before).chain(absent_from(before, &now)));
        }
        names
    }

    fn still_says(&self, folder: &Path, name: &OsStr, known: &Text) -> bool {
        let path = folder.join(name);
        if known.stamp.is_some() && self.fs.stamp(&path) == known.stamp {
            return true;
        }
        let now = self.read_anew(&path);
        if now.source != known.source {
            return false;
        }
        // Keep the new stamp, so that the next check need not read the file again.
        let mut folders = self.folders.write();
        if let Some(kept) = folders.get_mut(folder).and_then(|answers| answers.texts.get_mut(name))
            && kept.source == now.source
        {
            kept.stamp = now.stamp;
        }
        true
    }

    pub(crate) fn forget(&self, differences: &Differences) {
        let mut folders = self.folders.write();
        for path in differences.texts.iter().chain(&differences.entries) {
            if let Some((answers, name)) = folders.get_mut(parent(path)).zip(path.file_name()) {
                answers.texts.remove(name);
            }
        }
        if differences.entries.is_empty() {
            return;
        }
        for path in &differences.entries {
            if let Some((answers, name)) = folders.get_mut(parent(path)).zip(path.file_name()) {
                answers.entries.remove(name);
                answers.listing = None;
            }
        }
        let changed: FxHashSet<&Path> = differences.entries.iter().map(PathBuf::as_path).collect();
        folders.retain(|folder, _| !folder.ancestors().any(|above| changed.contains(above)));
        self.resolved_folders.clear();
    }
}

/// The names of the `children` that the sorted `listing` does not have as they are.
fn absent_from<'c>(listing: &'c [Child], children: &'c [Child]) -> impl Iterator<Item = OsString> {
    let is_in = |child: &Child| {
        let found = listing.binary_search_by(|other| other.name.cmp(&child.name));
        found.is_ok_and(|at| listing[at] == *child)
    };
    children.iter().filter(move |child| !is_in(child)).map(|child| child.name.clone())
}

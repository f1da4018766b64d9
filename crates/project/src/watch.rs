//! Keeps the cache's answers under watch, on a thread of its own.
//!
//! An event is only a reason to look. The folders around it are checked again, and the owner hears
//! of the paths whose answers differ. A folder is also checked just after its watch is set, so no
//! change falls between the reading and the watching. A folder that cannot be watched is polled.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use rustc_hash::FxHashSet;

use crate::cache::DiskCache;

/// inotify watches one folder at a time, and cheaply. FSEvents starts again at every new watch and
/// takes at most 4,096, and Windows holds each watched folder open, but both can watch a tree.
const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));
const MOST_TREES: usize = 64;

/// An editor saves a file in several steps, and a checkout writes many.
const QUIET: Duration = Duration::from_millis(10);
/// New folders come up while a project is being read for a first answer. Watching them can wait.
const QUIET_BEFORE_WATCHING: Duration = Duration::from_millis(100);
const LONGEST_WAIT: Duration = Duration::from_millis(200);

const SHORTEST_POLL_INTERVAL: Duration = Duration::from_millis(500);
/// Polling rests this many times as long as it works.
const POLL_REST: u32 = 50;

enum Signal {
    Event(Event),
    /// The folder has answers that no watch can vouch for yet.
    Unwatched(PathBuf),
}

/// Calls `on_change` with stale paths, from another thread, for as long as the process lives.
pub fn watch(
    disk: Arc<DiskCache>,
    on_change: impl Fn(Vec<PathBuf>) + Send + 'static,
) -> std::io::Result<()> {
    let (sender, signals) = channel();
    let for_cache = sender.clone();
    disk.listen(Box::new(move |folder| drop(for_cache.send(Signal::Unwatched(folder)))));
    let run = move || {
        let mut monitor = Monitor {
            watcher: system_watcher(sender),
            watched: FxHashSet::default(),
            polled: FxHashSet::default(),
            next_poll: Instant::now(),
            disk,
        };
        let mut folders = monitor.disk.folders();
        loop {
            monitor.cover(&folders);
            let mut stale = monitor.disk.check(&folders).into_paths();
            stale.extend(monitor.poll());
            if !stale.is_empty() {
                on_change(stale);
            }
            folders = monitor.next_folders(&signals);
        }
    };
    std::thread::Builder::new().name("watcher".to_owned()).spawn(run).map(drop)
}

/// The few trees that hold every folder whose contents were read, on systems that watch trees.
/// The top of the disk and the user's home are too busy for that, and are left to polling.
pub fn recursive_watches(disk: &DiskCache) -> Vec<PathBuf> {
    let home = std::env::home_dir().unwrap_or_default();
    let mut trees = disk.folders_with_contents();
    trees.retain(|folder| folder.parent().is_some() && !home.starts_with(folder));
    trees.sort();
    trees.dedup_by(|later, earlier| later.starts_with(earlier));
    trees.truncate(MOST_TREES);
    trees
}

fn system_watcher(sender: Sender<Signal>) -> Option<RecommendedWatcher> {
    let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| match event {
        Ok(event) if event.kind.is_access() => {}
        Ok(event) => drop(sender.send(Signal::Event(event))),
        Err(error) => tracing::warn!("watching files: {error}"),
    });
    watcher
        .inspect_err(|error| tracing::warn!("files are polled, as they cannot be watched: {error}"))
        .ok()
}

struct Monitor {
    disk: Arc<DiskCache>,
    watcher: Option<RecommendedWatcher>,
    watched: FxHashSet<PathBuf>,
    polled: FxHashSet<PathBuf>,
    next_poll: Instant,
}

impl Monitor {
    /// Waits for signals, or for the next poll, and gives the folders to check.
    fn next_folders(&mut self, signals: &Receiver<Signal>) -> Vec<PathBuf> {
        let mut next = if self.polled.is_empty() {
            signals.recv().map_err(RecvTimeoutError::from)
        } else {
            signals.recv_timeout(self.next_poll.saturating_duration_since(Instant::now()))
        };
        let (mut folders, mut paths, started) = (Vec::new(), Vec::new(), Instant::now());
        while let Ok(signal) = next {
            match signal {
                Signal::Unwatched(folder) => folders.push(folder),
                // Events were lost, so anything may have changed.
                Signal::Event(event) if event.need_rescan() => {
                    self.watched.clear();
                    folders = self.disk.folders();
                }
                Signal::Event(event) => {
                    self.note_ended_watches(&event);
                    paths.extend(event.paths);
                }
            }
            if started.elapsed() > LONGEST_WAIT {
                break;
            }
            next =
                signals.recv_timeout(if paths.is_empty() { QUIET_BEFORE_WATCHING } else { QUIET });
        }
        folders.extend(self.disk.folders_around(&paths));
        folders.sort();
        folders.dedup();
        folders
    }

    /// A watch ends with its folder, even if another soon takes that name.
    fn note_ended_watches(&mut self, event: &Event) {
        if matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))) {
            for gone in &event.paths {
                if self.watched.contains(gone) {
                    self.watched.retain(|folder| !folder.starts_with(gone));
                }
            }
        }
    }

    /// Sees to it that each of the folders is watched or polled.
    fn cover(&mut self, folders: &[PathBuf]) {
        if WATCHES_TREES && folders.iter().any(|folder| !self.is_watched(folder)) {
            for tree in recursive_watches(&self.disk) {
                self.add_watch(&tree, RecursiveMode::Recursive);
            }
        }
        for folder in folders {
            if !WATCHES_TREES {
                self.add_watch(folder, RecursiveMode::NonRecursive);
            }
            if !self.is_watched(folder) {
                self.polled.insert(folder.clone());
            }
        }
    }

    fn is_watched(&self, folder: &Path) -> bool {
        if WATCHES_TREES {
            folder.ancestors().any(|above| self.watched.contains(above))
        } else {
            self.watched.contains(folder)
        }
    }

    fn add_watch(&mut self, folder: &Path, mode: RecursiveMode) {
        if !self.is_watched(folder)
            && let Some(watcher) = &mut self.watcher
        {
            match watcher.watch(folder, mode) {
                Ok(()) => drop(self.watched.insert(folder.to_owned())),
                Err(error) => tracing::debug!("{} is polled: {error}", folder.display()),
            }
        }
    }

    /// The stale paths in the folders without a watch, if it is time to look.
    fn poll(&mut self) -> Vec<PathBuf> {
        let started = Instant::now();
        if self.polled.is_empty() || started < self.next_poll {
            return Vec::new();
        }
        let mut folders = self.disk.folders();
        folders.retain(|folder| self.polled.contains(folder));
        let stale = self.disk.check(&folders).into_paths();
        self.polled = folders.into_iter().filter(|folder| !self.is_watched(folder)).collect();
        self.next_poll = Instant::now() + SHORTEST_POLL_INTERVAL.max(started.elapsed() * POLL_REST);
        stale
    }
}

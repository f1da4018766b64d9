//! Hears of changes on the disk, for `check --watch` and for editors that do not report them.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use notify::event::ModifyKind;
use notify::{ErrorKind, Event, EventKind, RecursiveMode, Watcher as _};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

/// File systems stamp times from a clock that lags by up to this.
const CLOCK_LAG: Duration = Duration::from_millis(20);

pub struct Watcher {
    inner: notify::RecommendedWatcher,
    listener: Arc<Listener>,
    started: SystemTime,
}

struct Listener {
    watched: Mutex<FxHashSet<PathBuf>>,
    on_change: Box<dyn Fn(Vec<PathBuf>) + Send + Sync>,
}

impl Listener {
    fn hear(&self, event: Event) {
        match event.kind {
            EventKind::Access(_) => return,
            // Events were lost, so anything may have changed.
            _ if event.need_rescan() => {
                return (self.on_change)(self.watched.lock().drain().collect());
            }
            // A watch ends with its folder, even if another soon takes that name.
            EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)) => {
                let mut watched = self.watched.lock();
                for gone in &event.paths {
                    if watched.contains(gone) {
                        watched.retain(|folder| !folder.starts_with(gone));
                    }
                }
            }
            _ => {}
        }
        (self.on_change)(event.paths);
    }
}

impl Watcher {
    /// To be made before the files are read: no later change to a watched folder is missed.
    pub fn new(
        on_change: impl Fn(Vec<PathBuf>) + Send + Sync + 'static,
    ) -> Result<Watcher, String> {
        let listener =
            Arc::new(Listener { watched: Mutex::default(), on_change: Box::new(on_change) });
        let hearing = listener.clone();
        let inner = notify::recommended_watcher(move |event| match event {
            Ok(event) => hearing.hear(event),
            Err(error) => tracing::warn!("watching files: {error}"),
        });
        let inner = inner.map_err(|error| error.to_string())?;
        Ok(Watcher { inner, listener, started: SystemTime::now() - CLOCK_LAG })
    }

    /// Watches these folders and no others. They come from a scan, which skips the huge ones that
    /// a recursive watch would enter.
    pub fn watch(&mut self, folders: impl IntoIterator<Item = PathBuf>) {
        let wanted: FxHashSet<PathBuf> = folders.into_iter().collect();
        let before = std::mem::replace(&mut *self.listener.watched.lock(), wanted.clone());
        for gone in before.difference(&wanted) {
            // It fails when the folder was deleted, and the watch with it.
            let _ = self.inner.unwatch(gone);
        }
        let mut missed = Vec::new();
        for folder in wanted.difference(&before) {
            match self.inner.watch(folder, RecursiveMode::NonRecursive) {
                Ok(()) => missed.extend(self.changed_in(folder)),
                Err(error) if matches!(error.kind, ErrorKind::MaxFilesWatch) => {
                    tracing::warn!("cannot watch {}: {error}", folder.display());
                    break;
                }
                Err(_) => drop(self.listener.watched.lock().remove(folder)),
            }
        }
        if !missed.is_empty() {
            (self.listener.on_change)(missed);
        }
    }

    /// What may have changed after it was read and before its folder was watched.
    fn changed_in(&self, folder: &Path) -> Vec<PathBuf> {
        let is_recent = |path: &PathBuf| {
            path.metadata()
                .and_then(|about| about.modified())
                .is_ok_and(|time| time >= self.started)
        };
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).chain([folder.to_owned()]).filter(is_recent).collect()
    }
}

//! Hears of changes on the disk, for `check --watch` and for editors that do not report them.

use std::path::PathBuf;

use notify::{EventKind, RecursiveMode, Watcher as _};
use rustc_hash::FxHashSet;

pub struct Watcher {
    inner: notify::RecommendedWatcher,
    watched: FxHashSet<PathBuf>,
}

impl Watcher {
    pub fn new(on_change: impl Fn(Vec<PathBuf>) + Send + 'static) -> Result<Watcher, String> {
        let inner =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| match event {
                Ok(event) if !matches!(event.kind, EventKind::Access(_)) => on_change(event.paths),
                Ok(_) => {}
                Err(error) => tracing::warn!("watching files: {error}"),
            });
        Ok(Watcher {
            inner: inner.map_err(|error| error.to_string())?,
            watched: FxHashSet::default(),
        })
    }

    /// Watches these folders and no others. They come from a scan, which skips the huge ones that
    /// a recursive watch would enter.
    pub fn watch(&mut self, folders: impl IntoIterator<Item = PathBuf>) {
        let wanted: FxHashSet<PathBuf> = folders.into_iter().collect();
        for gone in self.watched.difference(&wanted) {
            // It fails when the folder was deleted, and the watch with it.
            let _ = self.inner.unwatch(gone);
        }
        // A folder may have been deleted and made again, so known ones are watched anew.
        for folder in &wanted {
            if let Err(error) = self.inner.watch(folder, RecursiveMode::NonRecursive) {
                tracing::warn!("cannot watch {}: {error}", folder.display());
                break;
            }
        }
        self.watched = wanted;
    }
}

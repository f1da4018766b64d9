//! The inputs: each file's text, and one revision that stands for how files find each other.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use hir::{FileId, ItemId};
use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::{Host, Source};

#[salsa::db]
pub trait Db: salsa::Database {
    /// Reads the file if this is the first need of it.
    fn file(&self, id: FileId) -> File;
    /// The host, for a query that must run again when files come or go.
    fn host(&self) -> &dyn Host;
    /// A database of the same files that shares no results with this one, to try edits in. Its
    /// queries are cancelled with those of this one.
    fn scratch(&self) -> Database;
}

#[salsa::input]
pub struct File {
    #[returns(copy)]
    pub id: FileId,
    pub source: Source,
}

#[salsa::input(singleton)]
struct Structure {
    #[returns(copy)]
    revision: u64,
}

/// An item as a query's key. Salsa reuses the keys of names that were only typed in passing.
#[salsa::interned(revisions = 32)]
pub(crate) struct Key<'db> {
    #[returns(copy)]
    pub id: ItemId,
}

/// A clone is a snapshot for another thread. A change waits until all snapshots are dropped, and
/// cancels their queries.
#[salsa::db]
pub struct Database {
    storage: salsa::Storage<Self>,
    host: Arc<dyn Host>,
    files: AssertUnwindSafe<Arc<RwLock<FxHashMap<FileId, File>>>>,
}

impl Clone for Database {
    fn clone(&self) -> Self {
        let files = AssertUnwindSafe(self.files.0.clone());
        Database { storage: self.storage.clone(), host: self.host.clone(), files }
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn file(&self, id: FileId) -> File {
        if let Some(&file) = self.files.read().get(&id) {
            return file;
        }
        let source = self.host.read(id);
        let durability = durability(&source);
        let new = || {
            File::builder(id, source)
                .id_durability(Durability::HIGH)
                .source_durability(durability)
                .new(self)
        };
        *self.files.write().entry(id).or_insert_with(new)
    }

    fn host(&self) -> &dyn Host {
        Structure::get(self).revision(self);
        &*self.host
    }

    fn scratch(&self) -> Database {
        let original = Mutex::new(self.clone());
        let on_event = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { .. } = event.kind {
                salsa::Database::unwind_if_revision_cancelled(&*original.lock());
            }
        };
        Database::with_events(self.host.clone(), Some(Box::new(on_event)))
    }
}

/// After a keystroke salsa checks only what depends on a file that is being edited.
fn durability(source: &Source) -> Durability {
    if source.is_edited { Durability::LOW } else { Durability::MEDIUM }
}

type OnEvent = Box<dyn Fn(salsa::Event) + Send + Sync>;

impl Database {
    /// `observer` hears of every query that runs, for tests of what is reused.
    pub fn new(host: Arc<dyn Host>, observer: Option<Box<dyn Fn(String) + Send + Sync>>) -> Self {
        let on_event = observer.map(|observer| -> OnEvent {
            Box::new(move |event| {
                if let salsa::EventKind::WillExecute { database_key } = event.kind {
                    observer(format!("{database_key:?}"));
                }
            })
        });
        Database::with_events(host, on_event)
    }

    fn with_events(host: Arc<dyn Host>, on_event: Option<OnEvent>) -> Self {
        let files = AssertUnwindSafe(Arc::default());
        let db = Database { storage: salsa::Storage::new(on_event), host, files };
        let _ = Structure::builder(0).durability(Durability::MEDIUM).new(&db);
        db
    }

    /// Cancels the queries of all snapshots and waits until they are dropped.
    pub fn cancel_snapshots(&mut self) {
        salsa::Database::trigger_cancellation(self);
    }

    /// Lets another thread cancel this snapshot's queries.
    pub fn canceller(&self) -> impl Fn() + Send + Sync + use<> {
        let token = salsa::Database::cancellation_token(self);
        move || token.cancel()
    }

    /// The files that have been read.
    pub fn known_files(&self) -> Vec<FileId> {
        self.files.read().keys().copied().collect()
    }

    /// Asks the host again for a file's text, if it was ever read.
    pub fn reread(&mut self, id: FileId) {
        let Some(file) = self.files.read().get(&id).copied() else { return };
        let source = self.host.read(id);
        if *file.source(self) != source {
            file.set_source(self).with_durability(durability(&source)).to(source);
        }
    }

    /// Gives a file of a [`Db::scratch`] database another text than the host's.
    pub fn suppose(&mut self, id: FileId, text: Arc<str>) {
        let file = self.file(id);
        if file.source(self).text != text {
            let source = Source { text, is_edited: true, ..file.source(self).clone() };
            file.set_source(self).with_durability(durability(&source)).to(source);
        }
    }

    /// To be called when files come or go, or a manifest changes.
    pub fn invalidate_structure(&mut self) {
        let structure = Structure::get(self);
        let next = structure.revision(self) + 1;
        structure.set_revision(self).to(next);
    }
}

/// Runs queries, and gives `None` if they were cancelled.
pub fn unless_cancelled<R>(queries: impl FnOnce() -> R) -> Option<R> {
    salsa::Cancelled::catch(AssertUnwindSafe(queries)).ok()
}

/// Whether what was caught unwinding is a cancellation, rather than a panic.
pub fn is_cancellation(unwinding: &(dyn std::any::Any + Send)) -> bool {
    unwinding.is::<salsa::Cancelled>()
}

//! The inputs: each file's text, and one revision that stands for how files find each other.
//!
//! After a change, salsa looks again at every result that rests on an input of the same durability
//! or a lower one, and at no other. So the three durabilities set what a keystroke costs.
//!
//! | Durability | Inputs | A change is followed by a look at |
//! | --- | --- | --- |
//! | High | The files that nobody is typing in, and the structure | Everything |
//! | Medium | An edited file as it was when it last [settled](crate::focus) | What rests on edited files |
//! | Low | Its latest text, and so the one definition that is being typed in | What rests on that body |

use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use hir::{FileId, ItemId, Lowered};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use crate::focus::Settled;
use crate::reading::Reading;
use crate::{Host, Source};

#[salsa::db]
pub trait Db: salsa::Database {
    /// Reads the file if this is the first need of it.
    fn file(&self, id: FileId) -> File;
    fn has_read(&self, id: FileId) -> bool;
    /// Unwinds if the answer is no longer wanted. Long work that asks no queries must call this.
    fn check_cancelled(&self);
    /// The host, for a query that must run again when files come or go.
    fn host(&self) -> &dyn Host;
    /// A database of the same files that shares no results with this one, to try edits in. Its
    /// queries are cancelled with those of this one.
    fn scratch(&self) -> Database;
    /// How each file was last read, kept beside the queries for the next edit to start from.
    fn readings(&self) -> &Mutex<FxHashMap<FileId, Reading>>;
}

#[salsa::input]
pub struct File {
    #[returns(copy)]
    pub id: FileId,
    pub source: Source,
    pub(crate) settled: Settled,
    /// The items of `source`, unless they are those of `settled`.
    pub(crate) latest: Option<Arc<Lowered>>,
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
    /// Indexed by id. Every query looks here, so reading takes no lock.
    files: AssertUnwindSafe<Arc<boxcar::Vec<OnceLock<File>>>>,
    readings: AssertUnwindSafe<Arc<Mutex<FxHashMap<FileId, Reading>>>>,
    /// Salsa forgets that a snapshot was cancelled whenever an outermost query ends, even if that
    /// query never noticed.
    is_cancelled: Arc<AtomicBool>,
}

impl Clone for Database {
    fn clone(&self) -> Self {
        let files = AssertUnwindSafe(self.files.0.clone());
        let readings = AssertUnwindSafe(self.readings.0.clone());
        let (storage, host) = (self.storage.clone(), self.host.clone());
        Database { storage, host, files, readings, is_cancelled: Arc::default() }
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn file(&self, id: FileId) -> File {
        loop {
            match self.files.get(id.0 as usize) {
                Some(slot) => return *slot.get_or_init(|| self.read_file(id)),
                None => _ = self.files.push(OnceLock::new()),
            }
        }
    }

    fn has_read(&self, id: FileId) -> bool {
        self.file_if_read(id).is_some()
    }

    fn check_cancelled(&self) {
        if self.is_cancelled.load(Ordering::Relaxed) {
            salsa::Database::cancellation_token(self).cancel();
        }
        salsa::Database::unwind_if_revision_cancelled(self);
    }

    fn host(&self) -> &dyn Host {
        Structure::get(self).revision(self);
        &*self.host
    }

    fn readings(&self) -> &Mutex<FxHashMap<FileId, Reading>> {
        &self.readings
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

struct Durabilities {
    settled: Durability,
    latest: Durability,
}

impl Durabilities {
    fn of(source: &Source) -> Self {
        match source.is_edited {
            true => Durabilities { settled: Durability::MEDIUM, latest: Durability::LOW },
            false => Durabilities { settled: Durability::HIGH, latest: Durability::HIGH },
        }
    }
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
        let (files, readings) =
            (AssertUnwindSafe(Arc::default()), AssertUnwindSafe(Arc::default()));
        let storage = salsa::Storage::new(on_event);
        let db = Database { storage, host, files, readings, is_cancelled: Arc::default() };
        let _ = Structure::builder(0).durability(Durability::HIGH).new(&db);
        db
    }

    fn read_file(&self, id: FileId) -> File {
        let source = self.host.read(id);
        let (durability, settled) = (Durabilities::of(&source), Settled::unread(&source));
        File::builder(id, source, settled, None)
            .id_durability(Durability::HIGH)
            .source_durability(durability.latest)
            .latest_durability(durability.latest)
            .settled_durability(durability.settled)
            .new(self)
    }

    fn file_if_read(&self, id: FileId) -> Option<File> {
        self.files.get(id.0 as usize)?.get().copied()
    }

    /// Cancels the queries of all snapshots and waits until they are dropped.
    pub fn cancel_snapshots(&mut self) {
        salsa::Database::trigger_cancellation(self);
    }

    /// Lets another thread cancel this snapshot's queries.
    pub fn canceller(&self) -> impl Fn() + Send + Sync + use<> {
        let token = salsa::Database::cancellation_token(self);
        let is_cancelled = self.is_cancelled.clone();
        move || {
            is_cancelled.store(true, Ordering::Relaxed);
            token.cancel();
        }
    }

    /// The files that have been read.
    pub fn known_files(&self) -> Vec<FileId> {
        self.files.iter().filter_map(|(_, slot)| Some(slot.get()?.id(self))).collect()
    }

    /// Asks the host again for a file's text, if it was ever read.
    pub fn reread(&mut self, id: FileId) {
        let Some(file) = self.file_if_read(id) else { return };
        let source = self.host.read(id);
        if *file.source(self) != source {
            self.set_source(file, source);
        }
    }

    /// Gives a file of a [`Db::scratch`] database another text than the host's.
    pub fn suppose(&mut self, id: FileId, text: Arc<str>) {
        let file = self.file(id);
        if file.source(self).text != text {
            let source = Source { text, is_edited: true, ..file.source(self).clone() };
            self.set_source(file, source);
        }
    }

    /// Reads again just the items that have changed, if that can be done. A whole file is left for a
    /// query to parse, since this runs on the thread that takes the user's next key.
    fn set_source(&mut self, file: File, source: Source) {
        let (id, durability) = (file.id(self), Durabilities::of(&source));
        let earlier = self.readings.lock().remove(&id).filter(|_| source.is_edited);
        let revision = earlier.and_then(|earlier| earlier.revised(&source.text));
        let settled = file.settled(self);
        let new_settled = match &revision {
            Some(revision) if settled.holds_for(&revision.reading.lowered) => None,
            Some(revision) => Some(Settled::after(revision)),
            None => Some(Settled::unread(&source)),
        };
        if let Some(settled) = new_settled {
            file.set_settled(self).with_durability(durability.settled).to(settled);
        }
        let latest = revision.as_ref().map(|revision| revision.reading.lowered.clone());
        file.set_latest(self).with_durability(durability.latest).to(latest);
        file.set_source(self).with_durability(durability.latest).to(source);
        self.readings.lock().extend(revision.map(|revision| (id, revision.reading)));
    }

    /// To be called when files come or go, or a manifest changes.
    pub fn invalidate_structure(&mut self) {
        let structure = Structure::get(self);
        let next = structure.revision(self) + 1;
        structure.set_revision(self).to(next);
        // A file may now be of another language, or another module.
        let is_stale =
            |&id: &FileId, reading: &mut Reading| !reading.is_as(&self.host.file_info(id));
        let stale: Vec<FileId> = self.readings.lock().extract_if(is_stale).map(|it| it.0).collect();
        for file in stale.into_iter().map(|id| self.file(id)).collect::<Vec<_>>() {
            self.set_source(file, file.source(self).clone());
        }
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

//! Works out diagnostics after every change: the edited file first, the open ones, then the rest.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use hir::FileId;
use parking_lot::Mutex;
use project::Watcher;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::Client;
use tower_lsp::lsp_types::Url;

use crate::context::Context;
use crate::handlers::diagnostics::{Report, manifest_reports, report};
use crate::outbox::Outbox;
use crate::state::{Roots, State};

/// What wakes the checker.
pub(crate) enum Event {
    /// The client knows of this change, and will pull diagnostics if it pulls at all.
    Edited,
    /// It may not know what this one affects.
    Changed,
    /// From the server's own watcher.
    OnDisk(Vec<PathBuf>),
}

struct Checker {
    state: Arc<Mutex<State>>,
    events: mpsc::Sender<Event>,
    outbox: Outbox,
    /// For each file that has been reported on: its address, and a digest of the report.
    published: FxHashMap<FileId, (Url, u64)>,
    watcher: Option<Watcher>,
    /// The scan and the count of files that the watcher was last set up for.
    watched: Option<(Arc<Roots>, usize)>,
    /// The workspace folders that have been checked whole once.
    loaded: Vec<PathBuf>,
    /// Whether something has changed since the last round that came to its end.
    is_behind: bool,
}

#[derive(PartialEq)]
enum Round {
    Done,
    Overtaken,
}

pub(crate) fn start(
    client: Client,
    state: Arc<Mutex<State>>,
    events: (mpsc::Sender<Event>, mpsc::Receiver<Event>),
) {
    let (sender, receiver) = events;
    let outbox = Outbox::start(client);
    let events = sender.clone();
    let watcher = Watcher::new(move |paths| drop(sender.send(Event::OnDisk(paths))));
    let watcher = watcher.inspect_err(|error| tracing::warn!("cannot watch files: {error}")).ok();
    let run = move || {
        let published = FxHashMap::default();
        let mut checker = Checker {
            state,
            events,
            outbox,
            published,
            watcher,
            watched: None,
            loaded: Vec::new(),
            is_behind: false,
        };
        loop {
            let first = (!checker.is_behind).then(|| receiver.recv().ok()).flatten();
            checker.take_in(first.into_iter().chain(receiver.try_iter()));
        }
    };
    if let Err(error) = std::thread::Builder::new()
        .name("checker".to_owned())
        .stack_size(crate::STACK_SIZE)
        .spawn(run)
    {
        tracing::error!("cannot start the checker: {error}");
    }
}

impl Checker {
    fn take_in(&mut self, events: impl Iterator<Item = Event>) {
        let (mut paths, mut is_edited, mut is_news) = (Vec::new(), false, false);
        for event in events {
            match event {
                Event::Edited => is_edited = true,
                Event::Changed => is_news = true,
                Event::OnDisk(more) => paths.extend(more),
            }
        }
        paths.sort();
        paths.dedup();
        is_news |= !paths.is_empty() && self.state.lock().paths_changed(paths);
        let session = self.state.lock().session.clone();
        if is_news {
            self.outbox.refresh_diagnostics(&session.client);
        }
        if is_news || (is_edited && session.documents.len() > 1) {
            self.outbox.refresh_decorations(&session.client);
        }
        self.is_behind |= is_edited || is_news;
        if self.is_behind {
            self.is_behind = match catch_unwind(AssertUnwindSafe(|| self.round())) {
                Ok(round) => round == Round::Overtaken,
                Err(unwinding) => analysis::is_cancellation(&*unwinding),
            };
        }
    }

    fn round(&mut self) -> Round {
        let context = self.state.lock().context();
        let session = context.session.clone();
        let mut open: Vec<FileId> = session
            .documents
            .keys()
            .copied()
            .filter(|&file| context.snapshot.language(file).is_some())
            .collect();
        open.sort_by_key(|&file| (Some(file) != session.latest, file));
        open.iter().for_each(|&file| self.check(&context, file));
        drop(context);

        // A scan may be long, and holds no snapshot that an edit would have to wait for.
        let scan = session.roots.scan();
        let context = {
            let mut state = self.state.lock();
            if state.workspace.set_manifests(scan.manifests.clone()) {
                let _ = self.events.send(Event::Changed);
                return Round::Overtaken;
            }
            // A file that was edited meanwhile goes first.
            if !Arc::ptr_eq(&state.session, &session) {
                return Round::Overtaken;
            }
            state.context()
        };

        let files = context.all_files();
        let shows_progress =
            self.loaded != session.roots.folders && session.client.has("/window/workDoneProgress");
        for (done, &file) in
            files.iter().enumerate().filter(|(_, file)| !session.documents.contains_key(file))
        {
            if shows_progress && (!self.outbox.is_loading || done.is_multiple_of(32)) {
                self.outbox.report_progress(done, files.len());
            }
            self.check(&context, file);
        }
        let manifests: BTreeMap<FileId, Report> = manifest_reports(&context, &files);
        let current: FxHashSet<FileId> =
            files.into_iter().chain(manifests.keys().copied()).collect();
        manifests.into_iter().for_each(|(file, report)| self.publish(&context, file, report));
        let gone: Vec<_> = self.published.extract_if(|file, _| !current.contains(file)).collect();
        gone.into_iter().for_each(|(_, (uri, _))| self.outbox.withdraw(uri));
        self.watch(&context);
        self.loaded = session.roots.folders.clone();
        self.outbox.end_progress();
        Round::Done
    }

    /// A panic in one file costs that file's diagnostics, and no other's.
    fn check(&mut self, context: &Context, file: FileId) {
        match catch_unwind(AssertUnwindSafe(|| report(context, file))) {
            Ok(report) => self.publish(context, file, report),
            Err(unwinding) if analysis::is_cancellation(&*unwinding) => {
                std::panic::resume_unwind(unwinding)
            }
            Err(_) => tracing::error!("checking {:?} failed", context.snapshot.path(file)),
        }
    }

    fn publish(&mut self, context: &Context, file: FileId, report: Report) {
        let document = context.session.documents.get(&file);
        let known = self.published.get(&file).map(|entry| entry.1);
        let is_news = known
            .map_or(document.is_some() || !report.items.is_empty(), |known| known != report.digest);
        if let Some(uri) =
            (is_news && !context.client().pulls_diagnostics()).then(|| context.uri(file)).flatten()
        {
            // A client may spell an address in its own way, and take the two for two files.
            let earlier = self.published.insert(file, (uri.clone(), report.digest));
            earlier
                .filter(|earlier| earlier.0 != uri)
                .inspect(|earlier| self.outbox.withdraw(earlier.0.clone()));
            self.outbox.publish(uri, report.items, document.map(|document| document.version));
        }
    }

    /// Watches what the client does not: all, or only what lies outside the workspace.
    fn watch(&mut self, context: &Context) {
        let (roots, count) = (&context.session.roots, context.snapshot.file_count());
        if self.watched.as_ref().is_some_and(|last| Arc::ptr_eq(&last.0, roots) && last.1 == count)
        {
            return;
        }
        let mut folders = [&context.snapshot.folders_in_use()[..], &roots.scan().folders].concat();
        if context.client().watches_files() {
            folders.retain(|folder| !roots.folders.iter().any(|root| folder.starts_with(root)));
        }
        if let Some(watcher) = &mut self.watcher {
            watcher.watch(folders);
        }
        self.watched = Some((roots.clone(), count));
    }
}

//! Runs each request on a worker, over a snapshot of the state at the moment it arrived.
//!
//! tower-lsp starts handlers in order but interleaves them at every `await`. So each handler
//! changes or reads the state before its first one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};

use hir::{FileId, Lang};
use parking_lot::Mutex;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

use crate::checker::{self, Event};
use crate::context::Context;
use crate::errors::{internal_error, refusal};
use crate::outbox::Outbox;
use crate::scanner;
use crate::state::State;
use crate::testing::Continuous;
use crate::workers::{Length, Workers, spawn_thread};

pub(crate) struct Backend {
    pub client: Client,
    pub state: Arc<Mutex<State>>,
    events: mpsc::Sender<Event>,
    workers: Workers,
    /// Held during the look at the disk that follows a save, so that saving many files starts one.
    pub after_save: tokio::sync::Mutex<()>,
}

/// tower-lsp drops a cancelled request's future, and this then stops its work.
struct CancelOnDrop<F: Fn()>(F);

impl<F: Fn()> Drop for CancelOnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl Backend {
    pub fn new(client: Client, languages: &'static [Lang], workers: Workers) -> Self {
        let (scan_requests, to_scan) = mpsc::channel();
        let (events, to_check) = mpsc::channel();
        let state = Arc::new(Mutex::new(State::new(languages, scan_requests)));
        let backend = Backend { client, state, events, workers, after_save: Default::default() };

        let (state, outbox) = (backend.state.clone(), Outbox::start(backend.client.clone()));
        let tests = Continuous::start(state.clone(), backend.events.clone());
        spawn_thread("checker", move || checker::run(state, outbox, tests, &to_check));
        let (state, events) = (backend.state.clone(), backend.events.clone());
        spawn_thread("scanner", move || {
            scanner::run(&state, &to_scan, || drop(events.send(Event::Changed)))
        });
        backend.watch_disk();
        backend
    }

    /// Whatever the client says of its own watching: some report only the files that they write.
    fn watch_disk(&self) {
        let (state, events) = (self.state.clone(), self.events.clone());
        let disk = state.lock().workspace.disk();
        let watching = project::watch(disk, move |paths| {
            if state.lock().paths_changed(&paths) {
                let _ = events.send(Event::Changed);
            }
        });
        if let Err(error) = watching {
            tracing::error!("cannot watch files: {error}");
        }
    }

    pub fn change(&self, event: Event, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock());
        self.wake_checker(event);
    }

    pub fn wake_checker(&self, event: Event) {
        // The checker lives as long as the process.
        let _ = self.events.send(event);
    }

    pub fn paths_changed(&self, paths: &[std::path::PathBuf]) {
        if self.state.lock().paths_changed(paths) {
            self.wake_checker(Event::Changed);
        }
    }

    /// To be awaited before making edits for closed files. They have no version by which a client
    /// could refuse a stale edit, and a watcher may lag or, on a network drive, hear nothing.
    pub async fn catch_up_with_disk(&self, document: Option<&Url>) -> Result<()> {
        let version = || document.and_then(|uri| self.state.lock().version(uri));
        let (first_version, disk) = (version(), self.state.lock().workspace.disk());
        let stale = tokio::task::spawn_blocking(move || disk.stale_paths()).await;
        self.paths_changed(&stale.map_err(|error| refusal(error.to_string()))?);
        if version() == first_version { Ok(()) } else { Err(Error::content_modified()) }
    }

    /// Work that a change cancels starts again, unless the change was to `document`: positions
    /// in that are stale then.
    pub async fn run<R: Send + 'static>(
        &self,
        document: Option<&Url>,
        length: Length,
        work: impl Fn(&Context, Option<FileId>) -> Result<R> + Send + Sync + 'static,
    ) -> Result<R> {
        if document.is_some_and(|uri| self.state.lock().turn_to(uri)) {
            self.wake_checker(Event::Changed);
        }
        let version = || document.and_then(|uri| self.state.lock().version(uri));
        let (work, first_version) = (Arc::new(work), version());
        while version() == first_version {
            let (context, file) = {
                let state = self.state.lock();
                (state.context(), document.and_then(|uri| state.file(uri)))
            };
            let _cancel = CancelOnDrop(context.snapshot.canceller());
            let (sender, receiver) = tokio::sync::oneshot::channel();
            let work = work.clone();
            let job = move || {
                drop(sender.send(catch_unwind(AssertUnwindSafe(move || work(&context, file)))))
            };
            self.workers.spawn(length, job);
            match receiver.await.map_err(|_| refusal("there is no room for another thread"))? {
                Ok(answer) => return answer,
                Err(unwinding) if analysis::is_cancellation(&*unwinding) => {}
                Err(panic) => return Err(internal_error(&*panic)),
            }
        }
        Err(Error::content_modified())
    }

    /// A document in none of the languages has no answer.
    pub async fn starting_in<R: Send + 'static>(
        &self,
        uri: &Url,
        length: Length,
        work: impl Fn(&Context, FileId) -> Result<Option<R>> + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        let served = move |context: &Context, file: Option<FileId>| match file {
            Some(file) if context.snapshot.language(file).is_some() => work(context, file),
            _ => Ok(None),
        };
        self.run(Some(uri), length, served).await
    }

    pub async fn in_file<R: Send + 'static>(
        &self,
        uri: &Url,
        work: impl Fn(&Context, FileId) -> Result<Option<R>> + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        self.starting_in(uri, Length::Short, work).await
    }

    pub async fn at_position<R: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        length: Length,
        work: impl Fn(&Context, FileId, syntax::TextSize) -> Option<R> + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        self.starting_in(&at.text_document.uri, length, move |context, file| {
            Ok(work(context, file, context.offset(file, at.position)))
        })
        .await
    }

    /// For a request that the user types on from. The next key does not overtake it, as long as the
    /// text before its position stays: the answer is then found in the newer text, and still holds.
    pub async fn while_typing<R: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        work: fn(&Context, FileId, syntax::TextSize) -> Option<R>,
    ) -> Result<Option<R>> {
        let text_before = || self.state.lock().text_before(&at);
        let first_text = text_before();
        loop {
            match self.at_position(at.clone(), Length::Short, work).await {
                Err(error)
                    if error.code == ErrorCode::ContentModified && text_before() == first_text => {}
                answer => return answer,
            }
        }
    }
}

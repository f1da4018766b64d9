//! Runs each request on a worker, over a snapshot of the state at the moment it arrived.
//!
//! tower-lsp starts handlers in order but interleaves them at every `await`. So each handler
//! changes or reads the state before its first one.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};

use hir::{FileId, Lang};
use parking_lot::Mutex;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

use crate::checker::{self, Event};
use crate::context::Context;
use crate::state::State;
use crate::workers::{Length, Workers};

pub(crate) struct Backend {
    pub client: Client,
    pub state: Arc<Mutex<State>>,
    events: mpsc::Sender<Event>,
    workers: Workers,
}

/// An error whose message is for the user.
pub(crate) fn refusal(message: impl Into<String>) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error {
        code: ErrorCode::ServerError(REQUEST_FAILED),
        message: message.into().into(),
        data: None,
    }
}

pub(crate) fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let reason = panic
        .downcast_ref::<&str>()
        .copied()
        .or_else(|| Some(panic.downcast_ref::<String>()?.as_str()));
    Error {
        message: format!("Hindsight failed on this request: {}", reason.unwrap_or("a panic"))
            .into(),
        ..Error::internal_error()
    }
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
        let state = Arc::new(Mutex::new(State::new(languages)));
        let (events, receiver) = mpsc::channel();
        checker::start(client.clone(), state.clone(), (events.clone(), receiver));
        Backend { client, state, events, workers }
    }

    pub fn change(&self, event: Event, change: impl FnOnce(&mut State)) {
        change(&mut self.state.lock());
        self.wake_checker(event);
    }

    pub fn wake_checker(&self, event: Event) {
        // The checker lives as long as the process.
        let _ = self.events.send(event);
    }

    /// Work that a change cancels starts again, unless the change was to `document`: positions
    /// in that are stale then.
    pub async fn run<R: Send + 'static>(
        &self,
        document: Option<&Url>,
        length: Length,
        work: impl Fn(&Context, Option<FileId>) -> Result<R> + Send + Sync + 'static,
    ) -> Result<R> {
        let (work, mut first_version) = (Arc::new(work), None);
        loop {
            let (context, file) = {
                let state = self.state.lock();
                let file = document.and_then(|uri| state.file(uri));
                (state.context(), file)
            };
            let version =
                file.and_then(|file| context.session.documents.get(&file)).map(|open| open.version);
            if *first_version.get_or_insert(version) != version {
                drop(context);
                return Err(Error::content_modified());
            }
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
}

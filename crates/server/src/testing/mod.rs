//! Tests and examples in the editor: the requests of a test explorer, and lenses for other clients.

mod continuous;
mod findings;
mod messages;
mod run;

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hir::FileId;
use ide::testing::{self, TestNode};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde_json::json;
use tokio::sync::{mpsc, oneshot};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeLens, Command, MessageType, Url};

pub(crate) use self::continuous::Continuous;
pub(crate) use self::findings::{diagnostics, fixes};
use self::messages::{
    Choice, ListParams, Node, RunParams, Summary, TestEvent, TestEvents, TestFile,
};
use self::run::Run;
use crate::backend::Backend;
use crate::checker::Event;
use crate::context::Context;
use crate::errors::refusal;
use crate::protocol;
use crate::workers::{Length, spawn_thread};

/// What lasts from one run to the next.
pub(crate) struct Testing {
    memory: Mutex<eval::testing::Memory>,
    passed_examples: Mutex<FxHashSet<u64>>,
    findings: findings::Findings,
    /// The seed to use if the settings give none. It lasts as long as the server, so a failing fuzz
    /// test keeps failing until it is mended.
    seed: u64,
}

impl Default for Testing {
    fn default() -> Self {
        let (memory, passed_examples, findings) = Default::default();
        Testing { memory, passed_examples, findings, seed: RandomState::new().hash_one(()) >> 32 }
    }
}

/// The paths of what is written in a file, a group's before those inside it.
fn written(context: &Context, file: FileId) -> Vec<Vec<TestNode>> {
    let mut paths = testing::outline(context.db(), file);
    paths.extend(testing::examples(context.db(), file).into_iter().map(|it| it.case.path));
    paths
}

/// A node for each path and for each of its groups, once.
fn nodes<'p>(
    context: &Context,
    file: FileId,
    paths: impl Iterator<Item = &'p [TestNode]>,
) -> Vec<Node> {
    let mut seen = FxHashSet::default();
    let prefixes = paths.flat_map(|path| (1..=path.len()).map(|end| &path[..end]));
    let nodes = prefixes.filter_map(|path| {
        let range = path.last()?.range.map(|range| context.range(file, range));
        seen.insert(names(path)).then(|| Node { path: names(path), range })
    });
    nodes.collect()
}

fn names(path: &[TestNode]) -> Vec<String> {
    path.iter().map(|node| node.name.clone()).collect()
}

fn is_users(context: &Context, file: FileId) -> bool {
    context.snapshot.language(file).is_some()
        && analysis::file_info(context.db(), file).kind == analysis::FileKind::User
}

pub(crate) fn lenses(context: &Context, file: FileId) -> Vec<CodeLens> {
    let is_wanted = context.session.settings.shows_test_lenses
        && !context.client().has("/experimental/hindsightTests")
        && is_users(context, file);
    let Some(uri) = context.uri(file).filter(|_| is_wanted) else { return Vec::new() };
    let paths = written(context, file);
    let lenses = paths.iter().enumerate().filter_map(|(at, path)| {
        let is_group =
            paths.get(at + 1).is_some_and(|next| next.len() > path.len() && next.starts_with(path));
        let title = match (is_group, path[0].name == testing::EXAMPLES) {
            (true, _) => "Run tests",
            (false, true) => "Check example",
            (false, false) => "Run test",
        };
        let arguments = Some(vec![json!(uri), json!(names(path))]);
        let command = Command::new(title.to_owned(), protocol::RUN_TESTS.to_owned(), arguments);
        let range = context.range(file, path.last()?.range?);
        Some(CodeLens { range, command: Some(command), data: None })
    });
    lenses.collect()
}

/// A run as its request sees it. tower-lsp drops a cancelled request's future, and that stops the run.
struct Running {
    events: mpsc::UnboundedReceiver<TestEvent>,
    summary: oneshot::Receiver<Summary>,
    stop: Arc<AtomicBool>,
}

impl Running {
    /// Waits for an event, and returns all that have arrived. `None` once the run has ended.
    async fn next_events(&mut self) -> Option<Vec<TestEvent>> {
        let mut events = Vec::new();
        (self.events.recv_many(&mut events, usize::MAX).await > 0).then_some(events)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

impl Backend {
    pub(crate) async fn tests(&self, params: ListParams) -> Result<Vec<TestFile>> {
        let uri = params.text_document.map(|document| document.uri);
        let (is_one, length) =
            (uri.is_some(), uri.as_ref().map_or(Length::Long, |_| Length::Short));
        let list = move |context: &Context, file: Option<FileId>| {
            let files = if is_one { file.into_iter().collect() } else { context.all_files() };
            let listed = files.into_iter().filter(|&it| is_users(context, it)).filter_map(|file| {
                let paths = written(context, file);
                let nodes = nodes(context, file, paths.iter().map(Vec::as_slice));
                let has_tests = !nodes.is_empty() || testing::has_tests(context.db(), file);
                Some(TestFile { uri: context.uri(file).filter(|_| has_tests)?, nodes })
            });
            Ok(listed.collect())
        };
        self.run(uri.as_ref(), length, list).await
    }

    pub(crate) async fn run_tests(&self, params: RunParams) -> Result<Summary> {
        let (run, mut running) = (params.run, self.start_run(params, false));
        while let Some(events) = running.next_events().await {
            self.client.send_notification::<TestEvents>(TestEvents { run, events }).await;
        }
        let events = vec![TestEvent::Ended];
        self.client.send_notification::<TestEvents>(TestEvents { run, events }).await;
        self.finish_run(running).await
    }

    /// Runs the tests of a code lens. Failures become diagnostics, and the summary a message.
    pub(crate) async fn run_tests_at(&self, uri: Url, path: Vec<String>) -> Result<Summary> {
        let include = Some(vec![Choice { uri, path }]);
        let mut running = self.start_run(RunParams { include, ..RunParams::default() }, true);
        let mut first_trouble = None;
        while let Some(events) = running.next_events().await {
            first_trouble = first_trouble.or_else(|| events.iter().find_map(TestEvent::trouble));
        }
        let summary = self.finish_run(running).await?;
        let sum = format!("{} passed, {} failed.", summary.passed, summary.failed);
        let (kind, text) = match first_trouble {
            Some(trouble) if summary.passed + summary.failed == 0 => (MessageType::ERROR, trouble),
            Some(trouble) => (MessageType::ERROR, format!("{sum}\n{trouble}")),
            None => (MessageType::INFO, sum),
        };
        self.client.show_message(kind, text).await;
        Ok(summary)
    }

    fn start_run(&self, params: RunParams, marks_failed_tests: bool) -> Running {
        let (sender, events) = mpsc::unbounded_channel();
        let (finish, summary) = oneshot::channel();
        let (stop, state) = (Arc::new(AtomicBool::new(false)), self.state.clone());
        let running = Running { events, summary, stop: stop.clone() };
        spawn_thread("tests", move || {
            let is_stopped = || stop.load(Ordering::Relaxed);
            let tell = |event| drop(sender.send(event));
            let run = Run::new(&state, &params, marks_failed_tests, &is_stopped, &tell);
            drop(finish.send(run.carry_out()));
        });
        running
    }

    async fn finish_run(&self, mut running: Running) -> Result<Summary> {
        let summary = (&mut running.summary).await;
        let summary = summary.map_err(|_| refusal("the tests could not be run"))?;
        if summary.has_new_findings {
            self.wake_checker(Event::Changed);
        }
        Ok(summary)
    }
}

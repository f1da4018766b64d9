//! The thread that works out diagnostics.
//!
//! After every change it starts a *round* on a snapshot: the edited file first, then the other
//! open ones, then the rest of the workspace. The next change cancels the round, and a new one
//! starts from the top. That is cheap, because salsa has kept all that the change did not touch.
//!
//! Its invariant: whenever it is idle, a round has run to its end since the last change, and the
//! client shows just what that round found. To that end it keeps a digest of what it last sent for
//! each file, sends a report only if the digest differs, and withdraws those of files that a whole
//! round did not meet. So typing three keys in `A.elm` may send three reports for `A.elm`, and one
//! or none for `B.elm`, which imports it.
//!
//! It never takes the state's lock while it holds a snapshot, since a change holds that lock while
//! it waits for snapshots to go. The scheme of snapshots and cancellation is rust-analyzer's.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use hir::FileId;
use ide::SharedFiles;
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::Url;

use crate::context::Context;
use crate::diagnostics::{Report, manifest_reports, report};
use crate::outbox::Outbox;
use crate::state::State;
use crate::status::{self, Status};
use crate::testing::Continuous;

/// How long a module that seems to be in no project waits for the first scan to find it one.
const PATIENCE_FOR_SCAN: Duration = Duration::from_millis(500);

/// A shorter round does not show as "checking", or the status would flicker at every key.
const NOTICEABLE_ROUND: Duration = Duration::from_millis(300);

/// What wakes the checker.
#[derive(PartialEq)]
pub(crate) enum Event {
    /// The client knows of this change, and will pull diagnostics if it pulls at all.
    Edited,
    /// It may not know what this one affects.
    Changed,
}

struct Checker {
    state: Arc<Mutex<State>>,
    outbox: Outbox,
    tests: Continuous,
    sent: FxHashMap<FileId, SentReport>,
    /// As of the last round that got so far, so that open files need not wait for it.
    shared: SharedFiles,
    /// The workspace folders that have been checked whole once.
    loaded: Vec<PathBuf>,
    /// Whether a client that pulls has yet to be told of a new report, other than the edited file's.
    owes_refresh: bool,
}

struct SentReport {
    uris: Vec<Url>,
    digest: u64,
}

pub(crate) fn run(
    state: Arc<Mutex<State>>,
    outbox: Outbox,
    tests: Continuous,
    events: &mpsc::Receiver<Event>,
) {
    let (sent, shared) = Default::default();
    let mut checker =
        Checker { state, outbox, tests, sent, shared, loaded: Vec::new(), owes_refresh: false };
    while let Ok(event) = events.recv() {
        let mut news = vec![event];
        loop {
            news.extend(events.try_iter());
            checker.ask_for_refreshes(&std::mem::take(&mut news));
            match catch_unwind(AssertUnwindSafe(|| checker.round())) {
                Err(unwinding) if analysis::is_cancellation(&*unwinding) => {}
                Ok(()) | Err(_) => break,
            }
        }
    }
}

impl Checker {
    fn ask_for_refreshes(&mut self, events: &[Event]) {
        let session = self.state.lock().session.clone();
        let is_unforeseen = events.contains(&Event::Changed);
        if is_unforeseen {
            self.outbox.refresh_diagnostics(&session.client);
        }
        if is_unforeseen || (!events.is_empty() && session.documents.len() > 1) {
            self.outbox.refresh_decorations(&session.client);
        }
    }

    fn round(&mut self) {
        let context = self.state.lock().context();
        let session = &context.session;
        let is_first = self.loaded != session.roots.folders;
        let mut open = context.open_files();
        open.sort_by_key(|&file| Some(file) != session.latest);
        let began = Instant::now();
        if is_first {
            self.outbox.report_status(&session.client, Status::Checking);
        }
        for &file in &open {
            if is_first && lacks_project(&context, file) {
                context.wait_for_scan(Some(PATIENCE_FOR_SCAN));
            }
            self.check(&context, file);
        }
        self.pay_refresh(&context);
        self.tests.restart(session);

        let files = context.all_files();
        let shows_progress = is_first && session.client.has("/window/workDoneProgress");
        for (done, &file) in files.iter().enumerate().filter(|(_, file)| !context.is_open(**file)) {
            if shows_progress && (!self.outbox.is_loading || done.is_multiple_of(32)) {
                self.outbox.report_progress(done, files.len());
            }
            if began.elapsed() > NOTICEABLE_ROUND {
                self.outbox.report_status(&session.client, Status::Checking);
            }
            self.check(&context, file);
        }
        self.update_shared_files(&context, &files);
        if is_first || !session.has_read_all.load(Ordering::Relaxed) {
            self.add_project_hints(&context, &open);
        }
        let mut met: FxHashSet<FileId> = files.iter().copied().collect();
        for (manifest, report) in manifest_reports(&context, &files) {
            met.insert(manifest);
            self.send(&context, manifest, report);
        }
        let gone: Vec<SentReport> =
            self.sent.extract_if(|file, _| !met.contains(file)).map(|(_, sent)| sent).collect();
        for sent in gone {
            self.withdraw(&context, sent);
        }
        self.pay_refresh(&context);
        self.loaded = session.roots.folders.clone();
        self.outbox.end_progress();
        let status = status::problem(&context, &open).unwrap_or(Status::Ready);
        self.outbox.report_status(&session.client, status);
    }

    /// The open files' first reports may have gone without the hints that need every module.
    fn add_project_hints(&mut self, context: &Context, open: &[FileId]) {
        context.session.has_read_all.store(true, Ordering::Relaxed);
        for &file in open {
            let digest = |checker: &Self| checker.sent.get(&file).map(|sent| sent.digest);
            let before = digest(self);
            self.check(context, file);
            self.owes_refresh |= context.client().pulls_diagnostics() && digest(self) != before;
        }
    }

    fn update_shared_files(&mut self, context: &Context, files: &[FileId]) {
        let shared = SharedFiles::imported_by(context.db(), files);
        if shared != self.shared {
            self.shared = shared;
            self.owes_refresh = true;
            for &file in files.iter().filter(|&&file| context.snapshot.is_shared(file)) {
                self.check(context, file);
            }
        }
    }

    /// A panic in one file costs that file's diagnostics, and no other's.
    fn check(&mut self, context: &Context, file: FileId) {
        match catch_unwind(AssertUnwindSafe(|| report(context, file, &self.shared))) {
            Ok(report) => self.send(context, file, report),
            Err(unwinding) if analysis::is_cancellation(&*unwinding) => {
                std::panic::resume_unwind(unwinding)
            }
            Err(_) => tracing::error!("checking {:?} failed", context.snapshot.path(file)),
        }
    }

    fn send(&mut self, context: &Context, file: FileId, report: Report) {
        let document = context.document(file);
        let is_news = match self.sent.get(&file) {
            Some(sent) => sent.digest != report.digest,
            None => document.is_some() || !report.items.is_empty(),
        };
        if !is_news {
            return;
        }
        let Some(uri) = context.uri(file) else { return };
        let aliases = document.map_or(&[][..], |document| &document.aliases);
        let uris = [std::slice::from_ref(&uri), aliases].concat();
        // A file's URI can change, and a URI can come to mean another file when a link is changed.
        let is_replaced = |&other: &FileId, sent: &mut SentReport| {
            other == file || sent.uris.iter().any(|own| uris.contains(own))
        };
        let replaced: Vec<SentReport> =
            self.sent.extract_if(is_replaced).map(|(_, sent)| sent).collect();
        self.sent.insert(file, SentReport { uris, digest: report.digest });
        for earlier in replaced {
            self.withdraw(context, earlier);
        }
        if context.client().pulls_diagnostics() {
            self.owes_refresh |= Some(file) != context.session.latest;
            return;
        }
        for alias in aliases {
            self.outbox.publish(alias.clone(), report.items.clone(), None);
        }
        self.outbox.publish(uri, report.items, document.map(|document| document.version.number));
    }

    /// Clears those of its addresses that no other report has taken over.
    fn withdraw(&mut self, context: &Context, report: SentReport) {
        for uri in report.uris {
            if self.sent.values().any(|sent| sent.uris.contains(&uri)) {
                continue;
            } else if context.client().pulls_diagnostics() {
                self.owes_refresh = true;
            } else {
                self.outbox.publish(uri, Vec::new(), None);
            }
        }
    }

    fn pay_refresh(&mut self, context: &Context) {
        if std::mem::take(&mut self.owes_refresh) {
            self.outbox.refresh_diagnostics(context.client());
        }
    }
}

fn lacks_project(context: &Context, file: FileId) -> bool {
    let info = analysis::file_info(context.db(), file);
    info.language.resolver().is_some() && info.project.is_none()
}

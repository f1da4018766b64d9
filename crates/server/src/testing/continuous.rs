//! The setting `tests.continuous`: after each change, the tests and examples of the open files run
//! again, and their failures are diagnostics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};

use parking_lot::Mutex;

use super::messages::{Choice, RunParams};
use super::run::Run;
use crate::checker::Event;
use crate::session::Session;
use crate::state::State;
use crate::workers::spawn_thread;

pub(crate) struct Continuous {
    requests: mpsc::Sender<(u64, Vec<Choice>)>,
    /// The number of the only run that is still wanted.
    latest: Arc<AtomicU64>,
}

impl Continuous {
    pub fn start(state: Arc<Mutex<State>>, checker: mpsc::Sender<Event>) -> Continuous {
        let (requests, received) = mpsc::channel();
        let latest = Arc::new(AtomicU64::new(0));
        let continuous = Continuous { requests, latest: latest.clone() };
        spawn_thread("continuous tests", move || {
            for (number, files) in received {
                let is_stopped = || latest.load(Ordering::Relaxed) != number;
                let params =
                    RunParams { include: Some(files), only_changed: true, ..RunParams::default() };
                let run = || Run::new(&state, &params, true, &is_stopped, &drop).carry_out();
                if catch_unwind(AssertUnwindSafe(run)).is_ok_and(|summary| summary.has_new_findings)
                {
                    let _ = checker.send(Event::Changed);
                }
            }
        });
        continuous
    }

    /// Stops the run that is going on, and starts another if the setting is on.
    pub fn restart(&self, session: &Session) {
        let number = self.latest.fetch_add(1, Ordering::Relaxed) + 1;
        if session.settings.runs_tests_continuously {
            let open = session
                .documents
                .values()
                .map(|it| Choice { uri: it.uri.clone(), path: Vec::new() });
            let _ = self.requests.send((number, open.collect()));
        }
    }
}

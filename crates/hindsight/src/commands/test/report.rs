//! What the three kinds of report share: the order of results, and their sum.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use eval::testing::{Focus, Fuzzing};
use ide::testing::{TestCase, TestOutcome};
use project::Snapshot;

use super::{console, json, junit};
use crate::Status;
use crate::cli::{Test, TestReport};
use crate::output::Output;

pub(super) struct RunStart {
    pub count: usize,
    pub focus: Focus,
    pub fuzzing: Fuzzing,
    pub paths: Vec<PathBuf>,
}

pub(super) struct TestResult {
    pub case: TestCase,
    pub outcome: TestOutcome,
    pub duration: Duration,
    pub log: Vec<String>,
    pub is_reused: bool,
}

#[derive(Default)]
pub(super) struct Summary {
    pub passed: usize,
    pub failed: usize,
    pub todo: usize,
    pub reused: usize,
    pub duration: Duration,
    /// Why the run cannot count as a success, whatever its tests did.
    pub incompleteness: Option<&'static str>,
}

pub(super) trait Reporter {
    /// Hears that one more test has finished, which may not be the next to be reported.
    fn advance(&mut self) {}
    fn result(&mut self, result: &TestResult);
    fn finish(&mut self, summary: &Summary);
}

/// Tests finish in any order, and are reported in that of the source.
pub(super) struct Report<'a> {
    reporter: Box<dyn Reporter + 'a>,
    shows_logs_itself: bool,
    waiting: BTreeMap<usize, TestResult>,
    summary: Summary,
}

impl<'a> Report<'a> {
    pub fn start(snapshot: &'a Snapshot, arguments: &Test, start: RunStart) -> Self {
        let reporter: Box<dyn Reporter> = match arguments.report {
            TestReport::Console => Box::new(console::Console::start(snapshot, arguments, &start)),
            TestReport::Json => Box::new(json::Json::start(snapshot, arguments, &start)),
            TestReport::Junit => Box::new(junit::JUnit::default()),
        };
        let incompleteness = match start.focus {
            Focus::All => None,
            Focus::Skipping => Some("Test.skip was used"),
            Focus::Only => Some("Test.only was used"),
        };
        Report {
            reporter,
            shows_logs_itself: arguments.report == TestReport::Console,
            waiting: BTreeMap::new(),
            summary: Summary { incompleteness, ..Summary::default() },
        }
    }

    /// `at` is the test's place in the order.
    pub fn add(&mut self, at: usize, result: TestResult) {
        self.reporter.advance();
        self.waiting.insert(at, result);
        let summary = &mut self.summary;
        while let Some(next) =
            self.waiting.remove(&(summary.passed + summary.failed + summary.todo))
        {
            *match next.outcome {
                TestOutcome::Passed(_) => &mut summary.passed,
                TestOutcome::Todo(_) => &mut summary.todo,
                TestOutcome::Failed(_) | TestOutcome::Stopped { .. } => &mut summary.failed,
            } += 1;
            summary.reused += usize::from(next.is_reused);
            if !self.shows_logs_itself {
                next.log.iter().for_each(|line| Output::stderr().line(line));
            }
            self.reporter.result(&next);
        }
    }

    pub fn finish(mut self, duration: Duration) -> Status {
        let summary = Summary { duration, ..self.summary };
        self.reporter.finish(&summary);
        match summary {
            Summary { failed: 1.., .. } => Status::TestsFailed,
            Summary { todo: 0, incompleteness: None, .. } => Status::Clean,
            _ => Status::TestsIncomplete,
        }
    }
}

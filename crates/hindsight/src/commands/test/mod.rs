//! `hindsight test`. Its options, reports and exit statuses are those of elm-test.

mod console;
mod json;
mod junit;
mod paths;
mod report;

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eval::testing::{Finished, Focus, Fuzzing, Listener, Listing, Memory, Options, Suite, TestId};
use hir::FileId;
use ide::testing::{self, ExampleChecker, TestCase};
use project::Workspace;

use self::report::{Report, RunStart, TestResult};
use crate::cli::{Test, TestReport};
use crate::output::Output;
use crate::{Result, Status, inputs};

pub fn test(arguments: &Test) -> Result {
    let workspace = inputs::workspace();
    let seed = arguments.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
    let options = Options {
        fuzzing: Fuzzing { seed, runs: arguments.fuzz },
        memory_mib: arguments.memory_limit,
        time_limit: Duration::from_secs(arguments.time_limit.into()),
        threads: arguments.workers.unwrap_or_else(server::core_count),
        remembers: arguments.watch,
    };
    let mut memory = Memory::default();
    let mut run = |workspace: &mut Workspace| {
        let began = Instant::now();
        let files = match paths::gather(workspace, arguments) {
            Ok(files) => files,
            Err(error) => return Ok(refuse(error)),
        };
        let run = Run { workspace, arguments, options, began };
        Ok(if arguments.docs { run.examples(&files) } else { run.tests(&files, &mut memory) })
    };
    if !arguments.watch {
        return run(workspace);
    }
    super::watch::watch(workspace, arguments.report == TestReport::Console, run)
}

fn refuse(reason: impl std::fmt::Display) -> Status {
    Output::stderr().line(format_args!("hindsight: {reason}"));
    Status::Faulty
}

struct Run<'a> {
    workspace: &'a Workspace,
    arguments: &'a Test,
    options: Options,
    began: Instant,
}

impl<'a> Run<'a> {
    fn tests(&self, files: &[FileId], memory: &mut Memory) -> Status {
        let db = self.workspace.db();
        let needed: Vec<FileId> = testing::with_imports(db, files).into_iter().collect();
        crate::cores::check_if_threads_start(self.workspace, &needed);
        if self.has_errors(&inputs::errors(self.workspace, &needed)) {
            return Status::Faulty;
        }
        let Some(suite) = testing::prepare(db, files, self.options).suite else {
            return refuse(self.why_there_are_no_tests(files));
        };
        let mut collector =
            Collector { run: self, suite: &suite, chosen: Vec::new(), report: None };
        suite.run(memory, &|| false, &mut collector);
        collector.report.map_or(Status::Faulty, |report| report.finish(self.began.elapsed()))
    }

    fn has_errors(&self, errors: &[ide::Diagnostic]) -> bool {
        Output::stderr().diagnostics(self.workspace, errors);
        !errors.is_empty()
    }

    fn why_there_are_no_tests(&self, files: &[FileId]) -> String {
        let db = self.workspace.db();
        let language = files.first().map(|&file| analysis::file_info(db, file).language);
        match language.map(eval::testing::framework) {
            None => {
                "there are no files of tests; they belong in the project's folder `tests`".into()
            }
            Some(None) => {
                "this language has no test package; --docs checks its `-->` examples".into()
            }
            Some(Some(framework)) if !files.iter().any(|&it| testing::may_have_tests(db, it)) => {
                format!("these files cannot import {}, so they have no tests", framework.package())
            }
            Some(Some(_)) => "these files expose no value of the type `Test`".into(),
        }
    }

    fn examples(&self, files: &[FileId]) -> Status {
        let db = self.workspace.db();
        let mut examples: Vec<_> = files.iter().flat_map(|&it| testing::examples(db, it)).collect();
        if examples.is_empty() {
            return refuse("the comments of these files have no `-->` examples");
        }
        examples.retain(|example| self.is_wanted(&example.case));
        let Some(mut report) = self.start(files, examples.len(), Focus::All) else {
            return Status::Faulty;
        };
        let limits = eval::Limits { memory_mib: self.options.memory_mib, ..Default::default() };
        let checker = ExampleChecker {
            runner: super::runner(self.workspace, limits),
            make_fragment: &|earlier, text| self.workspace.fragment(earlier, text),
            time_limit: self.options.time_limit,
        };
        for (at, example) in examples.into_iter().enumerate() {
            let started = Instant::now();
            let (outcome, log) = (checker.check(&example), Vec::new());
            let (case, duration) = (example.case, started.elapsed());
            report.add(at, TestResult { case, outcome, duration, log, is_reused: false });
        }
        report.finish(self.began.elapsed())
    }

    fn is_wanted(&self, case: &TestCase) -> bool {
        self.arguments.filter.as_ref().is_none_or(|part| case.labels.join(" ").contains(part))
    }

    /// `None` if a filter has left nothing to run, which is more likely a slip than a success.
    fn start(&self, files: &[FileId], count: usize, focus: Focus) -> Option<Report<'a>> {
        if let (0, Some(filter)) = (count, &self.arguments.filter) {
            refuse(format_args!("no test, group or module has `{filter}` in its name"));
            return None;
        }
        let paths = files.iter().filter_map(|&file| self.workspace.path(file)).collect();
        let start = RunStart { count, focus, fuzzing: self.options.fuzzing, paths };
        Some(Report::start(self.workspace, self.arguments, start))
    }
}

struct Collector<'r, 'a> {
    run: &'r Run<'a>,
    suite: &'r Suite,
    /// In rising order.
    chosen: Vec<(TestId, TestCase)>,
    report: Option<Report<'a>>,
}

impl Listener for Collector<'_, '_> {
    fn choose(&mut self, listings: &[Arc<Listing>]) -> Vec<TestId> {
        let files: Vec<FileId> = self.suite.modules.iter().map(|module| module.file).collect();
        let focus = Focus::of_all(listings.iter().map(|listing| listing.focus));
        for (module, listing) in listings.iter().enumerate().filter(|it| focus.admits(it.1.focus)) {
            let cases = testing::cases(self.run.workspace.db(), files[module], listing);
            let wanted = cases.into_iter().enumerate().filter(|it| self.run.is_wanted(&it.1));
            self.chosen.extend(wanted.map(|(test, case)| ((module, test), case)));
        }
        self.report = self.run.start(&files, self.chosen.len(), focus);
        self.chosen.iter().map(|chosen| chosen.0).collect()
    }

    fn finished(&mut self, test: TestId, finished: Finished) {
        let at = self.chosen.partition_point(|chosen| chosen.0 < test);
        let (case, Finished { verdict, duration, log, is_reused }) =
            (self.chosen[at].1.clone(), finished);
        let outcome = testing::outcome(self.run.workspace.db(), case.place.file, verdict);
        if let Some(report) = &mut self.report {
            report.add(at, TestResult { case, outcome, duration, log, is_reused });
        }
    }
}

//! One run of tests and examples, on a thread of its own.
//!
//! It holds a snapshot only to compile and to name things, and does that again if an edit cancels
//! it. The tests themselves run without one, so typing neither waits for them nor stops them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use eval::testing::{Finished, Focus, Fuzzing, Listener, Listing, Options, Suite, TestId};
use hir::FileId;
use ide::testing::{self, Example, ExampleChecker, TestCase, TestOutcome};
use parking_lot::Mutex;
use tower_lsp::lsp_types::Url;

use super::findings::Finding;
use super::messages::{Choice, Message, RunParams, Status, Summary, TestEvent, TestFile};
use super::{Testing, is_users, names, nodes};
use crate::context::Context;
use crate::state::State;

pub(super) struct Run<'a> {
    state: &'a Mutex<State>,
    params: &'a RunParams,
    /// Whether failed tests become diagnostics, as wrong examples always do.
    marks_failed_tests: bool,
    is_stopped: &'a (dyn Fn() -> bool + Sync),
    tell: &'a dyn Fn(TestEvent),
    testing: Arc<Testing>,
    options: Options,
    /// The client's choices, by file. A file that is not in `included` is left out.
    included: Vec<(FileId, &'a [String])>,
    excluded: Vec<(FileId, &'a [String])>,
    summary: Summary,
}

/// How a test or an example went.
struct Ran<'c> {
    case: &'c TestCase,
    outcome: TestOutcome,
    duration: Duration,
    output: Vec<String>,
    is_reused: bool,
    example: Option<&'c Example>,
}

impl<'a> Run<'a> {
    pub fn new(
        state: &'a Mutex<State>,
        params: &'a RunParams,
        marks_failed_tests: bool,
        is_stopped: &'a (dyn Fn() -> bool + Sync),
        tell: &'a dyn Fn(TestEvent),
    ) -> Self {
        let locked = state.lock();
        let by_file = |choices: &'a [Choice]| {
            choices.iter().filter_map(|it| Some((locked.file(&it.uri)?, &it.path[..]))).collect()
        };
        let (testing, settings) = (locked.session.testing.clone(), &locked.session.settings);
        let options = Options {
            fuzzing: Fuzzing {
                seed: settings.test_seed.unwrap_or(testing.seed),
                runs: settings.fuzz_runs,
            },
            memory_mib: settings.memory_limit_mib,
            time_limit: settings.test_time_limit,
            // One core is left for typing.
            threads: (crate::core_count() - 1).max(1),
            remembers: true,
        };
        Run {
            included: by_file(params.include.as_deref().unwrap_or_default()),
            excluded: by_file(&params.exclude),
            summary: Summary { seed: options.fuzzing.seed, ..Summary::default() },
            state,
            params,
            marks_failed_tests,
            is_stopped,
            tell,
            testing,
            options,
        }
    }

    pub fn carry_out(mut self) -> Summary {
        let files = self.with_context(|context| {
            let mut files = match self.params.include {
                Some(_) => self.included.iter().map(|choice| choice.0).collect(),
                None => context.all_files(),
            };
            files.retain(|&file| is_users(context, file) && !self.excluded.contains(&(file, &[])));
            files.sort();
            files.dedup();
            files
        });
        let files = files.unwrap_or_default();
        self.tests(&files);
        files.into_iter().for_each(|file| self.examples(file));
        self.summary
    }

    /// `None` once the run has been stopped.
    fn with_context<R>(&self, work: impl Fn(&Context) -> R) -> Option<R> {
        let attempts = std::iter::repeat_with(|| {
            let context = self.state.lock().context();
            analysis::unless_cancelled(|| work(&context))
        });
        attempts.take_while(|_| !(self.is_stopped)()).flatten().next()
    }

    fn wants(&self, case: &TestCase) -> bool {
        let path = names(&case.path);
        let has_it = |choice: &(FileId, &[String])| {
            choice.0 == case.place.file && path.starts_with(choice.1)
        };
        (self.params.include.is_none() || self.included.iter().any(has_it))
            && !self.excluded.iter().any(has_it)
    }

    fn tests(&mut self, files: &[FileId]) {
        let is_for_tests = |choice: &(FileId, &[String])| {
            choice.1.first().is_none_or(|it| it != testing::EXAMPLES)
        };
        let mut files = files.to_vec();
        files.retain(|&file| {
            self.params.include.is_none()
                || self.included.iter().any(|it| it.0 == file && is_for_tests(it))
        });
        let prepared = self.with_context(|context| {
            let mut files = files.clone();
            files.retain(|&it| {
                testing::is_among_tests(context.db(), it) || testing::has_tests(context.db(), it)
            });
            let prepared = testing::prepare(context.db(), &files, self.options);
            let blocked = prepared.blocked.iter().filter_map(|(file, errors)| {
                let text = format!("There is an error to mend first: {}", errors[0].message);
                let message =
                    Message { text, sides: None, location: context.location(errors[0].place) };
                Some(TestEvent::Blocked { uri: context.uri(*file)?, message })
            });
            (blocked.collect::<Vec<_>>(), prepared.suite)
        });
        let Some((blocked, suite)) = prepared else { return };
        blocked.into_iter().for_each(self.tell);
        let Some(suite) = suite else { return };
        // A run that overlaps this one starts with no memory, rather than wait.
        let (testing, is_stopped) = (self.testing.clone(), self.is_stopped);
        let (mut kept, mut fresh) =
            (testing.memory.try_lock_for(Duration::from_millis(200)), Default::default());
        let memory = kept.as_deref_mut().unwrap_or(&mut fresh);
        if !self.params.only_changed {
            memory.forget_verdicts(&suite.modules);
        }
        suite.run(memory, is_stopped, &mut Relay { run: self, suite: &suite, files: Vec::new() });
    }

    fn examples(&mut self, file: FileId) {
        let found = self.with_context(|context| {
            Some((context.uri(file)?, testing::examples(context.db(), file)))
        });
        let Some(Some((uri, mut examples))) = found else { return };
        examples.retain(|example| self.wants(&example.case));
        for example in &examples {
            let started = Instant::now();
            let checked = self.with_context(|context| {
                let output = std::cell::RefCell::new(Vec::new());
                let limits =
                    eval::Limits { memory_mib: self.options.memory_mib, printed_parts: 2_000 };
                let log = &|line: &str| output.borrow_mut().push(line.to_owned());
                let checker = ExampleChecker {
                    runner: ide::Runner {
                        db: context.db(),
                        limits,
                        is_interrupted: self.is_stopped,
                        log,
                    },
                    make_fragment: &|earlier, text| context.snapshot.fragment(earlier, text),
                    time_limit: self.options.time_limit,
                };
                let fingerprint = checker.fingerprint(example);
                let has_passed = |it| self.testing.passed_examples.lock().contains(&it);
                let is_reused = self.params.only_changed && fingerprint.is_some_and(has_passed);
                let outcome =
                    if is_reused { TestOutcome::Passed(None) } else { checker.check(example) };
                if let TestOutcome::Passed(_) = outcome {
                    self.testing.passed_examples.lock().extend(fingerprint);
                }
                (outcome, is_reused, output.take())
            });
            let Some((outcome, is_reused, output)) = checked else { return };
            let (case, duration) = (&example.case, started.elapsed());
            self.report(
                &uri,
                Ran { case, outcome, duration, output, is_reused, example: Some(example) },
            );
        }
    }

    fn report(&mut self, uri: &Url, ran: Ran<'_>) {
        let Some(messages) = self.with_context(|context| messages(context, &ran)) else { return };
        let (status, count) = match ran.outcome {
            TestOutcome::Passed(_) => (Status::Passed, &mut self.summary.passed),
            TestOutcome::Todo(_) => (Status::Todo, &mut self.summary.todo),
            _ => (Status::Failed, &mut self.summary.failed),
        };
        *count += 1;
        self.summary.unchanged += usize::from(ran.is_reused);
        let is_marked =
            status == Status::Failed && (self.marks_failed_tests || ran.example.is_some());
        let finding = || is_marked.then(|| Finding::new(&messages, &ran.outcome, ran.example));
        let is_news =
            self.with_context(|context| self.testing.findings.note(context, ran.case, finding()));
        self.summary.has_new_findings |= is_news == Some(true);
        let mut output = ran.output;
        if let TestOutcome::Passed(Some(distribution)) = &ran.outcome {
            output.push(testing::distribution_table(distribution));
        }
        (self.tell)(TestEvent::Finished {
            test: Choice { uri: uri.clone(), path: names(&ran.case.path) },
            status,
            milliseconds: ran.duration.as_secs_f64() * 1000.0,
            unchanged: ran.is_reused,
            messages,
            output,
        });
    }
}

/// The messages of a test that did not pass, placed at the test. A crash has a second one at the
/// place where it happened.
fn messages(context: &Context, ran: &Ran<'_>) -> Vec<Message> {
    let at = |place, text, sides| Message { text, sides, location: context.location(place) };
    match &ran.outcome {
        TestOutcome::Passed(_) | TestOutcome::Todo(_) => Vec::new(),
        TestOutcome::Failed(all) => all
            .iter()
            .map(testing::explain)
            .map(|it| at(ran.case.place, it.text, it.sides))
            .collect(),
        TestOutcome::Stopped { message, place, .. } => {
            let places = [ran.case.place].into_iter().chain(*place);
            places.map(|place| at(place, message.clone(), None)).collect()
        }
    }
}

/// Passes on what the evaluator's runner says.
struct Relay<'r, 'a> {
    run: &'r mut Run<'a>,
    suite: &'r Suite,
    /// For each module.
    files: Vec<(Url, Vec<TestCase>)>,
}

impl Listener for Relay<'_, '_> {
    fn choose(&mut self, listings: &[Arc<Listing>]) -> Vec<TestId> {
        let (focus, mut chosen) = (Focus::of_all(listings.iter().map(|it| it.focus)), Vec::new());
        for (at, (module, listing)) in self.suite.modules.iter().zip(listings).enumerate() {
            let named = self.run.with_context(|context| {
                let cases = testing::cases(context.db(), module.file, listing);
                let nodes = nodes(context, module.file, cases.iter().map(|case| &case.path[..]));
                Some((TestFile { uri: context.uri(module.file)?, nodes }, cases))
            });
            let Some(Some((listed, cases))) = named else { return Vec::new() };
            let wanted = (0..cases.len()).filter(|&test| self.run.wants(&cases[test]));
            chosen.extend(wanted.filter(|_| focus.admits(listing.focus)).map(|test| (at, test)));
            self.files.push((listed.uri.clone(), cases));
            (self.run.tell)(TestEvent::Listed(listed));
        }
        chosen
    }

    fn started(&mut self, tests: &[TestId]) {
        for &(module, test) in tests {
            let (uri, cases) = &self.files[module];
            (self.run.tell)(TestEvent::Queued(Choice {
                uri: uri.clone(),
                path: names(&cases[test].path),
            }));
        }
    }

    fn finished(&mut self, (module, test): TestId, finished: Finished) {
        let ((uri, cases), Finished { verdict, duration, log: output, is_reused }) =
            (&self.files[module], finished);
        let case = &cases[test];
        let placed =
            |context: &Context| testing::outcome(context.db(), case.place.file, verdict.clone());
        if let Some(outcome) = self.run.with_context(placed) {
            self.run.report(uri, Ran { case, outcome, duration, output, is_reused, example: None });
        }
    }
}

//! Runs a language's tests on several threads.
//!
//! A run has two rounds. Tests are values, so first each module is evaluated to list them. The
//! caller chooses among them, and in the second round the threads take those one by one. A
//! [`Memory`] that is kept between runs spares both rounds all that an edit cannot have changed.

mod fingerprint;
mod image;
mod worker;

use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use hir::{Definition, FileId, Name};
pub use runtime::testing::{
    Distribution, DistributionCheck, Focus, Framework, Fuzzing, Line, Reason, Reference, Unmet,
    Verdict,
};
use runtime::{Cause, Place, Semantics};
use rustc_hash::FxHashMap;

pub use self::image::Image;
use self::worker::Worker;
use crate::{Limits, Machine, Program, Surroundings};

/// The language's test package, if it has one.
pub fn framework(language: hir::Lang) -> Option<&'static dyn Framework> {
    Semantics::of(language).tests
}

pub struct Suite {
    /// It must have the tests and the tools of all the modules.
    pub image: Image,
    pub modules: Vec<Module>,
    pub options: Options,
}

pub struct Module {
    pub file: FileId,
    pub name: Name,
    pub tests: Vec<Definition>,
    /// As [`Framework::tools`] lists them.
    pub tools: Vec<Definition>,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub fuzzing: Fuzzing,
    /// For each test. Only one at a time may come near it.
    pub memory_mib: usize,
    /// For each test.
    pub time_limit: Duration,
    pub threads: usize,
    /// Whether verdicts are kept for the next run.
    pub remembers: bool,
}

impl Options {
    pub const FUZZ_RUNS: u32 = 100;
    pub const TIME_LIMIT_SECONDS: u32 = 30;
}

/// The tests of one module.
pub struct Listing {
    pub tests: Vec<Test>,
    pub focus: Focus,
}

pub struct Test {
    /// The module's name, the descriptions of the groups, and the test's own if it has one.
    pub labels: Vec<Label>,
    /// A function or string in the test that the user wrote. It places or names a test whose labels
    /// cannot.
    pub content: Option<Label>,
    fingerprint: Option<u64>,
}

pub struct Label {
    pub text: String,
    /// Where the string literal is written. A computed text has no place.
    pub place: Option<Place>,
}

/// A test, by the index of its module and its index there.
pub type TestId = (usize, usize);

#[derive(Clone)]
pub struct Finished {
    pub verdict: Verdict,
    pub duration: Duration,
    pub log: Vec<String>,
    /// Whether it is from an earlier run, as nothing that it depends on has changed.
    pub is_reused: bool,
}

pub trait Listener {
    /// Hears of the tests of each module, and gives those to run.
    fn choose(&mut self, listings: &[Arc<Listing>]) -> Vec<TestId>;
    /// Hears which of those really run, once the others have been reported from memory.
    fn started(&mut self, _tests: &[TestId]) {}
    fn finished(&mut self, test: TestId, finished: Finished);
}

#[derive(Default)]
pub struct Memory(FxHashMap<FileId, Remembered>);

struct Remembered {
    digest: u64,
    listing: Arc<Listing>,
    /// By fingerprint.
    verdicts: FxHashMap<u64, Finished>,
}

impl Memory {
    /// The next run of these modules then runs all that is chosen.
    pub fn forget_verdicts(&mut self, modules: &[Module]) {
        for module in modules {
            self.0.entry(module.file).and_modify(|known| known.verdicts.clear());
        }
    }

    fn note_listing(&mut self, file: FileId, digest: u64, listing: Listing) {
        let mut old = self.0.remove(&file).map(|old| old.verdicts).unwrap_or_default();
        let kept = listing.tests.iter().filter_map(|test| old.remove_entry(&test.fingerprint?));
        let verdicts = kept.collect();
        self.0.insert(file, Remembered { digest, listing: Arc::new(listing), verdicts });
    }
}

#[derive(Clone, Copy)]
enum Task {
    List(usize),
    Run(TestId),
}

enum Done {
    Listed(usize, Listing),
    Ran(TestId, Finished),
}

/// The tasks of one round. Each thread takes the next that nobody has.
struct Round {
    tasks: Vec<Task>,
    next: AtomicUsize,
    done: mpsc::Sender<Done>,
}

impl Suite {
    /// Once `is_interrupted` says so, nothing more is reported or remembered.
    pub fn run(
        &self,
        memory: &mut Memory,
        is_interrupted: &(dyn Fn() -> bool + Sync),
        listener: &mut dyn Listener,
    ) {
        let Some(framework) = framework(self.image.language()) else { return };
        let whole_memory = &Mutex::new(());
        std::thread::scope(|scope| {
            let mut threads = Vec::new();
            let mut round = |tasks: Vec<Task>| {
                while threads.len() < self.options.threads.max(1).min(tasks.len()) {
                    let (sender, rounds) = mpsc::channel();
                    scope
                        .spawn(move || self.work(framework, is_interrupted, whole_memory, &rounds));
                    threads.push(sender);
                }
                let (done, results) = mpsc::channel();
                let round = Arc::new(Round { tasks, next: AtomicUsize::new(0), done });
                threads.iter().for_each(|thread| _ = thread.send(round.clone()));
                results.into_iter().take_while(|_| !is_interrupted())
            };

            let digests: Vec<u64> = self.modules.iter().map(|it| self.digest(it)).collect();
            let is_stale = |&at: &usize| {
                memory.0.get(&self.modules[at].file).is_none_or(|old| old.digest != digests[at])
            };
            for done in round((0..digests.len()).filter(is_stale).map(Task::List).collect()) {
                if let Done::Listed(at, listing) = done {
                    memory.note_listing(self.modules[at].file, digests[at], listing);
                }
            }
            let listings =
                self.modules.iter().map(|it| Some(memory.0.get(&it.file)?.listing.clone()));
            let Some(listings) = listings.collect::<Option<Vec<_>>>().filter(|_| !is_interrupted())
            else {
                return;
            };

            let mut chosen = listener.choose(&listings);
            let key = |(module, test): TestId| {
                (self.modules[module].file, listings[module].tests[test].fingerprint)
            };
            chosen.retain(|&test| {
                let (file, fingerprint) = key(test);
                let known = fingerprint.and_then(|it| memory.0[&file].verdicts.get(&it)).cloned();
                known
                    .map(|it| listener.finished(test, Finished { is_reused: true, ..it }))
                    .is_none()
            });
            listener.started(&chosen);
            for done in round(chosen.into_iter().map(Task::Run).collect()) {
                let Done::Ran(test, finished) = done else { continue };
                if let (file, Some(fingerprint)) = key(test)
                    && let Some(module) = memory.0.get_mut(&file).filter(|_| is_lasting(&finished))
                {
                    module.verdicts.insert(fingerprint, finished.clone());
                }
                listener.finished(test, finished);
            }
        });
    }

    fn work(
        &self,
        framework: &'static dyn Framework,
        is_interrupted: &(dyn Fn() -> bool + Sync),
        whole_memory: &Mutex<()>,
        rounds: &mpsc::Receiver<Arc<Round>>,
    ) {
        const MOST_LOGGED_LINES: usize = 1000;
        let lines = RefCell::new(Vec::new());
        let log = |line: &str| match &mut *lines.borrow_mut() {
            lines if lines.len() < MOST_LOGGED_LINES => lines.push(line.to_owned()),
            lines => lines[MOST_LOGGED_LINES - 1] = "…".to_owned(),
        };
        let limits = Limits { memory_mib: self.options.memory_mib, ..Limits::default() };
        let machine = Machine::new(&self.image, Surroundings { limits, is_interrupted, log: &log });
        let mut worker = Worker::new(self, framework, machine, whole_memory, &lines);
        for round in rounds {
            while let Some(&task) = round.tasks.get(round.next.fetch_add(1, Ordering::Relaxed)) {
                let done = match task {
                    Task::List(module) => Done::Listed(module, worker.list(module)),
                    Task::Run(test) => Done::Ran(test, worker.run(test.0, test.1)),
                };
                if round.done.send(done).is_err() {
                    return;
                }
            }
        }
    }

    /// It changes with anything that the module's list of tests depends on.
    fn digest(&self, module: &Module) -> u64 {
        let roots = module.tests.iter().chain(&module.tools);
        let roots: Vec<_> = roots.map(|root| (root, self.image.digest(root.item()))).collect();
        let Options { fuzzing, remembers, .. } = self.options;
        BuildHasherDefault::<DefaultHasher>::new().hash_one((
            module.name,
            roots,
            fuzzing,
            remembers,
        ))
    }
}

/// A crash has a place in the code, which an edit may move without changing the fingerprint. Finding
/// it again is quick, as reaching a limit again would not be.
fn is_lasting(finished: &Finished) -> bool {
    match &finished.verdict {
        Verdict::Stopped(failure) => matches!(failure.cause, Cause::TimeLimit | Cause::MemoryLimit),
        _ => true,
    }
}

//! One thread's share of a run. Values cannot pass between threads, so each builds for itself the
//! tests of the modules that it works on.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Instant;

use hir::Name;
use runtime::testing::{Case, Focus, Framework, Verdict};
use runtime::{Cause, Failure, Outcome, Place, Value};
use rustc_hash::FxHashMap;

use super::fingerprint::Fingerprints;
use super::{Finished, Label, Listing, Module, Options, Suite, Test};
use crate::Machine;

pub(super) struct Worker<'a> {
    suite: &'a Suite,
    framework: &'static dyn Framework,
    machine: Machine<'a>,
    /// Held by the one thread that may use all of the memory limit.
    whole_memory: &'a Mutex<()>,
    log: &'a RefCell<Vec<String>>,
    built: FxHashMap<usize, Built>,
}

/// The tests of a module.
struct Built {
    entries: Vec<Entry>,
    focus: Focus,
}

enum Entry {
    Case(Case),
    /// A definition of tests, or with no name the module as a whole, failed before any could run.
    Unbuilt(Option<(Name, Option<Place>)>, Failure),
}

impl<'a> Worker<'a> {
    pub fn new(
        suite: &'a Suite,
        framework: &'static dyn Framework,
        machine: Machine<'a>,
        whole_memory: &'a Mutex<()>,
        log: &'a RefCell<Vec<String>>,
    ) -> Self {
        Worker { suite, framework, machine, whole_memory, log, built: FxHashMap::default() }
    }

    /// Does some work against the clock. If every thread could fill the memory limit at once, a few
    /// endless tests would take all of the computer's. So the work first gets a small share of the
    /// limit, and if that is not enough, it waits for its turn and starts again with the whole.
    fn within_limits<T>(&mut self, work: impl Fn(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let Options { memory_mib, threads, time_limit, .. } = self.suite.options;
        let (whole_memory, logged) = (self.whole_memory, self.log.borrow().len());
        let mut attempt = |memory_mib| {
            self.log.borrow_mut().truncate(logged);
            self.machine.take_caught();
            self.machine.set_memory_limit(memory_mib);
            self.machine.start_clock(time_limit);
            work(self)
        };
        if threads > 1 {
            match attempt(memory_mib / threads / 4) {
                Err(failure) if failure.cause == Cause::MemoryLimit => {}
                outcome => return outcome,
            }
        }
        let _turn = whole_memory.lock();
        attempt(memory_mib)
    }

    fn ensure_built(&mut self, index: usize) {
        if self.built.contains_key(&index) {
            return;
        }
        let (module, mut entries, mut values) =
            (&self.suite.modules[index], Vec::new(), Vec::new());
        for &definition in &module.tests {
            match self.within_limits(|this| this.machine.global(definition)) {
                Ok(value) => values.push(value),
                Err(failure) => {
                    let own = failure.place.filter(|place| place.0 == definition.item());
                    entries.push(Entry::Unbuilt(Some((definition.item().name, own)), *failure));
                }
            }
        }
        let mut focus = Focus::All;
        let collect = |this: &mut Self| this.collect(module, values.clone());
        match (!values.is_empty()).then(|| self.within_limits(collect)) {
            Some(Ok(collection)) => {
                focus = collection.focus;
                entries.extend(collection.cases.into_iter().map(Entry::Case));
            }
            Some(Err(failure)) => entries.push(Entry::Unbuilt(None, *failure)),
            None => {}
        }
        self.built.insert(index, Built { entries, focus });
    }

    fn collect(
        &mut self,
        module: &Module,
        values: Vec<Value>,
    ) -> Outcome<runtime::testing::Collection> {
        let tools = module.tools.iter().map(|&tool| self.machine.global(tool));
        let tools = tools.collect::<Outcome<Vec<Value>>>()?;
        let fuzzing = self.suite.options.fuzzing;
        self.framework.collect(&mut self.machine, &tools, module.name, values, fuzzing)
    }

    pub fn list(&mut self, index: usize) -> Listing {
        self.ensure_built(index);
        let (module, built) = (&self.suite.modules[index], &self.built[&index]);
        let digest = self.suite.digest(module);
        let mut fingerprints = Fingerprints::new(&self.machine, &self.suite.image, digest);
        let tests = built.entries.iter().enumerate().map(|(at, entry)| match entry {
            Entry::Case(case) => Test {
                labels: case.labels.iter().filter_map(|label| self.label(label)).collect(),
                content: self.first_of_the_users(&case.body),
                fingerprint: self.suite.options.remembers.then(|| fingerprints.of(&case.body)),
            },
            Entry::Unbuilt(definition, _) => {
                let names = [(module.name, None)].into_iter().chain(*definition);
                Test {
                    labels: names
                        .map(|(it, place)| Label { text: it.to_string(), place })
                        .collect(),
                    content: None,
                    fingerprint: Some(digest.wrapping_add(at as u64)),
                }
            }
        });
        Listing { tests: tests.collect(), focus: built.focus }
    }

    fn label(&self, value: &Value) -> Option<Label> {
        Some(Label { text: value.to().ok()?, place: self.machine.origin(value) })
    }

    /// The function or string of the user's own that lies least deep in a test's closure.
    fn first_of_the_users(&self, body: &Value) -> Option<Label> {
        const MOST_LOOKED_AT: usize = 64;
        let mut pending = VecDeque::from([body]);
        for _ in 0..MOST_LOOKED_AT {
            let value = pending.pop_front()?;
            if let place @ Some(_) = self.machine.origin(value) {
                return Some(Label { text: value.to().unwrap_or_default(), place });
            }
            pending.extend(value.fields());
        }
        None
    }

    pub fn run(&mut self, module: usize, test: usize) -> Finished {
        self.ensure_built(module);
        let started = Instant::now();
        // Building runs against the clock, so another thread may have got further.
        let verdict = self.within_limits(|this| match this.built[&module].entries.get(test) {
            Some(Entry::Case(case)) => this.framework.run(&mut this.machine, case),
            Some(Entry::Unbuilt(_, failure)) => Err(Box::new(failure.clone())),
            None => Err(Failure::new(Cause::TimeLimit, "the test could not be built in time")),
        });
        // The package turns a crash into an ordinary failure, whose message alone tells of it.
        let verdict = match (verdict, self.machine.take_caught()) {
            (Ok(Verdict::Failed(_)), Some(crash)) => Verdict::Stopped(crash),
            (Ok(verdict), _) => verdict,
            (Err(failure), _) => Verdict::Stopped(*failure),
        };
        Finished { verdict, duration: started.elapsed(), log: self.log.take(), is_reused: false }
    }
}

//! The interface of a language's test package, and what a test can come to.

use hir::Name;

use crate::{Failure, Host, Outcome, Value};

/// A top-level name, which is found by following imports from a file of tests.
#[derive(Clone, Copy)]
pub struct Reference {
    /// Each module can import the next, and the last one has the name.
    pub route: &'static [&'static str],
    pub name: &'static str,
}

/// A function that makes a test or a group.
pub struct Maker {
    pub function: Reference,
    /// Which of its arguments is the description.
    pub description: usize,
}

pub trait Framework: Sync {
    fn package(&self) -> &'static str;

    /// The functions whose values [`Framework::collect`] is given, in this order.
    fn tools(&self) -> &'static [Reference];

    /// The functions by which tests can be seen in the source, before anything is run.
    fn makers(&self) -> &'static [Maker];

    /// Makes one module's tests into a flat list, each with its seed. It runs none of them.
    fn collect(
        &self,
        host: &mut dyn Host,
        tools: &[Value],
        module: Name,
        tests: Vec<Value>,
        fuzzing: Fuzzing,
    ) -> Outcome<Collection>;

    fn run(&self, host: &mut dyn Host, case: &Case) -> Outcome<Verdict>;

    /// What the package's usual runner says of a test that crashed.
    fn crash_message(&self, failure: &Failure, place: Option<Line>) -> String;
}

/// Where a crash happened.
#[derive(Clone, Copy)]
pub struct Line {
    pub module: Name,
    /// From 1.
    pub number: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fuzzing {
    pub seed: u64,
    /// How many random inputs each fuzz test gets.
    pub runs: u32,
}

pub struct Collection {
    pub cases: Vec<Case>,
    pub focus: Focus,
}

/// Whether the source skips some tests or singles some out. The focus of several modules is the
/// greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Focus {
    All,
    Skipping,
    /// These are the only tests that are to run, in any module.
    Only,
}

impl Focus {
    pub fn of_all(modules: impl Iterator<Item = Focus>) -> Focus {
        modules.max().unwrap_or(Focus::All)
    }

    /// Whether a run with this focus takes the tests of a module with that one.
    pub fn admits(self, module: Focus) -> bool {
        self != Focus::Only || module == Focus::Only
    }
}

pub struct Case {
    /// Strings: the module's name, the descriptions of the groups, and the test's own.
    pub labels: Vec<Value>,
    /// All that the test's verdict depends on.
    pub body: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Passed(Option<Distribution>),
    /// The test is still to be written, and this is its description.
    Todo(String),
    Failed(Vec<Unmet>),
    /// It crashed, or reached a limit.
    Stopped(Failure),
}

/// An expectation that did not hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Unmet {
    /// The smallest input that was found to fail a fuzz test.
    pub given: Option<String>,
    pub description: String,
    pub reason: Reason,
    pub distribution: Option<Distribution>,
}

/// Why an expectation failed. It holds values as text.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// The description says it all.
    Custom,
    Equality {
        expected: String,
        actual: String,
    },
    Comparison {
        first: String,
        second: String,
    },
    Lists {
        expected: Vec<String>,
        actual: Vec<String>,
    },
    Collections {
        expected: String,
        actual: String,
        extra: Vec<String>,
        missing: Vec<String>,
    },
    /// The test is not well formed, as this explains.
    Invalid(String),
}

/// How often a fuzz test's inputs fell into the classes that it names.
#[derive(Clone, Debug, PartialEq)]
pub struct Distribution {
    pub runs: u64,
    /// Each set of labels, with the number of inputs that had just those.
    pub counts: Vec<(Vec<String>, u64)>,
    pub check: DistributionCheck,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DistributionCheck {
    NotAsked,
    Held,
    Failed { label: String, percentage: f64, expected: String },
}

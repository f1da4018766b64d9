//! Tests and examples: where they are, and what their verdicts mean in the text.
//!
//! [`prepare`] needs the database, and the `Suite` that it gives does not. Its results come back here
//! to be named and placed.

mod comments;
mod example_checker;
mod examples;
mod outline;
mod wording;

use std::collections::BTreeSet;

use analysis::Db;
use eval::testing::{
    Distribution, Image, Label, Line, Listing, Module, Options, Reference, Suite, Unmet, Verdict,
};
use hir::{Definition, FileId, Name, Namespace};
use rustc_hash::FxHashSet;
use syntax::TextRange;

pub use self::example_checker::{ExampleChecker, MakeFragment};
pub use self::examples::{EXAMPLES, Example, examples};
pub use self::outline::{TestNode, outline};
pub use self::wording::{Explanation, distribution_table, explain};
use crate::compiled::Compiled;
use crate::evaluate::range_of;
use crate::{Diagnostic, FileRange};

#[derive(Clone, Debug)]
pub struct TestCase {
    /// As the test package gives them, from the module's name on.
    pub labels: Vec<String>,
    /// The groups around the test, and then the test. No two paths in a file have the same names.
    pub path: Vec<TestNode>,
    pub place: FileRange,
}

#[derive(Clone, Debug)]
pub enum TestOutcome {
    Passed(Option<Distribution>),
    Todo(String),
    Failed(Vec<Unmet>),
    /// It crashed, reached a limit, or is an example with an error.
    Stopped {
        message: String,
        place: Option<FileRange>,
        /// The message as the test package's usual runner has it.
        usual_message: String,
    },
}

pub struct Prepared {
    /// The files that have tests and can be run, if any.
    pub suite: Option<Suite>,
    /// The others that may have tests, each with its errors and those of all that it imports.
    pub blocked: Vec<(FileId, Vec<Diagnostic>)>,
}

/// Whether the file is in a project that has the language's test package.
pub fn may_have_tests(db: &dyn Db, file: FileId) -> bool {
    tools(db, file).is_some()
}

pub fn has_tests(db: &dyn Db, file: FileId) -> bool {
    may_have_tests(db, file) && !outline::roots(db, file).is_empty()
}

/// Whether the file lies where its project keeps tests.
pub fn is_among_tests(db: &dyn Db, file: FileId) -> bool {
    crate::lints::standing(db, file).is_test
}

pub fn prepare(db: &dyn Db, files: &[FileId], options: Options) -> Prepared {
    let (mut modules, mut blocked) = (Vec::new(), Vec::new());
    for &file in files {
        let Some(tools) = tools(db, file) else { continue };
        let found = with_imports(db, &[file]).into_iter().flat_map(|it| crate::errors(db, it));
        let errors: Vec<Diagnostic> = found.cloned().collect();
        let (name, tests) = (analysis::file_info(db, file).module_name, outline::roots(db, file));
        if !errors.is_empty() {
            blocked.push((file, errors));
        } else if !tests.is_empty() {
            modules.push(Module { file, name, tests, tools });
        }
    }
    let roots = modules.iter().flat_map(|module| module.tests.iter().chain(&module.tools));
    let program = modules.first().map(|module| Compiled::around(db, module.file));
    let image = program.map(|program| Image::of(&program, roots.map(|root| root.item())));
    Prepared { suite: image.map(|image| Suite { image, modules, options }), blocked }
}

/// The files, and those of the user's own that they import, directly or not.
pub fn with_imports(db: &dyn Db, files: &[FileId]) -> BTreeSet<FileId> {
    let (mut all, mut pending) = (BTreeSet::new(), files.to_vec());
    while let Some(file) = pending.pop() {
        if crate::symbol::is_own(db, file) && all.insert(file) {
            let header = analysis::resolved(db, analysis::item_ids(db, file)[0]);
            pending.extend(header.meanings.iter().filter_map(|meaning| match meaning {
                hir::Meaning::Module(imported) => Some(*imported),
                _ => None,
            }));
        }
    }
    all
}

fn tools(db: &dyn Db, file: FileId) -> Option<Vec<Definition>> {
    let framework = eval::testing::framework(analysis::file_info(db, file).language)?;
    framework.tools().iter().map(|&tool| find(db, file, tool)).collect()
}

fn find(db: &dyn Db, from: FileId, reference: Reference) -> Option<Definition> {
    let import = |file, module: &&str| analysis::find_import(db, file, Name::new(module)).ok();
    let exports = analysis::exports(db, reference.route.iter().try_fold(from, import)?);
    Some(exports.names.get(&Namespace::Value.key(Name::new(reference.name)))?.definition)
}

/// Names and places the tests that a run has found in `file`.
pub fn cases(db: &dyn Db, file: FileId, listing: &Listing) -> Vec<TestCase> {
    let written = outline(db, file);
    let written: FxHashSet<TextRange> = written.iter().flat_map(|it| it.last()?.range).collect();
    let mut ranges = outline::Ranges::new(db, file);
    let mut node = |label: &Label| TestNode {
        name: label.text.clone(),
        range: label.place.and_then(|place| ranges.of(place)),
    };
    let mut cases = Vec::new();
    for test in &listing.tests {
        let mut path: Vec<TestNode> = test.labels.iter().skip(1).map(&mut node).collect();
        let content = test.content.as_ref().map(&mut node);
        let inside = content.as_ref().and_then(|content| content.range);
        // A `todo` has no label of its own. Its description is the string inside it.
        if inside.is_some_and(|range| {
            written.contains(&range) && path.iter().all(|it| it.range != inside)
        }) {
            path.extend(content);
        }
        let own = path.last().and_then(|last| last.range).or(inside);
        let range = own.or_else(|| path.iter().rev().find_map(|it| it.range)).unwrap_or_default();
        let labels = test.labels.iter().map(|label| label.text.clone()).collect();
        cases.push(TestCase { labels, path, place: FileRange { file, range } });
    }
    name_the_unnamed(&mut cases);
    cases
}

/// A test without a description has the path of its group.
fn name_the_unnamed(cases: &mut [TestCase]) {
    let names = |path: &[TestNode]| path.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
    let groups = cases.iter().flat_map(|it| (0..it.path.len()).map(|end| names(&it.path[..end])));
    let mut taken: FxHashSet<Vec<String>> = groups.chain([Vec::new()]).collect();
    for case in cases {
        let (depth, range) = (case.path.len(), Some(case.place.range));
        for number in 1.. {
            if taken.insert(names(&case.path)) {
                break;
            }
            case.path.truncate(depth);
            case.path.push(TestNode { name: format!("(unnamed {number})"), range });
        }
    }
}

/// What a verdict on a test of `file` means in the text.
pub fn outcome(db: &dyn Db, file: FileId, verdict: Verdict) -> TestOutcome {
    let failure = match verdict {
        Verdict::Passed(distribution) => return TestOutcome::Passed(distribution),
        Verdict::Todo(description) => return TestOutcome::Todo(description),
        Verdict::Failed(unmet) => return TestOutcome::Failed(unmet),
        Verdict::Stopped(failure) => failure,
    };
    let place = failure.place.and_then(|place| range_of(db, place));
    let line = place.map(|FileRange { file, range }| {
        let number = analysis::line_index(db, file).line_of(range.start()) + 1;
        Line { module: analysis::file_info(db, file).module_name, number }
    });
    let framework = eval::testing::framework(analysis::file_info(db, file).language);
    let usual_message = match framework {
        Some(framework) if failure.can_be_caught() => framework.crash_message(&failure, line),
        _ => failure.message.clone(),
    };
    TestOutcome::Stopped { message: failure.message, place, usual_message }
}

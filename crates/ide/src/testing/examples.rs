//! Finds the examples in comments: an expression, `-->`, and the value that it should have.

use std::sync::Arc;

use analysis::Db;
use hir::{FileId, Lang, Origin, TextEdit};
use syntax::{TextRange, TextSize};

use super::comments::{Line, comments};
use super::{TestCase, TestNode};
use crate::FileRange;

const ARROW: &str = "-->";

/// The group that a file's examples are in.
pub const EXAMPLES: &str = "--> examples";

#[derive(Clone, Debug)]
pub struct Example {
    pub case: TestCase,
    pub expression: String,
    pub expected: String,
    /// From after the first arrow to the end of the last line that has one.
    pub expected_range: TextRange,
    /// The imports and definitions that it may use.
    pub(super) setup: Arc<str>,
}

impl Example {
    /// The edit that makes it expect `actual`.
    pub fn fix(&self, actual: &str) -> TextEdit {
        let gap = if self.expected.is_empty() { " " } else { "" };
        TextEdit::replace(self.expected_range, format!("{gap}{actual}"))
    }
}

pub fn examples(db: &dyn Db, file: FileId) -> Vec<Example> {
    if !analysis::source(db, file).text.contains(ARROW) {
        return Vec::new();
    }
    let (info, mut all) = (analysis::file_info(db, file), Vec::new());
    // Examples are written for the module's users, who qualify its names.
    let own_import =
        info.origin.module.and_then(|it| info.language.editing().new_import(&it, None, None));
    for comment in comments(db, file) {
        let mut reader = Reader { language: info.language, setup: Vec::new(), found: Vec::new() };
        comment.blocks.iter().for_each(|block| reader.block(block, comment.is_code));
        let setup: Vec<String> = own_import.iter().cloned().chain(reader.setup).collect();
        let setup: Arc<str> = setup.join("\n").into();
        all.extend(reader.found.into_iter().map(|sides| (sides, setup.clone())));
    }
    let mut repeats = rustc_hash::FxHashMap::default();
    let examples = all.into_iter().map(|([expression, expected], setup)| {
        let (range, expected_range) = (covered(&expression), covered(&expected));
        let expression = dedented(&expression);
        let name = expression.split_whitespace().collect::<Vec<_>>().join(" ");
        let name = match *repeats.entry(name.clone()).and_modify(|it| *it += 1).or_insert(1) {
            1 => name,
            nth => format!("{name} ({nth})"),
        };
        let case = TestCase {
            labels: vec![info.module_name.to_string(), name.clone()],
            path: vec![
                TestNode { name: EXAMPLES.to_owned(), range: None },
                TestNode { name, range: Some(range) },
            ],
            place: FileRange { file, range },
        };
        Example { case, expression, expected: dedented(&expected), expected_range, setup }
    });
    examples.collect()
}

struct Reader<'t> {
    language: Lang,
    setup: Vec<String>,
    /// The lines of each expression, and of its expected value.
    found: Vec<[Vec<Line<'t>>; 2]>,
}

#[derive(PartialEq)]
enum Reading {
    Expression,
    Definitions,
    Neither,
}

impl<'t> Reader<'t> {
    fn block(&mut self, mut lines: &[Line<'t>], is_code: bool) {
        while let Some((at, arrow)) =
            (0..).zip(lines).find_map(|(at, it)| Some((at, arrow_in(it.text)?)))
        {
            let (last, first_expected) = around_arrow(lines[at], arrow);
            let mut before = lines[..at].to_vec();
            before.extend((!last.is_blank()).then_some(last));
            lines = &lines[at + 1..];
            let mut expected = vec![first_expected];
            while let Some(next) =
                lines.first().filter(|it| it.text.trim_start().starts_with(ARROW))
            {
                expected.push(next.after(next.indent() + ARROW.len()));
                lines = &lines[1..];
            }
            let start = if is_code {
                self.start_in_code(&before)
            } else {
                self.start_in_prose(&before, last)
            };
            if let Some(start) = start {
                let expression = before.split_off(start);
                self.found.push([expression, expected]);
            }
            self.add_setup(&before, is_code);
        }
        self.add_setup(lines, is_code);
    }

    /// The line at which the expression before an arrow starts. That is in the last paragraph,
    /// after any definitions. If no expression starts there, an earlier paragraph is tried, since
    /// an expression may hold blank lines. If nothing parses, the last paragraph is taken, so that
    /// its error is shown.
    fn start_in_code(&self, lines: &[Line<'_>]) -> Option<usize> {
        const MOST_TRIES: usize = 50;
        let paragraphs = paragraph_starts(lines);
        let (&last, earlier) = paragraphs.split_last()?;
        let in_last = (last..lines.len()).filter(|&at| lines[at].indent() == lines[last].indent());
        let mut starts = in_last.chain(earlier.iter().rev().copied()).take(MOST_TRIES);
        let is_commented = arrow_is_commented(lines.last()?.text);
        let found = starts.find(|&start| self.read(&lines[start..]) == Reading::Expression);
        found
            .or((self.read(&lines[last..]) == Reading::Neither).then_some(last))
            .filter(|_| !is_commented)
    }

    /// An expression is on its arrow's line, or on those above it from the last that is not indented
    /// further. An arrow after anything else is only part of a sentence.
    fn start_in_prose(&self, lines: &[Line<'_>], before_arrow: Line<'_>) -> Option<usize> {
        let start = lines.iter().rposition(|line| line.indent() <= before_arrow.indent())?;
        (self.read(&lines[start..]) == Reading::Expression).then_some(start)
    }

    fn add_setup(&mut self, lines: &[Line<'_>], is_code: bool) {
        let starts = if is_code { paragraph_starts(lines) } else { Vec::new() };
        for (at, &start) in starts.iter().enumerate() {
            let paragraph = &lines[start..starts.get(at + 1).copied().unwrap_or(lines.len())];
            if self.read(paragraph) == Reading::Definitions {
                self.setup.push(dedented(paragraph));
            }
        }
    }

    fn read(&self, lines: &[Line<'_>]) -> Reading {
        let origin = Origin { is_fragment: true, ..Origin::default() };
        let lowered = self.language.lower(&self.language.parse(&dedented(lines), &origin), &origin);
        match &lowered.items[1..] {
            _ if !lowered.errors.is_empty() => Reading::Neither,
            [only] if only.is_expression() => Reading::Expression,
            _ => Reading::Definitions,
        }
    }
}

/// Whether the code before an arrow is the start of a comment in HTML.
fn arrow_is_commented(before: &str) -> bool {
    before.trim_start().starts_with("<!--")
}

/// The first arrow that is in no string and is not the end of a longer line of dashes.
fn arrow_in(line: &str) -> Option<usize> {
    let is_in_string = |before: &str| {
        let plain = before.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "");
        plain.matches('"').count() % 2 == 1
    };
    let mut arrows = line.match_indices(ARROW).map(|found| found.0);
    let first = arrows.clone().next()?;
    // A lone quote may end a string of several lines.
    let arrow = arrows.find(|&at| !is_in_string(&line[..at]));
    arrow
        .or(line[..first].trim_end().ends_with('"').then_some(first))
        .filter(|&at| !line[..at].ends_with('-'))
}

/// What stands before and after an arrow, within the backquotes if it is between some.
fn around_arrow(line: Line<'_>, arrow: usize) -> (Line<'_>, Line<'_>) {
    let (before, after) = (line.before(arrow), line.after(arrow + ARROW.len()));
    let is_quoted = before.text.matches('`').count() % 2 == 1 && !before.text.contains('"');
    match (before.text.rfind('`'), after.text.find('`')) {
        (Some(open), Some(close)) if is_quoted => (before.after(open + 1), after.before(close)),
        _ => (before, after),
    }
}

/// The least indented lines that come first or after a blank one.
fn paragraph_starts(lines: &[Line<'_>]) -> Vec<usize> {
    let starts_one = |&at: &usize| {
        let follows_gap = at == 0 || lines[at - 1].is_blank();
        !lines[at].is_blank() && follows_gap
    };
    let (mut least, starts) = (usize::MAX, (0..lines.len()).filter(starts_one));
    let outermost = starts.filter(|&at| {
        least = least.min(lines[at].indent());
        lines[at].indent() == least
    });
    outermost.collect()
}

fn dedented(lines: &[Line<'_>]) -> String {
    let filled = lines.iter().filter(|line| !line.is_blank());
    let indent = filled.map(|line| line.indent()).min().unwrap_or(0);
    let lines: Vec<&str> =
        lines.iter().map(|it| it.text.get(indent..).unwrap_or_default()).collect();
    lines.join("\n").trim_end().to_owned()
}

fn covered(lines: &[Line<'_>]) -> TextRange {
    let filled = lines.iter().filter(|line| !line.is_blank()).map(|line| line.range());
    let start = lines.first().map_or(TextSize::new(0), |line| line.start);
    filled.reduce(TextRange::cover).unwrap_or(TextRange::empty(start))
}

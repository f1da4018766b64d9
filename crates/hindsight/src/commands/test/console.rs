//! The report for people: each failure with its place and its difference, and then the sum.

use std::io::IsTerminal;
use std::time::Duration;

use codespan_reporting::term::termcolor::Color;
use hir::counted;
use ide::testing::{TestOutcome, distribution_table, explain};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use project::Snapshot;
use similar::{ChangeTag, TextDiff};

use super::report::{Reporter, RunStart, Summary, TestResult};
use crate::cli::Test;
use crate::output::{Output, Place};

pub(super) struct Console<'a> {
    snapshot: &'a Snapshot,
    out: Output,
    bar: ProgressBar,
}

impl<'a> Console<'a> {
    pub fn start(snapshot: &'a Snapshot, arguments: &Test, start: &RunStart) -> Self {
        let mut out = Output::stdout();
        if arguments.docs {
            out.line(format_args!("Checking {}.", counted(start.count, "example")));
        } else {
            let (tests, runs, seed) =
                (counted(start.count, "test"), start.fuzzing.runs, start.fuzzing.seed);
            out.line(format_args!("Running {tests} with --fuzz {runs} --seed {seed}."));
        }
        let bar =
            ProgressBar::with_draw_target(Some(start.count as u64), ProgressDrawTarget::hidden());
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len}");
        bar.set_style(style.unwrap_or(ProgressStyle::default_bar()));
        Console { snapshot, out, bar }
    }

    fn heading(&mut self, mark: &str, colour: Color, result: &TestResult) {
        let module = result.case.labels.iter().take(1).map(String::as_str);
        let names: Vec<&str> = module.chain(result.case.path.iter().map(|it| &*it.name)).collect();
        let Place { file, line, column, .. } = Place::of(self.snapshot, result.case.place);
        self.out.line("");
        self.out.coloured(Some(colour), &format!("{mark} {}\n", names.join(" › ")));
        self.out.coloured(None, &format!("  {file}:{line}:{column}\n"));
    }

    fn indented(&mut self, text: &str) {
        text.lines().for_each(|line| self.out.coloured(None, &format!("    {line}\n")));
    }

    fn describe(&mut self, result: &TestResult) {
        match &result.outcome {
            TestOutcome::Passed(None) if result.log.is_empty() => {}
            TestOutcome::Passed(report) => {
                self.heading("✓", Color::Green, result);
                report.iter().for_each(|report| self.indented(&distribution_table(report)));
            }
            TestOutcome::Todo(_) => self.heading("◦ TODO:", Color::Yellow, result),
            TestOutcome::Failed(all) => {
                self.heading("✗", Color::Red, result);
                for explanation in all.iter().map(explain) {
                    self.out.line("");
                    self.indented(&explanation.text);
                    if let Some((expected, actual)) = &explanation.sides {
                        self.difference(expected, actual);
                    }
                }
            }
            TestOutcome::Stopped { message, place, .. } => {
                self.heading("✗", Color::Red, result);
                self.out.line("");
                self.out.failure(self.snapshot, message, *place);
            }
        }
        result.log.iter().for_each(|line| self.indented(line));
    }

    fn difference(&mut self, expected: &str, actual: &str) {
        const LINES_AROUND: usize = 4;
        const PATIENCE: Duration = Duration::from_millis(200);
        if !expected.contains('\n') && !actual.contains('\n') {
            self.out.coloured(Some(Color::Green), &format!("    expected: {expected}\n"));
            return self.out.coloured(Some(Color::Red), &format!("      actual: {actual}\n"));
        }
        self.out.coloured(Some(Color::Green), "    - expected\n");
        self.out.coloured(Some(Color::Red), "    + actual\n\n");
        let (old, new): (Vec<&str>, Vec<&str>) =
            (expected.lines().collect(), actual.lines().collect());
        let difference = TextDiff::configure().timeout(PATIENCE).diff_slices(&old, &new);
        let mut shown = 0;
        for step in difference.grouped_ops(LINES_AROUND).iter().flatten() {
            if std::mem::replace(&mut shown, step.old_range().end) < step.old_range().start {
                self.indented("  …");
            }
            for change in difference.iter_changes(step) {
                let colour = match change.tag() {
                    ChangeTag::Delete => Some(Color::Green),
                    ChangeTag::Insert => Some(Color::Red),
                    ChangeTag::Equal => None,
                };
                self.out.coloured(colour, &format!("    {} {}\n", change.tag(), change.value()));
            }
        }
        if shown < old.len() {
            self.indented("  …");
        }
    }
}

impl Reporter for Console<'_> {
    fn advance(&mut self) {
        const PATIENCE: Duration = Duration::from_millis(300);
        if self.bar.is_hidden() && self.bar.elapsed() > PATIENCE && std::io::stderr().is_terminal()
        {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(1);
    }

    fn result(&mut self, result: &TestResult) {
        if !matches!(result.outcome, TestOutcome::Passed(None)) || !result.log.is_empty() {
            self.bar.clone().suspend(|| self.describe(result));
        }
    }

    fn finish(&mut self, summary: &Summary) {
        self.bar.finish_and_clear();
        let (colour, headline) = match summary {
            Summary { failed: 1.., .. } => (Color::Red, "TEST RUN FAILED".to_owned()),
            Summary { incompleteness: Some(reason), .. } => {
                (Color::Yellow, format!("TEST RUN INCOMPLETE because {reason}"))
            }
            Summary { todo: 1.., .. } => {
                (Color::Yellow, "TEST RUN INCOMPLETE because Test.todo was used".to_owned())
            }
            _ => (Color::Green, "TEST RUN PASSED".to_owned()),
        };
        self.out.coloured(Some(colour), &format!("\n{headline}\n"));
        let mut sum = format!("{} passed, {} failed", summary.passed, summary.failed);
        if summary.todo > 0 {
            sum += &format!(", {} to do", summary.todo);
        }
        sum += &format!(", in {} ms.", summary.duration.as_millis());
        if summary.reused > 0 {
            sum += &format!(" The change could not reach {} of them.", summary.reused);
        }
        self.out.line(sum);
    }
}

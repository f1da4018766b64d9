//! Evaluates both sides of an example, and compares them.
//!
//! Each side is read as an entry of the REPL would be after loading the file. In a code block, the
//! imports and definitions of the same comment come in between.

use std::time::Duration;

use eval::testing::{Image, Reason, Unmet};
use hir::{Definition, FileId, Strategy};

use super::{Example, TestOutcome};
use crate::compiled::Compiled;
use crate::{FileRange, NotEvaluated, Runner, Target};

/// Makes a file of a text, which is read as if it followed some other files.
pub type MakeFragment<'a> = &'a dyn Fn(&[FileId], &str) -> FileId;

pub struct ExampleChecker<'a> {
    pub runner: Runner<'a>,
    pub make_fragment: MakeFragment<'a>,
    pub time_limit: Duration,
}

impl ExampleChecker<'_> {
    /// A wrong example fails with a [`Reason::Equality`] if its actual value could be written in its
    /// place, and else with [`Reason::Custom`].
    pub fn check(&self, example: &Example) -> TestOutcome {
        self.compare(example).unwrap_or_else(|refusal| {
            let (message, place) = match refusal {
                NotEvaluated::Failure { message, place, .. } => (message, place),
                NotEvaluated::Errors(errors) => (errors[0].message.clone(), Some(errors[0].place)),
            };
            let is_written =
                |it: &FileRange| !analysis::file_info(self.runner.db, it.file).origin.is_fragment;
            TestOutcome::Stopped {
                usual_message: message.clone(),
                message,
                place: place.filter(is_written),
            }
        })
    }

    /// It changes with anything that the example's outcome depends on. One with an error has none.
    pub fn fingerprint(&self, example: &Example) -> Option<u64> {
        let [actual, expected] = self.sides(example).map(|side| side.ok().map(Definition::item));
        let (sides, program) =
            ([actual?, expected?], Compiled::around(self.runner.db, example.case.place.file));
        let image = Image::of(&program, sides);
        Some(image.digest(sides[0]) ^ image.digest(sides[1]).rotate_left(1))
    }

    fn sides(&self, example: &Example) -> [Result<Definition, NotEvaluated>; 2] {
        let file = example.case.place.file;
        let scope = [file, (self.make_fragment)(&[file], &example.setup)];
        [&example.expression, &example.expected].map(|text| self.side(&scope, text))
    }

    fn compare(&self, example: &Example) -> Result<TestOutcome, NotEvaluated> {
        let [actual, expected] = self.sides(example);
        let (actual, program) =
            (actual?, Compiled::around(self.runner.db, example.case.place.file));
        let is_lazy = program.language.rules().evaluation.strategy == Strategy::Lazy;
        let (printed, is_equal) = self.runner.with_machine(&program, &[], |machine| {
            machine.start_clock(self.time_limit);
            let printed = machine.print_definition(actual)?;
            let is_equal = match expected {
                // What is not printed of a lazy value is not evaluated, so only the texts can be compared.
                Ok(expected) if is_lazy => machine.print_definition(expected)? == printed,
                Ok(expected) => machine.are_equal(actual, expected)?,
                // A value may print as something that is no expression where the example stands.
                Err(_) => printed.text.split_whitespace().eq(example.expected.split_whitespace()),
            };
            Ok((printed, is_equal))
        })?;
        if is_equal {
            return Ok(TestOutcome::Passed(None));
        }
        let (description, reason) = match expected {
            _ if printed.is_cut => (format!("this is {}", printed.text), Reason::Custom),
            side => {
                let description = match side {
                    Err(NotEvaluated::Errors(errors)) if !example.expected.is_empty() => {
                        format!("what follows the arrow has an error: {}", errors[0].message)
                    }
                    _ => "the example has another value".to_owned(),
                };
                (
                    description,
                    Reason::Equality { expected: example.expected.clone(), actual: printed.text },
                )
            }
        };
        Ok(TestOutcome::Failed(vec![Unmet {
            given: None,
            description,
            reason,
            distribution: None,
        }]))
    }

    fn side(&self, scope: &[FileId], text: &str) -> Result<Definition, NotEvaluated> {
        let (db, fragment) = (self.runner.db, (self.make_fragment)(scope, text));
        let target = Target::last_of(db, fragment).filter(|target| target.is_expression(db));
        let mut errors = target.map(|target| target.errors(db)).unwrap_or_default();
        // A name goes unreported if it may be in an import that has failed.
        let has_unknown_name = target.is_some_and(|target| {
            let item = analysis::resolved(db, target.item);
            let is_unknown = |(id, ident): (hir::IdentId, &hir::Ident)| {
                ident.role != hir::Role::Label && item.meaning(id) == hir::Meaning::Unknown
            };
            item.body().idents.iter().any(is_unknown)
        });
        let suspects = if has_unknown_name { scope } else { &[] };
        if target.is_none() || has_unknown_name {
            let found =
                suspects.iter().rev().chain([&fragment]).flat_map(|&it| crate::diagnostics(db, it));
            errors.extend(found.filter(|it| crate::prevents_running(db, it)).cloned());
        }
        match target {
            _ if !errors.is_empty() => Err(NotEvaluated::Errors(errors)),
            Some(target) => Ok(Definition::Value(target.item, 0)),
            None => {
                let message = "this is no expression".to_owned();
                Err(NotEvaluated::Failure { message, place: None, is_stuck: false })
            }
        }
    }
}

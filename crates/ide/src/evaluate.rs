//! Runs checked code.

use analysis::Db;
use eval::{ApplyForeign, Data, Limits, Machine, Surroundings};
use hir::{Definition, FileId, ItemId, Meaning, Site};
use rustc_hash::FxHashSet;

use crate::compiled::Compiled;
use crate::target::{Target, errors_reached};
use crate::view::View;
use crate::{Diagnostic, FileRange};

#[derive(Debug)]
pub struct Evaluated {
    pub value: String,
    pub type_text: String,
    /// Whether the value ends early, at the limit of printed parts.
    pub is_cut: bool,
}

#[derive(Debug)]
pub enum NotEvaluated {
    Errors(Vec<Diagnostic>),
    Failure {
        message: String,
        place: Option<FileRange>,
        /// Whether a value had the wrong shape, which no well-typed program can bring about.
        is_stuck: bool,
    },
}

pub struct Runner<'a> {
    pub db: &'a dyn Db,
    pub limits: Limits,
    pub is_interrupted: &'a dyn Fn() -> bool,
    pub log: &'a dyn Fn(&str),
}

impl Runner<'_> {
    /// Where a program is a sequence of strict definitions, those of `loaded` and of the files
    /// that they import are evaluated first: each may fail.
    pub fn evaluate(&self, loaded: &[FileId], target: Target) -> Result<Evaluated, NotEvaluated> {
        let (db, program) = (self.db, Compiled::around(self.db, target.item.file));
        let sequence = self.checked(loaded, Some(target))?;
        let item = analysis::resolved(db, target.item);
        let name = item.item.as_value().and_then(|value| item.body().bound_name(value.binding));
        let printed = self.with_machine(&program, &sequence, |machine| match name {
            Some(_) if target.expr.is_none() => {
                machine.print_definition(Definition::Value(target.item, 0))
            }
            _ => {
                let expr = target.expr_in(item);
                machine.print_result(eval::compile::expression(&program, target.item, expr))
            }
        })?;
        Ok(Evaluated {
            value: printed.text,
            type_text: target.type_text(db),
            is_cut: printed.is_cut,
        })
    }

    /// Runs a file that has no value of its own, for the failure that it may have.
    pub fn define(&self, file: FileId) -> Result<(), NotEvaluated> {
        let sequence = self.checked(&[file], None)?;
        self.with_machine(&Compiled::around(self.db, file), &sequence, |_| Ok(()))
    }

    /// Applies a definition that has no errors to plain data, or to nothing.
    pub fn call(
        &self,
        function: Definition,
        arguments: &[Data],
        apply_foreign: ApplyForeign<'_>,
    ) -> Result<Data, eval::Failure> {
        let (program, is_interrupted) =
            (Compiled::around(self.db, function.item().file), || self.is_stopped());
        let mut machine = Machine::new(&program, self.surroundings(&is_interrupted));
        machine.apply(function, arguments, apply_foreign).map_err(|failure| *failure)
    }

    /// The definitions to evaluate first, unless they or the target cannot be run.
    fn checked(
        &self,
        loaded: &[FileId],
        target: Option<Target>,
    ) -> Result<Vec<ItemId>, NotEvaluated> {
        let (db, mut sequence, mut seen) = (self.db, Vec::new(), FxHashSet::default());
        for &file in loaded {
            if analysis::file_info(db, file).language.rules().evaluation.runs_every_definition {
                in_sequence(db, file, &mut seen, &mut sequence);
            }
        }
        let errors = errors_reached(
            db,
            sequence.iter().copied().chain(target.map(|target| target.item)).collect(),
        );
        if !errors.is_empty() {
            return Err(NotEvaluated::Errors(errors));
        }
        if let Some(local) = target.and_then(|target| target.free_local(db)) {
            let message = format!(
                "this uses `{local}`, which has a value only while the code around it runs"
            );
            return Err(NotEvaluated::Failure { message, place: None, is_stuck: false });
        }
        Ok(sequence)
    }

    /// Evaluates the definitions of `sequence`, and then does the work.
    pub(crate) fn with_machine<R>(
        &self,
        program: &Compiled<'_>,
        sequence: &[ItemId],
        work: impl FnOnce(&mut Machine<'_>) -> Result<R, Box<eval::Failure>>,
    ) -> Result<R, NotEvaluated> {
        let is_interrupted = || self.is_stopped();
        let mut machine = Machine::new(program, self.surroundings(&is_interrupted));
        let defined = sequence.iter().try_for_each(|&item| machine.define(item));
        defined.and_then(|()| work(&mut machine)).map_err(|failure| NotEvaluated::Failure {
            place: failure.place.and_then(|place| range_of(self.db, place)),
            is_stuck: failure.is_stuck(),
            message: failure.message,
        })
    }

    fn surroundings<'s>(&'s self, is_interrupted: &'s dyn Fn() -> bool) -> Surroundings<'s> {
        Surroundings { limits: self.limits, is_interrupted, log: self.log }
    }

    fn is_stopped(&self) -> bool {
        self.db.check_cancelled();
        (self.is_interrupted)()
    }
}

/// `None` if an edit has taken the expression away since the program was compiled.
pub(crate) fn range_of(db: &dyn Db, (item, expr): eval::Place) -> Option<FileRange> {
    let view = View::of(db, item);
    (hir::index(expr) < view.body.exprs.len()).then(|| view.place_of(Site::Head(expr)))
}

/// The values of a file in order, after those of the user's files that it imports.
pub(crate) fn in_sequence(
    db: &dyn Db,
    file: FileId,
    seen: &mut FxHashSet<FileId>,
    sequence: &mut Vec<ItemId>,
) {
    if !seen.insert(file) || !crate::symbol::is_own(db, file) {
        return;
    }
    for &id in analysis::item_ids(db, file) {
        let item = analysis::resolved(db, id);
        if item.item.as_value().is_some() {
            sequence.push(id);
            continue;
        }
        for &meaning in &item.meanings {
            if let Meaning::Module(imported) = meaning {
                syntax::with_stack(|| in_sequence(db, imported, seen, sequence));
            }
        }
    }
}

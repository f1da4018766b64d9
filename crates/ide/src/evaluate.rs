//! Runs checked code.

use analysis::{Db, FileKind};
use eval::{ApplyForeign, Data, Limits, Machine, Surroundings};
use hir::{Definition, Expr, ExprId, FileId, ItemId, Meaning, Name, Resolved, Site};
use rustc_hash::FxHashSet;
use syntax::TextRange;

use crate::compiled::Compiled;
use crate::definitions::WHOLE;
use crate::view::{View, trimmed};
use crate::{Diagnostic, FileRange};

/// An expression or a whole definition to evaluate, explain or step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub(crate) item: ItemId,
    pub(crate) expr: Option<ExprId>,
}

impl Target {
    /// The expression that a selection holds; for a bare cursor, the definition that it is in.
    /// Of several items that a selection touches, the last is meant: it may use the others.
    pub fn at(db: &dyn Db, file: FileId, range: TextRange) -> Option<Target> {
        let range = trimmed(&analysis::source(db, file).text, range);
        let last = if range.is_empty() { None } else { View::within(db, file, range).last() };
        let view = last.unwrap_or_else(|| View::at(db, file, range.start()));
        let range = range.intersect(view.map.range)?;
        let value = view.body[view.root_binding()?].value;
        Some(Target {
            item: view.id,
            expr: view.expr_around(range).filter(|&expr| !range.is_empty() && expr != value),
        })
    }

    /// A file's last item, if it has a value.
    pub fn last_of(db: &dyn Db, file: FileId) -> Option<Target> {
        let item = *analysis::item_ids(db, file).last()?;
        analysis::resolved(db, item).item.as_value().map(|_| Target { item, expr: None })
    }

    /// A file's entry point, if it is a plain value rather than the start of an application.
    pub fn plain_entry_point(db: &dyn Db, file: FileId) -> Option<Target> {
        let name = analysis::file_info(db, file).language.rules().names.entry_point?;
        let item = *analysis::item_ids(db, file).iter().find(|id| id.name.as_str() == name)?;
        let is_plain = crate::diagnostics(db, file).iter().any(|it| is_tolerated(db, it));
        is_plain.then_some(Target { item, expr: None })
    }

    pub fn is_expression(self, db: &dyn Db) -> bool {
        analysis::resolved(db, self.item).item.is_expression()
    }

    /// An expression that is only a definition's name stands for that definition.
    pub fn or_definition(self, db: &dyn Db) -> Target {
        let item = analysis::resolved(db, self.item);
        let named = match item.body()[self.expr_in(item)] {
            Expr::Name(name) if self.is_expression(db) => item.global(name),
            _ => None,
        };
        let has_text = |item: ItemId| analysis::file_info(db, item.file).kind != FileKind::Builtins;
        match named {
            Some(Definition::Value(item, _)) if has_text(item) => Target { item, expr: None },
            _ => self,
        }
    }

    pub(crate) fn expr_in(self, item: &Resolved) -> ExprId {
        let value = item.item.as_value().map(|value| item.body()[value.binding].value);
        self.expr.or(value).expect("a target is in a definition of a value")
    }

    /// A local that the expression uses but that is bound outside it.
    pub(crate) fn free_local(self, db: &dyn Db) -> Option<Name> {
        let view = View::of(db, self.item);
        let (expr, range) = self.expr.map(|expr| (expr, view.map.expr(expr)))?;
        view.body.descendants(expr).find_map(|part| match view.body[part] {
            Expr::Name(name) if let Meaning::Local(binder) = view.resolved.meaning(name) => {
                (!range.contains_range(view.map.ident(binder))).then(|| view.body[name].name)
            }
            _ => None,
        })
    }

    /// The errors in it and in all that it uses.
    pub fn errors(self, db: &dyn Db) -> Vec<Diagnostic> {
        errors_reached(db, vec![self.item])
    }

    pub fn type_text(self, db: &dyn Db) -> String {
        let expr = self.expr_in(analysis::resolved(db, self.item));
        View::of(db, self.item).with_types(|inference, _| {
            let (ty, mut printer) = (
                inference.expr_type(self.item, expr),
                infer::Printer::new(inference.table.env()).canonical(),
            );
            printer.limit = WHOLE;
            printer.name_variables(&mut inference.table, [ty]);
            printer.print(&mut inference.table, ty)
        })
    }
}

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
        self.db.unwind_if_revision_cancelled();
        (self.is_interrupted)()
    }
}

/// `None` if an edit has taken the expression away since the program was compiled.
pub(crate) fn range_of(db: &dyn Db, (item, expr): eval::Place) -> Option<FileRange> {
    let view = View::of(db, item);
    (hir::index(expr) < view.body.exprs.len()).then(|| view.place_of(Site::Head(expr)))
}

fn is_tolerated(db: &dyn Db, diagnostic: &Diagnostic) -> bool {
    let language = analysis::file_info(db, diagnostic.place.file).language;
    language.rules().evaluation.tolerated.contains(&diagnostic.code)
}

/// Whether it is an error that keeps the code from being run.
pub fn prevents_running(db: &dyn Db, diagnostic: &Diagnostic) -> bool {
    diagnostic.is_error() && !is_tolerated(db, diagnostic)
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

/// The errors in `pending`, in all that those use, and in the headers of their files.
pub(crate) fn errors_reached(db: &dyn Db, mut pending: Vec<ItemId>) -> Vec<Diagnostic> {
    let (mut reached, mut files) = (FxHashSet::default(), std::collections::BTreeSet::new());
    while let Some(id) = pending.pop() {
        if crate::symbol::is_own(db, id.file) && reached.insert(id) {
            files.insert(id.file);
            pending.extend(analysis::resolved(db, id).uses().map(|(_, used)| used.item()));
            // A clash in a group is reported in only one of its members.
            pending.extend(analysis::group(db, id));
        }
    }
    let is_reached = |diagnostic: &&Diagnostic| {
        let FileRange { file, range } = diagnostic.place;
        let position = analysis::lowered(db, file).item_at(range.start());
        prevents_running(db, diagnostic)
            && (position == 0 || reached.contains(&analysis::item_ids(db, file)[position]))
    };
    files
        .into_iter()
        .flat_map(|file| crate::diagnostics(db, file))
        .filter(is_reached)
        .cloned()
        .collect()
}

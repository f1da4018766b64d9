//! Adds advice to a file's errors, for as long as that is cheap enough.

use analysis::Db;
use hir::mismatch::Mismatch;
use hir::repair::{Change, Term};
use hir::{Advice, Code, FileId, Problem, ProblemKind};
use syntax::{SyntaxError, TextRange};

use super::{habits, remarks, suggestions};
use crate::actions::repair;
use crate::attempt;
use crate::view::View;

/// Each suggestion costs a look at every name in scope, so a large file gets fewer.
const NAMES_TO_SEARCH: usize = 100_000;

pub(super) struct Adviser<'db> {
    db: &'db dyn Db,
    file: FileId,
    parses: habits::Parses,
    /// For how many more errors the scope may be searched.
    searches_left: usize,
}

fn advised(message: String, advice: Option<Advice>) -> String {
    match advice {
        Some(advice) => advice.added_to(message),
        None => message,
    }
}

impl<'db> Adviser<'db> {
    pub fn new(db: &'db dyn Db, file: FileId) -> Self {
        let parses = habits::Parses::allowed_for(&analysis::source(db, file).text);
        let searches_left =
            (NAMES_TO_SEARCH / analysis::lowered(db, file).items.len()).clamp(2, 50);
        Adviser { db, file, parses, searches_left }
    }

    pub fn syntax_message(&self, error: &SyntaxError) -> String {
        let mut advice = None;
        if self.parses.are_left() {
            let view = View::at(self.db, self.file, error.range.start());
            let code = Code::of_syntax_error(&error.kind);
            let cure = habits::cure(&view, code, error.range, &self.parses);
            advice =
                cure.map(|cure| cure.advice).or_else(|| remarks::remark(&view, code, error.range));
        }
        advised(error.kind.to_string(), advice)
    }

    pub fn message(&mut self, view: &View<'_>, problem: &Problem, place: TextRange) -> String {
        let habit = habits::cure(view, problem.code(), place, &self.parses).map(|cure| cure.advice);
        if let ProblemKind::Mismatch(mismatch) = &problem.kind {
            let advises = mismatch.advises && habit.is_none() && self.holds_in_text(view, mismatch);
            return advised(Mismatch { advises, ..(**mismatch).clone() }.message(), habit);
        }
        let mut advice = habit.or_else(|| remarks::remark(view, problem.code(), place));
        if advice.is_none() && self.searches_left > 0 {
            advice = suggestions::advice(view, problem);
            self.searches_left -= usize::from(suggestions::may_advise(problem));
        }
        advised(problem.kind.message(), advice)
    }

    /// Blame tries a repair in the core, where operators are grouped already. Another operator may
    /// group otherwise, so that repair is tried in the text too.
    fn holds_in_text(&self, view: &View<'_>, mismatch: &Mismatch) -> bool {
        let Some(change @ Change::Replace(all)) =
            mismatch.repairs.first().map(|first| &first.change)
        else {
            return true;
        };
        let is_operator =
            matches!(all[0].term, Term::Name { ident, .. } if ident.name.is_operator());
        if !is_operator || self.parses.take().is_none() {
            return true;
        }
        repair::edits(view, change).is_some_and(|edits| attempt::helps(view, &edits))
    }
}

//! The quick fixes that mend an error by changing the code at hand.

use analysis::Db;
use hir::mismatch::Mismatch;
use hir::{Advice, Code, FileId, Problem, ProblemKind, Remedy, TextEdit};
use syntax::TextRange;

use super::{Action, adapt_line_ends, remedy, repair};
use crate::attempt;
use crate::diagnostics::{self, habits, suggestions};
use crate::symbol::is_own;
use crate::view::View;

/// Trying a fix parses its file again, so a large file gets fixes for fewer of its errors.
const BYTES_TO_PARSE: usize = 1_000_000;

/// The fixes for a file's first errors, each error's likeliest first.
pub fn fixes(db: &dyn Db, file: FileId) -> Vec<Action> {
    let text = &analysis::source(db, file).text;
    let most = (BYTES_TO_PARSE / (text.len() + 1)).min(50);
    let errors = crate::errors(db, file);
    let errors: Vec<_> = errors.take(most).collect();
    if errors.is_empty() || !is_own(db, file) {
        return Vec::new();
    }
    let problems = analysis::problems(db, file);
    let mut all = Vec::new();
    for error in errors {
        let (code, place) = (error.code, error.place.range);
        let view = View::at(db, file, place.start());
        let is_meant = |problem: &Problem| {
            problem.code() == code && diagnostics::place_of(&view, problem) == place
        };
        let problem = problems.iter().find(|(item, problem)| *item == view.id && is_meant(problem));
        all.extend(for_error(&view, code, place, problem.map(|(_, problem)| problem)));
    }
    all.iter_mut().for_each(|action| adapt_line_ends(text, &mut action.edits));
    all
}

/// A syntax error has no `problem`.
pub(super) fn for_error(
    view: &View<'_>,
    code: Code,
    place: TextRange,
    problem: Option<&Problem>,
) -> Vec<Action> {
    let mut fixes = Vec::new();
    if let Some(cure) = habits::cure(view, code, place, &habits::Parses::allowed_for(view.text)) {
        fixes.extend(cure.advice.title().map(|title| Action::fix(title, cure.edits).preferred()));
    } else if let Some(problem) = problem {
        fixes.extend(for_problem(view, problem));
    }
    for (rank, fix) in fixes.iter_mut().enumerate() {
        fix.mends = Some((code, place));
        fix.is_preferred &= rank == 0;
    }
    fixes
}

fn for_problem(view: &View<'_>, problem: &Problem) -> Vec<Action> {
    if let ProblemKind::Mismatch(mismatch) = &problem.kind {
        return repairs(view, mismatch);
    }
    let recursion = suggestions::lacks_recursion(view, problem).map(Remedy::MakeRecursive);
    let remedies = problem.remedy.iter().chain(&recursion);
    let mut fixes: Vec<Action> = remedies.filter_map(|found| remedy::apply(view, found)).collect();
    fixes.extend(suggestions::meant_name(view, problem).and_then(|advice| {
        let meant = match &advice {
            Advice::Spelling(meant) => meant.clone(),
            Advice::NeedsQualifier(meant) => meant.to_string(),
            _ => return None,
        };
        Some(Action::fix(advice.title()?, vec![TextEdit::replace(view.site(problem.site), meant)]))
    }));
    // The closest name may be a keyword, and only some definitions may be recursive.
    fixes.retain(|fix| attempt::keeps_syntax(view, &fix.edits));
    fixes.into_iter().map(Action::preferred).collect()
}

/// Blame has checked each in the core. The text is checked too, since there layout and the
/// precedence of operators have a say.
fn repairs(view: &View<'_>, mismatch: &Mismatch) -> Vec<Action> {
    let mut fixes: Vec<Action> = Vec::new();
    let mended = |edits: &[TextEdit]| TextEdit::apply(edits, view.text);
    for (rank, found) in mismatch.repairs.iter().enumerate() {
        if let Some(edits) = repair::edits(view, &found.change)
            && fixes.iter().all(|fix| mended(&fix.edits) != mended(&edits))
            && attempt::helps(view, &edits)
        {
            let is_preferred = rank == 0 && mismatch.is_sure;
            fixes.push(Action { is_preferred, ..Action::fix(found.title(), edits) });
        }
    }
    fixes
}

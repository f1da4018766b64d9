//! All that is offered for the errors at a cursor or in a selection.

use hir::{Code, FileId, Problem, Site};
use syntax::{ErrorKind, TextRange};

use super::{Offer, fixes, imports};
use crate::diagnostics::place_of;
use crate::refactor::grow;
use crate::view::View;

const MOST_MENDED: usize = 20;

/// `view` is the item where `range` starts.
pub(super) fn offers<'db>(
    view: &View<'db>,
    range: TextRange,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    let (db, file) = (view.db, view.id.file);
    let is_touched = |place: TextRange| place.intersect(range).is_some();
    let mut all = Vec::new();

    let syntax_errors = analysis::lowered(db, file).errors.iter();
    for error in syntax_errors.filter(|error| is_touched(error.range)).take(MOST_MENDED) {
        let (view, code) =
            (View::at(db, file, error.range.start()), Code::of_syntax_error(&error.kind));
        let mut found = fixes::for_error(&view, code, error.range, None);
        if let ErrorKind::AnnotationWithoutDefinition { .. } = error.kind {
            found.extend(grow::from_annotation(&view, error.range));
        }
        all.extend(
            found
                .into_iter()
                .map(|it| Offer::of(db, file, it).mending(db, file, code, error.range)),
        );
    }

    let mut items: Vec<_> = View::within(db, file, range).map(|view| view.id).collect();
    items.push(analysis::item_ids(db, file)[0]);
    let mut problems = analysis::problems(db, file);
    problems.retain(|(item, _)| items.contains(item));
    // A syntax error hides the item's other problems, but its unknown names can be mended.
    if view.resolved.item.is_broken {
        problems.extend(view.resolved.problems.iter().map(|problem| (view.id, problem.clone())));
    }
    let located = problems.iter().map(|(item, problem)| (View::of(db, *item), problem));
    let touched =
        located.filter(|(view, it)| is_touched(place_of(view, it).cover(view.site(it.site))));
    for (view, problem) in touched.take(MOST_MENDED) {
        all.extend(for_problem(&view, problem, relatives));
    }
    all
}

/// The fixes that change the code at hand, then those that add an import or a declaration.
fn for_problem<'db>(
    view: &View<'db>,
    problem: &Problem,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    let (db, file, code, place) = (view.db, view.id.file, problem.code(), place_of(view, problem));
    let mut fixes = fixes::for_error(view, code, place, Some(problem));
    if let (Code::UnknownName | Code::UnknownType | Code::AmbiguousName, Site::Ident(ident)) =
        (code, problem.site)
    {
        let mut imports = imports::for_name(view, ident, code == Code::AmbiguousName);
        imports.retain(|import| fixes.iter().all(|fix| fix.edits != import.edits));
        fixes.extend(imports);
    }
    let ready = fixes.into_iter().map(|fix| Offer::of(db, file, fix));
    let all = ready.chain(grow::offers(view, problem, relatives));
    all.map(|offer| offer.mending(db, file, code, place)).collect()
}

//! Code actions. Each is decided here, and spelled by the language's `Editing`.
//!
//! Finding what to offer is cheap, since editors ask whenever the cursor rests. The edits of an
//! offer are worked out only when it is chosen, by a [`Rehearsal`](crate::Rehearsal).

pub(crate) mod annotate;
pub(crate) mod branches;
mod create;
pub(crate) mod exposing;
mod fixes;
pub(crate) mod imports;
mod offer;
mod remedy;
pub(crate) mod remove;
pub(crate) mod repair;

use analysis::Db;
use hir::{Code, FileId, Problem, Site, TextEdit};
use syntax::TextRange;

pub use self::annotate::annotation_edits;
pub use self::fixes::fixes;
pub use self::offer::Offer;
use crate::diagnostics::{self, suggestions};
use crate::symbol::is_own;
use crate::view::View;

/// An action whose edits are known at once.
#[derive(Debug)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// All in the file that was asked about.
    pub edits: Vec<TextEdit>,
    /// The diagnostic that it mends.
    pub mends: Option<(Code, TextRange)>,
    /// Whether it is likely just what was meant.
    pub is_preferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Extract,
    Inline,
    Move,
    Rewrite,
    OrganizeImports,
    FixAll,
}

/// A cursor or a selection, and why its actions are wanted.
#[derive(Clone, Copy)]
pub struct Request {
    pub file: FileId,
    pub range: TextRange,
    pub interest: Interest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interest {
    /// The cursor has come to rest. What applies nearly everywhere would be noise.
    Passing,
    Deliberate,
    /// The user has asked for this kind alone, and so will not mind a long list.
    Only(ActionKind),
}

impl Request {
    pub fn at(file: FileId, range: TextRange) -> Request {
        Request { file, range, interest: Interest::Deliberate }
    }
}

impl Action {
    fn fix(title: impl Into<String>, edits: Vec<TextEdit>) -> Action {
        Action {
            title: title.into(),
            kind: ActionKind::QuickFix,
            edits,
            mends: None,
            is_preferred: false,
        }
    }

    fn preferred(self) -> Action {
        Action { is_preferred: true, ..self }
    }
}

/// The actions for a cursor or a selection, those that mend an error first. `relatives` gives the
/// files that may use this one's names.
pub fn actions<'db>(
    db: &'db dyn Db,
    request: Request,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    const MOST_MENDED: usize = 20;
    let Request { file, range, .. } = request;
    if !is_own(db, file) {
        return Vec::new();
    }
    let mut all = Vec::new();
    let touched =
        View::within(db, file, range).map(|view| view.id).chain([analysis::item_ids(db, file)[0]]);
    let touched: rustc_hash::FxHashSet<_> = touched.collect();
    let mut mended = 0;
    let syntax_errors = analysis::lowered(db, file).errors.iter();
    for error in
        syntax_errors.filter(|error| error.range.intersect(range).is_some()).take(MOST_MENDED)
    {
        let view = View::at(db, file, error.range.start());
        all.extend(fixes::for_error(&view, Code::of_syntax_error(&error.kind), error.range, None));
    }
    for (item, problem) in
        analysis::problems(db, file).iter().filter(|(item, _)| touched.contains(item))
    {
        let view = View::of(db, *item);
        let place = diagnostics::place_of(&view, problem);
        if place.cover(view.site(problem.site)).intersect(range).is_some() && mended < MOST_MENDED {
            mended += 1;
            all.extend(
                mending(&view, problem)
                    .into_iter()
                    .map(|action| Action { mends: Some((problem.code(), place)), ..action }),
            );
        }
    }
    let view = View::at(db, file, range.start());
    // A syntax error hides the item's other problems, but its unknown names can be mended.
    if view.resolved.item.is_broken {
        let is_touched = |problem: &&Problem| view.site(problem.site).intersect(range).is_some();
        let hidden = view.resolved.problems.iter().filter(is_touched);
        all.extend(hidden.take(MOST_MENDED).flat_map(|problem| mending(&view, problem)));
    }
    all.extend(branches::at(&view, range));
    all.extend(annotate::at(&view, range.start()));
    let mut offers: Vec<_> = all.into_iter().map(|action| Offer::of(db, file, action)).collect();
    offers.extend(remove::at(db, request));
    let listings = exposing::at(&view, range.start(), relatives).into_iter();
    offers.extend(listings.map(|action| Offer::of(db, file, action)));
    offers
}

/// The fixes that change the code at hand, then those that add an import or a definition.
fn mending(view: &View<'_>, problem: &Problem) -> Vec<Action> {
    let place = diagnostics::place_of(view, problem);
    let mut fixes = fixes::for_error(view, problem.code(), place, Some(problem));
    if let (Code::UnknownName | Code::UnknownType | Code::AmbiguousName, Site::Ident(ident)) =
        (problem.code(), problem.site)
    {
        let mut imports = imports::for_name(view, ident, problem.code() == Code::AmbiguousName);
        imports.retain(|import| fixes.iter().all(|fix| fix.edits != import.edits));
        fixes.extend(imports);
        if problem.code() == Code::UnknownName
            && suggestions::lacks_recursion(view, problem).is_none()
        {
            fixes.extend(create::definition(view, ident));
        }
    }
    fixes
}

/// New lines end as the file's own do.
pub(crate) fn adapt_line_ends(text: &str, edits: &mut [TextEdit]) {
    let ending = match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => return,
    };
    edits
        .iter_mut()
        .for_each(|edit| edit.text = hir::with_plain_line_ends(&edit.text).replace('\n', ending));
}

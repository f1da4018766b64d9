//! Code actions. Each is decided here, and spelled by the language's `Editing`.
//!
//! Finding what to offer is cheap, since editors ask whenever the cursor rests. The edits of an
//! offer are worked out only when it is chosen, by a [`Rehearsal`](crate::Rehearsal).

pub(crate) mod annotate;
pub(crate) mod branches;
pub(crate) mod exposing;
mod fixes;
pub(crate) mod imports;
mod mending;
mod offer;
mod remedy;
mod remove;
pub(crate) mod repair;

use analysis::Db;
use hir::{Code, FileId, TextEdit};
use syntax::TextRange;

pub use self::annotate::annotation_edits;
pub use self::fixes::fixes;
pub use self::offer::Offer;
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
    pub(crate) fn fix(title: impl Into<String>, edits: Vec<TextEdit>) -> Action {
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
    let Request { file, range, .. } = request;
    if !is_own(db, file) {
        return Vec::new();
    }
    let view = View::at(db, file, range.start());
    let ready = |action| Offer::of(db, file, action);
    let mut all = crate::holes::offers(&view, range);
    all.extend(mending::offers(&view, range, relatives));
    all.extend(branches::at(&view, range).map(ready));
    all.extend(annotate::at(&view, range.start()).map(ready));
    all.extend(remove::at(db, request, relatives));
    all.extend(exposing::at(&view, range.start(), relatives).into_iter().map(ready));
    all.extend(crate::refactor::offers(db, request, relatives));
    all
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

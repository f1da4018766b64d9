//! Mistakes as data.
//!
//! A pass says what is wrong with a [`ProblemKind`], and where with a [`Site`]. Neither holds an
//! offset, so both can be memoized. Words are chosen last, in `wording`, and no code reads them.

mod code;
mod english;
mod kind;
mod lint;
pub mod mismatch;
pub mod repair;
mod spelling;
mod wording;

pub use self::code::{Category, Code};
pub use self::english::{capitalised, counted, listed, uncapitalised};
pub use self::kind::*;
pub use self::lint::Lint;
pub use self::spelling::likeliest_spelling;
use crate::{BindingId, ExprId, IdentId, ItemId, PatId, TypeId};

/// A place in an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    Expr(ExprId),
    /// The opening of a match, up to the end of its subject.
    Head(ExprId),
    Pat(PatId),
    Type(TypeId),
    Ident(IdentId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub site: Site,
    /// The likeliest cause first.
    pub related: Vec<Note>,
    pub remedy: Option<Remedy>,
}

/// Another place that bears on a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub item: ItemId,
    pub site: Site,
    pub kind: NoteKind,
}

/// A change that is certain to mend a problem. The `ide` crate turns it into text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    Respell(IdentId, String),
    MakeRecursive(BindingId),
    AddBranches(ExprId, Vec<String>),
}

impl Problem {
    pub fn at(site: Site, kind: ProblemKind) -> Self {
        Problem { kind, site, related: Vec::new(), remedy: None }
    }

    pub fn new(code: Code, site: Site, message: impl Into<String>) -> Self {
        Problem::at(site, ProblemKind::FrontEnd { code, message: message.into() })
    }

    pub fn with_note(mut self, item: ItemId, site: Site, kind: NoteKind) -> Self {
        self.related.push(Note { item, site, kind });
        self
    }

    pub fn code(&self) -> Code {
        self.kind.code()
    }
}

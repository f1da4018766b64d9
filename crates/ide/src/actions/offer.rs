//! An action as it is offered: a title, and a plan that is carried out only if it is chosen.

use analysis::Db;
use hir::{Category, Code, FileId};
use syntax::TextRange;

use super::{Action, ActionKind};
use crate::rehearsal::{Rehearsal, Step};

type Plan<'db> = dyn Fn(&mut Rehearsal<'_>) -> Step + 'db;

pub struct Offer<'db> {
    pub title: String,
    pub kind: ActionKind,
    /// The diagnostic that it mends.
    pub mends: Option<(Code, TextRange)>,
    /// Whether it is likely just what was meant.
    pub is_preferred: bool,
    /// Why it cannot be done, where the user would miss it if it were left out.
    pub obstacle: Option<String>,
    /// Whether its purpose is to remove code, which takes its own comments with it.
    pub removes_code: bool,
    /// Mending one error may bring to light others that it hid.
    pub(crate) mends_an_error: bool,
    pub(crate) plan: Box<Plan<'db>>,
}

impl<'db> Offer<'db> {
    pub(crate) fn new(
        title: impl Into<String>,
        kind: ActionKind,
        plan: impl Fn(&mut Rehearsal<'_>) -> Step + 'db,
    ) -> Self {
        Offer {
            title: title.into(),
            kind,
            mends: None,
            is_preferred: false,
            obstacle: None,
            removes_code: matches!(kind, ActionKind::OrganizeImports | ActionKind::FixAll),
            mends_an_error: false,
            plan: Box::new(plan),
        }
    }

    pub(crate) fn of(db: &dyn Db, file: FileId, action: Action) -> Self {
        let Action { title, kind, edits, mends, is_preferred } = action;
        let offer = Offer::new(title, kind, move |rehearsal| {
            rehearsal.edit(file, edits.clone());
            Ok(())
        });
        let offer = Offer { is_preferred, ..offer };
        match mends {
            Some((code, place)) => offer.mending(db, file, code, place),
            None => offer,
        }
    }

    pub(crate) fn mending(self, db: &dyn Db, file: FileId, code: Code, place: TextRange) -> Self {
        let rules = analysis::file_info(db, file).language.rules();
        let is_hint = rules.category(code) == Category::Lint;
        Offer {
            mends: Some((code, place)),
            removes_code: is_hint,
            mends_an_error: !is_hint,
            ..self
        }
    }
}

//! The one seam through which anything else takes part in a run of the checker.
//!
//! Derivations and blame need no checker of their own. The recorder of derivations listens to
//! [`Event`]s. Blame also steers: it has parts left out, and stops a run that has shown enough.
//! An ordinary run has no observer, and the rules read the same with every `notify` ignored.

use hir::{ExprId, IdentId, PatId, Resolved, Site};

use super::{Cause, Clash, Place};
use crate::types::Equation;
use crate::{Scheme, Table, Ty};

pub(crate) trait Observer {
    /// `event` has happened in the definition `item`.
    fn observe(&mut self, event: Event<'_>, item: &Resolved, table: &mut Table<'_>);

    /// Asked before each expression, pattern and annotation.
    fn treatment(&self, _place: Place) -> Treatment {
        Treatment::Infer
    }

    /// Whether each rule is to infer its parts first and unify afterwards, as a textbook's do.
    /// Nothing that is expected is then passed down. The types come out the same.
    fn follows_textbook(&self) -> bool {
        false
    }

    /// Once this holds, the remaining expressions are skipped.
    fn has_seen_enough(&self) -> bool {
        false
    }
}

/// What the checker does with one part of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Treatment {
    Infer,
    /// Leave it out, so that it fits anything. A pattern still binds its variables.
    Hole,
    /// Infer it, but let its surroundings see a hole. [`Event::Detached`] gives both types.
    Detach,
}

pub(crate) enum Event<'e> {
    EnterExpr(ExprId),
    LeaveExpr(Ty),
    /// The statement with this index of the innermost `let` begins.
    EnterStatement {
        index: usize,
    },
    /// A pattern is to match values of this type.
    Matching {
        pattern: PatId,
        ty: Ty,
    },
    /// The variables of a match's previous arm go out of scope.
    EnterArm,
    /// A variable comes into scope.
    Assumed {
        name: IdentId,
        ty: Ty,
    },
    /// A new type variable. `purpose` completes "t1 for ...".
    Fresh {
        ty: Ty,
        purpose: &'static str,
    },
    /// The type variable by which a recursive definition sees itself.
    FreshRecursion {
        ty: Ty,
        name: PatId,
    },
    InstantiatedLocal {
        /// The index of the member that `name` is written in.
        member: usize,
        name: IdentId,
        scheme: Ty,
        instance: Ty,
    },
    InstantiatedGlobal {
        name: IdentId,
        scheme: &'e Scheme,
        instance: Ty,
    },
    Generalised {
        name: IdentId,
        ty: Ty,
        quantified: &'e [Ty],
    },
    Unifying {
        types: Equation,
        site: Site,
    },
    Unified,
    /// The unification failed, and has been undone.
    Clashed {
        clash: Clash,
        types: Equation,
    },
    Detached {
        types: Equation,
        cause: Option<Cause>,
    },
}

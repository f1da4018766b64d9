//! A record of one run of inference: the derivation, and the steps that found it.
//!
//! `recorder` listens to the checker and notes types as they are, unprinted. `playback` then plays
//! the run again, and prints each type at the moment that the chosen [`System`] asks for.

mod playback;
mod recorder;
mod states;
mod unknowns;

use std::ops::Range;

use hir::{ExprId, IdentId, Name, PatId, Phrase, Site};

pub(crate) use self::recorder::{Focus, Recorder};

/// A system of rules in which to give the derivation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum System {
    /// `Γ ⊢ e : τ`, with the types that inference ends with.
    #[default]
    Typing,
    /// Algorithm J: the types are as they were made, and each rule unifies some of them.
    Unifications,
    /// Algorithm W: each type is as it was when it was found, and comes with a substitution.
    Substitutions,
    /// The types are as they were made, and come with the equations that they must meet.
    Constraints,
}

#[derive(Default)]
pub struct Trace {
    /// The root is first, and each judgement is before its premises.
    pub judgements: Vec<Judgement>,
    pub steps: Vec<Step>,
    /// The top-level names that are used.
    pub globals: Vec<Global>,
    /// What the variables of the final types must be, in a language that says so beside a type.
    pub traits: Vec<Phrase>,
    /// For each type that is marked with a number: after how many steps it read how.
    pub states: Vec<Vec<(usize, Phrase)>>,
    /// Why the last step failed, if it did.
    pub failure: Option<String>,
    pub is_cut_short: bool,
}

pub struct Judgement {
    pub rule: &'static str,
    pub expr: ExprId,
    /// A `let` has a judgement for each statement. This many of them lie outside this one.
    pub skipped: usize,
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    /// What its context has beyond that of its parent.
    pub added: Vec<Assumption>,
    /// The innermost few of the local variables in scope, and how many there are.
    pub context: Vec<Assumption>,
    pub in_scope: usize,
    /// Absent if inference failed before this judgement was complete.
    pub ty: Option<Phrase>,
    /// The patterns that the rule matches, each with its type.
    pub patterns: Vec<(PatId, Phrase)>,
    /// The steps that were taken for it and its premises.
    pub steps: Range<usize>,
    /// With [`System::Substitutions`], what those steps bound. It may end early.
    pub substitution: Vec<Bound>,
    /// The traits of the variables that first appear in its type.
    pub traits: Vec<Phrase>,
}

#[derive(Clone)]
pub struct Assumption {
    pub name: Name,
    pub scheme: Phrase,
}

pub struct Global {
    pub name: IdentId,
    pub kind: GlobalKind,
    pub scheme: Phrase,
    /// Whether its definition has a mistake, so that its type is a guess.
    pub is_tainted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum GlobalKind {
    Variable,
    Operator,
    Constructor,
    Eliminator,
}

pub struct Step {
    pub action: Action,
    /// In the systems that solve nothing on the way: the action on the types as they were made.
    pub as_made: Option<Action>,
    pub site: Site,
    /// The judgement that was being worked on.
    pub judgement: usize,
    /// What a unification bound.
    pub bound: Vec<Bound>,
    /// The traits that a unification added.
    pub traits: Vec<Phrase>,
}

#[derive(Clone)]
pub struct Bound {
    pub variable: Phrase,
    pub ty: Phrase,
}

pub struct Action {
    pub kind: ActionKind,
    /// The traits of the variables that first appear in it.
    pub given: Vec<Phrase>,
}

pub enum ActionKind {
    /// `purpose` completes "t1 for ...".
    Fresh {
        ty: Phrase,
        purpose: &'static str,
    },
    Instantiate {
        scheme: Phrase,
        instance: Phrase,
    },
    Unify {
        expected: Phrase,
        found: Phrase,
        has_failed: bool,
    },
    Generalise {
        name: Name,
        ty: Phrase,
        scheme: Phrase,
    },
}

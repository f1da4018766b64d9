//! Evaluation shown rule by rule, with each term in the language's own syntax.
//!
//! | To learn | Read |
//! | --- | --- |
//! | The rules, which serve both kinds of step | `rules/mod.rs` |
//! | Small steps, by substitution | `small.rs`, `substitution.rs` |
//! | Big steps, with environments and closures | `big.rs`, `environment.rs` |
//! | How operators and libraries are left to the evaluator | `machine.rs` |
//!
//! Internal to Hindsight: this crate has no stable API.

mod big;
mod convert;
mod environment;
mod machine;
mod pattern;
mod print;
mod rules;
mod sketch;
mod small;
mod subject;
mod substitution;
mod term;

use eval::{ApplyForeign, Data, Failure};
use hir::{
    Con, Definition, ExprId, Ident, ItemId, Lang, Phrase, Primitive, Resolved, Strategy, TypeId,
};

pub use self::big::{Evaluated, Evaluation, evaluate};
pub use self::sketch::Sketcher;
pub use self::small::{Reduction, Shown, Step, Transition, reduce};
pub use self::subject::Subject;

/// The most parts that a term may have.
pub const MAX_TERM_SIZE: usize = 10_000;

/// The most bytes of text that all the steps of one evaluation may fill.
const MAX_TEXT_SIZE: usize = 8_000_000;

/// The program, as stepping needs to see it.
pub trait Program {
    fn language(&self) -> Lang;
    fn item(&self, id: ItemId) -> &Resolved;
    fn is_library(&self, item: ItemId) -> bool;
    /// How to write a definition where the term that is being stepped stands, if it can be named.
    fn spelling(&self, written: Ident, definition: Definition) -> Option<Ident>;
    fn annotation(&self, item: ItemId, annotation: TypeId) -> Phrase;
    fn is_in_parentheses(&self, item: ItemId, expr: ExprId) -> bool;
    fn built_in(&self, primitive: Primitive) -> Option<Definition>;
    /// One for each arrow of a library function's type.
    fn parameters(&self, function: Definition) -> Vec<Parameter>;
    /// The declarations of the types in a library function's type.
    fn mentioned_types(&self, function: Definition) -> Vec<ItemId>;
    /// Has the evaluator apply a library function. It asks `apply` for each call of a foreign one.
    fn call(
        &self,
        function: Definition,
        arguments: &[Data],
        apply: ApplyForeign<'_>,
    ) -> Result<Data, Failure>;
    fn is_interrupted(&self) -> bool;
}

/// What the type of a library function says of one of its parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    /// A type whose values are literals.
    Simple(Con),
    /// A value of any type, or a function to any type: the library can only pass on what it gets.
    Unexamined,
    Other,
}

/// Which rules apply.
#[derive(Clone, Copy)]
pub struct Semantics {
    pub strategy: Strategy,
    /// Whether `and` and `or` evaluate their right operand even if the left one decides.
    pub has_strict_logic: bool,
    /// Whether lazy evaluation ends at the outermost constructor, and not at a value to print.
    pub stops_at_head: bool,
    /// Whether a call of a named function is one step, by a rule for the case that applies.
    pub calls_by_equation: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    Value,
    Stuck(String),
    /// A failure that the language defines, such as division by zero.
    Failed(String),
    StepLimit,
    /// A term has more than [`MAX_TERM_SIZE`] parts.
    TooLarge,
    /// The steps so far fill as much text as may be shown.
    TooMuchText,
    /// One step holds too much work that is not shown, such as a call of a library.
    TooLong,
    /// The next step needs code that is not written in the language.
    Foreign,
    /// The rules must look into what this library function makes, and that has no syntax.
    Unspelled(String),
}

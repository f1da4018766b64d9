//! One evaluator over the core language, lazy or strict.
//!
//! Internal to Hindsight: this crate has no stable API.

mod data;
mod heap;
pub mod literals;
mod machine;
mod primitives;
mod value;

use hir::{Definition, ExprId, ItemId, Lang, Resolved};

pub use data::{Data, compute};
pub use machine::{Machine, Printed};

/// The checked program, as evaluation needs to see it.
pub trait Program {
    fn language(&self) -> Lang;
    fn item(&self, id: ItemId) -> &Resolved;
    /// The definition to run in place of `value`, or else the name to refuse it by.
    fn implementation(&self, value: Definition) -> Result<Definition, String>;
    /// Whether a failure in this item is better shown at the call that led there.
    fn is_library(&self, item: ItemId) -> bool;
    fn is_interrupted(&self) -> bool;
    fn log(&self, line: &str);
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// For values and the evaluator's stack together.
    pub memory_mib: usize,
    /// The most parts of a value to print.
    pub printed_parts: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { memory_mib: 1024, printed_parts: 100_000 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Default)]
pub struct Failure {
    pub message: String,
    pub place: Option<(ItemId, ExprId)>,
    /// Whether a value had the wrong shape, which no well-typed program can bring about.
    pub is_stuck: bool,
}

impl Failure {
    fn new(message: impl Into<String>) -> Self {
        Failure { message: message.into(), ..Failure::default() }
    }

    fn stuck(reason: &str) -> Self {
        Failure { is_stuck: true, ..Failure::new(format!("evaluation is stuck: {reason}")) }
    }
}

//! One evaluator over the core language, lazy or strict.
//!
//! [`compile`] turns each top-level item into a [`Unit`] of code for a register machine. A unit
//! depends on no run, so it is memoized and shared between threads. A [`Machine`] links units as it
//! first needs them, and runs them with a stack of its own.
//!
//! Internal to Hindsight: this crate has no stable API.

mod code;
pub mod compile;
mod data;
mod machine;
mod paths;
mod primitives;
pub mod testing;

use std::sync::Arc;

use hir::{ItemId, Lang};

pub use code::Unit;
pub use data::{ApplyForeign, Data};
pub use machine::{Machine, Printed, Surroundings};
pub use runtime::{Cause, Failure, Place};

/// The compiled program.
pub trait Program {
    fn language(&self) -> Lang;
    fn unit(&self, item: ItemId) -> Arc<Unit>;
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

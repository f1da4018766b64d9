//! What programs compute with: values, failures and native functions.
//!
//! The evaluator is built on this crate, and so is a front end that supplies functions of its own.
//! Neither needs the other.
//!
//! Internal to Hindsight: this crate has no stable API.

mod compare;
mod failure;
mod guard;
mod head;
pub mod heap;
mod native;
mod semantics;
pub mod testing;
mod text;
mod value;

pub use compare::{CharOrder, Relation};
pub use failure::{Cause, Failure, Outcome, Place};
pub use guard::Guard;
pub use head::{Head, Kind};
pub use native::{Body, FromValue, Host, Native};
pub use semantics::{Appearance, Semantics};
pub use text::{Letter, Text};
pub use value::{Thunk, ThunkState, Value};

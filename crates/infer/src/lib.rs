//! Hindley-Milner inference by Algorithm J, over the core language.
//!
//! [`Inference::run`] is the one checker. Blame, derivations and the editor's types all come
//! from running it again on one group, with other [`Options`].
//!
//! Internal to Hindsight: this crate has no stable API.

mod blame;
mod check;
mod coverage;
mod declarations;
mod environment;
mod outcome;
mod show;
pub mod trace;
mod types;

pub use blame::blame;
pub use check::{Inference, Options};
pub use coverage::missing_patterns;
pub use declarations::{TypeSchemes, signature, type_schemes};
pub use environment::{Environment, TypeInfo};
pub use outcome::{Outcome, infer_group};
pub use show::{Printer, Qualify};
pub use types::{FieldLinks, FieldOrigin, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, Scheme, Table, Ty};

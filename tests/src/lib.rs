//! What the tests and `cargo xtask` share.
//!
//! Internal to Hindsight: this crate has no stable API.

mod folder;
pub mod generate;
mod sample;

pub use folder::{Folder, repository};
pub use sample::Sample;

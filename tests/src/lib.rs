//! What the tests and `cargo xtask` share.
//!
//! Internal to Hindsight: this crate has no stable API.

mod exercise;
mod folder;
pub mod generate;
mod sample;
pub mod large;
mod mutate;
mod seeds;

pub use exercise::{answers, exercise};
pub use folder::{Folder, repository};
pub use sample::Sample;
pub use mutate::mutate;
pub use seeds::samples;

//! What the tests and `cargo xtask` share.
//!
//! Internal to Hindsight: this crate has no stable API.

mod asker;
mod exercise;
mod folder;
mod formatting;
pub mod generate;
pub mod large;
mod mutate;
mod sample;
mod seeds;
mod snapshot;

pub use asker::Asker;
pub use exercise::{answers, exercise, is_accepted};
pub use folder::{Folder, repository};
pub use formatting::{Disturbance, check_formatting, disturb, runs_to_settle};
pub use mutate::mutate;
pub use sample::Sample;
pub use seeds::samples;
pub use snapshot::assert_snapshot;

//! The only reader of the disk: encodings, manifests, package caches and folder scans.
//!
//! Internal to Hindsight: this crate has no stable API.

mod config;
mod disk;
mod files;
mod layout;
mod library;
mod memo;
mod packages;
mod paths;
mod read;
mod scan;
mod watch;
mod workspace;

pub use disk::ManifestProblem;
pub use files::Virtual;
pub use library::{cache_folder, write_note};
pub use paths::{absolute, moved_module};
pub use read::decode;
pub use scan::{Scan, Scanner, SharedExtensions};
pub use watch::Watcher;
pub use workspace::{Snapshot, Workspace};

/// The project's own settings file.
pub const CONFIG_FILE: &str = "hindsight.toml";

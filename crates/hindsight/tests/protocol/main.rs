//! The language server, as the real binary on the other end of a pipe.

mod capabilities;
mod client;
mod commands;
mod diagnostics;
mod disk;
mod documents;
#[cfg(unix)]
mod formatting;
mod hints;
mod methods;
mod refactoring;
mod search;
mod soak;
#[path = "../support/mod.rs"]
mod support;
mod testing;
mod transport;
#[cfg(unix)]
mod trust;
mod typing;
mod workspaces;

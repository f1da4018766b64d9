//! The commands, as the real binary in a temporary folder.

mod check;
#[cfg(unix)]
mod docs;
mod elm_projects;
mod evaluate;
mod files;
mod fix;
mod folders;
mod format;
mod limits;
mod repl;
mod run;
mod search;
#[path = "../support/mod.rs"]
mod support;
mod teaching;
#[cfg(target_os = "linux")]
mod terminal;
mod testing;

//! The tasks that build the server and the extension, and put them in front of a user.

mod build;
mod dist;
mod install;
mod programs;
mod real_editors;

pub use build::release_server;
pub use dist::dist;
pub use install::install;
pub use programs::on_path;
pub use real_editors::{demo, e2e};

use std::path::PathBuf;

fn in_repository(path: &str) -> PathBuf {
    tests::repository().join(path)
}

//! The tasks that build the server and the extension, and put them in front of a user.

mod build;
mod dist;
mod install;
mod programs;
mod real_editors;

pub use dist::dist;
pub use install::install;
pub use real_editors::{demo, e2e};

use std::path::{Path, PathBuf};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("").join(path)
}

//! The tasks behind `cargo xtask`. `docs/development.md` describes each.

mod project;

use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check that an Elm project's types are as general without its top-level annotations
    StripAnnotations {
        /// The folder with elm.json
        folder: PathBuf,
    },
    /// Check references, renames, completion and quick fixes on an Elm project
    CheckFeatures {
        /// The folder with elm.json
        folder: PathBuf,
        /// How many renames, completions and removals to try
        #[arg(long, default_value_t = 200)]
        samples: usize,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::StripAnnotations { folder } => project::strip_annotations(&folder),
        Task::CheckFeatures { folder, samples, seed } => {
            project::check_features(&folder, samples, seed)
        }
    }
}

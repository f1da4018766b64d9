//! From files on a disk to the inputs of the database: which files there are, what is in them,
//! and how they find each other.
//!
//! Each module uses only those before it:
//!
//! | Module | Knows |
//! | --- | --- |
//! | `fs` | A file system: the disk, or memory |
//! | `cache` | Every answer that the file system gave, and whether it still holds |
//! | `sources` | Those files, with editors' unsaved text laid over them |
//! | `config`, `projects` | `hindsight.toml`, and the projects that manifests describe |
//! | `registry` | What each file id stands for |
//! | `modules`, `standing`, `host` | What an import names, and who may use a module |
//! | `scan`, `watch` | The files below a folder, and when to look again |
//! | `snapshot`, `workspace` | The database over all of that |
//!
//! Internal to Hindsight: this crate has no stable API.

mod cache;
mod config;
mod encoding;
mod files;
mod fs;
mod host;
mod ignore_rules;
mod library;
mod memo;
mod modules;
mod paths;
mod projects;
mod registry;
mod scan;
mod snapshot;
mod sources;
mod spellings;
mod standing;
mod watch;
mod workspace;

pub use cache::DiskCache;
pub use config::{CONFIG_FILE, SharedExtensions};
pub use encoding::decode;
pub use files::Virtual;
pub use fs::{Disk, FileSystem, Memory, absolute};
pub use library::{cache_folder, write_note};
pub use paths::moved_module;
pub use scan::{Discoveries, Scan, Scanner};
pub use snapshot::{ModuleMove, ProjectProblem, Snapshot};
pub use watch::{recursive_watches, watch};
pub use workspace::{Change, Observer, Workspace};

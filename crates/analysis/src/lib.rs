//! The salsa database: from the text of files to resolved names, types and problems.
//!
//! Queries are keyed by top-level item and hold no offsets, so an edit repeats only the work
//! whose inputs it changed. Files are opaque ids, and a [`Host`] says what is in them.
//!
//! Internal to Hindsight: this crate has no stable API.

mod blocks;
mod circular;
mod cycles;
mod database;
mod declared;
mod exports;
mod files;
mod focus;
mod groups;
mod host;
mod imports;
mod items;
mod problems;
mod reading;
mod resolve;
mod scope;
mod scoping;
mod spelling;
mod summaries;
mod types;

pub use blocks::{Block, blocks};
pub use cycles::{files_needed_by, importable_without_cycle};
pub use database::{Database, Db, File, is_cancellation, unless_cancelled};
pub use declared::Entry;
pub use exports::{Exports, exports};
pub use files::{
    file_info, find_import, has_syntax_error, importable, line_index, lowered, lowered_as, settled,
    source, syntax_tree,
};
pub use groups::group;
pub use host::{
    FileInfo, FileKind, Host, MAX_FILE_SIZE, ProjectOutline, Source, SourceFlaw, Standing,
};
pub use imports::imported_files;
pub use items::{item_ids, places, position, type_info};
pub use problems::problems;
pub use resolve::{Probe, resolve_draft, resolved};
pub use scope::{Lookup, Named, Qualifier, Scope};
pub use spelling::{declaration_of, module_exposing, synonyms_in_reach};
pub use summaries::{Summary, Use, summaries};
pub use types::{Env, draft_clashes, with_draft_inference, with_inference};

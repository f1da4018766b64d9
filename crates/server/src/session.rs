//! The part of the server's state that a request takes with it.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use hir::FileId;
use project::SharedExtensions;
use rustc_hash::FxHashMap;
use syntax::Unit;
use tower_lsp::lsp_types::Url;

use crate::abilities::Abilities;
use crate::settings::Settings;

#[derive(Clone)]
pub(crate) struct Session {
    pub client: Arc<Abilities>,
    pub unit: Unit,
    pub settings: Settings,
    /// By the identity of the file, so that each of its instances finds the document.
    pub documents: FxHashMap<FileId, Document>,
    /// The file that was opened or changed last. It is checked first.
    pub latest: Option<FileId>,
    pub roots: Arc<Roots>,
    pub sent_tokens: Arc<parking_lot::Mutex<crate::handlers::tokens::Sent>>,
    /// Whether the checker has been through the whole workspace once.
    pub has_read_all: Arc<AtomicBool>,
    pub testing: Arc<crate::testing::Testing>,
}

#[derive(Clone)]
pub(crate) struct Document {
    /// The instance that the user sees.
    pub file: FileId,
    /// As the client spells it.
    pub uri: Url,
    pub version: Version,
    /// The other addresses under which the client has the same file open with the same text.
    pub aliases: Vec<Url>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Version {
    /// Tells apart the times that a document was opened, as the client's numbers start again.
    pub opening: u64,
    pub number: i32,
}

/// What is to be scanned. A new one takes its place whenever files may have come or gone.
pub(crate) struct Roots {
    /// The workspace folders.
    pub folders: Vec<PathBuf>,
    /// The folders of the open documents that lie in none of those.
    pub outlying: Vec<PathBuf>,
    pub shared: SharedExtensions,
    /// Set when the scan ends.
    pub files: OnceLock<Vec<FileId>>,
}

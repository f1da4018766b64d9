//! All that changes while the server runs, and how each notification changes it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, mpsc};

use analysis::Source;
use hir::{FileId, Lang};
use project::{Change, Scan, SharedExtensions, Virtual, Workspace};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use syntax::Unit;
use tower_lsp::lsp_types::{
    TextDocumentContentChangeEvent, TextDocumentItem, TextDocumentPositionParams, Url,
};

use crate::abilities::Abilities;
use crate::context::Context;
use crate::session::{Document, Roots, Session, Version};
use crate::settings::{SentSettings, expand_path};
use crate::text::Text;
use crate::uri::path_of;

pub(crate) struct State {
    pub workspace: Workspace,
    pub session: Arc<Session>,
    pub sent_settings: SentSettings,
    /// How often the client has said that its settings changed.
    pub settings_changes: u64,
    /// The open documents as the client has them. Through links, several may be one file, and then
    /// the one that was opened or changed last is the file's text.
    buffers: FxHashMap<Url, Buffer>,
    /// The documents that have no path, open or closed.
    virtual_files: FxHashMap<Url, FileId>,
    /// The documents that are open in another language, such as Verilog.
    foreign: FxHashSet<Url>,
    openings: u64,
    scan_requests: mpsc::Sender<Arc<Roots>>,
}

struct Buffer {
    file: FileId,
    language: Option<Lang>,
    text: Text,
    version: Version,
    is_edited: bool,
}

/// The client, its settings and its folders.
impl State {
    pub fn new(languages: &'static [Lang], scan_requests: mpsc::Sender<Arc<Roots>>) -> State {
        let roots = Roots {
            folders: Vec::new(),
            outlying: Vec::new(),
            shared: SharedExtensions::Leave,
            files: OnceLock::from(Vec::new()),
        };
        let session = Session {
            client: Arc::default(),
            sent_tokens: Arc::default(),
            unit: Unit::Utf16,
            settings: SentSettings::default().read(),
            documents: FxHashMap::default(),
            latest: None,
            roots: Arc::new(roots),
            testing: Arc::default(),
            has_read_all: Arc::default(),
        };
        State {
            workspace: Workspace::new(languages),
            session: Arc::new(session),
            sent_settings: SentSettings::default(),
            settings_changes: 0,
            buffers: FxHashMap::default(),
            virtual_files: FxHashMap::default(),
            foreign: FxHashSet::default(),
            openings: 0,
            scan_requests,
        }
    }

    pub fn context(&self) -> Context {
        Context { snapshot: self.workspace.snapshot(), session: self.session.clone() }
    }

    fn session_mut(&mut self) -> &mut Session {
        Arc::make_mut(&mut self.session)
    }

    pub fn initialize(&mut self, client: Abilities, settings: SentSettings, folders: Vec<PathBuf>) {
        let session = self.session_mut();
        session.unit = client.unit();
        session.client = Arc::new(client);
        session.settings = settings.read();
        self.sent_settings = settings;
        self.set_folders(folders);
    }

    /// `sent` replaces all that was sent since `initialize`.
    pub fn set_settings(&mut self, sent: Value) {
        self.sent_settings.latest = sent;
        let new = self.sent_settings.read();
        let old = &self.session.settings;
        let affects_files = old.takes_shared_extensions != new.takes_shared_extensions
            || old.package_home != new.package_home;
        self.session_mut().settings = new;
        if affects_files {
            self.scan(self.session.roots.folders.clone());
        }
    }

    pub fn set_folders(&mut self, folders: Vec<PathBuf>) {
        // Until the scan ends, answers must already spell paths as the client does.
        let spellings = self.workspace.scanner().spellings_of(&folders);
        self.workspace.adopt(spellings);
        self.scan(folders);
    }

    fn scan(&mut self, folders: Vec<PathBuf>) {
        // A snapshot that is waiting for the previous scan would otherwise wait for ever.
        self.workspace.cancel_snapshots();
        let settings = &self.session.settings;
        let first = folders.first().map(PathBuf::as_path);
        let home = settings.package_home.as_ref().and_then(|home| expand_path(home, first));
        self.workspace.set_package_home(home);
        let shared = if settings.takes_shared_extensions {
            SharedExtensions::Take
        } else {
            SharedExtensions::Leave
        };
        let outlying = self.outlying_folders(&folders);
        let roots = Arc::new(Roots { folders, outlying, shared, files: OnceLock::new() });
        self.session_mut().roots = roots.clone();
        // The scanner lives as long as the process.
        let _ = self.scan_requests.send(roots);
    }

    fn outlying_folders(&self, folders: &[PathBuf]) -> Vec<PathBuf> {
        let mut paths: Vec<PathBuf> = self.buffers.keys().filter_map(path_of).collect();
        paths.retain(|path| !folders.iter().any(|folder| path.starts_with(folder)));
        let mut outlying: Vec<PathBuf> =
            paths.iter().filter_map(|path| Some(path.parent()?.into())).collect();
        outlying.sort();
        outlying.dedup();
        outlying
    }

    /// Says whether the scan changes how files find each other.
    pub fn finish_scan(&mut self, roots: &Arc<Roots>, scan: Scan) -> bool {
        if !Arc::ptr_eq(roots, &self.session.roots) {
            return false;
        }
        let is_news = self.workspace.adopt(scan.discoveries);
        roots.files.get_or_init(|| scan.files);
        is_news
    }

    fn scan_after(&mut self, change: Change) {
        if change == Change::Structure {
            self.scan(self.session.roots.folders.clone());
        }
    }
}

/// Documents.
impl State {
    /// The open document with this address, or else the file at its path.
    pub fn file(&self, uri: &Url) -> Option<FileId> {
        if let Some(buffer) = self.buffers.get(uri) {
            // If another buffer of this file now has a newer text, positions in this one mean
            // nothing.
            let document = self.document(buffer.file)?;
            return (document.uri == *uri || document.aliases.contains(uri))
                .then_some(document.file);
        } else if self.foreign.contains(uri) {
            return None;
        }
        let Some(path) = path_of(uri) else { return self.virtual_files.get(uri).copied() };
        Some(self.file_at(&path))
    }

    fn file_at(&self, path: &Path) -> FileId {
        let file = self.workspace.file_as_known(path);
        self.document(file).map_or(file, |document| document.file)
    }

    pub fn document(&self, file: FileId) -> Option<&Document> {
        self.session.documents.get(&self.workspace.identity(file))
    }

    pub fn version(&self, uri: &Url) -> Option<Version> {
        self.buffers.get(uri).map(|buffer| buffer.version)
    }

    pub fn text_before(&self, at: &TextDocumentPositionParams) -> Option<Text> {
        Some(self.buffers.get(&at.text_document.uri)?.text.before(at.position, self.session.unit))
    }

    /// Readies a document for a request. Says whether that has changed any text.
    pub fn turn_to(&mut self, uri: &Url) -> bool {
        let Some(buffer) = self.buffers.get(uri) else {
            return path_of(uri).is_some_and(|path| self.paths_changed(&[path]));
        };
        // Edits are to go to the buffer in which they were asked for.
        if self.document(buffer.file).is_some_and(|document| document.aliases.contains(uri)) {
            self.show(uri);
        }
        false
    }

    /// The language that the client names, or else the one that the extension gives.
    fn language_of(&self, item: &TextDocumentItem) -> Option<Lang> {
        let mut languages = self.workspace.languages().iter().copied();
        languages.find(|language| language.is_named(&item.language_id)).or_else(|| {
            let is_undecided = matches!(item.language_id.as_str(), "" | "plaintext");
            let shared =
                if is_undecided { SharedExtensions::Take } else { self.session.roots.shared };
            let path = path_of(&item.uri).unwrap_or_else(|| item.uri.path().into());
            self.workspace.chosen_language(&path, shared)
        })
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let language = self.language_of(&item);
        let is_setting = path_of(&item.uri).is_some_and(|path| self.workspace.is_setting(&path));
        let file = match (self.file(&item.uri), language) {
            (Some(file), _) if language.is_some() || is_setting => file,
            (None, Some(language)) => {
                let about = Virtual { name: item.uri.path().to_owned(), ..Virtual::default() };
                let file = self.workspace.add_virtual(about, language, Source::default());
                self.virtual_files.insert(item.uri.clone(), file);
                file
            }
            _ => return self.foreign.extend([item.uri]),
        };
        self.openings += 1;
        let version = Version { opening: self.openings, number: item.version };
        let buffer =
            Buffer { file, language, text: Text::new(&item.text), version, is_edited: false };
        self.buffers.insert(item.uri.clone(), buffer);
        self.activate(&item.uri);
        self.follow_outlying_documents();
    }

    pub fn change(&mut self, uri: &Url, number: i32, changes: &[TextDocumentContentChangeEvent]) {
        let Some(buffer) = self.buffers.get_mut(uri) else { return };
        let is_overtaken = number < buffer.version.number;
        if is_overtaken && changes.iter().all(|change| change.range.is_none()) {
            return;
        }
        for change in changes {
            buffer.text.apply(change, self.session.unit);
        }
        buffer.version.number = number;
        buffer.is_edited = true;
        self.activate(uri);
    }

    pub fn close(&mut self, uri: &Url) {
        self.foreign.remove(uri);
        // The disk takes over, and may have changed a moment ago.
        self.paths_changed(path_of(uri).as_slice());
        if let Some(buffer) = self.buffers.remove(uri) {
            self.release(buffer.file);
            self.follow_outlying_documents();
        }
    }

    /// Makes this buffer the text of its file.
    fn activate(&mut self, uri: &Url) {
        let Buffer { file, language, ref text, is_edited, .. } = self.buffers[uri];
        let source = Source { is_edited, ..text.to_source() };
        if self.document(file).is_none_or(|document| document.uri != *uri || !is_edited) {
            self.workspace.set_language(file, language);
            self.workspace.set_spelling(file, path_of(uri).as_deref());
        }
        let change = self.workspace.set_buffer(file, Some(source));
        self.show(uri);
        self.session_mut().latest = Some(file);
        self.scan_after(change);
    }

    /// Makes this buffer the one that requests know its file by.
    fn show(&mut self, uri: &Url) {
        let Buffer { file, version, ref text, .. } = self.buffers[uri];
        let is_alias = |&(other, buffer): &(&Url, &Buffer)| {
            other != uri && buffer.file == file && buffer.text == *text
        };
        let aliases =
            self.buffers.iter().filter(is_alias).map(|(other, _)| other.clone()).collect();
        let identity = self.workspace.identity(file);
        self.session_mut()
            .documents
            .insert(identity, Document { file, uri: uri.clone(), version, aliases });
    }

    /// Hands a file that has lost a buffer to another that is open on it, or else to the disk.
    fn release(&mut self, file: FileId) {
        let identity = self.workspace.identity(file);
        let active = self.session_mut().documents.remove(&identity).map(|document| document.uri);
        let others = self.buffers.iter().filter(|(_, buffer)| buffer.file == file);
        let heir = others
            .max_by_key(|(uri, buffer)| (Some(*uri) == active.as_ref(), buffer.version.opening));
        if let Some((uri, _)) = heir {
            return self.activate(&uri.clone());
        }
        let change = self.workspace.set_buffer(file, None);
        self.workspace.set_language(file, None);
        self.workspace.set_spelling(file, None);
        self.scan_after(change);
    }

    fn follow_outlying_documents(&mut self) {
        let roots = self.session.roots.clone();
        if self.outlying_folders(&roots.folders) != roots.outlying {
            self.scan(roots.folders.clone());
        }
    }
}

/// The disk.
impl State {
    /// Says whether any of them mattered.
    pub fn paths_changed(&mut self, paths: &[PathBuf]) -> bool {
        let change = self.workspace.paths_changed(paths);
        if change == Change::Structure {
            self.follow_links();
        }
        self.scan_after(change);
        change != Change::Nothing
    }

    /// Moves each buffer whose address now leads to another file.
    fn follow_links(&mut self) {
        let uris: Vec<Url> = self.buffers.keys().cloned().collect();
        for uri in uris {
            let Some(path) = path_of(&uri) else { continue };
            let old = self.buffers[&uri].file;
            if self.workspace.real_path(old) != Some(self.workspace.resolve(&path)) {
                let new = self.file_at(&path);
                self.buffers.entry(uri.clone()).and_modify(|buffer| buffer.file = new);
                self.release(old);
                self.activate(&uri);
            }
        }
    }
}

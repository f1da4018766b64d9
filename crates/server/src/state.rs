//! All that changes while the server runs, and how each notification changes it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use analysis::Source;
use hir::{FileId, Lang};
use project::{Scan, Scanner, SharedExtensions, Virtual, Workspace};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use syntax::{LineIndex, Unit};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::context::{Context, offset_in};
use crate::settings::Settings;

pub(crate) struct State {
    pub workspace: Workspace,
    pub session: Arc<Session>,
    /// The text of each open document, as the client has it.
    texts: FxHashMap<FileId, String>,
    /// The documents that have no path, open or closed.
    virtual_files: FxHashMap<Url, FileId>,
    /// The documents that are open in another language, such as Verilog.
    foreign: FxHashSet<Url>,
    /// The settings that came with `initialize`. They hold where later ones are silent.
    options: Value,
    openings: u64,
}

/// The part of the state that a request takes with it.
#[derive(Clone)]
pub(crate) struct Session {
    pub client: Arc<Abilities>,
    pub unit: Unit,
    pub settings: Settings,
    pub documents: FxHashMap<FileId, Document>,
    /// The document that was opened or changed last. It is checked first.
    pub latest: Option<FileId>,
    pub roots: Arc<Roots>,
}

#[derive(Clone)]
pub(crate) struct Document {
    /// As the client spells it.
    pub uri: Url,
    pub version: i32,
    /// Tells apart the times that it was opened, as versions start again each time.
    pub opening: u64,
}

/// The workspace folders. Whoever first needs their contents scans them.
pub(crate) struct Roots {
    pub folders: Vec<PathBuf>,
    pub shared: SharedExtensions,
    scanner: Scanner,
    scan: OnceLock<Scan>,
}

impl Roots {
    pub fn scan(&self) -> &Scan {
        self.scan.get_or_init(|| {
            let mut all = Scan::default();
            for Scan { files, folders, manifests } in
                self.folders.iter().map(|folder| self.scanner.scan(folder, self.shared))
            {
                all.files.extend(files);
                all.folders.extend(folders);
                all.manifests.extend(manifests);
            }
            // One workspace folder may lie inside another.
            let mut seen = FxHashSet::default();
            all.files.retain(|&file| seen.insert(file));
            all
        })
    }
}

pub(crate) fn path_of(uri: &Url) -> Option<PathBuf> {
    let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file")?;
    // Clients differ in the case of a Windows drive letter.
    let text = path.to_str().unwrap_or_default();
    let drive = usize::from(text.starts_with('/'));
    Some(project::absolute(&match text.as_bytes().get(drive..drive + 2) {
        Some([letter @ b'a'..=b'z', b':']) if cfg!(windows) || !path.exists() => {
            PathBuf::from(format!(
                "{}{}{}",
                &text[..drive],
                letter.to_ascii_uppercase() as char,
                &text[drive + 1..]
            ))
        }
        _ => path.clone(),
    }))
}

impl State {
    pub fn new(languages: &'static [Lang]) -> State {
        let workspace = Workspace::new(languages);
        let roots = Roots {
            folders: Vec::new(),
            shared: SharedExtensions::Leave,
            scanner: workspace.scanner(),
            scan: OnceLock::new(),
        };
        let session = Session {
            client: Arc::default(),
            unit: Unit::Utf16,
            settings: Settings::read(&[]),
            documents: FxHashMap::default(),
            latest: None,
            roots: Arc::new(roots),
        };
        State {
            workspace,
            session: Arc::new(session),
            texts: FxHashMap::default(),
            virtual_files: FxHashMap::default(),
            foreign: FxHashSet::default(),
            options: Value::Null,
            openings: 0,
        }
    }

    pub fn context(&self) -> Context {
        Context { snapshot: self.workspace.snapshot(), session: self.session.clone() }
    }

    fn session_mut(&mut self) -> &mut Session {
        Arc::make_mut(&mut self.session)
    }

    pub fn set_client(&mut self, client: Abilities) {
        self.session_mut().unit = client.encoding().0;
        self.session_mut().client = Arc::new(client);
    }

    pub fn set_options(&mut self, options: Value) {
        self.options = options;
        self.set_settings(&Value::Null);
    }

    pub fn has_options(&self) -> bool {
        self.options.as_object().is_some_and(|options| !options.is_empty())
    }

    pub fn set_settings(&mut self, sent: &Value) {
        let settings = Settings::read(&[sent, &self.options]);
        self.workspace.set_package_home(settings.package_home.as_ref().map(PathBuf::from));
        let old = std::mem::replace(&mut self.session_mut().settings, settings);
        let new = &self.session.settings;
        if old.takes_shared_extensions != new.takes_shared_extensions
            || old.package_home != new.package_home
        {
            self.rescan();
        }
    }

    pub fn set_folders(&mut self, folders: Vec<PathBuf>) {
        let shared = if self.session.settings.takes_shared_extensions {
            SharedExtensions::Take
        } else {
            SharedExtensions::Leave
        };
        self.session_mut().roots = Arc::new(Roots {
            folders,
            shared,
            scanner: self.workspace.scanner(),
            scan: OnceLock::new(),
        });
    }

    fn rescan(&mut self) {
        self.set_folders(self.session.roots.folders.clone());
    }

    /// The open document with this address, or else the file at its path.
    pub fn file(&self, uri: &Url) -> Option<FileId> {
        if self.foreign.contains(uri) {
            return None;
        }
        let Some(path) = path_of(uri) else { return self.virtual_files.get(uri).copied() };
        let known = self.workspace.known_at(&path);
        known
            .into_iter()
            .find(|file| self.texts.contains_key(file))
            .or_else(|| Some(self.workspace.file_as_known(&path)))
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
        self.foreign.remove(&item.uri);
        let language = self.language_of(&item);
        let file = match (self.file(&item.uri), language) {
            (Some(file), Some(language)) => {
                self.workspace.set_language(file, language);
                file
            }
            (None, Some(language)) => {
                let about = Virtual { name: item.uri.path().to_owned(), ..Virtual::default() };
                let file = self.workspace.add_virtual(about, language, Source::default());
                self.virtual_files.insert(item.uri.clone(), file);
                file
            }
            (Some(file), None)
                if path_of(&item.uri).is_some_and(|path| self.workspace.is_setting(&path)) =>
            {
                file
            }
            (_, None) => return self.foreign.extend([item.uri]),
        };
        self.set_buffer(file, Some(Source::new(&item.text)));
        self.texts.insert(file, item.text);
        self.openings += 1;
        let document = Document { uri: item.uri, version: item.version, opening: self.openings };
        self.session_mut().documents.insert(file, document);
        self.session_mut().latest = Some(file);
    }

    pub fn change(
        &mut self,
        uri: &Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some((file, text)) =
            self.file(uri).and_then(|file| Some((file, self.texts.get_mut(&file)?)))
        else {
            return;
        };
        let is_overtaken =
            self.session.documents.get(&file).is_some_and(|open| version < open.version);
        if is_overtaken && changes.iter().all(|change| change.range.is_none()) {
            return;
        }
        for change in changes {
            let Some(range) = change.range else {
                *text = change.text;
                continue;
            };
            let lines = LineIndex::new(text);
            let [start, end] = [range.start, range.end]
                .map(|position| usize::from(offset_in(&lines, position, self.session.unit)));
            text.replace_range(start.min(end)..start.max(end), &change.text);
        }
        let source = Source { is_edited: true, ..Source::new(text) };
        self.set_buffer(file, Some(source));
        let session = self.session_mut();
        session.documents.entry(file).and_modify(|document| document.version = version);
        session.latest = Some(file);
    }

    fn set_buffer(&mut self, file: FileId, source: Option<Source>) {
        self.workspace.set_buffer(file, source);
        if self.workspace.path(file).is_some_and(|path| self.workspace.is_setting(&path)) {
            self.rescan();
        }
    }

    pub fn close(&mut self, uri: &Url) {
        self.foreign.remove(uri);
        if let Some(file) = self.file(uri).filter(|file| self.texts.remove(file).is_some()) {
            self.set_buffer(file, None);
            self.session_mut().documents.remove(&file);
        }
    }

    pub fn saved(&mut self, uri: &Url) {
        // Nobody watches the package cache, and by now a missing package may be there.
        if self.file(uri).is_some_and(|file| self.workspace.manifest_problem(file).is_some()) {
            self.workspace.reload();
        }
        self.paths_changed(path_of(uri).into_iter().collect());
    }

    /// Says whether any of them mattered.
    pub fn paths_changed(&mut self, mut paths: Vec<PathBuf>) -> bool {
        paths.retain(|path| self.workspace.concerns(path));
        let is_new = |path: &PathBuf| {
            let scanned = self.session.roots.scan.get().map(|scan| &scan.files);
            scanned
                .is_none_or(|files| !path.is_file() || !files.contains(&self.workspace.file(path)))
        };
        let has_new = paths.iter().any(is_new);
        if !paths.is_empty() && (self.workspace.paths_changed(&paths) || has_new) {
            self.rescan();
        }
        !paths.is_empty()
    }
}

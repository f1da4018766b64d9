//! All that changes while the server runs, and how each notification changes it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use analysis::Source;
use hir::{FileId, Lang};
use project::{Scan, Scanner, SharedExtensions, Virtual, Workspace};
use rustc_hash::FxHashMap;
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
}

/// The workspace folders. Whoever first needs their contents scans them.
pub(crate) struct Roots {
    pub folders: Vec<PathBuf>,
    shared: SharedExtensions,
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
            let mut seen = rustc_hash::FxHashSet::default();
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
            settings: Settings::read(&serde_json::Value::Null),
            documents: FxHashMap::default(),
            latest: None,
            roots: Arc::new(roots),
        };
        State {
            workspace,
            session: Arc::new(session),
            texts: FxHashMap::default(),
            virtual_files: FxHashMap::default(),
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

    pub fn set_settings(&mut self, settings: Settings) {
        self.workspace.set_package_home(settings.package_home.as_ref().map(PathBuf::from));
        let old = std::mem::replace(&mut self.session_mut().settings, settings);
        if old.takes_shared_extensions != self.session.settings.takes_shared_extensions {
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
        let Some(path) = path_of(uri) else { return self.virtual_files.get(uri).copied() };
        let known = self.workspace.known_at(&path);
        known
            .into_iter()
            .find(|file| self.texts.contains_key(file))
            .or_else(|| Some(self.workspace.file_as_known(&path)))
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let named = self
            .workspace
            .languages()
            .iter()
            .copied()
            .find(|language| language.is_named(&item.language_id));
        let is_undecided = matches!(item.language_id.as_str(), "" | "plaintext");
        let extension =
            Path::new(item.uri.path()).extension().and_then(|extension| extension.to_str());
        let by_extension = self.workspace.languages().iter().copied().find(|language| {
            let about = language.about();
            extension.is_some_and(|own| own.eq_ignore_ascii_case(about.extension))
                && (!about.extension_is_shared
                    || is_undecided
                    || self.session.settings.takes_shared_extensions)
        });
        let language = named.or(by_extension);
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
            (_, None) => return,
        };
        self.workspace.set_buffer(file, Some(Source::new(&item.text)));
        self.texts.insert(file, item.text);
        self.note_version(file, Document { uri: item.uri, version: item.version });
    }

    pub fn change(&mut self, document: Document, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some((file, text)) =
            self.file(&document.uri).and_then(|file| Some((file, self.texts.get_mut(&file)?)))
        else {
            return;
        };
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
        self.workspace.set_buffer(file, Some(Source { is_edited: true, ..Source::new(text) }));
        self.note_version(file, document);
    }

    fn note_version(&mut self, file: FileId, document: Document) {
        let session = self.session_mut();
        session.documents.insert(file, document);
        session.latest = Some(file);
    }

    pub fn close(&mut self, uri: &Url) {
        if let Some(file) = self.file(uri).filter(|file| self.texts.remove(file).is_some()) {
            self.workspace.set_buffer(file, None);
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

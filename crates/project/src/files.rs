//! The table of file ids.

use std::path::{Path, PathBuf};

use analysis::Source;
use hir::{FileId, Lang};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(crate) enum Location {
    /// One instance of a file. Without a `viewpoint` it is the primary one, whose viewpoint is
    /// worked out from where the file lies.
    Disk {
        real: PathBuf,
        viewpoint: Option<Viewpoint>,
    },
    Virtual {
        about: Virtual,
        source: Source,
    },
    /// A module of the library in the binary, and where a copy goes for editors to open.
    Library {
        module: &'static str,
        text: &'static str,
        copy: PathBuf,
    },
    Builtins,
    /// Stands for the files of a folder or a project as a whole.
    Folder(PathBuf),
}

/// The place from which a file looks for others.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Viewpoint {
    /// A real path.
    Folder(PathBuf),
    /// `path` is the one by which the project has the file, and gives its module's name.
    Project { manifest: PathBuf, path: PathBuf },
}

/// A text with no file: an untitled buffer, standard input, a line at a prompt.
#[derive(Clone, Default)]
pub struct Virtual {
    pub name: String,
    pub is_fragment: bool,
    /// The files whose scope it starts with.
    pub continues: Vec<FileId>,
    /// Where its imports are looked for, unless it continues a file.
    pub folder: Option<PathBuf>,
    /// Whether it may also import what only tests may.
    pub is_test: bool,
}

#[derive(Clone)]
pub(crate) struct Record {
    pub location: Location,
    /// What its extension says, or else the way in which it was first reached.
    pub implied_language: Option<Lang>,
    /// What the user says.
    pub picked_language: Option<Lang>,
    /// The files that the command line loads before this one.
    pub loaded_after: Option<Vec<FileId>>,
    /// The first id that was given to any instance of the file.
    pub identity: FileId,
}

#[derive(Default)]
pub(crate) struct FileTable {
    records: Vec<Record>,
    instances: FxHashMap<PathBuf, Vec<FileId>>,
    /// By real path and language id.
    folders: FxHashMap<(PathBuf, &'static str), FileId>,
    /// By the files that they continue, and their text.
    fragments: FxHashMap<(Vec<FileId>, String), FileId>,
}

impl Location {
    pub fn real_path(&self) -> Option<&Path> {
        match self {
            Location::Disk { real: path, .. } | Location::Library { copy: path, .. } => Some(path),
            Location::Virtual { .. } | Location::Builtins | Location::Folder(_) => None,
        }
    }

    pub fn is_virtual_test(&self) -> bool {
        matches!(self, Location::Virtual { about, .. } if about.is_test)
    }
}

impl Record {
    pub fn language(&self) -> Option<Lang> {
        self.picked_language.or(self.implied_language)
    }
}

impl FileTable {
    pub fn add(&mut self, location: Location, implied_language: Option<Lang>) -> FileId {
        let id = FileId(self.records.len() as u32);
        let mut identity = id;
        if let Some(path) = location.real_path() {
            let instances = self.instances.entry(path.to_owned()).or_default();
            instances.push(id);
            identity = instances[0];
        }
        let (picked_language, loaded_after) = (None, None);
        self.records.push(Record {
            location,
            implied_language,
            picked_language,
            loaded_after,
            identity,
        });
        id
    }

    pub fn fragment(&mut self, continues: &[FileId], text: &str) -> FileId {
        let key = (continues.to_vec(), text.to_owned());
        if let Some(&known) = self.fragments.get(&key) {
            return known;
        }
        let language = continues.first().and_then(|&first| self.get(first).language());
        let (name, continues) = ("<example>".to_owned(), continues.to_vec());
        let about = Virtual { name, is_fragment: true, continues, folder: None, is_test: true };
        let id = self.add(Location::Virtual { about, source: Source::new(text) }, language);
        self.fragments.insert(key, id);
        id
    }

    pub fn get(&self, id: FileId) -> &Record {
        &self.records[id.0 as usize]
    }

    pub fn get_mut(&mut self, id: FileId) -> &mut Record {
        &mut self.records[id.0 as usize]
    }

    pub fn forget_load_order(&mut self) {
        self.records.iter_mut().for_each(|record| record.loaded_after = None);
    }

    /// Every id that the file at a real path has been given.
    pub fn instances(&self, real: &Path) -> &[FileId] {
        self.instances.get(real).map_or(&[], Vec::as_slice)
    }

    pub fn instance(
        &mut self,
        real: &Path,
        viewpoint: Option<Viewpoint>,
        language: Option<Lang>,
    ) -> FileId {
        let is_it = |&id: &FileId| match &self.get(id).location {
            Location::Disk { viewpoint: own, .. } => *own == viewpoint,
            _ => true,
        };
        let Some(id) = self.instances(real).iter().copied().find(is_it) else {
            return self.add(Location::Disk { real: real.to_owned(), viewpoint }, language);
        };
        let record = self.get_mut(id);
        record.implied_language = record.implied_language.or(language);
        id
    }

    pub fn folder(&mut self, real: &Path, language: Lang) -> FileId {
        let key = (real.to_owned(), language.about().id);
        if let Some(&id) = self.folders.get(&key) {
            return id;
        }
        let id = self.add(Location::Folder(real.to_owned()), Some(language));
        self.folders.insert(key, id);
        id
    }
}

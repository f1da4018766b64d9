//! What each file id stands for, and the text that editors hold in place of the disk's.

use std::path::{Path, PathBuf};

use analysis::Source;
use hir::{FileId, Lang};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub(crate) enum Location {
    /// With a `context`, the file as the project in that folder sees it. A package's types depend
    /// on the versions that the project pins, so each project has its own ids for it.
    Disk {
        path: PathBuf,
        context: Option<PathBuf>,
    },
    Virtual(Virtual),
    /// A module of the library in the binary, and where a copy goes for editors to open.
    Library {
        module: &'static str,
        text: &'static str,
        path: PathBuf,
    },
    Builtins,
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
}

#[derive(Clone)]
pub(crate) struct Record {
    pub location: Location,
    /// The language that was asked for, where the extension does not decide.
    pub language: Option<Lang>,
    /// The files that the command line loads before this one.
    pub loaded_after: Option<Vec<FileId>>,
}

#[derive(Default)]
pub(crate) struct Files {
    records: Vec<Record>,
    by_path: FxHashMap<PathBuf, Vec<FileId>>,
    /// Unsaved text, by path; and the text of virtual files.
    pub buffers: FxHashMap<PathBuf, Source>,
    pub texts: FxHashMap<FileId, Source>,
}

impl Location {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Location::Disk { path, .. } | Location::Library { path, .. } => Some(path),
            Location::Virtual(_) | Location::Builtins => None,
        }
    }
}

impl Files {
    pub fn add(&mut self, location: Location, language: Option<Lang>) -> FileId {
        let id = FileId(self.records.len() as u32);
        if let Some(path) = location.path() {
            self.by_path.entry(path.to_owned()).or_default().push(id);
        }
        self.records.push(Record { location, language, loaded_after: None });
        id
    }

    pub fn get(&self, id: FileId) -> &Record {
        &self.records[id.0 as usize]
    }

    pub fn get_mut(&mut self, id: FileId) -> &mut Record {
        &mut self.records[id.0 as usize]
    }

    pub fn forget_order(&mut self) {
        self.records.iter_mut().for_each(|record| record.loaded_after = None);
    }

    pub fn count(&self) -> usize {
        self.records.len()
    }

    /// The folders of all the files on the disk that have an id.
    pub fn folders(&self) -> FxHashSet<PathBuf> {
        let on_disk = self.records.iter().filter_map(|record| match &record.location {
            Location::Disk { path, .. } => path.parent(),
            _ => None,
        });
        on_disk.collect::<FxHashSet<_>>().into_iter().map(Path::to_owned).collect()
    }

    /// Every id of a path.
    pub fn at(&self, path: &Path) -> &[FileId] {
        self.by_path.get(path).map_or(&[], Vec::as_slice)
    }

    pub fn has_any_below(&self, path: &Path) -> bool {
        self.by_path.contains_key(path)
            || (!path.is_file() && self.by_path.keys().any(|known| known.starts_with(path)))
    }

    pub fn on_disk(&mut self, path: &Path, context: Option<&Path>) -> FileId {
        let known = self.at(path).iter().copied().find(|&id| match &self.get(id).location {
            Location::Disk { context: own, .. } => own.as_deref() == context,
            _ => true,
        });
        known.unwrap_or_else(|| {
            self.add(
                Location::Disk { path: path.to_owned(), context: context.map(Path::to_owned) },
                None,
            )
        })
    }
}

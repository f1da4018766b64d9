//! The libraries inside the binary. Editors open files, so a jump into one first writes a copy.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use hir::{FileId, Lang, Name};
use rustc_hash::FxBuildHasher;

use crate::files::{Files, Location};
use crate::paths::module_stem;

pub(crate) struct Embedded {
    pub language: Lang,
    pub builtins: FileId,
    pub modules: Vec<(Name, FileId)>,
}

impl Embedded {
    pub fn register(language: Lang, files: &mut Files) -> Embedded {
        let about = language.about();
        let version = FxBuildHasher.hash_one(about.library.modules);
        let folder = cache_folder().join(format!("{}-{version:016x}", about.id));
        let modules = about.library.modules.iter().map(|&(module, text)| {
            let path = folder.join(module_stem(module)).with_extension(about.extension);
            (Name::new(module), files.add(Location::Library { module, text, path }, Some(language)))
        });
        let modules = modules.collect();
        Embedded { language, builtins: files.add(Location::Builtins, Some(language)), modules }
    }

    pub fn module(&self, name: Name) -> Option<FileId> {
        self.modules.iter().find(|module| module.0 == name).map(|module| module.1)
    }
}

/// Where Hindsight keeps what it can make again.
pub fn cache_folder() -> PathBuf {
    let set = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = set("XDG_CACHE_HOME")
        .or_else(|| set("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(".cache")));
    cache.unwrap_or_else(std::env::temp_dir).join("hindsight")
}

pub(crate) fn write_copy(path: &Path, text: &str) -> std::io::Result<()> {
    if std::fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes()) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    std::fs::write(path, text)
}

/// Writes a text for an editor to open, and returns its path.
pub fn write_note(name: &str, text: &str) -> std::io::Result<PathBuf> {
    let path = cache_folder().join("notes").join(name);
    write_copy(&path, text).map(|()| path)
}

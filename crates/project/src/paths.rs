//! Paths as the user gave them. Links are not resolved, so a linked file stays in its project.

use std::path::{Component, Path, PathBuf};

use hir::Name;

/// `path` from the root, without `.` and `..`.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir {
            plain.push(component);
            continue;
        }
        // Above a link is the parent of what it points to.
        if plain.is_symlink() {
            plain = dunce::canonicalize(&plain).unwrap_or(plain);
        }
        plain.pop();
    }
    plain
}

/// The same for all the paths that lead to one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// The way to `path` that takes no links but those that lead to `folder`.
pub(crate) fn without_links(path: &Path, folder: &Path) -> PathBuf {
    let real = identity(path);
    let from = |above: &Path| Some(above.join(real.strip_prefix(identity(above)).ok()?));
    folder.ancestors().find_map(from).unwrap_or(real)
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// `stem` with the extension, as people and systems spell it.
pub(crate) fn spellings(stem: &Path, extension: &str) -> [PathBuf; 3] {
    let upper = extension.to_uppercase();
    let capitalised = format!("{}{}", &upper[..1], &extension[1..]);
    [extension, &upper, &capitalised].map(|extension| stem.with_added_extension(extension))
}

/// `A/B` for the module `A.B`.
pub(crate) fn module_stem(module: &str) -> PathBuf {
    module.split('.').collect()
}

/// `A.B` for `folder/A/B.elm`, if that is a module's path.
pub(crate) fn module_name(folder: &Path, path: &Path) -> Option<Name> {
    let relative = path.strip_prefix(folder).ok()?.with_extension("");
    let parts: Vec<&str> = relative
        .iter()
        .map(|part| part.to_str().filter(|part| is_module_part(part)))
        .collect::<Option<_>>()?;
    Some(Name::new(&parts.join(".")))
}

pub(crate) fn is_module_part(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Where the file of the module `old` belongs once that is called `new`.
pub fn moved_module(path: &Path, old: &str, new: &str) -> PathBuf {
    let depth = if path.with_extension("").ends_with(module_stem(old)) {
        old.split('.').count()
    } else {
        1
    };
    let root = path.ancestors().nth(depth).unwrap_or(path);
    root.join(module_stem(new)).with_extension(path.extension().unwrap_or_default())
}

//! The errors that a shared file has only as another project sees it.
//!
//! `shared/Page.elm` may be sound in the application `a`, and use a name that `b`'s own `Config`
//! lacks. As for the compiler, that counts only if something in `b` imports `Page`.

use analysis::{Db, File, FileKind, file_info};
use hir::FileId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Diagnostic, errors};

/// By identity: the further instances that some files import, directly or not.
#[derive(Default, PartialEq, Eq)]
pub struct SharedFiles(FxHashMap<FileId, Vec<FileId>>);

impl SharedFiles {
    pub fn imported_by(db: &dyn Db, files: &[FileId]) -> SharedFiles {
        let mut shared = SharedFiles::default();
        let mut seen: FxHashSet<FileId> = files.iter().copied().collect();
        let mut pending = files.to_vec();
        while let Some(file) = pending.pop() {
            for &imported in imports_in_project(db, db.file(file)) {
                if seen.insert(imported) {
                    shared.0.entry(file_info(db, imported).identity).or_default().push(imported);
                    pending.push(imported);
                }
            }
        }
        for instances in shared.0.values_mut() {
            instances.sort_by_key(|&instance| project_name(db, instance));
        }
        shared
    }

    /// Those that are not among the file's own diagnostics.
    pub fn further_errors(&self, db: &dyn Db, file: FileId) -> Vec<Diagnostic> {
        let Some(instances) = self.0.get(&file_info(db, file).identity) else { return Vec::new() };
        let key = |found: &Diagnostic| (found.place.range, found.code);
        let mut known: FxHashSet<_> = errors(db, file).map(key).collect();
        let mut further = Vec::new();
        for &instance in instances {
            let project = project_name(db, instance);
            for error in errors(db, instance) {
                if known.insert(key(error)) {
                    let message = format!(
                        "{}\nthis is so in the project `{project}`, which shares this file",
                        error.message
                    );
                    further.push(Diagnostic { message, ..error.clone() });
                }
            }
        }
        further
    }
}

fn project_name(db: &dyn Db, file: FileId) -> &str {
    file_info(db, file).project.map_or("", |project| &file_info(db, project).label)
}

/// The project's own modules that the file imports.
#[salsa::tracked]
fn imports_in_project(db: &dyn Db, file: File) -> Vec<FileId> {
    let file = file.id(db);
    let info = file_info(db, file);
    if info.project.is_none() || info.kind != FileKind::User {
        return Vec::new();
    }
    let (header, body) = analysis::settled(db, file).header();
    let written = header.imports.iter().filter(|import| !import.is_implicit);
    let imported =
        written.filter_map(|import| analysis::find_import(db, file, body[import.module].name).ok());
    imported.filter(|&other| file_info(db, other).kind == FileKind::User).collect()
}

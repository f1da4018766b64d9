//! From a file's text to its core, in the versions that queries read.

use std::sync::Arc;

use hir::{FileId, ImportError, Lowered, Name};
use syntax::{LineIndex, Tree};

use crate::reading::Reading;
use crate::{Db, File, FileInfo, FileKind, Source};

pub fn source(db: &dyn Db, file: FileId) -> &Source {
    db.file(file).source(db)
}

pub fn file_info(db: &dyn Db, file: FileId) -> &FileInfo {
    #[salsa::tracked]
    fn file_info(db: &dyn Db, file: File) -> FileInfo {
        db.host().file_info(file.id(db))
    }
    file_info(db, db.file(file))
}

/// The file that an import names.
pub fn find_import(db: &dyn Db, from: FileId, name: Name) -> Result<FileId, ImportError> {
    db.host().find_import(from, name)
}

pub fn importable(db: &dyn Db, from: FileId) -> Vec<(Name, FileId)> {
    db.host().importable(from)
}

pub fn line_index(db: &dyn Db, file: FileId) -> &LineIndex {
    #[salsa::tracked(no_eq)]
    fn line_index(db: &dyn Db, file: File) -> LineIndex {
        LineIndex::new(&file.source(db).text)
    }
    line_index(db, db.file(file))
}

/// Trees are large and few features need them, so they are made on demand and not kept.
pub fn syntax_tree(db: &dyn Db, file: FileId) -> Tree {
    let info = file_info(db, file);
    info.language.parse(&source(db, file).text, &info.origin)
}

pub fn lowered(db: &dyn Db, file: FileId) -> &Lowered {
    match db.file(file).latest(db) {
        Some(latest) => latest,
        None if is_read_without_bodies(db, file) => lower_with_bodies(db, db.file(file)),
        None => settled(db, file),
    }
}

/// To check a project, the annotations of its dependencies are enough.
pub(crate) fn is_read_without_bodies(db: &dyn Db, file: FileId) -> bool {
    file_info(db, file).kind == FileKind::Dependency
}

#[salsa::tracked(no_eq)]
fn lower_with_bodies(db: &dyn Db, file: File) -> Arc<Lowered> {
    Reading::of(file_info(db, file.id(db)), file.settled(db).text.clone()).lowered
}

/// The file as it would be with another text, which differs in few places.
pub fn lowered_as(db: &dyn Db, file: FileId, text: &str) -> Arc<Lowered> {
    lowered(db, file);
    let (text, earlier) = (Arc::from(text), db.readings().lock().get(&file).cloned());
    match earlier.and_then(|earlier| earlier.revised(&text)) {
        Some(revision) => revision.reading.lowered,
        None => Reading::of(file_info(db, file), text).lowered,
    }
}

/// The file as it was when it last [settled](crate::focus). A query that reads this does not run
/// again while the user types in one definition. The header and every item's name, kind and
/// annotation are current. A body may be older, and so may the places of items. A dependency's
/// annotated definitions may have no bodies at all.
pub fn settled(db: &dyn Db, file: FileId) -> &Lowered {
    #[salsa::tracked(no_eq)]
    fn lower_file(db: &dyn Db, file: File) -> Arc<Lowered> {
        let (info, settled) = (file_info(db, file.id(db)), file.settled(db));
        match &settled.lowered {
            Some(lowered) => lowered.clone(),
            None if info.kind == FileKind::Builtins => Arc::new(info.language.builtins()),
            None if is_read_without_bodies(db, file.id(db)) => {
                Reading::without_bodies(info, settled.text.clone())
                    .map_or_else(|| lower_with_bodies(db, file).clone(), |it| it.lowered)
            }
            None => {
                let reading = Reading::of(info, settled.text.clone());
                let lowered = reading.lowered.clone();
                if info.kind == FileKind::User {
                    db.readings().lock().insert(file.id(db), reading);
                }
                lowered
            }
        }
    }
    lower_file(db, db.file(file))
}

pub fn has_syntax_error(db: &dyn Db, file: FileId) -> bool {
    #[salsa::tracked(returns(copy))]
    fn has_syntax_error(db: &dyn Db, file: File) -> bool {
        !lowered(db, file.id(db)).errors.is_empty()
    }
    has_syntax_error(db, db.file(file))
}

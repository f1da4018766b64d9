//! Which modules of a project import which.
//!
//! The index is read from the headers alone, so an edit below the imports leaves it as it is. It is
//! kept in shards of a few modules each. After a keystroke salsa looks into the edited module's
//! shard and no other, and a new import rebuilds only that one.

use analysis::{Db, File, FileKind, ProjectOutline};
use hir::{Exposing, FileId, Name};
use rustc_hash::{FxHashMap, FxHashSet};

const MODULES_IN_SHARD: usize = 16;

/// One line that imports a module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Importer {
    pub file: FileId,
    pub qualifier: Option<Name>,
    /// Whether it brings any name without the qualifier.
    pub exposes_names: bool,
}

#[derive(Default, PartialEq, Eq)]
pub(super) struct Shard {
    /// By the module of the project that they import.
    pub importers: FxHashMap<FileId, Vec<Importer>>,
    /// The modules with a syntax error, in which the parser may have skipped an import or a use.
    pub broken: Vec<FileId>,
    pub has_entry_point: bool,
    pub has_unknown_import: bool,
    /// The packages of which a module is imported, outside tests and in them.
    pub main_packages: FxHashSet<Name>,
    pub test_packages: FxHashSet<Name>,
}

pub(super) fn outline(db: &dyn Db, project: FileId) -> Option<&ProjectOutline> {
    #[salsa::tracked]
    fn project_outline(db: &dyn Db, project: File) -> Option<ProjectOutline> {
        db.host().project_outline(project.id(db))
    }
    project_outline(db, db.file(project)).as_ref()
}

pub(super) fn shards(db: &dyn Db, project: FileId) -> impl Iterator<Item = &Shard> {
    let modules = outline(db, project).map_or(0, |outline| outline.modules.len());
    (0..modules.div_ceil(MODULES_IN_SHARD)).map(move |at| import_shard(db, db.file(project), at))
}

/// The lines of its own project that import `module`.
pub(super) fn of(db: &dyn Db, module: FileId) -> impl Iterator<Item = Importer> {
    let project = analysis::file_info(db, module).project;
    let shards = project.into_iter().flat_map(|project| shards(db, project));
    shards.filter_map(move |shard| shard.importers.get(&module)).flatten().copied()
}

pub(super) fn has_unknown_import(db: &dyn Db, module: FileId) -> bool {
    header_summary(db, db.file(module)).has_unknown_import
}

#[salsa::tracked]
fn import_shard(db: &dyn Db, project: File, at: usize) -> Shard {
    let modules = outline(db, project.id(db)).map_or(&[][..], |outline| &outline.modules);
    let mut shard = Shard::default();
    for &module in modules.chunks(MODULES_IN_SHARD).nth(at).unwrap_or_default() {
        let summary = header_summary(db, db.file(module));
        shard.broken.extend(summary.is_broken.then_some(module));
        shard.has_entry_point |= summary.has_entry_point;
        shard.has_unknown_import |= summary.has_unknown_import;
        for &(imported, importer) in &summary.imports {
            let info = analysis::file_info(db, imported);
            if info.kind == FileKind::User {
                shard.importers.entry(imported).or_default().push(importer);
            } else if super::standing(db, module).is_test {
                shard.test_packages.extend(info.origin.package);
            } else {
                shard.main_packages.extend(info.origin.package);
            }
        }
    }
    shard
}

#[derive(PartialEq, Eq)]
struct HeaderSummary {
    imports: Vec<(FileId, Importer)>,
    has_unknown_import: bool,
    has_entry_point: bool,
    is_broken: bool,
}

#[salsa::tracked]
fn header_summary(db: &dyn Db, file: File) -> HeaderSummary {
    let (is_unread, file) = (is_unread(db, file), file.id(db));
    let lowered = analysis::settled(db, file);
    let entry_point = analysis::file_info(db, file).language.rules().names.entry_point;
    let mut summary = HeaderSummary {
        imports: Vec::new(),
        has_unknown_import: lowered.items[0].is_broken || is_unread,
        has_entry_point: lowered.items.iter().any(|item| Some(item.name.as_str()) == entry_point),
        is_broken: analysis::has_syntax_error(db, file) || is_unread,
    };
    let (header, body) = lowered.header();
    for import in header.imports.iter().filter(|import| !import.is_implicit) {
        let Ok(imported) = analysis::find_import(db, file, body[import.module].name) else {
            summary.has_unknown_import = true;
            continue;
        };
        let qualifier = import.qualifier.map(|qualifier| body[qualifier].name);
        let exposes_names =
            import.exposing == Exposing::All || !import.exposing.listed().is_empty();
        summary.imports.push((imported, Importer { file, qualifier, exposes_names }));
    }
    summary
}

#[salsa::tracked(returns(copy))]
fn is_unread(db: &dyn Db, file: File) -> bool {
    file.source(db).text.is_empty() && file.source(db).flaw.is_some()
}

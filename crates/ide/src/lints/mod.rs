//! Hints about what nothing uses, and the removal of it.
//!
//! | File | Finds | By reading |
//! | --- | --- | --- |
//! | `locals`, `imports`, `definitions` | Variables, imports and unexposed definitions | The file |
//! | `exports`, `constructors` | Exposed names, whole modules and constructors | Its importers too, through `usage` |
//! | `dependencies` | Packages | Every module's imports, through `importers` |
//!
//! Each hint can be followed by itself, so what only unused code uses has none yet. `fix` removes
//! in rounds, until no safe removal is left.

mod constructors;
mod definitions;
mod dependencies;
mod exports;
pub(crate) mod fix;
mod importers;
mod imports;
mod locals;
pub(crate) mod removal;
mod usage;

use analysis::{Db, File, Standing};
use hir::{BindingId, Category, Definition, FileId, IdentId, ItemId, Lint, ProblemKind, Resolved};
use syntax::TextRange;

pub use self::dependencies::{
    dependency_hints, dependency_removals, manifest_of, without_unused_dependencies,
};
pub use self::fix::{SafeFixes, safe_fixes};
use crate::symbol::is_own;
use crate::{Diagnostic, FileRange};

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Hint {
    pub lint: Lint,
    pub unused: Unused,
    pub range: TextRange,
    pub kind: ProblemKind,
}

/// An import is given by its index among the file's imports, and an entry of an exposing list by
/// its name in the header.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Unused {
    Import(usize),
    ImportedName(usize, IdentId),
    /// The `exposing (..)` of an import.
    OpenImport(usize),
    Alias(usize),
    Export(IdentId),
    /// The `(..)` of an entry.
    ListedConstructors(IdentId),
    /// One definition, or several that only use each other.
    Items(Vec<ItemId>),
    Binding(ItemId, BindingId),
    /// A variable of a pattern.
    Variable(ItemId, IdentId),
    Constructor(Definition),
    Module,
}

/// The hints that the file's own text settles.
pub(crate) fn in_file(db: &dyn Db, file: FileId) -> Vec<Hint> {
    if !gets_hints(db, file) {
        return Vec::new();
    }
    let items = items_of(db, file);
    let sound = items.iter().zip(&analysis::lowered(db, file).maps).filter(|it| is_sound(it.0));
    let mut hints: Vec<Hint> = sound.flat_map(|(item, map)| locals::unused(item, map)).collect();
    if is_whole(db, &items) {
        hints.extend(imports::unused(db, &items));
        hints.extend(definitions::unexposed(db, &items));
    }
    switched_on(db, file, hints)
}

/// The imports, and the entries of their lists, that nothing uses, even if their hints are off.
pub(crate) fn unused_imports(db: &dyn Db, file: FileId) -> Vec<Hint> {
    let items = items_of(db, file);
    let hints = if is_whole(db, &items) { imports::unused(db, &items) } else { Vec::new() };
    hints.into_iter().filter(|hint| hint.lint == Lint::Import).collect()
}

/// The hints that rest on what the project's other modules use.
pub(crate) fn in_project(db: &dyn Db, file: FileId) -> &[Hint] {
    #[salsa::tracked]
    fn project_hints(db: &dyn Db, file: File) -> Vec<Hint> {
        let file = file.id(db);
        // Without exposing lists, any definition may be there for a prompt or another file to use.
        let has_modules = analysis::file_info(db, file).language.resolver().is_some();
        if !has_modules || !gets_hints(db, file) {
            return Vec::new();
        }
        let items = items_of(db, file);
        if !is_whole(db, &items) {
            return Vec::new();
        }
        let usage = usage::of(db, file);
        let mut hints = usage.map(|usage| exports::unused(db, &items, usage)).unwrap_or_default();
        if hints.iter().all(|hint| hint.unused != Unused::Module) {
            hints.extend(constructors::unused(db, &items, usage));
        }
        hints.sort_by_key(|hint| hint.range.start());
        switched_on(db, file, hints)
    }
    project_hints(db, db.file(file))
}

/// Both kinds.
pub(crate) fn all(db: &dyn Db, file: FileId) -> Vec<Hint> {
    [&in_file(db, file), in_project(db, file)].concat()
}

/// The hints that [`diagnostics`](crate::diagnostics) leaves out, because the first of them reads
/// the whole project.
pub fn project_hints(db: &dyn Db, file: FileId) -> Vec<Diagnostic> {
    let hints = in_project(db, file).iter();
    hints.map(|hint| diagnostic(FileRange { file, range: hint.range }, &hint.kind)).collect()
}

/// How many modules the file's project has, all of which [`project_hints`] reads.
pub fn modules_around(db: &dyn Db, file: FileId) -> usize {
    let project = analysis::file_info(db, file).project;
    project.and_then(|it| importers::outline(db, it)).map_or(0, |outline| outline.modules.len())
}

fn diagnostic(place: FileRange, kind: &ProblemKind) -> Diagnostic {
    let (code, message) = (kind.code(), kind.message());
    Diagnostic { place, code, category: Category::Lint, message, related: Vec::new() }
}

pub(crate) fn standing(db: &dyn Db, file: FileId) -> &Standing {
    #[salsa::tracked]
    fn standing(db: &dyn Db, file: File) -> Standing {
        db.host().standing(file.id(db))
    }
    standing(db, db.file(file))
}

fn switched_on(db: &dyn Db, file: FileId, mut hints: Vec<Hint>) -> Vec<Hint> {
    hints.retain(|hint| !standing(db, file).switched_off.contains(&hint.lint));
    hints
}

fn gets_hints(db: &dyn Db, file: FileId) -> bool {
    is_own(db, file)
        && !analysis::file_info(db, file).origin.is_fragment
        && !standing(db, file).is_ignored
        && !says_it_is_generated(db, file)
}

/// Generators say so in a comment above the first definition.
fn says_it_is_generated(db: &dyn Db, file: FileId) -> bool {
    const MARKS: [&str; 5] =
        ["@generated", "auto-generated", "autogenerated", "do not edit", "do not manually edit"];
    let text = &analysis::source(db, file).text;
    let first = analysis::lowered(db, file).maps.get(1);
    let end = first.map_or(0, |map| map.documentation.unwrap_or(map.range).start().into());
    let opening = text[..end].to_ascii_lowercase();
    MARKS.iter().any(|mark| opening.contains(mark))
}

/// The header first.
fn items_of(db: &dyn Db, file: FileId) -> Vec<&Resolved> {
    analysis::item_ids(db, file).iter().map(|&id| analysis::resolved(db, id)).collect()
}

/// Code with a mistake may have lost the very use that is looked for.
fn is_sound(item: &Resolved) -> bool {
    !item.item.is_broken && item.problems.is_empty()
}

fn is_whole(db: &dyn Db, items: &[&Resolved]) -> bool {
    analysis::lowered(db, items[0].id.file).errors.is_empty()
        && items.iter().all(|item| is_sound(item))
}

impl Unused {
    /// For an entry of an exposing list: its name, or only its `(..)`.
    fn range_in(&self, lowered: &hir::Lowered, entry: hir::Exposed) -> TextRange {
        let name = lowered.maps[0].ident(entry.name);
        let whole = lowered.header_map.exposed.iter().find(|whole| whole.name == entry.name);
        match (self, whole) {
            (Unused::ListedConstructors(_), Some(whole)) => {
                TextRange::new(name.end(), whole.range.end())
            }
            _ => name,
        }
    }
}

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

use analysis::{Block, Db, File, Standing, Summary};
use hir::{
    BindingId, Category, Definition, FileId, IdentId, ItemId, Lint, Lowered, ProblemKind, Resolved,
};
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

/// A hint without offsets, which stays true while the text around it is edited.
#[derive(Clone, PartialEq, Eq)]
struct Finding {
    lint: Lint,
    unused: Unused,
    place: Place,
    kind: ProblemKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Any edit to the header has everything found anew.
    Header(TextRange),
    Name(ItemId, IdentId),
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
    #[salsa::tracked]
    fn unused_in_block(db: &dyn Db, file: File, block: Block) -> Vec<Finding> {
        let items = block.items(db, file.id(db)).map(|(at, id)| (at, analysis::resolved(db, id)));
        // Code with a mistake may have lost the very use that is looked for.
        let sound = items.filter(|(_, item)| !item.item.is_broken && item.problems.is_empty());
        sound
            .flat_map(|(at, item)| locals::unused(item, analysis::places(db, item.id.file, at)))
            .collect()
    }
    #[salsa::tracked]
    fn unused_in_file(db: &dyn Db, file: File) -> Vec<Finding> {
        let Some(module) = Module::of(db, file.id(db)) else { return Vec::new() };
        [imports::unused(&module), definitions::unexposed(&module)].concat()
    }
    if !gets_hints(db, file) {
        return Vec::new();
    }
    let locals =
        analysis::blocks(db, file).flat_map(|block| unused_in_block(db, db.file(file), block));
    let others = (!analysis::has_syntax_error(db, file)).then(|| unused_in_file(db, db.file(file)));
    switched_on(db, file, locals.chain(others.into_iter().flatten()))
}

/// The imports, and the entries of their lists, that nothing uses, even if their hints are off.
pub(crate) fn unused_imports(db: &dyn Db, file: FileId) -> Vec<Hint> {
    let module = Module::of(db, file).filter(|_| !analysis::has_syntax_error(db, file));
    let found = module.map(|module| imports::unused(&module)).unwrap_or_default();
    found.iter().filter(|it| it.lint == Lint::Import).map(|it| it.placed(db)).collect()
}

/// The hints that rest on what the project's other modules use.
pub(crate) fn in_project(db: &dyn Db, file: FileId) -> Vec<Hint> {
    #[salsa::tracked]
    fn project_hints(db: &dyn Db, file: File) -> Vec<Finding> {
        let Some(module) = Module::of(db, file.id(db)) else { return Vec::new() };
        let usage = usage::of(db, module.file);
        let mut found = usage.map(|usage| exports::unused(&module, usage)).unwrap_or_default();
        if found.iter().all(|finding| finding.unused != Unused::Module) {
            found.extend(constructors::unused(&module, usage));
        }
        found
    }
    // Without exposing lists, any definition may be there for a prompt or another file to use.
    let has_modules = analysis::file_info(db, file).language.resolver().is_some();
    if !has_modules || !gets_hints(db, file) || analysis::has_syntax_error(db, file) {
        return Vec::new();
    }
    let mut hints = switched_on(db, file, project_hints(db, db.file(file)).iter());
    hints.sort_by_key(|hint| hint.range.start());
    hints
}

/// Both kinds.
pub(crate) fn all(db: &dyn Db, file: FileId) -> Vec<Hint> {
    [in_file(db, file), in_project(db, file)].concat()
}

pub(crate) fn file_hints(db: &dyn Db, file: FileId) -> Vec<Diagnostic> {
    as_diagnostics(file, in_file(db, file))
}

/// The hints that [`diagnostics`](crate::diagnostics) leaves out, because the first of them reads
/// the whole project.
pub fn project_hints(db: &dyn Db, file: FileId) -> Vec<Diagnostic> {
    as_diagnostics(file, in_project(db, file))
}

fn as_diagnostics(file: FileId, hints: Vec<Hint>) -> Vec<Diagnostic> {
    hints.iter().map(|hint| diagnostic(FileRange { file, range: hint.range }, &hint.kind)).collect()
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

fn switched_on<'f>(
    db: &dyn Db,
    file: FileId,
    found: impl Iterator<Item = &'f Finding>,
) -> Vec<Hint> {
    let switched_off = &standing(db, file).switched_off;
    found.filter(|it| !switched_off.contains(&it.lint)).map(|it| it.placed(db)).collect()
}

fn gets_hints(db: &dyn Db, file: FileId) -> bool {
    is_own(db, file)
        && !analysis::file_info(db, file).origin.is_fragment
        && !standing(db, file).is_ignored
        && !says_it_is_generated(db, db.file(file))
}

/// Generators say so in a comment above the first definition.
#[salsa::tracked(returns(copy))]
fn says_it_is_generated(db: &dyn Db, file: File) -> bool {
    let file = file.id(db);
    const MARKS: [&str; 5] =
        ["@generated", "auto-generated", "autogenerated", "do not edit", "do not manually edit"];
    let text = &analysis::source(db, file).text;
    let first = analysis::lowered(db, file).maps.get(1);
    let end = first.map_or(0, |map| map.documentation.unwrap_or(map.range).start().into());
    let opening = text[..end].to_ascii_lowercase();
    MARKS.iter().any(|mark| opening.contains(mark))
}

/// A file as the hints about its top level see it. Typing in a body seldom changes any of this.
struct Module<'db> {
    db: &'db dyn Db,
    file: FileId,
    /// See [`analysis::settled`]: bodies and offsets may be out of date, but not the header's.
    settled: &'db Lowered,
    header: &'db Resolved,
    /// One for each item, the header's first.
    summaries: Vec<&'db Summary>,
}

impl<'db> Module<'db> {
    /// `None` if it has a mistake, which may have lost the very use that is looked for.
    fn of(db: &'db dyn Db, file: FileId) -> Option<Self> {
        let summaries = analysis::summaries(db, file).map(|it| it.is_sound.then_some(it));
        let summaries: Vec<&Summary> = summaries.collect::<Option<_>>()?;
        let (settled, header) =
            (analysis::settled(db, file), analysis::resolved(db, summaries[0].id));
        Some(Module { db, file, settled, header, summaries })
    }

    /// The place of a name that the item at `position` declares, unless nobody wrote it.
    fn place_of(&self, position: usize, name: IdentId) -> Option<Place> {
        let is_written = !self.settled.maps[position].ident(name).is_empty();
        is_written.then(|| Place::Name(self.summaries[position].id, name))
    }
}

impl Finding {
    fn placed(&self, db: &dyn Db) -> Hint {
        let range = match self.place {
            Place::Header(range) => range,
            Place::Name(item, name) => {
                analysis::lowered(db, item.file).maps[analysis::position(db, item)].ident(name)
            }
        };
        Hint { lint: self.lint, unused: self.unused.clone(), range, kind: self.kind.clone() }
    }
}

impl Unused {
    /// For an entry of an exposing list: its name, or only its `(..)`.
    fn place_in(&self, lowered: &Lowered, entry: hir::Exposed) -> Place {
        let name = lowered.maps[0].ident(entry.name);
        let whole = lowered.header_map.exposed.iter().find(|whole| whole.name == entry.name);
        Place::Header(match (self, whole) {
            (Unused::ListedConstructors(_), Some(whole)) => {
                TextRange::new(name.end(), whole.range.end())
            }
            _ => name,
        })
    }
}

//! The names that a file declares, and those that it lets others see.

use hir::{Definition, Exposing, FileId, Fixity, Name, Namespace, Role};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::items::header;
use crate::{Db, File, cycles, find_import, item_ids, lowered, placement};

pub(crate) type Word = (Namespace, Name);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub definition: Definition,
    pub fixity: Option<Fixity>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub entry: Entry,
    /// The index of its item, and of the last item that sees it.
    pub position: u32,
    pub scope_end: u32,
    pub is_broken: bool,
}

/// Each word's declarations, in the order written.
pub(crate) type Declared = FxHashMap<Word, SmallVec<[Declaration; 1]>>;

pub(crate) fn declared(db: &dyn Db, file: FileId) -> &Declared {
    #[salsa::tracked]
    fn declared(db: &dyn Db, file: File) -> Declared {
        let (lowered, ids) = (lowered(db, file.id(db)), item_ids(db, file.id(db)));
        let mut declared = Declared::default();
        for (position, (item, &id)) in lowered.items.iter().zip(ids).enumerate() {
            if item.as_value().is_some_and(|value| value.is_expression) {
                continue;
            }
            let fixity = item.as_value().and_then(|value| item.body[value.binding].fixity);
            for (definition, name) in item.definitions(id) {
                declared.entry((definition.namespace(), item.body[name].name)).or_default().push(
                    Declaration {
                        entry: Entry { definition, fixity },
                        position: position as u32,
                        scope_end: lowered.scope_ends[position].unwrap_or(u32::MAX),
                        is_broken: item.is_broken,
                    },
                );
            }
        }
        declared
    }
    declared(db, db.file(file))
}

/// The declaration that the item at `position` sees, where later ones hide earlier ones.
pub(crate) fn latest(declarations: &[Declaration], position: u32) -> Option<&Declaration> {
    let earlier = &declarations
        [..declarations.partition_point(|declaration| declaration.position < position)];
    earlier.iter().rfind(|declaration| declaration.scope_end >= position)
}

/// The declaration that counts where there should be only one: a half-typed twin does not.
pub(crate) fn soundest(declarations: &[Declaration]) -> Option<&Declaration> {
    declarations.iter().find(|declaration| !declaration.is_broken).or(declarations.first())
}

#[derive(Default, PartialEq, Eq)]
pub struct Exports {
    pub names: FxHashMap<(Namespace, Name), Entry>,
    /// Whether the file holds an expression that stands alone, and so is no library.
    pub is_program: bool,
}

pub fn exports(db: &dyn Db, file: FileId) -> &Exports {
    exports_of(db, db.file(file))
}

#[salsa::tracked]
fn exports_of(db: &dyn Db, file: File) -> Exports {
    let file = file.id(db);
    let (header, item) = header(db, file);
    let rules = placement(db, file).language.rules();
    let listed = header.exports.listed().iter();
    let listed: FxHashSet<_> = listed
        .map(|e| (item.body[e.name].role, item.body[e.name].name, e.with_constructors))
        .collect();
    let is_exposed = |(namespace, name): Word, entry: Entry| match namespace {
        _ if header.exports == Exposing::All => true,
        Namespace::Value => listed.contains(&(Role::Value, name, false)),
        Namespace::Type => {
            listed.contains(&(Role::Type, name, false))
                || listed.contains(&(Role::Type, name, true))
        }
        Namespace::Constructor => {
            let owner = entry.definition.item();
            listed.contains(&(Role::Type, owner.name, true))
                || (listed.contains(&(Role::Type, name, false))
                    && name == owner.name
                    && crate::type_info(db, owner).con.is_none())
        }
    };

    let mut names = FxHashMap::default();
    let mut positions = FxHashMap::default();
    for (&word, declarations) in declared(db, file) {
        let counted = match rules.scoping {
            hir::Scoping::Ordered => latest(declarations, u32::MAX),
            hir::Scoping::Mutual => soundest(declarations),
        };
        if let Some(declaration) = counted.filter(|declaration| is_exposed(word, declaration.entry))
        {
            names.insert(word, declaration.entry);
            positions.extend(rules.imports_are_exported.then_some((word, declaration.position)));
        }
    }
    for import in
        header.imports.iter().filter(|import| rules.imports_are_exported && !import.is_implicit)
    {
        let Ok(target) = find_import(db, file, item.body[import.module].name) else { continue };
        if !cycles::are_tangled(db, file, target) {
            let is_last_word =
                |word: &Word| positions.get(word).is_none_or(|&own| own < import.position);
            names.extend(
                syntax::with_stack(|| exports(db, target))
                    .names
                    .iter()
                    .filter(|entry| is_last_word(entry.0)),
            );
        }
    }
    let is_program = lowered(db, file)
        .items
        .iter()
        .any(|item| item.as_value().is_some_and(|value| value.is_expression));
    Exports { names, is_program }
}

/// What the files of a folder define, for the languages that look there.
pub(crate) fn folder_index(db: &dyn Db, folder: FileId) -> &FxHashMap<Word, SmallVec<[Entry; 1]>> {
    #[salsa::tracked]
    fn folder_index(db: &dyn Db, folder: File) -> FxHashMap<Word, SmallVec<[Entry; 1]>> {
        let mut index: FxHashMap<Word, SmallVec<[Entry; 1]>> = FxHashMap::default();
        for file in db.host().files_in(folder.id(db)) {
            for (&word, &entry) in &exports(db, file).names {
                index.entry(word).or_default().push(entry);
            }
        }
        index
    }
    folder_index(db, db.file(folder))
}

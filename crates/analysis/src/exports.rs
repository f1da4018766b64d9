//! The names that a file lets others see.

use hir::{Exposing, FileId, Header, Item, Name, NameKey, Namespace, Role};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::declared::{END_OF_FILE, declared, seen_from};
use crate::items::header;
use crate::{Db, Entry, File, cycles, file_info, find_import, settled, type_info};

#[derive(Default, PartialEq, Eq)]
pub struct Exports {
    pub names: FxHashMap<NameKey, Entry>,
    /// Whether the file holds an expression that stands alone, and so is no library.
    pub is_program: bool,
}

pub fn exports(db: &dyn Db, file: FileId) -> &Exports {
    #[salsa::tracked]
    fn exports(db: &dyn Db, file: File) -> Exports {
        let file = file.id(db);
        let (header, item) = header(db, file);
        let list = ExposingList::of(header, item);
        let mut names = FxHashMap::default();
        for (&key, declarations) in declared(db, file) {
            if let Some(last) = seen_from(declarations, END_OF_FILE)
                && list.as_ref().is_none_or(|list| list.exposes(db, key, last.entry))
            {
                names.insert(key, last.entry);
            }
        }
        if file_info(db, file).language.rules().names.imports_are_exported {
            add_imported(db, file, &mut names);
        }
        let is_program = settled(db, file).items.iter().any(|item| item.is_expression());
        Exports { names, is_program }
    }
    exports(db, db.file(file))
}

#[derive(Default)]
struct ExposingList {
    values: FxHashSet<Name>,
    types: FxHashSet<Name>,
    types_with_constructors: FxHashSet<Name>,
    unlisted: FxHashSet<NameKey>,
}

impl ExposingList {
    /// `None` if the file exposes everything.
    fn of(header: &Header, item: &Item) -> Option<Self> {
        let Exposing::Only(entries) = &header.exports else { return None };
        let unlisted = header.also_exported.iter().copied().collect();
        let mut list = ExposingList { unlisted, ..ExposingList::default() };
        for exposed in entries {
            let ident = item.body[exposed.name];
            let set = match ident.role {
                Role::Type if exposed.with_constructors => &mut list.types_with_constructors,
                Role::Type => &mut list.types,
                _ => &mut list.values,
            };
            set.insert(ident.name);
        }
        Some(list)
    }

    fn exposes(&self, db: &dyn Db, key: NameKey, entry: Entry) -> bool {
        let name = key.name;
        match key.namespace {
            _ if self.unlisted.contains(&key) => true,
            Namespace::Value => self.values.contains(&name),
            Namespace::Type => {
                self.types.contains(&name) || self.types_with_constructors.contains(&name)
            }
            Namespace::Constructor => {
                let owner = entry.definition.item();
                // A record alias's constructor goes wherever the alias does.
                self.types_with_constructors.contains(&owner.name)
                    || (self.types.contains(&owner.name) && type_info(db, owner).con.is_none())
            }
        }
    }
}

/// Passes on what the file imports, unless it declares the same name further down.
fn add_imported(db: &dyn Db, file: FileId, names: &mut FxHashMap<NameKey, Entry>) {
    let ((header, item), declared) = (header(db, file), declared(db, file));
    for import in header.imports.iter().filter(|import| !import.is_implicit) {
        let Ok(target) = find_import(db, file, item.body[import.module].name) else { continue };
        if cycles::are_in_one_cycle(db, file, target) {
            continue;
        }
        for (&key, &entry) in &syntax::with_stack(|| exports(db, target)).names {
            let own = declared.get(&key).and_then(|all| seen_from(all, END_OF_FILE));
            if own.is_none_or(|own| own.position < import.position) {
                names.insert(key, entry);
            }
        }
    }
}

type FolderIndex = FxHashMap<NameKey, SmallVec<[Entry; 1]>>;

/// What the files of a folder define, for the languages that look there.
pub(crate) fn folder_index(db: &dyn Db, folder: FileId) -> &FolderIndex {
    #[salsa::tracked]
    fn folder_index(db: &dyn Db, folder: File) -> FolderIndex {
        let mut index = FolderIndex::default();
        for file in db.host().files_in(folder.id(db)) {
            for (&key, &entry) in &exports(db, file).names {
                index.entry(key).or_default().push(entry);
            }
        }
        index
    }
    folder_index(db, db.file(folder))
}

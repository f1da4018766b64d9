//! The names that a file lets others see.

use archery::ArcK;
use hir::{Exposing, FileId, Header, Item, Name, NameKey, Namespace, Role};
use rpds::HashTrieMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::declared::{END_OF_FILE, declared, seen_from};
use crate::items::header;
use crate::{Db, Entry, File, cycles, file_info, find_import, settled, type_info};

#[derive(Default, PartialEq, Eq)]
pub struct Exports {
    pub names: ExportedNames,
    /// Whether the file holds an expression that stands alone, and so is no library.
    pub is_program: bool,
}

/// Where a file passes on what it imports, each in a chain of files has the names of all before it.
/// Those are kept in a persistent map, so that the files share them.
#[derive(Default, PartialEq, Eq)]
pub struct ExportedNames {
    own: FxHashMap<NameKey, Entry>,
    /// None of these is among `own`.
    passed_on: PassedOn,
}

type PassedOn = HashTrieMap<NameKey, Entry, ArcK, FxBuildHasher>;

impl ExportedNames {
    pub fn get(&self, key: &NameKey) -> Option<&Entry> {
        self.own
            .get(key)
            .or_else(|| if self.passed_on.is_empty() { None } else { self.passed_on.get(key) })
    }

    pub fn contains_key(&self, key: &NameKey) -> bool {
        self.get(key).is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&NameKey, &Entry)> {
        self.own.iter().chain(&self.passed_on)
    }

    pub fn keys(&self) -> impl Iterator<Item = &NameKey> {
        self.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &Entry> {
        self.iter().map(|(_, entry)| entry)
    }

    pub fn is_empty(&self) -> bool {
        self.own.is_empty() && self.passed_on.is_empty()
    }
}

pub fn exports(db: &dyn Db, file: FileId) -> &Exports {
    #[salsa::tracked]
    fn exports(db: &dyn Db, file: File) -> Exports {
        let file = file.id(db);
        let (header, item) = header(db, file);
        let list = ExposingList::of(header, item);
        let mut names = ExportedNames::default();
        for (&key, declarations) in declared(db, file) {
            if let Some(last) = seen_from(declarations, END_OF_FILE)
                && list.as_ref().is_none_or(|list| list.exposes(db, key, last.entry))
            {
                names.own.insert(key, last.entry);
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
fn add_imported(db: &dyn Db, file: FileId, names: &mut ExportedNames) {
    let ((header, item), declared) = (header(db, file), declared(db, file));
    for import in header.imports.iter().filter(|import| !import.is_implicit) {
        let Ok(target) = find_import(db, file, item.body[import.module].name) else { continue };
        if cycles::are_in_one_cycle(db, file, target) {
            continue;
        }
        let imported = &syntax::with_stack(|| exports(db, target)).names;
        let mut later = imported.passed_on.clone();
        imported.own.iter().for_each(|(&key, &entry)| later.insert_mut(key, entry));
        names.own.retain(|key, _| {
            let own = declared.get(key).and_then(|all| seen_from(all, END_OF_FILE));
            let is_hidden =
                own.is_none_or(|own| own.position < import.position) && later.contains_key(key);
            if !is_hidden {
                later.remove_mut(key);
            }
            !is_hidden
        });
        names.passed_on = merged(std::mem::take(&mut names.passed_on), later);
    }
}

/// The smaller is copied into the larger. Of two entries for one name, the later counts.
fn merged(mut earlier: PassedOn, mut later: PassedOn) -> PassedOn {
    if later.size() < earlier.size() {
        later.iter().for_each(|(&key, &entry)| earlier.insert_mut(key, entry));
        return earlier;
    }
    for (&key, &entry) in &earlier {
        if !later.contains_key(&key) {
            later.insert_mut(key, entry);
        }
    }
    later
}

type FolderIndex = FxHashMap<NameKey, SmallVec<[Entry; 1]>>;

/// What the files of a folder define, for the languages that look there.
pub(crate) fn folder_index(db: &dyn Db, folder: FileId) -> &FolderIndex {
    #[salsa::tracked]
    fn folder_index(db: &dyn Db, folder: File) -> FolderIndex {
        let mut index = FolderIndex::default();
        for file in db.host().files_in(folder.id(db)) {
            for (&key, &entry) in exports(db, file).names.iter() {
                index.entry(key).or_default().push(entry);
            }
        }
        index
    }
    folder_index(db, db.file(folder))
}

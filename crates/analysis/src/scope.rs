//! Finds the top-level definition that a name stands for.
//!
//! The search goes outwards, and stops at the first of these that has the name:
//!
//! 1. the file and the imports that it writes, in the way that its `scoping` says;
//! 2. the files that it continues, as an entry of the REPL continues the earlier ones;
//! 3. the imports that every file has;
//! 4. the other files of its folder;
//! 5. the built-ins.

use hir::{Definition, FileId, Ident, Name, NameKey, Namespace, Role, Rules};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::declared::{Declaration, DeclaredNames, END_OF_FILE, declared, seen_from};
use crate::exports::folder_index;
use crate::imports::{Import, Imports, imports};
use crate::scoping::{ScopingDiscipline, scoping_in};
use crate::{Db, Entry, File, FileInfo, exports, file_info, type_info};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup {
    Found(Entry),
    Ambiguous(Vec<Entry>),
    /// It may be in an import that failed, and that failure is reported.
    Excused,
    Unknown,
}

impl From<Option<Entry>> for Lookup {
    fn from(entry: Option<Entry>) -> Lookup {
        entry.map_or(Lookup::Unknown, Lookup::Found)
    }
}

impl Lookup {
    pub(crate) fn or_else(self, next: impl FnOnce() -> Lookup) -> Lookup {
        match self {
            Lookup::Unknown => next(),
            Lookup::Excused => match next() {
                Lookup::Unknown => Lookup::Excused,
                found => found,
            },
            found => found,
        }
    }

    pub(crate) fn exactly_one(candidates: &[Entry]) -> Lookup {
        match candidates {
            [] => Lookup::Unknown,
            [only] => Lookup::Found(*only),
            several => Lookup::Ambiguous(several.to_vec()),
        }
    }

    fn excused_if(is_excused: bool) -> Lookup {
        if is_excused { Lookup::Excused } else { Lookup::Unknown }
    }

    pub fn definition(&self) -> Option<Definition> {
        if let Lookup::Found(entry) = self { Some(entry.definition) } else { None }
    }
}

/// The top-level names that one item sees.
#[derive(Clone, Copy)]
pub struct Scope<'db> {
    pub db: &'db dyn Db,
    pub file: FileId,
    pub rules: &'static Rules,
    pub(crate) scoping: &'static dyn ScopingDiscipline,
    info: &'db FileInfo,
    declared: DeclaredNames<'db>,
    imports: &'db Imports,
    position: u32,
}

impl<'db> Scope<'db> {
    /// The scope of the item with this index.
    pub fn at(db: &'db dyn Db, file: FileId, position: usize) -> Self {
        let info = file_info(db, file);
        Scope {
            db,
            file,
            rules: info.language.rules(),
            scoping: scoping_in(info.language),
            info,
            declared: DeclaredNames::of(db, file),
            imports: imports(db, file),
            position: position as u32,
        }
    }

    pub fn at_end(db: &'db dyn Db, file: FileId) -> Self {
        Scope::at(db, file, END_OF_FILE as usize)
    }

    pub fn lookup(&self, Ident { name, qualifier, role }: Ident) -> Lookup {
        let namespaces: &[Namespace] = match role {
            Role::Value => &[Namespace::Value, Namespace::Constructor],
            Role::LibraryValue | Role::DeclaresValue | Role::Signature => &[Namespace::Value],
            Role::Constructor | Role::DeclaresConstructor => &[Namespace::Constructor],
            Role::Type | Role::DeclaresType => &[Namespace::Type],
            _ => return Lookup::Unknown,
        };
        let in_any_namespace = |find: &dyn Fn(NameKey) -> Lookup| {
            let keys = namespaces.iter().map(|&namespace| NameKey { namespace, name });
            keys.fold(Lookup::Unknown, |found, key| found.or_else(|| find(key)))
        };

        let mut found = Lookup::Unknown;
        if role != Role::LibraryValue {
            found = in_any_namespace(&|key| self.in_files(key, qualifier));
        }
        found = found.or_else(|| {
            in_any_namespace(&|key| self.in_imports(key, qualifier, |import| import.is_implicit))
        });
        if qualifier.is_none() {
            found = found
                .or_else(|| self.in_folder(namespaces, name))
                .or_else(|| in_any_namespace(&|key| self.in_exports(self.info.builtins, key)));
        }
        found.or_else(|| Lookup::excused_if(self.imports.is_broken))
    }

    /// The file's own first definition of a name, whether or not this item sees it.
    pub fn own(&self, key: NameKey) -> Option<Entry> {
        Some(self.declared.get(key).first()?.entry)
    }

    /// Whether a definition in `home` is sure to win here over one of the same name in `rival`.
    pub fn prefers(&self, home: FileId, rival: FileId) -> bool {
        self.scoping.wins_over(self.db, home, rival, self.file)
    }

    /// Whether one of this file's definitions can hide another.
    pub fn allows_redefinition(&self) -> bool {
        self.scoping.allows_redefinition()
    }

    /// The declaration in this file that the item sees. A qualified name never means one.
    pub(crate) fn declaration(
        &self,
        key: NameKey,
        qualifier: Option<Name>,
    ) -> Option<&Declaration> {
        if qualifier.is_some() {
            return None;
        }
        seen_from(self.declared.get(key), self.position)
    }

    /// This scope, then those at the ends of the files that it continues, the latest first.
    fn with_continued(&self) -> impl Iterator<Item = Scope<'db>> {
        let earlier = self.info.continues.iter().rev();
        [*self].into_iter().chain(earlier.map(|&file| Scope::at_end(self.db, file)))
    }

    fn in_files(&self, key: NameKey, qualifier: Option<Name>) -> Lookup {
        self.with_continued().fold(Lookup::Unknown, |found, scope| {
            found.or_else(|| scope.scoping.look_in_file(&scope, key, qualifier))
        })
    }

    fn in_exports(&self, file: FileId, key: NameKey) -> Lookup {
        Lookup::from(exports(self.db, file).names.get(&key).copied())
    }

    /// Among the imports that the item sees and that are `included`.
    pub(crate) fn in_imports(
        &self,
        key: NameKey,
        qualifier: Option<Name>,
        included: impl Fn(&Import) -> bool,
    ) -> Lookup {
        let is_constructor = key.namespace == Namespace::Constructor;
        let mut candidates = SmallVec::<[Entry; 2]>::new();
        let mut is_excused = false;
        let listing = if qualifier.is_none() { self.imports.listing(key) } else { &[] };
        for index in self.imports.may_bring(key, qualifier, listing) {
            let import = &self.imports.all[index as usize];
            if !included(import) || import.position > self.position {
                continue;
            }
            let is_listed = listing.contains(&index);
            let exported = import.file.and_then(|file| exports(self.db, file).names.get(&key));
            let Some(entry) = exported else {
                // The import line has an error of its own.
                is_excused |= import.file.is_none() || (is_listed && !is_constructor);
                continue;
            };
            let owner = entry.definition.item();
            let is_exposed = !is_constructor
                || qualifier.is_some()
                || import.exposes_all
                || import.open_types.contains(&owner.name)
                || (is_listed && type_info(self.db, owner).con.is_none());
            // A type that is listed by name hides those of earlier imports.
            if is_listed && key.namespace == Namespace::Type {
                candidates.clear();
            }
            if is_exposed {
                candidates.retain(|earlier| earlier != entry);
                candidates.push(*entry);
            }
        }
        self.scoping.choose_import(&candidates).or_else(|| Lookup::excused_if(is_excused))
    }

    fn in_folder(&self, namespaces: &[Namespace], name: Name) -> Lookup {
        let Some(folder) = self.info.folder else { return Lookup::Unknown };
        let keys = namespaces.iter().map(|&namespace| NameKey { namespace, name });
        if let Some(first) = self.info.first_neighbour
            && first != self.file
            && let Some(&entry) =
                keys.clone().find_map(|key| exports(self.db, first).names.get(&key))
        {
            return Lookup::Found(entry);
        }
        let index = folder_index(self.db, folder);
        let mut candidates: Vec<Entry> =
            keys.filter_map(|key| index.get(&key)).flatten().copied().collect();
        // Each other file offers one candidate at most.
        let mut files = FxHashSet::from_iter([self.file]);
        candidates.retain(|entry| files.insert(entry.definition.item().file));
        Lookup::exactly_one(&candidates)
    }

    /// The files that `qualifier` may name.
    pub fn qualified_by(&self, qualifier: Name) -> Vec<FileId> {
        let files = self.with_continued().flat_map(|scope| {
            let indexes = scope.imports.by_qualifier.get(&qualifier).into_iter().flatten();
            indexes.filter_map(move |&index| scope.imports.all[index as usize].file)
        });
        files.collect()
    }

    /// Every qualifier, with a file that it names. Sorted.
    pub fn qualifiers(&self) -> Vec<Qualifier> {
        // Printing asks for these at each type that needs a qualifier.
        #[salsa::tracked]
        fn qualifiers(db: &dyn Db, file: File) -> Vec<Qualifier> {
            Scope::at_end(db, file.id(db)).find_qualifiers()
        }
        qualifiers(self.db, self.db.file(self.file)).clone()
    }

    fn find_qualifiers(&self) -> Vec<Qualifier> {
        let mut all = Vec::new();
        for scope in self.with_continued() {
            for &name in scope.imports.by_qualifier.keys() {
                all.extend(
                    self.qualified_by(name).into_iter().map(|file| Qualifier { name, file }),
                );
            }
        }
        all.sort();
        all.dedup();
        all
    }

    /// How a type or a constructor can be written with the imports that there are.
    pub fn spelling_of(&self, name: Name, definition: Definition) -> Option<Ident> {
        let role =
            if let Definition::Type(_) = definition { Role::Type } else { Role::Constructor };
        let with = |qualifier| {
            let spelling = Ident { name, qualifier, role };
            (self.lookup(spelling).definition() == Some(definition)).then_some(spelling)
        };
        with(None).or_else(|| {
            let mut of_home = self
                .qualifiers()
                .into_iter()
                .filter(|import| import.file == definition.item().file);
            of_home.find_map(|import| with(Some(import.name)))
        })
    }

    /// All that a name with this qualifier and role could stand for. Sorted by name.
    pub fn visible(&self, qualifier: Option<Name>, role: Role) -> Vec<Named> {
        // Completion and blame ask at every keystroke. With ordered scoping each item has its own
        // answers, so only the latest are kept.
        #[salsa::tracked(lru = 128)]
        fn visible_names(
            db: &dyn Db,
            file: File,
            position: u32,
            qualifier: Option<Name>,
            role: Role,
        ) -> Vec<Named> {
            Scope::at(db, file.id(db), position as usize).find_visible(qualifier, role)
        }
        visible_names(self.db, self.db.file(self.file), self.position, qualifier, role).clone()
    }

    fn find_visible(&self, qualifier: Option<Name>, role: Role) -> Vec<Named> {
        let mut found = Vec::new();
        for name in self.names_to_try(qualifier) {
            if name.is_empty() || name.as_prefix().is_some() {
                continue;
            }
            if let Lookup::Found(entry) = self.lookup(Ident { name, qualifier, role })
                && !entry.is_derived
            {
                found.push(Named { name, definition: entry.definition });
            }
        }
        found.sort_by_key(|named| named.name);
        found
    }

    /// Every name that is in scope with this qualifier, and perhaps more.
    fn names_to_try(&self, qualifier: Option<Name>) -> FxHashSet<Name> {
        let exported_by = |file| exports(self.db, file).names.keys();
        let mut keys: Vec<&NameKey> = Vec::new();
        if let Some(qualifier) = qualifier {
            keys.extend(self.qualified_by(qualifier).into_iter().flat_map(exported_by));
        } else {
            keys.extend(exported_by(self.info.builtins));
            if let Some(folder) = self.info.folder {
                keys.extend(folder_index(self.db, folder).keys());
            }
            for Scope { file, imports, .. } in self.with_continued() {
                keys.extend(declared(self.db, file).keys().chain(imports.by_listed_name.keys()));
                let open = imports.exposing_all.iter().chain(&imports.exposing_constructors);
                let files = open.filter_map(|&index| imports.all[index as usize].file);
                keys.extend(files.flat_map(exported_by));
            }
        }
        keys.into_iter().map(|key| key.name).collect()
    }
}

/// The name before a dot, and one of the files that are imported under it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Qualifier {
    pub name: Name,
    pub file: FileId,
}

/// A definition, and the name that it goes by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Named {
    pub name: Name,
    pub definition: Definition,
}

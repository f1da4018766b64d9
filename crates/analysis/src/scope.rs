//! Finds the top-level definition that a name stands for.
//!
//! In order: the file and its imports; the files that it continues; the imports that every file
//! has; the folder; the built-ins. An imported file is read only once a name may be in it.

use hir::{Definition, Exposing, FileId, Ident, Name, Namespace, Role, Rules, Scoping};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::exports::{Declared, Word, declared, folder_index, latest, soundest};
use crate::items::header;
use crate::{Db, Entry, File, Placement, exports, find_import, placement, type_info};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup {
    Found(Entry),
    Ambiguous(Vec<Entry>),
    /// It may be in an import that failed, and that failure is reported.
    Excused,
    Unknown,
}

impl Lookup {
    fn or_else(self, next: impl FnOnce() -> Lookup) -> Lookup {
        match self {
            Lookup::Unknown => next(),
            Lookup::Excused => match next() {
                Lookup::Unknown => Lookup::Excused,
                found => found,
            },
            found => found,
        }
    }

    fn of(candidates: &[Entry]) -> Lookup {
        match candidates {
            [] => Lookup::Unknown,
            [only] => Lookup::Found(*only),
            several => Lookup::Ambiguous(several.to_vec()),
        }
    }

    pub fn definition(&self) -> Option<Definition> {
        if let Lookup::Found(entry) = self { Some(entry.definition) } else { None }
    }
}

type Indexes = SmallVec<[u32; 2]>;

/// A file's imports, indexed by the names that each may bring.
#[derive(Default, PartialEq, Eq)]
struct Imports {
    all: Vec<Import>,
    by_qualifier: FxHashMap<Name, Indexes>,
    by_word: FxHashMap<Word, Indexes>,
    exposing_all: Indexes,
    exposing_constructors: Indexes,
    /// While the header is broken, any name may be in what was lost.
    is_broken: bool,
}

#[derive(PartialEq, Eq)]
struct Import {
    file: Option<FileId>,
    is_implicit: bool,
    exposes_all: bool,
    position: u32,
    /// The types whose constructors it exposes.
    open_types: Vec<Name>,
}

#[salsa::tracked]
fn imports(db: &dyn Db, file: File) -> Imports {
    let (header, item) = header(db, file.id(db));
    let mut imports = Imports { is_broken: item.is_broken, ..Imports::default() };
    for (at, import) in (0..).zip(&header.imports) {
        let mut open_types = Vec::new();
        for exposed in import.exposing.listed() {
            let Ident { name, role, .. } = item.body[exposed.name];
            // An alias's name may also be a constructor.
            let namespaces = if role == Role::Type {
                &[Namespace::Type, Namespace::Constructor][..]
            } else {
                &[Namespace::Value]
            };
            namespaces.iter().for_each(|&namespace| {
                imports.by_word.entry((namespace, name)).or_default().push(at)
            });
            open_types.extend(exposed.with_constructors.then_some(name));
        }
        if let Some(qualifier) = import.qualifier {
            imports.by_qualifier.entry(item.body[qualifier].name).or_default().push(at);
        }
        let exposes_all = import.exposing == Exposing::All;
        imports.exposing_all.extend(exposes_all.then_some(at));
        imports.exposing_constructors.extend((!open_types.is_empty()).then_some(at));
        let target = find_import(db, file.id(db), item.body[import.module].name).ok();
        let target = target.filter(|&target| target != file.id(db));
        let hir::Import { is_implicit, position, .. } = *import;
        imports.all.push(Import { file: target, is_implicit, exposes_all, position, open_types });
    }
    imports
}

/// The top-level names that one item sees.
#[derive(Clone, Copy)]
pub struct Scope<'db> {
    pub db: &'db dyn Db,
    pub file: FileId,
    pub rules: &'static Rules,
    placement: &'db Placement,
    declared: &'db Declared,
    imports: &'db Imports,
    position: u32,
}

impl<'db> Scope<'db> {
    /// The scope of the item with this index.
    pub fn at(db: &'db dyn Db, file: FileId, position: usize) -> Self {
        let (placement, imports) = (placement(db, file), imports(db, db.file(file)));
        let rules = placement.language.rules();
        Scope {
            db,
            file,
            rules,
            placement,
            declared: declared(db, file),
            imports,
            position: position as u32,
        }
    }

    pub fn at_end(db: &'db dyn Db, file: FileId) -> Self {
        Scope::at(db, file, u32::MAX as usize)
    }

    pub fn lookup(&self, ident: Ident) -> Lookup {
        let namespaces: &[Namespace] = match ident.role {
            Role::Value => &[Namespace::Value, Namespace::Constructor],
            Role::LibraryValue | Role::DeclaresValue | Role::Signature => &[Namespace::Value],
            Role::Constructor | Role::DeclaresConstructor => &[Namespace::Constructor],
            Role::Type | Role::DeclaresType => &[Namespace::Type],
            _ => return Lookup::Unknown,
        };
        let each = |find: &dyn Fn(Word) -> Lookup| {
            namespaces.iter().fold(Lookup::Unknown, |found, &namespace| {
                found.or_else(|| find((namespace, ident.name)))
            })
        };
        let qualifier = ident.qualifier;
        let written = each(&|word| match ident.role {
            Role::LibraryValue => Lookup::Unknown,
            _ => self.continued().fold(self.in_file(word, qualifier), |found, earlier| {
                found.or_else(|| earlier.in_file(word, qualifier))
            }),
        });
        let found = written.or_else(|| {
            each(&|word| self.in_imports(word, qualifier, |import| import.is_implicit))
        });
        let found = found.or_else(|| match qualifier {
            Some(_) => Lookup::Unknown,
            None => self
                .in_folder(namespaces, ident.name)
                .or_else(|| each(&|word| self.in_exports(self.placement.builtins, word))),
        });
        found.or_else(|| if self.imports.is_broken { Lookup::Excused } else { Lookup::Unknown })
    }

    /// The file's own definition of a word.
    pub fn own(&self, word: (Namespace, Name)) -> Option<Entry> {
        Some(soundest(self.declared.get(&word)?)?.entry)
    }

    fn continued(&self) -> impl Iterator<Item = Scope<'db>> {
        self.placement.continues.iter().rev().map(|&earlier| Scope::at_end(self.db, earlier))
    }

    fn in_exports(&self, file: FileId, word: Word) -> Lookup {
        exports(self.db, file)
            .names
            .get(&word)
            .map_or(Lookup::Unknown, |&entry| Lookup::Found(entry))
    }

    /// Among what the file declares, and the imports that it writes.
    fn in_file(&self, word: Word, qualifier: Option<Name>) -> Lookup {
        let declarations =
            self.declared.get(&word).filter(|_| qualifier.is_none()).map_or(&[][..], |found| found);
        if self.rules.scoping == Scoping::Mutual {
            let own =
                soundest(declarations).map_or(Lookup::Unknown, |own| Lookup::Found(own.entry));
            // An operator is declared for a file's importers, so it hides no imported one.
            if own != Lookup::Unknown && !word.1.is_operator() {
                return own;
            }
            // A written import clashes with an implicit one as with any other.
            return match self.in_imports(word, qualifier, |import| !import.is_implicit) {
                Lookup::Found(_) | Lookup::Ambiguous(_) => {
                    self.in_imports(word, qualifier, |_| true)
                }
                nothing => own.or_else(|| nothing),
            };
        }
        let own = latest(declarations, self.position);
        let hides_own = |import: &Import| own.is_none_or(|own| own.position < import.position);
        let imported =
            self.in_imports(word, qualifier, |import| !import.is_implicit && hides_own(import));
        imported.or_else(|| own.map_or(Lookup::Unknown, |own| Lookup::Found(own.entry)))
    }

    fn in_imports(
        &self,
        word: Word,
        qualifier: Option<Name>,
        counts: impl Fn(&Import) -> bool,
    ) -> Lookup {
        let imports = self.imports;
        let listing = imports.by_word.get(&word).map_or(&[][..], |found| found);
        let mut indexes: SmallVec<[u32; 8]> = match qualifier {
            Some(qualifier) => {
                imports.by_qualifier.get(&qualifier).into_iter().flatten().copied().collect()
            }
            None => listing.iter().chain(&imports.exposing_all).copied().collect(),
        };
        if qualifier.is_none() && word.0 == Namespace::Constructor {
            indexes.extend_from_slice(&imports.exposing_constructors);
        }
        indexes.sort_unstable();

        let (mut candidates, mut is_excused) = (SmallVec::<[Entry; 2]>::new(), false);
        for at in indexes {
            let import = &imports.all[at as usize];
            if !counts(import) || import.position > self.position {
                continue;
            }
            let is_listed = qualifier.is_none() && listing.contains(&at);
            let Some(entry) = import.file.and_then(|file| exports(self.db, file).names.get(&word))
            else {
                is_excused |=
                    import.file.is_none() || (is_listed && word.0 != Namespace::Constructor);
                continue;
            };
            let owner = entry.definition.item();
            let is_exposed = word.0 != Namespace::Constructor
                || qualifier.is_some()
                || import.exposes_all
                || import.open_types.contains(&owner.name)
                || (is_listed && type_info(self.db, owner).con.is_none());
            // Where names hide each other the later wins, as does a type that is listed by name.
            if self.rules.scoping == Scoping::Ordered || (is_listed && word.0 == Namespace::Type) {
                candidates.clear();
            }
            if is_exposed && !candidates.contains(entry) {
                candidates.push(*entry);
            }
        }
        Lookup::of(&candidates)
            .or_else(|| if is_excused { Lookup::Excused } else { Lookup::Unknown })
    }

    fn in_folder(&self, namespaces: &[Namespace], name: Name) -> Lookup {
        let Some(folder) = self.placement.folder else { return Lookup::Unknown };
        let first = self.placement.first_neighbour.filter(|&first| first != self.file);
        let in_first = namespaces
            .iter()
            .find_map(|&namespace| exports(self.db, first?).names.get(&(namespace, name)));
        if let Some(&entry) = in_first {
            return Lookup::Found(entry);
        }
        let index = folder_index(self.db, folder);
        let mut files = FxHashSet::from_iter([self.file]);
        let entries =
            namespaces.iter().flat_map(|&namespace| index.get(&(namespace, name))).flatten();
        Lookup::of(
            &entries
                .copied()
                .filter(|entry| files.insert(entry.definition.item().file))
                .collect::<Vec<_>>(),
        )
    }

    /// The files that `qualifier` may name.
    pub fn qualified_by(&self, qualifier: Name) -> Vec<FileId> {
        let scopes = [*self].into_iter().chain(self.continued());
        let files = scopes.flat_map(|scope| {
            let indexes = scope.imports.by_qualifier.get(&qualifier).into_iter().flatten();
            indexes.filter_map(move |&at| scope.imports.all[at as usize].file)
        });
        files.collect()
    }

    /// Every qualifier, with a file that it names. Sorted.
    pub fn qualifiers(&self) -> Vec<(Name, FileId)> {
        let scopes = [*self].into_iter().chain(self.continued());
        let names = scopes.flat_map(|scope| scope.imports.by_qualifier.keys().copied());
        let mut all: Vec<_> = names
            .flat_map(|name| self.qualified_by(name).into_iter().map(move |file| (name, file)))
            .collect();
        all.sort();
        all.dedup();
        all
    }

    /// All that a name with this qualifier and role could stand for. Sorted.
    pub fn visible(&self, qualifier: Option<Name>, role: Role) -> Vec<(Name, Definition)> {
        let mut words: FxHashSet<Word> = FxHashSet::default();
        let mut files = vec![self.placement.builtins];
        match qualifier {
            Some(qualifier) => files = self.qualified_by(qualifier),
            None => {
                words.extend(
                    self.placement
                        .folder
                        .iter()
                        .flat_map(|&folder| folder_index(self.db, folder).keys()),
                );
                for scope in [*self].into_iter().chain(self.continued()) {
                    words.extend(scope.declared.keys().chain(scope.imports.by_word.keys()));
                    let open = scope
                        .imports
                        .exposing_all
                        .iter()
                        .chain(&scope.imports.exposing_constructors);
                    files.extend(open.filter_map(|&at| scope.imports.all[at as usize].file));
                }
            }
        }
        words.extend(files.into_iter().flat_map(|file| exports(self.db, file).names.keys()));
        let names: FxHashSet<Name> = words
            .into_iter()
            .map(|word| word.1)
            .filter(|name| name.as_prefix().is_none())
            .collect();
        let found = names.into_iter().filter_map(|name| {
            Some((name, self.lookup(Ident { name, qualifier, role }).definition()?))
        });
        let mut found: Vec<_> = found.filter(|entry| !entry.0.is_empty()).collect();
        found.sort_by_key(|entry| entry.0);
        found
    }
}

//! A file's imports, indexed by the names that each may bring.
//!
//! The index is made from the import lines alone. An imported file is read only once a name is
//! looked up that may be in it.

use hir::{Exposing, FileId, Ident, Name, NameKey, Namespace, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::items::header;
use crate::{Db, File, find_import};

/// Places in [`Imports::all`].
type Indexes = SmallVec<[u32; 2]>;

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Imports {
    pub all: Vec<Import>,
    pub by_qualifier: FxHashMap<Name, Indexes>,
    /// The imports that list a name.
    pub by_listed_name: FxHashMap<NameKey, Indexes>,
    pub exposing_all: Indexes,
    pub exposing_constructors: Indexes,
    /// While the header is broken, any name may be in what was lost.
    pub is_broken: bool,
}

#[derive(PartialEq, Eq)]
pub(crate) struct Import {
    /// `None` if the module was not found.
    pub file: Option<FileId>,
    pub is_implicit: bool,
    pub exposes_all: bool,
    /// The first item that sees it.
    pub position: u32,
    /// The types whose constructors it exposes.
    pub open_types: Vec<Name>,
}

pub(crate) fn imports(db: &dyn Db, file: FileId) -> &Imports {
    #[salsa::tracked]
    fn imports(db: &dyn Db, file: File) -> Imports {
        let file = file.id(db);
        let (header, item) = header(db, file);
        let mut imports = Imports { is_broken: item.is_broken, ..Imports::default() };
        for import in &header.imports {
            let target = find_import(db, file, item.body[import.module].name).ok();
            imports.add(import, &item.body, target.filter(|&target| target != file));
        }
        imports
    }
    imports(db, db.file(file))
}

/// The files that the file's imports name, the implicit ones included.
pub fn imported_files(db: &dyn Db, file: FileId) -> Vec<FileId> {
    imports(db, file).all.iter().filter_map(|import| import.file).collect()
}

impl Imports {
    fn add(&mut self, import: &hir::Import, body: &hir::Body, file: Option<FileId>) {
        let index = self.all.len() as u32;
        let mut open_types = Vec::new();
        for exposed in import.exposing.listed() {
            let Ident { name, role, .. } = body[exposed.name];
            // An alias's name may also be a constructor.
            let namespaces: &[Namespace] = match role {
                Role::Type => &[Namespace::Type, Namespace::Constructor],
                _ => &[Namespace::Value],
            };
            for &namespace in namespaces {
                self.by_listed_name.entry(NameKey { namespace, name }).or_default().push(index);
            }
            if exposed.with_constructors {
                open_types.push(name);
            }
        }
        if let Some(qualifier) = import.qualifier {
            self.by_qualifier.entry(body[qualifier].name).or_default().push(index);
        }
        let exposes_all = import.exposing == Exposing::All;
        if exposes_all {
            self.exposing_all.push(index);
        }
        if !open_types.is_empty() {
            self.exposing_constructors.push(index);
        }
        let hir::Import { is_implicit, position, .. } = *import;
        self.all.push(Import { file, is_implicit, exposes_all, position, open_types });
    }

    /// The imports that list `key` by name.
    pub fn listing(&self, key: NameKey) -> &[u32] {
        self.by_listed_name.get(&key).map_or(&[], |indexes| indexes)
    }

    /// The imports that may bring `key`, in the order written. `listing` are those that list it.
    pub fn may_bring(
        &self,
        key: NameKey,
        qualifier: Option<Name>,
        listing: &[u32],
    ) -> SmallVec<[u32; 8]> {
        if let Some(qualifier) = qualifier {
            return self.by_qualifier.get(&qualifier).into_iter().flatten().copied().collect();
        }
        let mut indexes = SmallVec::from_slice(listing);
        indexes.extend_from_slice(&self.exposing_all);
        if key.namespace == Namespace::Constructor {
            indexes.extend_from_slice(&self.exposing_constructors);
        }
        indexes.sort_unstable();
        indexes
    }
}

//! The table of the names that a file declares.
//!
//! Every item's resolution reads this table, so it holds as little as the file's scoping needs.
//! An edit that leaves it equal resolves only the item that was edited. In a long file each name is
//! read through a query of its own, so that typing a new name resolves only the items that use it.

use hir::{
    Definition, FileId, Fixity, ItemId, NameKey, Namespace, NoteKind, Problem, ProblemKind, Site,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::items::item;
use crate::scoping::{Occurrence, scoping};
use crate::{Db, File, item_ids, settled};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub definition: Definition,
    pub fixity: Option<Fixity>,
    /// See [`hir::ValueDecl::is_derived`].
    pub is_derived: bool,
}

/// The position that comes after every item.
pub(crate) const END_OF_FILE: u32 = u32::MAX;

/// An entry, and the items that see it: those after `position`, up to `scope_end`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub entry: Entry,
    pub position: u32,
    pub scope_end: u32,
}

impl Declaration {
    /// A declaration that every item sees, as if it stood at the top of the file.
    pub fn seen_everywhere(entry: Entry) -> Self {
        Declaration { entry, position: 0, scope_end: END_OF_FILE }
    }
}

/// The declarations of each name, in the order written.
pub(crate) type Declared = FxHashMap<NameKey, SmallVec<[Declaration; 1]>>;

pub(crate) fn declared(db: &dyn Db, file: FileId) -> &Declared {
    #[salsa::tracked]
    fn declared(db: &dyn Db, file: File) -> Declared {
        let scoping = scoping(db, file.id(db));
        let all = occurrences(db, file.id(db)).into_iter();
        all.map(|(key, occurrences)| (key, scoping.reachable(&occurrences))).collect()
    }
    declared(db, db.file(file))
}

/// How a scope reads the table.
#[derive(Clone, Copy)]
pub(crate) enum DeclaredNames<'db> {
    Whole(&'db Declared),
    OneByOne(&'db dyn Db, File),
}

impl<'db> DeclaredNames<'db> {
    pub fn of(db: &'db dyn Db, file: FileId) -> Self {
        /// In a shorter file, a query for each name would cost more than it ever saves.
        #[salsa::tracked(returns(copy))]
        fn is_long(db: &dyn Db, file: File) -> bool {
            const MANY_ITEMS: usize = 400;
            item_ids(db, file.id(db)).len() > MANY_ITEMS
        }
        if is_long(db, db.file(file)) {
            DeclaredNames::OneByOne(db, db.file(file))
        } else {
            DeclaredNames::Whole(declared(db, file))
        }
    }

    pub fn get(self, key: NameKey) -> &'db [Declaration] {
        #[salsa::tracked]
        fn declarations_of(db: &dyn Db, file: File, key: NameKey) -> SmallVec<[Declaration; 1]> {
            declared(db, file.id(db)).get(&key).cloned().unwrap_or_default()
        }
        match self {
            DeclaredNames::Whole(table) => table.get(&key).map_or(&[], |all| all),
            DeclaredNames::OneByOne(db, file) => declarations_of(db, file, key),
        }
    }
}

/// The declarations that may not stand beside an earlier one of their name.
#[salsa::tracked]
pub(crate) fn duplicates(db: &dyn Db, file: File) -> Vec<(ItemId, Problem)> {
    let file = file.id(db);
    if scoping(db, file).allows_redefinition() {
        return Vec::new();
    }
    let owner = |occurrence: &Occurrence| occurrence.declaration.entry.definition.item();
    let mut found = Vec::new();
    for (key, namesakes) in occurrences(db, file) {
        let mut whole = namesakes.iter().filter(|occurrence| !occurrence.is_broken);
        let Some(first) = whole.next() else { continue };
        found.extend(whole.map(|again| {
            let problem =
                Problem::at(Site::Ident(again.name), ProblemKind::DefinedTwice { name: key.name });
            let problem =
                problem.with_note(owner(first), Site::Ident(first.name), NoteKind::FirstDefinition);
            (
                (again.declaration.position, again.name, key.namespace != Namespace::Type),
                owner(again),
                problem,
            )
        }));
    }
    // A record alias that is repeated repeats both a type and a constructor, at one place.
    found.sort_by_key(|(place, ..)| *place);
    found.dedup_by_key(|&mut ((position, name, _), ..)| (position, name));
    found.into_iter().map(|(_, item, problem)| (item, problem)).collect()
}

fn occurrences(db: &dyn Db, file: FileId) -> FxHashMap<NameKey, SmallVec<[Occurrence; 1]>> {
    let (lowered, ids) = (settled(db, file), item_ids(db, file));
    let mut found: FxHashMap<NameKey, SmallVec<[Occurrence; 1]>> = FxHashMap::default();
    for (position, (item, &id)) in lowered.items.iter().zip(ids).enumerate() {
        if item.is_expression() {
            continue;
        }
        let fixity = item.as_value().and_then(|value| item.body[value.binding].fixity);
        for (definition, ident) in item.definitions(id) {
            let key = NameKey { namespace: definition.namespace(), name: item.body[ident].name };
            let declaration = Declaration {
                entry: Entry { definition, fixity, is_derived: item.is_derived() },
                position: position as u32,
                scope_end: lowered.scope_ends[position].unwrap_or(END_OF_FILE),
            };
            found.entry(key).or_default().push(Occurrence {
                declaration,
                name: ident,
                is_broken: false,
            });
        }
    }
    // Only a name that is declared twice needs this. Asking it of every item would make the table
    // depend on every body.
    for occurrence in found.values_mut().filter(|namesakes| namesakes.len() > 1).flatten() {
        occurrence.is_broken = item(db, occurrence.declaration.entry.definition.item()).is_broken;
    }
    found
}

/// The declaration that the item at `position` sees: the latest that is still in scope there.
pub(crate) fn seen_from(declarations: &[Declaration], position: u32) -> Option<&Declaration> {
    let first_later = declarations.partition_point(|declaration| declaration.position < position);
    declarations[..first_later].iter().rfind(|declaration| declaration.scope_end >= position)
}

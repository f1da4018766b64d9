//! Ordered scoping, as in ML: a definition sees what stands above it, and the latest of a name wins.

use hir::graph::Component;
use hir::{FileId, ItemId, Name, NameKey};
use smallvec::SmallVec;

use super::{ItemGroup, Occurrence, ScopingDiscipline, UsesOf};
use crate::declared::Declaration;
use crate::imports::Import;
use crate::{Db, Entry, FileKind, Lookup, Scope, file_info, position};

pub(super) struct Ordered;

impl ScopingDiscipline for Ordered {
    fn reachable(&self, occurrences: &[Occurrence]) -> SmallVec<[Declaration; 1]> {
        occurrences.iter().map(|occurrence| occurrence.declaration).collect()
    }

    fn scope_of<'db>(&self, db: &'db dyn Db, item: ItemId) -> Scope<'db> {
        Scope::at(db, item.file, position(db, item))
    }

    fn look_in_file(&self, scope: &Scope<'_>, key: NameKey, qualifier: Option<Name>) -> Lookup {
        let own = scope.declaration(key, qualifier);
        let comes_later = |import: &Import| own.is_none_or(|own| own.position < import.position);
        scope
            .in_imports(key, qualifier, |import| !import.is_implicit && comes_later(import))
            .or_else(|| Lookup::from(own.map(|own| own.entry)))
    }

    fn choose_import(&self, candidates: &[Entry]) -> Lookup {
        Lookup::from(candidates.last().copied())
    }

    /// Nothing can use what stands below it, so the order written will do.
    fn sort_items(&self, roots: &[ItemId], _: &[ItemId], _: UsesOf<'_>) -> Vec<ItemGroup> {
        roots.iter().map(|&id| ItemGroup { members: vec![id], is_cyclic: false }).collect()
    }

    fn split_let(&self, _: &[Vec<usize>]) -> Option<Vec<Component>> {
        None
    }

    /// Libraries and built-ins come before all that a user writes.
    fn wins_over(&self, db: &dyn Db, _: FileId, rival: FileId, _: FileId) -> bool {
        file_info(db, rival).kind != FileKind::User
    }

    fn allows_redefinition(&self) -> bool {
        true
    }
}

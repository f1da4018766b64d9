//! The two ways in which a file's definitions can see each other, behind one interface.
//!
//! In `a = 1; b = a; a = 2`, [`ordered`] scoping makes `b` the first `a`, and [`mutual`] scoping
//! refuses the second `a`. In `b = a; a = 1` it is the other way round: only mutual scoping lets
//! `b` look ahead.

mod mutual;
mod ordered;

use hir::graph::Component;
use hir::{FileId, IdentId, ItemId, Name, NameKey, Scoping};
use smallvec::SmallVec;

use crate::declared::Declaration;
use crate::{Db, Entry, Lookup, Scope, file_info};

/// A top-level definition that uses others, and whether it does so through a cycle.
pub(crate) struct ItemGroup {
    pub members: Vec<ItemId>,
    pub is_cyclic: bool,
}

/// The items of the same file that an item uses, in some sense of "uses".
pub(crate) type UsesOf<'u> = &'u dyn Fn(ItemId) -> Vec<ItemId>;

/// One place where a file declares a name.
pub(crate) struct Occurrence {
    pub declaration: Declaration,
    pub name: IdentId,
    /// Whether its item has a syntax error. It is known only of a name that is declared twice.
    pub is_broken: bool,
}

pub(crate) trait ScopingDiscipline: Sync {
    /// Of all the places that declare one name, those that a use can find, in the order written.
    fn reachable(&self, occurrences: &[Occurrence]) -> SmallVec<[Declaration; 1]>;

    /// The top-level names that an item sees.
    fn scope_of<'db>(&self, db: &'db dyn Db, item: ItemId) -> Scope<'db>;

    /// Looks among the file's own declarations and the imports that it writes.
    fn look_in_file(&self, scope: &Scope<'_>, key: NameKey, qualifier: Option<Name>) -> Lookup;

    /// Decides between imports that bring the same name. `candidates` are in the order imported.
    fn choose_import(&self, candidates: &[Entry]) -> Lookup;

    /// `roots` and the items that they use, in groups that use each other, each group after those
    /// that it uses. Only the `included` items, which are in the order written, are followed.
    fn sort_items(&self, roots: &[ItemId], included: &[ItemId], uses: UsesOf<'_>)
    -> Vec<ItemGroup>;

    /// The groups that the bindings of a recursive `let` fall into, given the bindings that each
    /// uses. `None` keeps the group as it was written.
    fn split_let(&self, uses: &[Vec<usize>]) -> Option<Vec<Component>>;

    /// Whether a definition in `home` is sure to win, in the file `user`, over one of the same name
    /// in `rival`.
    fn wins_over(&self, db: &dyn Db, home: FileId, rival: FileId, user: FileId) -> bool;

    /// Whether one of a file's definitions can hide another of the same file.
    fn allows_redefinition(&self) -> bool;
}

pub(crate) fn scoping(db: &dyn Db, file: FileId) -> &'static dyn ScopingDiscipline {
    scoping_in(file_info(db, file).language)
}

pub(crate) fn scoping_in(language: hir::Lang) -> &'static dyn ScopingDiscipline {
    match language.rules().names.scoping {
        Scoping::Ordered => &ordered::Ordered,
        Scoping::Mutual => &mutual::Mutual,
    }
}

//! Mutual scoping, as in Haskell and Elm: all of a file's definitions see each other.
//!
//! Order means nothing, so a name may be declared only once, and two imports that bring the same
//! name make it ambiguous. The order of inference has to be worked out: definitions are sorted
//! into the strongly connected components of the graph of their uses. In
//!
//! ```text
//! isEven n = … isOdd …
//! isOdd n = … isEven …
//! answer = isEven 42
//! ```
//!
//! the first two are inferred together and generalised, and only then `answer`. This is the
//! dependency analysis of the Haskell 98 report, section 4.5.1.

use hir::graph::{self, Component};
use hir::{FileId, ItemId, Name, NameKey};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{ItemGroup, Occurrence, ScopingDiscipline, UsesOf};
use crate::declared::Declaration;
use crate::{Db, Entry, Lookup, Scope};

pub(super) struct Mutual;

impl ScopingDiscipline for Mutual {
    /// A half-typed copy of a definition does not take its place. Positions are dropped, so that
    /// moving a definition changes nothing.
    fn reachable(&self, occurrences: &[Occurrence]) -> SmallVec<[Declaration; 1]> {
        let whole = occurrences.iter().find(|occurrence| !occurrence.is_broken);
        let chosen = whole.unwrap_or(&occurrences[0]);
        smallvec![Declaration::seen_everywhere(chosen.declaration.entry)]
    }

    fn scope_of<'db>(&self, db: &'db dyn Db, item: ItemId) -> Scope<'db> {
        Scope::at_end(db, item.file)
    }

    fn look_in_file(&self, scope: &Scope<'_>, key: NameKey, qualifier: Option<Name>) -> Lookup {
        let own = Lookup::from(scope.declaration(key, qualifier).map(|own| own.entry));
        // An operator is declared for a file's importers, so it hides no imported one.
        if own != Lookup::Unknown && !key.name.is_operator() {
            return own;
        }
        match scope.in_imports(key, qualifier, |import| !import.is_implicit) {
            // A written import clashes with an implicit one as with any other.
            Lookup::Found(_) | Lookup::Ambiguous(_) => scope.in_imports(key, qualifier, |_| true),
            nothing => own.or_else(|| nothing),
        }
    }

    fn choose_import(&self, candidates: &[Entry]) -> Lookup {
        Lookup::exactly_one(candidates)
    }

    fn sort_items(
        &self,
        roots: &[ItemId],
        included: &[ItemId],
        uses: UsesOf<'_>,
    ) -> Vec<ItemGroup> {
        let index_of: FxHashMap<ItemId, usize> = included.iter().copied().zip(0..).collect();
        // Only what the roots reach is resolved.
        let mut edges = vec![Vec::new(); included.len()];
        let mut is_reached = vec![false; included.len()];
        let mut pending: Vec<usize> = roots.iter().map(|root| index_of[root]).collect();
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_reached[index], true) {
                let used = uses(included[index]);
                edges[index] =
                    used.iter().filter_map(|other| index_of.get(other).copied()).collect();
                pending.extend(&edges[index]);
            }
        }
        let group = |component: Component| ItemGroup {
            members: component.members.iter().map(|&index| included[index]).collect(),
            is_cyclic: component.is_cyclic,
        };
        let components = graph::components(&edges).into_iter();
        components.filter(|component| is_reached[component.members[0]]).map(group).collect()
    }

    fn split_let(&self, uses: &[Vec<usize>]) -> Option<Vec<Component>> {
        Some(graph::components(uses))
    }

    /// A file's own definitions hide what it imports.
    fn wins_over(&self, _: &dyn Db, home: FileId, rival: FileId, user: FileId) -> bool {
        user == home && rival != home
    }

    fn allows_redefinition(&self) -> bool {
        false
    }
}

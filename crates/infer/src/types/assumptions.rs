//! Unification for searches, which try one equation after another and take each back.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::{Node, Table, Ty};

impl Table<'_> {
    /// What `then` finds while two types are equal, or `None` if they cannot be. Afterwards both
    /// are as they were. Calls may nest, which makes a backtracking search.
    pub fn assuming<R>(
        &mut self,
        expected: Ty,
        found: Ty,
        then: impl FnOnce(&mut Self) -> R,
    ) -> Option<R> {
        let before = self.trail.len();
        self.shortcuts.begin_unification();
        // As in `fits_inside`, the table may be that of a finished inference.
        self.allows_escape = true;
        let are_equal = self.equate(expected, found, 0).is_ok();
        self.allows_escape = false;
        let result = are_equal.then(|| then(self));
        self.undo_to(before);
        result
    }

    /// A hash of the type that ignores the names of its unification variables.
    pub fn fingerprint(&mut self, ty: Ty) -> u64 {
        let parts = self.reachable([ty]);
        let places: FxHashMap<Ty, usize> = parts.iter().copied().zip(0..).collect();
        let mut hasher = FxHasher::default();
        for part in parts {
            let node = self.node(part);
            std::mem::discriminant(&node).hash(&mut hasher);
            match node {
                Node::Variable { class, .. } => class.hash(&mut hasher),
                Node::Rigid { .. } => part.hash(&mut hasher),
                Node::Apply { con, .. } => con.hash(&mut hasher),
                Node::Alias { item, .. } => item.hash(&mut hasher),
                Node::Record { fields, .. } => {
                    self.fields[fields.range()].iter().for_each(|it| it.name.hash(&mut hasher))
                }
                Node::Error | Node::Link(_) => {}
            }
            for inner in self.parts(node) {
                places.get(&self.find(inner)).hash(&mut hasher);
            }
        }
        hasher.finish()
    }
}

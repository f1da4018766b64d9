//! Binding groups: the definitions that must be inferred together.
//!
//! A definition without an annotation has no type until it is inferred, so those that use each
//! other are inferred as one group, and each group after the groups that it uses. An annotated
//! definition is always a group of its own, since others need only its annotation.
//!
//! A cycle may pass through annotated definitions. In `f = … g …`, `g : T`, `g = … h …`,
//! `h = … f …`, the group is `f` and `h`. Elm's compiler does the same, and the types depend on it.

use hir::{Item, ItemId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::database::Key;
use crate::items::{items_where, settled_item};
use crate::scoping::scoping;
use crate::summaries::summary;
use crate::{Db, File, FileKind, file_info, resolved};

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Groups {
    /// The groups of definitions without annotations, each after those that it uses.
    pub in_order: Vec<Vec<ItemId>>,
    /// The place in `in_order` of each definition that is not alone in its group.
    index_of: FxHashMap<ItemId, usize>,
}

impl Groups {
    /// `None` for a definition that is alone in its group.
    fn around(&self, id: ItemId) -> Option<&[ItemId]> {
        Some(&self.in_order[*self.index_of.get(&id)?])
    }
}

fn is_inferred(item: &Item) -> bool {
    item.as_value().is_some() && item.annotation().is_none()
}

/// Every top-level definition that an item mentions.
///
/// Summaries stay equal through most keystrokes. But they are made of many items at once, and a
/// dependency's bodies are to be resolved only where that is needed.
pub(crate) fn all_uses(db: &dyn Db, id: ItemId) -> Vec<ItemId> {
    if file_info(db, id.file).kind == FileKind::User {
        return summary(db, id).uses.iter().map(|used| used.definition.item()).collect();
    }
    resolved(db, id).uses().map(|(_, used)| used.item()).collect()
}

#[salsa::tracked]
pub(crate) fn groups(db: &dyn Db, file: File) -> Groups {
    let file = file.id(db);
    let inferred = items_where(db, file, is_inferred);
    let mut groups = Groups::default();
    if inferred.len() < 2 {
        groups.in_order.extend(inferred.into_iter().map(|only| vec![only]));
        return groups;
    }
    let values = items_where(db, file, |item| item.as_value().is_some());
    for mut group in scoping(db, file).sort_items(&inferred, &values, &|id| all_uses(db, id)) {
        group.members.retain(|&id| is_inferred(settled_item(db, id)));
        if group.members.len() > 1 {
            groups.index_of.extend(group.members.iter().map(|&id| (id, groups.in_order.len())));
        }
        if !group.members.is_empty() {
            groups.in_order.push(group.members);
        }
    }
    groups
}

/// The first member of a definition's group, which stands for the group in queries.
pub(crate) fn leader(db: &dyn Db, id: ItemId) -> ItemId {
    #[salsa::tracked(returns(copy))]
    fn leader<'db>(db: &'db dyn Db, key: Key<'db>) -> ItemId {
        let id = key.id(db);
        if !is_inferred(settled_item(db, id)) {
            return id;
        }
        groups(db, db.file(id.file)).around(id).map_or(id, |members| members[0])
    }
    leader(db, Key::new(db, id))
}

/// The definitions that are inferred with this one, itself included, in the order written.
pub fn group(db: &dyn Db, id: ItemId) -> &[ItemId] {
    #[salsa::tracked]
    fn members<'db>(db: &'db dyn Db, leader: Key<'db>) -> SmallVec<[ItemId; 1]> {
        let id = leader.id(db);
        if !is_inferred(settled_item(db, id)) {
            return [id].into();
        }
        groups(db, db.file(id.file)).around(id).unwrap_or(&[id]).into()
    }
    members(db, Key::new(db, leader(db, id)))
}

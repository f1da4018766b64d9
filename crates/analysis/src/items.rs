//! A file's items, one at a time. Positions in the text end here.

use std::sync::Arc;

use hir::{Con, FileId, Header, Item, ItemId, ItemKind, Name, Places};
use infer::TypeInfo;
use rustc_hash::FxHashMap;

use crate::blocks::{SettledItem, settled_at};
use crate::database::Key;
use crate::{Db, File, lowered, settled};

#[derive(PartialEq, Eq)]
struct Outline {
    ids: Vec<ItemId>,
    positions: FxHashMap<ItemId, usize>,
}

#[salsa::tracked]
fn outline(db: &dyn Db, file: File) -> Outline {
    let mut seen: FxHashMap<Name, u32> = FxHashMap::default();
    let ids = settled(db, file.id(db)).items.iter().map(|item| {
        let nth = *seen.entry(item.name).and_modify(|nth| *nth += 1).or_default();
        ItemId { file: file.id(db), name: item.name, nth }
    });
    let ids: Vec<ItemId> = ids.collect();
    Outline { positions: ids.iter().copied().zip(0..).collect(), ids }
}

/// The ids of a file's items, the header's first.
pub fn item_ids(db: &dyn Db, file: FileId) -> &[ItemId] {
    &outline(db, db.file(file)).ids
}

/// The items of a file that are `wanted`, in the order written. `wanted` may not look at a body.
pub(crate) fn items_where(db: &dyn Db, file: FileId, wanted: fn(&Item) -> bool) -> Vec<ItemId> {
    let items = item_ids(db, file).iter().zip(&settled(db, file).items);
    items.filter(|(_, item)| wanted(item)).map(|(&id, _)| id).collect()
}

/// The index of an item in its file. An item that is gone has the header's.
pub fn position(db: &dyn Db, id: ItemId) -> usize {
    outline(db, db.file(id.file)).positions.get(&id).copied().unwrap_or(0)
}

/// An item of the settled file, without its places.
#[derive(PartialEq, Eq)]
struct Unplaced {
    item: Arc<Item>,
    has_body_elsewhere: bool,
}

#[salsa::tracked]
fn unplaced_item<'db>(db: &'db dyn Db, key: Key<'db>) -> Unplaced {
    let id = key.id(db);
    let SettledItem { item, has_body_elsewhere, .. } = settled_at(db, id.file, position(db, id));
    Unplaced { item: item.clone(), has_body_elsewhere: *has_body_elsewhere }
}

/// One item alone. While it stays equal, nothing that is built on it runs again.
pub(crate) fn item(db: &dyn Db, id: ItemId) -> &Arc<Item> {
    #[salsa::tracked]
    fn latest_item<'db>(db: &'db dyn Db, key: Key<'db>) -> Arc<Item> {
        let id = key.id(db);
        lowered(db, id.file).items[position(db, id)].clone()
    }
    let key = Key::new(db, id);
    let settled = unplaced_item(db, key);
    if settled.has_body_elsewhere { latest_item(db, key) } else { &settled.item }
}

/// An item of which only the annotation will be read.
pub(crate) fn settled_item(db: &dyn Db, id: ItemId) -> &Arc<Item> {
    &unplaced_item(db, Key::new(db, id)).item
}

/// Where the parts of the item at `position` are, counted from its start.
pub fn places(db: &dyn Db, file: FileId, position: usize) -> &Places {
    let settled = settled_at(db, file, position);
    if settled.has_body_elsewhere {
        &lowered(db, file).maps[position].places
    } else {
        &settled.places
    }
}

pub(crate) fn header(db: &dyn Db, file: FileId) -> (&Header, &Item) {
    let item = item(db, ItemId { file, name: Name::new(""), nth: 0 });
    match &item.kind {
        ItemKind::Header(header) => (header, item),
        _ => unreachable!("the header is the first item, and so the first of its name"),
    }
}

pub fn type_info(db: &dyn Db, id: ItemId) -> &TypeInfo {
    #[salsa::tracked]
    fn type_info<'db>(db: &'db dyn Db, key: Key<'db>) -> TypeInfo {
        let item = item(db, key.id(db));
        let Some(declaration) = item.as_type() else { return TypeInfo::default() };
        let constructors = declaration.constructors().iter();
        TypeInfo {
            con: (!declaration.is_alias())
                .then(|| declaration.identity.unwrap_or(Con::Declared(key.id(db)))),
            parameters: declaration.parameters.len(),
            constructors: constructors.map(|c| (item.body[c.name].name, c.fields.len())).collect(),
            is_broken: item.is_broken,
        }
    }
    type_info(db, Key::new(db, id))
}

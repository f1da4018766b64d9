//! From a file's text to its items. Positions in the text end here.

use std::sync::Arc;

use hir::{Con, FileId, Header, ImportError, Item, ItemId, ItemKind, Lowered, Name, Places};
use infer::TypeInfo;
use rustc_hash::FxHashMap;
use syntax::{LineIndex, Tree};

use crate::blocks::Block;
use crate::database::Key;
use crate::reading::Reading;
use crate::{Db, File, FileInfo, FileKind, Source};

pub fn source(db: &dyn Db, file: FileId) -> &Source {
    db.file(file).source(db)
}

pub fn file_info(db: &dyn Db, file: FileId) -> &FileInfo {
    #[salsa::tracked]
    fn file_info(db: &dyn Db, file: File) -> FileInfo {
        db.host().file_info(file.id(db))
    }
    file_info(db, db.file(file))
}

/// The file that an import names.
pub fn find_import(db: &dyn Db, from: FileId, name: Name) -> Result<FileId, ImportError> {
    db.host().find_import(from, name)
}

pub fn importable(db: &dyn Db, from: FileId) -> Vec<(Name, FileId)> {
    db.host().importable(from)
}

pub fn line_index(db: &dyn Db, file: FileId) -> &LineIndex {
    #[salsa::tracked(no_eq)]
    fn line_index(db: &dyn Db, file: File) -> LineIndex {
        LineIndex::new(&file.source(db).text)
    }
    line_index(db, db.file(file))
}

/// Trees are large and few features need them, so they are made on demand and not kept.
pub fn syntax_tree(db: &dyn Db, file: FileId) -> Tree {
    let info = file_info(db, file);
    info.language.parse(&source(db, file).text, &info.origin)
}

pub fn lowered(db: &dyn Db, file: FileId) -> &Lowered {
    match db.file(file).latest(db) {
        Some(latest) => latest,
        None if is_read_without_bodies(db, file) => lower_with_bodies(db, db.file(file)),
        None => settled(db, file),
    }
}

/// To check a project, the annotations of its dependencies are enough.
fn is_read_without_bodies(db: &dyn Db, file: FileId) -> bool {
    file_info(db, file).kind == FileKind::Dependency
}

#[salsa::tracked(no_eq)]
fn lower_with_bodies(db: &dyn Db, file: File) -> Arc<Lowered> {
    Reading::of(file_info(db, file.id(db)), file.settled(db).text.clone()).lowered
}

/// The file as it would be with another text, which differs in few places.
pub fn lowered_as(db: &dyn Db, file: FileId, text: &str) -> Arc<Lowered> {
    lowered(db, file);
    let (text, earlier) = (Arc::from(text), db.readings().lock().get(&file).cloned());
    match earlier.and_then(|earlier| earlier.revised(&text)) {
        Some(revision) => revision.reading.lowered,
        None => Reading::of(file_info(db, file), text).lowered,
    }
}

/// The file as it was when it last [settled](crate::focus). A query that reads this does not run
/// again while the user types in one definition. The header and every item's name, kind and
/// annotation are current. A body may be older, and so may the places of items. A dependency's
/// annotated definitions may have no bodies at all.
pub fn settled(db: &dyn Db, file: FileId) -> &Lowered {
    #[salsa::tracked(no_eq)]
    fn lower_file(db: &dyn Db, file: File) -> Arc<Lowered> {
        let (info, settled) = (file_info(db, file.id(db)), file.settled(db));
        match &settled.lowered {
            Some(lowered) => lowered.clone(),
            None if info.kind == FileKind::Builtins => Arc::new(info.language.builtins()),
            None if is_read_without_bodies(db, file.id(db)) => {
                Reading::without_bodies(info, settled.text.clone())
                    .map_or_else(|| lower_with_bodies(db, file).clone(), |it| it.lowered)
            }
            None => {
                let reading = Reading::of(info, settled.text.clone());
                let lowered = reading.lowered.clone();
                if info.kind == FileKind::User {
                    db.readings().lock().insert(file.id(db), reading);
                }
                lowered
            }
        }
    }
    lower_file(db, db.file(file))
}

/// One item of the [`settled`] file.
#[derive(PartialEq, Eq)]
struct SettledItem {
    item: Arc<Item>,
    places: Arc<Places>,
    /// Whether its present body and places are to be taken from [`lowered`].
    has_body_elsewhere: bool,
}

fn settled_at(db: &dyn Db, file: FileId, position: usize) -> &SettledItem {
    // When a file settles anew, most blocks come out equal, and their items' queries do not run.
    #[salsa::tracked]
    fn settled_block(db: &dyn Db, file: File, block: Block) -> Vec<SettledItem> {
        let (lowered, focus) = (settled(db, file.id(db)), file.settled(db).focus);
        let may_lack_body = |at: usize| {
            lowered.items[at].annotation().is_some() && is_read_without_bodies(db, file.id(db))
        };
        let items = block.positions(lowered.items.len()).map(|at| SettledItem {
            item: lowered.items[at].clone(),
            places: lowered.maps[at].places.clone(),
            has_body_elsewhere: focus == Some(at) || may_lack_body(at),
        });
        items.collect()
    }
    let (block, at) = Block::around(position);
    &settled_block(db, db.file(file), block)[at]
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

pub fn has_syntax_error(db: &dyn Db, file: FileId) -> bool {
    #[salsa::tracked(returns(copy))]
    fn has_syntax_error(db: &dyn Db, file: File) -> bool {
        !lowered(db, file.id(db)).errors.is_empty()
    }
    has_syntax_error(db, db.file(file))
}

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

/// One item alone. While it stays equal, nothing that is built on it runs again.
pub(crate) fn item(db: &dyn Db, id: ItemId) -> &Arc<Item> {
    #[salsa::tracked]
    fn item<'db>(db: &'db dyn Db, key: Key<'db>) -> Arc<Item> {
        let id = key.id(db);
        let position = position(db, id);
        let settled = settled_at(db, id.file, position);
        if settled.has_body_elsewhere {
            &lowered(db, id.file).items[position]
        } else {
            &settled.item
        }
        .clone()
    }
    item(db, Key::new(db, id))
}

/// An item of which only the annotation will be read.
pub(crate) fn settled_item(db: &dyn Db, id: ItemId) -> &Arc<Item> {
    let settled = settled_at(db, id.file, position(db, id));
    if settled.has_body_elsewhere { &settled.item } else { item(db, id) }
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

//! Runs of neighbouring items, so that what is gathered from a whole file is memoized in parts.
//!
//! A query over all items would be verified item by item after each keystroke. One over blocks is
//! verified block by block, and only the block with the edited item is looked into.

use std::sync::Arc;

use hir::{FileId, Item, ItemId, Places};

use crate::files::is_read_without_bodies;
use crate::{Db, File, item_ids, settled};

const ITEMS_IN_BLOCK: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Block(u32);

pub fn blocks(db: &dyn Db, file: FileId) -> impl Iterator<Item = Block> + use<> {
    (0..item_ids(db, file).len().div_ceil(ITEMS_IN_BLOCK) as u32).map(Block)
}

impl Block {
    /// The block of the item at `position`, and the item's index in it.
    pub(crate) fn around(position: usize) -> (Block, usize) {
        (Block((position / ITEMS_IN_BLOCK) as u32), position % ITEMS_IN_BLOCK)
    }

    /// The block's items, each with its position in the file.
    pub fn items(self, db: &dyn Db, file: FileId) -> impl Iterator<Item = (usize, ItemId)> {
        (self.start()..).zip(settled_block(db, db.file(file), self).iter().map(|item| item.id))
    }

    fn start(self) -> usize {
        self.0 as usize * ITEMS_IN_BLOCK
    }
}

/// One item of the [`settled`] file.
#[derive(PartialEq, Eq)]
pub(crate) struct SettledItem {
    id: ItemId,
    pub item: Arc<Item>,
    pub places: Arc<Places>,
    /// Whether its present body and places are to be taken from [`lowered`](crate::lowered).
    pub has_body_elsewhere: bool,
}

pub(crate) fn settled_at(db: &dyn Db, file: FileId, position: usize) -> &SettledItem {
    let (block, at) = Block::around(position);
    &settled_block(db, db.file(file), block)[at]
}

/// When a file settles anew, most blocks come out equal, and their items' queries do not run.
#[salsa::tracked]
fn settled_block(db: &dyn Db, file: File, block: Block) -> Vec<SettledItem> {
    let (focus, file) = (file.settled(db).focus, file.id(db));
    let (lowered, may_lack_bodies) = (settled(db, file), is_read_without_bodies(db, file));
    let ids = item_ids(db, file).iter().enumerate().skip(block.start()).take(ITEMS_IN_BLOCK);
    let items = ids.map(|(at, &id)| SettledItem {
        id,
        item: lowered.items[at].clone(),
        places: lowered.maps[at].places.clone(),
        has_body_elsewhere: focus == Some(at)
            || (may_lack_bodies && lowered.items[at].annotation().is_some()),
    });
    items.collect()
}

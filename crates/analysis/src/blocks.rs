//! Runs of neighbouring items, so that what is gathered from a whole file is memoized in parts.
//!
//! A query over all items would be verified item by item after each keystroke. One over blocks is
//! verified block by block, and only the block with the edited item is looked into.

use std::ops::Range;

use hir::{FileId, ItemId};

use crate::{Db, item_ids};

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

    /// The positions of the block's items, in a file of `count` items.
    pub(crate) fn positions(self, count: usize) -> Range<usize> {
        let start = self.0 as usize * ITEMS_IN_BLOCK;
        start.min(count)..(start + ITEMS_IN_BLOCK).min(count)
    }

    /// The block's items, each with its position in the file.
    pub fn items(self, db: &dyn Db, file: FileId) -> impl Iterator<Item = (usize, ItemId)> {
        let ids = item_ids(db, file);
        self.positions(ids.len()).map(|position| (position, ids[position]))
    }
}

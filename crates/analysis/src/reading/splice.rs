//! Puts the items that were read again in the place of the old ones.

use std::ops::Range;
use std::sync::Arc;

use hir::{Item, ItemMap, Lowered, MAX_ITEMS};
use syntax::{SyntaxError, TextSize};

use super::Difference;

/// A part of a file that was read again.
pub(super) struct Excerpt {
    /// The positions of its items in the old file.
    pub replaced: Range<usize>,
    /// In the old text. It has no end if it runs to the end of the file.
    pub start: TextSize,
    pub end: Option<TextSize>,
    pub items: Vec<Arc<Item>>,
    /// The maps and the errors have their places in the new text.
    pub maps: Vec<ItemMap>,
    pub errors: Vec<SyntaxError>,
}

impl Excerpt {
    /// Whether its item `new` is the old file's item `at`, which has moved at most.
    pub fn keeps(&self, new: usize, old: &Lowered, at: usize) -> bool {
        self.items[new] == old.items[at] && self.maps[new].places == old.maps[at].places
    }

    /// The new file, and the position of the item that has changed, if just one has.
    pub fn spliced_into(
        mut self,
        old: &Lowered,
        difference: Difference,
    ) -> Option<(Lowered, Option<usize>)> {
        let (before, after) = (self.replaced.start, self.replaced.end);
        if old.items.len() - self.replaced.len() + self.items.len() >= MAX_ITEMS {
            return None;
        }
        let changed = self.share_unchanged_items(old);
        let moved = |map: &ItemMap| ItemMap {
            range: difference.moved(map.range),
            documentation: map.documentation.map(|comment| difference.moved(comment)),
            places: map.places.clone(),
        };
        let (above, below) = (old.maps[..before].iter(), old.maps[after..].iter());
        let lowered = Lowered {
            scope_ends: self.scope_ends(old)?,
            errors: self.all_errors(old, difference),
            items: [&old.items[..before], &self.items, &old.items[after..]].concat(),
            maps: above.cloned().chain(self.maps).chain(below.map(moved)).collect(),
            header_map: old.header_map.clone(),
        };
        Some((lowered, changed))
    }

    /// Unchanged items get their old `Arc`s, so that later comparisons need only look at addresses.
    /// Gives the position of the one that has changed, if just one has.
    fn share_unchanged_items(&mut self, old: &Lowered) -> Option<usize> {
        let (count, Range { start, end }) = (self.items.len(), self.replaced.clone());
        let most = count.min(self.replaced.len());
        let above = (0..most).take_while(|&n| self.keeps(n, old, start + n)).count();
        let below = (1..=most - above).take_while(|&n| self.keeps(count - n, old, end - n)).count();
        let from_top = (0..above).map(|n| (n, start + n));
        for (new, at) in from_top.chain((1..=below).map(|n| (count - n, end - n))) {
            self.items[new] = old.items[at].clone();
            self.maps[new].places = old.maps[at].places.clone();
        }
        let is_one_change = count == self.replaced.len() && above + below + 1 == count;
        is_one_change.then_some(start + above)
    }

    fn all_errors(&self, old: &Lowered, difference: Difference) -> Vec<SyntaxError> {
        let above = old.errors.iter().filter(|error| error.range.start() < self.start);
        let is_below = |error: &&SyntaxError| self.end.is_some_and(|it| it <= error.range.start());
        let moved = |error: &SyntaxError| SyntaxError {
            range: difference.moved(error.range),
            ..error.clone()
        };
        let below = old.errors.iter().filter(is_below).map(moved);
        above.chain(&self.errors).cloned().chain(below).collect()
    }

    /// Scope ends are positions, so those below stay right only if the number of items does.
    fn scope_ends(&self, old: &Lowered) -> Option<Vec<Option<u32>>> {
        let (above, below) =
            (&old.scope_ends[..self.replaced.start], &old.scope_ends[self.replaced.end..]);
        let hold = self.items.len() == self.replaced.len() || below.iter().all(Option::is_none);
        hold.then(|| [above, &vec![None; self.items.len()], below].concat())
    }
}

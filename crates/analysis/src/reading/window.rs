//! Reads the items that an edit has touched, in any language.
//!
//! The small file is made of the header and a *window* of the text. The window holds the touched
//! items and reaches to one sound item on each side, its *guards*:
//!
//! ```text
//! header   a   b   c   d   e        the edit is in c
//! header       b   c   d            is what is parsed
//! ```
//!
//! If the header and both guards come out as they were, the edit has not reached beyond `c`.

use std::ops::Range;

use hir::{ItemMap, Lowered};
use syntax::{SyntaxError, TextRange, TextSize};

use super::splice::Excerpt;
use super::{Difference, Reading};

pub(super) fn read(old: &Reading, text: &str, difference: Difference) -> Option<Excerpt> {
    let window = Window::around(difference.replaced, old)?;
    let is_known = |error| window.range.contains_range(error) || window.passes_by(error);
    if !old.stands_apart(window.items.clone(), is_known) {
        return None;
    }
    let (header, inside) = (&text[..window.header_end.into()], difference.stretched(window.range)?);
    let small = old.small_file(&[header, &text[inside]], window.items.clone());
    let own = window.between_guards(&small)?;
    if !small.stands_apart(1..small.lowered.items.len(), |error| own.contains_range(error)) {
        return None;
    }
    let excerpt = window.excerpt(&old.lowered, &small.lowered)?;
    let is_sound = window.keeps_header(&old.lowered, &small.lowered)
        && window.keeps_guards(&old.lowered, &excerpt, difference);
    is_sound.then_some(excerpt)
}

struct Window {
    /// The positions of its items in the old file, guards included.
    items: Range<usize>,
    has_guard_above: bool,
    has_guard_below: bool,
    /// In the old text, with the blanks and comments above the first item.
    range: TextRange,
    header_end: TextSize,
}

impl Window {
    fn around(edit: TextRange, reading: &Reading) -> Option<Window> {
        let header_end = reading.header_end().filter(|&end| end <= edit.start())?;
        let (old, length) = (&reading.lowered, TextSize::of(&*reading.text));
        let count = old.maps.len();
        // An edit between two items may join either, so both count as touched.
        let first = old.maps[1..].partition_point(|map| map.range.start() < edit.start()).max(1);
        let last = old.maps[1..].partition_point(|map| map.range.end() <= edit.end()) + 1;
        let is_sound = |&at: &usize| !old.items[at].is_broken;
        let (above, below) = ((1..first).rfind(is_sound), (last + 1..count).find(is_sound));
        let (has_guard_above, has_guard_below) = (above.is_some(), below.is_some());
        let items = above.unwrap_or(1)..below.map_or(count, |guard| guard + 1);
        let start =
            if items.start == 1 { header_end } else { old.maps[items.start - 1].range.end() };
        let end = if has_guard_below { old.maps[items.end - 1].range.end() } else { length };
        let range = TextRange::new(start, end);
        Some(Window { items, has_guard_above, has_guard_below, range, header_end })
    }

    /// The part of the small file in which a syntax error is the edit's own.
    fn between_guards(&self, small: &Reading) -> Option<TextRange> {
        let maps = &small.lowered.maps[1..];
        let start = if self.has_guard_above { maps.first()?.range.end() } else { self.header_end };
        let end = if self.has_guard_below {
            maps.last()?.range.start()
        } else {
            TextSize::of(&*small.text)
        };
        (start <= end).then(|| TextRange::new(start, end))
    }

    /// Whether an error of the old text lies among the items that are not parsed again.
    fn passes_by(&self, error: TextRange) -> bool {
        self.is_above(error) || (self.has_guard_below && error.start() >= self.range.end())
    }

    fn is_above(&self, error: TextRange) -> bool {
        let start = self.range.start();
        self.header_end < error.start() && error.start() < start && error.end() <= start
    }

    /// The place in the new file of what stood at `range` in the small one.
    fn placed(&self, range: TextRange) -> TextRange {
        range - self.header_end + self.range.start()
    }

    fn placed_map(&self, map: &ItemMap) -> Option<ItemMap> {
        // The module's own comment may be its first item's too, and lies in the header.
        let documentation = match map.documentation {
            Some(comment) if comment.start() < self.header_end && self.items.start > 1 => {
                return None;
            }
            Some(comment) if comment.start() >= self.header_end => Some(self.placed(comment)),
            other => other,
        };
        Some(ItemMap { range: self.placed(map.range), documentation, places: map.places.clone() })
    }

    fn excerpt(&self, old: &Lowered, small: &Lowered) -> Option<Excerpt> {
        let maps = small.maps[1..].iter().enumerate().map(|(at, map)| {
            if at > 0 || !self.has_guard_above {
                return self.placed_map(map);
            }
            // The guard keeps its old comment. In a small file without imports, that comment would
            // be taken for the module's.
            let documentation = old.maps[self.items.start].documentation;
            Some(ItemMap { range: self.placed(map.range), documentation, ..map.clone() })
        });
        let placed =
            |error: &SyntaxError| SyntaxError { range: self.placed(error.range), ..error.clone() };
        Some(Excerpt {
            replaced: self.items.clone(),
            start: self.range.start(),
            end: self.has_guard_below.then(|| self.range.end()),
            items: small.items[1..].to_vec(),
            maps: maps.collect::<Option<_>>()?,
            errors: small.errors.iter().map(placed).collect(),
        })
    }

    fn keeps_header(&self, old: &Lowered, small: &Lowered) -> bool {
        let keeps_places = || small.header_map == old.header_map && small.maps[0] == old.maps[0];
        small.items[0] == old.items[0] && (self.items.start > 1 || keeps_places())
    }

    fn keeps_guards(&self, old: &Lowered, excerpt: &Excerpt, difference: Difference) -> bool {
        let Some(last) = excerpt.items.len().checked_sub(1) else { return false };
        let is_guard = |new: usize, at: usize, range: TextRange| {
            excerpt.keeps(new, old, at)
                && excerpt.maps[new].range == range
                && !excerpt.items[new].is_broken
        };
        let (above, below) = (self.items.start, self.items.end - 1);
        let holds_above = !self.has_guard_above || is_guard(0, above, old.maps[above].range);
        let holds_below = if self.has_guard_below {
            is_guard(last, below, difference.moved(old.maps[below].range))
        } else {
            // Some languages allow an expression only at the end of a file, so the last item must
            // keep its kind.
            excerpt.items[last].is_expression() == old.items[below].is_expression()
        };
        holds_above && holds_below
    }
}

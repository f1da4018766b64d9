//! Parses and lowers a text, or only those of its items that an edit has touched.
//!
//! No parser knows of this. The file's header and a *window* of its text are put together as a small
//! file of their own, which goes through the ordinary parser. The window holds the touched items and
//! reaches to one sound item on each side, its *guards*:
//!
//! ```text
//! header   a   b   c   d   e        the edit is in c
//! header       b   c   d            is what is parsed
//! ```
//!
//! If the header and both guards come out as they were, the edit has not reached beyond `c`, and the
//! new `c` is spliced in. Whatever could make the rest of the file matter, such as a comment that is
//! never closed, ends the attempt, and the whole file is parsed. So the result always equals that of
//! a fresh parse, which a property test checks.

use std::ops::Range;
use std::sync::Arc;

use hir::{ItemMap, Lang, Lowered, MAX_ITEMS, Origin};
use syntax::{SyntaxError, TextRange, TextSize};

use crate::FileInfo;

/// An edit that spans more is as good as a new text.
const MOST_BYTES_IN_WINDOW: u32 = 200_000;

#[derive(Clone)]
pub struct Reading {
    language: Lang,
    origin: Origin,
    pub(crate) text: Arc<str>,
    pub(crate) lowered: Arc<Lowered>,
    has_open_token: bool,
}

pub(crate) struct Revision {
    pub reading: Reading,
    /// The position of the item that has changed, if just one has.
    pub changed: Option<usize>,
}

/// What stays of a text through an edit.
#[derive(Clone, Copy)]
struct Difference {
    /// In the old text.
    replaced: TextRange,
    /// Where the replacement ends, in the new text.
    new_end: TextSize,
}

impl Difference {
    fn between(old: &str, new: &str) -> Difference {
        let start = syntax::common_prefix(old, new);
        let kept = syntax::common_suffix(&old[start..], &new[start..]);
        let new_end = TextSize::new((new.len() - kept) as u32);
        Difference { replaced: syntax::range(start, old.len() - kept), new_end }
    }

    /// The new place of what stood after the edit.
    fn moved(self, range: TextRange) -> TextRange {
        range - self.replaced.end() + self.new_end
    }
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
    fn around(edit: TextRange, old: &Lowered, length: TextSize) -> Option<Window> {
        let (header, count) = (&old.header_map, old.maps.len());
        let header_end =
            header.imports.iter().fold(header.declaration.end(), |end, it| end.max(it.end()));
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
        let is_below_header =
            header_end <= old.maps.get(1)?.range.start() && header_end <= edit.start();
        let range = is_below_header.then(|| TextRange::new(start, end))?;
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
}

impl Reading {
    pub(crate) fn of(info: &FileInfo, text: Arc<str>) -> Reading {
        Reading::parsed(info.language, info.origin.clone(), text)
    }

    fn parsed(language: Lang, origin: Origin, text: Arc<str>) -> Reading {
        let tree = language.parse(&text, &origin);
        let lowered = Arc::new(language.lower(&tree, &origin));
        Reading { language, origin, text, lowered, has_open_token: tree.has_open_token }
    }

    pub(crate) fn is_as(&self, info: &FileInfo) -> bool {
        self.language == info.language && self.origin == info.origin
    }

    /// `None` if the whole of `text` must be parsed.
    pub(crate) fn revised(self, text: &Arc<str>) -> Option<Revision> {
        let difference = Difference::between(&self.text, text);
        if difference.replaced.is_empty() && difference.new_end == difference.replaced.end() {
            return Some(Revision { reading: self, changed: None });
        }
        let window = Window::around(difference.replaced, &self.lowered, TextSize::of(&*self.text))?;
        let new_range = TextRange::new(
            window.range.start(),
            difference.moved(TextRange::empty(window.range.end())).end(),
        );
        let is_known = |error| window.range.contains_range(error) || window.passes_by(error);
        if self.origin.is_fragment
            || u32::from(new_range.len()) > MOST_BYTES_IN_WINDOW
            || !self.stands_apart(window.items.clone(), is_known)
        {
            return None;
        }
        let small = [&text[..window.header_end.into()], &text[new_range]].concat();
        let small = Reading::parsed(self.language, self.origin_of(&window), small.into());
        let own = window.between_guards(&small)?;
        if !small.stands_apart(1..small.lowered.items.len(), |error| own.contains_range(error)) {
            return None;
        }
        let (lowered, changed) = spliced(&self.lowered, &small.lowered, &window, difference)?;
        let reading = Reading { text: text.clone(), lowered: Arc::new(lowered), ..self };
        Some(Revision { reading, changed })
    }

    fn origin_of(&self, window: &Window) -> Origin {
        let items = &self.lowered.items;
        let mut elsewhere = items[..window.items.start].iter().chain(&items[window.items.end..]);
        let has_foreign_elsewhere =
            elsewhere.any(|item| item.is_foreign() && !item.is_broken && !item.is_derived());
        Origin { has_foreign_elsewhere, ..self.origin.clone() }
    }

    /// Whether some items are read the same whatever other items are there, and have no effect on
    /// how those are read. `is_allowed` says where a syntax error may be.
    fn stands_apart(&self, items: Range<usize>, is_allowed: impl Fn(TextRange) -> bool) -> bool {
        let lowered = &self.lowered;
        let is_contained = |error: &SyntaxError| {
            self.language.about().recovers_within_item
                && is_allowed(error.range)
                && !error.kind.is_once_in_a_file()
        };
        // The front end's own rules for scopes and derived names look at the whole file.
        let is_plain =
            |at: usize| lowered.scope_ends[at].is_none() && !lowered.items[at].is_derived();
        !self.has_open_token
            && lowered.errors.iter().all(is_contained)
            && items.into_iter().all(is_plain)
    }
}

/// `old`, with the items of `small` in the place of those in the window.
fn spliced(
    old: &Lowered,
    small: &Lowered,
    window: &Window,
    difference: Difference,
) -> Option<(Lowered, Option<usize>)> {
    let (before, after) = (window.items.start, window.items.end);
    let is_same_header = small.items[0] == old.items[0]
        && (before > 1 || (small.header_map == old.header_map && small.maps[0] == old.maps[0]));
    let mut items = small.items[1..].to_vec();
    let maps = small.maps[1..].iter().enumerate().map(|(at, map)| match window.placed_map(map) {
        // The guard keeps its old comment. In a small file without imports, that comment would be
        // taken for the module's.
        _ if at == 0 && window.has_guard_above => Some(ItemMap {
            range: window.placed(map.range),
            documentation: old.maps[before].documentation,
            places: map.places.clone(),
        }),
        placed => placed,
    });
    let mut maps: Vec<ItemMap> = maps.collect::<Option<_>>()?;

    let is_kept = |new: usize, at: usize| {
        items[new] == old.items[at] && maps[new].places == old.maps[at].places
    };
    let most = items.len().min(window.items.len());
    let above = (0..most).take_while(|&n| is_kept(n, before + n)).count();
    let below = (1..=most - above).take_while(|&n| is_kept(items.len() - n, after - n)).count();
    let is_guard = |new: usize, at: usize, range: TextRange| {
        is_kept(new, at) && maps[new].range == range && !items[new].is_broken
    };
    let holds_above = || is_guard(0, before, old.maps[before].range);
    let holds_below =
        || is_guard(items.len() - 1, after - 1, difference.moved(old.maps[after - 1].range));
    // Some languages allow an expression only at the end of a file, so the last item must keep its
    // kind.
    let ends_alike = || {
        items.last().map(|it| it.is_expression()) == old.items.last().map(|it| it.is_expression())
    };
    let count = old.items.len() - window.items.len() + items.len();
    let is_sound = is_same_header
        && !items.is_empty()
        && (!window.has_guard_above || holds_above())
        && if window.has_guard_below { holds_below() } else { ends_alike() }
        && count < MAX_ITEMS;
    if !is_sound {
        return None;
    }

    // Unchanged items keep their old `Arc`s, so that later comparisons need only look at addresses.
    let kept = (0..above)
        .map(|n| (n, before + n))
        .chain((1..=below).map(|n| (items.len() - n, after - n)));
    for (new, at) in kept.collect::<Vec<_>>() {
        (items[new], maps[new].places) = (old.items[at].clone(), old.maps[at].places.clone());
    }
    let moved = |map: &ItemMap| ItemMap {
        range: difference.moved(map.range),
        documentation: map.documentation.map(|comment| difference.moved(comment)),
        places: map.places.clone(),
    };
    let is_one_change = items.len() == window.items.len() && above + below + 1 == items.len();
    let changed = is_one_change.then_some(before + above);
    let lowered = Lowered {
        scope_ends: spliced_scope_ends(old, window, items.len())?,
        items: [&old.items[..before], &items, &old.items[after..]].concat(),
        maps: old.maps[..before]
            .iter()
            .cloned()
            .chain(maps)
            .chain(old.maps[after..].iter().map(moved))
            .collect(),
        header_map: old.header_map.clone(),
        errors: spliced_errors(old, small, window, difference),
    };
    Some((lowered, changed))
}

fn spliced_errors(
    old: &Lowered,
    small: &Lowered,
    window: &Window,
    difference: Difference,
) -> Vec<SyntaxError> {
    let at = |range, error: &SyntaxError| SyntaxError { range, kind: error.kind.clone() };
    let kept = old.errors.iter().filter(|error| window.passes_by(error.range));
    let (above, below): (Vec<_>, Vec<_>) = kept.partition(|error| window.is_above(error.range));
    let mut errors: Vec<SyntaxError> = above.into_iter().cloned().collect();
    errors.extend(small.errors.iter().map(|error| at(window.placed(error.range), error)));
    errors.extend(below.into_iter().map(|error| at(difference.moved(error.range), error)));
    errors
}

/// Scope ends are positions, so those below the window stay right only if it keeps its number of
/// items.
fn spliced_scope_ends(old: &Lowered, window: &Window, count: usize) -> Option<Vec<Option<u32>>> {
    let (above, below) =
        (&old.scope_ends[..window.items.start], &old.scope_ends[window.items.end..]);
    let hold = count == window.items.len() || below.iter().all(Option::is_none);
    hold.then(|| [above, &vec![None; count], below].concat())
}

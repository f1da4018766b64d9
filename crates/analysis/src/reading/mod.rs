//! Parses and lowers a text, or only those of its items that an edit has touched.
//!
//! No parser knows of this. A part of the text is cut out as a small file of its own, which goes
//! through the ordinary parser. Its items are then spliced into the old file.
//!
//! | File | What it does |
//! | --- | --- |
//! | `alone` | Reads one definition by itself, where the language allows that. This is tried first |
//! | `window` | Reads the touched items between two neighbours, which show whether the edit reaches further |
//! | `splice` | Puts the new items in the place of the old |
//!
//! Whatever could make the rest of the file matter, such as a comment that is never closed, ends the
//! attempt, and the whole file is parsed. So the result always equals that of a fresh parse, which
//! a property test checks.

mod alone;
mod splice;
mod window;

use std::ops::Range;
use std::sync::Arc;

use hir::{Item, Lang, Lowered, Origin};
use syntax::{SyntaxError, TextRange, TextSize};

use crate::FileInfo;

/// An edit that spans more is as good as a new text.
const MOST_BYTES_IN_EXCERPT: u32 = 200_000;

#[derive(Clone)]
pub struct Reading {
    language: Lang,
    origin: Origin,
    pub(crate) text: Arc<str>,
    pub(crate) lowered: Arc<Lowered>,
    has_open_token: bool,
    /// Most files have none, and an edit then need not look for one.
    may_have_foreign: bool,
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

    /// What has become of a range around the edit, unless that is too long to read by itself.
    fn stretched(self, range: TextRange) -> Option<TextRange> {
        let new = TextRange::new(range.start(), range.end() - self.replaced.end() + self.new_end);
        (u32::from(new.len()) <= MOST_BYTES_IN_EXCERPT).then_some(new)
    }
}

impl Reading {
    pub(crate) fn of(info: &FileInfo, text: Arc<str>) -> Reading {
        Reading::parsed(info.language, info.origin.clone(), text)
    }

    /// `None` if there is an error, since the bodies may then decide where an item ends.
    pub(crate) fn without_bodies(info: &FileInfo, text: Arc<str>) -> Option<Reading> {
        let origin = Origin { may_skip_annotated_bodies: true, ..info.origin.clone() };
        let reading = Reading::parsed(info.language, origin, text);
        reading.lowered.errors.is_empty().then_some(reading)
    }

    fn parsed(language: Lang, origin: Origin, text: Arc<str>) -> Reading {
        let tree = language.parse(&text, &origin);
        let lowered = Arc::new(language.lower(&tree, &origin));
        let (has_open_token, may_have_foreign) = (tree.has_open_token, has_foreign(&lowered.items));
        Reading { language, origin, text, lowered, has_open_token, may_have_foreign }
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
        if self.origin.is_fragment {
            return None;
        }
        let excerpt = alone::read(&self, text, difference)
            .or_else(|| window::read(&self, text, difference))?;
        let may_have_foreign = self.may_have_foreign || has_foreign(&excerpt.items);
        let (lowered, changed) = excerpt.spliced_into(&self.lowered, difference)?;
        let reading =
            Reading { text: text.clone(), lowered: Arc::new(lowered), may_have_foreign, ..self };
        Some(Revision { reading, changed })
    }

    /// Reads `parts` as a file that is to stand in for some of this one's items.
    fn small_file(&self, parts: &[&str], items: Range<usize>) -> Reading {
        let all = &self.lowered.items;
        let has_foreign_elsewhere = self.may_have_foreign
            && (has_foreign(&all[..items.start]) || has_foreign(&all[items.end..]));
        let origin = Origin { has_foreign_elsewhere, ..self.origin.clone() };
        Reading::parsed(self.language, origin, parts.concat().into())
    }

    /// Where the header ends. `None` if a part of it stands below an item, or there is no item.
    fn header_end(&self) -> Option<TextSize> {
        let header = &self.lowered.header_map;
        let end = header.imports.iter().fold(header.declaration.end(), |end, it| end.max(it.end()));
        (end <= self.lowered.maps.get(1)?.range.start()).then_some(end)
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

fn has_foreign(items: &[Arc<Item>]) -> bool {
    items.iter().any(|item| item.is_foreign() && !item.is_broken && !item.is_derived())
}

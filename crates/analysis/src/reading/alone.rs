//! Reads one definition by itself, so that a keystroke does not pay for a long neighbour.
//!
//! This is for a language whose items are [read apart](hir::About::recovers_within_item), as Elm's
//! are by starting in the first column. There a sound neighbour stays as it is, provided that the
//! edit leaves one definition where there was one, and leaves the space around it alone.

use hir::{Item, ItemMap};
use syntax::{SyntaxError, TextRange, TextSize};

use super::splice::Excerpt;
use super::{Difference, Reading};

pub(super) fn read(old: &Reading, text: &str, difference: Difference) -> Option<Excerpt> {
    let at = edited_definition(old, difference.replaced)?;
    let (maps, start) = (&old.lowered.maps, old.lowered.maps[at].range.start());
    // The blanks and comments below it are read too, since a quote could swallow the start of one.
    let end = maps.get(at + 1).map(|next| next.documentation.unwrap_or(next.range).start());
    let range = TextRange::new(start, end.unwrap_or(TextSize::of(&*old.text)));
    // The module's line is there for the rules that tie it to the items, as Elm's for ports do.
    let line = &text[..old.lowered.header_map.declaration.end().into()];
    let small = old.small_file(&[line, "\n", &text[difference.stretched(range)?]], at..at + 1);
    let ([_, item], [_, map]) = (&small.lowered.items[..], &small.lowered.maps[..]) else {
        return None;
    };
    let is_alone = is_definition(item)
        && map.range.start() == TextSize::of(line) + TextSize::of('\n')
        && small.stands_apart(1..2, |error| is_inside(map.range, error));
    let placed = |range: TextRange| range - map.range.start() + start;
    let placed_error = |it: &SyntaxError| SyntaxError { range: placed(it.range), ..it.clone() };
    is_alone.then(|| Excerpt {
        replaced: at..at + 1,
        start,
        end,
        items: vec![item.clone()],
        maps: vec![ItemMap { range: placed(map.range), places: map.places.clone(), ..maps[at] }],
        errors: small.lowered.errors.iter().map(placed_error).collect(),
    })
}

/// The position of the definition that the edit is inside, if its neighbours are sound.
fn edited_definition(old: &Reading, edit: TextRange) -> Option<usize> {
    let (at, header_end) = (old.lowered.item_at(edit.start()), old.header_end()?);
    let maps = &old.lowered.maps;
    let spares_neighbours = |error: TextRange| {
        let is_above = header_end < error.start() && error.end() < maps[at - 1].range.start();
        let is_below = maps.get(at + 1).is_some_and(|next| next.range.end() < error.start());
        is_above || is_inside(maps[at].range, error) || is_below
    };
    let is_readable_alone = old.language.about().recovers_within_item
        && is_definition(&old.lowered.items[at])
        && is_inside(maps[at].range, edit)
        && old.stands_apart(at - 1..maps.len().min(at + 2), spares_neighbours);
    is_readable_alone.then_some(at)
}

/// An annotation without a body does not count, since it could join the definition below it.
fn is_definition(item: &Item) -> bool {
    item.as_value().is_some() && !item.is_foreign()
}

/// The start of an item does not count, since what stands there decides whether it is one.
fn is_inside(item: TextRange, part: TextRange) -> bool {
    item.start() < part.start() && part.end() <= item.end()
}

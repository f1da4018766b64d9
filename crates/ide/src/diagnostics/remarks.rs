//! Errors that come of copying a paper's notation, where no single replacement would mend them.

use hir::{Advice, Code, Remark};
use syntax::TextRange;

use crate::view::View;

/// How much text is read on each side of an error.
const NEARBY: usize = 2_000;

/// What the front end has to say of the notation at `place`.
pub(super) fn remark(view: &View<'_>, code: Code, place: TextRange) -> Option<Advice> {
    if !matches!(code, Code::Syntax | Code::RefusedCharacter | Code::UnknownName) {
        return None;
    }
    let item = view.map.range.cover(place);
    let (before, after) = view.text[item].split_at((place.start() - item.start()).into());
    let is_here = |sign: &&str| match sign.starts_with(|first: char| first.is_ascii_alphabetic()) {
        true => view.text[place] == **sign,
        false => after.starts_with(sign),
    };
    let fits = |remark: &&Remark| {
        remark.at.iter().any(is_here) && {
            let before = &before[before.ceil_char_boundary(before.len().saturating_sub(NEARBY))..];
            let after = &after[..after.floor_char_boundary(NEARBY)];
            before.replace(char::is_whitespace, "").contains(remark.between.0)
                && after.contains(remark.between.1)
        }
    };
    view.language
        .editing()
        .idioms()
        .remarks
        .iter()
        .find(fits)
        .map(|remark| Advice::Remark(remark.says))
}

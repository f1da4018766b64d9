//! Lists, records and record types. A comment on a line of its own starts a section in them:
//!
//! ```text
//! [ a -- beside
//!
//! -- section
//! , b
//! ]
//! ```

use layout::Block;
use syntax::{TextRange, View};

use super::Formatter;
use super::comments::{self, leading, trailing};
use super::shapes::{Brackets, equation, prefixed, spaced, spaced_or_stacked, text};
use crate::ast;

/// The elements of a sequence, each after its bracket or comma.
pub(super) struct Elements<'t> {
    /// The elements, each with its comments. It is empty for `[]` and `{}`.
    lines: Vec<Block<'t>>,
    /// The comments before the closing bracket, with the blank line above them.
    footer: Option<Block<'t>>,
}

impl<'t> Elements<'t> {
    fn finish(self, is_split: bool, close: Option<&'t str>) -> Block<'t> {
        let elements = if !is_split && self.lines.iter().all(Block::is_inline) {
            Block::row(self.lines)
        } else {
            Block::stack(self.lines)
        };
        let parts = [elements].into_iter().chain(self.footer).chain(close.map(text));
        spaced_or_stacked(is_split, parts.collect())
    }
}

impl<'t> Formatter<'t> {
    fn elements<E: View<'t>>(
        &mut self,
        open: &'t str,
        elements: impl Iterator<Item = E>,
        format: fn(&mut Self, E) -> Block<'t>,
    ) -> Elements<'t> {
        let mut lines = Vec::new();
        let mut section = None;
        for element in elements {
            let before = self.before(element);
            let code = format(self, element);
            let code = leading(before, self.short_with_line_end(element, code));
            let leader = if lines.is_empty() { open } else { "," };
            let line = spaced([text(leader), code.aligned()]);
            lines.push(Block::stack(section.into_iter().chain([line])));
            section =
                comments::run(self.after(element)).map(|run| Block::stack([Block::blank(), run]));
        }
        Elements { lines, footer: section }
    }

    /// `[ a, b ]` or `{ a = 1, b = 2 }`
    pub(super) fn sequence<E: View<'t>>(
        &mut self,
        brackets: Brackets,
        range: TextRange,
        elements: impl Iterator<Item = E>,
        format: fn(&mut Self, E) -> Block<'t>,
    ) -> Block<'t> {
        let elements = self.elements(brackets.open, elements, format);
        if elements.lines.is_empty() {
            return self.empty(brackets, range);
        }
        elements.finish(self.trivia.has_line_break(range), Some(brackets.close))
    }

    /// `{ base | a = 1, b = 2 }`
    pub(super) fn extension<E: View<'t>>(
        &mut self,
        range: TextRange,
        base: impl View<'t>,
        fields: impl Iterator<Item = E>,
        format: fn(&mut Self, E) -> Block<'t>,
    ) -> Block<'t> {
        let is_split = self.trivia.has_line_break(range);
        let base = self.commented_word(base);
        let fields = self.elements("|", fields, format).finish(is_split, None);
        if !is_split && base.is_inline() && fields.is_inline() {
            spaced([text("{"), base, fields, text("}")])
        } else {
            Block::stack([prefixed("{ ", base), fields.tabbed(), text("}")])
        }
    }

    /// `label = value` or `label : value`
    pub(super) fn field<V: View<'t>>(
        &mut self,
        label: ast::Label<'t>,
        symbol: &'t str,
        value: V,
        format: fn(&mut Self, V) -> Block<'t>,
    ) -> Block<'t> {
        let is_split = self.trivia.has_line_break(label.range().cover(value.range()));
        let label = trailing(text(label.text()), self.after(label));
        let value = leading(self.before(value), format(self, value));
        equation(is_split, label, symbol, value)
    }
}

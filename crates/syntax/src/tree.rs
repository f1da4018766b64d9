//! A parsed text, and a cursor that walks it without allocating.

use std::sync::LazyLock;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken};

use crate::kind::{MISSING, from_raw};
use crate::{Class, Kind, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    pub kind: ErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Grammar,
    /// A refused blank. The tree around it is sound.
    Character,
    Nesting,
    Size,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub green: GreenNode,
    /// In the order of the text.
    pub errors: Vec<SyntaxError>,
    /// Whether the text stops short, or in a construct that takes more lines. A prompt then waits.
    pub may_go_on: bool,
}

impl Tree {
    pub fn root(&self) -> Syntax<'_> {
        Syntax { green: NodeOrToken::Node(&self.green), start: TextSize::new(0) }
    }
}

/// A node or a token, with its place in the text.
#[derive(Clone, Copy)]
pub struct Syntax<'t> {
    green: NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>,
    start: TextSize,
}

impl<'t> Syntax<'t> {
    pub fn kind<K: Kind>(self) -> K {
        from_raw(self.green.kind())
    }

    pub fn is<K: Kind>(self, kind: K) -> bool {
        self.kind::<K>() == kind
    }

    pub fn class(self) -> Class {
        Class::of(self.green.kind())
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    pub fn is_token(self) -> bool {
        self.green.as_token().is_some()
    }

    /// A token's text. A node has none of its own.
    pub fn text(self) -> &'t str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    pub fn children(self) -> impl Iterator<Item = Syntax<'t>> {
        let mut offset = self.start;
        self.green.into_node().into_iter().flat_map(GreenNodeData::children).map(move |green| {
            let start = offset;
            offset += green.text_len();
            Syntax { green, start }
        })
    }

    /// The children that carry meaning: no trivia and no punctuation.
    pub fn parts(self) -> impl Iterator<Item = Syntax<'t>> {
        self.children().filter(|child| child.class() == Class::Content)
    }

    /// The first `N` parts, with a missing one for each that is absent.
    pub fn first_parts<const N: usize>(self) -> [Syntax<'t>; N] {
        let mut parts = self.parts();
        std::array::from_fn(|_| parts.next().unwrap_or_else(|| self.missing_part()))
    }

    /// The parts before the last, and the last.
    pub fn split_last_part(self) -> (Vec<Syntax<'t>>, Syntax<'t>) {
        let mut parts: Vec<_> = self.parts().collect();
        let last = parts.pop().unwrap_or_else(|| self.missing_part());
        (parts, last)
    }

    fn missing_part(self) -> Syntax<'t> {
        static EMPTY: LazyLock<GreenNode> = LazyLock::new(|| GreenNode::new(MISSING, []));
        Syntax { green: NodeOrToken::Node(&EMPTY), start: self.range().end() }
    }

    pub fn child<K: Kind>(self, kind: K) -> Option<Syntax<'t>> {
        self.children().find(|child| child.is(kind))
    }

    pub fn children_of<K: Kind>(self, kind: K) -> impl Iterator<Item = Syntax<'t>> {
        self.children().filter(move |child| child.is(kind))
    }

    /// This element and all below it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Syntax<'t>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            let first_child = pending.len();
            pending.extend(next.children());
            pending[first_child..].reverse();
            Some(next)
        })
    }

    /// The elements around `offset`, from this one down to a token.
    pub fn path_to(self, offset: TextSize) -> impl Iterator<Item = Syntax<'t>> {
        std::iter::successors(Some(self), move |parent| {
            parent.children().find(|child| child.range().contains(offset))
        })
    }

    /// The parts, each with the comments that stand directly above it on lines of their own.
    pub fn commented_parts(self) -> impl Iterator<Item = (Syntax<'t>, Option<TextRange>)> {
        let mut comments: Option<TextRange> = None;
        let mut on_new_line = true;
        self.children().filter_map(move |child| {
            match child.class() {
                Class::Whitespace => {
                    let text = child.text();
                    let breaks = text.matches('\n').count().max(text.matches('\r').count());
                    on_new_line |= breaks > 0;
                    comments = comments.filter(|_| breaks < 2);
                }
                Class::Comment if on_new_line => {
                    comments = Some(comments.map_or(child.range(), |run| run.cover(child.range())));
                }
                Class::Comment => {}
                class => {
                    on_new_line = false;
                    let above = comments.take();
                    return (class == Class::Content).then_some((child, above));
                }
            }
            None
        })
    }
}

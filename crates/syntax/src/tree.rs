//! A parsed text, and a cursor that walks it without allocating.
//!
//! The tree is rowan's immutable "green" tree, whose elements know their lengths but neither their
//! offsets nor their parents. A [`Syntax`] adds the offset, so going down is free. Going up or
//! sideways searches from the root, which suits an editor feature but not a pass over every node.

use std::fmt::Write;
use std::sync::LazyLock;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken};

use crate::kind::{MISSING, index_of};
use crate::{Kind, KindGroup, KindSet, SyntaxError, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub(crate) green: GreenNode,
    pub(crate) kind_names: &'static [&'static str],
    /// In the order of the text.
    pub errors: Vec<SyntaxError>,
    /// Whether the text stops short, or in a construct that takes more lines. A prompt then waits.
    pub may_go_on: bool,
    /// Whether a comment or a string of several lines is never closed. Text far below could close it.
    pub has_open_token: bool,
}

impl Tree {
    pub fn root(&self) -> Syntax<'_> {
        Syntax { green: NodeOrToken::Node(&self.green), start: TextSize::new(0), root: &self.green }
    }

    /// One line for each node, token and error. Whitespace is left out.
    pub fn dump(&self) -> String {
        let mut dump = String::new();
        let mut pending = vec![(0, self.root())];
        while let Some((depth, element)) = pending.pop() {
            let name = self.kind_names[index_of(element.green.kind())];
            let indent = "  ".repeat(depth);
            _ = match element.group() {
                KindGroup::Whitespace => continue,
                _ if element.is_token() => writeln!(dump, "{indent}{name} {:?}", element.text()),
                _ => writeln!(dump, "{indent}{name} {:?}", element.range()),
            };
            let first_child = pending.len();
            pending.extend(element.children().map(|child| (depth + 1, child)));
            pending[first_child..].reverse();
        }
        for error in &self.errors {
            _ = writeln!(dump, "error {:?}: {}", error.range, error.kind);
        }
        dump
    }
}

/// A node or a token of any kind, with its place in the text.
#[derive(Clone, Copy)]
pub struct Syntax<'t> {
    green: NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>,
    start: TextSize,
    root: &'t GreenNodeData,
}

impl PartialEq for Syntax<'_> {
    fn eq(&self, other: &Self) -> bool {
        // Equal tokens share their memory, so the offset tells them apart.
        self.start == other.start
            && match (self.green, other.green) {
                (NodeOrToken::Node(a), NodeOrToken::Node(b)) => std::ptr::eq(a, b),
                (NodeOrToken::Token(a), NodeOrToken::Token(b)) => std::ptr::eq(a, b),
                _ => false,
            }
    }
}

impl<'t> Syntax<'t> {
    #[inline]
    pub fn kind<K: Kind>(self) -> K {
        K::ALL[index_of(self.green.kind())]
    }

    #[inline]
    pub fn is<K: Kind>(self, kind: K) -> bool {
        self.kind::<K>() == kind
    }

    #[inline]
    pub fn is_among(self, kinds: KindSet) -> bool {
        kinds.contains(self.green.kind())
    }

    #[inline]
    pub fn group(self) -> KindGroup {
        KindGroup::of(self.green.kind())
    }

    pub fn is_comment(self) -> bool {
        self.group() == KindGroup::Comment
    }

    /// Whether this stands in the place of a part that was not written.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.green.kind() == MISSING
    }

    /// Whether this is a node of text that the parser skipped.
    pub fn is_junk(self) -> bool {
        !self.is_token() && self.group() == KindGroup::Punctuation
    }

    pub fn is_token(self) -> bool {
        self.green.as_token().is_some()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// A token's text. A node has none of its own.
    #[inline]
    pub fn text(self) -> &'t str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    // Down.

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Syntax<'t>> {
        let mut offset = self.start;
        let mut children = self.green.into_node().map(GreenNodeData::children);
        std::iter::from_fn(move || {
            let green = children.as_mut()?.next()?;
            let start = offset;
            offset += green.text_len();
            Some(Syntax { green, start, root: self.root })
        })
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

    /// The tokens in this element, trivia included, in the order of the text.
    pub fn tokens(self) -> impl Iterator<Item = Syntax<'t>> {
        self.descendants().filter(|element| element.is_token())
    }

    /// The elements around `offset`, from this one down to a token.
    pub fn path_to(self, offset: TextSize) -> impl Iterator<Item = Syntax<'t>> {
        std::iter::successors(Some(self), move |parent| {
            parent.children().find(|child| child.range().contains(offset))
        })
    }

    /// A stand-in for a part that this node lacks, at its end.
    pub(crate) fn missing_part(self) -> Syntax<'t> {
        static EMPTY: LazyLock<GreenNode> = LazyLock::new(|| GreenNode::new(MISSING, []));
        Syntax { green: NodeOrToken::Node(&EMPTY), start: self.range().end(), root: self.root }
    }

    // Up and sideways.

    /// The nodes around this element, from its parent up to the file.
    pub fn ancestors(self) -> impl Iterator<Item = Syntax<'t>> {
        let root = Syntax { green: NodeOrToken::Node(self.root), start: 0.into(), ..self };
        let mut path = Vec::new();
        // An empty node touches both its neighbours, so the search may have to back up.
        let mut pending = vec![(0, root)];
        while let Some((depth, element)) = pending.pop() {
            path.truncate(depth);
            if element == self {
                return path.into_iter().rev();
            }
            path.push(element);
            let started = element.children().take_while(|child| child.start <= self.start);
            let around = started.filter(|child| child.range().contains_range(self.range()));
            pending.extend(around.map(|child| (depth + 1, child)));
        }
        Vec::new().into_iter().rev()
    }

    pub fn parent(self) -> Option<Syntax<'t>> {
        self.ancestors().next()
    }

    /// The siblings before this element, the nearest first, trivia included.
    pub fn siblings_before(self) -> impl Iterator<Item = Syntax<'t>> {
        let siblings = self.parent().into_iter().flat_map(Syntax::children);
        siblings.take_while(|&sibling| sibling != self).collect::<Vec<_>>().into_iter().rev()
    }

    /// The siblings after this element, the nearest first, trivia included.
    pub fn siblings_after(self) -> impl Iterator<Item = Syntax<'t>> {
        let siblings = self.parent().into_iter().flat_map(Syntax::children);
        siblings.skip_while(move |&sibling| sibling != self).skip(1)
    }
}

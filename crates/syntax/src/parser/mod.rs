//! The machinery of a recursive-descent parser that never fails and never loses text.
//!
//! Tokens are pushed on a stack as they are taken; [`Parser::wrap`] folds the top of that stack
//! into a node. So a grammar may decide what a node is after reading it:
//!
//! ```text
//! let start = p.mark();        stack: …
//! term(p); term(p);            stack: … f ␣ x
//! p.wrap(start, Application);  stack: … Application(f ␣ x)
//! ```
//!
//! Every token before `unbuilt` is on the stack or in a node there, once and in order, so the
//! finished tree spells the text. Trivia is pushed only with the token after it, and `wrap` leaves
//! out what leads, so a node starts and ends with code. The scheme is that of rowan's checkpoints.

mod recovery;
mod shared_tokens;

use std::cell::Cell;

use rowan::{GreenNode, GreenToken, NodeOrToken};

use self::shared_tokens::SharedTokens;
use crate::kind::to_raw;
use crate::{ErrorKind, Kind, KindGroup, SyntaxError, TextRange, TextSize, Token, Tokens, Tree};

/// How deep brackets, lambdas and the like may nest.
pub const MAX_NESTING: u32 = 4_000;

/// More looks at one token than unwinding from the deepest nesting needs.
const MAX_LOOKS: u32 = MAX_NESTING * 256;

/// A place where a node may later be said to have started.
#[derive(Clone, Copy)]
pub struct Mark(usize);

pub struct Parser<'t, K, S = ()> {
    /// What the grammar wants to remember.
    pub state: S,
    /// Whether the next token, which is at the margin, starts a branch or a definition. If not, it
    /// is taken for a line that lost its indentation.
    pub starts_sibling: fn(&Self) -> bool,
    text: &'t str,
    tokens: Vec<Token<K>>,
    flaws: Vec<SyntaxError>,
    /// The first token not yet in the tree.
    unbuilt: usize,
    /// The first such that is not trivia.
    next: usize,
    previous: TextRange,
    built: Vec<NodeOrToken<GreenNode, GreenToken>>,
    shared_tokens: SharedTokens,
    errors: Vec<SyntaxError>,
    /// An item reports only its first error: the others are likely echoes.
    item_has_error: bool,
    /// Tokens at or left of this column look like the end, except the admitted one.
    margin: u32,
    admitted: usize,
    /// The tokens that open something that is never closed.
    unclosed: Vec<usize>,
    depth: u32,
    too_deep: bool,
    may_go_on: bool,
    looks: Cell<u32>,
}

impl<'t, K: Kind, S: Default> Parser<'t, K, S> {
    pub fn new(text: &'t str, tokens: Tokens<K>) -> Self {
        let Tokens { all: mut tokens, flaws, errors } = tokens;
        let end = TextRange::empty(TextSize::of(text));
        tokens.push(Token { kind: K::END, range: end, column: 0, has_flaw: false });
        let mut parser = Parser {
            state: S::default(),
            starts_sibling: |_| false,
            text,
            shared_tokens: SharedTokens::default(),
            tokens,
            flaws,
            unbuilt: 0,
            next: 0,
            previous: TextRange::default(),
            built: Vec::new(),
            errors,
            item_has_error: false,
            margin: 0,
            admitted: usize::MAX,
            unclosed: Vec::new(),
            depth: 0,
            too_deep: false,
            may_go_on: false,
            looks: Cell::new(0),
        };
        parser.skip_trivia();
        parser
    }

    pub fn finish(mut self) -> Tree {
        self.build_up_to(self.tokens.len() - 1);
        self.errors.sort_by_key(|error| error.range.start());
        Tree {
            green: GreenNode::new(to_raw(K::FILE), self.built),
            kind_names: K::NAMES,
            errors: self.errors,
            may_go_on: self.may_go_on,
            has_open_token: self.flaws.iter().any(|flaw| flaw.kind.may_be_closed_below()),
        }
    }

    // Looking.

    /// The kind of the next token, or `END` if the grammar may not take it here.
    #[inline]
    pub fn current(&self) -> K {
        self.looks.set(self.looks.get() + 1);
        assert!(self.looks.get() < MAX_LOOKS, "the parser is not advancing");
        let token = &self.tokens[self.next];
        let offside = token.column <= self.margin && self.next != self.admitted;
        if offside || self.too_deep { K::END } else { token.kind }
    }

    pub fn at(&self, kind: K) -> bool {
        self.current() == kind
    }

    /// The next token, whatever its column.
    pub fn peek(&self) -> Token<K> {
        self.tokens[self.next]
    }

    /// The tokens from the next one on, without trivia.
    pub fn ahead(&self) -> impl Iterator<Item = Token<K>> {
        self.tokens[self.next..].iter().copied().filter(|token| !token.kind.group().is_trivia())
    }

    pub fn nth(&self, distance: usize) -> K {
        self.ahead().nth(distance).map_or(K::END, |token| token.kind)
    }

    pub fn text(&self) -> &'t str {
        self.text_of(self.peek().range)
    }

    pub fn text_of(&self, range: TextRange) -> &'t str {
        &self.text[range]
    }

    /// The range of the token taken last.
    pub fn previous(&self) -> TextRange {
        self.previous
    }

    pub fn touches_previous(&self) -> bool {
        self.unbuilt == self.next
    }

    /// The kind of what directly follows the next token, trivia included.
    pub fn touching_next(&self) -> K {
        self.tokens.get(self.next + 1).map_or(K::END, |token| token.kind)
    }

    // Taking.

    pub fn bump(&mut self) {
        let token = self.peek();
        if token.kind == K::END {
            return;
        }
        self.report_flaw();
        self.build_up_to(self.next + 1);
        self.previous = token.range;
        self.next += 1;
        self.skip_trivia();
    }

    /// Takes the next token as another kind, for words that are keywords only in one place.
    pub fn bump_as(&mut self, kind: K) {
        self.tokens[self.next].kind = kind;
        self.bump();
    }

    /// Takes the next token in the one place where its flaw is none.
    pub fn bump_excusing_flaw(&mut self) {
        self.tokens[self.next].has_flaw = false;
        self.bump();
    }

    /// Takes all that lies right of the margin as one token, without looking for errors in it.
    pub fn pass_over_indented(&mut self) {
        let Some(last) = self.ahead().take_while(|token| token.column > self.margin).last() else {
            return;
        };
        self.build_up_to(self.next);
        self.build_token(K::JUNK, self.peek().range.cover(last.range));
        self.previous = last.range;
        self.next = self.tokens.partition_point(|token| token.range.start() < last.range.end());
        self.unbuilt = self.next;
        self.skip_trivia();
    }

    /// Reads a text that holds one `part` and nothing else.
    pub fn only(mut self, part: impl FnOnce(&mut Self)) -> Tree {
        part(&mut self);
        self.skip_until(|_| false);
        self.finish()
    }

    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn expect(&mut self, kind: K, wanted: &'static str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(wanted);
        }
        found
    }

    /// Takes `prefix` as a `kind` if a run of symbols starts with it, and leaves the rest.
    pub fn eat_prefix(&mut self, prefix: &str, kind: K) -> bool {
        if self.at(K::END) || !self.text().starts_with(prefix) {
            return false;
        }
        if self.text() == prefix {
            self.bump_as(kind);
            return true;
        }
        self.build_up_to(self.next);
        let token = &mut self.tokens[self.next];
        self.previous = TextRange::at(token.range.start(), TextSize::of(prefix));
        token.range = TextRange::new(self.previous.end(), token.range.end());
        token.column += prefix.len() as u32;
        self.build_token(kind, self.previous);
        true
    }

    /// Parses `element`s with `separator`s between them, and counts them.
    pub fn separated(&mut self, separator: K, mut element: impl FnMut(&mut Self)) -> usize {
        let mut count = 0;
        while count == 0 || self.eat(separator) {
            element(self);
            count += 1;
        }
        count
    }

    /// Takes a token that is a part of its node, or leaves an empty node in its place.
    pub fn expect_part(&mut self, kind: K, wanted: &'static str) {
        if !self.eat(kind) {
            self.missing(wanted);
        }
    }

    // Nodes.

    pub fn mark(&self) -> Mark {
        Mark(self.built.len())
    }

    /// Makes a node of all that was taken since `mark`, leading trivia aside.
    pub fn wrap(&mut self, mark: Mark, kind: K) {
        let leading =
            self.built[mark.0..].iter().take_while(|e| KindGroup::of(e.kind()).is_trivia());
        let start = mark.0 + leading.count();
        let node = GreenNode::new(to_raw(kind), self.built.drain(start..));
        self.built.push(node.into());
    }

    pub fn node(&mut self, kind: K, contents: impl FnOnce(&mut Self)) {
        let mark = self.mark();
        contents(self);
        self.wrap(mark, kind);
    }

    /// Parses a part that may hold itself. Past [`MAX_NESTING`] the rest of the item is skipped.
    pub fn nested(&mut self, part: impl FnOnce(&mut Self)) {
        if self.depth >= MAX_NESTING && !self.too_deep {
            self.item_has_error = false;
            self.error_at(self.peek().range, ErrorKind::NestedTooDeep { limit: MAX_NESTING });
            self.too_deep = true;
        }
        self.depth += 1;
        crate::with_stack(|| part(self));
        self.depth -= 1;
    }

    // Layout.

    /// Parses a part whose tokens must all lie right of column `margin`.
    pub fn indented(&mut self, margin: u32, part: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.margin, margin);
        part(self);
        self.margin = outer;
    }

    /// Lets the next token start a sibling, if it stands exactly on the margin.
    pub fn admit_aligned(&mut self, starts_sibling: impl FnOnce(K) -> bool) -> bool {
        let token = self.peek();
        let aligned = token.column == self.margin && !self.too_deep && starts_sibling(token.kind);
        if aligned {
            self.admitted = self.next;
        }
        aligned
    }

    pub fn starts_line(&self) -> bool {
        let gap = TextRange::new(self.previous.end(), self.peek().range.start());
        self.previous.is_empty() || self.text_of(gap).contains(['\n', '\r'])
    }

    /// Pairs tokens like brackets, for [`Self::at_unclosed`]. Where layout has no meaning, this
    /// tells when it may still guide recovery without changing how any valid text is read.
    pub fn find_unclosed(&mut self, opening: &[K], closing: &[K]) {
        for (index, token) in self.tokens.iter().enumerate() {
            if opening.contains(&token.kind) {
                self.unclosed.push(index);
            } else if closing.contains(&token.kind) {
                self.unclosed.pop();
            }
        }
    }

    pub fn at_unclosed(&self) -> bool {
        self.unclosed.binary_search(&self.next).is_ok()
    }

    fn skip_trivia(&mut self) {
        self.looks.set(0);
        while self.tokens[self.next].kind.group().is_trivia() {
            self.next += 1;
        }
    }

    fn build_up_to(&mut self, end: usize) {
        for index in std::mem::replace(&mut self.unbuilt, end)..end {
            self.build_token(self.tokens[index].kind, self.tokens[index].range);
        }
    }

    fn build_token(&mut self, kind: K, range: TextRange) {
        let token = self.shared_tokens.get(to_raw(kind), self.text_of(range));
        self.built.push(token.into());
    }
}

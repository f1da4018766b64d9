//! A file's text with its tokens known, to take pieces from.

use analysis::Db;
use hir::FileId;
use syntax::{KindGroup, TextRange, TextSize};

use super::piece::{Piece, Substitution};
use crate::harmless::Comments;
use crate::view::line_before;

pub(crate) struct Source<'db> {
    pub text: &'db str,
    pub comments: Comments,
    /// All but whitespace, in order.
    tokens: Vec<Token>,
}

#[derive(Clone, Copy)]
struct Token {
    range: TextRange,
    is_comment: bool,
}

impl<'db> Source<'db> {
    pub fn of(db: &'db dyn Db, file: FileId) -> Self {
        let comments = Comments::of(db, file);
        let tokens =
            comments.tree().root().tokens().filter(|it| it.group() != KindGroup::Whitespace);
        let tokens = tokens.map(|it| Token { range: it.range(), is_comment: it.is_comment() });
        Source { text: &analysis::source(db, file).text, tokens: tokens.collect(), comments }
    }

    fn tokens_in(&self, range: TextRange) -> &[Token] {
        let first = self.tokens.partition_point(|token| token.range.start() < range.start());
        let count = self.tokens[first..].partition_point(|token| token.range.end() <= range.end());
        &self.tokens[first..first + count]
    }

    fn before(&self, offset: TextSize) -> impl Iterator<Item = &Token> {
        self.tokens_in(TextRange::up_to(offset)).iter().rev().filter(|token| !token.is_comment)
    }

    fn after(&self, offset: TextSize) -> impl Iterator<Item = &Token> {
        let rest = TextRange::new(offset, TextSize::of(self.text));
        self.tokens_in(rest).iter().filter(|token| !token.is_comment)
    }

    pub fn comments_in(&self, range: TextRange) -> impl Iterator<Item = TextRange> {
        self.tokens_in(range).iter().filter(|token| token.is_comment).map(|token| token.range)
    }

    /// The text of `range`, with the substitutions made that lie in it. They do not overlap.
    pub fn piece(&self, range: TextRange, substitutions: &[Substitution]) -> Piece {
        let mut inside: Vec<&Substitution> =
            substitutions.iter().filter(|it| range.contains_range(it.range)).collect();
        inside.sort_by_key(|substitution| (substitution.range.start(), substitution.range.end()));
        // Only later lines need the column, and finding it takes as long as the line is.
        let is_one_line = !self.text[range].contains(['\n', '\r'])
            && inside.iter().all(|substitution| substitution.piece.is_one_line());
        let column =
            if is_one_line { 0 } else { line_before(self.text, range.start()).chars().count() };
        let (mut piece, mut copied) = (Piece::atom(" ".repeat(column)), range.start());
        for substitution in inside {
            self.copy(TextRange::new(copied, substitution.range.start()), &mut piece);
            piece.push(&substitution.piece);
            copied = substitution.range.end();
        }
        self.copy(TextRange::new(copied, range.end()), &mut piece);
        piece.outdented(column)
    }

    fn copy(&self, range: TextRange, piece: &mut Piece) {
        let mut copied = range.start();
        for token in self.tokens_in(range) {
            let blanks = &self.text[TextRange::new(copied, token.range.start())];
            piece.push_text(&hir::with_plain_line_ends(blanks));
            piece.push_verbatim(self.text[token.range].trim_end_matches('\r'));
            copied = token.range.end();
        }
        piece
            .push_text(&hir::with_plain_line_ends(&self.text[TextRange::new(copied, range.end())]));
    }

    /// The range of a pattern or a type leaves out parentheses, also those of its first and last
    /// parts. This takes in those that have their partners inside it.
    pub fn balanced(&self, range: TextRange) -> TextRange {
        let (mut unopened, mut unclosed) = (0, 0);
        for token in self.tokens_in(range) {
            match &self.text[token.range] {
                "(" => unclosed += 1,
                ")" if unclosed == 0 => unopened += 1,
                ")" => unclosed -= 1,
                _ => {}
            }
        }
        let partners = self.before(range.start()).take(unopened);
        let partners = partners.chain(self.after(range.end()).take(unclosed));
        partners.fold(range, |range, token| range.cover(token.range))
    }

    /// The same, and the parentheses directly around it.
    pub fn with_parentheses(&self, range: TextRange) -> TextRange {
        let range = self.balanced(range);
        let pairs = self.before(range.start()).zip(self.after(range.end()));
        let around = pairs.take_while(|(open, close)| {
            &self.text[open.range] == "(" && &self.text[close.range] == ")"
        });
        around.last().map_or(range, |(open, close)| open.range.cover(close.range))
    }
}

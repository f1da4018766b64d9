//! How the parser reports an error and finds its feet again.
//!
//! A top-level item reports only its first error, since the others are likely echoes. Parsing goes
//! on: a part that is absent leaves a `Missing` node, and what fits nowhere goes in a `Junk` node.

use rowan::GreenNode;

use super::Parser;
use crate::kind::MISSING;
use crate::{ErrorKind, Kind, KindGroup, SyntaxError, TextRange};

impl<K: Kind, S: Default> Parser<'_, K, S> {
    /// Begins a top-level item, which may report an error of its own.
    pub fn start_item(&mut self) {
        self.item_has_error = false;
        self.too_deep = false;
    }

    pub fn item_has_error(&self) -> bool {
        self.item_has_error
    }

    pub fn error_at(&mut self, range: TextRange, kind: ErrorKind) {
        self.could_take_more();
        if !self.item_has_error {
            self.item_has_error = true;
            self.errors.push(SyntaxError { range, kind });
        }
    }

    /// Reports an error at the next token. A flaw of the token itself comes first.
    pub fn error(&mut self, kind: ErrorKind) {
        self.report_flaw();
        self.error_at(self.peek().range, kind);
    }

    pub fn expected(&mut self, wanted: &'static str) {
        if self.item_has_error {
            return;
        }
        let token = self.peek();
        let offside = token.kind != K::END && self.at(K::END);
        let starts_another = offside && (token.column == 1 || (self.starts_sibling)(self));
        if token.kind == K::END || starts_another {
            // What follows is another item or branch, so the fault is shown in this one.
            self.expected_after(wanted);
        } else if offside {
            self.error(ErrorKind::NotIndented { wanted, found: self.text().to_owned() });
        } else {
            self.error(ErrorKind::Expected { wanted, found: self.text().to_owned() });
        }
    }

    /// Reports at the token taken last that something should have followed it.
    pub fn expected_after(&mut self, wanted: &'static str) {
        self.error_at(self.previous, ErrorKind::ExpectedAfter { wanted });
    }

    /// Reports a part that is absent, and leaves an empty node in its place.
    pub fn missing(&mut self, wanted: &'static str) {
        // If a keyword or bracket follows on a later line, this line is the unfinished one, and
        // gets the error.
        let next = self.peek();
        let is_below = self.text[TextRange::new(self.previous.end(), next.range.start())]
            .contains(['\n', '\r']);
        if is_below
            && next.kind != K::JUNK
            && next.kind.group() == KindGroup::Punctuation
            && !self.previous.is_empty()
        {
            self.expected_after(wanted);
        }
        self.expected(wanted);
        self.built.push(GreenNode::new(MISSING, []).into());
    }

    /// Skips what the grammar cannot place, until `resume` holds or the item's text ends.
    pub fn skip_until(&mut self, mut resume: impl FnMut(&Self) -> bool) {
        if self.depth == 0 {
            self.too_deep = false;
        }
        let mark = self.mark();
        while !self.at(K::END) && !resume(self) {
            if !self.item_has_error {
                self.error(ErrorKind::Unexpected { found: self.text().to_owned() });
            }
            self.bump();
        }
        if self.built.len() > mark.0 {
            self.wrap(mark, K::JUNK);
        }
    }

    /// Skips the next token, which starts nothing that the grammar knows.
    pub fn skip_one(&mut self, wanted: &'static str) {
        self.expected(wanted);
        self.node(K::JUNK, Self::bump);
    }

    /// Notes that another line could add to what is being read, if the text ends here.
    pub fn could_take_more(&mut self) {
        if self.errors.is_empty() && self.peek().kind == K::END {
            self.may_go_on = true;
        }
    }

    pub(super) fn report_flaw(&mut self) {
        let token = self.peek();
        if token.has_flaw && !self.item_has_error {
            let index = self.flaws.partition_point(|flaw| flaw.range.end() < token.range.end());
            let flaw = self.flaws[index].kind.clone();
            if flaw.is_unclosed_token() && self.errors.is_empty() && self.nth(1) == K::END {
                self.may_go_on = true;
            }
            self.error_at(token.range, flaw);
        }
    }
}

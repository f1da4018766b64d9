//! Runs a language's lexer, and notes each token's column and what is wrong with it.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::{ErrorKind, Kind, SyntaxError, TextRange, range};

#[derive(Clone, Copy, Debug)]
pub struct Token<K> {
    pub kind: K,
    pub range: TextRange,
    /// In code points, from 1.
    pub column: u32,
    /// Whether `Tokens::flaws` says what is wrong with it.
    pub(crate) has_flaw: bool,
}

/// Every token of a text, trivia included.
pub struct Tokens<K> {
    pub(crate) all: Vec<Token<K>>,
    /// In the order of the text, each with the range of its token.
    pub(crate) flaws: Vec<SyntaxError>,
    pub(crate) errors: Vec<SyntaxError>,
}

impl<K: Kind> Tokens<K> {
    /// Splits `text` into tokens. `refine` sees each one, with the lexer just past it and the
    /// token before; it may extend the token, change its kind, or return a flaw.
    pub fn lex<'t>(
        text: &'t str,
        mut refine: impl FnMut(&mut K, &mut Lexer<'t, K>, Option<K>) -> Result<(), ErrorKind>,
    ) -> Self
    where
        K: Logos<'t, Source = str, Extras = ()>,
    {
        let all = Vec::with_capacity(text.len() / 3);
        let mut tokens = Tokens { all, flaws: Vec::new(), errors: Vec::new() };
        let mut lexer = K::lexer(text);
        let mut columns = Columns::of(text);
        while let Some(lexed) = lexer.next() {
            let mut kind = lexed.unwrap_or(K::JUNK);
            let previous = tokens.all.last().map(|token| token.kind);
            let mut flaw = refine(&mut kind, &mut lexer, previous).err();
            let place = range(lexer.span().start, lexer.span().end);
            if kind == K::JUNK && flaw.is_none() {
                let first = lexer.slice().chars().next().unwrap_or_default();
                if first == '\u{feff}' && previous.is_none() {
                    let kind = K::WHITESPACE;
                    tokens.all.push(Token { kind, range: place, column: 1, has_flaw: false });
                    continue;
                } else if first.is_whitespace() || is_invisible(first) {
                    kind = K::WHITESPACE;
                    tokens.refuse_once(place, ErrorKind::RefusedBlank(first));
                } else {
                    flaw = Some(ErrorKind::StrayCharacter(first));
                }
            }
            let column = columns.pass(lexer.span());
            tokens.all.push(Token { kind, range: place, column, has_flaw: flaw.is_some() });
            if let Some(kind) = flaw {
                tokens.flaws.push(SyntaxError { range: place, kind });
            }
        }
        tokens
    }

    pub fn iter(&self) -> impl Iterator<Item = &Token<K>> {
        self.all.iter()
    }

    /// Lets some tokens stand left of any margin. `is_exempt` gets the token before and the token.
    pub fn exempt_from_margin(&mut self, is_exempt: impl Fn(K, K) -> bool) {
        let mut previous = None;
        for token in self.all.iter_mut().filter(|token| !token.kind.group().is_trivia()) {
            if previous.replace(token.kind).is_some_and(|previous| is_exempt(previous, token.kind))
            {
                token.column = u32::MAX;
            }
        }
    }

    /// Reports a form of blank that the language refuses but that leaves the meaning clear.
    pub fn refuse_once(&mut self, range: TextRange, kind: ErrorKind) {
        if !self.errors.iter().any(|error| error.kind == kind) {
            self.errors.push(SyntaxError { range, kind });
        }
    }
}

/// Counts columns. Most tokens lie in a run of characters that take one byte and one column each,
/// and then need no look at their text.
struct Columns<'t> {
    text: &'t [u8],
    next: u32,
    end_of_run: usize,
}

impl<'t> Columns<'t> {
    fn of(text: &'t str) -> Self {
        Columns { text: text.as_bytes(), next: 1, end_of_run: 0 }
    }

    /// Gives the column of the token, and moves past it.
    #[inline]
    fn pass(&mut self, token: Range<usize>) -> u32 {
        let column = self.next;
        if token.end <= self.end_of_run {
            self.next += token.len() as u32;
        } else {
            let is_plain = |byte: &&u8| (b' '..=b'~').contains(byte);
            self.end_of_run =
                token.end + self.text[token.end..].iter().take_while(is_plain).count();
            self.next = column_after(column, &self.text[token]);
        }
        column
    }
}

fn column_after(column: u32, bytes: &[u8]) -> u32 {
    let (start, last_line) = match bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r') {
        Some(line_end) => (1, &bytes[line_end + 1..]),
        None => (column, bytes),
    };
    let width = |byte: &u8| match byte {
        b'\t' => 4,
        // The later bytes of a character in UTF-8.
        0x80..0xc0 => 0,
        _ => 1,
    };
    start + last_line.iter().map(width).sum::<u32>()
}

pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// How much of `rest`, which follows an `open`, belongs to a comment that nests.
pub fn nested_comment_length(rest: &str, open: &[u8; 2], close: &[u8; 2]) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    let bytes = rest.as_bytes();
    loop {
        at += memchr::memchr2(open[0], close[0], bytes.get(at..)?)?;
        let pair = bytes.get(at..at + 2)?;
        if pair == close {
            depth -= 1;
            at += 2;
            if depth == 0 {
                return Some(at);
            }
        } else if pair == open {
            depth += 1;
            at += 2;
        } else {
            at += 1;
        }
    }
}

/// The kind of `text`, if it is exactly one token.
pub fn only_token<'t, K: Logos<'t, Source = str, Extras = ()>>(text: &'t str) -> Option<K> {
    let mut lexer = K::lexer(text);
    let kind = lexer.next()?.ok()?;
    lexer.remainder().is_empty().then_some(kind)
}

//! Runs a language's lexer, and names the characters that no language accepts.

use std::borrow::Cow;

use logos::{Lexer, Logos};

use crate::{ErrorKind, Kind, SyntaxError, TextRange, range};

/// What is wrong with a token.
pub type Flaw = Cow<'static, str>;

#[derive(Clone, Copy, Debug)]
pub struct Token<K> {
    pub kind: K,
    pub range: TextRange,
    /// In code points, from 1.
    pub column: u32,
    pub(crate) flaw: Option<u32>,
}

/// Every token of a text, trivia included.
pub struct Tokens<K> {
    pub(crate) all: Vec<Token<K>>,
    pub(crate) flaws: Vec<Flaw>,
    pub(crate) errors: Vec<SyntaxError>,
}

impl<K: Kind> Tokens<K> {
    /// Splits `text` into tokens. `refine` sees each one, with the lexer just past it and the
    /// token before; it may extend the token, change its kind, or return a flaw.
    pub fn lex<'t>(
        text: &'t str,
        mut refine: impl FnMut(&mut K, &mut Lexer<'t, K>, Option<K>) -> Result<(), Flaw>,
    ) -> Self
    where
        K: Logos<'t, Source = str, Extras = ()>,
    {
        let all = Vec::with_capacity(text.len() / 3);
        let mut tokens = Tokens { all, flaws: Vec::new(), errors: Vec::new() };
        let mut lexer = K::lexer(text);
        let mut column = 1;
        while let Some(lexed) = lexer.next() {
            let mut kind = lexed.unwrap_or(K::JUNK);
            let previous = tokens.all.last().map(|token| token.kind);
            let mut flaw = refine(&mut kind, &mut lexer, previous).err();
            let place = range(lexer.span().start, lexer.span().end);
            if kind == K::JUNK && flaw.is_none() {
                let first = lexer.slice().chars().next().unwrap_or_default();
                if first == '\u{feff}' && previous.is_none() {
                    tokens.all.push(Token {
                        kind: K::WHITESPACE,
                        range: place,
                        column,
                        flaw: None,
                    });
                    continue;
                } else if first.is_whitespace() || is_invisible(first) {
                    kind = K::WHITESPACE;
                    tokens.refuse_once(place, stray_character(first));
                } else {
                    flaw = Some(stray_character(first).into());
                }
            }
            let flaw = flaw.map(|flaw| {
                tokens.flaws.push(flaw);
                tokens.flaws.len() as u32 - 1
            });
            tokens.all.push(Token { kind, range: place, column, flaw });
            column = column_after(column, lexer.slice());
        }
        tokens
    }

    pub fn iter(&self) -> impl Iterator<Item = &Token<K>> {
        self.all.iter()
    }

    /// Reports a form of blank that the language refuses but that leaves the meaning clear.
    pub fn refuse_once(&mut self, range: TextRange, message: String) {
        if !self.errors.iter().any(|error| error.message == message) {
            self.errors.push(SyntaxError { range, message, kind: ErrorKind::Character });
        }
    }
}

#[inline]
fn column_after(column: u32, token: &str) -> u32 {
    let bytes = token.as_bytes();
    let (start, last_line) = match bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r') {
        Some(line_end) => (1, &bytes[line_end + 1..]),
        None => (column, bytes),
    };
    let width =
        |&byte: &u8| if byte == b'\t' { 4 } else { u32::from(!(0x80..0xc0).contains(&byte)) };
    start + last_line.iter().map(width).sum::<u32>()
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// The message for a character that starts no token.
pub fn stray_character(character: char) -> String {
    let code = format!("U+{:04X}", character as u32);
    match character {
        '\u{a0}' | '\u{202f}' => format!("this is a no-break space ({code}); type a plain space"),
        '“' | '”' | '„' => {
            format!("this is a curly quote ({character}); type a straight one (\")")
        }
        '‘' | '’' => format!("this is a curly quote ({character}); type a straight one (')"),
        '–' | '—' | '−' => {
            format!("this is a typographic dash ({character}); type a hyphen (-)")
        }
        '\u{fffd}' => "this character was lost when the file was decoded; save as UTF-8".into(),
        _ if character.is_whitespace() => {
            format!("this is an unusual space ({code}); type a plain one")
        }
        _ if is_invisible(character) => {
            format!("there is an invisible character ({code}) here; delete it")
        }
        _ if character.is_control() => format!("unexpected control character ({code})"),
        _ => format!("unexpected character `{character}`"),
    }
}

/// How much of `rest`, which follows an `open`, belongs to a comment that nests.
pub fn nested_comment_length(rest: &str, open: &[u8; 2], close: &[u8; 2]) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while let Some(pair) = rest.as_bytes().get(at..at + 2) {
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
    None
}

/// The kind of `text`, if it is exactly one token.
pub fn only_token<'t, K: Logos<'t, Source = str, Extras = ()>>(text: &'t str) -> Option<K> {
    let mut lexer = K::lexer(text);
    lexer.next()?.ok().filter(|_| lexer.remainder().is_empty())
}

//! Terms as text in the language's own syntax.
//!
//! A whole term is printed so that the language's parser reads it back as the same term. For a
//! place in a derivation it is printed on one line, and loses its deepest parts until it fits.

mod facts;
mod patterns;
mod terms;

use std::cell::RefCell;
use std::rc::Rc;

use hir::notation::{Brackets, Notation};
use hir::{Name, Part, Phrase, Word};
use syntax::with_stack;

pub(crate) use self::facts::NARROW;
use crate::environment::{Environment, Layer};
use crate::pattern::Pattern;
use crate::term::Term;

/// How tightly a form binds. Operators have their own levels, between `CLOSED` and `APPLICATION`.
type Level = u8;
/// A form that reaches as far right as it can.
const OPEN: Level = 0;
const CLOSED: Level = 1;
const APPLICATION: Level = 20;
const ATOM: Level = 21;

/// How many parts of one form a shortened term keeps, and how many characters of a string.
const MOST_SHOWN: usize = 8;
const LONGEST_STRING: usize = 32;

/// Names and patterns are not shortened, so a line that has a huge one is cut at this many bytes.
const LONGEST_LINE: usize = 1_000;

/// How many arguments of one call a shortened term keeps. They are the last ones.
const MOST_ARGUMENTS: usize = 48;

const INDENT: usize = 2;

/// Prints terms. An environment has the same number in all that one printer prints.
pub(crate) struct Printer {
    pub notation: &'static Notation,
    /// The environments that have been named, in the order of their numbers.
    pub named: RefCell<Vec<Rc<Layer>>>,
    /// Whether the outermost environment holds top-level definitions, and so is not empty.
    pub has_top_level: bool,
    /// The values of recursive `let`s that the reader has seen, and that are now left out.
    pub seen: Vec<Term>,
}

impl Printer {
    pub fn new(notation: &'static Notation) -> Self {
        Printer { notation, named: RefCell::default(), has_top_level: false, seen: Vec::new() }
    }

    fn writer(&self) -> Writer<'_> {
        Writer {
            printer: self,
            out: Phrase::default(),
            has_lines: false,
            margin: 0,
            measured: Measured::default(),
            is_shortened: false,
            longest: usize::MAX,
        }
    }

    /// On several lines where the language's layout needs them. `redex` leads to the part to mark.
    pub fn source(&self, term: &Term, redex: Option<&[usize]>) -> Phrase {
        let mut writer = Writer { has_lines: true, ..self.writer() };
        writer.term(term, OPEN, Place::top(redex, usize::MAX));
        writer.out
    }

    /// On one line, of about `width` characters at most.
    pub fn line(&self, term: &Term, redex: Option<&[usize]>, width: usize) -> Phrase {
        const LONGEST_PATH: usize = 16;
        let mut writer = self.writer();
        let may_fit_whole = term.size <= width.saturating_mul(2);
        for depth in may_fit_whole.then_some(usize::MAX).into_iter().chain([8, 6, 5, 4, 3, 2, 1]) {
            let is_shortened = depth != usize::MAX;
            let redex = redex.filter(|path| !is_shortened || path.len() <= LONGEST_PATH);
            let longest = if depth == 1 { usize::MAX } else { width.saturating_mul(4) };
            writer = Writer { is_shortened, longest, ..self.writer() };
            writer.term(term, OPEN, Place::top(redex, depth));
            if writer.out.width() <= width {
                break;
            }
        }
        clipped(writer.out, width.max(LONGEST_LINE))
    }

    pub fn pattern(&self, pattern: &Pattern) -> Phrase {
        let mut writer = Writer { is_shortened: true, ..self.writer() };
        writer.pattern(pattern, CLOSED);
        clipped(writer.out, LONGEST_LINE)
    }

    pub fn variable(&self, name: Name) -> Phrase {
        self.pattern(&Pattern::Variable(name))
    }

    pub fn environment(&self, environment: &Environment) -> Phrase {
        let Some(layer) = &environment.0 else {
            return if self.has_top_level { self.numbered(0) } else { "∅".into() };
        };
        let known = self.named.borrow().iter().rposition(|named| Rc::ptr_eq(named, layer));
        let at = known.unwrap_or_else(|| {
            with_stack(|| self.environment(&layer.outer));
            self.named.borrow_mut().push(layer.clone());
            self.named.borrow().len() - 1
        });
        self.numbered(at + 1)
    }

    pub fn numbered(&self, environment: usize) -> Phrase {
        Phrase::of(
            Word::Meta,
            &format!("{}{environment}", self.notation.terms.big_step.environment),
        )
    }
}

/// The first `most` bytes, with every mark that they open closed.
fn clipped(phrase: Phrase, most: usize) -> Phrase {
    if phrase.width() <= most {
        return phrase;
    }
    let mut start = Phrase::default();
    for (word, text) in phrase.words() {
        let kept = &text[..text.floor_char_boundary(most - start.as_str().len())];
        if !kept.is_empty() || matches!(word, Word::Begin(_) | Word::End) {
            start.word(word, kept);
        }
    }
    start.push_str("…");
    start
}

/// Where a part stands in the term that is being printed.
#[derive(Clone, Copy)]
struct Place<'p> {
    /// The way from here to the redex, if it is inside.
    redex: Option<&'p [usize]>,
    /// How many more levels are shown.
    depth: usize,
    /// Of a function that is applied, how many arguments follow it.
    arguments: usize,
}

impl<'p> Place<'p> {
    fn top(redex: Option<&'p [usize]>, depth: usize) -> Self {
        Place { redex, depth, arguments: 0 }
    }

    /// A part that belongs to the same level, as a function does to its application.
    fn beside(self, at: usize) -> Self {
        Place::top(self.redex.and_then(|path| path.strip_prefix(&[at])), self.depth)
    }

    /// The way to the redex is always shown.
    fn below(self, at: usize) -> Self {
        let part = self.beside(at);
        if part.redex.is_some() {
            part
        } else {
            Place { depth: self.depth.saturating_sub(1), ..part }
        }
    }
}

struct Writer<'p> {
    printer: &'p Printer,
    out: Phrase,
    has_lines: bool,
    /// Where layout matters, the column of the arm or the definition that is being written.
    margin: usize,
    measured: Measured,
    is_shortened: bool,
    /// Past this many bytes the text is known not to fit, and need not be finished.
    longest: usize,
}

/// The column that the first so many bytes of the text end in.
#[derive(Default)]
struct Measured {
    bytes: usize,
    column: usize,
}

impl Writer<'_> {
    fn notation(&self) -> &'static Notation {
        self.printer.notation
    }

    fn keyword(&mut self, before: &str, keyword: &str) {
        self.out.push_str(before);
        self.out.word(Word::Keyword, keyword);
        self.out.push_str(" ");
    }

    fn is_laid_out(&self) -> bool {
        self.has_lines && self.notation().terms.before_arm.is_none()
    }

    fn is_left_out(&self, definition: &Term) -> bool {
        self.printer.seen.iter().any(|seen| seen.is(definition))
    }

    /// It is 0 where layout does not matter.
    fn column(&mut self) -> usize {
        if !self.is_laid_out() {
            return 0;
        }
        let (text, Measured { bytes, column }) = (self.out.as_str(), &mut self.measured);
        for character in text[std::mem::replace(bytes, text.len())..].chars() {
            *column = if character == '\n' { 0 } else { *column + 1 };
        }
        *column
    }

    /// Starts a line at `column`, or where there is only one line, writes `instead`.
    fn new_line(&mut self, column: usize, instead: &str) {
        match self.has_lines {
            true => self.out.push_str(&format!("\n{}", " ".repeat(column))),
            false => self.out.push_str(instead),
        }
    }

    fn bracketed(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.push_str(if is_needed { "(" } else { "" });
        with_stack(|| inside(self));
        self.out.push_str(if is_needed { ")" } else { "" });
    }

    /// Writes `count` items, or in a shortened term the first few.
    fn sequence(
        &mut self,
        brackets: Brackets,
        count: usize,
        mut item: impl FnMut(&mut Self, usize),
    ) {
        self.out.push_str(brackets.0);
        for at in 0..count {
            self.out.push_str(if at == 0 { "" } else { brackets.1 });
            if self.is_shortened && at == MOST_SHOWN {
                self.out.push_str("…");
                break;
            }
            item(self, at);
        }
        self.out.push_str(brackets.2);
    }

    fn marked(&mut self, place: Place, inside: impl FnOnce(&mut Self)) {
        let is_redex = place.redex.is_some_and(<[usize]>::is_empty);
        if is_redex {
            self.out.word(Word::Begin(Part::Redex), "");
        }
        inside(self);
        if is_redex {
            self.out.word(Word::End, "");
        }
    }
}

//! Code on its way to a new place.
//!
//! A piece knows two things that plain text does not. Its lines are indented relative to its first
//! character, so it keeps its shape wherever it is put, which matters where layout has meaning. And
//! it knows how tightly it holds together, so it gets parentheses just where it needs them.

use hir::forms::Template;
use hir::{Fixity, Grouping, TextEdit};
use syntax::TextRange;

use crate::view::line_before;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tightness {
    /// A form such as a lambda, which reaches as far to the right as it can.
    Open,
    /// An application of operators, with the fixity of the loosest if that is an infix one.
    Operation(Option<Fixity>),
    Call,
    #[default]
    Atom,
}

/// What a place asks of the expression in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Free,
    /// Something follows that an open form would swallow.
    Followed,
    Operand {
        of: Fixity,
        side: Grouping,
    },
    Function,
    Argument,
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// A line break inside a string or a comment does not end a line, so it is never indented.
    lines: Vec<String>,
    pub tightness: Tightness,
}

/// A piece to stand in the place of some text.
#[derive(Clone, Debug)]
pub(crate) struct Substitution {
    pub range: TextRange,
    pub piece: Piece,
}

impl Piece {
    pub fn atom(text: impl ToString) -> Piece {
        Piece { lines: vec![text.to_string()], tightness: Tightness::Atom }
    }

    /// A template with each `$name` replaced by that part.
    pub fn fill(template: Template, parts: &[(&str, &Piece)]) -> Piece {
        let is_inline = parts.iter().all(|(_, part)| part.is_one_line());
        let mut texts = if is_inline { template.inline } else { template.block }.split('$');
        let mut filled = Piece::atom("").held(Tightness::Open);
        filled.push_text(texts.next().unwrap_or_default());
        for text in texts {
            let found =
                parts.iter().find_map(|(name, part)| Some((part, text.strip_prefix(name)?)));
            let (part, rest) = found.expect("a template has only the parts that `Forms` names");
            filled.push(part);
            filled.push_text(rest);
        }
        filled
    }

    pub fn join(pieces: impl IntoIterator<Item = Piece>, separator: &str) -> Piece {
        let mut joined = Piece::atom("");
        for (index, piece) in pieces.into_iter().enumerate() {
            if index > 0 {
                joined.push_text(separator);
            }
            joined.push(&piece);
        }
        joined
    }

    pub fn call(function: Piece, arguments: impl IntoIterator<Item = Piece>) -> Piece {
        let arguments: Vec<Piece> =
            arguments.into_iter().map(|argument| argument.fitted(Place::Argument)).collect();
        if arguments.is_empty() {
            return function;
        }
        let is_inline = arguments.iter().chain([&function]).all(Piece::is_one_line);
        let all = [function.fitted(Place::Function)].into_iter().chain(arguments);
        Piece::join(all, if is_inline { " " } else { "\n    " }).held(Tightness::Call)
    }

    pub fn held(self, tightness: Tightness) -> Piece {
        Piece { tightness, ..self }
    }

    pub fn is_one_line(&self) -> bool {
        self.lines.len() == 1
    }

    /// In parentheses if `place` needs them.
    pub fn fitted(self, place: Place) -> Piece {
        let fits = match (self.tightness, place) {
            (Tightness::Atom, _) | (_, Place::Free) => true,
            (Tightness::Open, _) | (_, Place::Argument) => false,
            (Tightness::Call, _) | (_, Place::Followed) => true,
            (Tightness::Operation(Some(own)), Place::Operand { of, side }) => {
                own.level > of.level || (own == of && of.grouping == side)
            }
            (Tightness::Operation(_), _) => false,
        };
        if fits { self } else { self.between("(", ")").held(Tightness::Atom) }
    }

    pub fn between(&self, before: &str, after: &str) -> Piece {
        let mut whole = Piece::atom("").held(self.tightness);
        whole.push_text(before);
        whole.push(self);
        whole.push_text(after);
        whole
    }

    /// Each line break in `text` goes back to the piece's own first column.
    pub fn push_text(&mut self, text: &str) {
        let mut lines = text.split('\n');
        self.push_verbatim(lines.next().unwrap_or_default());
        self.lines.extend(lines.map(str::to_owned));
    }

    pub(super) fn push_verbatim(&mut self, text: &str) {
        self.lines.last_mut().expect("a piece has a line").push_str(text);
    }

    /// The later lines of `other` line up with its first.
    pub fn push(&mut self, other: &Piece) {
        if other.is_one_line() {
            return self.push_verbatim(&other.lines[0]);
        }
        let so_far = self.lines.last().and_then(|line| line.rsplit('\n').next());
        let indent = " ".repeat(so_far.unwrap_or_default().chars().count());
        self.push_verbatim(&other.lines[0]);
        for (index, line) in other.lines.iter().enumerate().skip(1) {
            let is_blank = line.is_empty() && index + 1 < other.lines.len();
            self.lines.push(if is_blank { String::new() } else { format!("{indent}{line}") });
        }
    }

    /// For a piece that was built with its first character `column` places into its line. Later lines
    /// that start left of that, as a lambda's body may, come to stand one step to the right of it.
    pub(super) fn outdented(mut self, column: usize) -> Piece {
        const STEP: usize = 4;
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let later = self.lines[1..].iter().filter(|line| !line.trim().is_empty());
        let least = later.map(|line| indentation(line)).min().unwrap_or(column);
        let (removed, added) = if least < column { (least, STEP) } else { (column, 0) };
        self.lines[0].drain(..column);
        for line in &mut self.lines[1..] {
            *line = match line.trim().is_empty() {
                true => String::new(),
                false => " ".repeat(added) + &line[removed..],
            };
        }
        self
    }

    /// Its text, for a place in the first column.
    pub fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// The edit that puts the piece in the place of `range`.
    pub fn at(&self, text: &str, range: TextRange) -> TextEdit {
        let column = line_before(text, range.start()).chars().count();
        TextEdit::replace(range, &self.between(&" ".repeat(column), "").text()[column..])
    }
}

impl Substitution {
    pub fn word(range: TextRange, word: impl ToString) -> Substitution {
        Substitution { range, piece: Piece::atom(word) }
    }

    pub fn edit(&self, text: &str) -> TextEdit {
        self.piece.at(text, self.range)
    }
}

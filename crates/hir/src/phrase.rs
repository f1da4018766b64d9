//! Text that knows what its words are, so that it can be set as code or as mathematics.

use std::fmt;
use std::ops::Range;

/// What a word is. Brackets, blanks and mathematical signs are `Plain`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Plain,
    Keyword,
    /// A variable or a record's label.
    Variable,
    /// A constructor, a type's name, or a constant such as `true`.
    Constant,
    Number,
    /// A string or a character, or any other text that is to be shown letter for letter.
    Verbatim,
    Operator,
    TypeVariable,
    Arrow,
    /// The sign between the parts of a product type.
    Times,
    /// What opens a function, such as `fun `.
    Lambda,
    /// What follows a function's parameters, such as ` -> `.
    LambdaDot,
    /// A name that belongs to a derivation and not to the program, such as `Γ2` or `gen`.
    Meta,
    /// Has no text. It opens a part that the next `End` closes; such parts do not nest.
    Begin(Part),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Redex,
    /// A type, with the number by which its earlier states can be looked up.
    Type(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phrase {
    text: String,
    /// The words that are not plain, in order.
    words: Vec<(Word, Range<usize>)>,
}

impl Phrase {
    pub fn of(word: Word, text: &str) -> Phrase {
        let mut phrase = Phrase::default();
        phrase.word(word, text);
        phrase
    }

    pub fn joined(parts: impl IntoIterator<Item = Phrase>, separator: &str) -> Phrase {
        let mut whole = Phrase::default();
        for (at, part) in parts.into_iter().enumerate() {
            whole.push_str(if at == 0 { "" } else { separator });
            whole.append(&part);
        }
        whole
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// In characters.
    pub fn width(&self) -> usize {
        self.text.chars().count()
    }

    pub fn push_str(&mut self, plain: &str) {
        self.text.push_str(plain);
    }

    pub fn word(&mut self, word: Word, text: &str) {
        let start = self.text.len();
        self.text.push_str(text);
        if word != Word::Plain {
            self.words.push((word, start..self.text.len()));
        }
    }

    pub fn append(&mut self, other: &Phrase) {
        other.words().for_each(|(word, text)| self.word(word, text));
    }

    pub fn marked_as(&self, part: Part) -> Phrase {
        crate::phrase![Phrase::of(Word::Begin(part), ""), self, Phrase::of(Word::End, "")]
    }

    /// The bytes of the first part that is marked as `part`.
    pub fn range_of(&self, part: Part) -> Option<Range<usize>> {
        let mut rest = self.words.iter().skip_while(|(word, _)| *word != Word::Begin(part));
        let start = rest.next()?.1.start;
        Some(start..rest.find(|(word, _)| *word == Word::End)?.1.end)
    }

    /// All of the text, piece by piece.
    pub fn words(&self) -> impl Iterator<Item = (Word, &str)> {
        let end = (Word::Plain, self.text.len()..self.text.len());
        let mut done = 0;
        let pieces = self.words.iter().cloned().chain([end]).flat_map(move |(word, range)| {
            let before = std::mem::replace(&mut done, range.end)..range.start;
            [(Word::Plain, &self.text[before]), (word, &self.text[range])]
        });
        pieces.filter(|&(word, text)| word != Word::Plain || !text.is_empty())
    }
}

impl From<&str> for Phrase {
    fn from(plain: &str) -> Phrase {
        Phrase::of(Word::Plain, plain)
    }
}

impl From<&Phrase> for Phrase {
    fn from(phrase: &Phrase) -> Phrase {
        phrase.clone()
    }
}

impl From<Phrase> for String {
    fn from(phrase: Phrase) -> String {
        phrase.text
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// Phrases and plain strings, one after another.
#[macro_export]
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::Phrase::joined([$($crate::Phrase::from($part)),*], "")
    };
}

//! What a language's programmers commonly write, and what they write by habit from another.
//!
//! This is only a list of things to try. No change is suggested until the checker has accepted it
//! in the program at hand.

use crate::Literal;
use crate::notation::Brackets;

/// Names are written `Module.name`, or bare where they need no import.
pub struct Idioms {
    /// Functions that make a value into what its place needs, the likeliest first.
    pub conversions: &'static [&'static str],
    /// The same for those that first take one more argument, as `Cmd.map` does.
    pub adapters: &'static [&'static str],
    /// Sets of names that are easily written for each other, in whatever module.
    pub families: &'static [&'static [&'static str]],
    /// Values that stand for "nothing yet".
    pub neutral_names: &'static [&'static str],
    pub neutral_literals: fn() -> Vec<Spelled>,
    /// The function that takes a message and fits any type.
    pub placeholder: Option<&'static str>,
    /// The functions that are called for what they print, so that their results go unused.
    pub loggers: &'static [&'static str],
    /// Whether a field is read as `record.label`.
    pub has_field_access: bool,
    pub tuple: Brackets,
    pub list: Option<Brackets>,
    pub habits: &'static [Habit],
    pub remarks: &'static [Remark],
    /// What may end a top-level definition.
    pub terminator: Option<&'static str>,
}

impl Idioms {
    pub const NONE: Idioms = Idioms {
        conversions: &[],
        adapters: &[],
        families: &[],
        neutral_names: &[],
        neutral_literals: Vec::new,
        placeholder: None,
        loggers: &[],
        has_field_access: false,
        tuple: Brackets("(", ", ", ")"),
        list: None,
        habits: &[],
        remarks: &[],
        terminator: None,
    };
}

/// A literal with its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spelled {
    pub literal: Literal,
    pub text: String,
}

impl Spelled {
    pub fn new(literal: Literal, text: impl Into<String>) -> Self {
        Spelled { literal, text: text.into() }
    }
}

/// A spelling from another language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Habit {
    pub foreign: &'static str,
    pub local: Translation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Translation {
    /// This text in its place.
    Word(&'static str),
    /// It is not written at all.
    Nothing,
    /// It opens a form: `opening` stands for it, and `local` for the next `foreign`.
    Form { opening: &'static str, foreign: &'static str, local: &'static str },
    /// An operator that is a function here, with its operands in the other order if `is_flipped`.
    Function { name: &'static str, is_flipped: bool },
}

impl Habit {
    pub const fn word(foreign: &'static str, local: &'static str) -> Habit {
        Habit { foreign, local: Translation::Word(local) }
    }

    pub const fn needless(foreign: &'static str) -> Habit {
        Habit { foreign, local: Translation::Nothing }
    }

    /// A form in two pieces, such as `λ … .` for `fun … ->`.
    pub const fn form(foreign: [&'static str; 2], local: [&'static str; 2]) -> Habit {
        let form = Translation::Form { opening: local[0], foreign: foreign[1], local: local[1] };
        Habit { foreign: foreign[0], local: form }
    }
}

/// What to say of a paper's notation, where an error is at it and no habit mends that.
pub struct Remark {
    /// The signs or words that it is about.
    pub at: &'static [&'static str],
    /// What must stand somewhere before the sign, with its blanks left out, and somewhere after it.
    pub between: (&'static str, &'static str),
    pub says: &'static str,
}

impl Remark {
    pub const ARROW: Remark = Remark::on(&["→"], "write this arrow as `->`");

    pub const fn on(at: &'static [&'static str], says: &'static str) -> Remark {
        Remark { at, between: ("", ""), says }
    }
}

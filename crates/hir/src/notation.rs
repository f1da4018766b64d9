//! How a language writes types, values and terms. Each has one printer, which reads this.

use crate::{Con, Literal, Primitive};

pub struct Notation {
    pub types: TypeNotation,
    pub values: ValueNotation,
    pub terms: TermNotation,
}

/// A sequence's opening, separator and closing.
#[derive(Clone, Copy)]
pub struct Brackets(pub &'static str, pub &'static str, pub &'static str);

pub struct TypeNotation {
    /// The names of the types that the engine knows.
    pub names: &'static [(Con, &'static str)],
    pub variable_prefix: &'static str,
    /// Whether variables keep the names that annotations gave them, rather than `a`, `b`, ...
    pub keeps_variable_names: bool,
    pub keeps_aliases: bool,
    /// Without an opening bracket, the separator is an operator tighter than the arrow.
    pub tuple: Brackets,
    /// Without these, a list is a named type like any other.
    pub list: Option<Brackets>,
    /// The name of a list of characters, if it has one.
    pub char_list: Option<&'static str>,
    pub record: Brackets,
    pub after_label: &'static str,
    pub constraints: Constraints,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constraints {
    /// A variable is named after its class, and an open record is `{ r | x : t }`.
    InPlace,
    /// They stand before `=>`, and an open record is a variable that `has` fields.
    InFront,
}

impl TypeNotation {
    pub const ML: TypeNotation = TypeNotation {
        names: &[],
        variable_prefix: "'",
        keeps_variable_names: false,
        keeps_aliases: true,
        tuple: Brackets("", " * ", ""),
        list: None,
        char_list: None,
        record: Brackets("{ ", ", ", " }"),
        after_label: " : ",
        constraints: Constraints::InPlace,
    };

    pub fn name(&self, con: Con) -> &'static str {
        match con {
            Con::Opaque(name) => name.as_str(),
            Con::Declared(item) => item.name.as_str(),
            _ => self.names.iter().find(|entry| entry.0 == con).map_or("?", |entry| entry.1),
        }
    }
}

pub struct ValueNotation {
    pub function: &'static str,
    /// Whether a constructor or eliminator that lacks arguments prints by its name.
    pub names_partial_constructors: bool,
    /// What stands before and after the type's name in an eliminator.
    pub eliminator: (&'static str, &'static str),
    /// False, then true.
    pub booleans: [&'static str; 2],
    pub separator: &'static str,
    pub record: Brackets,
    pub after_label: &'static str,
    pub sorts_fields: bool,
    pub char_lists_are_strings: bool,
    /// The characters that are written after a backslash, each with the letter that stands for
    /// it. If there are any, the enclosing quote is escaped too.
    pub escapes: &'static [(char, char)],
    pub float: fn(f64) -> String,
    /// Whether a literal is put in parentheses where it is a constructor's argument.
    pub needs_parentheses: fn(&Literal) -> bool,
}

impl ValueNotation {
    pub const ML: ValueNotation = ValueNotation {
        function: "<fun>",
        names_partial_constructors: false,
        eliminator: ("", ""),
        booleans: ["false", "true"],
        separator: ", ",
        record: Brackets("{", ", ", "}"),
        after_label: ": ",
        sorts_fields: false,
        char_lists_are_strings: false,
        escapes: &[],
        float: |value| format!("{value:?}"),
        needs_parentheses: |_| false,
    };

    pub fn has_eliminators(&self) -> bool {
        !self.eliminator.0.is_empty()
    }

    pub fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Unit => "()".to_owned(),
            Literal::Bool(value) => self.booleans[usize::from(*value)].to_owned(),
            Literal::Int(value) => value.to_string(),
            Literal::Float(value) | Literal::Number(value) => (self.float)(value.get()),
            Literal::Char(character) => self.quote([*character], '\''),
            Literal::String(text) | Literal::Chars(text) => self.quote(text.chars(), '"'),
        }
    }

    pub fn quote(&self, text: impl IntoIterator<Item = char>, quote: char) -> String {
        let mut quoted = String::from(quote);
        for character in text {
            match self.escapes.iter().find(|escape| escape.0 == character) {
                Some(&(_, letter)) => quoted.extend(['\\', letter]),
                None if character == quote && !self.escapes.is_empty() => {
                    quoted.extend(['\\', quote])
                }
                None => quoted.push(character),
            }
        }
        quoted.push(quote);
        quoted
    }
}

pub struct TermNotation {
    /// Before and after a function's parameters.
    pub lambda: (&'static str, &'static str),
    /// After the value of a `let`: a sign, and then a keyword. Either may be empty.
    pub let_in: (&'static str, &'static str),
    /// The keyword after `let` by which a definition sees itself, if it needs one.
    pub recursion: Option<&'static str>,
    /// Whether a `let` may have its annotation before its `=`.
    pub annotates_in_place: bool,
    /// The keywords around the subject of a match.
    pub matching: (&'static str, &'static str),
    /// What starts an arm. Without it, each arm starts a line.
    pub before_arm: Option<&'static str>,
    /// What ends a record pattern that allows more fields. Without it, a pattern is only labels.
    pub more_fields: Option<&'static str>,
    /// The operators that are defined in a library, with the primitive that each stands for.
    pub library_operators: &'static [(&'static str, Primitive)],
    pub big_step: BigStepNotation,
}

/// How the language's own description writes a judgement of evaluation.
pub struct BigStepNotation {
    pub environment: &'static str,
    pub arrow: &'static str,
    /// The outcome of a term that fails.
    pub failure: &'static str,
    pub rule_prefix: &'static str,
    /// The rules that have another name than usual.
    pub renamed_rules: &'static [(&'static str, &'static str)],
}

impl TermNotation {
    pub const ML: TermNotation = TermNotation {
        lambda: ("fun ", " -> "),
        let_in: ("", "in"),
        recursion: Some("rec"),
        annotates_in_place: true,
        matching: ("match", "with"),
        before_arm: Some("|"),
        more_fields: Some("..."),
        library_operators: &[],
        big_step: BigStepNotation {
            environment: "Δ",
            arrow: "⇝",
            failure: "error",
            rule_prefix: "E-",
            renamed_rules: &[],
        },
    };
}

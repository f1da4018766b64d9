//! Writes JSON decoders and encoders. What the one writes, the other reads.
//!
//! | Type | JSON |
//! | --- | --- |
//! | A record | An object |
//! | A tuple, `List`, `Array`, `Set` | An array |
//! | `Maybe` | The value, or `null` |
//! | `Dict` | An object if its keys are strings, and else an array of pairs |
//! | `Time.Posix` | Milliseconds |
//! | Constructors without fields | The name, as a string |
//! | One constructor with one field | That field |
//! | Other constructors | `{ "tag": name, "args": [ … ] }` |

mod decoder;
mod encoder;

use hir::Name;
use hir::codec::{Codec, Codecs, Destination, Direction, LibraryName, Shape, Variant};

pub(crate) struct Json;

const DECODE: &str = "Json.Decode";
const ENCODE: &str = "Json.Encode";

impl Codecs for Json {
    fn format(&self) -> &'static str {
        "JSON"
    }

    fn library(&self) -> &'static str {
        DECODE
    }

    fn marker(&self, direction: Direction) -> LibraryName {
        let (module, name) = match direction {
            Direction::Decode => (DECODE, "Decoder"),
            Direction::Encode => (ENCODE, "Value"),
        };
        LibraryName { module: Name::new(module), name: Name::new(name) }
    }

    fn knows(&self, LibraryName { module, name }: LibraryName) -> bool {
        match (module.as_str(), name.as_str()) {
            ("Basics", "Int" | "Float" | "Bool") | (DECODE | ENCODE, "Value") | ("", "List") => {
                true
            }
            (_, "String" | "List" | "Maybe" | "Array" | "Set" | "Dict") => module == name,
            _ => false,
        }
    }

    fn function_name(&self, direction: Direction, type_name: &str) -> String {
        let (first, rest) = type_name.split_at(type_name.ceil_char_boundary(1));
        match direction {
            Direction::Decode => format!("{}{rest}Decoder", first.to_lowercase()),
            Direction::Encode => format!("encode{}{rest}", first.to_uppercase()),
        }
    }

    fn write(&self, direction: Direction, codec: &Codec, file: &dyn Destination) -> Option<String> {
        match direction {
            Direction::Decode => decoder::definition(codec, file),
            Direction::Encode => encoder::definition(codec, file),
        }
    }
}

/// An expression on one line.
#[derive(Clone)]
struct Term {
    text: String,
    is_atom: bool,
}

impl Term {
    fn atom(text: impl Into<String>) -> Term {
        Term { text: text.into(), is_atom: true }
    }

    fn compound(text: String) -> Term {
        Term { text, is_atom: false }
    }

    fn string(text: &str) -> Term {
        Term::atom(format!("\"{text}\""))
    }

    /// For a term that is a name or a call.
    fn of(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments
            .into_iter()
            .fold(self, |call, it| Term::compound(format!("{} {}", call.text, it.argument())))
    }

    fn argument(&self) -> String {
        if self.is_atom { self.text.clone() } else { format!("({})", self.text) }
    }
}

/// A name of elm/core or elm/time.
fn library(file: &dyn Destination, module: &str, name: &str) -> Option<Term> {
    file.spell(module, module, name).map(Term::atom)
}

/// The type with its parameters.
fn applied_type(codec: &Codec) -> Term {
    Term::atom(&codec.type_name)
        .of(codec.parameters.iter().map(|it| Term::atom(it.variable.as_str())))
}

/// The function's name, and the parameters that it has for those of the type.
fn head(codec: &Codec) -> String {
    Term::atom(&codec.function).of(codec.parameters.iter().map(|it| Term::atom(&it.function))).text
}

fn is_posix(name: Option<LibraryName>) -> bool {
    name.is_some_and(|it| (it.module.as_str(), it.name.as_str()) == ("Time", "Posix"))
}

fn has_string_keys(arguments: &[Shape]) -> bool {
    matches!(arguments, [Shape::Known { name, .. }, _] if name.name.as_str() == "String")
}

fn is_enumeration(variants: &[Variant]) -> bool {
    variants.iter().all(|variant| variant.fields.is_empty())
}

fn describe(name: Option<LibraryName>) -> &'static str {
    name.map_or("this type", |it| it.name.as_str())
}

fn indented(text: &str, columns: usize) -> String {
    let indent = " ".repeat(columns);
    let lines = text
        .lines()
        .map(|line| if line.is_empty() { String::new() } else { format!("{indent}{line}") });
    lines.collect::<Vec<_>>().join("\n")
}

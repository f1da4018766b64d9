//! Values as text. A lazy value is evaluated only as far as it is printed.

use hir::Name;
use hir::notation::{Brackets, ValueNotation};
use runtime::{Appearance, Head, Host, Kind, Letter, Outcome, Value};

use super::Machine;
use crate::code::Title;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    /// Whether it ends early, in `…`.
    pub is_cut: bool,
}

enum Piece {
    Text(&'static str),
    /// Written even after a cut, so that brackets pair up.
    Closing(&'static str),
    Value(Value),
    /// A constructor's field, which may need parentheses.
    Argument(Value),
    /// The items of a list after its first.
    RestOfList(Value),
}

/// How one value is written, without what is inside it.
enum Form {
    Word(String),
    Pieces(Vec<Piece>),
}

impl Machine<'_> {
    pub(super) fn print(&mut self, value: Value, most_parts: usize) -> Outcome<Printed> {
        let notation = &self.program.language().notation().values;
        let (mut text, mut parts) = (String::new(), 0);
        let mut pending = vec![Piece::Value(value)];
        while let Some(piece) = pending.pop() {
            let (value, is_argument) = match piece {
                // A constructor keeps a mark for each field, so as not to look partly applied.
                Piece::Argument(_) if parts > most_parts => {
                    text.push_str(" …");
                    continue;
                }
                Piece::Text(_) | Piece::Value(_) | Piece::RestOfList(_) if parts > most_parts => {
                    continue;
                }
                Piece::Text(word) | Piece::Closing(word) => {
                    text.push_str(word);
                    continue;
                }
                Piece::RestOfList(rest) => {
                    if let Some((next, rest)) = rest.as_cons() {
                        pending.extend([
                            Piece::RestOfList(rest.clone()),
                            Piece::Value(next.clone()),
                            Piece::Text(notation.separator),
                        ]);
                    }
                    continue;
                }
                Piece::Value(value) => (value, false),
                Piece::Argument(value) => (value, true),
            };
            parts += 1;
            if parts > most_parts {
                text.push('…');
                continue;
            }
            self.guard.step()?;
            self.guard.reserve_buffer(text.len())?;
            let value = if let Value::Thunk(_) = value { self.call(&value, &[])? } else { value };
            let is_bracketed = is_argument
                && value.as_literal().is_some_and(|literal| (notation.needs_parentheses)(&literal));
            match self.form(notation, &value, is_argument) {
                Form::Word(word) if is_bracketed => text.extend(["(", &word, ")"]),
                Form::Word(word) => text.push_str(&word),
                Form::Pieces(pieces) => pending.extend(pieces.into_iter().rev()),
            }
        }
        Ok(Printed { text, is_cut: parts > most_parts })
    }

    fn form(&self, notation: &ValueNotation, value: &Value, is_argument: bool) -> Form {
        match (self.semantics.appearance)(value) {
            Some(Appearance::Word(word)) => return Form::Word(word),
            Some(Appearance::Applied(name, inside)) => {
                return applied(name, &[inside], is_argument);
            }
            None => {}
        }
        if let Value::Char(letter) = value {
            return Form::Word(notation.quote(letter.chars(), '\''));
        }
        if let Some(literal) = value.as_literal() {
            return Form::Word(notation.literal(&literal));
        }
        let (head, fields) = (value.head().unwrap_or(Head::UNLINKED), value.fields());
        match head.kind() {
            Kind::List => list(notation, value),
            Kind::Tuple => sequence(
                Brackets("(", notation.separator, ")"),
                fields.iter().map(|part| vec![Piece::Value(part.clone())]),
            ),
            Kind::Record => record(notation, head.labels(), fields),
            Kind::Closure | Kind::Partial => {
                let title = self.function(head).compiled().and_then(|function| function.title);
                let title = title.filter(|_| notation.names_partial_constructors);
                function(notation, title, fields.get(1..).unwrap_or_default(), is_argument)
            }
            _ => match head.constructor_name() {
                Some(name) => applied(name.as_str(), fields, is_argument),
                None => Form::Word("<accessor>".to_owned()),
            },
        }
    }
}

fn sequence(brackets: Brackets, parts: impl Iterator<Item = Vec<Piece>>) -> Form {
    let Brackets(open, separator, close) = brackets;
    let separated = parts.enumerate().flat_map(|(at, part)| {
        [Piece::Text(if at == 0 { open } else { separator })].into_iter().chain(part)
    });
    Form::Pieces(separated.chain([Piece::Closing(close)]).collect())
}

fn applied(name: &'static str, fields: &[Value], is_argument: bool) -> Form {
    let (open, close) = if is_argument && !fields.is_empty() { ("(", ")") } else { ("", "") };
    let fields = fields.iter().map(|field| vec![Piece::Argument(field.clone())]);
    sequence(Brackets(open, " ", close), [vec![Piece::Text(name)]].into_iter().chain(fields))
}

fn list(notation: &ValueNotation, list: &Value) -> Form {
    match list.as_cons() {
        None => Form::Word("[]".to_owned()),
        Some((Value::Char(_), _)) if notation.char_lists_are_strings => {
            let letters = list.items().filter_map(|item| item.to::<Letter>().ok());
            Form::Word(notation.quote(letters.flat_map(Letter::chars), '"'))
        }
        Some((first, rest)) => Form::Pieces(vec![
            Piece::Text("["),
            Piece::Value(first.clone()),
            Piece::RestOfList(rest.clone()),
            Piece::Closing("]"),
        ]),
    }
}

fn record(notation: &ValueNotation, labels: &[Name], fields: &[Value]) -> Form {
    if fields.is_empty() {
        return Form::Word("{}".to_owned());
    }
    let field = |(label, value): (&Name, &Value)| {
        let label = [label.as_str(), notation.after_label].map(Piece::Text);
        label.into_iter().chain([Piece::Value(value.clone())]).collect()
    };
    sequence(notation.record, labels.iter().zip(fields).map(field))
}

/// `arguments` are those that it has had so far, if it has a title.
fn function(
    notation: &ValueNotation,
    title: Option<Title>,
    arguments: &[Value],
    is_argument: bool,
) -> Form {
    match title {
        Some(Title::Constructor(name)) => applied(name.as_str(), arguments, is_argument),
        Some(Title::Eliminator(name)) if arguments.is_empty() => {
            Form::Word(format!("{}{name}{}", notation.eliminator.0, notation.eliminator.1))
        }
        _ => Form::Word(notation.function.to_owned()),
    }
}

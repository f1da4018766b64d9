//! `JSON.parse`. A program can read the message of a mistake, so these are those of Node.js 20.

use runtime::{Guard, Outcome, Text, Value};

use crate::values::internal::{ARRAY, NULL};

/// An array or an object whose end has not been read. They nest as deep as memory allows.
enum Open {
    Array(Vec<Value>),
    /// With the key whose value is being read.
    Object(Vec<(Value, Value)>, Value),
}

struct Parser<'t> {
    text: &'t Text,
    units: &'t [u16],
    at: usize,
}

/// The value, or the message of the first mistake.
pub(super) fn parse(guard: &Guard<'_>, text: &Text) -> Outcome<Result<Value, String>> {
    let mut parser = Parser { text, units: text, at: 0 };
    let mut open = Vec::new();
    let mut last: Option<Value> = None;
    loop {
        guard.step()?;
        // The list of open parts doubles as it grows, and each has a list of its own.
        guard.reserve(4 * size_of_val(&*open))?;
        let next = match (last.take(), open.pop()) {
            (None, around) => {
                open.extend(around);
                parser.value_or_opening(&mut open)
            }
            (Some(value), Some(around)) => parser.after_part(value, around, &mut open),
            (Some(value), None) if parser.next_token().is_none() => return Ok(Ok(value)),
            (Some(_), None) => Err(parser.at_position("Unexpected non-whitespace character after")),
        };
        match next {
            Ok(value) => last = value,
            Err(mistake) => return Ok(Err(mistake)),
        }
    }
}

impl Parser<'_> {
    /// The next code unit, with all that are not ASCII as one.
    fn peek(&self) -> Option<u8> {
        self.units.get(self.at).map(|&unit| unit.min(0x80) as u8)
    }

    fn eat(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let is_there = self.peek().is_some_and(wanted);
        self.at += usize::from(is_there);
        is_there
    }

    fn next_token(&mut self) -> Option<u8> {
        while self.eat(|unit| b" \t\r\n".contains(&unit)) {}
        self.peek()
    }

    fn eat_token(&mut self, token: u8) -> bool {
        self.next_token();
        self.eat(|unit| unit == token)
    }

    /// A whole value, or `None` if one has been opened.
    fn value_or_opening(&mut self, open: &mut Vec<Open>) -> Result<Option<Value>, String> {
        Ok(Some(match self.next_token() {
            Some(b'"') => self.string()?,
            Some(b'-' | b'0'..=b'9') => self.number()?,
            Some(b't') => self.word("true", true.into())?,
            Some(b'f') => self.word("false", false.into())?,
            Some(b'n') => self.word("null", Value::Atom(NULL))?,
            _ if self.eat_token(b'[') => {
                if !self.eat_token(b']') {
                    open.push(Open::Array(Vec::new()));
                    return Ok(None);
                }
                Value::Atom(ARRAY)
            }
            _ if self.eat_token(b'{') => {
                if !self.eat_token(b'}') {
                    let key = self.key(
                        "Expected property name or '}' in",
                        Some("Expected ':' after property name in"),
                    )?;
                    open.push(Open::Object(Vec::new(), key));
                    return Ok(None);
                }
                object(&[])?
            }
            _ => return Err(self.unexpected()),
        }))
    }

    /// Adds a part to what is around it, and gives that if it ends here.
    fn after_part(
        &mut self,
        part: Value,
        around: Open,
        open: &mut Vec<Open>,
    ) -> Result<Option<Value>, String> {
        match around {
            Open::Array(mut items) => {
                items.push(part);
                if self.eat_token(b']') {
                    return Ok(Some(Value::node(ARRAY, items)));
                } else if !self.eat_token(b',') {
                    return Err(self.at_position("Expected ',' or ']' after array element in"));
                }
                open.push(Open::Array(items));
            }
            Open::Object(mut members, key) => {
                members.push((key, part));
                if self.eat_token(b'}') {
                    return object(&members).map(Some);
                } else if !self.eat_token(b',') {
                    return Err(self.at_position("Expected ',' or '}' after property value in"));
                }
                let key = self.key("Expected double-quoted property name in", None)?;
                open.push(Open::Object(members, key));
            }
        }
        Ok(None)
    }

    /// A key and its colon, given what to say if either is missing.
    fn key(&mut self, no_key: &str, no_colon: Option<&str>) -> Result<Value, String> {
        if self.next_token() != Some(b'"') {
            return Err(self.at_position(no_key));
        }
        let key = self.string()?;
        if self.eat_token(b':') {
            return Ok(key);
        }
        Err(no_colon.map_or_else(|| self.unexpected(), |message| self.at_position(message)))
    }

    fn word(&mut self, word: &str, value: Value) -> Result<Value, String> {
        let is_there = word.bytes().all(|letter| self.eat(|unit| unit == letter));
        if is_there { Ok(value) } else { Err(self.unexpected()) }
    }

    fn digits(&mut self, if_none: &str) -> Result<(), String> {
        let start = self.at;
        while self.eat(|unit| unit.is_ascii_digit()) {}
        if self.at > start { Ok(()) } else { Err(self.at_position(if_none)) }
    }

    fn number(&mut self) -> Result<Value, String> {
        let start = self.at;
        self.eat(|unit| unit == b'-');
        if !self.eat(|unit| unit == b'0') {
            self.digits("No number after minus sign in")?;
        } else if self.peek().is_some_and(|unit| unit.is_ascii_digit()) {
            return Err(self.unexpected());
        }
        if self.eat(|unit| unit == b'.') {
            self.digits("Unterminated fractional number in")?;
        }
        if self.eat(|unit| b"eE".contains(&unit)) {
            self.eat(|unit| b"+-".contains(&unit));
            self.digits("Exponent part is missing a number in")?;
        }
        let spelling = String::from_utf16_lossy(&self.units[start..self.at]);
        Ok(spelling.parse().unwrap_or(f64::NAN).into())
    }

    fn string(&mut self) -> Result<Value, String> {
        self.at += 1;
        let mut unescaped = Vec::new();
        loop {
            let start = self.at;
            while self.eat(|unit| unit >= b' ' && !b"\"\\".contains(&unit)) {}
            let plain = start..self.at;
            if self.eat(|unit| unit == b'\\') {
                unescaped.extend_from_slice(&self.units[plain]);
                unescaped.push(self.escape()?);
            } else if !self.eat(|unit| unit == b'"') {
                return Err(self.at_position(match self.peek() {
                    Some(_) => "Bad control character in string literal in",
                    None => "Unterminated string in",
                }));
            } else if unescaped.is_empty() {
                return Ok(self.text.slice(plain));
            } else {
                unescaped.extend_from_slice(&self.units[plain]);
                return Ok(unescaped.into());
            }
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<u16, String> {
        if self.eat(|unit| unit == b'u') {
            return (0..4).try_fold(0, |code, _| {
                let digit = self.peek().and_then(|unit| char::from(unit).to_digit(16));
                let digit = digit.ok_or_else(|| self.at_position("Bad Unicode escape in"))?;
                self.at += 1;
                Ok(code << 4 | digit as u16)
            });
        }
        let meant = match self.units.get(self.at).map(|&unit| u8::try_from(unit)) {
            Some(Ok(b'/')) => b'/',
            Some(Ok(letter)) => match super::print::ESCAPES.iter().find(|it| it.1 == letter) {
                Some(escape) => escape.0,
                None => return Err(self.at_position("Bad escaped character in")),
            },
            _ => return Err(self.unexpected()),
        };
        self.at += 1;
        Ok(meant.into())
    }

    fn at_position(&self, message: &str) -> String {
        format!("{message} JSON at position {}", self.at)
    }

    fn unexpected(&self) -> String {
        const CONTEXT: usize = 10;
        let (at, length) = (self.at, self.units.len());
        let excerpt = |from: usize, to: usize| String::from_utf16_lossy(&self.units[from..to]);
        let around = match self.peek() {
            None => return "Unexpected end of JSON input".to_owned(),
            Some(b'-' | b'0'..=b'9') => return self.at_position("Unexpected number in"),
            Some(b'"') => return self.at_position("Unexpected string in"),
            _ if length <= 2 * CONTEXT => {
                let whole = excerpt(0, length);
                if ["undefined", "NaN", "Infinity", "[object Object]"].contains(&&*whole) {
                    return format!("\"{whole}\" is not valid JSON");
                }
                format!("\"{whole}\"")
            }
            _ if at < CONTEXT => format!("\"{}\"...", excerpt(0, at + CONTEXT)),
            _ if at < length - CONTEXT => {
                format!("...\"{}\"...", excerpt(at - CONTEXT, at + CONTEXT))
            }
            _ => format!("...\"{}\"", excerpt(at - CONTEXT, length)),
        };
        format!("Unexpected token '{}', {around} is not valid JSON", excerpt(at, at + 1))
    }
}

fn object(members: &[(Value, Value)]) -> Result<Value, String> {
    super::object(members).map_err(|failure| failure.message)
}

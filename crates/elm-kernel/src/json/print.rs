//! `JSON.stringify`.

use runtime::heap::Charge;
use runtime::{Guard, Head, Outcome, Value};
use syntax::with_stack;

use crate::numbers::show_number;
use crate::values::internal::{ARRAY, OBJECT};

/// Each character that has a short escape, with the letter that follows the backslash.
pub(super) const ESCAPES: &[(u8, u8)] = &[
    (b'"', b'"'),
    (b'\\', b'\\'),
    (0x08, b'b'),
    (0x0C, b'f'),
    (b'\n', b'n'),
    (b'\r', b'r'),
    (b'\t', b't'),
];

pub(super) fn stringify(guard: &Guard<'_>, json: &Value, indent: usize) -> Outcome {
    const WIDEST_INDENT: usize = 10;
    let mut printer = Printer { guard, indent: indent.min(WIDEST_INDENT), out: Vec::new() };
    printer.value(json, 0)?;
    guard.reserve_text(printer.out.len())?;
    Ok(printer.out.into())
}

struct Printer<'g> {
    guard: &'g Guard<'g>,
    indent: usize,
    out: Vec<u16>,
}

impl Printer<'_> {
    fn word(&mut self, word: &str) {
        self.out.extend(word.encode_utf16());
    }

    fn value(&mut self, json: &Value, depth: usize) -> Outcome<()> {
        // Rust's stack counts against the memory limit, since JSON may nest without bound.
        const FRAMES_BYTES: usize = 1024;
        let _charge = Charge::new(FRAMES_BYTES);
        self.guard.step()?;
        self.guard.reserve_text(self.out.len())?;
        match (json, json.head()) {
            (Value::Text(text), _) => self.string(text),
            (Value::Float(number), _) if number.get().is_finite() => {
                self.word(&show_number(number.get()));
            }
            (_, Some(Head::TUPLE)) => self.word("undefined"),
            (_, Some(Head::TRUE)) => self.word("true"),
            (_, Some(Head::FALSE)) => self.word("false"),
            (_, Some(ARRAY)) => {
                self.sequence(["[", "]"], json.fields().iter().map(|item| (None, item)), depth)?;
            }
            (_, Some(OBJECT)) => {
                let members = super::members(json).map(|(key, value)| (Some(key), value));
                self.sequence(["{", "}"], members, depth)?;
            }
            _ => self.word("null"),
        }
        Ok(())
    }

    fn sequence<'v>(
        &mut self,
        [open, close]: [&str; 2],
        parts: impl ExactSizeIterator<Item = (Option<&'v Value>, &'v Value)>,
        depth: usize,
    ) -> Outcome<()> {
        let is_empty = parts.len() == 0;
        self.word(open);
        for (at, (key, value)) in parts.enumerate() {
            self.word(if at > 0 { "," } else { "" });
            self.new_line(depth + 1);
            if let Some(key) = key {
                self.string(key.to()?);
                self.word(if self.indent > 0 { ": " } else { ":" });
            }
            with_stack(|| self.value(value, depth + 1))?;
        }
        if !is_empty {
            self.new_line(depth);
        }
        self.word(close);
        Ok(())
    }

    fn new_line(&mut self, depth: usize) {
        if self.indent > 0 {
            self.word("\n");
            self.out.extend(std::iter::repeat_n(u16::from(b' '), depth * self.indent));
        }
    }

    fn string(&mut self, text: &[u16]) {
        self.word("\"");
        for decoded in char::decode_utf16(text.iter().copied()) {
            match decoded {
                Ok(it) if let Some(escape) = ESCAPES.iter().find(|e| char::from(e.0) == it) => {
                    self.out.extend([b'\\', escape.1].map(u16::from));
                }
                Ok(control @ ..' ') => self.word(&format!("\\u{:04x}", u32::from(control))),
                Ok(plain) => self.out.extend_from_slice(plain.encode_utf16(&mut [0; 2])),
                Err(half) => self.word(&format!("\\u{:04x}", half.unpaired_surrogate())),
            }
        }
        self.word("\"");
    }
}

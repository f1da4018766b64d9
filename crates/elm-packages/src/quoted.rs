//! A JSON string that knows where it was written.

use std::cmp::Ordering;
use std::fmt;

use hir::Name;
use serde::de::{Deserialize, Deserializer, Error, Visitor};
use syntax::{TextRange, TextSize};

/// Compared by its text alone.
#[derive(Clone, Copy)]
pub(crate) struct Quoted {
    pub text: Name,
    /// serde_json lends a slice of its input for a string without escapes. This is the slice's
    /// address, whose distance from that of the input is the string's offset.
    address: Option<usize>,
}

impl Quoted {
    /// The compiler does not decode escapes in names, so it refuses `elm\/core`.
    pub fn has_escapes(self) -> bool {
        self.address.is_none()
    }

    /// Without the quotes. `json` is the very text that this was parsed from.
    pub fn inner_range(self, json: &str) -> Option<TextRange> {
        let start = self.address?.checked_sub(json.as_ptr().addr())?;
        Some(syntax::range(start, start + self.text.len()))
    }

    /// With the quotes, or else the start of the file.
    pub fn range(self, json: &str) -> TextRange {
        let quote = TextSize::of('"');
        let with_quotes =
            |inner: TextRange| TextRange::new(inner.start() - quote, inner.end() + quote);
        self.inner_range(json).map(with_quotes).unwrap_or_default()
    }
}

impl<'de> Deserialize<'de> for Quoted {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(QuotedVisitor)
    }
}

struct QuotedVisitor;

impl<'de> Visitor<'de> for QuotedVisitor {
    type Value = Quoted;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<Quoted, E> {
        Ok(Quoted { text: Name::new(text), address: Some(text.as_ptr().addr()) })
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Quoted, E> {
        Ok(Quoted { text: Name::new(text), address: None })
    }
}

impl PartialEq for Quoted {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Quoted {}

impl Ord for Quoted {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text.cmp(&other.text)
    }
}

impl PartialOrd for Quoted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

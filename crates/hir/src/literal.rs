use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    Float(Float),
    /// A whole number that may be of any type in the language's numeric class.
    Number(Float),
    Char(char),
    String(Arc<str>),
    /// A string that is a list of characters.
    Chars(Arc<str>),
}

/// A double that is equal to another when its bits are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float(u64);

impl Float {
    #[inline]
    pub fn new(value: f64) -> Self {
        Float(value.to_bits())
    }

    #[inline]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// The text of a string that spans lines, which must not depend on how the file was saved.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

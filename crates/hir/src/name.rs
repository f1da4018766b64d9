use std::fmt;

/// An interned name: copied and compared in one step, ordered by its text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(ustr::Ustr);

impl Name {
    pub fn new(text: &str) -> Self {
        Name(ustr::ustr(text))
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_str()
    }

    /// The symbol of a prefix operator: see [`prefix_name`].
    pub fn as_prefix(self) -> Option<&'static str> {
        self.as_str().strip_prefix(PREFIX)
    }

    /// Whether the name is made of symbols, and so needs parentheses to stand alone.
    pub fn is_operator(self) -> bool {
        self.starts_with(|first: char| first.is_ascii_punctuation() && first != '_')
    }
}

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        if self == other { std::cmp::Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

const PREFIX: &str = "prefix ";

/// The name of a prefix operator, which no program can spell or hide.
pub fn prefix_name(symbol: &str) -> String {
    format!("{PREFIX}{symbol}")
}

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::interner::{Interned, intern};

/// An interned name: copied and compared in one step, ordered by its text.
#[derive(Clone, Copy)]
pub struct Name(&'static Interned);

impl Name {
    pub fn new(text: &str) -> Self {
        Name(intern(text))
    }

    #[inline]
    pub fn as_str(self) -> &'static str {
        self.0.text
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

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Name {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.opening.cmp(&other.0.opening).then_with(|| self.as_str().cmp(other.as_str()))
    }
}

impl PartialOrd for Name {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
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

//! The side conditions of rules, as text.

use hir::{Name, Phrase, Word, phrase};

use super::Printer;
use crate::pattern::Pattern;
use crate::substitution::Bindings;
use crate::term::Term;

/// The most characters of a term in a side condition.
pub(crate) const NARROW: usize = 32;

impl Printer {
    /// `x ↦ 1, y ↦ 2`, with this arrow.
    pub fn bindings(&self, bindings: &[(Name, Term)], arrow: &str, width: usize) -> Phrase {
        let each = bindings.iter().map(|(name, value)| {
            phrase![self.variable(*name), " ", arrow, " ", self.line(value, None, width)]
        });
        Phrase::joined(each, ", ")
    }

    /// `match(x :: _, [1, 2]) = {x ↦ 1}`
    pub fn matching(&self, pattern: &Pattern, value: &Term, bindings: Option<&Bindings>) -> Phrase {
        let outcome = match bindings {
            Some(bindings) => phrase!["{", self.bindings(bindings, "↦", NARROW), "}"],
            None => Phrase::of(Word::Meta, "false"),
        };
        let (pattern, value) = (self.pattern(pattern), self.line(value, None, NARROW));
        phrase![Phrase::of(Word::Meta, "match"), "(", pattern, ", ", value, ") = ", outcome]
    }
}

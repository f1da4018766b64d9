//! Where a language's values behave in a way of their own.

use std::cmp::Ordering;

use hir::{Lang, Literal};

use crate::testing::Framework;
use crate::{CharOrder, Guard, Native, Outcome, Relation, Value};

/// What [`hir::Language::semantics`] gives.
pub struct Semantics {
    pub equal: fn(&Guard<'_>, &Value, &Value) -> Outcome<bool>,
    pub char_order: CharOrder,
    /// What a comparison means, given its usual meaning and those operands that are literals.
    pub relation: fn(Relation, [Option<&Literal>; 2]) -> Relation,
    /// For a value that is not printed as it was built.
    pub appearance: fn(&Value) -> Option<Appearance>,
    /// Implements each function that is declared but not defined, such as an Elm port. It takes the
    /// function's name, and then the argument.
    pub declared: Option<&'static Native>,
    pub tests: Option<&'static dyn Framework>,
}

pub enum Appearance {
    Word(String),
    /// A function's name, and the argument from which it would build the value.
    Applied(&'static str, Value),
}

impl Semantics {
    pub const ML: Semantics = Semantics {
        equal: |guard, left, right| {
            Ok(Semantics::ML.order(guard, left, right)? == Some(Ordering::Equal))
        },
        char_order: CharOrder::CodePoints,
        relation: |usual, _| usual,
        appearance: |_| None,
        declared: None,
        tests: None,
    };

    pub fn of(language: Lang) -> &'static Semantics {
        language.0.semantics().and_then(|own| own.downcast_ref()).unwrap_or(&Semantics::ML)
    }

    #[inline]
    pub fn holds(
        &self,
        guard: &Guard<'_>,
        relation: Relation,
        left: &Value,
        right: &Value,
    ) -> Outcome<bool> {
        Ok(relation.admits(match (left, right) {
            (Value::Float(a), Value::Float(b)) => a.get().partial_cmp(&b.get()),
            (Value::Int(a), Value::Int(b)) => a.partial_cmp(b),
            (Value::Char(a), Value::Char(b)) => Some(self.char_order.compare(*a, *b)),
            _ => self.compare(guard, relation, left, right)?,
        }))
    }

    #[inline(never)]
    fn compare(
        &self,
        guard: &Guard<'_>,
        relation: Relation,
        left: &Value,
        right: &Value,
    ) -> Outcome<Option<Ordering>> {
        if relation.needs_order() {
            return self.order(guard, left, right);
        }
        Ok((self.equal)(guard, left, right)?.then_some(Ordering::Equal))
    }
}

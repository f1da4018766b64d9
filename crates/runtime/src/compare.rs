//! How two values stand to each other.

use std::cmp::Ordering;

use hir::Primitive;
use smallvec::SmallVec;

use crate::{Failure, Guard, Kind, Letter, Outcome, Semantics, Value};

/// The results of a comparison for which an operator gives true. A result is an `Ordering`, or `None`
/// for values that differ but have no order, such as NaN and any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation(u8);

impl Relation {
    pub const LESS: Relation = Relation(1);
    pub const EQUAL: Relation = Relation(2);
    pub const GREATER: Relation = Relation(4);
    pub const UNORDERED: Relation = Relation(8);

    /// What an operator means in IEEE 754.
    pub fn of(primitive: Primitive) -> Option<Relation> {
        Some(match primitive {
            Primitive::Equal => Relation::EQUAL,
            Primitive::NotEqual => Relation::EQUAL.negated(),
            Primitive::Less => Relation::LESS,
            Primitive::LessOrEqual => Relation::LESS.or(Relation::EQUAL),
            Primitive::Greater => Relation::GREATER,
            Primitive::GreaterOrEqual => Relation::GREATER.or(Relation::EQUAL),
            _ => return None,
        })
    }

    pub fn or(self, other: Relation) -> Relation {
        Relation(self.0 | other.0)
    }

    pub fn negated(self) -> Relation {
        Relation(!self.0 & 0b1111)
    }

    #[inline]
    pub fn admits(self, result: Option<Ordering>) -> bool {
        let bit = result.map_or(3, |order| order as i8 + 1);
        self.0 >> bit & 1 == 1
    }

    /// Whether it matters which side is the greater, and not only whether they are equal.
    #[inline]
    pub fn needs_order(self) -> bool {
        self.admits(Some(Ordering::Less)) != self.admits(Some(Ordering::Greater))
    }
}

#[derive(Clone, Copy)]
pub enum CharOrder {
    CodePoints,
    /// As strings of UTF-16 are, which puts emoji before U+E000 to U+FFFF.
    CodeUnits,
}

impl CharOrder {
    #[inline]
    pub(crate) fn compare(self, left: Letter, right: Letter) -> Ordering {
        match self {
            CharOrder::CodePoints => left.chars().cmp(right.chars()),
            CharOrder::CodeUnits => left.cmp(&right),
        }
    }
}

impl Semantics {
    /// Compares from the left and stops at the first difference.
    #[inline]
    pub fn order(
        &self,
        guard: &Guard<'_>,
        left: &Value,
        right: &Value,
    ) -> Outcome<Option<Ordering>> {
        Ok(match (left, right) {
            (Value::Int(a), Value::Int(b)) => a.partial_cmp(b),
            (Value::Float(a), Value::Float(b)) => a.get().partial_cmp(&b.get()),
            (Value::Char(a), Value::Char(b)) => Some(self.char_order.compare(*a, *b)),
            (Value::Text(a), Value::Text(b)) => a.read(guard)?.partial_cmp(b.read(guard)?),
            _ => return self.order_of_parts(guard, left, right),
        })
    }

    fn order_of_parts(
        &self,
        guard: &Guard<'_>,
        left: &Value,
        right: &Value,
    ) -> Outcome<Option<Ordering>> {
        if left.head().is_none() {
            return Err(Failure::wrong_operands());
        }
        let mut pending = SmallVec::<[_; 8]>::from_iter([(left, right)]);
        while let Some((left, right)) = pending.pop() {
            // Shared parts can make a small value very long to walk.
            guard.step()?;
            let Some(head) = left.head() else {
                match self.order(guard, left, right)? {
                    Some(Ordering::Equal) => continue,
                    different => return Ok(different),
                }
            };
            let other = right.head().filter(|other| {
                other.kind() == head.kind() || (other.is_function() && head.is_function())
            });
            let other = other.ok_or_else(Failure::wrong_operands)?;
            match head.kind() {
                _ if head.is_function() => return Err(Failure::compared_functions()),
                _ if head == other && left.fields().len() == right.fields().len() => {
                    pending.extend(left.fields().iter().zip(right.fields()).rev());
                }
                Kind::Bool | Kind::List => {
                    return Ok(head.position().partial_cmp(&other.position()));
                }
                Kind::Constructor => return Ok(None),
                Kind::Record => {
                    for (&label, field) in head.labels().iter().zip(left.fields()).rev() {
                        pending
                            .push((field, right.field(label).ok_or_else(Failure::wrong_operands)?));
                    }
                }
                _ => return Err(Failure::wrong_operands()),
            }
        }
        Ok(Some(Ordering::Equal))
    }
}

//! `==` and `compare`.

use std::cmp::Ordering;

use hir::Literal;
use runtime::{Failure, Guard, Kind, Native, Outcome, Relation, Value, pure};
use smallvec::SmallVec;

use crate::values::{ORDER, internal};
use crate::{SEMANTICS, collections, json};

pub(crate) const NATIVES: &[Native] = &[pure!("Utils.compare", guard, |a: &Value, b: &Value| {
    let [less, equal, greater] = *ORDER;
    Value::Atom(match SEMANTICS.order(guard, a, b)? {
        Some(Ordering::Less) => less,
        Some(Ordering::Equal) => equal,
        Some(Ordering::Greater) | None => greater,
    })
})];

/// The compiler uses JavaScript's operators where an operand is a literal, and `compare` elsewhere.
/// They differ on NaN, which `compare` calls greater. And `x == 0` becomes `!x`, which NaN meets.
pub(crate) fn relation(usual: Relation, literals: [Option<&Literal>; 2]) -> Relation {
    let is_zero = |it: &&Literal| matches!(it, Literal::Number(number) if number.get() == 0.0);
    let zero_or_nan = Relation::EQUAL.or(Relation::UNORDERED);
    match (usual.needs_order(), literals.iter().flatten().any(is_zero)) {
        (true, _) if literals == [None; 2] && usual.admits(Some(Ordering::Greater)) => {
            usual.or(Relation::UNORDERED)
        }
        (false, true) if usual == Relation::EQUAL => zero_or_nan,
        (false, true) => zero_or_nan.negated(),
        _ => usual,
    }
}

type Pending<'v> = SmallVec<[(&'v Value, &'v Value); 8]>;

/// A value is equal to itself without a look inside, so only two different functions fail.
pub(crate) fn equal(guard: &Guard<'_>, left: &Value, right: &Value) -> Outcome<bool> {
    let (mut pair, mut pending) = ((left, right), Pending::new());
    loop {
        let is_alike = match pair {
            (Value::Float(a), Value::Float(b)) => a.get() == b.get(),
            (Value::Char(a), Value::Char(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => {
                a.length() == b.length() && a.read(guard)? == b.read(guard)?
            }
            // JavaScript finds no fields in bytes or in a regular expression.
            (Value::Opaque(_), Value::Opaque(_)) => true,
            (Value::Atom(a), Value::Atom(b)) if a == b => true,
            (left, right) => open(guard, left, right, &mut pending)?,
        };
        match pending.pop() {
            Some(next) if is_alike => pair = next,
            _ => return Ok(is_alike),
        }
    }
}

/// Whether the two are alike on the outside. If so, their parts are added to `pending`.
fn open<'v>(
    guard: &Guard<'_>,
    left: &'v Value,
    right: &'v Value,
    pending: &mut Pending<'v>,
) -> Outcome<bool> {
    // Shared parts can make a small value very long to walk.
    guard.step()?;
    let (Some(head), Some(other)) = (left.head(), right.head()) else { return Ok(false) };
    let (fields, other_fields) = (left.fields(), right.fields());
    if !fields.is_empty() && std::ptr::eq(fields, other_fields) {
        return Ok(true);
    }
    match head.kind() {
        Kind::Closure | Kind::Partial => return Err(Failure::compared_functions()),
        _ if head != other => return Ok(false),
        // Trees with the same entries may differ in shape.
        Kind::Constructor if collections::is_dict(head) => {
            let (entries, others) = (collections::entries(left), collections::entries(right));
            let pairs = entries.iter().zip(&others).rev();
            pending.extend(pairs.flat_map(|(a, b)| [(a.1, b.1), (a.0, b.0)]));
            return Ok(entries.len() == others.len());
        }
        // Only the left side's keys are looked at.
        _ if head == internal::OBJECT => {
            for (at, (key, value)) in json::members(left).enumerate().rev() {
                match json::member_near(right, key, at) {
                    Some(other) => pending.push((value, other)),
                    None => return Ok(false),
                }
            }
            return Ok(true);
        }
        _ => pending.extend(fields.iter().zip(other_fields).rev()),
    }
    Ok(if head == internal::ARRAY {
        fields.len() <= other_fields.len()
    } else {
        fields.len() == other_fields.len()
    })
}

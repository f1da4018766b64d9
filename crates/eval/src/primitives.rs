//! Arithmetic and the other primitives that only compute a value.

use hir::Primitive;
use runtime::{Cause, Failure, Guard, Native, Outcome, Text, Value, pure};

use crate::code::Number;
use crate::paths;

static REMAINDER: Native = pure!("remainder", |a: &Value, b: &Value| remainder(a, b)?);
static NEGATE: Native = pure!("negate", |number: &Value| negate(number)?);
static APPEND: Native = pure!("append", guard, |a: &Value, b: &Value| append(guard, a, b)?);

/// `None` for a primitive that the compiler writes as instructions.
pub(crate) fn native(primitive: Primitive) -> Option<&'static Native> {
    Some(match primitive {
        Primitive::Remainder => &REMAINDER,
        Primitive::Negate => &NEGATE,
        Primitive::Append => &APPEND,
        Primitive::Get => &paths::GET,
        Primitive::Set => &paths::SET,
        Primitive::Stack => &paths::STACK,
        Primitive::Distort => &paths::DISTORT,
        Primitive::Native(native) => Native::of(native),
        _ => return None,
    })
}

#[inline(always)]
fn arithmetic(
    left: &Value,
    right: &Value,
    on_floats: impl Fn(f64, f64) -> f64,
    on_integers: impl Fn(i64, i64) -> Option<i64>,
) -> Outcome {
    match (left, right) {
        (Value::Float(a), Value::Float(b)) => Ok(on_floats(a.get(), b.get()).into()),
        (&Value::Int(a), &Value::Int(b)) => {
            on_integers(a, b).map(Value::Int).ok_or_else(|| no_integer(b))
        }
        _ => Err(Failure::wrong_operands()),
    }
}

/// Why an operation has no result. Nothing overflows with 0 on its right.
#[cold]
fn no_integer(right: i64) -> Box<Failure> {
    match right {
        0 => Failure::new(Cause::DivisionByZero, "division by zero"),
        _ => Failure::new(Cause::Other, "overflow: the result does not fit in 64 bits"),
    }
}

#[inline(always)]
pub(crate) fn add(left: &Value, right: &Value) -> Outcome {
    arithmetic(left, right, |a, b| a + b, i64::checked_add)
}

#[inline(always)]
pub(crate) fn add_number(left: &Value, right: Number) -> Outcome {
    match (left, right) {
        (Value::Float(a), Number::Float(b)) => Ok((a.get() + b.get()).into()),
        (&Value::Int(a), Number::Int(b)) => {
            a.checked_add(b).map(Value::Int).ok_or_else(|| no_integer(b))
        }
        _ => Err(Failure::wrong_operands()),
    }
}

#[inline(always)]
pub(crate) fn subtract(left: &Value, right: &Value) -> Outcome {
    arithmetic(left, right, |a, b| a - b, i64::checked_sub)
}

#[inline(always)]
pub(crate) fn multiply(left: &Value, right: &Value) -> Outcome {
    arithmetic(left, right, |a, b| a * b, i64::checked_mul)
}

#[inline(always)]
pub(crate) fn divide(left: &Value, right: &Value) -> Outcome {
    arithmetic(left, right, |a, b| a / b, i64::checked_div)
}

fn remainder(left: &Value, right: &Value) -> Outcome {
    arithmetic(left, right, |a, b| a % b, |a, b| (b != 0).then(|| a.wrapping_rem(b)))
}

fn negate(number: &Value) -> Outcome {
    match number {
        Value::Float(float) => Ok((-float.get()).into()),
        _ => subtract(&Value::Int(0), number),
    }
}

fn append(guard: &Guard<'_>, front: &Value, back: &Value) -> Outcome {
    if let (Value::Text(front), Value::Text(back)) = (front, back) {
        guard.reserve_text(front.length() + back.length())?;
        return Ok(Text::join(front, back));
    }
    if back.as_cons().is_none() {
        return Ok(front.clone());
    }
    let items: smallvec::SmallVec<[&Value; 16]> = front.items().collect();
    guard.reserve_list(items.len())?;
    Ok(Value::prepend(items.into_iter().cloned(), back.clone()))
}

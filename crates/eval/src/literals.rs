//! Primitives applied to literals: all that the stepper shares with the machine.

use hir::{Literal, Primitive};

use crate::Failure;
use crate::value::Value;

/// Is stuck for operands of the wrong kind, and for a result that is no literal.
pub fn compute(primitive: Primitive, operands: &[Literal]) -> Result<Literal, Failure> {
    let operands: Vec<Value> = operands.iter().map(Value::of).collect();
    let result = crate::primitives::compute(primitive, &operands, &|_| Ok(()))?;
    result.as_literal().ok_or_else(|| Failure::stuck("the result is no literal"))
}

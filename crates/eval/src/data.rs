//! Values as plain trees, through which the stepper borrows the machine's operations.

use hir::{Literal, Name, Primitive};
use syntax::with_stack;

use crate::value::{Callee, Tag, Value, Values};
use crate::{Failure, primitives};

#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Literal(Literal),
    Tuple(Vec<Data>),
    List(Vec<Data>),
    Record(Vec<(Name, Data)>),
    /// A constructor with all its fields. `position` is its place in its type's declaration.
    Constructed {
        name: Name,
        position: u32,
        fields: Vec<Data>,
    },
    /// Some function. It cannot be called, and comparing it fails as comparing any function does.
    Function,
}

/// Applies a primitive that calls no function.
pub fn compute(primitive: Primitive, operands: &[Data]) -> Result<Data, Failure> {
    let operands: Vec<Value> = operands.iter().map(value_of).collect();
    primitives::compute(primitive, &operands, &|_| Ok(())).map(|value| data_of(&value))
}

fn value_of(data: &Data) -> Value {
    with_stack(|| match data {
        Data::Literal(literal) => Value::of(literal),
        Data::Tuple(parts) => Value::tuple(parts.iter().map(value_of).collect()),
        Data::List(items) => Value::list(items.iter().map(value_of), Value::Nil),
        Data::Record(fields) => {
            Value::record(fields.iter().map(|(label, field)| (*label, value_of(field))).collect())
        }
        &Data::Constructed { name, position, ref fields } => {
            Value::data(Tag { name, position }, fields.iter().map(value_of).collect())
        }
        Data::Function => Value::function(Callee::Primitive(Primitive::Identity), Values::new()),
    })
}

fn data_of(value: &Value) -> Data {
    with_stack(|| match value {
        Value::Nil | Value::Cons(_) => Data::List(value.items().map(data_of).collect()),
        Value::Tuple(parts) => Data::Tuple(parts.iter().map(data_of).collect()),
        Value::Record(fields) => {
            Data::Record(fields.iter().map(|(label, field)| (*label, data_of(field))).collect())
        }
        Value::Data(data) => Data::Constructed {
            name: data.0.name,
            position: data.0.position,
            fields: data.1.iter().map(data_of).collect(),
        },
        _ => value.as_literal().map_or(Data::Function, Data::Literal),
    })
}

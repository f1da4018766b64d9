//! Values as plain trees, through which the stepper borrows the machine's operations.

use hir::{Definition, Literal, Name};
use runtime::{Cause, Failure, Head, Host, Kind, Outcome, Value};
use syntax::with_stack;

use crate::Machine;
use crate::machine::FOREIGN;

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
    /// A function of the caller's, by the caller's number. The machine asks the caller to apply it.
    Foreign(u32),
    /// A call for the machine to make. No result has one.
    Applied {
        function: Definition,
        arguments: Vec<Data>,
    },
    /// Some function, or another value that is no plain data. It cannot be called or compared.
    Function,
}

/// Applies the [`Data::Foreign`] with this number to one argument.
pub type ApplyForeign<'a> = &'a dyn Fn(u32, Data) -> Result<Data, Failure>;

impl<'p> Machine<'p> {
    /// Applies a top-level definition to plain data, or to nothing.
    pub fn apply(
        &mut self,
        function: Definition,
        arguments: &[Data],
        apply_foreign: ApplyForeign<'p>,
    ) -> Outcome<Data> {
        self.apply_foreign = Some(apply_foreign);
        Data::of(&self.applied(function, arguments)?)
    }

    fn applied(&mut self, function: Definition, arguments: &[Data]) -> Outcome {
        let arguments = values(arguments, &mut |inner, given| self.applied(inner, given))?;
        let function = self.global(function)?;
        self.call(&function, &arguments)
    }

    pub(crate) fn call_foreign(&mut self, id: u32, argument: &Value) -> Outcome {
        let apply = self.apply_foreign.ok_or_else(Failure::wrong_operands)?;
        let result = apply(id, Data::of(argument)?)?;
        result.to_value(&mut |inner, given| self.applied(inner, given))
    }
}

type MakeCall<'a> = dyn FnMut(Definition, &[Data]) -> Outcome + 'a;

fn values(all: &[Data], make_call: &mut MakeCall<'_>) -> Outcome<Vec<Value>> {
    with_stack(|| all.iter().map(|data| data.to_value(make_call)).collect())
}

impl Data {
    /// How many parts something counts as if it has a text of this length. A long string is as much
    /// work to show as many small parts are.
    pub fn parts_with_text(length: usize) -> usize {
        const LENGTH_OF_ONE_PART: usize = 100;
        1 + length / LENGTH_OF_ONE_PART
    }

    fn to_value(&self, make_call: &mut MakeCall<'_>) -> Outcome {
        let foreign = |id| Value::node(Head::partial(FOREIGN.id()), [Value::Atom(FOREIGN), id]);
        Ok(match self {
            Data::Literal(literal) => Value::of(literal),
            Data::Tuple(parts) => Value::tuple(values(parts, make_call)?),
            Data::List(items) => Value::list(values(items, make_call)?),
            Data::Record(fields) => {
                let (labels, fields): (Vec<Name>, Vec<Data>) = fields.iter().cloned().unzip();
                Value::node(Head::record(&labels), values(&fields, make_call)?)
            }
            &Data::Constructed { name, position, ref fields } => {
                Value::node(Head::constructor(name, position), values(fields, make_call)?)
            }
            &Data::Foreign(id) => foreign(Value::Int(id.into())),
            Data::Applied { function, arguments } => make_call(*function, arguments)?,
            Data::Function => foreign(Value::UNIT),
        })
    }

    fn of(value: &Value) -> Outcome<Data> {
        const MOST_PARTS: usize = 20_000;
        Data::within(value, &mut { MOST_PARTS })
    }

    fn within(value: &Value, parts_left: &mut usize) -> Outcome<Data> {
        let too_large = || Failure::new(Cause::MemoryLimit, "the value is too large to be shown");
        let text = if let Value::Text(text) = value { text.length() } else { 0 };
        *parts_left = parts_left.checked_sub(Data::parts_with_text(text)).ok_or_else(too_large)?;
        let mut all = |parts: &mut dyn Iterator<Item = &Value>| -> Outcome<Vec<Data>> {
            with_stack(|| parts.map(|part| Data::within(part, parts_left)).collect())
        };
        let (head, fields) = (value.head().unwrap_or(Head::UNLINKED), value.fields());
        Ok(match (head.kind(), fields) {
            _ if let Some(literal) = value.as_literal() => Data::Literal(literal),
            (Kind::List, _) => Data::List(all(&mut value.items())?),
            (Kind::Tuple, _) => Data::Tuple(all(&mut fields.iter())?),
            (Kind::Record, _) => {
                Data::Record(head.labels().iter().copied().zip(all(&mut fields.iter())?).collect())
            }
            _ if let Some(name) = head.constructor_name() => {
                let position = head.position() as u32;
                Data::Constructed { name, position, fields: all(&mut fields.iter())? }
            }
            (Kind::Partial, &[Value::Atom(FOREIGN), Value::Int(id)]) => Data::Foreign(id as u32),
            _ => Data::Function,
        })
    }
}

//! The values of Elm's own types that native functions make and read.

use std::sync::LazyLock;

use hir::Name;
use runtime::{Failure, Head, Outcome, Value};

/// The heads of the values that only native functions look into.
pub(crate) mod internal {
    use runtime::Head;

    /// A `JsArray`, and also an array in JSON.
    pub const ARRAY: Head = Head::internal(0);
    pub const EFFECT: Head = Head::internal(1);

    /// A `Json.Encode.Value`, around one of the next two, an array, a string, a number or a `Bool`.
    pub const JSON: Head = Head::internal(10);
    pub const NULL: Head = Head::internal(11);
    /// Keys and values in turn.
    pub const OBJECT: Head = Head::internal(12);
    /// An array or an object while it is built: its last entry, and what it was before that.
    pub const GROWING_ARRAY: Head = Head::internal(13);
    pub const GROWING_OBJECT: Head = Head::internal(14);

    /// The kinds of decoder and of HTML are numbered from these on.
    pub const FIRST_DECODER: u32 = 100;
    pub const FIRST_HTML: u32 = 200;
}

/// The heads of a type's constructors, which must be in the order of its declaration.
pub(crate) fn constructors<const N: usize>(names: [&str; N]) -> [Head; N] {
    std::array::from_fn(|position| Head::constructor(Name::new(names[position]), position as u32))
}

static MAYBE: LazyLock<[Head; 2]> = LazyLock::new(|| constructors(["Just", "Nothing"]));
static RESULT: LazyLock<[Head; 2]> = LazyLock::new(|| constructors(["Ok", "Err"]));
pub(crate) static ORDER: LazyLock<[Head; 3]> = LazyLock::new(|| constructors(["LT", "EQ", "GT"]));

pub(crate) fn maybe(value: Option<impl Into<Value>>) -> Value {
    let [just, nothing] = *MAYBE;
    value.map_or(Value::Atom(nothing), |value| Value::node(just, [value.into()]))
}

pub(crate) fn result(outcome: Result<Value, Value>) -> Value {
    let [ok, err] = *RESULT;
    match outcome {
        Ok(value) => Value::node(ok, [value]),
        Err(error) => Value::node(err, [error]),
    }
}

pub(crate) fn number(whole: usize) -> Value {
    Value::from(whole as f64)
}

pub(crate) fn constructor_name(value: &Value) -> &'static str {
    value.head().and_then(Head::constructor_name).map_or("", Name::as_str)
}

pub(crate) fn field<'v>(record: &'v Value, label: &str) -> Outcome<&'v Value> {
    record.field(Name::new(label)).ok_or_else(Failure::wrong_operands)
}

/// The fields of a value that must have just so many.
pub(crate) fn parts<const N: usize>(value: &Value) -> Outcome<&[Value; N]> {
    value.fields().try_into().map_err(|_| Failure::wrong_operands())
}

/// The range that JavaScript's `slice` takes of so many items: a negative index counts from the end.
pub(crate) fn slice_range(from: f64, to: f64, length: usize) -> std::ops::Range<usize> {
    let place = |index: f64| match index as i64 {
        negative @ ..0 => length.saturating_sub(negative.unsigned_abs() as usize),
        whole => length.min(whole as usize),
    };
    place(from)..place(to).max(place(from))
}

/// Whether UTF-16 code units spell an ASCII text.
pub(crate) fn spells(units: &[u16], ascii: &str) -> bool {
    units.iter().copied().eq(ascii.bytes().map(u16::from))
}

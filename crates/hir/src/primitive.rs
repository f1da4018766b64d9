//! The operations that the evaluator implements. Arithmetic serves integers and floats alike.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,

    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Does not evaluate its second argument after `false`.
    And,
    /// Does not evaluate its second argument after `true`.
    Or,
    Not,

    Cons,
    /// Joins two lists or two strings.
    Append,
    Fix,
    /// Its argument, for conversions that change only the type.
    Identity,
    Raise,

    Get,
    Set,
    Stack,
    Distort,

    /// One that the front end supplies.
    Native(NativeRef),
}

impl Primitive {
    pub fn arity(self) -> usize {
        use Primitive::*;
        match self {
            Raise => 0,
            Negate | Not | Fix | Identity => 1,
            Add | Subtract | Multiply | Divide | Remainder => 2,
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | And | Or => 2,
            Cons | Append | Get | Stack => 2,
            Set | Distort => 3,
            Native(native) => native.0.arity(),
        }
    }
}

/// A function that is written in Rust. The core knows nothing of values, so the `runtime` crate has
/// the type that implements this, and the way to call it.
pub trait NativeFunction: Any + Sync + RefUnwindSafe {
    /// No two have the same.
    fn name(&self) -> &'static str;
    fn arity(&self) -> usize;
}

#[derive(Clone, Copy)]
pub struct NativeRef(pub &'static dyn NativeFunction);

impl PartialEq for NativeRef {
    fn eq(&self, other: &Self) -> bool {
        self.0.name() == other.0.name()
    }
}

impl Eq for NativeRef {}

impl fmt::Debug for NativeRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

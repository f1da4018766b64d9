//! Functions that are written in Rust. [`pure!`] and [`calling!`] declare them.
//!
//! [`pure!`]: crate::pure
//! [`calling!`]: crate::calling

use std::any::Any;
use std::rc::Rc;

use hir::{NativeFunction, NativeRef};

use crate::{Failure, Guard, Letter, Outcome, Text, Value};

pub struct Native {
    pub name: &'static str,
    pub arity: usize,
    pub body: Body,
}

#[derive(Clone, Copy)]
pub enum Body {
    /// It only computes, so it can borrow its arguments from wherever they are.
    Pure(fn(&Guard<'_>, &[&Value]) -> Outcome),
    Calling(fn(&mut dyn Host, &[Value]) -> Outcome),
}

/// What the machine does for a native function. There is no way to files, clocks or the network.
pub trait Host {
    fn guard(&self) -> &Guard<'_>;
    fn call(&mut self, function: &Value, arguments: &[Value]) -> Outcome;
    /// The whole of a value, in its language's notation.
    fn show(&mut self, value: &Value) -> Outcome<String>;
    fn log(&mut self, line: &str);
    /// Tells of a failure that the program has made into a value, which holds no place.
    fn note_caught(&mut self, failure: Failure);
}

impl NativeFunction for Native {
    fn name(&self) -> &'static str {
        self.name
    }

    fn arity(&self) -> usize {
        self.arity
    }
}

impl Native {
    /// The core names native functions through a trait, since it knows nothing of values.
    pub fn of(reference: NativeRef) -> &'static Native {
        let function: &dyn Any = reference.0;
        function.downcast_ref().expect("only `Native` implements `NativeFunction`")
    }
}

impl PartialEq for Native {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Native {}

impl std::hash::Hash for Native {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// A type in which a native function may take an argument.
pub trait FromValue<'v>: Sized {
    fn from_value(value: &'v Value) -> Outcome<Self>;
}

macro_rules! from_value {
    ($($type:ty: $pattern:pat => $result:expr,)*) => {$(
        impl<'v> FromValue<'v> for $type {
            #[inline]
            fn from_value(value: &'v Value) -> Outcome<Self> {
                if let $pattern = value { Ok($result) } else { Err(Failure::wrong_operands()) }
            }
        }
    )*};
}

from_value! {
    f64: Value::Float(number) => number.get(),
    bool: truth @ Value::Atom(_) => truth.is_true(),
    Letter: Value::Char(letter) => *letter,
    &'v Rc<Text>: Value::Text(text) => text,
    &'v Text: Value::Text(text) => text,
    &'v [u16]: Value::Text(text) => text,
    String: Value::Text(text) => text.to_string(),
}

impl<'v> FromValue<'v> for &'v Value {
    #[inline]
    fn from_value(value: &'v Value) -> Outcome<Self> {
        Ok(value)
    }
}

impl Value {
    #[inline]
    pub fn to<'v, T: FromValue<'v>>(&'v self) -> Outcome<T> {
        T::from_value(self)
    }
}

/// A [`Native`] that only computes: `pure!("twice", |n: f64| 2.0 * n)`. Its body may use `?`. To
/// have the [`Guard`], give it a name before the closure. Without a closure, it is a constant.
#[macro_export]
macro_rules! pure {
    ($name:expr, |$($parameter:ident: $type:ty),*| $body:expr) => {
        $crate::native!(Pure, $name, _guard, [$($parameter: $type),*], $body)
    };
    ($name:expr, $guard:ident, |$($parameter:ident: $type:ty),*| $body:expr) => {
        $crate::native!(Pure, $name, $guard, [$($parameter: $type),*], $body)
    };
    ($name:expr, $constant:expr) => {
        $crate::native!(Pure, $name, _guard, [], $constant)
    };
}

/// A [`Native`] that needs the [`Host`]: `calling!("log", host, |line: String| ...)`.
#[macro_export]
macro_rules! calling {
    ($name:expr, $host:ident, |$($parameter:ident: $type:ty),*| $body:expr) => {
        $crate::native!(Calling, $name, $host, [$($parameter: $type),*], $body)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! native {
    ($sort:ident, $name:expr, $context:ident, [$($parameter:ident: $type:ty),*], $body:expr) => {
        $crate::Native {
            name: $name,
            arity: <[&str]>::len(&[$(stringify!($parameter)),*]),
            body: $crate::Body::$sort(|$context, arguments| {
                let [$($parameter),*] = arguments else {
                    return Err($crate::Failure::wrong_operands());
                };
                $(let $parameter: $type = $crate::Value::to($parameter)?;)*
                Ok(Into::<$crate::Value>::into($body))
            }),
        }
    };
}

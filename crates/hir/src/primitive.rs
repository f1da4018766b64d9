//! The operations that the evaluator implements. Arithmetic serves integers and floats alike.

macro_rules! primitives {
    ($($(#[$doc:meta])* $name:ident / $arity:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Primitive {
            $($(#[$doc])* $name,)*
        }

        impl Primitive {
            pub fn arity(self) -> usize {
                match self {
                    $(Primitive::$name => $arity,)*
                }
            }

            /// The primitive of this name, whatever the case of its letters.
            pub fn named(name: &str) -> Option<Primitive> {
                let all = [$((stringify!($name), Primitive::$name),)*];
                all.into_iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
            }
        }
    };
}

primitives! {
    Add / 2,
    Subtract / 2,
    Multiply / 2,
    Divide / 2,
    Remainder / 2,
    Negate / 1,
    Power / 2,
    Floor / 1,
    /// Rounds a float toward zero and wraps it to 32 bits.
    Truncate / 1,
    Sqrt / 1,
    Ln / 1,
    Sin / 1,
    Cos / 1,
    Tan / 1,
    Asin / 1,
    Acos / 1,
    Atan2 / 2,

    Equal / 2,
    NotEqual / 2,
    Less / 2,
    LessOrEqual / 2,
    Greater / 2,
    GreaterOrEqual / 2,
    /// Does not evaluate its second argument after `false`.
    And / 2,
    /// Does not evaluate its second argument after `true`.
    Or / 2,
    Not / 1,

    Cons / 2,
    /// Joins two lists or two strings.
    Append / 2,
    Fix / 1,
    /// Its argument, for conversions that change only the type.
    Identity / 1,
    Raise / 0,
    /// Fails with a message.
    Fail / 1,
    /// Writes a line to the evaluation's log.
    Log / 1,
    /// A value as it prints.
    Show / 1,

    Get / 2,
    Set / 3,
    Stack / 2,
    Distort / 3,

    CodeOf / 1,
    FromCode / 1,
    ToChars / 1,
    FromChars / 1,
    /// In UTF-16 code units.
    Length / 1,
    /// From one UTF-16 index to another.
    Slice / 3,
    /// The pieces of the second string between occurrences of the first, which is not empty.
    Split / 2,
    Join / 2,
    ToUpper / 1,
    ToLower / 1,
    /// The decimal number that a string spells, or NaN.
    ParseNumber / 1,
}

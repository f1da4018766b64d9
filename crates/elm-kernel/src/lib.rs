//! What the packages of Elm implement in JavaScript, written again in Rust.
//!
//! Packages run from their own sources. Where those name `Elm.Kernel.String.length`, the front end
//! asks [`primitive`] for `String.length`. Each function here gives the result that its namesake gives
//! under Node.js, quirks included, because programs and their tests have come to rest on them. An
//! effect is only a value: nothing here can perform one.
//!
//! Internal to Hindsight: this crate has no stable API.

mod arrays;
mod bytes;
mod characters;
mod collections;
mod debug;
mod effects;
mod equality;
mod html;
mod json;
mod lists;
mod numbers;
mod parser;
mod regex;
mod strings;
mod testing;
mod url;
mod values;

use hir::{NativeRef, Primitive};
use runtime::{CharOrder, Native, Semantics};

pub use numbers::show_number;

pub static SEMANTICS: Semantics = Semantics {
    equal: equality::equal,
    char_order: CharOrder::CodeUnits,
    relation: equality::relation,
    appearance: debug::appearance,
    declared: Some(&effects::LEAF),
    tests: Some(&testing::ElmTest),
};

/// Those that the evaluator has instructions for.
const PRIMITIVES: &[(&str, Primitive)] = &[
    ("Basics.add", Primitive::Add),
    ("Basics.sub", Primitive::Subtract),
    ("Basics.mul", Primitive::Multiply),
    ("Basics.fdiv", Primitive::Divide),
    ("Basics.toFloat", Primitive::Identity),
    ("Basics.and", Primitive::And),
    ("Basics.or", Primitive::Or),
    ("Basics.not", Primitive::Not),
    ("Basics.xor", Primitive::NotEqual),
    ("Utils.equal", Primitive::Equal),
    ("Utils.notEqual", Primitive::NotEqual),
    ("Utils.lt", Primitive::Less),
    ("Utils.le", Primitive::LessOrEqual),
    ("Utils.gt", Primitive::Greater),
    ("Utils.ge", Primitive::GreaterOrEqual),
    ("Utils.append", Primitive::Append),
    ("String.append", Primitive::Append),
    ("List.cons", Primitive::Cons),
    // `String.split` and `String.join` work on lists here, so there is nothing to convert.
    ("List.fromArray", Primitive::Identity),
    ("List.toArray", Primitive::Identity),
];

static NATIVES: &[&[Native]] = &[
    numbers::NATIVES,
    equality::NATIVES,
    characters::NATIVES,
    strings::NATIVES,
    lists::NATIVES,
    arrays::NATIVES,
    debug::NATIVES,
    effects::NATIVES,
    json::NATIVES,
    json::decode::NATIVES,
    parser::NATIVES,
    regex::NATIVES,
    bytes::NATIVES,
    url::NATIVES,
    html::NATIVES,
    testing::NATIVES,
];

/// What `Elm.Kernel.` and then `name` stands for.
pub fn primitive(name: &str) -> Option<Primitive> {
    let native = || NATIVES.iter().copied().flatten().find(|native| native.name == name);
    match PRIMITIVES.iter().find(|entry| entry.0 == name) {
        Some(entry) => Some(entry.1),
        None => native().map(|native| Primitive::Native(NativeRef(native))),
    }
}

//! V's traits, and the operators and keywords that its standard library cannot define.

use hir::Primitive::*;
use hir::builtins::{Builtins, Signature, function, variable};
use hir::{Class, ClassId, Classes, Con, Elements, Fixity, Grouping, Lowered};

const EQUATABLE: ClassId = ClassId(0);
const ORDERABLE: ClassId = ClassId(1);

pub(crate) const TRAITS: Classes = Classes {
    table: &[
        Class {
            name: "Equatable",
            description: "Int, Bool, Char, and lists, tuples and records of those",
            atoms: &[Con::Int, Con::Bool, Con::Char],
            lists: Some(Elements::In(EQUATABLE)),
            tuples: true,
            records: true,
            implies: &[],
        },
        Class {
            name: "Orderable",
            description: "Int, Char, and lists of those",
            atoms: &[Con::Int, Con::Char],
            lists: Some(Elements::In(ORDERABLE)),
            tuples: false,
            records: false,
            implies: &[EQUATABLE],
        },
    ],
    numeric: None,
    wait_for_closed_records: true,
};

pub(crate) fn is_operator(name: &str) -> bool {
    matches!(
        name,
        "*" | "/" | "+" | "-" | "::" | "=" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||"
    )
}

pub(crate) fn all() -> Lowered {
    let mut builtins = Builtins::default();
    let (int, bool) = (Signature::from(Con::Int), Signature::from(Con::Bool));
    let [a, b, c] = ["a", "b", "c"].map(variable);
    let list = Signature::Apply(Con::List, vec![a.clone()]);

    let mut operator = |name: &str, level, grouping, signature: &Signature, primitive| {
        builtins.value(name, Some(Fixity { level, grouping }), signature, primitive);
    };
    for (name, level, primitive) in
        [("*", 8, Multiply), ("/", 8, Divide), ("+", 7, Add), ("-", 7, Subtract)]
    {
        operator(name, level, Grouping::Left, &function([&int, &int], &int), primitive);
    }
    operator(&hir::prefix_name("-"), 7, Grouping::Left, &function([&int], &int), Negate);
    operator("::", 6, Grouping::Right, &function([&a, &list], &list), Cons);
    for (name, class, primitive) in [
        ("=", EQUATABLE, Equal),
        ("!=", EQUATABLE, NotEqual),
        ("<", ORDERABLE, Less),
        ("<=", ORDERABLE, LessOrEqual),
        (">", ORDERABLE, Greater),
        (">=", ORDERABLE, GreaterOrEqual),
    ] {
        let operand = Signature::Variable("a", Some(class));
        operator(name, 4, Grouping::None, &function([&operand, &operand], &bool), primitive);
    }
    operator("&&", 3, Grouping::Right, &function([&bool, &bool], &bool), And);
    operator("||", 2, Grouping::Right, &function([&bool, &bool], &bool), Or);

    let path = |field: &Signature, record: &Signature| {
        Signature::Apply(Con::Accessor, vec![field.clone(), record.clone()])
    };
    let (outward, back) = (function([&a], &c), function([&c, &a], &a));
    builtins.value("raise", None, &a, Raise);
    builtins.value("get", None, &function([&path(&a, &b), &b], &a), Get);
    builtins.value("set", None, &function([&path(&a, &b), &a, &b], &b), Set);
    builtins.value("stack", None, &function([&path(&a, &b), &path(&c, &a)], &path(&c, &b)), Stack);
    builtins.value(
        "distort",
        None,
        &function([&path(&a, &b), &outward, &back], &path(&c, &b)),
        Distort,
    );
    for &(con, name) in crate::TYPE_NAMES {
        builtins.type_name(name, &[], con);
    }
    builtins.finish()
}

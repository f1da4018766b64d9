//! TinyML's operators and type names.

use hir::Primitive::*;
use hir::builtins::{Builtins, Signature, function, variable};
use hir::{Con, Fixity, Lowered};

pub(crate) fn all() -> Lowered {
    let mut builtins = Builtins::default();
    let mut add = |name: &str, level, signature: &Signature, primitive| {
        builtins.value(name, Some(Fixity::left(level)), signature, primitive);
    };
    let bool = Signature::from(Con::Bool);
    for (number, dot) in [(Con::Int.into(), ""), (Con::Float.into(), ".")] {
        let arithmetic = [
            ("*", 5, Multiply),
            ("/", 5, Divide),
            ("%", 5, Remainder),
            ("+", 4, Add),
            ("-", 4, Subtract),
        ];
        for (name, level, primitive) in arithmetic {
            add(&format!("{name}{dot}"), level, &function([&number, &number], &number), primitive);
        }
        for (name, primitive) in
            [("<", Less), ("<=", LessOrEqual), (">", Greater), (">=", GreaterOrEqual)]
        {
            add(&format!("{name}{dot}"), 3, &function([&number, &number], &bool), primitive);
        }
        add(&hir::prefix_name(&format!("-{dot}")), 6, &function([&number], &number), Negate);
    }
    for (operand, dot) in [(variable("a"), ""), (Con::Float.into(), ".")] {
        for (name, primitive) in [("=", Equal), ("<>", NotEqual)] {
            add(&format!("{name}{dot}"), 3, &function([&operand, &operand], &bool), primitive);
        }
    }
    add(&hir::prefix_name("not"), 6, &function([&bool], &bool), Not);
    add("and", 2, &function([&bool, &bool], &bool), And);
    add("or", 1, &function([&bool, &bool], &bool), Or);
    for &(con, name) in crate::TYPE_NAMES {
        builtins.type_name(name, &[], con);
    }
    builtins.finish()
}

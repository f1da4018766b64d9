//! The spellings that people bring to TinyML from other languages, and from the lecture notes.

use hir::{Habit, Idioms, Remark};

pub(crate) const IDIOMS: Idioms = Idioms {
    habits: &[
        Habit::word("==", "="),
        Habit::word("!=", "<>"),
        Habit::word("/=", "<>"),
        Habit::word("&&", "and"),
        Habit::word("||", "or"),
        Habit::word("!", "not"),
        Habit::word("mod", "%"),
        Habit::word(":=", "="),
        Habit::word("→", "->"),
        Habit::word("×", "*"),
        Habit::word("::", ":"),
        Habit::word("=>", "->"),
        Habit::form(["λ", "."], ["fun", "->"]),
        Habit::form(["\\", "."], ["fun", "->"]),
        Habit::form(["fn", "=>"], ["fun", "->"]),
        Habit::word("λ", "fun"),
        Habit::word("\\", "fun"),
        Habit::word("function", "fun"),
        Habit::word("val", "let"),
        Habit::word("elif", "else if"),
        Habit::needless("return"),
        Habit::word(";", ";;"),
        Habit::word("True", "true"),
        Habit::word("False", "false"),
        Habit::word("Int", "int"),
        Habit::word("Float", "float"),
        Habit::word("Bool", "bool"),
        Habit::word("Char", "char"),
        Habit::word("String", "string"),
        Habit::word("Unit", "unit"),
    ],
    remarks: &[
        Remark::on(&["λ"], "TinyML writes `fun x -> e`, and with a type `fun (x : int) -> e`"),
        Remark {
            at: &[":"],
            between: ("fun", "->"),
            says: "a parameter with a type is in parentheses: `fun (x : int) -> e`",
        },
        Remark::on(
            &["∀"],
            "leave the quantifier out: every variable of an annotation is quantified, as in `'a -> 'a`",
        ),
        Remark::on(
            &["α", "β", "γ", "δ", "τ"],
            "a type variable is written with a tick, as in `'a`",
        ),
        Remark::on(&["×"], "write a product with `*`"),
        Remark::on(&["fst", "snd"], "TinyML cannot take a tuple apart; V has `fst` and `snd`"),
        Remark::ARROW,
    ],
    terminator: Some(";;"),
    ..Idioms::NONE
};

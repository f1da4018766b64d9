//! The spellings that people bring to THM from other languages, and from its paper.

use hir::{Habit, Idioms, Remark};

pub(crate) const IDIOMS: Idioms = Idioms {
    habits: &[
        Habit::word(":=", "="),
        Habit::word("→", "->"),
        Habit::word("->", "."),
        Habit::word("=>", "."),
        Habit::form(["fun", "->"], ["\\", "."]),
        Habit::form(["fn", "=>"], ["\\", "."]),
        Habit::word("let rec", "fix"),
        Habit::word("rec", "fix"),
        Habit::word("data", "type"),
        Habit::word(";;", ";"),
    ],
    remarks: &[
        Remark::on(
            &["∀"],
            "leave the quantifier out: a type lists its variables after its name, as in `type T 'a [ C('a) ]`",
        ),
        Remark::on(
            &["α", "β", "γ", "δ", "τ"],
            "a type variable is written with a tick, as in `'a`",
        ),
        Remark {
            at: &[":"],
            between: ("", "."),
            says: "THM has no annotations: a function is `λx. e`, and a definition `x = e;`",
        },
        Remark::ARROW,
    ],
    terminator: Some(";"),
    ..Idioms::NONE
};

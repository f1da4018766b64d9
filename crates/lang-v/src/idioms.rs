//! What V programmers commonly write, and the spellings that they bring from elsewhere.

use hir::notation::Brackets;
use hir::{Habit, Idioms, Literal, Remark, Spelled};

pub(crate) const IDIOMS: Idioms = Idioms {
    conversions: &["printInt", "printBool", "parseInt", "fst", "snd", "get", "map"],
    families: &[&["map", "filter"], &["fst", "snd"], &["head", "tail"], &["printInt", "printBool"]],
    neutral_literals: || {
        vec![
            Spelled::new(Literal::Int(0), "0"),
            Spelled::new(Literal::Bool(false), "False"),
            Spelled::new(Literal::Chars("".into()), "\"\""),
        ]
    },
    list: Some(Brackets("[", ", ", "]")),
    habits: &[
        Habit::word("==", "="),
        Habit::word("/=", "!="),
        Habit::word("<>", "!="),
        Habit::word("++", "@"),
        Habit::word("and", "&&"),
        Habit::word("or", "||"),
        Habit::word("!", "not"),
        Habit::word("mod", "%"),
        Habit::word(":=", "="),
        Habit::word("→", "->"),
        Habit::word("⇒", "=>"),
        Habit::word("=", ":"),
        Habit::word("=>", "->"),
        Habit::form(["λ", "."], ["\\", "->"]),
        Habit::word("λ", "\\"),
        Habit::word("fun", "\\"),
        Habit::form(["case", "of"], ["match", "with"]),
        Habit::word("elif", "else if"),
        Habit::needless("return"),
        Habit::word(";;", ";"),
        Habit::word("true", "True"),
        Habit::word("false", "False"),
        Habit::word("nil", "Nil"),
        Habit::word("int", "Int"),
        Habit::word("bool", "Bool"),
        Habit::word("char", "Char"),
        Habit::word("string", "String"),
    ],
    remarks: &[
        Remark::on(&["λ"], "V writes a function as `\\x -> e` or `fn x => e`"),
        Remark::on(&["⇒"], "write this arrow as `=>`"),
        Remark::on(
            &["∀"],
            "V's annotations have no variables; without one, a `let` gets its most general type",
        ),
        Remark {
            at: &[","],
            between: ("with", "->"),
            says: "V puts `|` between the arms of a match, and not `,`",
        },
        Remark::ARROW,
    ],
    terminator: Some(";"),
    ..Idioms::NONE
};

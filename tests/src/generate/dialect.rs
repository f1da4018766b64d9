//! Each language's terms, as typing rules with their text.
//!
//! A rule is written `premise; premise ==> conclusion`. A premise `a & b |- c` is a part of type
//! `c` that sees two new names. In the text, `$0` is the first part, `%0` the first new name, and
//! `~` a name that nothing else has.

use hir::Lang;

use super::{Scheme, Type};

/// The variable that stands only for types without functions.
pub(super) const DATA: &str = "data";

type Written = (&'static str, &'static str);

pub(super) struct Dialect {
    pub header: &'static str,
    pub definition: &'static str,
    pub result: &'static str,
    pub lambda: &'static str,
    pub let_in: &'static str,
    pub may_shadow: bool,
    /// Rules for every type, whose premises have smaller types.
    pub introductions: &'static [Written],
    pub others: &'static [Written],
}

#[derive(Clone)]
pub(super) struct Rule {
    pub text: &'static str,
    pub premises: Vec<Premise>,
    pub conclusion: Type,
}

#[derive(Clone)]
pub(super) struct Premise {
    pub assumptions: Vec<Type>,
    pub ty: Type,
}

impl Rule {
    pub fn parse(&(text, rule): &Written) -> Rule {
        let read = |text| Scheme::parse(text).ty;
        let (premises, conclusion) = rule.split_once("==>").unwrap_or(("", rule));
        let premises = premises.split_terminator(';').map(|premise| {
            let (assumptions, ty) = premise.split_once("|-").unwrap_or(("", premise));
            Premise {
                assumptions: assumptions.split_terminator('&').map(read).collect(),
                ty: read(ty),
            }
        });
        Rule { text, premises: premises.collect(), conclusion: read(conclusion) }
    }
}

pub(super) fn of(language: Lang) -> &'static Dialect {
    match language.about().id {
        "thm" => &THM,
        "tinyml" => &TINYML,
        "v" => &V,
        "elm" => &ELM,
        other => panic!("no dialect is written for {other}"),
    }
}

const THM: Dialect = Dialect {
    header: "type Bool [ true false ]\ntype Int [ Z S(Int) ]\n\
             type Pair 'a 'b [ pair('a, 'b) ]\ntype List 'a [ nil cons('a, List 'a) ]\n\
             fix plus m n = case[Int] m n (\\x. S (plus x n));\n",
    definition: "%0 = $0;\n",
    result: "it = $0;\n",
    lambda: "(\\%0. $0)",
    let_in: "(let %0 = $0; in $1)",
    may_shadow: true,
    introductions: &[
        ("true", "bool"),
        ("false", "bool"),
        ("Z", "int"),
        ("(S Z)", "int"),
        ("(pair $0 $1)", "a; b ==> (a, b)"),
        ("nil", "[a]"),
        ("(cons $0 nil)", "a ==> [a]"),
        ("(λ%0. $0)", "a |- b ==> a -> b"),
    ],
    others: &[
        ("($0 $1)", "a -> b; a ==> b"),
        ("(let %0 = $0; %1 _ = %0; in $1)", "a; a & bool -> a |- b ==> b"),
        ("S", "int -> int"),
        ("(plus $0 $1)", "int; int ==> int"),
        ("(cons $0)", "a ==> [a] -> [a]"),
        ("(case[Bool] $0 $1 $2)", "bool; a; a ==> a"),
        ("(case[Bool] $0 $1)", "bool; a ==> a -> a"),
        ("(case[Int] $0 $1 $2)", "int; a; int -> a ==> a"),
        ("(case[Pair] $0 (\\%0 %1. $1))", "(a, b); a & b |- c ==> c"),
        ("(case[List] $0 $1 (\\%0 %1. $2))", "[a]; b; a & [a] |- b ==> b"),
        ("(fix (\\~ n. case[Int] n $0 (\\m. $1 (~ m))) $2)", "a; a -> a; int ==> a"),
        (
            "(let fix ~ l = case[List] l $0 (\\h t. $1 h (~ t)); in ~ $2)",
            "b; a -> b -> b; [a] ==> b",
        ),
    ],
};

const TINYML: Dialect = Dialect {
    header: "let rec repeat n f x = if n <= 0 then x else repeat (n - 1) f (f x)\n",
    definition: "let %0 = $0\n",
    result: ";; ($0)\n",
    lambda: "(fun %0 -> $0)",
    let_in: "(let %0 = $0 in $1)",
    may_shadow: true,
    introductions: &[
        ("true", "bool"),
        ("false", "bool"),
        ("7", "int"),
        ("(-2)", "int"),
        ("($0, $1)", "a; b ==> (a, b)"),
        ("(fun %0 -> $0)", "a |- b ==> a -> b"),
    ],
    others: &[
        ("($0 $1)", "a -> b; a ==> b"),
        ("(let %0 = $0 in $1)", "a; a |- b ==> b"),
        ("(let %0 : int = $0 in $1)", "int; int |- b ==> b"),
        ("(let ~ : 'a -> 'a = fun z -> z in ~ ~ $0)", "a ==> a"),
        ("(fun (%0 : bool) -> $0)", "bool |- a ==> bool -> a"),
        ("(if $0 then $1 else $2)", "bool; a; a ==> a"),
        ("($0 + $1 * $2)", "int; int; int ==> int"),
        ("(- $0 - $1)", "int; int ==> int"),
        ("($0 / $1 % 5)", "int; int ==> int"),
        ("($0 < $1)", "int; int ==> bool"),
        ("(not $0 or $1 and $2)", "bool; bool; bool ==> bool"),
        ("($0 = $1)", "data; data ==> bool"),
        ("((if $0 then ()) <> ())", "bool ==> bool"),
        ("((if $0 then -.5 else 2e1) *. 1.5 <. -. 0.25)", "bool ==> bool"),
        ("(('c', \"s\") = ('c', if $0 then \"s\" else \"\"))", "bool ==> bool"),
        ("(repeat 2 $0 $1)", "a -> a; a ==> a"),
        ("(let rec ~ n = if n = 0 then $0 else $1 (~ (n - 1)) in ~ 2)", "a; a -> a ==> a"),
    ],
};

const V: Dialect = Dialect {
    header: "let infixr 2 (<|) f x = f x;\n",
    definition: "let %0 = $0;\n",
    result: "($0)\n",
    lambda: "(\\%0 -> $0)",
    let_in: "(let %0 = $0; $1)",
    may_shadow: true,
    introductions: &[
        ("True", "bool"),
        ("False", "bool"),
        ("7", "int"),
        ("(-2)", "int"),
        ("($0, $1)", "a; b ==> (a, b)"),
        ("[]", "[a]"),
        ("[$0, $1]", "a; a ==> [a]"),
        ("{q: $0, p: $1}", "b; a ==> {p: a, q: b}"),
        ("(fn %0 => $0)", "a |- b ==> a -> b"),
    ],
    others: &[
        ("($0 $1)", "a -> b; a ==> b"),
        ("($0 . $1 <| $2)", "b -> c; a -> b; a ==> c"),
        ("(let (%0, %1) = $0 in $1)", "(a, b); a & b |- c ==> c"),
        ("(if $0 then $1 else $2)", "bool; a; a ==> a"),
        ("(match $0 with | %0 :: %1 -> $1 | _ -> $2)", "[a]; a & [a] |- b; b ==> b"),
        (
            "(match $0 with | {p: ~, ...} when ~ && $1 -> $2 | _ -> $3)",
            "{p: bool, q: b}; bool; c; c ==> c",
        ),
        ("(-$0 + $1 / $2)", "int; int; int ==> int"),
        ("($0 = $1 || $2)", "data; data; bool ==> bool"),
        ("($0 < $1)", "[int]; [int] ==> bool"),
        ("($0 :: $1 @ $2)", "a; [a]; [a] ==> [a]"),
        ("[$0 for %0 in $1]", "a |- b; [a] ==> [b]"),
        ("(sort [1..$0 % 4])", "int ==> [int]"),
        ("(fold $0 $1 $2)", "b -> a -> b; b; [a] ==> b"),
        ("($0 ^. #p)", "{p: a, q: b} ==> a"),
        ("(get #q.p $0)", "{p: c, q: {p: a, q: b}} ==> a"),
        ("(get #(#q, #p) $0)", "{p: a, q: b} ==> (b, a)"),
        ("(set #(#q, #p) $0 $1)", "(b, a); {p: a, q: b} ==> {p: a, q: b}"),
        ("(modify (distort #p $0 $1) id $2)", "a -> c; c -> a -> a; {p: a, q: b} ==> {p: a, q: b}"),
        ("((rec ~ n -> if n = 0 then $0 else $1 (~ (n - 1))) 2)", "a; a -> a ==> a"),
    ],
};

const ELM: Dialect = Dialect {
    header: "module Main exposing (..)\n\ntype Choice a b = Left a | Right b\n\n",
    definition: "%0 = $0\n\n",
    result: "it = $0\n",
    lambda: "(\\%0 -> $0)",
    let_in: "(let %0 = $0\n in $1)",
    may_shadow: false,
    introductions: &[
        ("True", "bool"),
        ("False", "bool"),
        ("7", "int"),
        ("(round -2.5)", "int"),
        ("( $0, $1 )", "a; b ==> (a, b)"),
        ("[]", "[a]"),
        ("[ $0, $1 ]", "a; a ==> [a]"),
        ("{ q = $0, p = $1 }", "b; a ==> {p: a, q: b}"),
        ("(\\%0 -> $0)", "a |- b ==> a -> b"),
    ],
    others: &[
        ("($0 $1)", "a -> b; a ==> b"),
        ("($2 |> $1 >> $0)", "b -> c; a -> b; a ==> c"),
        ("(let ( %0, %1 ) = $0\n in $1)", "(a, b); a & b |- c ==> c"),
        ("(if $0 then $1 else $2)", "bool; a; a ==> a"),
        ("(case $0 of\n  %0 :: %1 -> $1\n  [] -> $2)", "[a]; a & [a] |- b; b ==> b"),
        ("(case Left $0 of\n  Right ~ -> ~\n  Left %0 -> $1)", "a; a |- b ==> b"),
        ("($0 + $1 * 2)", "int; int ==> int"),
        ("($0 // $1)", "int; int ==> int"),
        ("($0 == $1 || $2)", "data; data; bool ==> bool"),
        ("($0 < $1)", "(int, [int]); (int, [int]) ==> bool"),
        ("($0 :: $1 ++ $2)", "a; [a]; [a] ==> [a]"),
        ("(List.map $0 $1)", "a -> b; [a] ==> [b]"),
        ("(List.foldl $0 $1 $2)", "a -> b -> b; b; [a] ==> b"),
        ("(Maybe.withDefault $0 (List.head $1))", "a; [a] ==> a"),
        ("($0).p", "{p: a, q: b} ==> a"),
        ("(.q $0)", "{p: a, q: b} ==> b"),
        ("(\\~ -> { ~ | p = $0 })", "a ==> {p: a, q: b} -> {p: a, q: b}"),
        ("(let ~ ~n = if ~n == 0 then $0 else $1 (~ (~n - 1))\n in ~ 2)", "a; a -> a ==> a"),
    ],
};

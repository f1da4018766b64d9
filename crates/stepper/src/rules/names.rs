//! What each rule is called.
//!
//! Small steps follow Pierce's *Types and Programming Languages*: `E-Add1` steps in the first
//! operand of an addition, and `E-AddInt` adds. Big steps have one name for both.

use hir::{Name, Primitive};

/// A rule that rewrites a redex.
#[derive(Clone)]
pub(crate) enum Axiom {
    Beta {
        is_recursive: bool,
    },
    Let,
    /// A recursive `let` goes away.
    LetRec,
    /// A recursive `let` moves out of the function of an application.
    LetFloat,
    /// A recursive `let` would capture a name, and so takes another.
    Rename,
    Unfold,
    /// As `Unfold`, for the name of a recursive `let`.
    Unroll,
    If(bool),
    /// `and` or `or`, with the operands that were looked at.
    Logic(Primitive, bool, Option<bool>),
    /// An operator, with the type of its operands if they are numbers.
    Primitive(Primitive, &'static str),
    Library,
    Case,
    Match,
    /// An arm's pattern fits, and its guard is next.
    MatchGuard,
    Guard(bool),
    Fix,
    FixBeta,
    /// A rule on records or accessors, which has this name in all three senses.
    Record(&'static str),
    /// One case of a named function, with its name.
    Equation(String),
}

/// A rule that steps in one part of a term.
#[derive(Clone, Copy)]
pub(crate) struct Congruence {
    pub stem: &'static str,
    /// Which part, from 0. A form with only one has no number in its name.
    pub part: Option<usize>,
}

impl Congruence {
    pub const FUNCTION: Congruence = Congruence::nth("App", 0);
    pub const ARGUMENT: Congruence = Congruence::nth("App", 1);

    pub const fn nth(stem: &'static str, part: usize) -> Congruence {
        Congruence { stem, part: Some(part) }
    }

    pub const fn only(stem: &'static str) -> Congruence {
        Congruence { stem, part: None }
    }

    /// For an argument of a constructor or a named function.
    pub fn of(name: Name, part: usize, count: usize) -> Congruence {
        Congruence { stem: name.as_str(), part: (count > 1).then_some(part) }
    }

    pub fn name(self) -> String {
        let number = self.part.map(|part| (part + 1).to_string()).unwrap_or_default();
        format!("E-{}{number}", hir::capitalised(self.stem))
    }
}

/// `None` for a primitive that is called like any function of a library.
pub(crate) fn operator_stem(primitive: Primitive) -> Option<&'static str> {
    Some(match primitive {
        Primitive::Add => "Add",
        Primitive::Subtract => "Sub",
        Primitive::Multiply => "Mul",
        Primitive::Divide => "Div",
        Primitive::Remainder => "Rem",
        Primitive::Negate => "Neg",
        Primitive::Equal => "Eq",
        Primitive::NotEqual => "Ne",
        Primitive::Less => "Lt",
        Primitive::LessOrEqual => "Le",
        Primitive::Greater => "Gt",
        Primitive::GreaterOrEqual => "Ge",
        Primitive::And => "And",
        Primitive::Or => "Or",
        Primitive::Not => "Not",
        Primitive::Cons => "Cons",
        Primitive::Append => "Append",
        Primitive::Get => "Get",
        Primitive::Set => "Set",
        Primitive::Fix => "Fix",
        _ => return None,
    })
}

pub(crate) fn truth(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

impl Axiom {
    /// The kind of step, whatever its operator or its function.
    pub fn kind(&self) -> &'static str {
        match *self {
            Axiom::Beta { .. } => "Beta",
            Axiom::Let => "Let",
            Axiom::LetRec => "Let-Rec",
            Axiom::LetFloat => "Let-Float",
            Axiom::Rename => "Rename",
            Axiom::Unfold => "Unfold",
            Axiom::Unroll => "Unroll",
            Axiom::If(true) => "If-True",
            Axiom::If(false) => "If-False",
            Axiom::Logic(Primitive::And, true, _) => "And-True",
            Axiom::Logic(Primitive::And, false, _) => "And-False",
            Axiom::Logic(_, true, _) => "Or-True",
            Axiom::Logic(_, false, _) => "Or-False",
            Axiom::Primitive(..) | Axiom::Library => "Prim",
            Axiom::Case => "Case",
            Axiom::Match | Axiom::MatchGuard => "Match",
            Axiom::Guard(true) => "Guard-True",
            Axiom::Guard(false) => "Guard-False",
            Axiom::Fix => "Fix",
            Axiom::FixBeta => "Fix-Beta",
            Axiom::Record(name) => name,
            Axiom::Equation(_) => "Call",
        }
    }

    pub fn small_step_name(&self) -> String {
        let kind = self.kind().replace('-', "");
        let name = match self {
            Axiom::Beta { .. } => "AppLam".to_owned(),
            Axiom::Logic(_, _, Some(right)) => kind + truth(*right),
            Axiom::Primitive(primitive, operands) => {
                [operator_stem(*primitive).unwrap_or_default(), operands].concat()
            }
            Axiom::Library => "Lib".to_owned(),
            Axiom::MatchGuard => "MatchGuard".to_owned(),
            Axiom::Equation(name) => name.clone(),
            _ => kind,
        };
        format!("E-{name}")
    }

    /// Without the language's prefix.
    pub fn big_step_name(&self) -> &'static str {
        match *self {
            Axiom::Beta { is_recursive: false } => "App",
            Axiom::Beta { is_recursive: true } => "App-Rec",
            Axiom::Unfold | Axiom::Unroll => "Var",
            Axiom::Primitive(Primitive::Add, _) => "Plus",
            Axiom::Primitive(primitive, _) => operator_stem(primitive).unwrap_or_default(),
            Axiom::Library => "Lib",
            Axiom::Guard(_) => "Match",
            _ => self.kind(),
        }
    }
}

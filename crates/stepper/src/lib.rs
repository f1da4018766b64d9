//! Small steps by substitution, with each term in the language's own syntax.
//!
//! It needs no types, so an ill-typed term steps until it is stuck.

mod convert;
mod print;
mod reduce;
mod term;

use std::ops::Range;

use hir::{Definition, ExprId, ItemId, Lang, Name, Resolved, Strategy, TypeId};

use self::convert::Converter;
use self::reduce::{Reducer, Verdict};

/// The program, as stepping needs to see it.
pub trait Program {
    fn language(&self) -> Lang;
    fn item(&self, id: ItemId) -> &Resolved;
    /// Whether `name` stands for `definition` where the term that is being stepped is written.
    fn is_visible(&self, name: Name, definition: Definition) -> bool;
    fn annotation_text(&self, item: ItemId, annotation: TypeId) -> String;
    fn is_interrupted(&self) -> bool;
}

/// The most parts that a term may have.
pub const MAX_TERM_SIZE: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The first term, and each that follows from the one before.
    pub terms: Vec<Shown>,
    pub end: End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shown {
    pub text: String,
    /// The bytes of the part that steps next, or that cannot.
    pub redex: Option<Range<usize>>,
    /// The rule that leads to the next term.
    pub rule: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    Value,
    Stuck(String),
    /// A failure that the language defines, such as division by zero.
    Failed(String),
    StepLimit,
    TooLarge,
}

/// `None` if the language has no notation for terms.
pub fn reduce(
    program: &dyn Program,
    item: ItemId,
    expr: ExprId,
    strategy: Strategy,
    most_steps: usize,
) -> Option<Reduction> {
    let notation = program.language().notation();
    let converter = Converter::new(program, notation.terms.as_ref()?);
    let mut terms = Vec::new();
    let Some(mut term) = converter.expr(item, expr) else {
        return Some(Reduction { terms, end: End::TooLarge });
    };
    let reducer = Reducer { converter: &converter, strategy };
    let end = loop {
        let (path, verdict) = reducer.step(&term);
        let is_over = terms.len() >= most_steps || program.is_interrupted();
        let (rule, next) = match verdict {
            Verdict::Value => (None, Err(End::Value)),
            Verdict::Stuck(reason) => (None, Err(End::Stuck(reason))),
            Verdict::Failed(reason) => (None, Err(End::Failed(reason))),
            Verdict::TooLarge => (None, Err(End::TooLarge)),
            Verdict::Steps(..) if is_over => (None, Err(End::StepLimit)),
            Verdict::Steps(rule, contractum) => match term.replaced(&path, contractum) {
                next if next.size > MAX_TERM_SIZE => (None, Err(End::TooLarge)),
                next => (Some(rule), Ok(next)),
            },
        };
        let marked = (!matches!(next, Err(End::Value))).then_some(&path[..]);
        let (text, redex) = print::print(&term, marked, notation, converter.notation);
        terms.push(Shown { text, redex, rule });
        match next {
            Ok(next) => term = next,
            Err(end) => break end,
        }
    };
    Some(Reduction { terms, end })
}

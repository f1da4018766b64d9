//! Finds the one redex that a strategy allows, and contracts it.

use eval::Data;
use hir::{Literal, Primitive, Strategy};
use syntax::with_stack;

use super::convert::Converter;
use super::term::{Binder, Term, TermKind};

pub(super) enum Verdict {
    Value,
    /// The rule, and what the redex becomes.
    Steps(&'static str, Term),
    Stuck(String),
    Failed(String),
    TooLarge,
}

/// How far a part must be evaluated.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    /// Until its outermost constructor shows, or it is a function.
    Head,
    /// In all its fields, as for printing.
    Whole,
    /// Until it can be applied. Elsewhere, the name of a top-level function counts as a value.
    Callable,
}

/// `Err` is the verdict at the end of the path so far.
type Search = Result<(), Verdict>;

pub(super) struct Reducer<'c> {
    pub converter: &'c Converter<'c>,
    pub strategy: Strategy,
}

impl Reducer<'_> {
    /// The way to the redex, by the indexes of parts, and what happens there.
    pub fn step(&self, term: &Term) -> (Vec<usize>, Verdict) {
        let mut path = Vec::new();
        let demand =
            if let TermKind::Global(..) = term.kind { Demand::Callable } else { Demand::Whole };
        let verdict = self.search(term, demand, &mut path).err().unwrap_or(Verdict::Value);
        (path, verdict)
    }

    fn is_eager(&self) -> bool {
        self.strategy == Strategy::Eager
    }

    /// Searches the part that `steps` lead to. They stay on the path only if it has the redex.
    fn inside(
        &self,
        part: &Term,
        steps: impl IntoIterator<Item = usize>,
        demand: Demand,
        path: &mut Vec<usize>,
    ) -> Search {
        let length = path.len();
        path.extend(steps);
        with_stack(|| self.search(part, demand, path))?;
        path.truncate(length);
        Ok(())
    }

    fn search(&self, term: &Term, demand: Demand, path: &mut Vec<usize>) -> Search {
        let mut part = |at: usize, demand| self.inside(&term.parts[at], [at], demand, path);
        Err(match &term.kind {
            TermKind::Literal(_)
            | TermKind::Lambda(_)
            | TermKind::Constructor { .. }
            | TermKind::Eliminator { .. }
            | TermKind::Fix(_) => return Ok(()),
            TermKind::Variable(name) => Verdict::Stuck(format!("`{name}` is not defined")),
            TermKind::Global(_, definition) => match self.converter.unfold(definition.item()) {
                Some(value)
                    if matches!(value.kind, TermKind::Lambda(_)) && demand != Demand::Callable =>
                {
                    return Ok(());
                }
                Some(value) => Verdict::Steps("Unfold", value),
                None => Verdict::TooLarge,
            },
            TermKind::Tuple if self.is_eager() || demand == Demand::Whole => {
                return (0..term.parts.len()).try_for_each(|at| part(at, Demand::Whole));
            }
            TermKind::Tuple => return Ok(()),
            TermKind::Let { binder, recursive: true } => recursive_let(term, binder),
            TermKind::Let { binder, .. } => {
                if self.is_eager() {
                    part(0, Demand::Head)?;
                }
                Verdict::Steps("Let", term.parts[1].substitute(binder.name, &term.parts[0]))
            }
            TermKind::If => {
                part(0, Demand::Head)?;
                let otherwise = || {
                    term.parts
                        .get(2)
                        .cloned()
                        .unwrap_or_else(|| Term::leaf(TermKind::Literal(Literal::Unit)))
                };
                match term.parts[0].kind {
                    TermKind::Literal(Literal::Bool(true)) => {
                        Verdict::Steps("If-True", term.parts[1].clone())
                    }
                    TermKind::Literal(Literal::Bool(false)) => {
                        Verdict::Steps("If-False", otherwise())
                    }
                    _ => Verdict::Stuck("the condition is neither true nor false".to_owned()),
                }
            }
            TermKind::Operator {
                primitive: logic @ (Primitive::And | Primitive::Or),
                symbol,
                ..
            } => {
                part(0, Demand::Head)?;
                let TermKind::Literal(Literal::Bool(left)) = term.parts[0].kind else {
                    return Err(Verdict::Stuck(format!(
                        "the left operand of `{symbol}` is neither true nor false"
                    )));
                };
                let (rule, kept) = match (logic, left) {
                    (Primitive::And, true) => ("And-True", 1),
                    (Primitive::And, false) => ("And-False", 0),
                    (_, true) => ("Or-True", 0),
                    (_, false) => ("Or-False", 1),
                };
                Verdict::Steps(rule, term.parts[kept].clone())
            }
            TermKind::Operator { primitive, symbol, .. } => {
                (0..term.parts.len()).try_for_each(|at| part(at, Demand::Whole))?;
                compute(*primitive, symbol, &term.parts)
            }
            TermKind::Apply => return self.application(term, demand, path),
        })
    }

    fn application(&self, term: &Term, demand: Demand, path: &mut Vec<usize>) -> Search {
        let (head, arguments) = term.spine();
        // The way down to the head applied to only its first `taken` arguments.
        let applied_to = |taken: usize| std::iter::repeat_n(0, arguments.len() - taken);
        let argument = |at: usize, demand, path: &mut Vec<usize>| {
            self.inside(arguments[at], applied_to(at + 1).chain([1]), demand, path)
        };
        self.inside(head, applied_to(0), Demand::Callable, path)?;

        let (taken, verdict) = match &head.kind {
            TermKind::Lambda(binder) => {
                if self.is_eager() {
                    argument(0, Demand::Head, path)?;
                }
                (1, Verdict::Steps("Beta", head.parts[0].substitute(binder.name, arguments[0])))
            }
            TermKind::Fix(_) => {
                let itself = head.clone().applied([arguments[0].clone()]);
                if self.is_eager() {
                    argument(0, Demand::Callable, path)?;
                }
                // Eagerly, `f (fix f)` would go on to unfold its argument for ever.
                (
                    1,
                    match &arguments[0].kind {
                        TermKind::Lambda(binder) if self.is_eager() => Verdict::Steps(
                            "Fix-Beta",
                            arguments[0].parts[0].substitute(binder.name, &itself),
                        ),
                        _ => Verdict::Steps("Fix", arguments[0].clone().applied([itself])),
                    },
                )
            }
            TermKind::Constructor { name, arity, .. } => {
                if self.is_eager() || demand == Demand::Whole {
                    (0..arguments.len().min(*arity))
                        .try_for_each(|at| argument(at, Demand::Whole, path))?;
                }
                if arguments.len() <= *arity {
                    return Ok(());
                }
                (
                    arity + 1,
                    Verdict::Stuck(format!(
                        "`{name}` has all its fields, so it cannot take another argument"
                    )),
                )
            }
            // Under either strategy, only the chosen branch is evaluated.
            TermKind::Eliminator { branches, .. } if arguments.len() <= *branches => return Ok(()),
            TermKind::Eliminator { name, owner, branches } => {
                argument(0, Demand::Head, path)?;
                let (constructor, fields) = arguments[0].spine();
                (
                    branches + 1,
                    match constructor.kind {
                        TermKind::Constructor { owner: own, position, arity, .. }
                            if own == *owner && arity == fields.len() =>
                        {
                            Verdict::Steps(
                                "Case",
                                arguments[1 + position]
                                    .clone()
                                    .applied(fields.into_iter().cloned()),
                            )
                        }
                        _ => Verdict::Stuck(format!(
                            "the subject is not a value of the type `{name}`"
                        )),
                    },
                )
            }
            _ => (1, Verdict::Stuck("what is applied is not a function".to_owned())),
        };
        path.extend(applied_to(taken));
        Err(verdict)
    }
}

/// `let rec f = v in f` stands for the function. Its uses become that, and it unrolls once.
fn recursive_let(term: &Term, binder: &Binder) -> Verdict {
    let (value, body) = (&term.parts[0], &term.parts[1]);
    let itself =
        Term::new(term.kind.clone(), [value.clone(), Term::leaf(TermKind::Variable(binder.name))]);
    match body.kind {
        TermKind::Variable(name) if name == binder.name => {
            Verdict::Steps("Unroll", value.substitute(name, &itself))
        }
        _ => Verdict::Steps("Let-Rec", body.substitute(binder.name, &itself)),
    }
}

fn compute(primitive: Primitive, symbol: &str, operands: &[Term]) -> Verdict {
    let operands: Vec<Data> = operands.iter().map(value_of).collect();
    let is_dotted = symbol.ends_with('.');
    // One primitive serves integers and floats, but each operator takes only one of them.
    let is_wrong = |operand: &Data| match primitive {
        _ if is_dotted => !matches!(operand, Data::Literal(Literal::Float(_))),
        Primitive::Equal | Primitive::NotEqual | Primitive::Not => false,
        _ => !matches!(operand, Data::Literal(Literal::Int(_))),
    };
    let stuck = || Verdict::Stuck(format!("`{symbol}` cannot take these operands"));
    if operands.iter().any(is_wrong) {
        return stuck();
    }
    match eval::compute(primitive, &operands) {
        Ok(Data::Literal(result)) => Verdict::Steps("Prim", Term::leaf(TermKind::Literal(result))),
        Err(failure) if !failure.is_stuck() => Verdict::Failed(failure.message),
        _ => stuck(),
    }
}

fn value_of(term: &Term) -> Data {
    match &term.kind {
        TermKind::Literal(literal) => Data::Literal(literal.clone()),
        TermKind::Tuple => Data::Tuple(with_stack(|| term.parts.iter().map(value_of).collect())),
        // No primitive calls a function, so any one will do.
        _ => Data::Function,
    }
}

//! Calls of the library, which the evaluator's machine carries out.
//!
//! Arguments go to it as plain data. A function goes as a number, and the machine asks for each
//! application of it. If the library's type shows that it never looks at what such a function
//! gives, the answer is the application itself, unevaluated. So `List.map f [1, 2]` comes back as
//! `[f 1, f 2]`, and the user's own function still takes its steps in view. Otherwise, as for
//! `List.filter`, the application is evaluated out of sight.

use std::cell::RefCell;

use eval::{Cause, Data, Failure};
use hir::{Definition, Name};
use syntax::with_stack;

use crate::convert::{Converter, bare};
use crate::term::{Library, Term, TermKind};
use crate::{End, Parameter};

/// One call, and what has gone to the machine that it cannot give back by itself.
struct Exchange<'c> {
    converter: &'c Converter<'c>,
    function: Library,
    /// The terms that went as numbers.
    lent: RefCell<Vec<Term>>,
    constructors: RefCell<Vec<(Name, Definition)>>,
    /// The calls that went in place of values that no other term spells.
    settled: RefCell<Vec<Term>>,
}

pub(crate) enum Answer {
    Term(Term),
    /// No term spells it, as none does a `Dict`.
    Unspelled(Data),
}

pub(crate) fn call(
    converter: &Converter,
    function: Library,
    arguments: &[&Term],
    evaluate: &dyn Fn(Term) -> Result<Term, End>,
) -> Result<Answer, End> {
    let (lent, constructors, settled) = Default::default();
    let exchange = Exchange { converter, function, lent, constructors, settled };
    let parameters = converter.program.parameters(function.definition);
    let is_unexamined = |at: usize| parameters[at] == Parameter::Unexamined;
    // A call whose result has no syntax, such as `Dict.empty`, stands for that result. If the
    // library only passes it on, it is lent as it is, with any functions inside it.
    let goes_whole = |at: usize| is_unexamined(at) && is_settled(arguments[at]);
    let places = 0..arguments.len();
    let passed_on = Vec::from_iter(places.clone().map(|at| match goes_whole(at) {
        true => exchange.lend(arguments[at]),
        false => exchange.data(arguments[at]),
    }));
    let is_lent = |&at: &usize| is_unexamined(at) && matches!(passed_on[at], Data::Foreign(_));
    let lent = Vec::from_iter(places.filter(is_lent));
    // Elm's `==` takes any type, so the library may look after all, and then this call fails.
    if lent.iter().any(|&at| !goes_whole(at))
        && lent.len() == exchange.lent.borrow().len()
        && let Ok(answer) = exchange.call(&passed_on, &|call| Ok(exchange.lend(&call)))
    {
        return Ok(answer);
    }
    let data = exchange.all_data(arguments.iter().copied());
    exchange.call(&data, &|call| Ok(exchange.data(&evaluate(call)?)))
}

/// Whether it is a call that stands for its value, which no other term spells.
fn is_settled(value: &Term) -> bool {
    value.unspelled_result.get().is_some()
}

/// Whether two values that are equal as data are sure to be the same.
fn is_plain(data: &Data) -> bool {
    with_stack(|| match data {
        Data::Literal(_) => true,
        Data::Tuple(parts) | Data::List(parts) | Data::Constructed { fields: parts, .. } => {
            parts.iter().all(is_plain)
        }
        Data::Record(fields) => fields.iter().all(|field| is_plain(&field.1)),
        Data::Foreign(_) | Data::Applied { .. } | Data::Function => false,
    })
}

impl Exchange<'_> {
    fn call(
        &self,
        arguments: &[Data],
        answer: &dyn Fn(Term) -> Result<Data, End>,
    ) -> Result<Answer, End> {
        let ended = RefCell::new(None);
        let apply = |function: u32, argument: Data| {
            let function = self.lent.borrow()[function as usize].clone();
            let argument =
                self.term(&argument).ok_or(End::Unspelled(self.function.spelling.to_string()));
            argument
                .and_then(|argument| with_stack(|| answer(function.applied([argument]))))
                .map_err(|end| {
                    ended.replace(Some(end));
                    *Failure::new(Cause::Other, "a function that was passed has no value")
                })
        };
        match self.converter.program.call(self.function.definition, arguments, &apply) {
            Ok(result) => Ok(self.term(&result).map_or(Answer::Unspelled(result), Answer::Term)),
            Err(_) if let Some(end) = ended.take() => Err(end),
            Err(failure) if failure.is_stuck() => Err(End::Stuck(failure.message)),
            Err(Failure { cause: Cause::MemoryLimit, .. }) => Err(End::TooLarge),
            Err(Failure { cause: Cause::Interrupted, .. }) => Err(End::StepLimit),
            Err(failure) => Err(End::Failed(failure.message)),
        }
    }

    fn lend(&self, term: &Term) -> Data {
        self.lent.borrow_mut().push(term.clone());
        Data::Foreign(self.lent.borrow().len() as u32 - 1)
    }

    fn all_data<'t>(&self, values: impl IntoIterator<Item = &'t Term>) -> Vec<Data> {
        with_stack(|| values.into_iter().map(|value| self.data(value)).collect())
    }

    fn data(&self, value: &Term) -> Data {
        let (head, arguments) = value.spine();
        match &head.kind {
            _ if let Some(literal) = value.as_literal() => Data::Literal(literal),
            TermKind::Tuple => Data::Tuple(self.all_data(&value.parts)),
            TermKind::List => Data::List(self.all_data(&value.parts)),
            TermKind::Record(labels) => {
                Data::Record(labels.iter().copied().zip(self.all_data(&value.parts)).collect())
            }
            TermKind::Constructor(own) if own.arity == arguments.len() => {
                let (name, position) = (own.spelling.name, own.position);
                self.constructors
                    .borrow_mut()
                    .push((name, Definition::Constructor(own.owner, position)));
                Data::Constructed { name, position, fields: self.all_data(arguments) }
            }
            TermKind::Library(own) if is_settled(value) => {
                self.settled.borrow_mut().push(value.clone());
                Data::Applied { function: own.definition, arguments: self.all_data(arguments) }
            }
            _ => self.lend(value),
        }
    }

    fn all_terms<'d>(&self, data: impl IntoIterator<Item = &'d Data>) -> Option<Vec<Term>> {
        with_stack(|| data.into_iter().map(|part| self.term(part)).collect())
    }

    fn term(&self, data: &Data) -> Option<Term> {
        self.spelled(data).or_else(|| {
            let settled = self.settled.borrow();
            settled
                .iter()
                .find(|call| call.unspelled_result.get() == Some(data) && is_plain(data))
                .cloned()
        })
    }

    fn spelled(&self, data: &Data) -> Option<Term> {
        Some(match data {
            Data::Literal(literal) => Term::literal(literal.clone()),
            Data::Tuple(parts) => Term::new(TermKind::Tuple, self.all_terms(parts)?),
            Data::List(items) => Term::new(TermKind::List, self.all_terms(items)?),
            Data::Record(fields) => {
                let labels = fields.iter().map(|field| field.0).collect();
                Term::new(
                    TermKind::Record(labels),
                    self.all_terms(fields.iter().map(|field| &field.1))?,
                )
            }
            Data::Constructed { name, position, fields } => {
                let definition = self.constructor(*name, *position)?;
                let spelling = self.converter.program.spelling(bare(*name), definition)?;
                Term::leaf(self.converter.constructor(spelling, definition))
                    .applied(self.all_terms(fields)?)
            }
            Data::Foreign(number) => self.lent.borrow()[*number as usize].clone(),
            Data::Applied { .. } | Data::Function => return None,
        })
    }

    /// The machine knows a constructor only by its name and position. It is one that went in, or
    /// one of a type that the function mentions.
    fn constructor(&self, name: Name, position: u32) -> Option<Definition> {
        let program = self.converter.program;
        let fits = |own: Name, definition: Definition| {
            own == name && matches!(definition, Definition::Constructor(_, at) if at == position)
        };
        let sent = self.constructors.borrow().iter().find(|it| fits(it.0, it.1)).map(|it| it.1);
        sent.or_else(|| {
            program.mentioned_types(self.function.definition).into_iter().find_map(|owner| {
                let (item, definition) =
                    (program.item(owner), Definition::Constructor(owner, position));
                fits(item.body()[item.item.name_of(definition)?].name, definition)
                    .then_some(definition)
            })
        })
    }
}

//! The rules for applying a function, a constructor or an eliminator.

use hir::ItemId;

use super::names::{Axiom, Congruence};
use super::{
    Demand, Frame, Outcome, Search, Verdict, failed, field, steps, stuck, stuck_on, substituted,
};
use crate::pattern::Pattern;
use crate::term::{Constructor, Term, TermKind, path_to_argument};

/// A function with no more arguments than it takes at once.
pub(super) struct Call<'t> {
    pub whole: &'t Term,
    pub head: &'t Term,
    pub arguments: Vec<&'t Term>,
    pub is_complete: bool,
}

impl Call<'_> {
    pub fn path_to(&self, argument: usize) -> Vec<usize> {
        path_to_argument(argument, self.arguments.len())
    }
}

/// A function takes one argument at a time, unless that could make it fail before it has them all.
fn taken_at_once(parameters: &[Pattern]) -> usize {
    if parameters.first().is_some_and(Pattern::can_fail) { parameters.len() } else { 1 }
}

impl Search<'_> {
    pub(super) fn application(&mut self, term: &Term, demand: Demand) -> Outcome {
        if term.as_literal().is_some() {
            return Ok(());
        }
        let (head, mut arguments) = term.spine();
        let arity = self.arity(head, arguments.len());
        let surplus = arguments.len().saturating_sub(arity);
        arguments.truncate(arity);
        let is_complete = arguments.len() == arity;
        let call = Call { whole: term.at(&vec![0; surplus]), head, arguments, is_complete };
        if surplus == 0 {
            return self.call(&call, demand);
        }
        self.frames
            .extend((0..surplus).map(|_| Frame { rule: Congruence::FUNCTION, path: vec![0] }));
        self.call(&call, Demand::Callable)?;
        self.frames.pop();
        Err(match &head.kind {
            TermKind::Constructor(own) => stuck(format!(
                "`{}` has all its fields, so it cannot take another argument",
                own.spelling
            )),
            _ => not_a_function(),
        })
    }

    fn arity(&self, head: &Term, given: usize) -> usize {
        match &head.code().kind {
            TermKind::Lambda(parameters) => taken_at_once(parameters),
            TermKind::Constructor(constructor) => constructor.arity,
            TermKind::Eliminator { branches, .. } => branches + 1,
            TermKind::Library(library) => {
                self.rules.converter.program.parameters(library.definition).len()
            }
            // Nothing is known of a free variable, so it takes any number.
            TermKind::Variable(name) if self.binder_of(*name).is_none() => given,
            _ => self.equations_of(head).map_or(1, |equations| equations.parameters.len()),
        }
    }

    pub(super) fn argument(
        &mut self,
        call: &Call,
        at: usize,
        rule: Congruence,
        demand: Demand,
    ) -> Outcome {
        self.inside(call.whole, call.path_to(at), rule, demand)
    }

    /// Searches an argument by the rules of plain application, which take one argument each.
    fn plain_argument(&mut self, call: &Call, at: usize, demand: Demand) -> Outcome {
        let (outer, later) = (self.frames.len(), call.arguments.len() - 1 - at);
        self.frames.extend((0..later).map(|_| Frame { rule: Congruence::FUNCTION, path: vec![0] }));
        self.inside(call.whole.at(&vec![0; later]), vec![1], Congruence::ARGUMENT, demand)?;
        self.frames.truncate(outer);
        Ok(())
    }

    fn call(&mut self, call: &Call, demand: Demand) -> Outcome {
        let count = call.arguments.len();
        match &call.head.kind {
            TermKind::Constructor(constructor) => {
                return self.construct(call, *constructor, demand);
            }
            TermKind::Library(library) => return self.library_call(call, *library, demand),
            // Under either strategy, only the chosen branch is evaluated.
            TermKind::Eliminator { .. } if !call.is_complete => return Ok(()),
            TermKind::Eliminator { name, owner, .. } => {
                self.argument(call, 0, Congruence::nth("Case", 0), Demand::Head)?;
                let (constructor, fields) = constructed(call.arguments[0], *owner, name)?;
                let branch = call.arguments[1 + constructor.position as usize].clone();
                return Err(steps(Axiom::Case, branch.applied(fields.into_iter().cloned())));
            }
            _ if let Some(equations) = self.equations_of(call.head) => {
                return self.call_by_equation(call, &equations);
            }
            TermKind::Variable(name) if self.binder_of(*name).is_none() => {
                let evaluated = if self.enters_fields(demand) { count } else { 0 };
                return (0..evaluated)
                    .try_for_each(|at| self.plain_argument(call, at, Demand::Whole));
            }
            _ => {}
        }
        self.inside(call.whole, vec![0; count], Congruence::FUNCTION, Demand::Callable)?;
        if let TermKind::Let { .. } = call.head.kind {
            return Err(self.floated(call.head, call.arguments[0]));
        }
        if self.is_eager() {
            (0..count).try_for_each(|at| self.plain_argument(call, at, Demand::Head))?;
        }
        Err(match call.head.code().kind {
            TermKind::Lambda(_) if !call.is_complete => return Ok(()),
            TermKind::Lambda(_) => {
                let is_recursive = matches!(call.head.kind, TermKind::Closure(_, Some(_)));
                self.beta(Axiom::Beta { is_recursive }, call)?
            }
            TermKind::Getter(label) => {
                self.plain_argument(call, 0, Demand::Head)?;
                steps(Axiom::Record("Field"), field(call.arguments[0], label)?)
            }
            _ => not_a_function(),
        })
    }

    /// The head must be a function, with at least as many parameters as there are arguments.
    pub(super) fn beta(&mut self, axiom: Axiom, call: &Call) -> Outcome<Verdict> {
        let code = call.head.code();
        let TermKind::Lambda(parameters) = &code.kind else { return Ok(not_a_function()) };
        let (taken, rest) = parameters.split_at(call.arguments.len().min(parameters.len()));
        let (mut bindings, mut facts) = (Vec::new(), Vec::new());
        for (at, parameter) in taken.iter().enumerate() {
            match self.bind(
                parameter,
                call.whole,
                call.path_to(at),
                Congruence::ARGUMENT,
                &mut facts,
            )? {
                Some(more) => bindings.extend(more),
                None => {
                    return Ok(failed(
                        "an argument of this call does not fit the function's pattern",
                    ));
                }
            }
        }
        let body = match rest {
            [] => code.parts[0].clone(),
            _ => Term::new(TermKind::Lambda(rest.to_vec()), code.parts.clone()),
        };
        Ok(substituted(axiom, &call.head.with_code(body), bindings, facts))
    }

    fn construct(&mut self, call: &Call, constructor: Constructor, demand: Demand) -> Outcome {
        if self.enters_fields(demand) {
            for at in 0..call.arguments.len() {
                let rule = Congruence::of(constructor.spelling.name, at, constructor.arity);
                self.argument(call, at, rule, Demand::Whole)?;
            }
        }
        match self.rules.converter.record_labels(constructor.owner) {
            Some(labels) if call.is_complete => {
                let fields: Vec<Term> = call.arguments.iter().copied().cloned().collect();
                Err(steps(Axiom::Record("Record"), Term::new(TermKind::Record(labels), fields)))
            }
            _ => Ok(()),
        }
    }
}

fn not_a_function() -> Verdict {
    stuck("what is applied is not a function")
}

/// The constructor and the fields of a value of the type `owner`.
pub(super) fn constructed<'t>(
    value: &'t Term,
    owner: ItemId,
    type_name: &str,
) -> Outcome<(Constructor, Vec<&'t Term>)> {
    let (head, fields) = value.spine();
    match head.kind {
        TermKind::Constructor(own) if own.owner == owner && own.arity == fields.len() => {
            Ok((own, fields))
        }
        _ => Err(stuck_on(value, &format!("the subject is not a value of the type `{type_name}`"))),
    }
}

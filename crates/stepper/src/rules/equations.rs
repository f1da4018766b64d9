//! A named function as a set of rules, one for each of its cases.
//!
//! A course gives `pred` the rules `pred zero → zero` and `pred (succ v) → v`, and one that steps
//! in its argument. Those can be read off the definition `pred n = case[Nat] n zero (\m. m)`: as
//! long as the body is a choice on a parameter, the argument is evaluated where it stands, and the
//! choice is made at once. The rule is named after the function and the cases that were chosen.

use hir::{Literal, Name};

use super::application::{Call, constructed};
use super::matching::{Matcher, Subject};
use super::names::{Axiom, Congruence, truth};
use super::{Demand, Outcome, Search, failed, steps};
use crate::pattern::Pattern;
use crate::term::{Term, TermKind, path_to_argument};

pub(super) struct Equations {
    name: Name,
    pub parameters: Vec<Pattern>,
    function: Term,
    /// The index of the first `let` around the call that is not around the definition.
    first_inner_let: usize,
}

/// What a choice on a parameter leads to, and the name of that case.
struct Case {
    name: String,
    body: Term,
}

impl Search<'_> {
    pub(super) fn equations_of(&self, head: &Term) -> Option<Equations> {
        let (name, function, first_inner_let) = match head.kind {
            _ if !self.rules.semantics.calls_by_equation => return None,
            TermKind::Global(spelling, own) => {
                (spelling.name, self.rules.converter.definition(own), 0)
            }
            TermKind::Variable(name) => {
                let (at, function) = self.binder_of(name)?;
                (name, function.clone(), at + 1)
            }
            _ => return None,
        };
        let TermKind::Lambda(parameters) = function.kind.clone() else { return None };
        let name = if name.is_operator() { Name::new("Op") } else { name };
        Some(Equations { name, parameters, function, first_inner_let })
    }

    pub(super) fn call_by_equation(&mut self, call: &Call, equations: &Equations) -> Outcome {
        let rule = |at| Congruence::of(equations.name, at, equations.parameters.len());
        if self.is_eager() {
            (0..call.arguments.len())
                .try_for_each(|at| self.argument(call, at, rule(at), Demand::Head))?;
        }
        if !call.is_complete {
            return Ok(());
        }
        self.make_way_for(&equations.function, equations.first_inner_let)?;
        let mut matcher = Matcher { whole: call.whole, rule: rule(0), bound: Vec::new() };
        for (at, parameter) in equations.parameters.iter().enumerate() {
            matcher.rule = rule(at);
            if !self.fits(&mut matcher, parameter, &Subject::at(call.path_to(at)))? {
                return Err(failed("an argument of this call does not fit the function's pattern"));
            }
        }
        let (mut name, mut body) =
            (hir::capitalised(&equations.name), equations.function.parts[0].clone());
        while let Some(subject) = chosen_on(&body, &matcher) {
            let mut arguments = 0..call.arguments.len();
            matcher.rule = rule(
                arguments.find(|&at| subject.path.starts_with(&call.path_to(at))).unwrap_or(0),
            );
            let Some(case) = self.choose(&mut matcher, &body, &subject)? else { break };
            name += &case.name;
            body = case.body;
        }
        Err(steps(Axiom::Equation(name), body.substitute(&matcher.bindings())))
    }

    /// `None` if the choice takes rules of its own, as one with a guard does.
    fn choose(
        &mut self,
        matcher: &mut Matcher,
        body: &Term,
        subject: &Subject,
    ) -> Outcome<Option<Case>> {
        let (head, branches) = body.spine();
        if let TermKind::Eliminator { name, owner, .. } = head.kind {
            let (constructor, _) = constructed(self.head_of(matcher, subject)?, owner, &name)?;
            let fields = (0..constructor.arity)
                .map(|at| subject.part(&path_to_argument(at, constructor.arity)));
            let mut body = branches[1 + constructor.position as usize].clone();
            match body.kind.clone() {
                _ if constructor.arity == 0 => {}
                TermKind::Lambda(parameters) if parameters.len() == constructor.arity => {
                    for (parameter, field) in parameters.iter().zip(fields) {
                        self.fits(matcher, parameter, &field)?;
                    }
                    body = body.parts[0].clone();
                }
                _ => return Ok(None),
            }
            return Ok(Some(Case { name: hir::capitalised(&constructor.spelling.name), body }));
        }
        if let TermKind::If = body.kind {
            let condition = self.head_of(matcher, subject)?.as_bool();
            return Ok(condition.and_then(|holds| {
                let body = body.parts.get(if holds { 1 } else { 2 })?.clone();
                Some(Case { name: truth(holds).to_owned(), body })
            }));
        }
        let outer = matcher.bound.len();
        for arm in &body.parts[1..] {
            let (TermKind::Arm(pattern), [body]) = (&arm.kind, &arm.parts[..]) else { break };
            if self.fits(matcher, pattern, subject)? {
                return Ok(Some(Case { name: case_name(pattern), body: body.clone() }));
            }
            matcher.bound.truncate(outer);
        }
        Ok(None)
    }
}

/// The part of an argument on which `body` makes a choice, if it does.
fn chosen_on(body: &Term, matcher: &Matcher) -> Option<Subject> {
    let (head, arguments) = body.spine();
    let subject = match head.kind {
        TermKind::Eliminator { branches, .. } if arguments.len() == branches + 1 => arguments[0],
        TermKind::Match | TermKind::If if arguments.is_empty() => &body.parts[0],
        _ => return None,
    };
    let TermKind::Variable(name) = subject.kind else { return None };
    matcher.bound.iter().rfind(|bound| bound.0 == name).map(|bound| bound.1.clone())
}

fn case_name(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Constructor(constructor, _) => hir::capitalised(&constructor.spelling.name),
        Pattern::Literal(Literal::Bool(value)) => truth(*value).to_owned(),
        Pattern::List(items) if items.is_empty() => "Nil".to_owned(),
        Pattern::List(_) | Pattern::Cons(_) => "Cons".to_owned(),
        Pattern::Literal(_) => "Lit".to_owned(),
        _ => "Any".to_owned(),
    }
}

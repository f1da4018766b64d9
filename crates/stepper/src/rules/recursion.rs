//! The small steps of a recursive `let`, under which a function stays a name.
//!
//! Substituting such a function would put a copy of it at each of its calls. Instead the `let`
//! stays where it is while its body takes steps, and the name is unrolled where it is called. Once
//! the body no longer mentions the name, the `let` goes.
//!
//! ```text
//! let rec f n = … in f 2   →   let rec f n = … in (fun n -> …) 2   →   …   →   2
//! ```
//!
//! As a value, the function is `let rec f n = … in f`.

use hir::Name;

use super::names::{Axiom, Congruence};
use super::{Demand, Outcome, Search, Verdict, steps, substituted};
use crate::term::{Term, TermKind};

fn body_of(definition: &Term) -> &Term {
    &definition.parts[definition.parts.len() - 1]
}

fn with_body(definition: &Term, body: Term) -> Term {
    definition.replaced(&[definition.parts.len() - 1], body)
}

/// The value that a recursive `let` gives to `name`.
fn value_in(definition: &Term, name: Name) -> Option<&Term> {
    let TermKind::Let { heads, .. } = &definition.kind else { return None };
    let at = heads.iter().position(|head| head.pattern.variables().contains(&name))?;
    Some(&definition.parts[at])
}

fn is_function(term: &Term) -> bool {
    matches!(term.kind, TermKind::Lambda(_))
}

impl Search<'_> {
    pub(super) fn recursive_let(&mut self, term: &Term, demand: Demand) -> Outcome {
        let (names, body) = (term.bound_in(0), body_of(term));
        if let TermKind::Variable(name) = body.kind
            && value_in(term, name).is_some_and(is_function)
        {
            return Ok(());
        }
        let used = body.free_variables();
        if !names.iter().any(|name| used.contains(name)) {
            return Err(steps(Axiom::LetRec, body.clone()));
        }
        self.lets.push((term.clone(), self.frames.len()));
        self.inside(term, vec![term.parts.len() - 1], Congruence::nth("LetRec", 0), demand)?;
        self.lets.pop();
        let itself = |name| (name, with_body(term, Term::leaf(TermKind::Variable(name))));
        Err(substituted(Axiom::LetRec, body, names.into_iter().map(itself).collect(), Vec::new()))
    }

    /// The index of the innermost `let` around the search that binds `name`, and its value there.
    pub(super) fn binder_of(&self, name: Name) -> Option<(usize, &Term)> {
        let mut lets = self.lets.iter().enumerate().rev();
        lets.find_map(|(at, (definition, _))| Some((at, value_in(definition, name)?)))
    }

    /// A variable that nothing binds counts as a value.
    pub(super) fn variable(&mut self, name: Name, demand: Demand) -> Outcome {
        match self.binder_of(name) {
            Some((at, value)) if demand == Demand::Callable || !is_function(value) => {
                Err(self.unfolded(Axiom::Unroll, value.clone(), at + 1))
            }
            _ => Ok(()),
        }
    }

    /// The step from a name to its definition, which is from outside the `let`s from `first` on.
    pub(super) fn unfolded(&mut self, axiom: Axiom, definition: Term, first: usize) -> Verdict {
        self.make_way_for(&definition, first).err().unwrap_or_else(|| steps(axiom, definition))
    }

    /// If one of the `let`s from `first` on would capture a name in `term`, renaming it is the step.
    pub(super) fn make_way_for(&mut self, term: &Term, first: usize) -> Outcome {
        for (around, frames) in &self.lets[first..] {
            let free = term.free_names();
            if let Some(captured) = around.bound_in(0).into_iter().find(|name| free.contains(name))
            {
                self.frames.truncate(*frames);
                return Err(steps(Axiom::Rename, around.renamed(captured, &free)));
            }
        }
        Ok(())
    }

    /// `(let rec f … in f) a` becomes `let rec f … in f a`.
    pub(super) fn floated(&self, function: &Term, argument: &Term) -> Verdict {
        let free = argument.free_names();
        let captured = function.bound_in(0).into_iter().filter(|name| free.contains(name));
        let function =
            captured.fold(function.clone(), |function, name| function.renamed(name, &free));
        let call = body_of(&function).clone().applied([argument.clone()]);
        steps(Axiom::LetFloat, with_body(&function, call))
    }

    /// `term` inside the `let`s that the search is in, so that it can be evaluated by itself.
    pub(super) fn closed(&self, term: Term) -> Term {
        self.lets.iter().rev().fold(term, |body, (around, _)| with_body(around, body))
    }
}

//! Environments, which big steps have in place of substitution.

use std::rc::Rc;

use hir::Name;

use crate::substitution::Bindings;
use crate::term::{Term, TermKind};

#[derive(Clone, Default)]
pub(crate) struct Environment(pub Option<Rc<Layer>>);

pub(crate) struct Layer {
    pub bindings: Bindings,
    pub outer: Environment,
}

/// How a recursive closure finds itself again. No value holds itself: the names of its group are
/// bound anew at each call.
#[derive(Clone)]
pub(crate) struct Recursion {
    pub name: Name,
    /// The definitions that see each other. It is empty for a top-level function.
    pub group: Rc<Bindings>,
}

impl Environment {
    pub fn with(&self, bindings: Bindings) -> Environment {
        if bindings.is_empty() {
            return self.clone();
        }
        Environment(Some(Rc::new(Layer { bindings, outer: self.clone() })))
    }

    pub fn look_up(&self, name: Name) -> Option<&Term> {
        let layers = std::iter::successors(self.0.as_ref(), |layer| layer.outer.0.as_ref());
        let mut bindings = layers.flat_map(|layer| layer.bindings.iter().rev());
        bindings.find(|binding| binding.0 == name).map(|binding| &binding.1)
    }

    pub fn suspend(&self, term: &Term) -> Term {
        Term::new(TermKind::Suspended(self.clone()), [term.clone()])
    }

    /// A closure for each of some definitions that see each other.
    pub fn close_group(&self, group: &Rc<Bindings>) -> Bindings {
        let closures = group.iter().map(|(name, value)| {
            let recursion = Recursion { name: *name, group: group.clone() };
            (*name, Term::new(TermKind::Closure(self.clone(), Some(recursion)), [value.clone()]))
        });
        closures.collect()
    }
}

impl Term {
    /// The term where these names have these values. This is all that the rules know of binding,
    /// and the one place where small and big steps differ: the first substitute, and the second
    /// extend an environment.
    pub fn given(&self, bindings: Bindings) -> Term {
        match &self.kind {
            TermKind::Suspended(environment) => environment.with(bindings).suspend(&self.parts[0]),
            TermKind::Closure(environment, recursion) => {
                let group = recursion.iter().flat_map(|own| environment.close_group(&own.group));
                environment.with(group.chain(bindings).collect()).suspend(&self.parts[0])
            }
            _ => self.substitute(&bindings),
        }
    }

    /// The code of a closure, or else the term itself.
    pub fn code(&self) -> &Term {
        if let TermKind::Closure(..) = self.kind { &self.parts[0] } else { self }
    }

    /// Other code in the surroundings of this closure, or else just that code.
    pub fn with_code(&self, code: Term) -> Term {
        if let TermKind::Closure(..) = self.kind { self.with_parts([code]) } else { code }
    }
}

//! Patterns as trees.

use hir::{Literal, Name, Phrase};
use syntax::with_stack;

use crate::term::Constructor;

#[derive(Clone)]
pub(crate) enum Pattern {
    /// Broken syntax, or more than is worth showing.
    Omitted,
    Wildcard,
    Variable(Name),
    Literal(Literal),
    Constructor(Constructor, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Cons(Box<[Pattern; 2]>),
    Record {
        labels: Vec<Name>,
        fields: Vec<Pattern>,
        is_open: bool,
    },
    As(Box<Pattern>, Name),
    Annotated(Box<Pattern>, Phrase),
}

impl Pattern {
    fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Constructor(_, parts) | Pattern::Tuple(parts) | Pattern::List(parts) => parts,
            Pattern::Record { fields, .. } => fields,
            Pattern::Cons(parts) => &parts[..],
            Pattern::As(inner, _) | Pattern::Annotated(inner, _) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    fn parts_mut(&mut self) -> &mut [Pattern] {
        match self {
            Pattern::Constructor(_, parts) | Pattern::Tuple(parts) | Pattern::List(parts) => parts,
            Pattern::Record { fields, .. } => fields,
            Pattern::Cons(parts) => &mut parts[..],
            Pattern::As(inner, _) | Pattern::Annotated(inner, _) => std::slice::from_mut(inner),
            _ => &mut [],
        }
    }

    pub fn variables(&self) -> Vec<Name> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            if let Pattern::Variable(name) | Pattern::As(_, name) = pattern {
                found.push(*name);
            }
            pending.extend(pattern.parts().iter().rev());
        }
        found
    }

    pub fn rename(&mut self, old: Name, new: Name) {
        if let Pattern::Variable(name) | Pattern::As(_, name) = self
            && *name == old
        {
            *name = new;
        }
        self.parts_mut().iter_mut().for_each(|part| with_stack(|| part.rename(old, new)));
    }

    /// Whether it takes nothing apart.
    pub fn is_plain(&self) -> bool {
        match self {
            Pattern::Annotated(inner, _) => inner.is_plain(),
            _ => matches!(self, Pattern::Wildcard | Pattern::Variable(_)),
        }
    }

    /// Whether a value of its type may fail to fit. A function's parameter cannot be one of
    /// several constructors, so constructors do not count.
    pub fn can_fail(&self) -> bool {
        match self {
            Pattern::Literal(literal) => *literal != Literal::Unit,
            Pattern::List(_) | Pattern::Cons(_) => true,
            _ => self.parts().iter().any(|part| with_stack(|| part.can_fail())),
        }
    }
}

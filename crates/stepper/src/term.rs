//! Terms as trees, and substitution that never captures.

use std::rc::Rc;

use hir::{Definition, Fixity, Form, ItemId, Literal, Name, Primitive};
use rustc_hash::FxHashSet;
use syntax::with_stack;

#[derive(Clone)]
pub(super) struct Term(Rc<Node>);

pub(super) struct Node {
    pub kind: TermKind,
    pub parts: Vec<Term>,
    /// As printed: a shared part counts each time.
    pub size: usize,
}

#[derive(Clone)]
pub(super) enum TermKind {
    Variable(Name),
    Global(Name, Definition),
    Literal(Literal),
    Constructor {
        name: Name,
        owner: ItemId,
        position: usize,
        arity: usize,
    },
    Eliminator {
        name: Name,
        owner: ItemId,
        branches: usize,
    },
    Fix(Name),
    /// Its part is the body.
    Lambda(Binder),
    /// Its parts are the value and the body.
    Let {
        binder: Binder,
        recursive: bool,
    },
    /// A function and one argument.
    Apply,
    Operator {
        symbol: &'static str,
        primitive: Primitive,
        fixity: Fixity,
        form: Form,
    },
    /// A condition and one or two branches.
    If,
    Tuple,
}

#[derive(Clone)]
pub(super) struct Binder {
    pub name: Name,
    pub annotation: Option<Rc<str>>,
}

impl std::ops::Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl TermKind {
    /// The name that is bound in the part with this index.
    fn binds_in(&self, part: usize) -> Option<Name> {
        match self {
            TermKind::Lambda(binder) => Some(binder.name),
            TermKind::Let { binder, recursive } if *recursive || part == 1 => Some(binder.name),
            _ => None,
        }
    }
}

impl Term {
    pub fn new(kind: TermKind, parts: impl Into<Vec<Term>>) -> Term {
        let parts = parts.into();
        let size = parts.iter().fold(1_usize, |size, part| size.saturating_add(part.size));
        Term(Rc::new(Node { kind, parts, size }))
    }

    pub fn leaf(kind: TermKind) -> Term {
        Term::new(kind, [])
    }

    pub fn applied(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments
            .into_iter()
            .fold(self, |function, argument| Term::new(TermKind::Apply, [function, argument]))
    }

    /// The function at the head of nested applications, and all its arguments.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let TermKind::Apply = head.kind {
            arguments.push(&head.parts[1]);
            head = &head.parts[0];
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The term with another in the place that `path` leads to.
    pub fn replaced(&self, path: &[usize], new: Term) -> Term {
        let Some((&first, rest)) = path.split_first() else { return new };
        let mut parts = self.parts.clone();
        parts[first] = with_stack(|| parts[first].replaced(rest, new));
        Term::new(self.kind.clone(), parts)
    }

    /// The names that a binder around this term could capture: those of top-level things too.
    pub fn free_names(&self) -> FxHashSet<Name> {
        if let TermKind::Variable(name)
        | TermKind::Global(name, _)
        | TermKind::Constructor { name, .. } = self.kind
        {
            return FxHashSet::from_iter([name]);
        }
        let mut free = FxHashSet::default();
        for (at, part) in self.parts.iter().enumerate() {
            let mut inner = with_stack(|| part.free_names());
            if let Some(bound) = self.kind.binds_in(at) {
                inner.remove(&bound);
            }
            if inner.len() > free.len() {
                std::mem::swap(&mut inner, &mut free);
            }
            free.extend(inner);
        }
        free
    }

    pub fn substitute(&self, name: Name, value: &Term) -> Term {
        self.substitute_avoiding(name, value, &value.free_names()).unwrap_or_else(|| self.clone())
    }

    /// `None` if `name` is not free here.
    fn substitute_avoiding(
        &self,
        name: Name,
        value: &Term,
        free: &FxHashSet<Name>,
    ) -> Option<Term> {
        if let TermKind::Variable(own) = self.kind {
            return (own == name).then(|| value.clone());
        }
        let is_reached = |at| self.kind.binds_in(at) != Some(name);
        let captures = |(at, part): (usize, &Term)| {
            is_reached(at)
                && self.kind.binds_in(at).is_some_and(|bound| free.contains(&bound))
                && part.free_names().contains(&name)
        };
        if self.parts.iter().enumerate().any(captures) {
            return self.renamed(free).substitute_avoiding(name, value, free);
        }
        let parts = self.parts.iter().enumerate();
        let changed = parts.map(|(at, part)| {
            with_stack(|| is_reached(at).then(|| part.substitute_avoiding(name, value, free))?)
        });
        let changed: Vec<Option<Term>> = changed.collect();
        changed.iter().any(Option::is_some).then(|| {
            let parts = changed
                .into_iter()
                .zip(&self.parts)
                .map(|(new, old)| new.unwrap_or_else(|| old.clone()));
            Term::new(self.kind.clone(), parts.collect::<Vec<_>>())
        })
    }

    /// Whether a top-level thing of this name is mentioned, under whatever binders.
    fn mentions_global(&self, name: Name) -> bool {
        matches!(self.kind, TermKind::Global(own, _) | TermKind::Constructor { name: own, .. } if own == name)
            || self.parts.iter().any(|part| with_stack(|| part.mentions_global(name)))
    }

    /// A function or a `let`. Writing out a hidden definition may bring a top-level name under a
    /// binder of that name, which is then renamed.
    pub fn binding(kind: TermKind, parts: impl Into<Vec<Term>>) -> Term {
        let term = Term::new(kind, parts);
        let hides_global = term.parts.iter().enumerate().any(|(at, part)| {
            term.kind.binds_in(at).is_some_and(|bound| part.mentions_global(bound))
        });
        if hides_global { term.renamed(&FxHashSet::default()) } else { term }
    }

    /// The same binding under a name that is neither in `avoided` nor free inside it.
    fn renamed(&self, avoided: &FxHashSet<Name>) -> Term {
        let mut kind = self.kind.clone();
        let (TermKind::Lambda(binder) | TermKind::Let { binder, .. }) = &mut kind else {
            return self.clone();
        };
        let (old, inside): (Name, FxHashSet<Name>) =
            (binder.name, self.parts.iter().flat_map(Term::free_names).collect());
        let stem = old.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        let mut candidates = (1..).map(|number| Name::new(&format!("{stem}{number}")));
        binder.name =
            candidates.find(|new| !avoided.contains(new) && !inside.contains(new)).unwrap_or(old);
        let new = Term::leaf(TermKind::Variable(binder.name));
        let parts = self.parts.iter().enumerate().map(|(at, part)| match self.kind.binds_in(at) {
            Some(_) => part.substitute(old, &new),
            None => part.clone(),
        });
        Term::new(kind, parts.collect::<Vec<_>>())
    }
}

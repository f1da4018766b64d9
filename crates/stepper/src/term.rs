//! Terms as trees.

use std::cell::OnceCell;
use std::rc::Rc;

use eval::Data;
use hir::{Definition, Fixity, Float, Ident, ItemId, Literal, Name, Phrase, Primitive};
use syntax::with_stack;

use crate::environment::{Environment, Recursion};
use crate::pattern::Pattern;

#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

pub(crate) struct Node {
    pub kind: TermKind,
    pub parts: Vec<Term>,
    /// As printed: a shared part counts each time, and a long string as several parts.
    pub size: usize,
    /// Whether it is a match or holds one, and so takes several lines where layout matters.
    pub has_match: bool,
    /// Set on a call of the library whose result no other term spells. The call is then a value.
    pub unspelled_result: OnceCell<Data>,
}

#[derive(Clone)]
pub(crate) enum TermKind {
    /// Broken syntax, or more than is worth showing.
    Omitted,
    /// Code that is not written in the language, such as an Elm port.
    Foreign,
    Variable(Name),
    /// A top-level name of the user's.
    Global(Ident, Definition),
    Library(Library),
    Literal(Literal),
    Constructor(Constructor),
    Eliminator {
        name: Name,
        owner: ItemId,
        branches: usize,
    },
    /// Its part is the body.
    Lambda(Vec<Pattern>),
    /// Its parts are a value for each head, and the body. Only a recursive one has several heads.
    Let {
        heads: Vec<Head>,
        is_recursive: bool,
    },
    /// A function and one argument. `a + b` is two of these, and the outer says how it is written.
    Apply(Written),
    /// A condition and one or two branches.
    If,
    /// A subject and its arms.
    Match,
    /// Its parts are a guard, if it has one, and the body.
    Arm(Pattern),
    Tuple,
    List,
    Record(Vec<Name>),
    Field(Name),
    Getter(Name),
    /// Its parts are the record, and a value for each label.
    Update(Vec<Name>),
    Path(Name),
    JoinedPaths,
    /// Only in terms that are shown and not evaluated.
    Annotated(Phrase),
    /// In big steps, its part is yet to be evaluated in this environment.
    Suspended(Environment),
    /// In big steps, its part is a function that was made in this environment.
    Closure(Environment, Option<Recursion>),
}

/// A built-in name, or one from a library.
#[derive(Clone, Copy)]
pub(crate) struct Library {
    pub spelling: Ident,
    pub definition: Definition,
    pub primitive: Option<Primitive>,
}

#[derive(Clone, Copy)]
pub(crate) struct Constructor {
    pub spelling: Ident,
    pub owner: ItemId,
    pub position: u32,
    pub arity: usize,
}

/// What stands left of the `=` of a `let`.
#[derive(Clone)]
pub(crate) struct Head {
    pub pattern: Pattern,
    pub annotation: Option<Phrase>,
    /// Whether the parameters of the value are written here.
    pub has_parameters: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Written {
    Call,
    Infix(Fixity),
    Prefix(Fixity),
}

impl std::ops::Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Term {
    pub fn new(kind: TermKind, parts: impl Into<Vec<Term>>) -> Term {
        let parts = parts.into();
        let own_size = match &kind {
            TermKind::Literal(Literal::String(text)) => Data::parts_with_text(text.len()),
            _ => 1,
        };
        let size = parts.iter().fold(own_size, |size, part| size.saturating_add(part.size));
        let has_match = matches!(kind, TermKind::Match) || parts.iter().any(|part| part.has_match);
        Term(Rc::new(Node { kind, parts, size, has_match, unspelled_result: OnceCell::new() }))
    }

    pub fn leaf(kind: TermKind) -> Term {
        Term::new(kind, [])
    }

    pub fn literal(literal: Literal) -> Term {
        match literal {
            Literal::Chars(text) => {
                let characters = text.chars().map(|it| Term::literal(Literal::Char(it)));
                Term::new(TermKind::List, characters.collect::<Vec<_>>())
            }
            _ => Term::leaf(TermKind::Literal(literal)),
        }
    }

    pub fn applied(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments.into_iter().fold(self, |function, argument| {
            Term::new(TermKind::Apply(Written::Call), [function, argument])
        })
    }

    pub fn with_parts(&self, parts: impl IntoIterator<Item = Term>) -> Term {
        Term::new(self.kind.clone(), Vec::from_iter(parts))
    }

    /// The function at the head of nested applications, and all its arguments.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let TermKind::Apply(_) = head.kind {
            arguments.push(&head.parts[1]);
            head = &head.parts[0];
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The arguments, if this is `primitive` applied to `N` of them.
    pub fn operands_of<const N: usize>(&self, primitive: Primitive) -> Option<[&Term; N]> {
        let (head, arguments) = self.spine();
        let is_it = matches!(head.kind, TermKind::Library(own) if own.primitive == Some(primitive));
        arguments.try_into().ok().filter(|_| is_it)
    }

    /// A minus sign before a positive number reads as a negative number, so it counts as one.
    pub fn as_literal(&self) -> Option<Literal> {
        match &self.kind {
            TermKind::Literal(literal) => Some(literal.clone()),
            TermKind::Apply(Written::Prefix(_)) => {
                let TermKind::Library(sign) = self.parts[0].kind else { return None };
                match self.parts[1].kind {
                    _ if sign.spelling.name.as_prefix() != Some("-") => None,
                    TermKind::Literal(Literal::Int(value @ 1..)) => Some(Literal::Int(-value)),
                    TermKind::Literal(Literal::Number(value) | Literal::Float(value)) => {
                        (value.get() > 0.0).then(|| Literal::Float(Float::new(-value.get())))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let TermKind::Literal(Literal::Bool(value)) = self.kind { Some(value) } else { None }
    }

    /// Where a record has this field among its parts.
    pub fn position_of(&self, label: Name) -> Option<usize> {
        let TermKind::Record(labels) = &self.kind else { return None };
        labels.iter().position(|&own| own == label)
    }

    /// Whether the two are one and the same, and not only alike.
    pub fn is(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn at(&self, path: &[usize]) -> &Term {
        path.iter().fold(self, |term, &at| &term.parts[at])
    }

    /// The term with another in the place that `path` leads to.
    pub fn replaced(&self, path: &[usize], new: Term) -> Term {
        let Some((&first, rest)) = path.split_first() else { return new };
        let mut parts = self.parts.clone();
        parts[first] = with_stack(|| parts[first].replaced(rest, new));
        self.with_parts(parts)
    }

    /// This term and all that are inside it.
    pub fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts.iter().rev());
            Some(next)
        })
    }
}

/// The way to the argument with index `at`, in an application to `count` arguments.
pub(crate) fn path_to_argument(at: usize, count: usize) -> Vec<usize> {
    std::iter::repeat_n(0, count - 1 - at).chain([1]).collect()
}

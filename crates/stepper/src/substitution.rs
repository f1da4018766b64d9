//! Free variables, and substitution that never captures one.
//!
//! `[x ↦ y](\y. x)` must not become `\y. y`. So where a binder has a name that is free in what is
//! put under it, the binder is renamed first: `\y1. y`.

use hir::Name;
use rustc_hash::FxHashSet;
use syntax::with_stack;

use crate::pattern::Pattern;
use crate::term::{Term, TermKind};

pub(crate) type Names = FxHashSet<Name>;

/// Of two entries for one name, the later counts.
pub(crate) type Bindings = Vec<(Name, Term)>;

impl Term {
    /// The names that are bound in the part with this index.
    pub fn bound_in(&self, part: usize) -> Vec<Name> {
        match &self.kind {
            TermKind::Lambda(parameters) => {
                parameters.iter().flat_map(Pattern::variables).collect()
            }
            TermKind::Arm(pattern) => pattern.variables(),
            TermKind::Let { heads, is_recursive } if *is_recursive || part == heads.len() => {
                heads.iter().flat_map(|head| head.pattern.variables()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name by which a leaf refers to something top-level, if a binder could hide that.
    fn top_level_name(&self) -> Option<Name> {
        let spelling = match &self.kind {
            TermKind::Global(spelling, _) => spelling,
            TermKind::Library(library) => &library.spelling,
            TermKind::Constructor(constructor) => &constructor.spelling,
            _ => return None,
        };
        spelling.qualifier.is_none().then_some(spelling.name)
    }

    pub fn free_variables(&self) -> Names {
        if let TermKind::Variable(name) = self.kind {
            return Names::from_iter([name]);
        }
        let mut free = Names::default();
        for (at, part) in self.parts.iter().enumerate() {
            let mut inner = with_stack(|| part.free_variables());
            for bound in self.bound_in(at) {
                inner.remove(&bound);
            }
            if inner.len() > free.len() {
                std::mem::swap(&mut inner, &mut free);
            }
            free.extend(inner);
        }
        free
    }

    /// The names that a binder around this term could capture: those of top-level things too.
    pub fn free_names(&self) -> Names {
        let mut names = self.free_variables();
        names.extend(self.descendants().filter_map(Term::top_level_name));
        names
    }

    /// Puts all the terms for their names at once.
    pub fn substitute(&self, bindings: &[(Name, Term)]) -> Term {
        let avoided = bindings.iter().flat_map(|(_, value)| value.free_names()).collect();
        self.substitute_avoiding(bindings, &avoided).unwrap_or_else(|| self.clone())
    }

    /// `None` if none of the names is free here.
    fn substitute_avoiding(&self, bindings: &[(Name, Term)], avoided: &Names) -> Option<Term> {
        if let TermKind::Variable(name) = self.kind {
            return bindings.iter().rfind(|binding| binding.0 == name).map(|found| found.1.clone());
        }
        let mut changed = Vec::new();
        for (at, part) in self.parts.iter().enumerate() {
            let bound = self.bound_in(at);
            let reaching: Bindings =
                bindings.iter().filter(|(name, _)| !bound.contains(name)).cloned().collect();
            if let Some(capturing) = capturing(&bound, part, &reaching, avoided) {
                let taken = avoided.iter().copied().chain(bindings.iter().map(|it| it.0)).collect();
                return self.renamed(capturing, &taken).substitute_avoiding(bindings, avoided);
            }
            changed.push(with_stack(|| part.substitute_avoiding(&reaching, avoided)));
        }
        changed.iter().any(Option::is_some).then(|| {
            let parts = changed.into_iter().zip(&self.parts);
            self.with_parts(parts.map(|(new, old)| new.unwrap_or_else(|| old.clone())))
        })
    }

    /// A form that binds names. Writing out a hidden definition may bring a top-level name under a
    /// binder of that name, which is then renamed.
    pub fn binding(kind: TermKind, parts: impl Into<Vec<Term>>) -> Term {
        let mut term = Term::new(kind, parts);
        for at in 0..term.parts.len() {
            for bound in term.bound_in(at) {
                if term.parts[at].descendants().any(|inner| inner.top_level_name() == Some(bound)) {
                    term = term.renamed(bound, &Names::default());
                }
            }
        }
        term
    }

    /// The same form, binding in place of `old` a name that is neither `avoided` nor used in it.
    pub fn renamed(&self, old: Name, avoided: &Names) -> Term {
        let mut taken = avoided.clone();
        for (at, part) in self.parts.iter().enumerate() {
            taken.extend(part.free_names().into_iter().chain(self.bound_in(at)));
        }
        let new = variants(old).find(|new| !taken.contains(new)).unwrap_or(old);
        let mut kind = self.kind.clone();
        match &mut kind {
            TermKind::Lambda(parameters) => {
                parameters.iter_mut().for_each(|it| it.rename(old, new))
            }
            TermKind::Arm(pattern) => pattern.rename(old, new),
            TermKind::Let { heads, .. } => {
                heads.iter_mut().for_each(|it| it.pattern.rename(old, new))
            }
            _ => {}
        }
        let renaming = [(old, Term::leaf(TermKind::Variable(new)))];
        let parts = self.parts.iter().enumerate().map(|(at, part)| {
            if self.bound_in(at).contains(&old) { part.substitute(&renaming) } else { part.clone() }
        });
        Term::new(kind, parts.collect::<Vec<_>>())
    }
}

/// One of the `bound` names that is free in a term that `bindings` would put into `part`.
fn capturing(bound: &[Name], part: &Term, bindings: &Bindings, avoided: &Names) -> Option<Name> {
    bound.iter().copied().filter(|name| avoided.contains(name)).find(|name| {
        let used = part.free_variables();
        bindings.iter().any(|(own, value)| used.contains(own) && value.free_names().contains(name))
    })
}

/// `x1`, `x2`, ... for a word, and `+!`, `+!!`, ... for an operator.
fn variants(name: Name) -> impl Iterator<Item = Name> {
    let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit() || "'?".contains(c));
    (1..).map(move |number| match name.is_operator() {
        true => Name::new(&format!("{name}{}", "!".repeat(number))),
        false => Name::new(&format!("{stem}{number}")),
    })
}

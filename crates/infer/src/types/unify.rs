//! Unification: makes two types equal by binding as few variables as will do.
//!
//! There are three cases. A variable is bound to the other type, unless it occurs in it. Two
//! applications of one constructor are unified argument by argument. Anything else is a mismatch.
//!
//! ```text
//! t1 -> List t1  with  Int -> t2      binds t1 := Int, then t2 := List Int
//! t1             with  List t1        fails the occurs check
//! ```
//!
//! Invariant: a unification that fails leaves the table as it found it. Each change is put on a
//! trail and undone, so one mistake does not spoil the types around it.
//!
//! This is the `UNIFY` of Milner's Algorithm J (*A theory of type polymorphism in programming*,
//! 1978). Records are in `rows`, constrained variables in `classes`, and aliases in `aliases`.

use hir::ClassId;
use rustc_hash::FxHashSet;
use syntax::with_stack;

use super::{MAX_TYPE_SIZE, Node, Span, Table, Ty};

/// Two types that should be equal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    pub expected: Ty,
    pub found: Ty,
}

/// The innermost reason why two types are not equal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mismatch {
    /// Two constructors, or a rigid variable and anything else.
    Constructors(Equation),
    /// Two records with other labels.
    Labels(Equation),
    NotInClass {
        ty: Ty,
        class: ClassId,
    },
    /// The occurs check failed.
    Infinite {
        variable: Ty,
        ty: Ty,
    },
    /// An annotation's variable would be seen outside its definition.
    Escape {
        rigid: Ty,
    },
    TooLarge,
}

pub(super) type Unified = Result<(), Mismatch>;

impl Table<'_> {
    /// Makes two types equal, or changes nothing.
    pub(crate) fn unify(&mut self, expected: Ty, found: Ty) -> Unified {
        self.unify_or_inspect(expected, found, |_, mismatch| mismatch)
    }

    /// The same, but `inspect` sees the table at the point of failure, before all is undone.
    pub(crate) fn unify_or_inspect<R>(
        &mut self,
        expected: Ty,
        found: Ty,
        inspect: impl FnOnce(&mut Self, Mismatch) -> R,
    ) -> Result<(), R> {
        self.trail.clear();
        self.shortcuts.begin_unification();
        let Err(mismatch) = self.equate(expected, found, 0) else { return Ok(()) };
        let seen = inspect(self, mismatch);
        self.undo_to(0);
        Err(seen)
    }

    /// Whether two types could be made equal. Neither changes.
    pub fn fits(&mut self, expected: Ty, found: Ty) -> bool {
        self.mismatch(expected, found).is_none()
    }

    /// Why two types could not be made equal. Neither changes.
    pub(crate) fn mismatch(&mut self, expected: Ty, found: Ty) -> Option<Mismatch> {
        let before = self.trail.len();
        self.shortcuts.begin_unification();
        let mismatch = self.equate(expected, found, 0).err();
        self.undo_to(before);
        mismatch
    }

    /// One step of a unification that is under way.
    pub(super) fn equate(&mut self, expected: Ty, found: Ty, depth: usize) -> Unified {
        let (expected, found) = (self.find(expected), self.find(found));
        if expected == found || self.has_equated(expected, found) {
            return Ok(());
        }
        if depth > MAX_TYPE_SIZE || self.shortcuts.has_run_too_long() {
            return Err(Mismatch::TooLarge);
        }
        match (self.node(expected), self.node(found)) {
            (Node::Error, _) | (_, Node::Error) => Ok(()),
            (Node::Variable { .. }, Node::Variable { .. }) => self.merge(expected, found),
            (Node::Variable { .. }, _) => self.bind(expected, found),
            (_, Node::Variable { .. }) => self.bind(found, expected),
            (Node::Apply { con: f, arguments: xs }, Node::Apply { con: g, arguments: ys })
                if f == g && xs.len == ys.len =>
            {
                self.equate_arguments(xs, ys, depth)
            }
            (Node::Alias { .. }, _) | (_, Node::Alias { .. }) => {
                self.equate_aliases(expected, found, depth)
            }
            (Node::Record { .. }, Node::Record { .. }) => {
                with_stack(|| self.equate_records(expected, found, depth + 1))
            }
            _ => Err(Mismatch::Constructors(Equation { expected, found })),
        }
    }

    pub(super) fn equate_arguments(
        &mut self,
        expected: Span,
        found: Span,
        depth: usize,
    ) -> Unified {
        with_stack(|| {
            for (left, right) in expected.range().zip(found.range()) {
                self.equate(self.arguments[left], self.arguments[right], depth + 1)?;
            }
            Ok(())
        })
    }

    /// Makes one variable of two. The older stays, which keeps chains of links short.
    fn merge(&mut self, a: Ty, b: Ty) -> Unified {
        let (older, newer) = (a.min(b), a.max(b));
        let (Node::Variable { name, class }, Node::Variable { name: other_name, class: other }) =
            (self.node(older), self.node(newer))
        else {
            return Ok(());
        };
        let class = match (class, other) {
            (Some(class), Some(other)) => {
                let both = self.classes.merge(class, other);
                Some(both.ok_or(Mismatch::NotInClass { ty: newer, class })?)
            }
            _ => class.or(other),
        };
        let level = self.level_of(older).min(self.level_of(newer));
        self.set(older, Node::Variable { name: name.or(other_name), class }, level);
        self.link(newer, older);
        Ok(())
    }

    fn bind(&mut self, variable: Ty, mut ty: Ty) -> Unified {
        match self.occurs_check(variable, ty, self.level_of(variable)) {
            Ok(()) => {}
            // An alias may be another name for the variable itself.
            Err(Mismatch::Infinite { .. }) if self.head(ty) == variable => return Ok(()),
            Err(Mismatch::Infinite { .. }) => return Err(Mismatch::Infinite { variable, ty }),
            Err(other) => return Err(other),
        }
        if let Node::Variable { class: Some(class), .. } = self.node(variable) {
            self.constrain(ty, class)?;
            ty = self.head(ty);
        }
        self.link(variable, ty);
        Ok(())
    }

    pub(super) fn undo_to(&mut self, length: usize) {
        self.shortcuts.forget_large_records();
        for old in self.trail.drain(length..).rev() {
            self.cells[old.ty.index()] = old.cell;
        }
    }

    /// The variables that the last unification bound or constrained.
    pub(crate) fn just_bound(&self) -> Vec<Ty> {
        let mut seen = FxHashSet::default();
        let mut bound = Vec::new();
        for old in &self.trail {
            let has_changed = match (old.cell.node, self.node(old.ty)) {
                (Node::Variable { class: before, .. }, Node::Variable { class, .. }) => {
                    class != before
                }
                (Node::Variable { .. }, _) => true,
                _ => false,
            };
            if has_changed && seen.insert(old.ty) {
                bound.push(old.ty);
            }
        }
        bound
    }
}

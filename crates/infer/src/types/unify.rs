//! Unification, with the occurs check and classes. A failed one leaves no trace.

use hir::{ClassId, Con, Elements};
use syntax::with_stack;

use super::{Level, MAX_TYPE_SIZE, Node, Table, Ty, Types};

/// The innermost reason why two types are not equal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mismatch {
    /// The expected part, then the found one.
    Shape(Ty, Ty),
    /// Two records with other labels.
    Fields(Ty, Ty),
    Class(ClassId, Ty),
    /// A variable, and the larger type that holds it.
    Infinite(Ty, Ty),
    /// An annotation's variable would be seen outside its definition.
    Escape(Ty),
    TooLarge,
}

pub(super) type Outcome = Result<(), Mismatch>;

impl Table<'_> {
    /// Makes two types equal. If they cannot be, `inspect` sees the table as it was at the point
    /// of failure, and then every change is undone.
    pub(crate) fn unify<R>(
        &mut self,
        expected: Ty,
        found: Ty,
        inspect: impl FnOnce(&mut Self, Mismatch) -> R,
    ) -> Result<(), R> {
        self.trail.clear();
        self.begin_unification();
        self.equate(expected, found, 0).map_err(|mismatch| {
            let seen = inspect(self, mismatch);
            self.undo(0);
            seen
        })
    }

    /// Whether two types could be made equal. Neither changes.
    pub fn fits(&mut self, expected: Ty, found: Ty) -> bool {
        let before = self.trail.len();
        self.begin_unification();
        let fits = self.equate(expected, found, 0).is_ok();
        self.undo(before);
        fits
    }

    /// The variables that the last unification bound or constrained.
    pub(crate) fn just_bound(&self) -> Vec<Ty> {
        let changed = self.trail.iter().filter(|(ty, old)| match (old.node, self.node(*ty)) {
            (Node::Variable { class: old, .. }, Node::Variable { class, .. }) => old != class,
            (Node::Variable { .. }, _) => true,
            _ => false,
        });
        let mut seen = rustc_hash::FxHashSet::default();
        changed.map(|entry| entry.0).filter(|&ty| seen.insert(ty)).collect()
    }

    fn begin_unification(&mut self) {
        self.steps_in_unification = 0;
        if !self.met.is_empty() {
            self.met = Default::default();
        }
    }

    fn undo(&mut self, kept: usize) {
        if !self.ground_fields.is_empty() {
            self.ground_fields = Default::default();
        }
        for (ty, cell) in self.trail.drain(kept..).rev() {
            self.cells[ty.index()] = cell;
        }
    }

    /// Whether this unification has met the pair before. Short ones do not pay for the set.
    fn has_met(&mut self, a: Ty, b: Ty) -> bool {
        self.steps += 1;
        self.steps_in_unification += 1;
        self.steps_in_unification > 64 && !self.met.insert((a, b))
    }

    pub(super) fn equate(&mut self, expected: Ty, found: Ty, depth: usize) -> Outcome {
        let (a, b) = (self.find(expected), self.find(found));
        if a == b || self.has_met(a, b) {
            return Ok(());
        }
        if depth > MAX_TYPE_SIZE || self.steps_in_unification > 20 * MAX_TYPE_SIZE {
            return Err(Mismatch::TooLarge);
        }
        match (self.node(a), self.node(b)) {
            (Node::Error, _) | (_, Node::Error) => Ok(()),
            (Node::Variable { .. }, Node::Variable { .. }) => self.merge(a.min(b), a.max(b)),
            (Node::Variable { .. }, _) => self.bind(a, b),
            (_, Node::Variable { .. }) => self.bind(b, a),
            (
                Node::Alias { item: x, arguments: xs, .. },
                Node::Alias { item: y, arguments: ys, .. },
            ) if x == y => self.equate_all(self.arguments(xs), self.arguments(ys), depth),
            (Node::Record { .. }, Node::Record { .. } | Node::Alias { .. })
                if let Some((x, y)) = self.meet_demand(a, b) =>
            {
                with_stack(|| self.equate(x, y, depth + 1))
            }
            (Node::Record { .. } | Node::Alias { .. }, Node::Record { .. })
                if let Some((y, x)) = self.meet_demand(b, a) =>
            {
                with_stack(|| self.equate(x, y, depth + 1))
            }
            (Node::Alias { .. }, _) | (_, Node::Alias { .. }) => {
                self.equate_through_alias(a, b, depth)
            }
            (Node::Apply { con: x, arguments: xs }, Node::Apply { con: y, arguments: ys })
                if x == y && xs.len == ys.len =>
            {
                self.equate_all(self.arguments(xs), self.arguments(ys), depth)
            }
            (Node::Record { .. }, Node::Record { .. }) => {
                with_stack(|| self.equate_records(a, b, depth + 1))
            }
            _ => Err(Mismatch::Shape(a, b)),
        }
    }

    fn equate_all(&mut self, expected: Types, found: Types, depth: usize) -> Outcome {
        with_stack(|| {
            expected.into_iter().zip(found).try_for_each(|(a, b)| self.equate(a, b, depth + 1))
        })
    }

    fn equate_through_alias(&mut self, a: Ty, b: Ty, depth: usize) -> Outcome {
        let (head_a, head_b) = (self.head(a), self.head(b));
        let learns_alias = [(a, b), (b, a)].into_iter().find(|&(record, _)| {
            head_a != head_b && matches!(self.node(record), Node::Record { rest: Some(_), .. })
        });
        self.equate(head_a, head_b, depth + 1)?;
        // A record known only by the fields read from it takes the alias's name, for display.
        if let Some((record, alias)) = learns_alias
            && matches!(self.node(alias), Node::Alias { arguments, .. } if arguments.len == 0)
            && matches!(self.node(record), Node::Record { .. })
        {
            self.set(record, Node::Link(alias), self.cells[record.index()].level);
        }
        Ok(())
    }

    /// Makes one variable of two. The older stays, which keeps chains of links short.
    fn merge(&mut self, older: Ty, newer: Ty) -> Outcome {
        let (Node::Variable { name, class }, Node::Variable { name: other_name, class: other }) =
            (self.node(older), self.node(newer))
        else {
            return Ok(());
        };
        let class = match (class, other) {
            (Some(a), Some(b)) => Some(self.classes.merge(a, b).ok_or(Mismatch::Class(a, newer))?),
            _ => class.or(other),
        };
        let level = self.cells[older.index()].level.min(self.cells[newer.index()].level);
        self.set(older, Node::Variable { name: name.or(other_name), class }, level);
        self.set(newer, Node::Link(older), level);
        Ok(())
    }

    fn bind(&mut self, variable: Ty, mut ty: Ty) -> Outcome {
        let level = self.cells[variable.index()].level;
        self.walk += 1;
        match self.lower_levels(ty, variable, level) {
            // An alias may be another name for the variable itself.
            Err(Mismatch::Infinite(..)) if self.head(ty) == variable => return Ok(()),
            Err(Mismatch::Infinite(..)) => return Err(Mismatch::Infinite(variable, ty)),
            outcome => outcome?,
        };
        if let Node::Variable { class: Some(class), .. } = self.node(variable) {
            self.require(class, ty)?;
            ty = self.head(ty);
        }
        self.set(variable, Node::Link(ty), self.cells[ty.index()].level);
        Ok(())
    }

    /// The occurs check. On the way, what `ty` holds becomes visible wherever `variable` is.
    pub(super) fn lower_levels(
        &mut self,
        ty: Ty,
        variable: Ty,
        level: Level,
    ) -> Result<Ty, Mismatch> {
        let ty = self.find(ty);
        let cell = self.cells[ty.index()];
        if cell.level < level || cell.visited == self.walk {
            return Ok(ty);
        }
        self.steps += 1;
        self.cells[ty.index()].visited = self.walk;
        let lowered = match cell.node {
            _ if ty == variable => return Err(Mismatch::Infinite(variable, ty)),
            Node::Rigid { .. } if cell.level > level => return Err(Mismatch::Escape(ty)),
            Node::Rigid { .. } | Node::Variable { .. } => level,
            Node::Record { fields, rest } if self.has_ground_fields(fields) => {
                let rest = rest.map(|rest| with_stack(|| self.lower_levels(rest, variable, level)));
                self.highest_level(rest.transpose()?)
            }
            node => {
                let parts = self
                    .parts(node)
                    .into_iter()
                    .map(|part| self.lower_levels(part, variable, level));
                let parts = with_stack(|| parts.collect::<Result<Types, _>>())?;
                self.highest_level(parts)
            }
        };
        if lowered != cell.level {
            self.set(ty, cell.node, lowered);
        }
        Ok(ty)
    }

    /// Makes `ty` a member of a class, by constraining the variables in it.
    pub(super) fn require(&mut self, id: ClassId, ty: Ty) -> Outcome {
        let ty = self.head(ty);
        if self.has_met(ty, Ty(u32::MAX - u32::from(id.0))) {
            return Ok(());
        }
        let (class, refused) = (self.classes.get(id), Err(Mismatch::Class(id, ty)));
        let (part_class, parts) = match self.node(ty) {
            _ if self.steps_in_unification > 20 * MAX_TYPE_SIZE => return Err(Mismatch::TooLarge),
            Node::Error => return Ok(()),
            Node::Rigid { class: Some(own), .. } if self.classes.implies(own, id) => return Ok(()),
            Node::Variable { name, class: own } => {
                let Some(merged) = own.map_or(Some(id), |own| self.classes.merge(own, id)) else {
                    return refused;
                };
                self.set(
                    ty,
                    Node::Variable { name, class: Some(merged) },
                    self.cells[ty.index()].level,
                );
                return Ok(());
            }
            Node::Apply { con, .. } if class.atoms.contains(&con) => return Ok(()),
            Node::Apply { con: Con::Tuple, arguments } if class.tuples => {
                (id, self.arguments(arguments))
            }
            Node::Apply { con: Con::List, arguments } => match class.lists {
                Some(Elements::Any) => return Ok(()),
                Some(Elements::In(elements)) => (elements, self.arguments(arguments)),
                None => return refused,
            },
            Node::Record { .. } => match self.flatten(ty, true) {
                (_, Some(rest)) if self.classes.wait_for_closed_records => {
                    (id, [rest].into_iter().collect())
                }
                (fields, None) if class.records => {
                    (id, fields.iter().map(|field| field.ty).collect())
                }
                _ => return refused,
            },
            _ => return refused,
        };
        with_stack(|| parts.into_iter().try_for_each(|part| self.require(part_class, part)))
    }
}

//! Generalisation and instantiation, by levels.
//!
//! At a `let`, the textbook quantifies the variables of the value's type that are not free in the
//! environment, and so scans the environment. Instead, each variable has a level: how many `let`
//! values enclose the outermost place that can see it. When a value has been inferred, the
//! variables whose level is still deeper than the `let` are the ones to quantify.
//!
//! ```text
//! \x ->                    x : t1, at level 1
//!     let f = \y -> (x, y) y : t2, at level 2
//!     in ...               back at level 1, so f : ∀t2. t2 -> (t1, t2)
//! ```
//!
//! Had the value been `\y -> [x, y]`, unification would have made one variable of `t1` and `t2`,
//! at level 1, and nothing would be quantified.
//!
//! Invariant: the level of a type is at least that of every variable inside it. Binding a variable
//! keeps this by lowering what it is bound to, during the occurs check. So all three walks here
//! can skip a part whose level is too low to matter.
//!
//! The method is Didier Rémy's, as Oleg Kiselyov explains it in
//! <http://okmij.org/ftp/ML/generalization.html>.

use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::unify::Unified;
use super::{MAX_TYPE_SIZE, Mismatch, Node, Table, Ty, Types};

pub(super) type Level = u32;
/// The level of a type without variables.
pub(super) const GROUND: Level = 0;
/// The level outside every `let`.
pub(super) const OUTERMOST: Level = 1;
/// The level of a quantified variable, and of every type that holds one.
const GENERIC: Level = Level::MAX;

/// A type that grows at its root is walked whole at each step, which takes quadratic time. This
/// is several times what it takes to build the deepest type that is allowed.
const MOST_STEPS_IN_OCCURS_CHECKS: usize = 60_000_000;

/// A type has more parts than [`MAX_TYPE_SIZE`].
pub(crate) struct TooLarge;

impl Table<'_> {
    pub(crate) fn enter_let(&mut self) {
        self.level += 1;
    }

    pub(crate) fn leave_let(&mut self) {
        self.level -= 1;
    }

    /// After a run, lets new variables stand for any type in it. At the outermost level, binding one
    /// to an annotation's variable would count as an escape.
    pub(crate) fn reopen(&mut self) {
        self.level = GENERIC;
    }

    /// Keeps every `let` inside a top-level definition from quantifying the variables of `ty`.
    pub(crate) fn keep_monomorphic(&mut self, ty: Ty) {
        // The occurs check is used only to lower levels, so it is given a variable that cannot
        // occur. It fails only at an inner annotation's variable, which keeps its level.
        _ = self.occurs_check(Ty::ERROR, ty, OUTERMOST + 1);
    }

    pub(super) fn level_of(&self, ty: Ty) -> Level {
        self.cells[ty.index()].level
    }

    pub(super) fn highest_level(&self, parts: impl IntoIterator<Item = Ty>) -> Level {
        parts.into_iter().map(|part| self.level_of(part)).max().unwrap_or(GROUND)
    }

    // The occurs check.

    /// Fails if `variable` is inside `ty`. On the way, it lowers all of `ty` to `level`, since
    /// whoever sees the variable is about to see `ty`.
    pub(super) fn occurs_check(&mut self, variable: Ty, ty: Ty, level: Level) -> Unified {
        if self.steps_in_occurs_checks > MOST_STEPS_IN_OCCURS_CHECKS {
            return Err(Mismatch::TooLarge);
        }
        let before = self.steps;
        self.walk += 1;
        let lowered = self.lower(ty, variable, level);
        self.steps_in_occurs_checks += self.steps - before;
        lowered.map(drop)
    }

    /// Returns the type that stands for `ty`.
    fn lower(&mut self, ty: Ty, variable: Ty, level: Level) -> Result<Ty, Mismatch> {
        let ty = self.find(ty);
        let cell = self.cells[ty.index()];
        if cell.level < level || cell.visited == self.walk {
            return Ok(ty);
        }
        self.steps += 1;
        self.cells[ty.index()].visited = self.walk;
        if ty == variable {
            return Err(Mismatch::Infinite { variable, ty });
        }
        let lowered = match cell.node {
            Node::Rigid { .. } if cell.level > level && !self.allows_escape => {
                return Err(Mismatch::Escape { rigid: ty });
            }
            Node::Rigid { .. } | Node::Variable { .. } => level,
            node => {
                let parts = self.parts_that_may_vary(node).into_iter();
                let parts = parts.map(|part| self.lower(part, variable, level));
                let parts = with_stack(|| parts.collect::<Result<Types, _>>())?;
                self.highest_level(parts)
            }
        };
        if lowered != cell.level {
            self.set(ty, cell.node, lowered);
        }
        Ok(ty)
    }

    // Generalisation.

    /// Quantifies the variables of `ty` that nothing outside the `let` just left can see.
    pub(crate) fn generalise(&mut self, ty: Ty) -> Result<(), TooLarge> {
        let before = self.steps;
        self.quantify(ty);
        if self.steps - before > MAX_TYPE_SIZE { Err(TooLarge) } else { Ok(()) }
    }

    /// Returns the type that stands for `ty`.
    fn quantify(&mut self, ty: Ty) -> Ty {
        let ty = self.find(ty);
        let cell = self.cells[ty.index()];
        if cell.level <= self.level || cell.level == GENERIC {
            return ty;
        }
        self.steps += 1;
        let level = if cell.node.is_variable_or_rigid() {
            GENERIC
        } else {
            let parts = self.parts(cell.node).into_iter();
            let parts: Types = with_stack(|| parts.map(|part| self.quantify(part)).collect());
            self.highest_level(parts)
        };
        self.cells[ty.index()].level = level;
        ty
    }

    /// The variables of `ty` that are quantified by now.
    pub(crate) fn generic_variables(&mut self, ty: Ty) -> Vec<Ty> {
        let mut found = self.reachable_from([ty], GENERIC);
        found.retain(|&part| self.node(part).is_variable_or_rigid());
        found
    }

    pub(crate) fn is_generic(&mut self, ty: Ty) -> bool {
        let ty = self.find(ty);
        self.level_of(ty) == GENERIC
    }

    // Instantiation.

    /// `ty` with fresh variables for its quantified ones. Its other parts are shared.
    pub(crate) fn instantiate(&mut self, ty: Ty) -> Ty {
        if !self.is_generic(ty) {
            return ty;
        }
        if !self.has_room() {
            return Ty::ERROR;
        }
        self.copy_generic(ty, &mut FxHashMap::default())
    }

    /// After inference: `ty` with fresh variables for `quantified`, and the others shared.
    pub(crate) fn instantiate_only(&mut self, ty: Ty, quantified: &[Ty]) -> Ty {
        let mut copies = FxHashMap::default();
        for (variable, _) in self.variables(ty) {
            if !quantified.contains(&variable) {
                copies.insert(variable, variable);
            }
        }
        self.copy_generic(ty, &mut copies)
    }

    fn copy_generic(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.find(ty);
        if self.level_of(ty) != GENERIC {
            return ty;
        }
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let node = self.node(ty);
        let parts = self.parts(node).into_iter();
        let parts: Types =
            with_stack(|| parts.map(|part| self.copy_generic(part, copies)).collect());
        let copy = self.rebuild(node, &parts, |table, at| table.fields[at]);
        copies.insert(ty, copy);
        copy
    }
}

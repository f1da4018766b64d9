//! Generalisation and instantiation. Levels spare them a scan of the environment.

use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::{GENERIC, MAX_TYPE_SIZE, Node, Table, Ty, Types};

impl Table<'_> {
    /// Begins the right side of a `let`.
    pub(crate) fn enter(&mut self) {
        self.level += 1;
    }

    pub(crate) fn leave(&mut self) {
        self.level -= 1;
    }

    /// Quantifies the variables of `ty` that nothing outside the `let` just left can see, and
    /// says whether the type is within the limit of size.
    pub(crate) fn generalise(&mut self, ty: Ty) -> bool {
        let before = self.steps;
        self.quantify(ty);
        self.steps - before <= MAX_TYPE_SIZE
    }

    fn quantify(&mut self, ty: Ty) -> Ty {
        let ty = self.find(ty);
        let cell = self.cells[ty.index()];
        if cell.level <= self.level || cell.level == GENERIC {
            return ty;
        }
        self.steps += 1;
        self.cells[ty.index()].level = if let Node::Variable { .. } | Node::Rigid { .. } = cell.node
        {
            GENERIC
        } else {
            let parts = self.parts(cell.node).into_iter();
            let parts: Types = with_stack(|| parts.map(|part| self.quantify(part)).collect());
            self.highest_level(parts)
        };
        ty
    }

    /// The variables of `ty` that are quantified by now.
    pub(crate) fn generic_variables(&mut self, ty: Ty) -> Vec<Ty> {
        let mut found = self.reachable_from([ty], GENERIC);
        found.retain(|&part| matches!(self.node(part), Node::Variable { .. } | Node::Rigid { .. }));
        found
    }

    pub(crate) fn is_generic(&mut self, ty: Ty) -> bool {
        let ty = self.find(ty);
        self.cells[ty.index()].level == GENERIC
    }

    /// `ty` with fresh variables for its quantified ones. Its other parts are shared.
    pub(crate) fn instantiate(&mut self, ty: Ty) -> Ty {
        match self.is_generic(ty) {
            false => ty,
            true if self.has_room() => self.copy_generic(ty, &mut FxHashMap::default()),
            true => Ty::ERROR,
        }
    }

    /// After inference: `ty` with fresh variables for `quantified`, and the others shared.
    pub(crate) fn instantiate_only(&mut self, ty: Ty, quantified: &[Ty]) -> Ty {
        let kept =
            self.variables(ty).into_iter().filter(|variable| !quantified.contains(&variable.0));
        let mut copies = kept.map(|(variable, _)| (variable, variable)).collect();
        self.copy_generic(ty, &mut copies)
    }

    fn copy_generic(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.find(ty);
        if self.cells[ty.index()].level != GENERIC {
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

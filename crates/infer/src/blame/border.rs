//! Tells when a trial in focus says all that a trial of the whole group would.
//!
//! The parts that are out of focus see only a few of the types in focus: those that are expected of
//! them, and those of the variables that they use. These types are the *border*.
//!
//! ```text
//! update : Msg -> Model -> Model
//! update msg model = case msg of
//!     Rename name -> { model | name = 1 }     in focus
//!     Add n -> _                              sees `Model`, `model : Model` and `n : Int`
//! ```
//!
//! Suppose that nothing out of focus has a clash, and that the border holds no unknown. A change
//! that leaves the border as it was then cannot give those parts a clash either. So a repair to one
//! branch of a long `update` is proved right without checking the others again.

use hir::{BindingId, Site};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Local, PartId, Slot, Tree};
use super::trials::Seen;
use crate::check::Place;
use crate::{Inference, Scheme, Ty};

#[derive(Default)]
pub(super) struct Border {
    /// The parts out of focus of which a type is expected.
    holes: Vec<Place>,
    /// The variables that the parts out of focus use. The group's own definitions count too.
    used: Vec<Local>,
    /// The variables whose values are out of focus, and whose types are therefore not known in it.
    pub unknown: FxHashSet<Local>,
}

/// The types along a border in one run. Two runs can be compared by these.
#[derive(PartialEq)]
pub(super) struct BorderTypes {
    distinct: Vec<Scheme>,
    /// For each place along the border, an index into `distinct`.
    along: Vec<usize>,
}

impl Border {
    pub fn around(tree: &Tree<'_>, out_of_focus: &[PartId]) -> Border {
        let mut border = Border::default();
        let mut used = FxHashSet::default();
        for &part in out_of_focus {
            border.add_hole(tree, part);
            used.extend(tree.descendants(part).filter_map(|inner| tree.variable(inner)));
        }
        border.used = used.difference(&border.unknown).copied().collect();
        border
    }

    fn add_hole(&mut self, tree: &Tree<'_>, part: PartId) {
        let is_inferred = |binding: BindingId| tree.body(part)[binding].annotation.is_none();
        if tree[part].slot == Slot::Value && tree[part].binding.is_some_and(is_inferred) {
            self.unknown.extend(tree.defined_by(part));
        } else {
            self.holes.push(tree[part].place);
        }
    }

    /// `None` if the parts out of focus could still decide something about the run.
    pub fn types(&self, seen: &Seen, inference: &mut Inference<'_>) -> Option<BorderTypes> {
        if seen.used_unknown_variable {
            return None;
        }
        let item = |member: usize| inference.members[member].id;
        let mut types: Vec<Ty> = Vec::new();
        for hole in &self.holes {
            let Site::Expr(expr) = hole.site else { return None };
            types.push(inference.expr_type(item(hole.member), expr));
        }
        types.extend(self.used.iter().map(|it| inference.ident_type(item(it.member), it.binder)));

        let owner = hir::Definition::Value(item(0), 0);
        let mut found = BorderTypes { distinct: Vec::new(), along: Vec::new() };
        let mut index_of = FxHashMap::default();
        for ty in types {
            let ty = inference.table.find(ty);
            let at = *index_of.entry(ty).or_insert(found.distinct.len());
            if at == found.distinct.len() {
                found.distinct.push(inference.table.export_if_known(ty, owner)?);
            }
            found.along.push(at);
        }
        Some(found)
    }
}

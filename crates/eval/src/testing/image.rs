//! A compiled program that stands alone.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use hir::graph::components;
use hir::{ItemId, Lang};
use rustc_hash::FxHashMap;

use crate::{Program, Unit};

/// The code of some items and of all that they can reach. Tests run from this rather than from the
/// database, so an edit need not wait for them, and does not stop them.
pub struct Image {
    language: Lang,
    index_of: FxHashMap<ItemId, usize>,
    units: Vec<Arc<Unit>>,
    /// For each unit, a hash of it and of all that it can reach.
    digests: Vec<u64>,
}

impl Image {
    pub fn of(program: &dyn Program, roots: impl IntoIterator<Item = ItemId>) -> Image {
        let (mut index_of, mut units) = (FxHashMap::default(), Vec::new());
        let mut index = |item: ItemId, units: &mut Vec<Arc<Unit>>| {
            *index_of.entry(item).or_insert_with(|| {
                units.push(program.unit(item));
                units.len() - 1
            })
        };
        roots.into_iter().for_each(|root| _ = index(root, &mut units));
        let mut edges: Vec<Vec<usize>> = Vec::new();
        while let Some(unit) = units.get(edges.len()).cloned() {
            edges.push(unit.globals().map(|global| index(global.item(), &mut units)).collect());
        }
        let digests = digests(&units, &edges);
        Image { language: program.language(), index_of, units, digests }
    }

    /// It changes when the item does, or anything that the item can reach.
    pub fn digest(&self, item: ItemId) -> u64 {
        self.digests[self.index_of[&item]]
    }
}

impl Program for Image {
    fn language(&self) -> Lang {
        self.language
    }

    fn unit(&self, item: ItemId) -> Arc<Unit> {
        self.units[self.index_of[&item]].clone()
    }
}

/// Items that reach each other share a digest. It is a sum, since their order depends on the roots.
fn digests(units: &[Arc<Unit>], edges: &[Vec<usize>]) -> Vec<u64> {
    let mut digests = vec![0; units.len()];
    for component in components(edges) {
        let shared = component.members.iter().fold(0, |sum: u64, &member| {
            let mut hasher = DefaultHasher::new();
            units[member].digest.hash(&mut hasher);
            edges[member].iter().for_each(|&used| digests[used].hash(&mut hasher));
            sum.wrapping_add(hasher.finish())
        });
        component.members.iter().for_each(|&member| digests[member] = shared);
    }
    digests
}

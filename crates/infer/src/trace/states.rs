//! How each type of a derivation read after each step, so that a reader can watch it fill in.
//!
//! A type is printed again only when a unification changes one of its parts.

use hir::Phrase;
use rustc_hash::{FxHashMap, FxHashSet};

use super::unknowns::scheme_phrase;
use crate::types::Node;
use crate::{Printer, Table, Ty};

/// Once this many parts of types have been looked at, types are no longer followed.
const MOST_PARTS: usize = 500_000;

#[derive(Default)]
pub(super) struct States {
    /// Each type that is followed, with its quantified variables.
    followed: Vec<(Ty, Vec<Ty>)>,
    numbers: FxHashMap<(Ty, bool), usize>,
    /// For a variable or a record, the followed types that hold it.
    holders: FxHashMap<Ty, FxHashSet<usize>>,
    pub all: Vec<Vec<(usize, Phrase)>>,
    count: usize,
}

impl States {
    pub fn number_of(&self, ty: Ty, quantified: &[Ty]) -> Option<usize> {
        self.numbers.get(&(ty, quantified.is_empty())).copied()
    }

    /// `steps` is how many have been taken.
    pub fn follow(
        &mut self,
        printer: &mut Printer<'_>,
        table: &mut Table<'_>,
        steps: usize,
        ty: Ty,
        quantified: &[Ty],
    ) {
        if self.number_of(ty, quantified).is_none() {
            self.numbers.insert((ty, quantified.is_empty()), self.all.len());
            self.followed.push((ty, quantified.to_vec()));
            self.all.push(Vec::new());
            self.print(printer, table, steps, self.all.len() - 1);
        }
    }

    pub fn update(
        &mut self,
        printer: &mut Printer<'_>,
        table: &mut Table<'_>,
        steps: usize,
        changed: &[Ty],
    ) {
        let mut stale: Vec<usize> =
            changed.iter().filter_map(|part| self.holders.remove(part)).flatten().collect();
        stale.sort_unstable();
        stale.dedup();
        stale.into_iter().for_each(|number| self.print(printer, table, steps, number));
    }

    fn print(
        &mut self,
        printer: &mut Printer<'_>,
        table: &mut Table<'_>,
        steps: usize,
        number: usize,
    ) {
        if self.count >= MOST_PARTS {
            return self.all[number].push((steps, "…".into()));
        }
        let (ty, quantified) = &self.followed[number];
        let phrase = scheme_phrase(printer, table, *ty, quantified);
        for part in table.reachable([*ty]) {
            self.count += 1;
            if let Node::Variable { .. } | Node::Record { .. } = table.node(part) {
                self.holders.entry(part).or_default().insert(number);
            }
        }
        self.all[number].push((steps, phrase));
    }
}

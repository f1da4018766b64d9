//! A table's past, so that a derivation can show its types as they were at any step.
//!
//! A cell is written when it is made, and after that only unification changes what it means. So the
//! first state of every cell and the changes of each unification are enough to play a run again.

use super::{Cell, Node, Table, Ty};

#[derive(Default)]
pub(crate) struct History {
    as_made: Vec<Cell>,
    /// For each unification, the cells that it gave another meaning.
    changes: Vec<Vec<(Ty, Node)>>,
}

/// All of a table at one moment, with its levels.
pub(crate) struct Snapshot(Vec<Cell>);

impl History {
    /// How many unifications there have been.
    pub fn now(&self) -> usize {
        self.changes.len()
    }

    /// Must come before each unification.
    pub fn note_new_types(&mut self, table: &Table<'_>) {
        self.as_made.extend_from_slice(&table.cells[self.as_made.len()..]);
    }

    /// Must come right after each unification that succeeds.
    pub fn note_unification(&mut self, table: &Table<'_>) {
        let changes =
            table.trail.iter().filter_map(|old| match (old.cell.node, table.node(old.ty)) {
                (Node::Variable { .. }, new) | (Node::Record { .. }, new @ Node::Link(_)) => {
                    Some((old.ty, new))
                }
                _ => None,
            });
        self.changes.push(changes.collect());
        self.note_new_types(table);
    }
}

impl Table<'_> {
    /// Undoes every unification.
    pub(crate) fn rewind(&mut self, history: &History) {
        self.overwrite(&history.as_made);
    }

    /// Does the unification with this index again, and returns the types that it changed.
    pub(crate) fn replay(&mut self, history: &History, unification: usize) -> Vec<Ty> {
        self.trail.clear();
        let changes = &history.changes[unification];
        changes.iter().for_each(|&(ty, node)| self.replace(ty, node));
        changes.iter().map(|change| change.0).collect()
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot(self.cells.clone())
    }

    pub(crate) fn restore(&mut self, Snapshot(cells): &Snapshot) {
        self.overwrite(cells);
    }

    fn overwrite(&mut self, cells: &[Cell]) {
        self.cells[..cells.len()].copy_from_slice(cells);
    }
}

//! Top-level definitions that nothing uses.

use analysis::Db;
use hir::{Exposing, Expr, ItemId, Lint, ProblemKind, Resolved};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hint, Unused};

/// Those that the file neither lists nor uses. `items` are all of its own.
pub(super) fn unexposed(db: &dyn Db, items: &[&Resolved]) -> Vec<Hint> {
    let header = analysis::lowered(db, items[0].id.file).header().0;
    let Exposing::Only(listed) = &header.exports else { return Vec::new() };
    let exposed = listed.iter().filter_map(|entry| Some(items[0].global(entry.name)?.item()));
    let kind = |name| ProblemKind::UnusedDefinition { name };
    unreferenced(db, items, &exposed.collect(), Lint::Name, kind)
}

/// A hint on each definition that is not `needed`, and that no other uses. Definitions that use
/// each other in a circle count as one.
pub(super) fn unreferenced(
    db: &dyn Db,
    items: &[&Resolved],
    needed: &FxHashSet<ItemId>,
    lint: Lint,
    kind: impl Fn(hir::Name) -> ProblemKind,
) -> Vec<Hint> {
    let (edges, maps) = (uses_among(items, needed), &analysis::lowered(db, items[0].id.file).maps);
    let written_name = |at: usize| {
        let &(_, name) = items[at].item.definitions(items[at].id).first()?;
        Some(maps[at].ident(name)).filter(|range| !range.is_empty())
    };
    let mut is_used: Vec<bool> = (0..items.len())
        .map(|at| needed.contains(&items[at].id) || is_used_by_runtime(db, items[at]))
        .collect();
    let mut hints = Vec::new();
    // Users come before what they use.
    for hir::graph::Component { members, .. } in hir::graph::components(&edges).into_iter().rev() {
        if members.iter().all(|&at| !is_used[at]) {
            let group: Vec<ItemId> = members.iter().map(|&at| items[at].id).collect();
            hints.extend(members.iter().take(MOST_IN_CIRCLE).filter_map(|&at| {
                let (unused, kind) = (Unused::Items(group.clone()), kind(items[at].id.name));
                Some(Hint { lint, unused, range: written_name(at)?, kind })
            }));
        }
        members.iter().flat_map(|&at| &edges[at]).for_each(|&used| is_used[used] = true);
    }
    hints
}

/// Each hint names the whole circle, so a huge one gets no more than this many.
const MOST_IN_CIRCLE: usize = 20;

/// For each item, those that it uses. What the compiler derives uses nothing until it is used.
pub(super) fn uses_among(items: &[&Resolved], needed: &FxHashSet<ItemId>) -> Vec<Vec<usize>> {
    let positions: FxHashMap<ItemId, usize> = items.iter().map(|item| item.id).zip(0..).collect();
    let uses_of = |item: &&Resolved| -> Vec<usize> {
        item.uses().filter_map(|(_, used)| positions.get(&used.item()).copied()).collect()
    };
    let mut edges: Vec<Vec<usize>> = items.iter().map(uses_of).collect();
    edges[0].clear();
    let used: FxHashSet<usize> = edges.iter().flatten().copied().collect();
    for (at, item) in items.iter().enumerate() {
        if item.item.is_derived() && !used.contains(&at) && !needed.contains(&item.id) {
            edges[at].clear();
        }
    }
    edges
}

/// A program's entry point, and a definition whose other half is outside the language: a port.
pub(super) fn is_used_by_runtime(db: &dyn Db, item: &Resolved) -> bool {
    let Some(value) = item.item.as_value().filter(|value| !value.is_derived) else { return false };
    let entry_point = analysis::file_info(db, item.id.file).language.rules().names.entry_point;
    Some(item.id.name.as_str()) == entry_point
        || item.body()[item.body()[value.binding].value] == Expr::Foreign
}

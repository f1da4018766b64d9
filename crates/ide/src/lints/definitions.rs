//! Top-level definitions that nothing uses.

use hir::{Exposing, ItemId, Lint, ProblemKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Finding, Module, Unused};

/// Each hint names the whole circle, so a huge one gets no more than this many.
const MOST_IN_CIRCLE: usize = 20;

/// Those that the file neither lists nor uses.
pub(super) fn unexposed(module: &Module<'_>) -> Vec<Finding> {
    let Exposing::Only(listed) = &module.settled.header().0.exports else { return Vec::new() };
    let exposed = listed.iter().filter_map(|entry| Some(module.header.global(entry.name)?.item()));
    let kind = |name| ProblemKind::UnusedDefinition { name };
    unreferenced(module, &exposed.collect(), Lint::Name, kind)
}

/// A hint on each definition that is not `needed`, and that no other uses. Definitions that use
/// each other in a circle count as one.
pub(super) fn unreferenced(
    module: &Module<'_>,
    needed: &FxHashSet<ItemId>,
    lint: Lint,
    kind: impl Fn(hir::Name) -> ProblemKind,
) -> Vec<Finding> {
    let (edges, id) = (uses_among(module, needed), |at: usize| module.summaries[at].id);
    let written_name =
        |at: usize| module.place_of(at, module.settled.items[at].definitions(id(at)).first()?.1);
    let mut is_used: Vec<bool> = (0..edges.len())
        .map(|at| needed.contains(&id(at)) || is_used_by_runtime(module, at))
        .collect();
    let mut found = Vec::new();
    // Users come before what they use.
    for hir::graph::Component { members, .. } in hir::graph::components(&edges).into_iter().rev() {
        if members.iter().all(|&at| !is_used[at]) {
            let group: Vec<ItemId> = members.iter().map(|&at| id(at)).collect();
            found.extend(members.iter().take(MOST_IN_CIRCLE).filter_map(|&at| {
                let (unused, kind) = (Unused::Items(group.clone()), kind(id(at).name));
                Some(Finding { lint, unused, place: written_name(at)?, kind })
            }));
        }
        members.iter().flat_map(|&at| &edges[at]).for_each(|&used| is_used[used] = true);
    }
    found
}

/// For each item, those that it uses. What the compiler derives uses nothing until it is used.
pub(super) fn uses_among(module: &Module<'_>, needed: &FxHashSet<ItemId>) -> Vec<Vec<usize>> {
    let positions: FxHashMap<ItemId, usize> =
        module.summaries.iter().map(|it| it.id).zip(0..).collect();
    let uses_of = |summary: &&analysis::Summary| -> Vec<usize> {
        let own = summary
            .uses
            .iter()
            .map(|used| used.definition.item())
            .filter(|it| it.file == module.file);
        own.filter_map(|used| positions.get(&used).copied()).collect()
    };
    let mut edges: Vec<Vec<usize>> = module.summaries.iter().map(uses_of).collect();
    edges[0].clear();
    let mut is_used = vec![false; edges.len()];
    edges.iter().flatten().for_each(|&used| is_used[used] = true);
    for (at, item) in module.settled.items.iter().enumerate() {
        if item.is_derived() && !is_used[at] && !needed.contains(&module.summaries[at].id) {
            edges[at].clear();
        }
    }
    edges
}

/// A program's entry point, and a definition whose other half is outside the language: a port.
pub(super) fn is_used_by_runtime(module: &Module<'_>, position: usize) -> bool {
    let (item, summary) = (&module.settled.items[position], module.summaries[position]);
    let is_entry_point = || {
        let rules = analysis::file_info(module.db, module.file).language.rules();
        Some(summary.id.name.as_str()) == rules.names.entry_point
    };
    item.as_value().is_some_and(|value| {
        !value.is_derived
            && (summary.is_foreign || (value.obligation.is_some() && is_entry_point()))
    })
}

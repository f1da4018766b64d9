//! Exposed names that no other module uses, and modules that none imports.

use analysis::Db;
use hir::{Definition, Exposed, Exposing, ItemId, Lint, ProblemKind};
use rustc_hash::FxHashSet;

use super::definitions::{is_used_by_runtime, unreferenced, uses_among};
use super::usage::Usage;
use super::{Finding, Module, Place, Unused};
use crate::lenses::is_test;

pub(super) fn unused(module: &Module<'_>, usage: &Usage) -> Vec<Finding> {
    let &Module { db, settled: lowered, .. } = module;
    let (header, body) = lowered.header();
    let needed = needed_outside(module, usage);
    if needed.is_empty() {
        // If it is imported all the same, those imports have the hints.
        let name = header.name.filter(|_| !usage.is_imported);
        let hint = |name| Finding {
            lint: Lint::Module,
            unused: Unused::Module,
            place: Place::Header(lowered.maps[0].ident(name)),
            kind: ProblemKind::UnusedModule { module: body[name].name },
        };
        return name.map(hint).into_iter().collect();
    }
    let Exposing::Only(listed) = &header.exports else {
        let kind = |name| ProblemKind::UnusedExport { name, is_used_inside: false };
        return unreferenced(module, &needed, Lint::Export, kind);
    };

    let edges = uses_among(module, &needed).into_iter().enumerate();
    let used_inside = edges.flat_map(|(at, used)| used.into_iter().filter(move |&used| used != at));
    let used_inside: FxHashSet<ItemId> = used_inside.map(|at| module.summaries[at].id).collect();
    let hint = |&entry: &Exposed| {
        let (item, name) = (module.header.global(entry.name)?.item(), body[entry.name].name);
        let (unused, kind) = if !needed.contains(&item) {
            let is_used_inside = used_inside.contains(&item);
            (Unused::Export(entry.name), ProblemKind::UnusedExport { name, is_used_inside })
        } else if entry.with_constructors && !is_opened(db, item, usage) {
            let kind = ProblemKind::UnusedExportedConstructors { owner: name };
            (Unused::ListedConstructors(entry.name), kind)
        } else {
            return None;
        };
        Some(Finding { lint: Lint::Export, place: unused.place_in(lowered, entry), unused, kind })
    };
    listed.iter().filter_map(hint).collect()
}

/// Whether another module uses one of the type's constructors.
fn is_opened(db: &dyn Db, owner: ItemId, usage: &Usage) -> bool {
    let constructors = 0..analysis::type_info(db, owner).constructors.len() as u32;
    constructors.into_iter().any(|n| usage.mentioned.contains(&Definition::Constructor(owner, n)))
}

/// What other modules, the runtime and the test runner use, and the types that are written in the
/// types of those. A caller who could not name them could not annotate its own code.
fn needed_outside(module: &Module<'_>, usage: &Usage) -> FxHashSet<ItemId> {
    let &Module { db, file, ref summaries, .. } = module;
    let mut pending: Vec<ItemId> = usage.mentioned.iter().map(|used| used.item()).collect();
    pending.extend(
        (0..summaries.len())
            .filter(|&at| is_used_by_runtime(module, at))
            .map(|at| summaries[at].id),
    );
    for entry in analysis::exports(db, file).names.values() {
        if let value @ Definition::Value(item, _) = entry.definition
            && !usage.mentioned.contains(&value)
            && is_test(db, item)
        {
            pending.push(item);
        }
    }
    let mut needed = FxHashSet::default();
    while let Some(id) = pending.pop() {
        let at = analysis::position(db, id);
        let is_opaque = module.settled.items[at]
            .as_type()
            .is_some_and(|it| !it.is_alias() && !is_opened(db, id, usage));
        if needed.insert(id) && !is_opaque {
            let shown = summaries[at].uses.iter().filter(|used| used.is_in_signature);
            pending.extend(
                shown.map(|used| used.definition.item()).filter(|named| named.file == file),
            );
        }
    }
    needed
}

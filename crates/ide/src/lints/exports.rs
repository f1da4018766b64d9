//! Exposed names that no other module uses, and modules that none imports.

use analysis::Db;
use hir::{
    Definition, Exposed, Exposing, IdentId, ItemId, ItemKind, Lint, ProblemKind, Resolved, Role,
    TypeId, TypeRef,
};
use rustc_hash::FxHashSet;

use super::definitions::{is_used_by_runtime, unreferenced, uses_among};
use super::usage::Usage;
use super::{Hint, Unused};
use crate::lenses::is_test;

/// `items` are all those of a module.
pub(super) fn unused(db: &dyn Db, items: &[&Resolved], usage: &Usage) -> Vec<Hint> {
    let lowered = analysis::lowered(db, items[0].id.file);
    let (header, body) = lowered.header();
    let needed = needed_outside(db, items, usage);
    if needed.is_empty() {
        // If it is imported all the same, those imports have the hints.
        let name = header.name.filter(|_| !usage.is_imported);
        let hint = |name| Hint {
            lint: Lint::Module,
            unused: Unused::Module,
            range: lowered.maps[0].ident(name),
            kind: ProblemKind::UnusedModule { module: body[name].name },
        };
        return name.map(hint).into_iter().collect();
    }
    let Exposing::Only(listed) = &header.exports else {
        let kind = |name| ProblemKind::UnusedExport { name, is_used_inside: false };
        return unreferenced(db, items, &needed, Lint::Export, kind);
    };

    let edges = uses_among(items, &needed).into_iter().enumerate();
    let used_inside = edges.flat_map(|(at, used)| used.into_iter().filter(move |&used| used != at));
    let used_inside: FxHashSet<ItemId> = used_inside.map(|at| items[at].id).collect();
    let hint = |&entry: &Exposed| {
        let (item, name) = (items[0].global(entry.name)?.item(), body[entry.name].name);
        let (unused, kind) = if !needed.contains(&item) {
            let is_used_inside = used_inside.contains(&item);
            (Unused::Export(entry.name), ProblemKind::UnusedExport { name, is_used_inside })
        } else if entry.with_constructors && !is_opened(db, item, usage) {
            let kind = ProblemKind::UnusedExportedConstructors { owner: name };
            (Unused::ListedConstructors(entry.name), kind)
        } else {
            return None;
        };
        Some(Hint { lint: Lint::Export, range: unused.range_in(lowered, entry), unused, kind })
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
fn needed_outside(db: &dyn Db, items: &[&Resolved], usage: &Usage) -> FxHashSet<ItemId> {
    let file = items[0].id.file;
    let mut pending: Vec<ItemId> = usage.mentioned.iter().map(|used| used.item()).collect();
    pending.extend(items.iter().filter(|item| is_used_by_runtime(db, item)).map(|item| item.id));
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
        if needed.insert(id) {
            let item = analysis::resolved(db, id);
            let named = public_types(db, item, usage).into_iter().filter_map(|it| item.global(it));
            pending.extend(named.map(Definition::item).filter(|named| named.file == file));
        }
    }
    needed
}

/// The names of types that an item shows to its users.
fn public_types(db: &dyn Db, item: &Resolved, usage: &Usage) -> Vec<IdentId> {
    let body = item.body();
    if let ItemKind::Type(declaration) = &item.item.kind {
        let is_shown = declaration.is_alias() || is_opened(db, item.id, usage);
        let named = body.idents.iter().filter(|(_, ident)| is_shown && ident.role == Role::Type);
        return named.map(|(id, _)| id).collect();
    }
    let (mut names, mut pending) = (Vec::new(), Vec::<TypeId>::from_iter(item.item.annotation()));
    while let Some(written) = pending.pop() {
        match &body[written] {
            TypeRef::Named { name, arguments } => {
                names.push(*name);
                pending.extend(arguments);
            }
            TypeRef::Builtin { arguments, .. } => pending.extend(arguments),
            TypeRef::Record { fields, .. } => pending.extend(fields.iter().map(|field| field.1)),
            TypeRef::Missing | TypeRef::Inferred | TypeRef::Variable { .. } => {}
        }
    }
    names
}

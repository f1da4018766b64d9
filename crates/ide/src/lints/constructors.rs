//! Constructors with which no value is ever made. Matching on one does not count as a use.

use analysis::Db;
use hir::{Definition, Expr, IdentId, ItemId, Lint, Namespace, ProblemKind, Resolved, TypeRef};
use rustc_hash::FxHashSet;

use super::usage::{Usage, Users};
use super::{Hint, Unused};

/// `items` are all those of a module. Without `usage`, what it exposes is in use.
pub(super) fn unused(db: &dyn Db, items: &[&Resolved], usage: Option<&Usage>) -> Vec<Hint> {
    let file = items[0].id.file;
    let (maps, exports) = (&analysis::lowered(db, file).maps, analysis::exports(db, file));
    let mut built: FxHashSet<Definition> = items.iter().flat_map(|item| values_in(item)).collect();
    let mut mentioned: FxHashSet<Definition> =
        items[1..].iter().flat_map(|item| item.uses()).map(|(_, used)| used).collect();
    match usage {
        Some(usage) => {
            built.extend(&usage.built);
            mentioned.extend(&usage.mentioned);
        }
        None => {
            let exposed =
                exports.names.iter().filter(|it| it.0.namespace == Namespace::Constructor);
            built.extend(exposed.map(|(_, entry)| entry.definition));
        }
    }

    let mut hints = Vec::new();
    for (item, map) in items.iter().zip(maps) {
        let mut constructors = item.item.definitions(item.id);
        constructors.retain(|(own, _)| own.namespace() == Namespace::Constructor);
        let is_mentioned = |(own, _): &(Definition, IdentId)| mentioned.contains(own);
        // A type cannot lose its only constructor. One that nothing mentions has a hint of its own.
        let is_exempt = constructors.len() < 2
            || (!constructors.iter().any(is_mentioned)
                && (!mentioned.contains(&Definition::Type(item.id))
                    || is_argument(db, items, item.id)));
        for (own, name) in constructors {
            if !is_exempt && !built.contains(&own) && !map.ident(name).is_empty() {
                hints.push(Hint {
                    lint: Lint::Constructor,
                    unused: Unused::Constructor(own),
                    range: map.ident(name),
                    kind: ProblemKind::UnusedConstructor { name: item.body()[name].name },
                });
            }
        }
    }
    hints
}

fn values_in(item: &Resolved) -> impl Iterator<Item = Definition> {
    item.body().exprs.values().filter_map(|expr| match *expr {
        Expr::Name(name) => item.global(name),
        _ => None,
    })
}

/// Whether the type is given to another, as a phantom type such as `Meters` is in `Length Meters`.
fn is_argument(db: &dyn Db, items: &[&Resolved], owner: ItemId) -> bool {
    let whole = Definition::Type(owner);
    let is_inside =
        |item: &&Resolved| type_arguments(item).any(|it| item.global(it) == Some(whole));
    let is_there = |(item, ident)| type_arguments(item).any(|argument| argument == ident);
    items.iter().any(is_inside)
        || Users::of(db, owner.file).mentions(owner.name, whole).any(is_there)
}

fn type_arguments(item: &Resolved) -> impl Iterator<Item = IdentId> {
    let arguments = item.body().types.values().flat_map(|written| match written {
        TypeRef::Named { arguments, .. } => &arguments[..],
        _ => &[],
    });
    arguments.filter_map(|&argument| match item.body()[argument] {
        TypeRef::Named { name, .. } => Some(name),
        _ => None,
    })
}

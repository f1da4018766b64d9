//! The top-level definitions that may not be defined in terms of themselves.

use hir::{Circle, FileId, Item, ItemId, Problem, ProblemKind, Site};
use rustc_hash::FxHashSet;

use crate::groups::all_uses;
use crate::items::{items_where, settled_item};
use crate::scoping::{UsesOf, scoping};
use crate::summaries::summary;
use crate::{Db, File, file_info, item_ids, resolved, type_info};

/// One problem for each cycle: of aliases, of values that need themselves before any call, or of
/// definitions that the entry point is among.
#[salsa::tracked]
pub(crate) fn circular_definitions(db: &dyn Db, file: File) -> Vec<(ItemId, Problem)> {
    let file = file.id(db);
    let all = [
        (Circle::Aliases, recursive_aliases(db, db.file(file)).clone()),
        (Circle::TopLevelValues, circles(db, file, is_constant, &|id| immediate_uses(db, id))),
        (Circle::EntryPoint, circles_through_entry_point(db, file)),
    ];
    let mut reported = FxHashSet::default();
    let mut problems = Vec::new();
    for (kind, circles) in all {
        for circle in circles {
            let first = circle[0];
            if reported.insert(first)
                && let Some(&(_, name)) = settled_item(db, first).definitions(first).first()
            {
                let members = circle.iter().map(|id| id.name).collect();
                let problem =
                    Problem::at(Site::Ident(name), ProblemKind::Circular { members, kind });
                problems.push((first, problem));
            }
        }
    }
    problems
}

pub(crate) fn is_recursive_alias(db: &dyn Db, id: ItemId) -> bool {
    let is_own_alias = |other: ItemId| other.file == id.file && type_info(db, other).con.is_none();
    // Most aliases name no other of their file. The file's other aliases then need not be resolved,
    // nor the modules that those name be read.
    is_own_alias(id)
        && resolved(db, id).uses().any(|(_, used)| is_own_alias(used.item()))
        && recursive_aliases(db, db.file(id.file)).iter().any(|circle| circle.contains(&id))
}

#[salsa::tracked]
fn recursive_aliases(db: &dyn Db, file: File) -> Vec<Vec<ItemId>> {
    let is_alias = |item: &Item| item.as_type().is_some_and(|declaration| declaration.is_alias());
    // Reading a type asks for this, so it resolves the aliases alone and not the whole file.
    let uses = |id| resolved(db, id).uses().map(|(_, used)| used.item()).collect();
    circles(db, file.id(db), is_alias, &uses)
}

/// The cycles that the entry point is in, each starting with it.
fn circles_through_entry_point(db: &dyn Db, file: FileId) -> Vec<Vec<ItemId>> {
    let entry_point = file_info(db, file).language.rules().names.entry_point;
    let is_entry_point = |id: &ItemId| {
        Some(id.name.as_str()) == entry_point
            && settled_item(db, *id).as_value().is_some_and(|value| value.obligation.is_some())
    };
    if !item_ids(db, file).iter().any(is_entry_point) {
        return Vec::new();
    }
    let all = circles(db, file, |item| item.as_value().is_some(), &|id| all_uses(db, id));
    let starting_there = all.into_iter().filter_map(|mut circle| {
        let entry = circle.iter().position(is_entry_point)?;
        circle.swap(0, entry);
        Some(circle)
    });
    starting_there.collect()
}

/// The cycles among the items that are `included`.
fn circles(
    db: &dyn Db,
    file: FileId,
    included: fn(&Item) -> bool,
    uses: UsesOf<'_>,
) -> Vec<Vec<ItemId>> {
    let roots = items_where(db, file, included);
    let groups = scoping(db, file).sort_items(&roots, &roots, uses);
    groups.into_iter().filter(|group| group.is_cyclic).map(|group| group.members).collect()
}

fn is_constant(item: &Item) -> bool {
    item.as_value().is_some_and(|value| item.body[value.binding].parameters == 0)
}

/// The uses that are evaluated as soon as the definition is: those outside any function.
fn immediate_uses(db: &dyn Db, id: ItemId) -> Vec<ItemId> {
    let immediate = summary(db, id).uses.iter().filter(|used| used.is_immediate);
    immediate.map(|used| used.definition.item()).collect()
}

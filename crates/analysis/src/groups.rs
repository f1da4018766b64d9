//! Which definitions must be inferred together, and which may not refer to themselves.

use hir::{Code, Expr, FileId, Item, ItemId, Problem, Resolved, Scoping, Site, graph, listed};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::database::Key;
use crate::items::item;
use crate::{Db, File, item_ids, lowered, placement, resolved};

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Groups {
    /// The groups of definitions without annotations, each after those that it uses.
    pub in_order: Vec<Vec<ItemId>>,
    index_of: FxHashMap<ItemId, usize>,
}

impl Groups {
    /// `None` for a definition that is alone in its group.
    fn around(&self, id: ItemId) -> Option<&[ItemId]> {
        Some(&self.in_order[*self.index_of.get(&id)?])
    }
}

fn is_inferred(item: &Item) -> bool {
    item.as_value().is_some() && item.annotation().is_none()
}

fn items_where(db: &dyn Db, file: FileId, wanted: impl Fn(&Item) -> bool) -> Vec<ItemId> {
    let items = item_ids(db, file).iter().zip(&lowered(db, file).items);
    items.filter(|(_, item)| wanted(item)).map(|(&id, _)| id).collect()
}

/// Sorts `ids` by the items among them that `uses` finds. With each group, whether it is cyclic.
fn sorted(
    db: &dyn Db,
    ids: &[ItemId],
    uses: fn(&Resolved) -> Vec<ItemId>,
) -> Vec<(Vec<ItemId>, bool)> {
    let index_of: FxHashMap<ItemId, usize> = ids.iter().copied().zip(0..).collect();
    let targets = |&id| {
        uses(resolved(db, id)).iter().filter_map(|used| index_of.get(used).copied()).collect()
    };
    let edges: Vec<Vec<usize>> = ids.iter().map(targets).collect();
    let components = graph::components(&edges).into_iter();
    components
        .map(|component| {
            (component.members.iter().map(|&at| ids[at]).collect(), component.is_cyclic)
        })
        .collect()
}

fn all_uses(item: &Resolved) -> Vec<ItemId> {
    item.uses().map(|(_, used)| used.item()).filter(|used| used.file == item.id.file).collect()
}

/// The uses that are evaluated as soon as the definition is: those outside any function.
fn immediate_uses(item: &Resolved) -> Vec<ItemId> {
    let body = item.body();
    let mut pending: Vec<_> =
        item.item.as_value().map(|value| body[value.binding].value).into_iter().collect();
    let mut used = Vec::new();
    while let Some(expr) = pending.pop() {
        match body[expr] {
            Expr::Name(name) => used.extend(item.global(name).map(|definition| definition.item())),
            Expr::Lambda { .. } => {}
            _ => pending.extend(body.children(expr)),
        }
    }
    used
}

fn is_mutual(db: &dyn Db, file: FileId) -> bool {
    placement(db, file).language.rules().scoping == Scoping::Mutual
}

#[salsa::tracked]
pub(crate) fn groups(db: &dyn Db, file: File) -> Groups {
    let file = file.id(db);
    let inferred = items_where(db, file, is_inferred);
    if inferred.len() < 2 || !is_mutual(db, file) {
        return Groups {
            in_order: inferred.into_iter().map(|id| vec![id]).collect(),
            ..Groups::default()
        };
    }
    let mut groups = Groups::default();
    for (mut members, _) in
        sorted(db, &items_where(db, file, |item| item.as_value().is_some()), all_uses)
    {
        members.retain(|&id| is_inferred(item(db, id)));
        if members.len() > 1 {
            groups.index_of.extend(members.iter().map(|&id| (id, groups.in_order.len())));
        }
        groups.in_order.extend((!members.is_empty()).then_some(members));
    }
    groups
}

/// The first member of a definition's group.
pub(crate) fn leader(db: &dyn Db, id: ItemId) -> ItemId {
    #[salsa::tracked(returns(copy))]
    fn leader<'db>(db: &'db dyn Db, key: Key<'db>) -> ItemId {
        groups(db, db.file(key.id(db).file))
            .around(key.id(db))
            .map_or(key.id(db), |members| members[0])
    }
    leader(db, Key::new(db, id))
}

/// The definitions that are inferred with this one, itself included, in the order written.
pub fn group(db: &dyn Db, id: ItemId) -> &[ItemId] {
    #[salsa::tracked]
    fn members<'db>(db: &'db dyn Db, leader: Key<'db>) -> SmallVec<[ItemId; 1]> {
        let id = leader.id(db);
        groups(db, db.file(id.file)).around(id).unwrap_or(&[id]).into()
    }
    members(db, Key::new(db, leader(db, id)))
}

fn cycles(
    db: &dyn Db,
    file: FileId,
    wanted: fn(&Item) -> bool,
    uses: fn(&Resolved) -> Vec<ItemId>,
) -> Vec<Vec<ItemId>> {
    let ids = if is_mutual(db, file) { items_where(db, file, wanted) } else { Vec::new() };
    sorted(db, &ids, uses).into_iter().filter(|group| group.1).map(|group| group.0).collect()
}

#[salsa::tracked]
pub(crate) fn recursive_aliases(db: &dyn Db, file: File) -> Vec<Vec<ItemId>> {
    cycles(
        db,
        file.id(db),
        |item| item.as_type().is_some_and(|declaration| declaration.is_alias()),
        all_uses,
    )
}

/// One problem for each circle of aliases, of values that need no call, or through the entry point.
pub(crate) fn circular_definitions(db: &dyn Db, file: FileId) -> Vec<(ItemId, Problem)> {
    let is_constant = |item: &Item| {
        !item.is_broken
            && item.as_value().is_some_and(|value| item.body[value.binding].parameters == 0)
    };
    let aliases = recursive_aliases(db, db.file(file)).iter().cloned();
    let aliases = aliases.map(|circle| {
        (circle, Code::RecursiveAlias, "an alias cannot be recursive, but a custom type can")
    });
    let values = cycles(db, file, is_constant, immediate_uses).into_iter();
    let values = values.map(|circle| (circle, Code::CyclicValue, "only a function can do that"));
    let entry_point = placement(db, file).language.editing().entry_point();
    let is_entry = |id: &ItemId| {
        Some(id.name.as_str()) == entry_point
            && item(db, *id).as_value().is_some_and(|value| value.obligation.is_some())
    };
    let circles = item_ids(db, file)
        .iter()
        .any(is_entry)
        .then(|| cycles(db, file, |item| item.as_value().is_some(), all_uses));
    let through_entry = circles.into_iter().flatten().filter_map(|mut circle| {
        let entry = circle.iter().position(is_entry)?;
        circle.swap(0, entry);
        Some((circle, Code::BadMain, "a program's entry point cannot be"))
    });
    let mut reported = FxHashSet::default();
    let problems = aliases
        .chain(values)
        .chain(through_entry)
        .filter(|(circle, ..)| reported.insert(circle[0]))
        .filter_map(|(circle, code, advice)| {
            let (_, name) = *item(db, circle[0]).definitions(circle[0]).first()?;
            let message =
                circle_message(&circle.iter().map(|id| id.name).collect::<Vec<_>>(), advice);
            Some((circle[0], Problem::new(code, Site::Ident(name), message)))
        });
    problems.collect()
}

pub(crate) fn circle_message(circle: &[hir::Name], advice: &str) -> String {
    let through = if circle.len() > 1 {
        format!(", through {}", listed(&circle[1..]))
    } else {
        String::new()
    };
    format!("`{}` is defined in terms of itself{through}; {advice}", circle[0])
}

//! Import cycles. Types are not followed between files that need each other, so inference has no
//! cycles among its queries.
//!
//! Nearly every file reaches no cycle, which one memoized walk shows. Only for the others is the
//! graph of files searched for its strongly connected components.

use std::collections::VecDeque;

use hir::{FileId, Name, Role, graph};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::with_stack;

use crate::{Db, File, FileKind, file_info, find_import, importable, settled, summaries};

/// The files of the same package that `file` takes names from.
#[salsa::tracked]
fn dependencies(db: &dyn Db, file: File) -> Vec<FileId> {
    let file = file.id(db);
    let own = file_info(db, file);
    let mut needed: Vec<FileId> = if own.folder.is_some() {
        let uses = summaries(db, file).flat_map(|summary| &summary.uses);
        uses.map(|used| used.definition.item().file).filter(|&other| other != file).collect()
    } else {
        let idents = settled(db, file).items.iter().flat_map(|item| item.body.idents.values());
        idents
            .filter(|ident| ident.role == Role::Module)
            .filter_map(|ident| find_import(db, file, ident.name).ok())
            .collect()
    };
    needed.sort();
    needed.dedup();
    needed.retain(|&other| file_info(db, other).origin.package == own.origin.package);
    needed
}

pub fn files_needed_by(db: &dyn Db, file: FileId) -> &[FileId] {
    dependencies(db, db.file(file))
}

/// The usual case, which this decides with one visit to each file.
// salsa cannot backdate a result that was once part of a cycle, hence `no_eq`.
#[salsa::tracked(returns(copy), no_eq, cycle_result = |_, _, _| false)]
fn reaches_no_cycle(db: &dyn Db, file: File) -> bool {
    dependencies(db, file).iter().all(|&other| with_stack(|| reaches_no_cycle(db, db.file(other))))
}

/// The files that are on a cycle with this one. Sorted.
#[salsa::tracked]
fn files_in_cycle_with(db: &dyn Db, file: File) -> Vec<FileId> {
    if reaches_no_cycle(db, file) {
        return Vec::new();
    }
    let mut files = vec![file.id(db)];
    let mut index_of = FxHashMap::from_iter([(files[0], 0)]);
    let mut edges: Vec<Vec<usize>> = Vec::new();
    while let Some(&next) = files.get(edges.len()) {
        let targets = dependencies(db, db.file(next)).iter().map(|&other| {
            *index_of.entry(other).or_insert_with(|| {
                files.push(other);
                files.len() - 1
            })
        });
        edges.push(targets.collect());
    }
    let own = graph::components(&edges).pop().filter(|component| component.is_cyclic);
    let mut members: Vec<FileId> =
        own.into_iter().flat_map(|component| component.members).map(|at| files[at]).collect();
    members.sort();
    members
}

pub(crate) fn are_in_one_cycle(db: &dyn Db, file: FileId, other: FileId) -> bool {
    file_info(db, file).origin.package == file_info(db, other).origin.package
        && files_in_cycle_with(db, db.file(file)).binary_search(&other).is_ok()
}

/// The shortest cycle from `file` through `next` and back, found breadth first.
pub(crate) fn shortest_cycle(db: &dyn Db, file: FileId, next: FileId) -> Vec<FileId> {
    let mut came_from = FxHashMap::from_iter([(next, file)]);
    let mut pending = VecDeque::from([next]);
    while !came_from.contains_key(&file)
        && let Some(from) = pending.pop_front()
    {
        for &to in dependencies(db, db.file(from)) {
            came_from.entry(to).or_insert_with(|| {
                pending.push_back(to);
                from
            });
        }
    }
    let backwards = std::iter::successors(came_from.get(&file), |at| came_from.get(at))
        .take_while(|&&at| at != file);
    let mut circle: Vec<FileId> =
        [file].into_iter().chain(backwards.copied()).chain([file]).collect();
    circle.reverse();
    circle
}

/// The modules that `file` could import without closing a cycle: all but those that need it.
pub fn importable_without_cycle(db: &dyn Db, file: FileId) -> Vec<(Name, FileId)> {
    let mut modules = importable(db, file);
    let mut importers: FxHashMap<FileId, Vec<FileId>> = FxHashMap::default();
    for &(_, other) in
        modules.iter().filter(|(_, other)| file_info(db, *other).kind == FileKind::User)
    {
        for &needed in dependencies(db, db.file(other)) {
            importers.entry(needed).or_default().push(other);
        }
    }
    let (mut dependents, mut pending) = (FxHashSet::default(), vec![file]);
    while let Some(next) = pending.pop() {
        if dependents.insert(next) {
            pending.extend(importers.remove(&next).unwrap_or_default());
        }
    }
    modules.retain(|(_, other)| !dependents.contains(other));
    modules
}

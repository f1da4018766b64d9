//! All that is wrong with a file's names and types, with the echoes of a mistake left out.

use hir::{Category, Code, FileId, ItemId, Meaning, Problem, ProblemKind, Role, Site};
use rustc_hash::FxHashSet;

use crate::blocks::{Block, blocks};
use crate::circular::circular_definitions;
use crate::declared::duplicates;
use crate::groups::leader;
use crate::items::item;
use crate::types::{group_problems, infer_in_order};
use crate::{Db, File, cycles, file_info, item_ids, resolved};

/// The mistakes in a file's names, types and patterns, in no particular order.
pub fn problems(db: &dyn Db, file: FileId) -> Vec<(ItemId, Problem)> {
    infer_in_order(db, db.file(file));
    let mut found = circular_definitions(db, db.file(file)).clone();
    found.extend_from_slice(duplicates(db, db.file(file)));
    for block in blocks(db, file) {
        found.extend_from_slice(block_problems(db, db.file(file), block));
    }
    // This reads every file that the imports lead to, so it comes after what a hover also needs.
    found.extend(import_cycles(db, file));
    let rules = file_info(db, file).language.rules();
    found.retain(|(id, problem)| {
        !item(db, *id).is_broken || rules.category(problem.code()) == Category::Limit
    });
    found
}

#[salsa::tracked]
fn block_problems(db: &dyn Db, file: File, block: Block) -> Vec<(ItemId, Problem)> {
    let mut found = Vec::new();
    for (_, id) in block.items(db, file.id(db)) {
        let own = resolved(db, id);
        found.extend(
            own.item.problems.iter().chain(&own.problems).map(|problem| (id, problem.clone())),
        );
        if own.item.as_value().is_some() && leader(db, id) == id {
            // Operators that could not be grouped have no meaningful types.
            let is_grouped = |id| {
                resolved(db, id)
                    .problems
                    .iter()
                    .all(|problem| problem.code() != Code::OperatorChain)
            };
            found.extend(group_problems(db, id).filter(|(id, _)| is_grouped(*id)).cloned());
        }
    }
    found
}

/// At the first mention of each file that needs this one in turn.
fn import_cycles(db: &dyn Db, file: FileId) -> Vec<(ItemId, Problem)> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    if !cycles::are_in_one_cycle(db, file, file) {
        return found;
    }
    let has_imports = file_info(db, file).folder.is_none();
    for &id in item_ids(db, file) {
        let own = resolved(db, id);
        for (ident, written) in own.body().idents.iter() {
            let other = match own.meaning(ident) {
                Meaning::Module(other) if written.role == Role::Module => other,
                Meaning::Global(used) if !has_imports && used.item().file != file => {
                    used.item().file
                }
                _ => continue,
            };
            if seen.insert(other) && cycles::are_in_one_cycle(db, file, other) {
                let cycle = cycles::shortest_cycle(db, file, other).into_iter();
                let files = cycle.map(|file| file_info(db, file).label.clone()).collect();
                found.push((
                    id,
                    Problem::at(Site::Ident(ident), ProblemKind::ImportCycle { files }),
                ));
            }
        }
    }
    found
}

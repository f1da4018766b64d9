//! All that is wrong with a file's names and types, with the echoes of a mistake left out.

use hir::{Category, Code, FileId, ItemId, Meaning, Problem, Role, Scoping, Site};
use rustc_hash::FxHashSet;

use crate::exports::declared;
use crate::groups::{circular_definitions, leader};
use crate::items::item;
use crate::types::{group_problems, settle};
use crate::{Db, cycles, item_ids, placement, resolved};

/// In no particular order.
pub fn problems(db: &dyn Db, file: FileId) -> Vec<(ItemId, Problem)> {
    settle(db, db.file(file));
    let mut found = circular_definitions(db, file);
    found.extend(duplicates(db, file));
    found.extend(import_cycles(db, file));
    for &id in item_ids(db, file) {
        let own = resolved(db, id);
        found.extend(
            own.item.problems.iter().chain(&own.problems).map(|problem| (id, problem.clone())),
        );
        if own.item.as_value().is_some() && leader(db, id) == id {
            // Operators that could not be grouped have no meaningful types.
            let is_grouped = |id| {
                resolved(db, id).problems.iter().all(|problem| problem.code != Code::OperatorChain)
            };
            found.extend(group_problems(db, id).filter(|(id, _)| is_grouped(*id)).cloned());
        }
    }
    let rules = placement(db, file).language.rules();
    found.retain(|(id, problem)| {
        !item(db, *id).is_broken || rules.category(problem.code) == Category::Limit
    });
    found
}

fn duplicates(db: &dyn Db, file: FileId) -> Vec<(ItemId, Problem)> {
    let mut found = Vec::new();
    if placement(db, file).language.rules().scoping != Scoping::Mutual {
        return found;
    }
    for (&(_, name), declarations) in declared(db, file).iter().filter(|entry| entry.1.len() > 1) {
        let sound = declarations.iter().filter(|declaration| !declaration.is_broken);
        let mut places = sound.filter_map(|declaration| {
            let definition = declaration.entry.definition;
            Some((definition.item(), Site::Ident(item(db, definition.item()).name_of(definition)?)))
        });
        let Some((first, first_site)) = places.next() else { continue };
        found.extend(places.map(|(id, site)| {
            let problem =
                Problem::new(Code::DuplicateName, site, format!("`{name}` is defined twice"));
            (id, problem.with_note(first, first_site, "the first definition"))
        }));
    }
    // A record alias that is repeated repeats both a type and a constructor.
    let mut seen = FxHashSet::default();
    found.retain(|(id, problem)| seen.insert((*id, problem.site)));
    found
}

/// At the first mention of each file that needs this one in turn.
fn import_cycles(db: &dyn Db, file: FileId) -> Vec<(ItemId, Problem)> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    if !cycles::are_tangled(db, file, file) {
        return found;
    }
    let has_imports = placement(db, file).folder.is_none();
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
            if seen.insert(other) && cycles::are_tangled(db, file, other) {
                found.push((
                    id,
                    Problem::new(
                        Code::ImportCycle,
                        Site::Ident(ident),
                        cycles::describe(db, file, other),
                    ),
                ));
            }
        }
    }
    found
}

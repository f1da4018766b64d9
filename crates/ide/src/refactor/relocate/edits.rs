//! Moves declarations to another module, and mends every import and exposing list that this touches.

use std::collections::BTreeSet;

use analysis::{Db, Scope};
use hir::{Definition, Exposing, FileId, Name, Role, TextEdit};
use rustc_hash::FxHashMap;

use super::moving::{Mention, Moving};
use crate::actions::exposing::entry_for;
use crate::lints::Unused;
use crate::refactor::lists;
use crate::refactor::nesting::Nesting;
use crate::refactor::piece::Piece;
use crate::refactor::respell::{Destination, respellings};
use crate::refactor::source::Source;
use crate::refactor::{build, tidy};
use crate::rehearsal::{Rehearsal, Step};
use crate::speller::{Speller, module_of};
use crate::view::View;

/// `real` is the program before any edit. Ids hold in both, as the first steps touch only headers.
pub(super) fn relocate(
    rehearsal: &mut Rehearsal<'_>,
    real: &dyn Db,
    moving: &Moving,
    target: FileId,
) -> Step {
    for definition in moving.hidden_needs(real) {
        lists::expose(rehearsal, moving.home, &entry_for(real, definition));
    }
    let mut touched: BTreeSet<FileId> = moving.mentions.iter().map(|it| it.item.file).collect();
    touched.extend([moving.home, target]);
    let db = rehearsal.db();
    let edits = touched.iter().map(|&file| {
        let speller = Speller::in_scope(Scope::at_end(db, file));
        let mut edits = redirected_uses(db, moving, file, target, &speller);
        if file == moving.home {
            let items = Unused::Items(moving.items.clone());
            edits.extend(tidy::without(db, file, items, Default::default()).unwrap_or_default());
        } else if file == target {
            edits.push(paste(db, moving, target, &speller)?);
        }
        Ok((file, [speller.imports(), edits].concat()))
    });
    let edits: Vec<_> = edits.collect::<Result<_, String>>()?;
    edits.into_iter().for_each(|(file, edits)| rehearsal.edit(file, edits));

    for entry in entries_for_target(real, moving, target) {
        lists::expose(rehearsal, target, &entry);
    }
    for mention in moving.mentions.iter().filter(|mention| mention.is_in_header) {
        let (file, name) = (mention.item.file, mention.definition.item().name);
        match module_of(real, file, moving.home) {
            Some(module) => lists::stop_importing(rehearsal, file, module, name),
            None => lists::hide(rehearsal, file, name),
        }
    }
    touched.iter().for_each(|&file| tidy::imports_left_unused(rehearsal, real, file));

    let home_after = |used: Definition| {
        if moving.items.contains(&used.item()) { target } else { used.item().file }
    };
    let before = meanings(real, &touched, home_after);
    let after = meanings(rehearsal.db(), &touched, |used| used.item().file);
    match before.difference(&after).next() {
        Some((user, name, _)) => {
            Err(format!("in `{user}`, `{name}` would no longer mean the same"))
        }
        None => Ok(()),
    }
}

/// Which item uses which name of which file. Where one definition can hide another, a name may
/// come to mean something else without any error.
fn meanings(
    db: &dyn Db,
    files: &BTreeSet<FileId>,
    home_of: impl Fn(Definition) -> FileId,
) -> BTreeSet<(Name, Name, FileId)> {
    let items = files.iter().flat_map(|&file| &analysis::item_ids(db, file)[1..]);
    let items = items.map(|&id| analysis::resolved(db, id)).filter(|it| !it.item.is_derived());
    let uses = items.flat_map(|item| item.uses().map(move |(ident, used)| (item, ident, used)));
    uses.map(|(item, ident, used)| (item.id.name, item.body()[ident].name, home_of(used))).collect()
}

/// A use keeps its style: a bare name gets exposed by the new import, and a qualifier is replaced.
fn redirected_uses(
    db: &dyn Db,
    moving: &Moving,
    file: FileId,
    target: FileId,
    speller: &Speller<'_>,
) -> Vec<TextEdit> {
    let module = module_of(db, file, target);
    let habits = &crate::habits::Habits::around(db, file).aliases;
    let usual =
        habits.iter().find(|alias| Some(alias.module) == module).map(|alias| alias.qualifier);
    let mut edits = Vec::new();
    let mut views = FxHashMap::default();
    for &Mention { item, ident, definition, .. } in moving.uses().filter(|it| it.item.file == file)
    {
        let view = views.entry(item).or_insert_with(|| View::of(db, item));
        let (written, place) = (view.body[ident], view.map.qualified(ident, view.body));
        if written.qualifier.is_none() {
            module.inspect(|&module| speller.expose(module, definition));
        } else if !view.map.ident(ident).is_empty() {
            let qualifier = module.and_then(|module| speller.qualifier_of(module, target, usual));
            edits.push(TextEdit::replace(place, hir::Ident { qualifier, ..written }.to_string()));
        }
    }
    edits
}

/// At the end, unless order counts and something there must come after it.
fn paste(
    db: &dyn Db,
    moving: &Moving,
    target: FileId,
    speller: &Speller<'_>,
) -> Result<TextEdit, String> {
    let source = Source::of(db, moving.home);
    let pieces = moving.items.iter().map(|&id| {
        let view = View::of(db, id);
        let declared = view.body.idents.values().filter(|ident| ident.role == Role::DeclaresValue);
        let hidden: Vec<Name> = declared.map(|ident| ident.name).collect();
        let destination = Destination { speller, hidden: &hidden, companions: &moving.items };
        let whole = source.comments.whole_item(&view);
        Ok(source.piece(whole, &respellings(&Nesting::of(&view), whole, &destination)?))
    });
    let gap = analysis::file_info(db, target).language.editing().forms().between_definitions;
    let all = Piece::join(pieces.collect::<Result<Vec<_>, String>>()?, gap);
    let comes_after = |view: &View<'_>| {
        view.scope().allows_redefinition()
            && (view.resolved.item.is_expression() || moving.uses().any(|it| it.item == view.id))
    };
    Ok(match View::all(db, target).skip(1).find(comes_after) {
        Some(first) => build::above_item(&first, &Source::of(db, target), &all),
        None => build::at_end(db, target, &all.text()),
    })
}

/// What was exposed stays so, and so is what the old home goes on using.
fn entries_for_target(db: &dyn Db, moving: &Moving, target: FileId) -> Vec<String> {
    let used = moving.uses().filter(|it| it.item.file != target).map(|mention| mention.definition);
    let has_list = analysis::lowered(db, moving.home).header().0.exports != Exposing::All;
    let exposed = analysis::exports(db, moving.home).names.values().map(|entry| entry.definition);
    let exposed = exposed.filter(|it| has_list && moving.items.contains(&it.item()));
    let entries: BTreeSet<String> = used.chain(exposed).map(|it| entry_for(db, it)).collect();
    entries.into_iter().collect()
}

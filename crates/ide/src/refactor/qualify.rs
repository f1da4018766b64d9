//! Adds the qualifier to an imported name or takes it away, throughout a file.

use analysis::Db;
use hir::{Definition, FileId, Ident, IdentId, Role, TextEdit};

use super::nesting::Nesting;
use super::tidy;
use crate::actions::imports::would_make_ambiguous;
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::speller::Speller;
use crate::view::View;

pub(super) fn offer<'db>(view: &View<'db>, request: Request) -> Option<Offer<'db>> {
    let (db, file) = (view.db, view.id.file);
    let id =
        view.ident_at(request.range.start()).filter(|_| request.interest != Interest::Passing)?;
    let (old, definition) = (view.body[id], view.resolved.global(id)?);
    if view.position == 0
        || definition.item().file == file
        || !view.spelling(id).contains_range(request.range)
    {
        return None;
    }
    let speller = Speller::new(view);
    let (title, new) = if old.qualifier.is_none() {
        let new = speller.qualified(definition, old)?;
        (format!("Qualify `{old}` as `{new}`"), new)
    } else {
        (format!("Unqualify `{old}`"), speller.bare(definition, old)?)
    };
    let imports = speller.imports();
    if new.qualifier.is_none() && !imports.is_empty() && would_make_ambiguous(db, file, definition)
    {
        return None;
    }
    let respelled = respelled(db, file, definition, new).filter(|edits| !edits.is_empty())?;
    let edits = [imports, respelled].concat();
    Some(Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
        rehearsal.edit(file, edits.clone());
        tidy::imports_left_unused(rehearsal, db, file);
        Ok(())
    }))
}

/// Each use that is in the other style. `None` if a local would capture one.
fn respelled(
    db: &dyn Db,
    file: FileId,
    definition: Definition,
    new: Ident,
) -> Option<Vec<TextEdit>> {
    let mut edits = Vec::new();
    for view in View::all(db, file).skip(1) {
        let is_in_other_style = |&(id, used): &(IdentId, Definition)| {
            used == definition
                && view.body[id].qualifier.is_some() != new.qualifier.is_some()
                && !view.map.ident(id).is_empty()
        };
        let uses: Vec<_> = view.resolved.uses().filter(is_in_other_style).collect();
        if uses.is_empty() {
            continue;
        }
        let captures = |local: &Ident| local.role == Role::DeclaresValue && local.name == new.name;
        if new.qualifier.is_none() && view.body.idents.values().any(captures) {
            return None;
        }
        let nesting = Nesting::of(&view);
        for (id, _) in uses {
            if !nesting.expr_of(id).is_some_and(|expr| nesting.must_be_bare(expr)) {
                edits.push(TextEdit::replace(view.map.qualified(id, view.body), new.to_string()));
            }
        }
    }
    Some(edits)
}

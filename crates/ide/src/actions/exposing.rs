//! Exposing lists: exposes or hides a top-level name.

use analysis::Db;
use hir::{Definition, Exposed, Exposing, FileId, IdentId, TextEdit};
use syntax::{TextRange, TextSize};

use super::{Action, ActionKind};
use crate::references::is_declaring;
use crate::symbol::standing_alone;
use crate::view::View;

/// For the declaration whose name holds the cursor.
pub(super) fn at(
    view: &View<'_>,
    offset: TextSize,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Action> {
    let (db, file) = (view.db, view.id.file);
    let declared = view.ident_at(offset).filter(|&ident| is_declaring(view.body[ident].role));
    let Some(definition) = declared.and_then(|ident| view.resolved.global(ident)) else {
        return Vec::new();
    };
    let Exposing::Only(listed) = &analysis::lowered(db, file).header().0.exports else {
        return Vec::new();
    };
    let (header, owner) = (View::nth(db, file, 0), definition.item());
    let all: Vec<Definition> =
        view.resolved.item.definitions(owner).into_iter().map(|(own, _)| own).collect();
    let constructors = if analysis::type_info(db, owner).con.is_some() { &all[1..] } else { &[] };
    let is_constructor = matches!(definition, Definition::Constructor(..));
    let own = listed_for(&header, listed, definition);
    let mut actions = Vec::new();
    let mut offer = |title: String, edit: Option<TextEdit>| {
        actions.extend(
            edit.map(|edit| Action { kind: ActionKind::Rewrite, ..Action::fix(title, vec![edit]) }),
        );
    };
    let mut expose = |exposed: Definition| {
        let entry = entry_for(db, exposed);
        offer(format!("Expose `{entry}`"), add_entry(&header, listed, exposed, &entry));
    };
    if own.is_none() && !is_constructor {
        expose(definition);
    }
    if !own.is_some_and(|own| own.with_constructors)
        && let Some(&first) = constructors.first()
    {
        expose(first);
    }
    match own {
        Some(own)
            if is_constructor
                && own.with_constructors
                && !is_used_elsewhere(db, constructors, relatives) =>
        {
            let edit = TextEdit::replace(entry_range(&header, own.name), owner.name.as_str());
            offer(format!("Hide the constructors of `{}`", owner.name), Some(edit));
        }
        Some(own) if !is_constructor && !is_used_elsewhere(db, &all, relatives) => {
            offer(
                format!("Hide `{}`", entry_for(db, definition)),
                remove_entry(&header, listed, own.name),
            );
        }
        _ => {}
    }
    actions
}

/// Whether a file other than its own mentions one of `definitions`.
fn is_used_elsewhere(
    db: &dyn Db,
    definitions: &[Definition],
    relatives: &dyn Fn() -> Vec<FileId>,
) -> bool {
    let files = relatives();
    definitions.iter().any(|&definition| {
        let view = View::of(db, definition.item());
        let Some(name) = view.resolved.item.name_of(definition) else { return false };
        let found =
            crate::references(db, view.id.file, view.map.ident(name).start(), &|| files.clone());
        // A file that two projects share has an instance in each, with the same text.
        found.iter().any(|reference| *analysis::source(db, reference.place.file).text != *view.text)
    })
}

/// What a list must hold to expose `definition`.
pub(crate) fn entry_for(db: &dyn Db, definition: Definition) -> String {
    let item = definition.item();
    match definition {
        Definition::Constructor(..) if analysis::type_info(db, item).con.is_some() => {
            analysis::file_info(db, item.file).language.editing().with_constructors(&item.name)
        }
        _ => standing_alone(item.name),
    }
}

fn listed_for(header: &View<'_>, listed: &[Exposed], definition: Definition) -> Option<Exposed> {
    listed.iter().copied().find(|own| {
        header.resolved.global(own.name).is_some_and(|found| found.item() == definition.item())
    })
}

fn entry_range(header: &View<'_>, name: IdentId) -> TextRange {
    let entries = &analysis::lowered(header.db, header.id.file).header_map.exposed;
    entries
        .iter()
        .find(|entry| entry.name == name)
        .map_or(header.map.ident(name), |entry| entry.range)
}

/// A type that is listed without its constructors gains them.
pub(super) fn add_entry(
    header: &View<'_>,
    listed: &[Exposed],
    definition: Definition,
    entry: &str,
) -> Option<TextEdit> {
    Some(match listed_for(header, listed, definition) {
        Some(own) => TextEdit::replace(entry_range(header, own.name), entry),
        None => {
            TextEdit::insert(entry_range(header, listed.last()?.name).end(), format!(", {entry}"))
        }
    })
}

/// `None` for the only entry: a list cannot be empty.
pub(crate) fn remove_entry(
    header: &View<'_>,
    listed: &[Exposed],
    name: IdentId,
) -> Option<TextEdit> {
    let ranges: Vec<TextRange> = listed.iter().map(|own| entry_range(header, own.name)).collect();
    without_element(&ranges, listed.iter().position(|own| own.name == name)?)
}

/// Removes one element of a separated list, with one separator.
pub(super) fn without_element(ranges: &[TextRange], at: usize) -> Option<TextEdit> {
    let range = match ranges.get(at + 1) {
        Some(next) => TextRange::new(ranges[at].start(), next.start()),
        None => TextRange::new(ranges[..at].last()?.end(), ranges[at].end()),
    };
    Some(TextEdit::replace(range, ""))
}

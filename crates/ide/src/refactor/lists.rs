//! Steps that change one entry of an exposing list. A module's documentation lists the same names.

use hir::{Exposing, FileId, Name, TextEdit};

use super::tidy;
use crate::actions::imports::sorted_in;
use crate::lints::Unused;
use crate::rehearsal::Rehearsal;
use crate::view::View;

/// Nothing changes if the file exposes it already.
pub(crate) fn expose(rehearsal: &mut Rehearsal<'_>, file: FileId, entry: &str) {
    let header = View::nth(rehearsal.db(), file, 0);
    let Exposing::Only(listed) = &analysis::lowered(header.db, file).header().0.exports else {
        return;
    };
    let editing = header.language.editing();
    let name = entry.trim_end_matches(|it| !editing.is_name_character(it));
    let own = listed.iter().find(|own| header.body[own.name].name.as_str() == name);
    if own.is_some_and(|own| own.with_constructors || name == entry) {
        return;
    }
    let documented =
        in_documentation(&header, |comment| editing.list_in_documentation(comment, name));
    let edits =
        sorted_in(&header, listed, entry).into_iter().chain(documented.filter(|_| own.is_none()));
    let edits = edits.collect();
    rehearsal.edit(file, edits);
}

pub(super) fn hide(rehearsal: &mut Rehearsal<'_>, file: FileId, name: Name) {
    let header = View::nth(rehearsal.db(), file, 0);
    let listed = analysis::lowered(header.db, file).header().0.exports.listed();
    let own = listed.iter().find(|own| header.body[own.name].name == name);
    let edits = own.and_then(|own| {
        tidy::without(header.db, file, Unused::Export(own.name), header.map.ident(own.name))
    });
    rehearsal.edit(file, edits.unwrap_or_default());
}

fn in_documentation(
    header: &View<'_>,
    edit: impl Fn(&str) -> Option<TextEdit>,
) -> Option<TextEdit> {
    let comment = header.map.documentation?;
    edit(&header.text[comment]).map(|edit| TextEdit { range: edit.range + comment.start(), ..edit })
}

pub(super) fn stop_importing(
    rehearsal: &mut Rehearsal<'_>,
    file: FileId,
    module: Name,
    name: Name,
) {
    let header = View::nth(rehearsal.db(), file, 0);
    let imports = analysis::lowered(header.db, file).header().0.imports.iter().enumerate();
    let edits = imports.filter(|(_, import)| header.body[import.module].name == module).find_map(
        |(at, import)| {
            let own =
                import.exposing.listed().iter().find(|own| header.body[own.name].name == name)?;
            tidy::without(
                header.db,
                file,
                Unused::ImportedName(at, own.name),
                header.map.ident(own.name),
            )
        },
    );
    rehearsal.edit(file, edits.unwrap_or_default());
}

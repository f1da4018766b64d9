//! Renaming a module: its own line, the imports of it and the qualifiers that spell it.

use analysis::{Db, Scope};
use hir::{FileId, Name, Role};

use super::{Renaming, edits, ensure_own};
use crate::references::{mentions, qualifiers_of};
use crate::symbol::Symbol;
use crate::view::View;

pub(super) fn name_of(db: &dyn Db, file: FileId) -> Option<Name> {
    let (header, body) = analysis::lowered(db, file).header();
    Some(body[header.name?].name)
}

pub fn rename_module(
    db: &dyn Db,
    module: FileId,
    new: &str,
    files: &[FileId],
) -> Result<Renaming, String> {
    let old = name_of(db, module).ok_or("this file does not name a module")?;
    ensure_own(db, module, &old)?;
    if !analysis::placement(db, module).language.editing().is_valid_name(new, Role::DeclaresModule)
    {
        return Err(format!("`{new}` is not a valid name for a module"));
    }
    let new = Name::new(new);
    if new == old {
        return Ok(Renaming::default());
    }
    if files
        .iter()
        .any(|&file| analysis::find_import(db, file, new).is_ok_and(|found| found != module))
    {
        return Err(format!("there is already a module `{new}`"));
    }

    let mut places = Vec::new();
    for (item, ident) in mentions(db, Symbol::Module(module), files) {
        let view = View::of(db, item);
        if view.body[ident].role == Role::DeclaresQualifier {
            continue;
        }
        places.push(view.place(view.map.ident(ident)));
        // With an alias, the module's name is no qualifier.
        let imports = &analysis::lowered(db, item.file).header().0.imports;
        if imports.iter().any(|import| import.qualifier == Some(ident)) {
            if Scope::at_end(db, item.file).qualified_by(new).iter().any(|&other| other != module) {
                return Err(format!(
                    "`{}` already imports another module as `{new}`",
                    analysis::placement(db, item.file).label
                ));
            }
            places.extend(
                qualifiers_of(db, item.file, module)
                    .into_iter()
                    .filter(|found| found.0 == old)
                    .map(|found| found.1),
            );
        }
    }
    Ok(Renaming { edits: edits(places, &new), moved: Some((module, old, new)) })
}

//! The edits that add imports and extend their exposing lists, in sorted order.

use analysis::Db;
use hir::{Definition, Exposed, Exposing, FileId, Name, TextEdit};
use syntax::TextRange;

use crate::actions::adapt_line_ends;
use crate::actions::exposing::entry_for;
use crate::habits::Alias;
use crate::view::View;

/// What a file must import of one module.
pub(crate) struct Wish {
    pub module: Name,
    /// `None` if any qualifier will do.
    pub qualifier: Option<Name>,
    pub exposed: Vec<Definition>,
}

impl From<Alias> for Wish {
    fn from(Alias { qualifier, module }: Alias) -> Wish {
        Wish { module, qualifier: Some(qualifier), exposed: Vec::new() }
    }
}

/// The edits that make the file import what `wishes` ask for. Those must be sorted by module,
/// and the edits must be made together.
pub(crate) fn import_edits(db: &dyn Db, file: FileId, wishes: &[Wish]) -> Option<Vec<TextEdit>> {
    let (lowered, header) = (analysis::lowered(db, file), View::nth(db, file, 0));
    let starts_the_imports = lowered.header().0.imports.iter().all(|import| import.is_implicit)
        && !lowered.header_map.declaration.is_empty();
    let mut edits = Vec::new();
    for wish in wishes {
        let mut entries: Vec<String> = wish.exposed.iter().map(|&it| entry_for(db, it)).collect();
        entries.sort_by(|a, b| entry_order(a).cmp(&entry_order(b)));
        let serves = |import: &hir::Import| {
            let qualifier = import.qualifier.map(|ident| header.body[ident].name);
            !import.is_implicit
                && header.body[import.module].name == wish.module
                && (wish.qualifier.is_none() || wish.qualifier == qualifier)
        };
        let mut imports = lowered.header().0.imports.iter().zip(&lowered.header_map.imports);
        match imports.find(|(import, _)| serves(import)) {
            Some((import, _)) if entries.is_empty() || import.exposing == Exposing::All => {}
            Some((import, range)) if import.exposing.listed().is_empty() => {
                let list = header.language.editing().new_exposing(&entries.join(", "));
                edits.push(TextEdit::insert(range.end(), list));
            }
            Some((import, _)) => edits.extend(
                entries.iter().filter_map(|it| sorted_in(&header, import.exposing.listed(), it)),
            ),
            None => {
                let list = (!entries.is_empty()).then(|| entries.join(", "));
                let mut edit = new_import(db, file, wish.module, wish.qualifier, list.as_deref())?;
                // Of several new imports, only the first has an empty line above it.
                if starts_the_imports && !edits.is_empty() {
                    edit.text = format!("\n{}", edit.text.trim_start());
                }
                edits.push(edit);
            }
        }
    }
    adapt_line_ends(header.text, &mut edits);
    Some(edits)
}

/// Operators, then types, then values, each by their spelling.
fn entry_order(entry: &str) -> (bool, &str) {
    (entry.starts_with(char::is_lowercase), entry)
}

/// Puts an entry where a sorted list has it, laid out like the others. A type that is listed
/// without its constructors gains them.
pub(crate) fn sorted_in(header: &View<'_>, listed: &[Exposed], entry: &str) -> Option<TextEdit> {
    let all = &analysis::lowered(header.db, header.id.file).header_map.exposed;
    let own = all.iter().filter(|other| listed.iter().any(|own| own.name == other.name));
    let ranges: Vec<TextRange> = own.map(|own| own.range).collect();
    let editing = header.language.editing();
    let written = |range: &&TextRange| &header.text[**range];
    if let Some(&bare) = ranges.iter().find(|it| editing.with_constructors(written(it)) == entry) {
        return Some(TextEdit::replace(bare, entry));
    }
    let gaps = ranges.windows(2).map(|pair| TextRange::new(pair[0].end(), pair[1].start()));
    let separator = gaps.map(|gap| &header.text[gap]).find(|gap| gap.trim() == ",").unwrap_or(", ");
    Some(match ranges.iter().find(|other| entry_order(written(other)) > entry_order(entry)) {
        Some(next) => TextEdit::insert(next.start(), format!("{entry}{separator}")),
        None => TextEdit::insert(ranges.last()?.end(), format!("{separator}{entry}")),
    })
}

/// Keeps sorted imports sorted. Where order has a meaning, the import goes first.
pub(crate) fn new_import(
    db: &dyn Db,
    file: FileId,
    module: Name,
    qualifier: Option<Name>,
    exposed: Option<&str>,
) -> Option<TextEdit> {
    let (lowered, language) = (analysis::lowered(db, file), analysis::file_info(db, file).language);
    let line = language.editing().new_import(&module, qualifier.as_deref(), exposed)?;
    let (header, body) = lowered.header();
    let written = header
        .imports
        .iter()
        .zip(&lowered.header_map.imports)
        .filter(|(import, _)| !import.is_implicit && import.position <= 1);
    let written: Vec<_> = written.collect();
    let mut edit = match (
        written.iter().find(|(import, _)| body[import.module].name > module),
        written.last(),
    ) {
        (Some((_, next)), _) => TextEdit::insert(next.start(), format!("{line}\n")),
        (None, Some((_, last))) => TextEdit::insert(last.end(), format!("\n{line}")),
        (None, None) if lowered.header_map.declaration.is_empty() => {
            TextEdit::insert(0.into(), format!("{line}\n\n"))
        }
        (None, None) => {
            let text = &analysis::source(db, file).text;
            let end = match lowered.maps[0].documentation {
                Some(comment) if crate::harmless::has_misread_documentation(db, file) => {
                    syntax::TextSize::of(text[..comment.start().into()].trim_end())
                }
                _ => lowered.header_map.declaration.end(),
            };
            TextEdit::insert(end, format!("\n\n{line}"))
        }
    };
    adapt_line_ends(&analysis::source(db, file).text, std::slice::from_mut(&mut edit));
    Some(edit)
}

//! Removes a file's unused imports, and sorts and merges the others where their order means nothing.

use analysis::{Db, Scope};
use hir::{FileId, Lowered, Name, TextEdit};
use syntax::TextRange;

use super::source::Source;
use super::tidy;
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::format::format;

pub(super) fn offer(db: &dyn Db, request: Request) -> Option<Offer<'_>> {
    let (file, lowered) = (request.file, analysis::lowered(db, request.file));
    let is_wanted = match request.interest {
        Interest::Passing => false,
        Interest::Deliberate => block(lowered)?.intersect(request.range).is_some(),
        Interest::Only(kind) => kind == ActionKind::OrganizeImports && block(lowered).is_some(),
    };
    let offer = Offer::new("Organise imports", ActionKind::OrganizeImports, move |rehearsal| {
        tidy::unused_imports(rehearsal, file, &[]);
        let edits = sorted(rehearsal.db(), file);
        rehearsal.edit(file, edits.unwrap_or_default());
        Ok(())
    });
    (is_wanted && lowered.errors.is_empty()).then_some(offer)
}

/// Each written import, with its module.
fn imports(lowered: &Lowered) -> impl Iterator<Item = (Name, TextRange)> {
    let (header, body) = lowered.header();
    let all = header.imports.iter().zip(&lowered.header_map.imports);
    all.filter(|(import, _)| !import.is_implicit)
        .map(|(import, &line)| (body[import.module].name, line))
}

fn block(lowered: &Lowered) -> Option<TextRange> {
    imports(lowered).map(|(_, line)| line).reduce(TextRange::cover)
}

fn sorted(db: &dyn Db, file: FileId) -> Option<Vec<TextEdit>> {
    if Scope::at_end(db, file).allows_redefinition() {
        return None;
    }
    let (info, lowered, source) =
        (analysis::file_info(db, file), analysis::lowered(db, file), Source::of(db, file));
    let whole = block(lowered)?;
    // The formatter merges imports too, but it would gather their comments above them all.
    if source.comments_in(source.comments.around(whole)).next().is_none() {
        let formatted = format(info.language, source.text).ok()?;
        let lowered =
            info.language.lower(&info.language.parse(&formatted, &info.origin), &info.origin);
        return Some(vec![TextEdit::replace(whole, &formatted[block(&lowered)?])]);
    }
    let places: Vec<_> =
        imports(lowered).map(|(name, line)| (name, source.comments.around(line))).collect();
    let mut in_order = places.clone();
    in_order.sort_by_key(|import| import.0);
    let moves = places.iter().zip(&in_order);
    Some(moves.map(|(place, import)| TextEdit::replace(place.1, &source.text[import.1])).collect())
}

//! The features that search by type.

use hir::TextEdit;

use crate::editing::{edited, errors};
use crate::fixture::{Question, lines, on_one_line};

/// The word is the type. The search is from the cursor's file, unless the word starts with `*`.
pub fn type_search(q: &Question<'_>) -> String {
    let (in_file, query) = q.word.strip_prefix('*').map_or((Some(q.file), q.word), |it| (None, it));
    match ide::search_by_type(q.db(), &q.relatives(), in_file, query, 4) {
        Err(refusal) => format!("refused: {refusal}"),
        Ok(results) => lines(results.found.iter().map(|found| {
            let order = if found.is_reordered { ", reordered" } else { "" };
            let hidden = if found.is_exposed { "" } else { ", hidden" };
            format!(
                "{} : {}  ({}{order}{hidden})",
                found.full_name(),
                found.type_text,
                found.fit.as_str()
            )
        })),
    }
}

/// The hole's line with each term in it. A word says how many; the usual is one.
pub fn hole_filling(q: &Question<'_>) -> String {
    let fillings = ide::fillings(q.db(), q.file, q.range);
    for filling in &fillings {
        let (before, after) =
            (errors(q.files), errors(&edited(q, &[(q.file, vec![filling.edit.clone()])])));
        assert!(after.len() < before.len() || after == before, "{after:?} with {}", filling.term);
    }
    lines(fillings.iter().take(q.word.parse().unwrap_or(1)).map(|filling| {
        let text = TextEdit::apply(std::slice::from_ref(&filling.edit), q.text());
        on_one_line(text.lines().nth(q.text()[..q.offset().into()].matches('\n').count()).unwrap())
    }))
}

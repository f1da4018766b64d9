//! What keeps an action or a rename from harming the code around it.
//!
//! A file that was formatted stays formatted, and a comment stays with the code that it is about.

use analysis::{Db, File};
use hir::{FileId, TextEdit};
use syntax::{TextRange, TextSize};

use crate::format::{format, small_edits};
use crate::view::View;

#[salsa::tracked(returns(copy))]
pub(crate) fn is_formatted(db: &dyn Db, file: File) -> bool {
    let (language, text) = (analysis::file_info(db, file.id(db)).language, &file.source(db).text);
    format(language, text).is_ok_and(|formatted| formatted == **text)
}

/// Edits with the same effect, and then the formatter's if the file is formatted now.
pub(crate) fn keeping_format(db: &dyn Db, file: FileId, edits: Vec<TextEdit>) -> Vec<TextEdit> {
    if !is_formatted(db, db.file(file)) {
        return edits;
    }
    let text = &analysis::source(db, file).text;
    let edited = TextEdit::apply(&edits, text);
    match format(analysis::file_info(db, file).language, &edited) {
        Ok(formatted) if formatted != edited => small_edits(text, &formatted),
        _ => edits,
    }
}

/// The first offset from `offset` on that holds no blank.
pub(crate) fn next_word(text: &str, offset: TextSize) -> TextSize {
    TextSize::of(text) - TextSize::of(text[offset.into()..].trim_start())
}

/// The comments of one file, to be asked which code they are about.
pub(crate) struct Comments(syntax::Tree);

impl Comments {
    pub fn of(db: &dyn Db, file: FileId) -> Comments {
        Comments(analysis::syntax_tree(db, file))
    }

    pub fn tree(&self) -> &syntax::Tree {
        &self.0
    }

    /// `code` with the comments directly above it and those later on its last line.
    pub fn around(&self, code: TextRange) -> TextRange {
        let above =
            self.0.root().path_to(code.start()).last().and_then(|first| first.comments_above());
        above.map_or(code, |above| code.cover(above)).cover_offset(self.end_of(code))
    }

    /// A top-level item with its documentation, and the comments above and beside it.
    pub fn whole_item(&self, view: &View<'_>) -> TextRange {
        let of_module = analysis::lowered(view.db, view.id.file).maps[0].documentation;
        let is_own = |comment: &TextRange| {
            Some(*comment) != of_module || has_misread_documentation(view.db, view.id.file)
        };
        self.around(
            view.map.range.cover(view.map.documentation.filter(is_own).unwrap_or(view.map.range)),
        )
    }

    /// Where something can follow `code` without taking the comment on its last line.
    pub fn end_of(&self, code: TextRange) -> TextSize {
        let last = code.end().checked_sub(1.into()).and_then(|at| self.0.root().path_to(at).last());
        last.and_then(|last| last.comments_beside()).map_or(code.end(), |beside| beside.end())
    }

    /// In the order of the text.
    pub fn all(&self) -> Vec<TextRange> {
        self.0.root().tokens().filter(|token| token.is_comment()).map(|it| it.range()).collect()
    }

    /// The smallest node or token that holds `range`.
    pub fn node_around(&self, range: TextRange) -> TextRange {
        let path = self.0.root().path_to(range.start()).map(|node| node.range());
        path.take_while(|node| node.contains_range(range)).last().unwrap_or(range)
    }

    /// The largest node that holds `inner` and is smaller than `whole`: `inner` with its parentheses.
    pub fn part_of(&self, whole: TextRange, inner: TextRange) -> TextRange {
        let mut path = self.0.root().path_to(inner.start()).map(|node| node.range());
        path.find(|&node| node != whole && whole.contains_range(node)).unwrap_or(inner)
    }

    /// The first comment in `range` that starts its line.
    pub fn first_on_own_line(&self, range: TextRange, text: &str) -> Option<TextSize> {
        let comments = self.0.root().tokens().filter(|token| token.is_comment());
        let mut starts =
            comments.map(|comment| comment.range().start()).filter(|&start| range.contains(start));
        starts.find(|&start| crate::view::line_before(text, start).trim().is_empty())
    }
}

/// Whether the module's comment stands directly above its first item. Its author then meant it for
/// that item, though the grammar gives it to the module for as long as there is no import.
pub(crate) fn has_misread_documentation(db: &dyn Db, file: FileId) -> bool {
    let (maps, text) = (&analysis::lowered(db, file).maps, &analysis::source(db, file).text);
    maps[0].documentation.zip(maps.get(1)).is_some_and(|(comment, first)| {
        first.documentation == Some(comment)
            && text[TextRange::new(comment.end(), first.range.start())].matches('\n').count() < 2
    })
}

//! Takes pieces out of a text, with the blanks and the separators that go with them.

use analysis::Db;
use hir::{FileId, TextEdit};
use syntax::{TextRange, TextSize};

use crate::harmless::{Comments, next_word};
use crate::view::line_before;

pub(super) struct Cutter<'db> {
    text: &'db str,
    pub comments: Comments,
    /// In the order of the text.
    comment_ranges: Vec<TextRange>,
}

impl<'db> Cutter<'db> {
    pub fn new(db: &'db dyn Db, file: FileId) -> Self {
        let comments = Comments::of(db, file);
        Cutter { text: &analysis::source(db, file).text, comment_ranges: comments.all(), comments }
    }

    pub fn comments_in(&self, range: TextRange) -> &[TextRange] {
        let all = &self.comment_ranges;
        let from = all.partition_point(|comment| comment.start() < range.start());
        let to = all.partition_point(|comment| comment.start() < range.end());
        &all[from..to]
    }

    pub fn starts_its_line(&self, range: TextRange) -> bool {
        line_before(self.text, range.start()).trim().is_empty()
    }

    /// Removes `range` and the blanks on one side of it. What was around it is then as far apart as
    /// the wider of the two gaps, so that an empty line between paragraphs stays.
    pub fn cut(&self, range: TextRange) -> TextEdit {
        let before = TextRange::new(
            TextSize::of(self.text[..range.start().into()].trim_end()),
            range.start(),
        );
        let after = TextRange::new(range.end(), next_word(self.text, range.end()));
        let breaks = |gap: TextRange| self.text[gap].matches(['\n', '\r']).count();
        let is_last = after.end() == TextSize::of(self.text);
        let has_same_column =
            || line_before(self.text, range.start()) == line_before(self.text, after.end());
        let keeps_gap_before = before.start() == TextSize::new(0)
            || (!is_last && breaks(after) == 0)
            || (!is_last && breaks(before) >= breaks(after) && has_same_column());
        TextEdit::replace(range.cover(if keeps_gap_before { after } else { before }), "")
    }

    /// Pieces with only blanks between them go as one.
    pub fn cut_all(&self, mut pieces: Vec<TextRange>) -> Vec<TextEdit> {
        pieces.sort_by_key(|piece| piece.start());
        pieces.dedup_by(|next, piece| {
            let are_adjacent = next_word(self.text, piece.end()) >= next.start();
            if are_adjacent {
                *piece = piece.cover(*next);
            }
            are_adjacent
        });
        pieces.into_iter().map(|piece| self.cut(piece)).collect()
    }

    /// Removes words that follow others, each with the blanks before it. One may lie in another.
    pub fn cut_words(&self, mut words: Vec<TextRange>) -> Vec<TextEdit> {
        words.sort_by_key(|word| word.start());
        words.dedup_by(|inner, outer| outer.contains_range(*inner));
        let cut = |word: TextRange| {
            let start = TextSize::of(self.text[..word.start().into()].trim_end());
            let follows_comment = self.comment_ranges.iter().any(|comment| comment.end() == start);
            let touches_next = !self.text[word.end().into()..]
                .starts_with(|it: char| it.is_whitespace() || it.is_ascii_punctuation());
            if follows_comment {
                self.cut(word)
            } else {
                TextEdit::replace(word.cover_offset(start), if touches_next { " " } else { "" })
            }
        };
        words.into_iter().map(cut).collect()
    }

    /// Removes one element of a list, with its comments and one separator. `None` for the only one.
    ///
    /// A comment between two elements is about the first if it starts on the line where that ends,
    /// and else about the second.
    pub fn without_element(&self, elements: &[TextRange], at: usize) -> Option<Vec<TextEdit>> {
        let own = elements[at];
        let before = at.checked_sub(1).map(|at| TextRange::new(elements[at].end(), own.start()));
        let after = elements.get(at + 1).map(|next| TextRange::new(own.end(), next.start()));
        let gap = before.or(after)?;
        let is_beside = |gap: TextRange, comment: &TextRange| {
            !self.text[TextRange::new(gap.start(), comment.start())].contains(['\n', '\r'])
        };
        let mut comments: Vec<TextRange> = match before {
            Some(gap) => {
                self.comments_in(gap).iter().copied().filter(|it| !is_beside(gap, it)).collect()
            }
            None => self.comments_just_before(own),
        };
        let beside = after.unwrap_or(TextRange::new(own.end(), self.comments.end_of(own)));
        comments.extend(self.comments_in(beside).iter().filter(|it| is_beside(beside, it)));

        if comments.is_empty() && self.comments_in(gap).is_empty() {
            return Some(vec![TextEdit::replace(own.cover(gap), "")]);
        }
        comments.extend([own, self.separator_in(gap)]);
        Some(self.cut_all(comments))
    }

    /// Those that only blanks part from `code`.
    fn comments_just_before(&self, code: TextRange) -> Vec<TextRange> {
        let mut start = code.start();
        let earlier = self.comments_in(TextRange::up_to(start)).iter().rev().copied();
        let is_adjacent = |comment: &TextRange| {
            next_word(self.text, comment.end()) == std::mem::replace(&mut start, comment.start())
        };
        earlier.take_while(is_adjacent).collect()
    }

    /// The one sign in a gap that is no blank and in no comment.
    fn separator_in(&self, gap: TextRange) -> TextRange {
        let mut start = next_word(self.text, gap.start());
        for comment in self.comments_in(gap) {
            if comment.start() == start {
                start = next_word(self.text, comment.end());
            }
        }
        let sign = self.text[start.into()..].chars().next().unwrap_or_default();
        TextRange::at(start, TextSize::of(sign))
    }
}

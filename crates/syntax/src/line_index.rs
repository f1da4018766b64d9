//! Between byte offsets and lines and columns. LF, CRLF and CR each end a line.

use crate::{TextRange, TextSize, range};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
    CodePoint,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Each line without its ending.
    lines: Vec<TextRange>,
    wide: Vec<WideCharacter>,
}

/// A character of several bytes, and the length of the text up to its end in each unit.
#[derive(Debug, PartialEq, Eq)]
struct WideCharacter {
    start: u32,
    end: [u32; 3],
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut lines = Vec::with_capacity(memchr::memchr_iter(b'\n', bytes).count() + 1);
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            let completes_crlf = end > 0 && bytes[end - 1..=end] == *b"\r\n";
            if !completes_crlf {
                lines.push(range(start, end));
            }
            start = end + 1;
        }
        lines.push(range(start, text.len()));

        let mut wide: Vec<WideCharacter> = Vec::new();
        let has_wide = !text.is_ascii();
        for &line in lines.iter().filter(|&&line| has_wide && !text[line].is_ascii()) {
            for (at, character) in text[line].char_indices().filter(|it| !it.1.is_ascii()) {
                let start = u32::from(line.start()) + at as u32;
                let previous = wide.last().map_or([0; 3], |previous| previous.end);
                let lengths = [character.len_utf8(), character.len_utf16(), 1];
                let end = std::array::from_fn(|unit| {
                    previous[unit] + (start - previous[0]) + lengths[unit] as u32
                });
                wide.push(WideCharacter { start, end });
            }
        }
        LineIndex { lines, wide }
    }

    /// The line's text without its ending; past the last line, the end of the text.
    pub fn line(&self, line: u32) -> TextRange {
        let end = || TextRange::empty(self.lines[self.lines.len() - 1].end());
        self.lines.get(line as usize).copied().unwrap_or_else(end)
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.lines.partition_point(|line| line.start() <= offset) as u32 - 1
    }

    pub fn position(&self, offset: TextSize, unit: Unit) -> Position {
        let line = self.line_of(offset);
        let column = self.length_to(offset, unit) - self.length_to(self.line(line).start(), unit);
        Position { line, column }
    }

    /// A position past the end of its line, or inside a character, moves back to a valid one.
    pub fn offset(&self, position: Position, unit: Unit) -> TextSize {
        let line = self.line(position.line);
        let length = self.length_to(line.start(), unit).saturating_add(position.column);
        let before = self.wide.partition_point(|wide| wide.end[unit as usize] <= length);
        let offset = match self.wide[..before].last() {
            Some(wide) => wide.end[0].saturating_add(length - wide.end[unit as usize]),
            None => length,
        };
        let next_wide = self.wide.get(before).map_or(u32::MAX, |wide| wide.start);
        TextSize::new(offset.min(next_wide)).min(line.end())
    }

    fn length_to(&self, offset: TextSize, unit: Unit) -> u32 {
        let offset = u32::from(offset);
        let before = self.wide.partition_point(|wide| wide.end[0] <= offset);
        let last = self.wide[..before].last();
        last.map_or(offset, |wide| wide.end[unit as usize] + offset - wide.end[0])
    }
}

//! The source lines that a diagnostic is drawn on.

use codespan_reporting::files::{Error, Files};
use ide::FileRange;
use project::Snapshot;

use super::file_name;

/// Replaces control characters, which would act on the terminal. Each replacement has as many bytes
/// as the original, so offsets stay valid.
pub(super) fn printable(text: &str) -> String {
    let harmless = |character: char| match character {
        '\t' => '\t',
        '\0'..='\u{7f}' if character.is_control() => ' ',
        _ if character.is_control() => '·',
        _ => character,
    };
    text.chars().map(harmless).collect()
}

/// Lines end as the rest of Hindsight counts them, at a lone CR too.
#[derive(Default)]
pub(super) struct Excerpts<'s> {
    files: Vec<(String, std::borrow::Cow<'s, str>, &'s syntax::LineIndex)>,
}

impl<'s> Excerpts<'s> {
    /// `None` where the lines are too long to draw.
    pub fn add(
        &mut self,
        snapshot: &'s Snapshot,
        place: FileRange,
    ) -> Option<(usize, std::ops::Range<usize>)> {
        const LONGEST_LINE: u32 = 400;
        let (text, lines) = (
            &analysis::source(snapshot.db(), place.file).text,
            analysis::line_index(snapshot.db(), place.file),
        );
        let mut shown = lines.line_of(place.range.start())..=lines.line_of(place.range.end());
        if text.is_empty() || shown.any(|line| lines.line(line).len() > LONGEST_LINE.into()) {
            return None;
        }
        let name = printable(&file_name(snapshot, place.file));
        let id = self.files.iter().position(|file| file.0 == name).unwrap_or_else(|| {
            let is_plain = !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'));
            self.files.push((
                name,
                if is_plain { (**text).into() } else { printable(text).into() },
                lines,
            ));
            self.files.len() - 1
        });
        Some((id, place.range.into()))
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.files[id].0)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.files[id].1)
    }

    fn line_index(&'a self, id: usize, byte: usize) -> Result<usize, Error> {
        Ok(self.files[id].2.line_of((byte as u32).into()) as usize)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<std::ops::Range<usize>, Error> {
        let lines = self.files[id].2;
        Ok(lines.line(line as u32).start().into()..lines.line(line as u32 + 1).start().into())
    }
}

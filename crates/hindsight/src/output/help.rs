//! A fix as the terminal shows it: what it does, and the mended code.

use hir::TextEdit;
use ide::Action;
use syntax::{LineIndex, TextRange};

const MOST_LINES: usize = 6;
const LONGEST_LINE: usize = 400;

/// `text` is the file that the fix is for.
pub(super) fn help(fix: &Action, text: &str, lines: &LineIndex) -> Vec<String> {
    let mut help = vec![format!("help: {}", hir::uncapitalised(&fix.title))];

    let Some(touched) = fix.edits.iter().map(|edit| edit.range).reduce(TextRange::cover) else {
        return help;
    };
    let line_at = |offset| lines.line(lines.line_of(offset));
    let shown = line_at(touched.start()).cover(line_at(touched.end())).cover(touched);
    let within = |edit: &TextEdit| TextEdit::replace(edit.range - shown.start(), edit.text.clone());
    let mended = TextEdit::apply(&fix.edits.iter().map(within).collect::<Vec<_>>(), &text[shown]);

    let mut mended: Vec<&str> =
        mended.split(['\r', '\n']).filter(|line| !line.trim().is_empty()).collect();
    if mended.iter().any(|line| line.len() > LONGEST_LINE) {
        return help;
    }
    let indent_of = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let indent = mended.iter().map(indent_of).min().unwrap_or(0);
    mended.iter_mut().for_each(|line| *line = line[indent..].trim_end());
    if mended.len() > MOST_LINES {
        mended.splice(MOST_LINES / 2..mended.len() - (MOST_LINES / 2 - 1), ["…"]);
    }
    help.extend(mended.iter().map(|line| format!("    {line}")));
    help
}

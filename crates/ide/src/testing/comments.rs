//! The lines of a file's comments that may hold examples, without the comments' markers.

use analysis::Db;
use hir::FileId;
use syntax::{TextRange, TextSize};

#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    pub start: TextSize,
    pub text: &'t str,
}

impl<'t> Line<'t> {
    pub fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn indent(self) -> usize {
        self.text.len() - self.text.trim_start_matches([' ', '\t']).len()
    }

    pub fn before(self, end: usize) -> Line<'t> {
        Line { text: &self.text[..end], ..self }
    }

    pub fn after(self, start: usize) -> Line<'t> {
        Line { start: self.start + TextSize::new(start as u32), text: &self.text[start..] }
    }

    /// Without the blanks at its ends.
    pub fn range(self) -> TextRange {
        let inked = self.after(self.indent());
        TextRange::at(inked.start, TextSize::of(inked.text.trim_end()))
    }
}

pub(super) struct Comment<'t> {
    pub blocks: Vec<Vec<Line<'t>>>,
    /// Whether the blocks are marked as code. Otherwise they are prose, with code here and there.
    pub is_code: bool,
}

/// Where documentation is Markdown, its code blocks. Elsewhere, every comment.
pub(super) fn comments(db: &dyn Db, file: FileId) -> Vec<Comment<'_>> {
    let (text, language) =
        (&*analysis::source(db, file).text, analysis::file_info(db, file).language);
    if language.about().documentation_is_markdown {
        let maps = analysis::lowered(db, file).maps.iter();
        let mut documentation: Vec<TextRange> = maps.filter_map(|it| it.documentation).collect();
        // The module's own comment may be its first definition's too.
        documentation.dedup();
        let blocks =
            documentation.into_iter().map(|range| code_blocks(&inside(text, range), language));
        return blocks.map(|blocks| Comment { blocks, is_code: true }).collect();
    }
    let (tree, mut blocks) = (analysis::syntax_tree(db, file), Vec::<Vec<Line<'_>>>::new());
    let mut last_end = TextSize::new(0);
    for range in tree.root().tokens().filter(|it| it.is_comment()).map(|it| it.range()) {
        let gap = &text[TextRange::new(last_end, range.start())];
        match blocks.last_mut() {
            Some(block) if gap.trim().is_empty() && gap.matches('\n').count() == 1 => {
                block.extend(inside(text, range));
            }
            _ => blocks.push(inside(text, range)),
        }
        last_end = range.end();
    }
    vec![Comment { blocks, is_code: false }]
}

/// A comment that starts with a bracket ends with its mirror image. Any other starts with a run of
/// one character, and ends with its line.
fn inside(text: &str, comment: TextRange) -> Vec<Line<'_>> {
    let whole = Line { start: comment.start(), text: &text[comment] };
    let content = match whole.text.as_bytes() {
        [b'(' | b'{', mark, ..] => {
            let closed = whole.text.strip_suffix([')', '}']).unwrap_or(whole.text);
            let closed = whole.before(closed.trim_end_matches(char::from(*mark)).len().max(1));
            let opened = closed.text[1..].trim_start_matches([char::from(*mark), '|']);
            closed.after(closed.text.len() - opened.len())
        }
        [mark, ..] => {
            whole.after(whole.text.len() - whole.text.trim_start_matches(char::from(*mark)).len())
        }
        [] => whole,
    };
    let mut start = 0;
    let lines = content.text.split('\n').map(|text| {
        let line = content.after(start).before(text.trim_end_matches('\r').len());
        start += text.len() + 1;
        line
    });
    lines.collect()
}

fn code_blocks<'t>(lines: &[Line<'t>], language: hir::Lang) -> Vec<Vec<Line<'t>>> {
    const CODE_INDENT: usize = 4;
    let mut blocks = vec![Vec::new()];
    // Inside a fence: whether its code is in this language.
    let mut fence: Option<bool> = None;
    for &line in lines {
        let fence_title = line.text.trim().strip_prefix("```");
        let is_code = match (fence, fence_title) {
            (None, Some(title)) => {
                fence = Some(title.is_empty() || language.is_named(title.trim()));
                false
            }
            (Some(_), Some(_)) => {
                fence = None;
                false
            }
            (Some(is_ours), None) => is_ours,
            (None, None) => line.indent() >= CODE_INDENT || line.is_blank(),
        };
        match blocks.last_mut() {
            Some(block) if is_code => block.push(line),
            _ => blocks.push(Vec::new()),
        }
    }
    blocks
}

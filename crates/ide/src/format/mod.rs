//! Formatting that loses nothing: the result is read again, and is given out only if it has the
//! same core and the same comments.

mod edits;
mod meaning;

use std::fmt;

use hir::{Lang, TextEdit, with_plain_line_ends};
use rustc_hash::FxHashMap;
use syntax::{KindGroup, Syntax, SyntaxError, TextRange, TextSize, Tree};

pub use self::edits::small_edits;

const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NotFormatted {
    Syntax(SyntaxError),
    TooLong,
    // These are faults of the formatter.
    WouldBreakSyntax,
    WouldChangeMeaning,
    WouldChangeComments,
}

impl fmt::Display for NotFormatted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let harm = match self {
            NotFormatted::Syntax(error) => return error.kind.fmt(f),
            NotFormatted::TooLong => {
                return f.write_str(
                    "its code is nested so deeply that indenting it would make it far too long",
                );
            }
            NotFormatted::WouldBreakSyntax => "break its syntax",
            NotFormatted::WouldChangeMeaning => "change its meaning",
            NotFormatted::WouldChangeComments => "change its comments",
        };
        write!(f, "formatting this file would {harm}, which is a bug in Hindsight")
    }
}

/// The whole of `text` in its language's style, with the line ends that it has.
pub fn format(language: Lang, text: &str) -> Result<String, NotFormatted> {
    let mut tree = parse(language, text);
    if let Some(error) = tree.errors.iter().find(|error| !is_blank_in_comment(error, &tree)) {
        return Err(NotFormatted::Syntax(error.clone()));
    }
    let plain = plain(text);
    if plain != text {
        tree = parse(language, &plain);
    }
    let mut formatted = language.formatting().file(&tree).ok_or(NotFormatted::TooLong)?;
    if !formatted.is_empty() {
        formatted.push('\n');
    }
    if formatted != plain {
        verify(language, &tree, &formatted)?;
    }
    Ok(in_form_of(text, formatted))
}

/// `text` with each top-level item formatted that touches `range` and has no syntax error.
/// What lies between items stays as it is.
pub fn format_items(language: Lang, text: &str, range: TextRange) -> Result<String, NotFormatted> {
    let in_plain = |offset: TextSize| TextSize::of(&plain(&text[..offset.into()]));
    let range = TextRange::new(in_plain(range.start()), in_plain(range.end()));
    let plain = plain(text);
    let tree = parse(language, &plain);
    let is_chosen = |item: &Syntax<'_>| {
        // A selection of whole lines ends where the next item starts.
        let shared = item.range().intersect(range);
        shared.is_some_and(|shared| range.is_empty() || !shared.is_empty())
    };
    let items = tree.root().children().filter(is_chosen).filter(|&item| is_sound(item, &tree));
    let edits: Vec<_> = items
        .filter_map(|item| Some(TextEdit::replace(item.range(), language.formatting().item(item)?)))
        .collect();
    let formatted = TextEdit::apply(&edits, &plain);
    if formatted == plain {
        return Ok(text.to_owned());
    }
    verify(language, &tree, &formatted)?;
    Ok(in_form_of(text, formatted))
}

fn parse(language: Lang, text: &str) -> Tree {
    language.parse(text, &language.formatting().origin())
}

/// A refused blank in a comment has no bearing on layout. Only the first of its kind is reported,
/// so the code is searched for others.
fn is_blank_in_comment(error: &SyntaxError, tree: &Tree) -> bool {
    let blanks = || tree.root().tokens().filter(|token| token.group() == KindGroup::Whitespace);
    let is_plain =
        |blank: Syntax<'_>| blank.text().lines().all(|line| line.trim_matches(' ').is_empty());
    error.kind.is_refused_blank() && blanks().all(is_plain)
}

fn is_sound(item: Syntax<'_>, tree: &Tree) -> bool {
    let first_not_before =
        tree.errors.partition_point(|it| it.range.start() < item.range().start());
    let next_error = tree.errors.get(first_not_before);
    item.group() == KindGroup::Content
        && next_error.is_none_or(|error| error.range.start() >= item.range().end())
        && !item.descendants().any(|element| element.is_missing() || element.is_junk())
}

/// Without a byte-order mark, and with `\n` for each line end.
fn plain(text: &str) -> String {
    with_plain_line_ends(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text))
}

/// `plain` with the byte-order mark of `original`, and the line end of its first line.
pub fn in_form_of(original: &str, mut plain: String) -> String {
    if original.split_inclusive('\n').next().is_some_and(|line| line.ends_with("\r\n")) {
        plain = plain.replace('\n', "\r\n");
    }
    if original.starts_with(BYTE_ORDER_MARK) && !plain.starts_with(BYTE_ORDER_MARK) {
        plain.insert_str(0, BYTE_ORDER_MARK);
    }
    plain
}

/// Checks another formatter's result as [`format`] checks its own.
pub fn verify_formatted(language: Lang, text: &str, formatted: &str) -> Result<(), NotFormatted> {
    verify(language, &parse(language, text), formatted)
}

/// Checks that `formatted` is the program that `before` is, with the same comments.
fn verify(language: Lang, before: &Tree, formatted: &str) -> Result<(), NotFormatted> {
    let after = parse(language, formatted);
    if after.errors.len() > before.errors.len() {
        return Err(NotFormatted::WouldBreakSyntax);
    }
    if comments(language, before) != comments(language, &after) {
        return Err(NotFormatted::WouldChangeComments);
    }
    let origin = language.formatting().origin();
    if !meaning::is_same(&language.lower(before, &origin), &language.lower(&after, &origin)) {
        return Err(NotFormatted::WouldChangeMeaning);
    }
    Ok(())
}

/// Each comment without its blanks, or `None` for one that the style rewrites. They are sorted,
/// since a comment moves with the import that it is in.
fn comments(language: Lang, tree: &Tree) -> Vec<Option<String>> {
    let formatting = language.formatting();
    let mut comments = Vec::new();
    for token in tree.root().tokens() {
        if token.is_comment() {
            comments.push(Some(token.text().split_whitespace().collect()));
        } else if formatting.rewrites_comment(token) {
            comments.push(None);
        }
    }
    comments.sort();
    comments
}

/// The start of a comment that the texts `before` have more often than those `after`.
pub(crate) fn lost_comment<'t>(
    language: Lang,
    before: impl Iterator<Item = &'t str>,
    after: impl Iterator<Item = &'t str>,
) -> Option<String> {
    // Documentation may be rewritten, so it is only counted.
    let words = |token: Syntax<'_>| -> String {
        token.text().split_whitespace().filter(|_| token.is_comment()).collect()
    };
    let is_comment =
        |token: &Syntax<'_>| token.is_comment() || language.formatting().rewrites_comment(*token);
    let mut left: FxHashMap<String, isize> = FxHashMap::default();
    for tree in after.map(|text| parse(language, text)) {
        tree.root()
            .tokens()
            .filter(is_comment)
            .for_each(|it| *left.entry(words(it)).or_default() += 1);
    }
    before.map(|text| parse(language, text)).find_map(|tree| {
        let lost = tree.root().tokens().filter(is_comment).find(|&comment| {
            let count = left.entry(words(comment)).or_default();
            *count -= 1;
            *count < 0
        });
        Some(lost?.text().lines().next()?.chars().take(60).collect())
    })
}

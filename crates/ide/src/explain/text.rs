//! A document as plain text.

use std::ops::Range;

use hir::{Part, Phrase};

use super::document::{
    Block, Document, Proof, RowKind, RunLine, Subject, TermLine, page_width, shown_lines,
};
use super::pieces::{GAP, Pieces, Size, Tree, citation};

const USUAL_WIDTH: usize = 100;
/// A tree in more pieces than this is harder to read than an outline.
const MOST_PIECES: usize = 2;
const MARGIN: &str = "  ";

fn width_of(text: &str) -> usize {
    text.chars().count()
}

impl Document {
    /// In lines of `width` characters at most, but for the subject, which is as it was written.
    pub fn to_text(&self, width: Option<usize>) -> String {
        let width = page_width(width, USUAL_WIDTH);
        let blocks = self.blocks.iter().map(|block| match block {
            Block::Heading(heading) => vec![(*heading).to_owned()],
            Block::Proof(proof) => indented(proof_lines(proof, width.saturating_sub(MARGIN.len()))),
            Block::List(caption, entries) => {
                let entries = entries
                    .iter()
                    .flat_map(|entry| wrapped("    ", "        ", entry.as_str(), width));
                [format!("{MARGIN}{caption}:")].into_iter().chain(entries).collect()
            }
            Block::Run { heading, lines, shows_trivial } => {
                run_lines(heading, lines, *shows_trivial, width)
            }
            Block::Terms(terms) => terms
                .iter()
                .enumerate()
                .flat_map(|(at, term)| term_lines(at, term, width))
                .collect(),
            Block::Note { text, .. } => wrapped("", "", text, width),
        });
        let blocks = self.subject.iter().map(subject_lines).chain(blocks);
        let blocks = blocks
            .map(|lines| lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect::<String>());
        blocks.collect::<Vec<_>>().join("\n")
    }
}

fn subject_lines(Subject { name, source, verdict, .. }: &Subject) -> Vec<String> {
    match name {
        Some(name) => vec![format!("{name}{verdict}")],
        None if source.contains('\n') => {
            source.lines().map(str::to_owned).chain([format!(" {verdict}")]).collect()
        }
        None => vec![format!("{source}{verdict}")],
    }
}

fn indented(lines: Vec<String>) -> Vec<String> {
    lines.into_iter().map(|line| format!("{MARGIN}{line}")).collect()
}

/// `text` after `first`, and what does not fit on further lines after `later`.
fn wrapped(first: &str, later: &str, text: &str, width: usize) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let (mut lines, mut rest) = (Vec::new(), &characters[..]);
    while !rest.is_empty() {
        let margin = if lines.is_empty() { first } else { later };
        let row = first_row(rest, width.saturating_sub(width_of(margin)));
        lines.push(format!("{margin}{}", String::from_iter(row)));
        rest = &rest[row.len()..];
    }
    lines
}

/// As much as fits a line: up to a line break, or else to a blank if there is one.
fn first_row(characters: &[char], width: usize) -> &[char] {
    const NARROWEST: usize = 24;
    let width = width.max(NARROWEST);
    let seen = &characters[..characters.len().min(width + 1)];
    let end = seen.iter().position(|&character| character == '\n');
    let blank =
        || seen.iter().rposition(|&character| character == ' ').filter(|_| seen.len() > width);
    &characters[..end.or_else(blank).map_or(seen.len().min(width), |at| at + 1)]
}

fn proof_lines(proof: &Proof, width: usize) -> Vec<String> {
    const TALLEST: usize = 16;
    let pieces = Pieces::of(proof, Size { width, height: TALLEST });
    if pieces.trees.len() > MOST_PIECES || pieces.width > width {
        return outline(proof, width);
    }
    let mut lines = Vec::new();
    for (number, tree) in pieces.in_reading_order() {
        lines.extend(number.into_iter().flat_map(|number| [String::new(), format!("D{number}:")]));
        lines.extend(draw(&pieces, tree));
    }
    lines.extend((!proof.legend.is_empty()).then(String::new));
    lines.extend(proof.legend.iter().flat_map(|entry| wrapped("", "     ", entry.as_str(), width)));
    lines
}

/// Premises side by side, a bar with the rule's name, and the conclusion.
fn draw(pieces: &Pieces, tree: &Tree) -> Vec<String> {
    let (node, premises) = match tree {
        Tree::Rule(node, premises) => (node, premises),
        Tree::See(numbers) => {
            let names = citation(numbers, |number| format!("D{}", pieces.shown_number(number)));
            return vec![format!("({})", names.join(", "))];
        }
    };
    let conditions = node.conditions.iter().map(|condition| condition.1.to_string()).collect();
    let blocks: Vec<Vec<String>> =
        premises.iter().map(|premise| draw(pieces, premise)).chain([conditions]).collect();
    let mut lines = vec![String::new(); blocks.iter().map(Vec::len).max().unwrap_or(0)];
    let mut column = 0;
    for block in &blocks {
        for (line, part) in lines.iter_mut().rev().zip(block.iter().rev()) {
            *line = format!("{line:column$}{part}");
        }
        column += block.iter().map(|line| width_of(line)).max().unwrap_or(0) + GAP;
    }
    let above = lines.iter().rev().take(node.conditions.len().max(1)).map(|line| width_of(line));
    let bar = above.max().unwrap_or(0).max(node.conclusion.width());
    lines.extend([format!("{} {}", "─".repeat(bar), node.rule), node.conclusion.to_string()]);
    lines
}

/// Each conclusion after the name of its rule, and above its premises, which are indented.
fn outline(proof: &Proof, width: usize) -> Vec<String> {
    // A rule may be named after a constructor, whose name can have any length.
    let column = proof.nodes.iter().map(|node| width_of(&node.rule)).max().unwrap_or(0).min(width);
    let deepest = width / 6;
    let rows = proof.rows().into_iter().flat_map(|row| {
        let rule =
            if row.kind == RowKind::Conclusion { proof.nodes[row.node].rule.as_str() } else { "" };
        let guides = match row.depth > deepest {
            true => format!("{:┄>width$} ", format!(" {}", row.depth), width = 2 * deepest - 1),
            false => "│ ".repeat(row.depth),
        };
        wrapped(
            &format!("{rule:column$}  {guides}"),
            &format!("{:column$}  {guides}    ", ""),
            row.phrase.as_str(),
            width,
        )
    });
    rows.collect()
}

fn run_lines(heading: &str, lines: &[RunLine], shows_trivial: bool, width: usize) -> Vec<String> {
    const WIDEST_TERM: usize = 24;
    let (shown, note) = shown_lines(lines, shows_trivial);
    let terms = shown.iter().map(|line| line.term.width()).max().unwrap_or(0).min(WIDEST_TERM);
    let kinds = shown.iter().map(|line| line.kind.len()).max().unwrap_or(0);
    let mut text = vec![heading.to_owned()];
    for (number, line) in (1..).zip(shown) {
        let term = if line.term.width() > terms {
            format!("{:.*}…", terms - 1, line.term)
        } else {
            line.term.to_string()
        };
        let start = format!("{number:>4}  {term:terms$}  {:kinds$}  ", line.kind);
        text.extend(wrapped(&start, &" ".repeat(width_of(&start) + 2), line.text.as_str(), width));
    }
    text.extend(note.map(|note| format!("      {note}")));
    text
}

/// One line of a term that has been wrapped.
struct TermRow {
    text: String,
    /// The columns of the redex in it.
    redex: Range<usize>,
}

/// A long line is wrapped here, so that the underline stays below it. It goes on further right.
fn term_rows(term: &Phrase, width: usize) -> Vec<TermRow> {
    let characters: Vec<char> = term.as_str().chars().collect();
    let [start, end] = redex(term);
    let (mut rows, mut first, mut hanging) = (Vec::new(), 0, 0);
    while first < characters.len() {
        let row = String::from_iter(first_row(&characters[first..], width.saturating_sub(hanging)));
        let (indent, length) =
            (width_of(&row) - width_of(row.trim_start()), width_of(row.trim_end()));
        let [from, to] =
            [start, end].map(|at| hanging + at.saturating_sub(first).max(indent).min(length));
        rows.push(TermRow { text: format!("{:hanging$}{}", "", row.trim_end()), redex: from..to });
        first += width_of(&row);
        hanging = match hanging {
            _ if row.ends_with('\n') => 0,
            0 => (indent + 4).min(width / 2),
            _ => hanging,
        };
    }
    rows
}

/// A term, with its redex underlined and the rules named there. A redex of several lines is
/// underlined in its first and its last, and has a bar beside the others.
fn term_lines(number: usize, term: &TermLine, width: usize) -> Vec<String> {
    const INDENT: usize = 6;
    let rows = term_rows(&term.source, width.saturating_sub(INDENT));
    let is_marked = |row: &TermRow| !row.redex.is_empty();
    let (first, last) = (rows.iter().position(is_marked), rows.iter().rposition(is_marked));
    let mut lines = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let is_underlined = [first, last].contains(&Some(at));
        let margin = match at {
            0 => number.to_string(),
            _ => String::from(if is_marked(row) && !is_underlined { "┆" } else { "" }),
        };
        lines.push(format!("{margin:>4}  {}", row.text));
        if is_underlined {
            let step = term.step.as_ref().filter(|_| last == Some(at));
            let label = step.map(|(kind, proof)| format!("{kind} ({})", proof.rule_names()));
            let columns = INDENT + row.redex.start..INDENT + row.redex.end;
            lines.extend(underline(columns, &label.unwrap_or_default(), width));
        }
    }
    lines
}

/// Marks under these columns, with `label` after them, before them or below them.
fn underline(columns: Range<usize>, label: &str, width: usize) -> Vec<String> {
    let (start, marks) = (columns.start, "^".repeat(columns.len()));
    match width_of(label) + 1 {
        room if columns.end + room <= width || label.is_empty() => {
            vec![format!("{:start$}{marks} {label}", "")]
        }
        room if room < start => vec![format!("{:>start$}{marks}", format!("{label} "))],
        _ => vec![format!("{:start$}{marks}", ""), format!("{:start$}{label}", "")],
    }
}

/// In characters.
fn redex(term: &Phrase) -> [usize; 2] {
    let range = term.range_of(Part::Redex).unwrap_or_default();
    [range.start, range.end].map(|offset| width_of(&term.as_str()[..offset]))
}

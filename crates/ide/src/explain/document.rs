//! What is to be shown, apart from how it is set.

use std::ops::Range;

use hir::Phrase;

/// The least and the most characters that a page may be asked to be wide. A tree is drawn by
/// recursion and padded with blanks, and these bound both.
const NARROWEST: usize = 20;
const WIDEST: usize = 2_000;

pub(super) fn page_width(asked: Option<usize>, usual: usize) -> usize {
    asked.unwrap_or(usual).clamp(NARROWEST, WIDEST)
}

pub struct Document {
    pub title: String,
    /// The name of this view, and those of all the views that its subject has.
    pub(super) views: (&'static str, Vec<&'static str>),
    pub(super) subject: Option<Subject>,
    pub(super) blocks: Vec<Block>,
    /// For each type that is marked with a number: after how many steps it read how.
    pub(super) states: Vec<Vec<(usize, String)>>,
}

/// What a derivation is about.
pub(super) struct Subject {
    /// A definition's name.
    pub name: Option<Phrase>,
    /// As written, and on one line for mathematics.
    pub source: String,
    pub line: Phrase,
    /// What follows the name or the source, such as ` : int`.
    pub verdict: Phrase,
}

pub(super) enum Block {
    Heading(&'static str),
    Proof(Proof),
    /// A caption and its formulas.
    List(Phrase, Vec<Phrase>),
    /// The steps of an algorithm, under this heading.
    Run {
        heading: &'static str,
        lines: Vec<RunLine>,
        shows_trivial: bool,
    },
    Terms(Vec<TermLine>),
    Note {
        text: String,
        is_failure: bool,
    },
}

#[derive(Clone, Default)]
pub(super) struct Proof {
    /// The root is first, and each node is before its premises.
    pub nodes: Vec<Node>,
    /// What the names such as `Γ1` stand for.
    pub legend: Vec<Phrase>,
}

#[derive(Clone, Default)]
pub(super) struct Node {
    pub rule: String,
    pub conclusion: Phrase,
    pub premises: Vec<usize>,
    /// The side conditions, each with the number of premises that come before it.
    pub conditions: Vec<(usize, Phrase)>,
    /// The entries of the legend that this is the first to need.
    pub introduces: Vec<usize>,
    /// Whether it carries on from its conclusion, as the body of a `let` does. An outline then
    /// does not indent it.
    pub is_sequel: bool,
    pub origin: Option<Origin>,
}

/// Where a typing judgement is in the source and in the run.
#[derive(Clone)]
pub(super) struct Origin {
    pub span: [usize; 2],
    pub steps: Range<usize>,
    pub is_complete: bool,
}

pub(super) struct RunLine {
    /// How many steps have been taken once this one is.
    pub taken: usize,
    pub kind: &'static str,
    pub text: Phrase,
    pub term: Phrase,
    pub span: [usize; 2],
    pub judgement: usize,
    pub is_trivial: bool,
}

pub(super) struct TermLine {
    /// As code, and on one line for mathematics.
    pub source: Phrase,
    pub line: Phrase,
    /// The kind of step that leads on, and its derivation.
    pub step: Option<(&'static str, Proof)>,
}

/// One line of a proof that is set as an outline.
pub(super) struct Row<'p> {
    pub depth: usize,
    /// The node that it belongs to.
    pub node: usize,
    pub kind: RowKind,
    pub phrase: &'p Phrase,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RowKind {
    Legend,
    Conclusion,
    Condition,
}

impl Block {
    pub fn note(text: impl Into<String>) -> Block {
        Block::Note { text: text.into(), is_failure: false }
    }
}

impl Proof {
    /// Each conclusion, after the names that it introduces and before its premises.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let mut rows = Vec::new();
        if !self.nodes.is_empty() {
            self.add_rows(0, 0, &mut rows);
        }
        rows
    }

    fn add_rows<'p>(&'p self, at: usize, depth: usize, rows: &mut Vec<Row<'p>>) {
        let node = &self.nodes[at];
        let row = |depth, kind, phrase| Row { depth, node: at, kind, phrase };
        rows.extend(
            node.introduces.iter().map(|&entry| row(depth, RowKind::Legend, &self.legend[entry])),
        );
        rows.push(row(depth, RowKind::Conclusion, &node.conclusion));
        let mut conditions = node.conditions.iter().peekable();
        for (count, &premise) in node.premises.iter().enumerate() {
            let is_sequel = self.nodes[premise].is_sequel;
            while let Some((_, condition)) = conditions.next_if(|next| next.0 <= count || is_sequel)
            {
                rows.push(row(depth + 1, RowKind::Condition, condition));
            }
            syntax::with_stack(|| self.add_rows(premise, depth + usize::from(!is_sequel), rows));
        }
        rows.extend(conditions.map(|(_, condition)| row(depth + 1, RowKind::Condition, condition)));
    }

    /// The names of the rules from the root to the axiom, for a proof with one branch.
    pub fn rule_names(&self) -> String {
        const MOST: usize = 4;
        let mut names: Vec<&str> = self.nodes.iter().map(|node| node.rule.as_str()).collect();
        if names.len() > MOST {
            names.splice(1..names.len() - 2, ["…"]);
        }
        names.join(" over ")
    }
}

/// The lines that are shown, and a note on those that are not.
pub(super) fn shown_lines(
    lines: &[RunLine],
    shows_trivial: bool,
) -> (Vec<&RunLine>, Option<String>) {
    let shown: Vec<&RunLine> =
        lines.iter().filter(|line| shows_trivial || !line.is_trivial).collect();
    let note = match lines.len() - shown.len() {
        0 => None,
        1 => Some("One unification binds nothing, and is left out.".to_owned()),
        hidden => Some(format!("{hidden} unifications bind nothing, and are left out.")),
    };
    (shown, note)
}

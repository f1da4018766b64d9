//! A document in LaTeX, with its trees in bussproofs.

use hir::Phrase;

use super::document::{
    Block, Document, Node, Proof, RunLine, Subject, TermLine, page_width, shown_lines,
};
use super::mathematics::{Setting, math, words};
use super::pieces::{Pieces, Size, Tree, citation};

const PACKAGES: &str = r"\usepackage{amsmath,amssymb,graphicx,bussproofs}";

/// As many as one rule of bussproofs takes.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// A tree of so few judgements is better scaled down than cut.
const SMALL_TREE: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Latex {
    /// All that `pdflatex` needs.
    Document,
    /// Only the trees or the terms, to be `\input` on a slide. It defines nothing.
    Fragment,
}

impl Document {
    /// A tree of more than `width` characters is cut into pieces. One that is still wider than
    /// the line is scaled down.
    pub fn to_latex(&self, form: Latex, width: Option<usize>) -> String {
        let page = |proof: &Proof| {
            let (usual, height) = if form == Latex::Document { (220, 20) } else { (140, 12) };
            let usual = if proof.nodes.len() <= SMALL_TREE { usual + usual / 2 } else { usual };
            Size { width: page_width(width, usual), height }
        };
        let blocks = self.blocks.iter().map(|block| match block {
            Block::Proof(proof) => trees(proof, page(proof)),
            Block::Terms(terms) => {
                terms.iter().enumerate().map(|(at, term)| term_line(at, term)).collect()
            }
            Block::List(caption, entries) => {
                format!(
                    "\\smallskip {}: {}\\par\n",
                    flowing(caption),
                    entries.iter().map(flowing).collect::<Vec<_>>().join(",\\quad ")
                )
            }
            Block::Note { text, is_failure } if *is_failure || form == Latex::Document => {
                format!("\\medskip {}\\par\n", words(text))
            }
            Block::Heading(heading) if form == Latex::Document => {
                format!("\\section*{{{}}}\n", words(heading))
            }
            Block::Run { heading, lines, shows_trivial } if form == Latex::Document => {
                run(heading, lines, *shows_trivial)
            }
            _ => String::new(),
        });
        let body: String = blocks.collect();
        match form {
            Latex::Fragment => {
                format!("% Needs {PACKAGES}\n\\begin{{flushleft}}\n{body}\\end{{flushleft}}\n")
            }
            Latex::Document => format!(
                "\\documentclass{{article}}\n\\usepackage[a4paper,landscape,margin=15mm]{{geometry}}\n{PACKAGES}\n\
                 \\pagestyle{{empty}}\n\\begin{{document}}\n\\raggedright\n{}{body}\\end{{document}}\n",
                self.subject.as_ref().map(subject_line).unwrap_or_default(),
            ),
        }
    }
}

fn flowing(phrase: &Phrase) -> String {
    format!("${}$", math(phrase, Setting::Flowing))
}

fn boxed(phrase: &Phrase) -> String {
    math(phrase, Setting::Unbroken)
}

fn subject_line(Subject { name, line, verdict, .. }: &Subject) -> String {
    format!("{}\\par\\medskip\n", flowing(&hir::phrase![name.as_ref().unwrap_or(line), verdict]))
}

fn rule_name(name: &str) -> String {
    format!("{{\\footnotesize\\rmfamily\\scshape {}}}", words(name))
}

fn piece_name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

fn trees(proof: &Proof, page: Size) -> String {
    let (pieces, mut out) = (Pieces::of(proof, page), String::new());
    for (number, tree) in pieces.in_reading_order() {
        out += "\\begin{center}\n\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";
        out.extend(number.map(|number| format!("${} = {{}}$\n", piece_name(number))));
        out += &format!("{}\\DisplayProof}}\n\\end{{center}}\n", inference(&pieces, tree));
    }
    out.extend(proof.legend.iter().map(|entry| format!("{}\\par\n", flowing(entry))));
    out
}

fn cited(pieces: &Pieces, numbers: &[usize]) -> String {
    let names = citation(numbers, |number| piece_name(pieces.shown_number(number)));
    format!("${}$", names.join(", ").replace('…', "\\ldots"))
}

fn inference(pieces: &Pieces, tree: &Tree) -> String {
    let axiom = |contents: String| format!("\\AxiomC{{{contents}}}\n");
    let (node, premises) = match tree {
        Tree::Rule(node, premises) => (node, premises),
        Tree::See(numbers) => return axiom(cited(pieces, numbers)),
    };
    let has_conditions = premises.is_empty() || !node.conditions.is_empty();
    let above: Vec<String> = match premises.len() + usize::from(has_conditions) {
        count if count > INFERENCES.len() => vec![axiom(row(pieces, node, premises))],
        _ => {
            let premises = premises.iter().map(|premise| inference(pieces, premise));
            premises.chain(has_conditions.then(|| axiom(conditions(node)))).collect()
        }
    };
    let (label, conclusion) = (rule_name(&node.rule), boxed(&node.conclusion));
    let (arity, above) = (INFERENCES[above.len() - 1], above.concat());
    format!("{above}\\RightLabel{{{label}}}\n\\{arity}InfC{{${conclusion}$}}\n")
}

/// More premises than a rule of bussproofs takes. Its proofs do not nest, so these are tables.
fn row(pieces: &Pieces, node: &Node, premises: &[Tree]) -> String {
    let tables = premises.iter().map(|premise| match premise {
        Tree::See(numbers) => cited(pieces, numbers),
        Tree::Rule(node, premises) => format!(
            "\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\\\\\\hline ${}$\\end{{tabular}}\\,\\raisebox{{1.5ex}}{{{}}}",
            row(pieces, node, premises),
            boxed(&node.conclusion),
            rule_name(&node.rule),
        ),
    });
    let conditions = (!node.conditions.is_empty()).then(|| conditions(node));
    tables.chain(conditions).collect::<Vec<_>>().join("\\quad\n")
}

/// Side conditions stand one above the other.
fn conditions(node: &Node) -> String {
    const MOST: usize = 24;
    let mut lines: Vec<String> =
        node.conditions.iter().take(MOST).map(|condition| boxed(&condition.1)).collect();
    lines.extend((node.conditions.len() > MOST).then(|| "\\vdots".to_owned()));
    match &lines[..] {
        [] => String::new(),
        [only] => format!("${only}$"),
        _ => format!("$\\begin{{array}}[b]{{@{{}}l@{{}}}}{}\\end{{array}}$", lines.join("\\\\{}")),
    }
}

fn run(heading: &str, lines: &[RunLine], shows_trivial: bool) -> String {
    let (shown, note) = shown_lines(lines, shows_trivial);
    let mut out = format!("\\section*{{{}}}\n", words(heading));
    for (number, line) in (1..).zip(shown) {
        out += &format!(
            "\\hangindent=3em\\makebox[2.5em][r]{{{number}.}} At {}: {} {}\\par\n",
            flowing(&line.term),
            rule_name(line.kind),
            flowing(&line.text),
        );
    }
    out.extend(note.map(|note| format!("\\medskip {}\\par\n", words(&note))));
    out
}

/// A term, and at the right the rules that lead on from it.
fn term_line(number: usize, term: &TermLine) -> String {
    let arrow = if number == 0 { "" } else { "$\\longrightarrow$" };
    let rules = term.step.as_ref().map(|(_, proof)| {
        format!("\\quad\\hspace*{{\\fill}}\\mbox{{{}}}", rule_name(&proof.rule_names()))
    });
    format!(
        "{{\\rightskip=0pt plus 1fil\\hangindent=3em\\noindent\\makebox[2em][l]{{{arrow}}}{}{}\\par}}\\smallskip\n",
        flowing(&term.line),
        rules.unwrap_or_default(),
    )
}

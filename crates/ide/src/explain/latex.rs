//! A derivation as a LaTeX document that needs only bussproofs.

use super::pieces::{Pieces, Tree, citation};
use super::{CUT_SHORT, Derivation};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{bussproofs}
\setlength{\parindent}{0pt}
\begin{document}
\small\raggedright\frenchspacing
";

impl Derivation {
    pub fn to_latex(&self) -> String {
        let pieces = Pieces::of(self);
        let mut out = format!("{PREAMBLE}{}\n\n\\section*{{Derivation}}\n", code(&self.headline()));
        for (number, tree) in (1..pieces.trees.len() + 1).zip(&pieces.trees).rev() {
            if number < pieces.trees.len() {
                out += &format!("D{number}:\\nopagebreak\n");
            }
            out += &format!("\\begin{{prooftree}}\n{}\\end{{prooftree}}\n\n", proof(tree));
        }
        out.extend(pieces.contexts.definitions().iter().map(|line| format!("{}\n\n", code(line))));
        if !self.steps.is_empty() {
            out += "\\section*{The algorithm's run}\n\\begin{enumerate}\n";
            for step in &self.steps {
                let outcome = if step.bindings.is_empty() {
                    String::new()
                } else {
                    format!(", so {}", code(&step.outcome()))
                };
                out += &format!(
                    "\\item At {}: \\textbf{{{}}} {}{outcome}\n",
                    code(&step.term),
                    step.kind,
                    code(&step.text)
                );
            }
            out += "\\end{enumerate}\n";
        }
        out.extend(
            self.failure
                .iter()
                .map(|failure| format!("Inference stops here: {}\n\n", code(failure))),
        );
        out.extend(self.is_cut_short.then(|| format!("{CUT_SHORT}\n")));
        out + "\\end{document}\n"
    }
}

fn proof(tree: &Tree) -> String {
    match tree {
        Tree::See(numbers) => format!("\\AxiomC{{{}}}\n", code(&citation(numbers))),
        Tree::Rule { name, conclusion, premises } => {
            let above: String = if premises.is_empty() {
                "\\AxiomC{}\n".to_owned()
            } else {
                premises.iter().map(proof).collect()
            };
            let arity =
                ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"][premises.len()];
            format!(
                "{above}\\RightLabel{{\\textsc{{{name}}}}}\n\\{arity}InfC{{{}}}\n",
                code(conclusion)
            )
        }
    }
}

/// The user's text, with no character left that TeX would act on or lacks a glyph for.
fn code(text: &str) -> String {
    // TeX refuses a box wider than about five metres.
    const LONGEST: usize = 1_000;
    let escaped = text.chars().take(LONGEST).map(|character| match character {
        '⊢' => r"$\vdash$".to_owned(),
        '∀' => r"$\forall$".to_owned(),
        'Γ' => r"$\Gamma$".to_owned(),
        'λ' => r"$\lambda$".to_owned(),
        '…' => "...".to_owned(),
        '\'' => r"\char13{}".to_owned(),
        // The usual glyph forms ligatures with `?` and `!`.
        '`' => r"\char18{}".to_owned(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => {
            format!(r"\char{}{{}}", character as u32)
        }
        ' '..='~' => character.to_string(),
        'À'..='ÿ' if !"ÐÞðþ×÷".contains(character) => character.to_string(),
        _ if character.is_whitespace() => " ".to_owned(),
        _ => format!("<U+{:04X}>", character as u32),
    });
    format!("\\texttt{{{}}}", escaped.collect::<String>())
}

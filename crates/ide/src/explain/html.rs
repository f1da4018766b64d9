//! A document as a page that needs nothing else. Only its own style and script may run.
//!
//! A proof is written as an outline, which can be read without the script. The script makes a tree
//! of the same rows where one fits.

use base64::Engine;
use hir::{Part, Phrase, Word};
use sha2::{Digest, Sha256};

use super::document::{Block, Document, Origin, Proof, RowKind, RunLine, Subject, TermLine};

const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = concat!(include_str!("page/proof.js"), include_str!("page/page.js"));

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\r', "&#13;")
}

impl Document {
    pub fn to_html(&self) -> String {
        // A browser hashes the text with its line ends made plain, however it was checked out.
        let [style, script] = [STYLE, SCRIPT].map(hir::with_plain_line_ends);
        let [style_hash, script_hash] = [&style, &script]
            .map(|text| base64::engine::general_purpose::STANDARD.encode(Sha256::digest(text)));
        let states = serde_json::to_string(&self.states).unwrap_or_default();
        let (title, states, body) = (escape(&self.title), escape(&states), self.body());
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-{style_hash}'; script-src 'sha256-{script_hash}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
{body}
<div id="states" hidden>{states}</div>
<script>{script}</script>
</body>
</html>
"#
        )
    }

    fn body(&self) -> String {
        let (mut notes, mut main, mut footer) = (String::new(), String::new(), String::new());
        let mut spans = Vec::new();
        for block in &self.blocks {
            match block {
                Block::Heading(_) => {}
                Block::Proof(own) => {
                    spans.extend(
                        own.nodes.iter().flat_map(|node| &node.origin).map(|origin| origin.span),
                    );
                    main += &proof(own);
                }
                Block::List(caption, entries) => {
                    let entries: String =
                        entries.iter().map(|entry| format!("<dd>{}</dd>", code(entry))).collect();
                    main += &format!("<dl><dt>{}</dt>{entries}</dl>\n", escape(caption.as_str()));
                }
                Block::Run { heading, lines, shows_trivial } => {
                    spans.extend(lines.iter().map(|line| line.span));
                    footer = run(heading, lines, *shows_trivial);
                }
                Block::Terms(terms) => {
                    main += &format!(
                        "<ol id=\"steps\" class=\"terms\" start=\"0\">\n{}</ol>\n",
                        terms.iter().map(term_line).collect::<String>()
                    );
                    footer = format!("<footer><div id=\"current\"></div>{}</footer>", controls(""));
                }
                Block::Note { text, is_failure } => {
                    notes += &format!(
                        "<p class=\"{}\">{}</p>\n",
                        if *is_failure { "fail" } else { "quiet" },
                        escape(text)
                    );
                }
            }
        }
        let (heading, source) = match &self.subject {
            Some(subject) => (headline(subject), source(&subject.source, spans)),
            None => (escape(&self.title), String::new()),
        };
        let (chosen, views) = &self.views;
        let options = views.iter().map(|view| {
            format!("<option{}>{view}</option>", if view == chosen { " selected" } else { "" })
        });
        format!(
            "<header><h1>{heading}</h1><nav><select id=\"view\" aria-label=\"View\" hidden>{}</select>\
             <button id=\"shape\" hidden></button></nav>\n{notes}</header>\n{source}<main>\n{main}</main>\n{footer}",
            options.collect::<String>(),
        )
    }
}

fn headline(Subject { name, source, verdict, .. }: &Subject) -> String {
    const LONGEST: usize = 40;
    let subject = match name {
        Some(name) => code(name),
        None if source.len() <= LONGEST => format!("<code>{}</code>", escape(source)),
        None => "The term below".to_owned(),
    };
    subject + &code(verdict)
}

/// The source, cut wherever a span starts or ends. Each piece has the place where it starts.
fn source(text: &str, spans: Vec<[usize; 2]>) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut cuts: Vec<usize> = spans.into_iter().flatten().chain([0, characters.len()]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let pieces = cuts.windows(2).map(|cut| {
        format!(
            "<span data-at=\"{}\">{}</span>",
            cut[0],
            escape(&String::from_iter(&characters[cut[0]..cut[1]]))
        )
    });
    format!("<pre id=\"source\">{}</pre>\n", pieces.collect::<String>())
}

fn code(phrase: &Phrase) -> String {
    let mut closing = "";
    let words = phrase.words().map(|(word, text)| {
        let class = match word {
            Word::Begin(Part::Redex) => {
                closing = "</mark>";
                return "<mark>".to_owned();
            }
            Word::Begin(Part::Type(number)) => {
                closing = "</span>";
                return format!("<span class=\"type\" data-type=\"{number}\">");
            }
            Word::End => return closing.to_owned(),
            Word::Keyword | Word::Lambda => "keyword",
            Word::Arrow | Word::LambdaDot => {
                return text.replace(
                    text.trim(),
                    &format!("<span class=\"sign\">{}</span>", escape(text.trim())),
                );
            }
            Word::Meta => "quiet",
            _ => return escape(text),
        };
        format!("<span class=\"{class}\">{}</span>", escape(text))
    });
    format!("<code>{}</code>", words.collect::<String>())
}

fn proof(proof: &Proof) -> String {
    let rows = proof.rows().into_iter().map(|row| {
        let node = &proof.nodes[row.node];
        let (class, more, rule) = match row.kind {
            RowKind::Legend => ("legend", String::new(), String::new()),
            RowKind::Condition => ("condition", String::new(), String::new()),
            RowKind::Conclusion => {
                let premises: Vec<String> = node.premises.iter().map(ToString::to_string).collect();
                let more = format!(
                    " data-premises=\"{}\"{}",
                    premises.join(" "),
                    node.origin.as_ref().map(origin).unwrap_or_default()
                );
                ("conclusion", more, format!("<span class=\"name\">{}</span>", escape(&node.rule)))
            }
        };
        format!(
            "<div class=\"row {class}\" data-node=\"{}\" data-depth=\"{}\"{more}>{}{rule}</div>\n",
            row.node,
            row.depth,
            code(row.phrase),
        )
    });
    format!(
        "<div class=\"proof\"><div class=\"outline\">\n{}</div></div>\n",
        rows.collect::<String>()
    )
}

fn origin(Origin { span: [start, end], steps, is_complete }: &Origin) -> String {
    let open = if *is_complete { "" } else { " data-failed" };
    format!(" data-span=\"{start} {end}\" data-steps=\"{} {}\"{open}", steps.start, steps.end)
}

fn controls(more: &str) -> String {
    format!(
        "<p class=\"controls\"><button id=\"previous\">Previous</button><button id=\"next\">Next</button>\
         <span id=\"count\" class=\"quiet\"></span>{more}</p>"
    )
}

fn run(heading: &str, lines: &[RunLine], shows_trivial: bool) -> String {
    let items = lines.iter().map(|line| {
        let RunLine { taken, kind, span: [start, end], judgement, .. } = line;
        format!(
            "<li class=\"{kind}{}\" data-taken=\"{taken}\" data-span=\"{start} {end}\" data-node=\"{judgement}\">\
             <b>{kind}</b> {} <span class=\"quiet\">at {}</span></li>\n",
            if line.is_trivial { " trivial" } else { "" },
            code(&line.text),
            code(&line.term),
        )
    });
    let has_trivial = lines.iter().any(|line| line.is_trivial);
    let switches = format!(
        "<label><input type=\"checkbox\" id=\"listed\">List</label>\
         <label{}><input type=\"checkbox\" id=\"trivial\"{}>Trivial steps</label>",
        if has_trivial { "" } else { " hidden" },
        if shows_trivial { " checked" } else { "" },
    );
    format!(
        "<aside><ol id=\"steps\" aria-label=\"{}\">\n{}</ol></aside>\n<footer><div id=\"current\"></div>{}</footer>",
        escape(heading),
        items.collect::<String>(),
        controls(&switches),
    )
}

fn term_line(term: &TermLine) -> String {
    let step = term.step.as_ref().map(|(kind, own)| {
        format!(
            "<span class=\"name\">{kind} ({})</span><template>{}</template>",
            escape(&own.rule_names()),
            proof(own)
        )
    });
    format!("<li>{}{}</li>\n", code(&term.source), step.unwrap_or_default())
}

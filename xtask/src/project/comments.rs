//! Whether each comment is still with the code that it was about.
//!
//! A comment that ends a line is about that line, and any other about the next line of code. An
//! action may rewrite that code, so a comment has only moved if its old line is still there,
//! unchanged, and is neither the comment's line nor indented under it.

use std::collections::{HashMap, HashSet};

use hir::FileId;

use super::Project;

#[derive(Default)]
pub(super) struct Comments {
    /// Each comment, with its line of code.
    all: Vec<(String, String)>,
    /// Each comment, with each line that is indented under its line of code.
    nested: HashSet<(String, String)>,
    /// How often each line of code is there.
    lines: HashMap<String, usize>,
}

/// Layout and brackets are left out, since they change when code goes elsewhere.
fn words(text: &str) -> String {
    text.chars().filter(|it| !it.is_whitespace() && !"()[]{},".contains(*it)).collect()
}

pub(super) fn of(project: &Project, files: impl Iterator<Item = FileId>) -> Comments {
    let mut found = Comments::default();
    for file in files {
        let (tree, index) =
            (analysis::syntax_tree(project.db(), file), analysis::line_index(project.db(), file));
        let lowered = analysis::lowered(project.db(), file);
        let formatting = analysis::file_info(project.db(), file).language.formatting();
        let mut code = std::collections::BTreeMap::<u32, String>::new();
        let mut comments = Vec::new();
        // A module's own comment is about no line, and has a list of names that actions keep true.
        for token in
            tree.root().tokens().filter(|it| Some(it.range()) != lowered.maps[0].documentation)
        {
            let (line, text) = (index.line_of(token.range().start()), words(token.text()));
            if token.is_comment() || formatting.rewrites_comment(token) {
                comments.push((line, text, token.range()));
            } else if !text.is_empty() {
                code.entry(line).or_default().push_str(&text);
            }
        }
        let source = &analysis::source(project.db(), file).text;
        let indentation = |line: u32| source[index.line(line)].find(|it| it != ' ');
        for (line, text, range) in comments {
            let Some((&next, about)) = code.range(line..).next() else {
                found.all.push((text, String::new()));
                continue;
            };
            // One with an empty line below it, or above the imports, is a heading for all that follows.
            let mut between = index.line_of(range.end())..next;
            let is_heading = between.any(|it| source[index.line(it)].trim().is_empty())
                || about.starts_with("import");
            let under =
                code.range(next + 1..).take_while(|it| indentation(*it.0) > indentation(next));
            found.nested.extend(under.map(|it| (text.clone(), it.1.clone())));
            found.all.push((text, if is_heading { String::new() } else { about.clone() }));
        }
        code.into_values().for_each(|line| *found.lines.entry(line).or_default() += 1);
    }
    found
}

/// Code that is removed takes its own comments with it.
pub(super) fn harm(before: &Comments, after: &Comments, is_removal: bool) -> Option<String> {
    let count =
        |comments: &Comments, text: &str| comments.all.iter().filter(|it| it.0 == text).count();
    // A definition may have gained an annotation, and an expression may have left its name behind.
    let is_in_place = |(text, line): &(String, String)| {
        let annotates =
            |other: &str| other.split_once(':').is_some_and(|it| line.starts_with(it.0));
        after.all.iter().any(|other| {
            other.0 == *text
                && (other.1 == *line || annotates(&other.1) || other.1.contains("extracted"))
        })
    };
    let mut moved =
        before.all.iter().filter(|pair| !is_in_place(pair) && !after.nested.contains(pair));
    moved.find_map(|(text, line)| {
        let is_line_kept = !line.is_empty() && after.lines.get(line) >= before.lines.get(line);
        if count(after, text) < count(before, text) {
            (!is_removal || is_line_kept).then(|| format!("loses the comment {text}"))
        } else {
            is_line_kept.then(|| format!("parts the comment {text} from the line {line}"))
        }
    })
}

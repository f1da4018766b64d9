//! The text of edits to Elm code, laid out as elm-format would.

use hir::{Editing, Role, TextEdit, Unannotated};
use syntax::only_token;

use crate::Elm;
use crate::kind::Kind;
use crate::lexer::RESERVED;

impl Editing for Elm {
    fn keywords(&self) -> &'static [&'static str] {
        RESERVED
    }

    fn idioms(&self) -> &'static hir::Idioms {
        &crate::idioms::IDIOMS
    }

    fn forms(&self) -> &'static hir::forms::Forms {
        &crate::forms::FORMS
    }

    fn codecs(&self) -> Option<&'static dyn hir::codec::Codecs> {
        Some(&crate::json_codecs::Json)
    }

    fn is_valid_name(&self, name: &str, role: Role) -> bool {
        let is_upper = |name| only_token(name) == Some(Kind::Upper);
        match role {
            Role::DeclaresModule => name.split('.').all(is_upper),
            Role::DeclaresType | Role::DeclaresConstructor | Role::DeclaresQualifier => {
                is_upper(name)
            }
            _ => only_token(name) == Some(Kind::Lower),
        }
    }

    fn confused_with(&self, operator: &str) -> Vec<String> {
        let pairs = [("::", "++"), ("++", "::"), ("+", "++"), ("/", "//"), ("//", "/")];
        pairs.into_iter().filter(|pair| pair.0 == operator).map(|pair| pair.1.to_owned()).collect()
    }

    fn annotate(&self, definition: &Unannotated<'_>) -> Option<Vec<TextEdit>> {
        let Unannotated { name, whole, indent, .. } = definition;
        let line = TextEdit::insert(definition.start, format!("{name} : {whole}\n{indent}"));
        (!definition.has_outer_variables).then(|| vec![line])
    }

    fn new_definition(&self, head: &str, name: &str, type_text: &str) -> String {
        format!("{name} : {type_text}\n{head} =\n    Debug.todo \"{name}\"\n\n\n")
    }

    fn new_branch(&self, pattern: &str, column: usize) -> Option<String> {
        let indent = " ".repeat(column);
        Some(format!("\n\n{indent}{pattern} ->\n{indent}    Debug.todo \"branch\""))
    }

    fn new_import(
        &self,
        module: &str,
        qualifier: Option<&str>,
        exposed: Option<&str>,
    ) -> Option<String> {
        let alias = qualifier
            .filter(|&qualifier| qualifier != module)
            .map(|qualifier| format!(" as {qualifier}"));
        let exposing = exposed.map(|entry| self.new_exposing(entry));
        Some(format!(
            "import {module}{}{}",
            alias.unwrap_or_default(),
            exposing.unwrap_or_default()
        ))
    }

    fn new_exposing(&self, entry: &str) -> String {
        format!(" exposing ({entry})")
    }

    /// A `@docs` list goes on over the next line after a comma.
    fn names_in_documentation(&self, comment: &str) -> Vec<syntax::TextRange> {
        let mut names = Vec::new();
        for (at, marker) in comment.match_indices("@docs") {
            let mut rest = &comment[at + marker.len()..];
            loop {
                rest = rest.trim_start();
                let start = comment.len() - rest.len();
                rest = match rest.strip_prefix('(').and_then(|operator| operator.split_once(')')) {
                    Some((_, after)) => after,
                    None => rest.trim_start_matches(|character| self.is_name_character(character)),
                };
                names.push(syntax::range(start, comment.len() - rest.len()));
                let Some(after_comma) = rest.trim_start().strip_prefix(',') else { break };
                rest = after_comma;
            }
        }
        names
    }

    fn list_in_documentation(&self, comment: &str, name: &str) -> Option<TextEdit> {
        let last = *self.names_in_documentation(comment).last()?;
        Some(TextEdit::insert(last.end(), format!(", {name}")))
    }

    /// The name goes with one comma, or else with its `@docs`.
    fn unlist_in_documentation(&self, comment: &str, name: &str) -> Option<TextEdit> {
        let mut listed = self.names_in_documentation(comment).into_iter();
        let word = listed.find(|&word| &comment[word] == name)?;
        let (before, after) = (&comment[..word.start().into()], &comment[word.end().into()..]);
        let (before, after) = if let Some(rest) = after.trim_start().strip_prefix(',') {
            (before, rest.trim_start())
        } else if let Some(rest) = before.trim_end().strip_suffix(',') {
            (rest, after)
        } else {
            (before.trim_end().strip_suffix("@docs")?, after.strip_prefix('\n').unwrap_or(after))
        };
        Some(TextEdit::replace(syntax::range(before.len(), comment.len() - after.len()), ""))
    }

    fn with_constructors(&self, type_name: &str) -> String {
        format!("{type_name}(..)")
    }
}

//! The text of the edits that editor features make. They decide where and whether.

use syntax::{TextRange, TextSize};

use crate::codec::Codecs;
use crate::forms::Forms;
use crate::{Idioms, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        TextEdit { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        TextEdit::replace(TextRange::empty(offset), text)
    }

    /// `text` after `edits`, which do not overlap.
    pub fn apply(edits: &[TextEdit], text: &str) -> String {
        let mut sorted: Vec<&TextEdit> = edits.iter().collect();
        sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let (mut edited, mut copied) = (String::new(), 0);
        for edit in sorted {
            edited.extend([&text[copied..edit.range.start().into()], &edit.text]);
            copied = edit.range.end().into();
        }
        edited + &text[copied..]
    }
}

/// A definition without an annotation, and its inferred type.
pub struct Unannotated<'a> {
    pub name: &'a str,
    pub start: TextSize,
    /// The end of the name and parameters.
    pub head_end: TextSize,
    /// The blanks that line a new line up with the definition.
    pub indent: &'a str,
    pub whole: String,
    /// The parameters that are plain names or patterns, with their types.
    pub parameters: Vec<(TextRange, String)>,
    /// The type right of the `=`, unless it is annotated already.
    pub result: Option<String>,
    pub has_type_variables: bool,
    /// Whether a variable in the type belongs to an enclosing definition.
    pub has_outer_variables: bool,
}

/// Lines in these texts end with `\n`; the `ide` crate adapts them to the file.
pub trait Editing {
    fn keywords(&self) -> &'static [&'static str];

    /// Whether `name` is spelled as the language wants for what `role` declares.
    fn is_valid_name(&self, name: &str, role: Role) -> bool;

    /// Whether `character` can continue a name.
    fn is_name_character(&self, character: char) -> bool {
        character.is_alphanumeric() || character == '_'
    }

    fn idioms(&self) -> &'static Idioms {
        &Idioms::NONE
    }

    fn forms(&self) -> &'static Forms;

    fn codecs(&self) -> Option<&'static dyn Codecs> {
        None
    }

    /// The operators that someone who wrote `operator` may have meant.
    fn confused_with(&self, _operator: &str) -> Vec<String> {
        Vec::new()
    }

    /// The keyword that makes a definition recursive. It stands before the name and any fixity.
    fn recursion_keyword(&self) -> Option<&'static str> {
        None
    }

    /// Writes the annotation, if the language can express it.
    fn annotate(&self, _definition: &Unannotated<'_>) -> Option<Vec<TextEdit>> {
        None
    }

    /// A top-level definition that is yet to be written, with what separates it from the next.
    /// Its `head` is its name and parameters.
    fn new_definition(&self, head: &str, name: &str, type_text: &str) -> String;

    /// A branch to put after the last one, whose pattern is `column` characters into its line.
    fn new_branch(&self, _pattern: &str, _column: usize) -> Option<String> {
        None
    }

    /// The line that imports `module`, perhaps under another qualifier or exposing one entry.
    fn new_import(
        &self,
        _module: &str,
        _qualifier: Option<&str>,
        _exposed: Option<&str>,
    ) -> Option<String> {
        None
    }

    /// What gives an import its first exposed entry.
    fn new_exposing(&self, _entry: &str) -> String {
        String::new()
    }

    /// Where a module's comment lists the module's names, as offsets into the comment.
    fn names_in_documentation(&self, _comment: &str) -> Vec<TextRange> {
        Vec::new()
    }

    /// What adds `name` to the names that a module's comment lists, if it lists any. The offset is
    /// into the comment.
    fn list_in_documentation(&self, _comment: &str, _name: &str) -> Option<TextEdit> {
        None
    }

    /// What takes `name` from that list.
    fn unlist_in_documentation(&self, _comment: &str, _name: &str) -> Option<TextEdit> {
        None
    }

    /// The entry of an exposing list for a type together with its constructors.
    fn with_constructors(&self, type_name: &str) -> String {
        type_name.to_owned()
    }
}

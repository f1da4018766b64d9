//! What a front end knows that helps someone who is typing.
//!
//! Templates are in TextMate's notation for snippets: `${1:name}` is a place to fill in, and `$0`
//! is where the cursor ends. Their later lines are indented as if the first were at the margin.

use crate::{Con, Ident, Name};

pub struct WritingAids {
    pub snippets: &'static [Snippet],
    pub match_snippet: Option<MatchSnippet>,
    /// The template of the definition that an annotation announces.
    pub definition_snippet: Option<fn(name: Name, parameters: &[String]) -> String>,
    /// The first line of a module.
    pub module_header: Option<fn(module: Name) -> String>,
    /// A module's documentation that says nothing.
    pub empty_module_comment: Option<&'static str>,
    /// What makes `{ name` an update of the record `name`, with `zz` for any other name.
    pub rest_of_update: Option<&'static str>,
    pub closing_keywords: &'static [ClosingKeyword],
    /// The type of the definitions that a test runner finds.
    pub test_type: Option<LibraryType>,
    /// Each built-in's name and what it does. They have no source to hold a comment.
    pub builtin_documentation: &'static [(&'static str, &'static str)],
}

impl WritingAids {
    pub const NONE: WritingAids = WritingAids {
        snippets: &[],
        match_snippet: None,
        definition_snippet: None,
        module_header: None,
        empty_module_comment: None,
        rest_of_update: None,
        closing_keywords: &[],
        test_type: None,
        builtin_documentation: &[],
    };
}

pub struct Snippet {
    /// Its first word is what one types to get it.
    pub label: &'static str,
    pub place: SnippetPlace,
    pub template: &'static str,
    /// The modules that the template names.
    pub imports: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SnippetPlace {
    Expression,
    TopLevel,
}

impl Snippet {
    pub const fn expression(label: &'static str, template: &'static str) -> Snippet {
        Snippet { label, place: SnippetPlace::Expression, template, imports: &[] }
    }

    pub const fn top_level(label: &'static str, template: &'static str) -> Snippet {
        Snippet { label, place: SnippetPlace::TopLevel, template, imports: &[] }
    }

    pub const fn importing(self, imports: &'static [&'static str]) -> Snippet {
        Snippet { imports, ..self }
    }
}

/// Takes a variable apart, with one branch for each constructor of its type.
pub struct MatchSnippet {
    pub keyword: &'static str,
    /// `None` for a type that the language cannot take apart.
    pub template: fn(&MatchSubject) -> Option<String>,
}

pub struct MatchSubject {
    pub variable: Name,
    pub con: Con,
    /// Empty for a type that has no declaration, or whose constructors are hidden.
    pub constructors: Vec<MatchBranch>,
}

pub struct MatchBranch {
    /// As the file must write it.
    pub constructor: Ident,
    /// A name for each of its fields.
    pub fields: Vec<String>,
}

/// Numbers the places of a template in the order in which they are asked for.
#[derive(Default)]
pub struct Placeholders(usize);

impl Placeholders {
    pub fn with(&mut self, text: &str) -> String {
        self.0 += 1;
        format!("${{{}:{text}}}", self.0)
    }

    /// One for each name, each after a blank.
    pub fn with_each(&mut self, names: &[String]) -> String {
        names.iter().map(|name| format!(" {}", self.with(name))).collect()
    }
}

/// A keyword that, at the start of a line, lines up with the one that opened its form.
pub struct ClosingKeyword {
    pub keyword: &'static str,
    pub opener: &'static str,
    /// How much further in the line below it starts.
    pub indent_below: usize,
}

#[derive(Clone, Copy)]
pub struct LibraryType {
    pub module: &'static str,
    pub name: &'static str,
}

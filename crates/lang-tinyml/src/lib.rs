//! TinyML: a strict ML core with literals, tuples and annotations.
//!
//! Internal to Hindsight: this crate has no stable API.

pub mod ast;
mod builtins;
mod format;
mod forms;
mod grammar;
mod idioms;
mod kind;
mod lexer;
mod lower;
mod writing_aids;

use hir::notation::{Notation, TermNotation, TypeNotation, ValueNotation};
use hir::{
    About, Category, Code, Con, Editing, Language, Library, Lowered, ModuleSystem, NameRules,
    Origin, Role, Rules, TextEdit, TypingRules, Unannotated, WritingAids,
};
use syntax::Tree;

pub struct TinyMl;

const TYPE_NAMES: &[(Con, &str)] = &[
    (Con::Int, "int"),
    (Con::Float, "float"),
    (Con::Bool, "bool"),
    (Con::Char, "char"),
    (Con::String, "string"),
    (Con::Unit, "unit"),
];

impl Language for TinyMl {
    fn about(&self) -> &'static About {
        &About {
            id: "tinyml",
            title: "TinyML",
            editor_id: "tinyml",
            extension: "tml",
            extension_is_shared: false,
            module_system: ModuleSystem::Alone,
            library: Library::NONE,
            needs_plain_utf8: false,
            documentation_is_markdown: false,
            recovers_within_item: false,
        }
    }

    fn rules(&self) -> &'static Rules {
        &Rules {
            names: NameRules { unknown_types_are_opaque: true, ..NameRules::ML },
            typing: TypingRules { polymorphic_recursion: true, ..TypingRules::ML },
            // `_` is an ordinary name here, so a hole is one that is unbound.
            categories: &[(Code::TypedHole, Category::Name)],
            ..Rules::ML
        }
    }

    fn notation(&self) -> &'static Notation {
        &Notation {
            types: TypeNotation { names: TYPE_NAMES, ..TypeNotation::ML },
            values: ValueNotation::ML,
            terms: TermNotation::ML,
        }
    }

    fn editing(&self) -> &'static dyn Editing {
        &TinyMl
    }

    fn formatting(&self) -> &'static dyn hir::Formatting {
        &TinyMl
    }

    fn writing_aids(&self) -> &'static WritingAids {
        &writing_aids::WRITING_AIDS
    }

    fn parse(&self, text: &str, origin: &Origin) -> Tree {
        grammar::parse(text, origin.is_fragment)
    }

    fn lower(&self, tree: &Tree, _: &Origin) -> Lowered {
        lower::file(tree)
    }

    fn lower_type(&self, text: &str) -> Lowered {
        lower::lone_type(&grammar::parse_type(text))
    }

    fn builtins(&self) -> Lowered {
        builtins::all()
    }

    fn documentation(&self, comment: &str) -> String {
        let block = comment.strip_prefix("(*").and_then(|rest| rest.strip_suffix("*)"));
        hir::without_line_markers(block.unwrap_or(comment), '/')
    }
}

impl Editing for TinyMl {
    fn keywords(&self) -> &'static [&'static str] {
        &["let", "rec", "in", "fun", "if", "then", "else", "true", "false", "and", "or", "not"]
    }

    fn idioms(&self) -> &'static hir::Idioms {
        &crate::idioms::IDIOMS
    }

    fn forms(&self) -> &'static hir::forms::Forms {
        &crate::forms::FORMS
    }

    fn is_valid_name(&self, name: &str, role: Role) -> bool {
        match role {
            Role::DeclaresTypeVariable => {
                syntax::only_token(&format!("'{name}")) == Some(kind::Kind::TypeVariable)
            }
            _ => syntax::only_token(name) == Some(kind::Kind::Name),
        }
    }

    fn is_name_character(&self, character: char) -> bool {
        character.is_ascii_alphanumeric() || character == '_' || character == '\''
    }

    fn confused_with(&self, operator: &str) -> Vec<String> {
        match operator.strip_suffix('.') {
            Some(undotted) => vec![undotted.to_owned()],
            None if operator.starts_with(char::is_alphabetic) => Vec::new(),
            None => vec![format!("{operator}.")],
        }
    }

    fn recursion_keyword(&self) -> Option<&'static str> {
        Some("rec")
    }

    fn annotate(&self, definition: &Unannotated<'_>) -> Option<Vec<TextEdit>> {
        // An annotation's variables are its own, so it cannot mention those from further out.
        let annotation = TextEdit::insert(definition.head_end, format!(" : {}", definition.whole));
        (!definition.has_outer_variables).then(|| vec![annotation])
    }

    fn new_definition(&self, head: &str, _: &str, type_text: &str) -> String {
        format!("let {head} : {type_text} = _;;\n\n")
    }
}

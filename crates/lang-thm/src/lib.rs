//! THM: a lazy language of custom types, eliminators and `fix`.
//!
//! Internal to Hindsight: this crate has no stable API.

pub mod ast;
mod format;
mod forms;
mod grammar;
mod idioms;
mod kind;
mod lower;
mod writing_aids;

use hir::builtins::{Builtins, function, variable};
use hir::notation::{Notation, TermNotation, TypeNotation, ValueNotation};
use hir::{
    About, Category, Code, Editing, EvaluationRules, Language, Library, Lowered, ModuleSystem,
    Origin, Primitive, Role, Rules, Strategy, WritingAids,
};
use syntax::Tree;

pub struct Thm;

const KEYWORDS: &[&str] = &["case", "fix", "in", "let", "type"];

impl Language for Thm {
    fn about(&self) -> &'static About {
        &About {
            id: "thm",
            title: "THM",
            editor_id: "thm",
            extension: "thm",
            extension_is_shared: false,
            module_system: ModuleSystem::Folder { first: "prelude" },
            library: Library::NONE,
            needs_plain_utf8: false,
            documentation_is_markdown: false,
            recovers_within_item: false,
        }
    }

    fn rules(&self) -> &'static Rules {
        &Rules {
            evaluation: EvaluationRules {
                strategy: Strategy::Lazy,
                runs_every_definition: false,
                ..EvaluationRules::ML
            },
            categories: &[(Code::TypeArity, Category::Type)],
            ..Rules::ML
        }
    }

    fn notation(&self) -> &'static Notation {
        &Notation {
            types: TypeNotation::ML,
            values: ValueNotation {
                function: "<function>",
                names_partial_constructors: true,
                eliminator: ("case[", "]"),
                ..ValueNotation::ML
            },
            terms: TermNotation {
                lambda: ("\\", ". "),
                let_in: (";", "in"),
                recursion: Some("fix"),
                ..TermNotation::ML
            },
        }
    }

    fn editing(&self) -> &'static dyn Editing {
        &Thm
    }

    fn formatting(&self) -> &'static dyn hir::Formatting {
        &Thm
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
        let a = variable("a");
        let mut builtins = Builtins::default();
        builtins.value("fix", None, &function([&function([&a], &a)], &a), Primitive::Fix);
        builtins.finish()
    }

    fn documentation(&self, comment: &str) -> String {
        hir::without_line_markers(comment, '#')
    }
}

impl Editing for Thm {
    fn keywords(&self) -> &'static [&'static str] {
        KEYWORDS
    }

    fn idioms(&self) -> &'static hir::Idioms {
        &crate::idioms::IDIOMS
    }

    fn forms(&self) -> &'static hir::forms::Forms {
        &crate::forms::FORMS
    }

    fn is_valid_name(&self, name: &str, _: Role) -> bool {
        syntax::only_token(name) == Some(kind::Kind::Name)
    }

    fn is_name_character(&self, character: char) -> bool {
        character.is_ascii_alphanumeric()
    }

    fn recursion_keyword(&self) -> Option<&'static str> {
        Some("fix")
    }

    fn new_definition(&self, head: &str, _: &str, type_text: &str) -> String {
        format!("# {type_text}\n{head} = _;\n\n")
    }
}

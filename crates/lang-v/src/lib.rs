//! V: a strict language of structural records, first-class accessors and built-in traits.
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

use hir::notation::{
    BigStepNotation, Brackets, Constraints, Notation, TermNotation, TypeNotation, ValueNotation,
};
use hir::{
    About, Category, Code, Con, Editing, Language, Library, Lowered, ModuleSystem, NameRules,
    Origin, Role, Rules, TextEdit, TypingRules, Unannotated, WritingAids,
};
use syntax::Tree;

use crate::kind::Kind;

pub struct V;

const STANDARD_LIBRARY: &str = "stdlib";
const TYPE_NAMES: &[(Con, &str)] = &[(Con::Int, "Int"), (Con::Bool, "Bool"), (Con::Char, "Char")];

impl Language for V {
    fn about(&self) -> &'static About {
        &About {
            id: "v",
            title: "V",
            editor_id: "hindsight-v",
            extension: "v",
            extension_is_shared: true,
            module_system: ModuleSystem::Paths,
            library: Library {
                package: None,
                modules: &[(STANDARD_LIBRARY, include_str!("../library/stdlib.v"))],
            },
            needs_plain_utf8: false,
            documentation_is_markdown: false,
            recovers_within_item: false,
        }
    }

    fn rules(&self) -> &'static Rules {
        &Rules {
            names: NameRules {
                repeated_binder_is_error: true,
                imports_are_exported: true,
                ..NameRules::ML
            },
            typing: TypingRules { classes: builtins::TRAITS, ..TypingRules::ML },
            categories: &[
                (Code::OperatorChain, Category::Syntax),
                (Code::DuplicateField, Category::Type),
            ],
            ..Rules::ML
        }
    }

    fn notation(&self) -> &'static Notation {
        &Notation {
            types: TypeNotation {
                names: TYPE_NAMES,
                variable_prefix: "",
                keeps_variable_names: false,
                keeps_aliases: false,
                tuple: Brackets("(", ", ", ")"),
                list: Some(Brackets("[", "", "]")),
                char_list: Some("String"),
                record: Brackets("{", ", ", "}"),
                after_label: ": ",
                constraints: Constraints::InFront,
            },
            values: ValueNotation {
                booleans: ["False", "True"],
                char_lists_are_strings: true,
                escapes: lexer::ESCAPES,
                ..ValueNotation::ML
            },
            terms: TermNotation {
                lambda: ("\\", " -> "),
                let_in: (";", ""),
                big_step: BigStepNotation {
                    environment: "env",
                    arrow: "⇓",
                    failure: "raise",
                    rule_prefix: "BS-",
                    renamed_rules: &[
                        ("Lit-Int", "Num"),
                        ("Var", "Ident"),
                        ("Abs", "Fn"),
                        ("Tup", "Tuple"),
                    ],
                },
                ..TermNotation::ML
            },
        }
    }

    fn editing(&self) -> &'static dyn Editing {
        &V
    }

    fn formatting(&self) -> &'static dyn hir::Formatting {
        &V
    }

    fn writing_aids(&self) -> &'static WritingAids {
        &writing_aids::WRITING_AIDS
    }

    fn parse(&self, text: &str, origin: &Origin) -> Tree {
        grammar::parse(text, origin.is_fragment)
    }

    fn lower(&self, tree: &Tree, origin: &Origin) -> Lowered {
        lower::file(tree, origin)
    }

    fn lower_type(&self, text: &str) -> Lowered {
        lower::lone_type(&grammar::parse_type(text), text)
    }

    fn builtins(&self) -> Lowered {
        builtins::all()
    }

    fn documentation(&self, comment: &str) -> String {
        hir::without_line_markers(comment, '/')
    }
}

impl Editing for V {
    fn keywords(&self) -> &'static [&'static str] {
        &[
            "let", "rec", "in", "if", "then", "else", "match", "with", "when", "for", "import",
            "type", "alias", "infix", "infixl", "infixr", "True", "False", "Nil",
        ]
    }

    fn idioms(&self) -> &'static hir::Idioms {
        &crate::idioms::IDIOMS
    }

    fn forms(&self) -> &'static hir::forms::Forms {
        &crate::forms::FORMS
    }

    fn is_valid_name(&self, name: &str, role: Role) -> bool {
        match syntax::only_token(name) {
            Some(Kind::Name) => role != Role::DeclaresType && !name.starts_with(char::is_uppercase),
            Some(Kind::TypeName) => role == Role::DeclaresType && !is_builtin_type(name),
            Some(Kind::Operator) => {
                role == Role::DeclaresValue
                    && !builtins::is_operator(name)
                    && !name.starts_with("//")
            }
            _ => false,
        }
    }

    fn is_name_character(&self, character: char) -> bool {
        character.is_alphanumeric() || matches!(character, '_' | '\'' | '?')
    }

    fn confused_with(&self, operator: &str) -> Vec<String> {
        match operator {
            "::" | "+" => vec!["@".to_owned()],
            "@" => vec!["::".to_owned()],
            _ => Vec::new(),
        }
    }

    fn recursion_keyword(&self) -> Option<&'static str> {
        Some("rec")
    }

    /// V annotates parameters and results, and has no way to write a type variable.
    fn annotate(&self, definition: &Unannotated<'_>) -> Option<Vec<TextEdit>> {
        let parameters = definition.parameters.iter().flat_map(|(range, text)| {
            [
                TextEdit::insert(range.start(), "("),
                TextEdit::insert(range.end(), format!(": {text})")),
            ]
        });
        let result = definition
            .result
            .iter()
            .map(|text| TextEdit::insert(definition.head_end, format!(": {text}")));
        let edits: Vec<_> = parameters.chain(result).collect();
        (!definition.has_type_variables && !edits.is_empty()).then_some(edits)
    }

    fn new_definition(&self, head: &str, _: &str, type_text: &str) -> String {
        format!("// {type_text}\nlet {head} = raise;\n\n")
    }

    fn new_import(&self, module: &str, _: Option<&str>, _: Option<&str>) -> Option<String> {
        Some(format!("import {};", self.notation().values.quote(module.chars(), '"')))
    }

    fn new_branch(&self, pattern: &str, column: usize) -> Option<String> {
        Some(format!("\n{}| {pattern} -> raise", " ".repeat(column.saturating_sub(2))))
    }
}

fn is_builtin_type(name: &str) -> bool {
    TYPE_NAMES.iter().any(|entry| entry.1 == name)
}

//! Elm 0.19.
//!
//! Internal to Hindsight: this crate has no stable API.

pub mod ast;
mod editing;
mod format;
mod forms;
mod glsl;
mod grammar;
mod idioms;
mod json_codecs;
mod kind;
mod lexer;
mod library;
mod literal;
mod lower;
mod ports;
mod problems;
mod writing_aids;

use hir::notation::{Brackets, Notation, TermNotation, TypeNotation, ValueNotation};
use hir::{
    About, Code, Con, Editing, EvaluationRules, Language, Literal, Lowered, ModuleSystem, Name,
    NameRules, Origin, Primitive, Rules, Scoping, TypePart, TypeView, TypingRules, WritingAids,
};
use syntax::Tree;

pub struct Elm;

impl Language for Elm {
    fn about(&self) -> &'static About {
        &About {
            id: "elm",
            title: "Elm",
            editor_id: "elm",
            extension: "elm",
            extension_is_shared: false,
            module_system: ModuleSystem::Packages(&elm_packages::ElmPackages),
            library: library::CORE,
            needs_plain_utf8: true,
            documentation_is_markdown: true,
            recovers_within_item: true,
        }
    }

    fn rules(&self) -> &'static Rules {
        &Rules {
            names: NameRules {
                scoping: Scoping::Mutual,
                shadowing_is_error: true,
                repeated_binder_is_error: true,
                type_variables_are_scoped: true,
                entry_point: Some(ports::MAIN),
                ..NameRules::ML
            },
            typing: TypingRules {
                annotation_bounds_parameters: true,
                coverage_is_error: true,
                classes: library::CLASSES,
                ..TypingRules::ML
            },
            evaluation: EvaluationRules {
                runs_every_definition: false,
                last_definition_is_result: false,
                applies_one_by_one: false,
                all_numbers_are_floats: true,
                tolerated: &[Code::BadMain],
                ..EvaluationRules::ML
            },
            ..Rules::ML
        }
    }

    fn notation(&self) -> &'static Notation {
        &Notation {
            types: TypeNotation {
                names: &[
                    (Con::Int, "Int"),
                    (Con::Float, "Float"),
                    (Con::Char, "Char"),
                    (Con::String, "String"),
                    (Con::Bool, "Bool"),
                    (Con::List, "List"),
                    (Con::Unit, "()"),
                ],
                variable_prefix: "",
                keeps_variable_names: true,
                tuple: Brackets("( ", ", ", " )"),
                ..TypeNotation::ML
            },
            values: ValueNotation {
                function: "<function>",
                booleans: ["False", "True"],
                separator: ",",
                record: Brackets("{ ", ", ", " }"),
                after_label: " = ",
                sorts_fields: true,
                escapes: &[
                    ('\\', '\\'),
                    ('\n', 'n'),
                    ('\t', 't'),
                    ('\r', 'r'),
                    ('\u{b}', 'v'),
                    ('\0', '0'),
                ],
                float: elm_kernel::show_number,
                // `Debug.toString` brackets any argument with a blank in it, unless it is a string.
                needs_parentheses: |literal| *literal == Literal::Char(' '),
                ..ValueNotation::ML
            },
            terms: TermNotation {
                lambda: ("\\", " -> "),
                recursion: None,
                annotates_in_place: false,
                matching: ("case", "of"),
                before_arm: None,
                more_fields: None,
                library_operators: &[
                    ("+", Primitive::Add),
                    ("-", Primitive::Subtract),
                    ("*", Primitive::Multiply),
                    ("/", Primitive::Divide),
                    ("//", Primitive::Divide),
                    ("==", Primitive::Equal),
                    ("/=", Primitive::NotEqual),
                    ("<", Primitive::Less),
                    ("<=", Primitive::LessOrEqual),
                    (">", Primitive::Greater),
                    (">=", Primitive::GreaterOrEqual),
                    ("&&", Primitive::And),
                    ("||", Primitive::Or),
                    ("::", Primitive::Cons),
                    ("++", Primitive::Append),
                ],
                ..TermNotation::ML
            },
        }
    }

    fn editing(&self) -> &'static dyn Editing {
        &Elm
    }

    fn formatting(&self) -> &'static dyn hir::Formatting {
        &Elm
    }

    fn writing_aids(&self) -> &'static WritingAids {
        &writing_aids::WRITING_AIDS
    }

    fn parse(&self, text: &str, origin: &Origin) -> Tree {
        grammar::parse(text, origin)
    }

    fn lower(&self, tree: &Tree, origin: &Origin) -> Lowered {
        lower::file(tree, origin)
    }

    fn lower_type(&self, text: &str) -> Lowered {
        lower::lone_type(&grammar::parse_type(text))
    }

    fn builtins(&self) -> Lowered {
        library::builtins()
    }

    fn documentation(&self, comment: &str) -> String {
        let inside = comment.strip_prefix("{-|").and_then(|rest| rest.strip_suffix("-}"));
        hir::with_plain_line_ends(inside.unwrap_or_default().trim())
    }

    fn check_obligation(
        &self,
        rule: Name,
        types: &mut dyn TypeView,
        whole: TypePart,
    ) -> Option<(Code, String)> {
        ports::check(&rule, types, whole).map(|problem| (problem.code(), problem.message()))
    }

    fn semantics(&self) -> Option<&'static dyn std::any::Any> {
        Some(&elm_kernel::SEMANTICS)
    }

    fn declaration_of(&self, con: Con) -> Option<(&'static str, &'static str)> {
        library::declaration_of(con)
    }
}

/// Whether the file may use `infix`, `effect module` and `Elm.Kernel.*`.
fn is_kernel(origin: &Origin) -> bool {
    origin.package.is_some_and(elm_packages::may_have_javascript)
}

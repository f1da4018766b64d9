//! The forms that refactorings build.

use hir::forms::{ConstructorForm, Delay, Forms, Matching, Template};
use hir::notation::Brackets;

const DEFINITION: Template = Template::new("$head = $body;", "$head =\n  $body;");

pub(crate) const FORMS: Forms = Forms {
    definition: DEFINITION,
    definition_before_expression: DEFINITION,
    between_definitions: "\n\n",
    annotates_whole_type: false,
    let_in: Template::new("let $definitions in $body", "let $definitions\nin $body"),
    local_definition: DEFINITION,
    between_local_definitions: None,
    has_destructuring: false,
    lambda: Template::new("\\$parameters. $body", "\\$parameters.\n  $body"),
    alias: None,
    new_constructor: Some(ConstructorForm {
        before: " ",
        fields: Brackets("(", ", ", ")"),
        fields_are_arguments: false,
    }),
    matching: Some(Matching::Eliminator),
    pipes: None,
    indentation_ends_forms: false,
    placeholder: "_",
    lazy_operators: &[],
    may_fail: &[],
    delay: Delay { parameter: "_", argument: "fix", type_text: "'a" },
};

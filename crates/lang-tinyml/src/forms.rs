//! The forms that refactorings build.

use hir::forms::{Delay, Forms, Template};

const DEFINITION: Template = Template::new("let $head = $body", "let $head =\n    $body");

pub(crate) const FORMS: Forms = Forms {
    definition: DEFINITION,
    definition_before_expression: Template::new(
        "let $head = $body in",
        "let $head =\n    $body\nin",
    ),
    between_definitions: "\n\n",
    annotates_whole_type: true,
    let_in: Template::new("$definitions in $body", "$definitions in\n$body"),
    local_definition: DEFINITION,
    between_local_definitions: None,
    has_destructuring: false,
    lambda: Template::new("fun $parameters -> $body", "fun $parameters ->\n    $body"),
    alias: None,
    new_constructor: None,
    matching: None,
    pipes: None,
    indentation_ends_forms: false,
    placeholder: "_",
    lazy_operators: &["and", "or"],
    may_fail: &["/", "%"],
    delay: Delay { parameter: "_", argument: "()", type_text: "unit" },
};

//! The forms that refactorings build.

use hir::forms::{Branches, Delay, Forms, Matching, Pipes, Template};

const DEFINITION: Template = Template::new("let $head = $body;", "let $head =\n    $body;");

pub(crate) const FORMS: Forms = Forms {
    definition: DEFINITION,
    definition_before_expression: DEFINITION,
    between_definitions: "\n\n",
    annotates_whole_type: false,
    let_in: Template::new("$definitions $body", "$definitions\n$body"),
    local_definition: DEFINITION,
    between_local_definitions: None,
    has_destructuring: true,
    lambda: Template::new("\\$parameters -> $body", "\\$parameters ->\n    $body"),
    alias: Some(Template::always("type alias $head = $body;")),
    new_constructor: None,
    matching: Some(Matching::Branches(Branches {
        whole: "match $subject with\n$branches",
        bullet: "| ",
        branch: Template::new("$pattern -> $body", "$pattern ->\n  $body"),
        between: "\n",
        naming: None,
    })),
    pipes: Some(Pipes { forward: "&", backward: "$" }),
    indentation_ends_forms: false,
    placeholder: "raise",
    lazy_operators: &["&&", "||"],
    may_fail: &["raise", "/", "%", "!!"],
    // V has no unit type.
    delay: Delay { parameter: "_", argument: "True", type_text: "Bool" },
};

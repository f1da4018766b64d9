//! The forms that refactorings build, laid out as elm-format would.

use hir::forms::{Branches, ConstructorForm, Delay, Forms, Matching, Pipes, Template};
use hir::notation::Brackets;

const DEFINITION: Template = Template::always("$head =\n    $body");

pub(crate) const FORMS: Forms = Forms {
    definition: DEFINITION,
    definition_before_expression: DEFINITION,
    between_definitions: "\n\n\n",
    annotates_whole_type: true,
    let_in: Template::always("let\n    $definitions\nin\n$body"),
    local_definition: DEFINITION,
    between_local_definitions: Some("\n\n"),
    has_destructuring: true,
    lambda: Template::new("\\$parameters -> $body", "\\$parameters ->\n    $body"),
    alias: Some(Template::always("type alias $head =\n    $body")),
    new_constructor: Some(ConstructorForm {
        before: "\n    | ",
        fields: Brackets(" ", " ", ""),
        fields_are_arguments: true,
    }),
    matching: Some(Matching::Branches(Branches {
        whole: "case $subject of\n    $branches",
        bullet: "",
        branch: Template::always("$pattern ->\n    $body"),
        between: "\n\n",
        naming: Some("as"),
    })),
    pipes: Some(Pipes { forward: "|>", backward: "<|" }),
    indentation_ends_forms: true,
    placeholder: "Debug.todo \"$name\"",
    lazy_operators: &["&&", "||"],
    may_fail: &["todo", "log"],
    delay: Delay { parameter: "()", argument: "()", type_text: "()" },
};

//! Snippets and other help in typing Elm, laid out as elm-format would.

use hir::{
    ClosingKeyword, Con, LibraryType, MatchSnippet, MatchSubject, Name, Placeholders, Snippet,
    WritingAids,
};

pub(crate) const WRITING_AIDS: WritingAids = WritingAids {
    snippets: SNIPPETS,
    match_snippet: Some(MatchSnippet { keyword: "case", template: case }),
    definition_snippet: Some(definition),
    module_header: Some(|module| format!("module {module} exposing (..)")),
    empty_module_comment: Some("{-| -}"),
    rest_of_update: Some(" | zz = zz"),
    closing_keywords: &[
        ClosingKeyword { keyword: "in", opener: "let", indent_below: 0 },
        ClosingKeyword { keyword: "else", opener: "if", indent_below: 4 },
    ],
    test_type: Some(LibraryType { module: "Test", name: "Test" }),
    builtin_documentation: &[],
};

const SNIPPETS: &[Snippet] = &[
    Snippet::expression("case … of", "case ${1:value} of\n    ${2:pattern} ->\n        $0"),
    Snippet::expression("let … in", "let\n    ${1:name} =\n        ${2:value}\nin\n$0"),
    Snippet::expression("if … then … else", "if ${1:condition} then\n    $2\n\nelse\n    $0"),
    Snippet::expression("test \"…\"", "Test.test \"${1:what holds}\" <|\n    \\\\() ->\n        ${2:actual} |> Expect.equal ${0:expected}")
        .importing(&["Expect", "Test"]),
    Snippet::expression("fuzz \"…\"", "Test.fuzz ${1:Fuzz.int} \"${2:what holds}\" <|\n    \\\\${3:value} ->\n        ${4:actual} |> Expect.equal ${0:expected}")
        .importing(&["Expect", "Fuzz", "Test"]),
    Snippet::expression("describe \"…\"", "Test.describe \"${1:subject}\"\n    [ $0\n    ]")
        .importing(&["Test"]),
    Snippet::top_level("function with its annotation", "${1:name} : ${2:Int} -> ${3:Int}\n$1 ${4:argument} =\n    $0"),
    Snippet::top_level("type … = …", "type ${1:Name}\n    = ${2:First}\n    | ${0:Second}"),
    Snippet::top_level("type alias … = { … }", "type alias ${1:Name} =\n    { ${2:field} : ${0:Int}\n    }"),
    Snippet::top_level("suite of tests", include_str!("../snippets/suite.txt"))
        .importing(&["Expect", "Test"]),
    Snippet::top_level("main = Browser.sandbox", include_str!("../snippets/sandbox.txt"))
        .importing(&["Browser", "Html"]),
    Snippet::top_level("main = Browser.element", include_str!("../snippets/element.txt"))
        .importing(&["Browser", "Html"]),
    Snippet::top_level("main = Browser.document", include_str!("../snippets/document.txt"))
        .importing(&["Browser", "Html"]),
    Snippet::top_level("main = Browser.application", include_str!("../snippets/application.txt"))
        .importing(&["Browser", "Browser.Navigation", "Html", "Url"]),
    Snippet::top_level("main = Platform.worker", include_str!("../snippets/worker.txt")),
];

fn case(subject: &MatchSubject) -> Option<String> {
    let mut places = Placeholders::default();
    let mut branches = Vec::new();
    let mut add = |pattern: &dyn Fn(&mut Placeholders) -> String| {
        let pattern = pattern(&mut places);
        branches.push(format!("    {pattern} ->\n        {}", places.with("_")));
    };
    if subject.con == Con::List {
        add(&|_| "[]".to_owned());
        add(&|places| format!("{} :: {}", places.with("first"), places.with("rest")));
    }
    for branch in &subject.constructors {
        add(&|places| format!("{}{}", branch.constructor, places.with_each(&branch.fields)));
    }
    if branches.is_empty() {
        return None;
    }
    Some(format!("case {} of\n{}", subject.variable, branches.join("\n\n")))
}

fn definition(name: Name, parameters: &[String]) -> String {
    format!("{name}{} =\n    $0", Placeholders::default().with_each(parameters))
}

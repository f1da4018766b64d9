//! Large programs of simple shapes, for the tests of limits and for benchmarks.

use hir::Lang;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    /// Top-level definitions, each using the one before.
    Definitions,
    /// Modules, each importing the one before.
    Files,
    /// One record, each of whose fields is read.
    Fields,
    /// The same, where nothing tells the fields' types.
    UnknownFields,
    Branches,
    Lets,
    Operands,
    ListItems,
    ElseIfs,
}

fn each(count: usize, separator: &str, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect::<Vec<_>>().join(separator)
}

/// The names and texts of a well-typed program's files, the main one last. It defines `it`, or
/// ends in an expression. `None` if the language has no such shape.
pub fn program(language: Lang, shape: Growth, size: usize) -> Option<Vec<(String, String)>> {
    let about = language.about();
    let (modules, main) = match about.id {
        "elm" => elm(shape, size),
        "thm" => thm(shape, size)?,
        "tinyml" => (Vec::new(), tinyml(shape, size)?),
        "v" => v(shape, size),
        _ => return None,
    };
    let numbered = (0..).map(|at| format!("M{at}")).zip(modules).chain([("Main".to_owned(), main)]);
    Some(numbered.map(|(stem, text)| (format!("{stem}.{}", about.extension), text)).collect())
}

fn elm(shape: Growth, n: usize) -> (Vec<String>, String) {
    let mut modules = Vec::new();
    let main = match shape {
        Growth::Definitions => format!(
            "f0 x = x + 1\n{}\nit = f{n} 0",
            each(n, "\n", |i| format!("f{i} x = f{} x + 1", i - 1))
        ),
        Growth::Files => {
            modules.push("module M0 exposing (f)\nf x = x + 1\n".to_owned());
            modules.extend((1..=n).map(|i| {
                format!("module M{i} exposing (f)\nimport M{0}\nf x = M{0}.f x + 1\n", i - 1)
            }));
            format!("import M{n}\nit = M{n}.f 0")
        }
        Growth::Fields => format!(
            "type alias Model = {{ {} }}\nmodel : Model\nmodel = {{ {} }}\n{}\nit = model.f1",
            each(n, ", ", |i| format!("f{i} : Int")),
            each(n, ", ", |i| format!("f{i} = {i}")),
            each(n, "\n", |i| format!(
                "g{i} : Model -> Model\ng{i} m = {{ m | f{i} = m.f{i} + 1 }}"
            )),
        ),
        Growth::UnknownFields => {
            format!("it = \\r -> [ {} ]", each(n, ", ", |i| format!("always 0 (.f{i} r)")))
        }
        Growth::Branches => format!(
            "type T = {}\nit = case C{n} 1 of\n{}",
            each(n, " | ", |i| format!("C{i} Int")),
            each(n, "\n", |i| format!("  C{i} x -> x + {i}")),
        ),
        Growth::Lets => format!(
            "it =\n  let x0 = 0 in\n{}\n  x{n}",
            each(n, "\n", |i| format!("  let x{i} = x{} + 1 in", i - 1))
        ),
        Growth::Operands => format!("it = {}", each(n, " + ", |i| i.to_string())),
        Growth::ListItems => format!("it = List.length [ {} ]", each(n, ", ", |i| i.to_string())),
        Growth::ElseIfs => {
            format!("it = {} 0", each(n, "\n  ", |i| format!("if {n} == {i} then {i} else")))
        }
    };
    (modules, format!("module Main exposing (..)\n{main}\n"))
}

fn thm(shape: Growth, n: usize) -> Option<(Vec<String>, String)> {
    const UNIT: &str = "type Unit [ unit ]\nf0 x = x;\n";
    let chained = |i: usize| format!("f{i} x = f{} x;", i - 1);
    let main = match shape {
        Growth::Files => {
            return Some((
                [UNIT.to_owned()].into_iter().chain((1..=n).map(chained)).collect(),
                format!("it = f{n} unit;"),
            ));
        }
        Growth::Definitions => format!("{}\nit = f{n} unit;", each(n, "\n", chained)),
        Growth::Branches => format!(
            "type T [ {} ]\nit = case[T] C{n} {};",
            each(n, " ", |i| format!("C{i}")),
            each(n, " ", |_| "unit".into())
        ),
        Growth::Lets => {
            format!("it = {} f{n} unit;", each(n, "\n", |i| format!("let {} in", chained(i))))
        }
        Growth::Operands => format!("it = {} unit;", each(n, " ", |_| "f0".into())),
        Growth::Fields | Growth::UnknownFields | Growth::ListItems | Growth::ElseIfs => {
            return None;
        }
    };
    Some((Vec::new(), format!("{UNIT}{main}\n")))
}

fn tinyml(shape: Growth, n: usize) -> Option<String> {
    Some(match shape {
        Growth::Definitions => format!(
            "let f0 x = x + 1 in\n{}\nf{n} 0",
            each(n, "\n", |i| format!("let f{i} x = f{} x + 1 in", i - 1))
        ),
        Growth::Lets => format!(
            "(fun x0 ->\n{}\n x{n}) 0",
            each(n, "\n", |i| format!(" let x{i} = x{} + 1 in", i - 1))
        ),
        Growth::Operands => each(n, " + ", |i| i.to_string()),
        Growth::ElseIfs | Growth::Branches => {
            format!("{} 0", each(n, "\n", |i| format!("if {n} = {i} then {i} else")))
        }
        Growth::Files | Growth::Fields | Growth::UnknownFields | Growth::ListItems => return None,
    })
}

fn v(shape: Growth, n: usize) -> (Vec<String>, String) {
    let mut modules = Vec::new();
    let main = match shape {
        Growth::Definitions => format!(
            "let f0 x = x + 1;\n{}\nf{n} 0",
            each(n, "\n", |i| format!("let f{i} x = f{} x + 1;", i - 1))
        ),
        Growth::Files => {
            modules.push("let f0 x = x + 1;\n".to_owned());
            modules.extend(
                (1..=n).map(|i| format!("import \"M{0}\";\nlet f{i} x = f{0} x + 1;\n", i - 1)),
            );
            format!("import \"M{n}\";\nf{n} 0")
        }
        Growth::Fields => format!(
            "(\\r -> {}) {{{}}}",
            each(n, " + ", |i| format!("get #f{i} r")),
            each(n, ", ", |i| format!("f{i}: {i}"))
        ),
        Growth::UnknownFields => {
            format!("\\r -> [{}]", each(n, ", ", |i| format!("const 0 (get #f{i} r)")))
        }
        Growth::Branches => {
            format!("match {n} with\n{}", each(n, "\n", |i| format!("| {i} -> {i}")))
        }
        Growth::Lets => format!(
            "(\\x0 ->\n{}\n x{n}) 0",
            each(n, "\n", |i| format!(" let x{i} = x{} + 1;", i - 1))
        ),
        Growth::Operands => each(n, " + ", |i| i.to_string()),
        Growth::ListItems => format!("length [{}]", each(n, ", ", |i| i.to_string())),
        Growth::ElseIfs => {
            format!("{} 0", each(n, "\n", |i| format!("if {n} = {i} then {i} else")))
        }
    };
    (modules, main + "\n")
}

//! Writes an encoder.

use hir::codec::{Codec, Destination, Field, Shape, Subject, Variant};

use super::{
    ENCODE, Term, applied_type, describe, has_string_keys, head, indented, is_enumeration,
    is_posix, library,
};

#[derive(Clone, Copy)]
struct Writer<'f> {
    file: &'f dyn Destination,
    /// How many lambdas are around. Their variables are numbered, as none may hide another.
    depth: usize,
}

pub(super) fn definition(codec: &Codec, file: &dyn Destination) -> Option<String> {
    let (writer, subject) = (Writer { file, depth: 1 }, file.free_name("value"));
    let body = match &codec.subject {
        Subject::Alias { shape: Shape::Record(fields), .. } if !fields.is_empty() => {
            writer.object_in_lines(writer.pairs(fields, &subject)?)?
        }
        Subject::Alias { shape, .. } => writer.applied(shape, Term::atom(&subject))?.text,
        Subject::Variants(variants) => {
            let branches: Option<Vec<String>> =
                variants.iter().map(|it| writer.branch(it, variants)).collect();
            format!("case {subject} of\n{}", indented(&branches?.join("\n\n"), 4))
        }
    };
    let json = writer.name("Value")?.text;
    let parameters: String =
        codec.parameters.iter().map(|it| format!("({} -> {json}) -> ", it.variable)).collect();
    let annotation =
        format!("{} : {parameters}{} -> {json}", codec.function, applied_type(codec).text);
    Some(format!("{annotation}\n{} {subject} =\n{}", head(codec), indented(&body, 4)))
}

impl Writer<'_> {
    fn name(&self, name: &str) -> Option<Term> {
        self.file.spell(ENCODE, "Encode", name).map(Term::atom)
    }

    /// Variables for `count` values, and the writer for code in their scope.
    fn variables(self, count: usize) -> (Vec<String>, Self) {
        let stems = ["first", "second", "third"]
            .map(str::to_owned)
            .into_iter()
            .chain((4..).map(|n| format!("part{n}_")));
        let number = if self.depth > 1 { self.depth.to_string() } else { String::new() };
        let stems: Vec<String> =
            if count == 1 { vec!["inner".to_owned()] } else { stems.take(count).collect() };
        let names = stems.iter().map(|stem| self.file.free_name(&format!("{stem}{number}")));
        (names.collect(), Writer { depth: self.depth + 1, ..self })
    }

    /// The JSON for `value`.
    fn applied(self, shape: &Shape, value: Term) -> Option<Term> {
        syntax::with_stack(|| {
            Some(match shape {
                Shape::Record(fields) => {
                    self.name("object")?.of([list(self.pairs(fields, &value.text)?)])
                }
                Shape::Known { name, .. } if name.name.as_str() == "Value" => value,
                Shape::Known { name, arguments } if name.name.as_str() == "Maybe" => {
                    let encoded = library(self.file, "Maybe", "map")?
                        .of([self.function(arguments.first()?)?, value]);
                    library(self.file, "Maybe", "withDefault")?.of([self.name("null")?, encoded])
                }
                Shape::Known { name, arguments }
                    if name.name.as_str() == "Dict" && !has_string_keys(arguments) =>
                {
                    let entries = library(self.file, "Dict", "toList")?.of([value]);
                    self.name("list")?
                        .of([self.function(&Shape::Tuple(arguments.clone()))?, entries])
                }
                Shape::Unknown(name) if is_posix(*name) => {
                    self.name("int")?.of([library(self.file, "Time", "posixToMillis")?.of([value])])
                }
                Shape::Unknown(name) => Term::atom("Debug.todo")
                    .of([Term::string(&format!("encode {}", describe(*name)))]),
                Shape::Tuple(_) => Term::atom(self.function(shape)?.argument()).of([value]),
                _ => self.function(shape)?.of([value]),
            })
        })
    }

    fn function(self, shape: &Shape) -> Option<Term> {
        let functions = |shapes: &[Shape]| -> Option<Vec<Term>> {
            shapes.iter().map(|it| syntax::with_stack(|| self.function(it))).collect()
        };
        let identity = || library(self.file, "Basics", "identity");
        Some(match shape {
            Shape::Call { function, arguments, .. } => {
                Term::atom(function).of(functions(arguments)?)
            }
            Shape::Parameter(function) => Term::atom(function),
            Shape::Known { name, arguments }
                if name.name.as_str() == "Dict" && has_string_keys(arguments) =>
            {
                self.name("dict")?.of([identity()?]).of(functions(&arguments[1..])?)
            }
            Shape::Known { name, arguments }
                if !["Maybe", "Dict", "Value"].contains(&name.name.as_str()) =>
            {
                self.name(&name.name.to_lowercase())?.of(functions(arguments)?)
            }
            Shape::Tuple(parts) => {
                let (names, inside) = self.variables(parts.len());
                let pattern = if parts.is_empty() {
                    "()".to_owned()
                } else {
                    format!("( {} )", names.join(", "))
                };
                Term::compound(format!("\\{pattern} -> {}", inside.array(parts, &names)?.text))
            }
            _ => {
                let (names, inside) = self.variables(1);
                Term::compound(format!(
                    "\\{} -> {}",
                    names[0],
                    inside.applied(shape, Term::atom(&names[0]))?.text
                ))
            }
        })
    }

    fn array(self, parts: &[Shape], names: &[String]) -> Option<Term> {
        let encoded = parts
            .iter()
            .zip(names)
            .map(|(part, name)| Some(self.applied(part, Term::atom(name))?.text));
        Some(
            self.name("list")?.of([
                library(self.file, "Basics", "identity")?,
                list(encoded.collect::<Option<_>>()?),
            ]),
        )
    }

    fn pairs(self, fields: &[Field], record: &str) -> Option<Vec<String>> {
        let pair = |Field { label, shape }: &Field| {
            Some(format!(
                "( \"{label}\", {} )",
                self.applied(shape, Term::atom(format!("{record}.{label}")))?.text
            ))
        };
        fields.iter().map(pair).collect()
    }

    fn object_in_lines(self, pairs: Vec<String>) -> Option<String> {
        Some(format!("{}\n    [ {}\n    ]", self.name("object")?.text, pairs.join("\n    , ")))
    }

    fn branch(
        self,
        Variant { name, spelling, fields }: &Variant,
        all: &[Variant],
    ) -> Option<String> {
        let (names, inside) = self.variables(fields.len());
        let tag = || Some(self.name("string")?.of([Term::string(name)]).text);
        let body = if is_enumeration(all) {
            tag()?
        } else if let ([_], [field]) = (all, &fields[..]) {
            inside.applied(field, Term::atom(&names[0]))?.text
        } else {
            let mut pairs = vec![format!("( \"tag\", {} )", tag()?)];
            if !fields.is_empty() {
                pairs.push(format!("( \"args\", {} )", inside.array(fields, &names)?.text));
            }
            self.object_in_lines(pairs)?
        };
        let pattern = Term::atom(spelling).of(names.iter().map(Term::atom)).text;
        Some(format!("{pattern} ->\n{}", indented(&body, 4)))
    }
}

fn list(elements: Vec<String>) -> Term {
    Term::atom(if elements.is_empty() {
        "[]".to_owned()
    } else {
        format!("[ {} ]", elements.join(", "))
    })
}

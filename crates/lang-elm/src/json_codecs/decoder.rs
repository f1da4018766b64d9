//! Writes a decoder.

use hir::codec::{Codec, Destination, Field, Shape, Subject, Variant};

use super::{
    DECODE, Term, applied_type, describe, has_string_keys, head, indented, is_enumeration,
    is_posix, library,
};

/// The library has `map2` to `map8`.
const MOST_MAPPED: usize = 8;

struct Writer<'f> {
    file: &'f dyn Destination,
}

pub(super) fn definition(codec: &Codec, file: &dyn Destination) -> Option<String> {
    let writer = Writer { file };
    let body = match &codec.subject {
        Subject::Alias { shape: Shape::Record(fields), constructor } => {
            let build =
                constructor.as_ref().map_or_else(|| writer.record_builder(fields), Term::atom);
            writer.record(build, fields)?
        }
        Subject::Alias { shape, .. } => writer.term(shape)?.text,
        Subject::Variants(variants) => writer.variants(codec, variants)?,
    };
    let decoder = writer.name("Decoder")?;
    let parameters =
        codec.parameters.iter().map(|it| format!("{} {} -> ", decoder.text, it.variable));
    let parameters: String = parameters.collect();
    let result = decoder.of([applied_type(codec)]).text;
    Some(format!(
        "{} : {parameters}{result}\n{} =\n{}",
        codec.function,
        head(codec),
        indented(&body, 4)
    ))
}

impl Writer<'_> {
    fn name(&self, name: &str) -> Option<Term> {
        self.file.spell(DECODE, "Decode", name).map(Term::atom)
    }

    fn terms(&self, shapes: &[Shape]) -> Option<Vec<Term>> {
        shapes.iter().map(|shape| syntax::with_stack(|| self.term(shape))).collect()
    }

    fn term(&self, shape: &Shape) -> Option<Term> {
        Some(match shape {
            Shape::Known { name, arguments } => self.known(&name.name, arguments)?,
            Shape::Call { function, arguments, is_recursive } => {
                let call = Term::atom(function).of(self.terms(arguments)?);
                match is_recursive {
                    true => {
                        self.name("lazy")?.of([Term::compound(format!("\\_ -> {}", call.text))])
                    }
                    false => call,
                }
            }
            Shape::Parameter(function) => Term::atom(function),
            Shape::Record(fields) => {
                self.combined(self.record_builder(fields), self.fields(fields)?, " ")?
            }
            Shape::Tuple(parts) => {
                let names: Vec<String> = ["first", "second", "third"]
                    .iter()
                    .take(parts.len())
                    .map(|it| self.file.free_name(it))
                    .collect();
                let build = match parts.is_empty() {
                    true => Term::atom("()"),
                    false => {
                        Term::compound(format!("\\{} -> ( {} )", names.join(" "), names.join(", ")))
                    }
                };
                self.combined(build, self.by_index(parts)?, " ")?
            }
            Shape::Unknown(name) if is_posix(*name) => self
                .name("map")?
                .of([library(self.file, "Time", "millisToPosix")?, self.name("int")?]),
            // `Debug.todo` would end the program as it loads.
            Shape::Unknown(name) => self
                .name("fail")?
                .of([Term::string(&format!("There is no decoder for {} yet", describe(*name)))]),
        })
    }

    fn known(&self, name: &str, arguments: &[Shape]) -> Option<Term> {
        let from_list = |element: &Shape| {
            let list = self.name("list")?.of([self.term(element)?]);
            Some(self.name("map")?.of([library(self.file, name, "fromList")?, list]))
        };
        Some(match name {
            "Maybe" => self.name("nullable")?.of(self.terms(arguments)?),
            "Set" => from_list(arguments.first()?)?,
            "Dict" if has_string_keys(arguments) => {
                self.name("dict")?.of(self.terms(&arguments[1..])?)
            }
            "Dict" => from_list(&Shape::Tuple(arguments.to_vec()))?,
            _ => self.name(&name.to_lowercase())?.of(self.terms(arguments)?),
        })
    }

    fn by_index(&self, parts: &[Shape]) -> Option<Vec<Term>> {
        let indexed = self.terms(parts)?.into_iter().enumerate();
        indexed
            .map(|(index, part)| {
                Some(self.name("index")?.of([Term::atom(index.to_string()), part]))
            })
            .collect()
    }

    fn fields(&self, fields: &[Field]) -> Option<Vec<Term>> {
        let field = |it: &Field| {
            Some(self.name("field")?.of([Term::string(&it.label), self.term(&it.shape)?]))
        };
        fields.iter().map(|it| syntax::with_stack(|| field(it))).collect()
    }

    fn record_builder(&self, fields: &[Field]) -> Term {
        if fields.is_empty() {
            return Term::atom("{}");
        }
        let mut names: Vec<String> = Vec::new();
        for field in fields {
            let name = self.file.free_name(&field.label);
            names.push(if names.contains(&name) { format!("{name}_") } else { name });
        }
        let pairs: Vec<String> =
            fields.iter().zip(&names).map(|(it, name)| format!("{} = {name}", it.label)).collect();
        Term::compound(format!("\\{} -> {{ {} }}", names.join(" "), pairs.join(", ")))
    }

    /// A project that has the pipeline package writes its records with it.
    fn record(&self, build: Term, fields: &[Field]) -> Option<String> {
        const GAP: &str = "\n    ";
        let Some(required) = self
            .file
            .spell("Json.Decode.Pipeline", "Pipeline", "required")
            .filter(|_| !fields.is_empty())
        else {
            return Some(self.combined(build, self.fields(fields)?, GAP)?.text);
        };
        let steps = fields.iter().map(|it| {
            Some(format!(
                "{GAP}|> {}",
                Term::atom(&required).of([Term::string(&it.label), self.term(&it.shape)?]).text
            ))
        });
        Some(self.name("succeed")?.of([build]).text + &steps.collect::<Option<String>>()?)
    }

    /// Applies `build` to the results of `parts`, with `gap` before each.
    fn combined(&self, build: Term, parts: Vec<Term>, gap: &str) -> Option<Term> {
        let (start, before_each) = match parts.len() {
            0 => ("succeed".to_owned(), String::new()),
            1 => ("map".to_owned(), String::new()),
            2..=MOST_MAPPED => (format!("map{}", parts.len()), String::new()),
            _ => ("succeed".to_owned(), format!("|> {} (|>) ", self.name("map2")?.text)),
        };
        let rest: String =
            parts.iter().map(|part| format!("{gap}{before_each}{}", part.argument())).collect();
        Some(Term::compound(self.name(&start)?.of([build]).text + &rest))
    }

    fn variants(&self, codec: &Codec, variants: &[Variant]) -> Option<String> {
        if let [Variant { spelling, fields, .. }] = variants
            && fields.len() == 1
        {
            return Some(self.combined(Term::atom(spelling), self.terms(fields)?, " ")?.text);
        }
        let (tag, mut branches) = (self.file.free_name("tag"), String::new());
        for Variant { name, spelling, fields } in variants {
            let parts = self.by_index(fields)?;
            let built = match parts.len() {
                0 => self.combined(Term::atom(spelling), parts, "")?,
                _ => self
                    .name("field")?
                    .of([Term::string("args"), self.combined(Term::atom(spelling), parts, " ")?]),
            };
            branches += &format!("\"{name}\" ->\n    {}\n\n", built.text);
        }
        branches += &format!(
            "_ ->\n    {} (\"Unknown {}: \" ++ {tag})",
            self.name("fail")?.text,
            codec.type_name
        );
        let read_tag = match is_enumeration(variants) {
            true => self.name("string")?,
            false => self.name("field")?.of([Term::string("tag"), self.name("string")?]),
        };
        let choice = format!("(\\{tag} ->\n    case {tag} of\n{}\n)", indented(&branches, 8));
        Some(format!(
            "{}\n    |> {}\n{}",
            read_tag.text,
            self.name("andThen")?.text,
            indented(&choice, 8)
        ))
    }
}

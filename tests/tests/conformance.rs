//! The cases of `tests/cases`, whose README has their format, and the programs of `examples`.

use std::collections::BTreeMap;

use eval::Limits;
use hir::Lang;
use ide::NotEvaluated;
use project::{SharedExtensions, Workspace};
use serde::Deserialize;
use tests::{Sample, repository};

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
struct Case {
    id: String,
    #[serde(rename = "origin")]
    _origin: String,
    source: String,
    files: BTreeMap<String, String>,
    ok: bool,
    error: Option<String>,
    lines: Option<(u32, u32)>,
    only: bool,
    types: BTreeMap<String, String>,
    value: Option<String>,
    raises: bool,
    says: Option<String>,
    at: Option<String>,
    log: Vec<String>,
    memory_limit: Option<usize>,
    print_limit: Option<usize>,
}

type Verdict = Result<(), String>;

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

impl Case {
    /// A case of one file reuses `shared`, which has the language's library loaded.
    fn check(&self, language: Lang, shared: &mut Sample, snapshot: &mut String) -> Verdict {
        let files = self.files.iter().map(|(name, text)| (&**name, &**text));
        let mut own = (!self.files.is_empty()).then(|| Sample::new(language, "", files));
        let sample = own.as_mut().unwrap_or(shared);
        sample.replace(&self.source);
        self.note_errors(sample, snapshot);
        self.check_errors(sample)?;
        for (name, wanted) in &self.types {
            let found = sample.type_of(name).unwrap_or_default();
            ensure(canonical(language, &found) == canonical(language, wanted), || {
                format!("wanted {name} : {wanted}, got {found}")
            })?;
        }
        if self.value.is_some() || self.raises { self.check_run(sample) } else { Ok(()) }
    }

    /// One line for each error: the case, the code, and the range with the text that it starts with.
    fn note_errors(&self, sample: &Sample, snapshot: &mut String) {
        let lines = analysis::line_index(sample.folder.db(), sample.file);
        for error in sample.errors() {
            let [start, end] = [error.place.range.start(), error.place.range.end()].map(|offset| {
                let position = lines.position(offset, syntax::Unit::CodePoint);
                format!("{}:{}", position.line + 1, position.column + 1)
            });
            let text: String = sample.text_at(error.place).chars().take(30).collect();
            *snapshot += &format!("{} {} {start}-{end} {text:?}\n", self.id, error.code.as_str());
        }
    }

    fn check_errors(&self, sample: &Sample) -> Verdict {
        let errors = sample.errors();
        let errors: Vec<(&str, u32, &str)> = errors
            .iter()
            .map(|error| (error.category.as_str(), sample.line_of(error.place), &*error.message))
            .collect();
        if self.ok {
            return ensure(errors.is_empty(), || format!("false errors: {errors:?}"));
        }
        // Parsers may rightly notice one mistake at different places.
        let is_placed = self.only || self.error.as_deref() != Some("syntax");
        let lines = if is_placed { self.lines } else { None };
        let is_wanted = |&(category, line, message): &(&str, u32, &str)| {
            Some(category) == self.error.as_deref()
                && lines.is_none_or(|(first, last)| (first..=last).contains(&line))
                && self.is_said_by(message)
        };
        ensure(errors.iter().any(is_wanted) && (errors.len() == 1 || !self.only), || {
            format!("wanted {:?} in {lines:?} saying {:?}, got {errors:?}", self.error, self.says)
        })
    }

    fn check_run(&self, sample: &mut Sample) -> Verdict {
        let usual = Limits::default();
        sample.limits = Limits {
            memory_mib: self.memory_limit.unwrap_or(usual.memory_mib),
            printed_parts: self.print_limit.unwrap_or(usual.printed_parts),
        };
        sample.log.take();
        let defines_it = self.source.lines().any(|line| line.starts_with("it ="));
        let outcome = if defines_it { sample.evaluate("it") } else { sample.run() };
        let is_wanted = match &outcome {
            Ok(found) => Some(&found.value) == self.value.as_ref(),
            Err(NotEvaluated::Failure { message, place, is_stuck }) => {
                let at = place.map(|place| sample.text_at(place));
                ensure(self.at.is_none() || at == self.at.as_deref(), || {
                    format!("wanted a failure at {:?}, got {message:?} at {at:?}", self.at)
                })?;
                self.raises && self.is_said_by(message) && !is_stuck
            }
            Err(NotEvaluated::Errors(_)) => false,
        };
        ensure(is_wanted, || {
            format!("wanted {:?}, got {outcome:?}", self.value.as_ref().or(self.says.as_ref()))
        })?;
        ensure(*sample.log.borrow() == self.log, || format!("logged {:?}", sample.log.borrow()))
    }

    fn is_said_by(&self, message: &str) -> bool {
        self.says.as_ref().is_none_or(|words| message.contains(words))
    }
}

/// A type with its variables numbered in order, where the language leaves their names open.
fn canonical(language: Lang, text: &str) -> String {
    if !language.notation().types.keeps_variable_names {
        return text.to_owned();
    }
    let is_word = |character: char| character.is_alphanumeric() || "_.".contains(character);
    let characters: Vec<char> = text.chars().collect();
    let tokens: Vec<String> = characters
        .chunk_by(|&a, &b| is_word(a) && is_word(b))
        .map(String::from_iter)
        .filter(|token| !token.trim().is_empty())
        .collect();
    let renamed = tokens.iter().enumerate().map(|(at, token)| {
        let is_variable = |at: usize| {
            tokens[at].starts_with(char::is_lowercase)
                && tokens.get(at + 1).is_none_or(|next| next != ":")
        };
        if !is_variable(at) {
            return token.clone();
        }
        let classes = ["number", "comparable", "appendable", "compappend", ""];
        let class = classes.into_iter().find(|class| token.starts_with(class));
        let first = (0..=at).find(|&earlier| is_variable(earlier) && tokens[earlier] == *token);
        format!("{class:?}{first:?}")
    });
    renamed.collect::<Vec<_>>().join(" ")
}

/// A file's name gives its language.
fn check_file(name: &str) {
    let path = repository().join("tests/cases").join(name).with_extension("jsonl");
    let language = name.rsplit('/').next().and_then(languages::named).unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(!text.is_empty());
    let mut shared = Sample::new(language, "", []);
    let mut snapshot = String::new();
    let faults = text.lines().filter_map(|line| {
        let case: Case = serde_json::from_str(line).unwrap();
        let fault = case.check(language, &mut shared, &mut snapshot).err()?;
        Some(format!("{}\n    {:?}\n    {fault}", case.id, case.source))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{} failed:\n{}", faults.len(), faults.join("\n"));
    tests::assert_snapshot(&path.with_extension("errors"), &snapshot);
}

macro_rules! case_files {
    ($($test:ident: $name:literal,)*) => {
        $(#[test] fn $test() { check_file($name) })*
    };
}

case_files! {
    thm: "thm",
    tinyml: "tinyml",
    v: "v",
    elm: "elm",
    thm_rules: "rules/thm",
    tinyml_rules: "rules/tinyml",
    v_rules: "rules/v",
    thm_recovery: "recovery/thm",
    tinyml_recovery: "recovery/tinyml",
    v_recovery: "recovery/v",
    thm_evaluation: "evaluation/thm",
    tinyml_evaluation: "evaluation/tinyml",
    v_evaluation: "evaluation/v",
    elm_evaluation: "evaluation/elm",
    elm_core: "core/elm",
    elm_kernel: "kernel/elm",
}

#[test]
fn the_examples_have_no_errors() {
    let mut workspace = Workspace::new(languages::ALL);
    workspace.set_package_home(None);
    let scan = workspace.scanner().scan(&repository().join("examples"), SharedExtensions::Leave);
    for &language in languages::ALL {
        assert!(scan.files.iter().any(|&file| workspace.language(file) == Some(language)));
    }
    for file in scan.files {
        let diagnostics = ide::diagnostics(workspace.db(), file);
        let is_clean = diagnostics.iter().all(|diagnostic| !diagnostic.is_error());
        assert!(is_clean, "{:?}: {diagnostics:#?}", workspace.path(file));
    }
}

#[test]
fn the_built_in_libraries_have_no_errors() {
    let elm = "module Main exposing (..)\n\nit = [ abs, Char.toCode, Debug.log, List.map, \
               Maybe.map, Result.map, String.map, Tuple.pair ]\n";
    for (language, source, modules) in [("elm", elm, 8), ("v", "map", 1)] {
        let sample = Sample::new(languages::named(language).unwrap(), source, []);
        let db = sample.folder.db();
        let last = *analysis::item_ids(db, sample.file).last().unwrap();
        let used: Vec<_> =
            analysis::resolved(db, last).uses().map(|(_, used)| used.item().file).collect();
        assert_eq!(used.len(), modules);
        let diagnostics = used.into_iter().flat_map(|file| ide::diagnostics(db, file));
        let errors: Vec<_> = diagnostics.filter(|diagnostic| diagnostic.is_error()).collect();
        assert!(errors.is_empty(), "{errors:#?}");
    }
}

#[test]
fn an_expression_that_is_given_alone_keeps_its_lets() {
    for (language, expression) in [("tinyml", "let a = 1 in a + 1"), ("v", "let a = 1; a + 1")] {
        let mut sample = Sample::new(languages::named(language).unwrap(), "", []);
        let fragment = sample.fragment(expression);
        let target = ide::Target::last_of(sample.folder.db(), fragment).unwrap();
        assert_eq!(
            ide::derivation(sample.folder.db(), target, ide::System::Typing).unwrap().source,
            expression
        );
    }
}

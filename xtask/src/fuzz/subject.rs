//! What can be fuzzed: the texts to start from, the files around them, and the checks.

use std::path::PathBuf;

use anyhow::{Context, Result};
use fastrand::Rng;
use hir::{Lang, TextEdit};
use tests::{Folder, answers, exercise, is_accepted, repository, samples};

const ELM_JSON: &str = "elm.json";
const SETTINGS: &str = "hindsight.toml";

const APPLICATION: &str = r#"{
    "type": "application",
    "source-directories": ["src"],
    "elm-version": "0.19.1",
    "dependencies": {
        "direct": { "elm/core": "1.0.5", "a/shape": "1.0.0" },
        "indirect": { "elm/json": "1.1.3" }
    },
    "test-dependencies": { "direct": {}, "indirect": {} }
}"#;

const PACKAGE: &str = r#"{
    "type": "package",
    "name": "a/main",
    "summary": "A package",
    "license": "MIT",
    "version": "1.0.0",
    "exposed-modules": { "All": ["Main"] },
    "elm-version": "0.19.0 <= v < 0.20.0",
    "dependencies": { "elm/core": "1.0.0 <= v < 2.0.0", "a/shape": "1.0.0 <= v < 3.0.0" },
    "test-dependencies": { "elm/json": "1.0.0 <= v < 2.0.0" }
}"#;

const ALL_SETTINGS: &str = r#"[thm]
load = ["a.thm", "b.thm"]

[v]
enable = true

[hints]
unused-export = false
ignore = ["src/Main.elm", "lib"]
"#;

/// The files that a manifest or the settings are about.
const MODULES: [(&str, &str); 4] = [
    ("src/Main.elm", "module Main exposing (one)\none = 1\n"),
    ("a.thm", "same x = x;"),
    ("b.thm", "other = same;"),
    ("a.v", "let one = 1;"),
];

const INSTALLED: [(&str, &str); 4] =
    [("elm/core", "1.0.5"), ("elm/json", "1.1.3"), ("a/shape", "1.0.0"), ("a/shape", "2.0.0")];

pub(super) struct Subject {
    /// Absent for a manifest and for the settings.
    language: Option<Lang>,
    pub file_name: String,
}

impl Subject {
    pub fn named(name: &str) -> Result<Subject> {
        if [ELM_JSON, SETTINGS].contains(&name) {
            return Ok(Subject { language: None, file_name: name.to_owned() });
        }
        let language = languages::named(name).context("unknown language")?;
        let file_name = format!("Main.{}", language.about().extension);
        Ok(Subject { language: Some(language), file_name })
    }

    pub fn seeds(&self, folders: &[PathBuf]) -> Result<Vec<String>> {
        Ok(match self.language {
            Some(language) => programs(language, folders)?,
            None if self.file_name == ELM_JSON => vec![APPLICATION.to_owned(), PACKAGE.to_owned()],
            None => vec![ALL_SETTINGS.to_owned()],
        })
    }

    pub fn folder(&self) -> Folder {
        if self.language.is_some() {
            return Folder::new([(&*self.file_name, "")]);
        }
        let folder = Folder::new(MODULES.into_iter().chain([(ELM_JSON, APPLICATION)]));
        for (name, version) in INSTALLED {
            let root = format!("elm-home/0.19.1/packages/{name}/{version}");
            let manifest = format!(
                r#"{{ "type": "package", "name": "{name}", "exposed-modules": [], "dependencies": {{}} }}"#
            );
            folder.write(&format!("{root}/{ELM_JSON}"), manifest);
            folder.write(&format!("{root}/src/README.md"), "");
        }
        folder
    }

    /// Whether the text is free of errors. It panics at a fault.
    pub fn check(&self, folder: &mut Folder, text: &str, seed: u64) -> bool {
        let name = &*self.file_name;
        if self.language.is_none() {
            return check_manifest(folder, name, text);
        }
        folder.edit(name, text);
        exercise(folder.db(), folder.file(name), &mut Rng::with_seed(seed));
        if seed.is_multiple_of(16) {
            let mut new = self.folder();
            new.edit(name, text);
            let [kept, fresh] = [&*folder, &new].map(|it| answers(it.db(), it.file(name)));
            assert_eq!(kept, fresh, "a new database disagrees");
        }
        is_accepted(folder.db(), folder.file(name))
    }
}

fn check_manifest(folder: &mut Folder, name: &str, text: &str) -> bool {
    folder.write(name, text);
    folder.workspace.paths_changed(&[folder.path(name)]);
    let (db, mut is_accepted) = (folder.db(), true);
    for file in MODULES.map(|(module, _)| folder.file(module)) {
        answers(db, file);
        ide::project_hints(db, file);
        if let Some(problem) = folder.workspace.manifest_problem(file) {
            let text = &analysis::source(db, problem.file).text;
            let is_inside = text.get(std::ops::Range::from(problem.range)).is_some();
            assert!(is_inside, "a problem lies outside its text: {}", problem.fault);
            is_accepted = false;
        }
        if let Some(project) = analysis::file_info(db, file).project
            && let Some(manifest) = ide::manifest_of(db, project)
            && let Some((_, edits)) = ide::without_unused_dependencies(db, project)
        {
            let edited = TextEdit::apply(&edits, &analysis::source(db, manifest).text);
            let is_json = serde_json::from_str::<serde_json::Value>(&edited).is_ok();
            assert!(is_json, "removing dependencies breaks the manifest:\n{edited}");
        }
    }
    is_accepted
}

fn programs(language: Lang, folders: &[PathBuf]) -> Result<Vec<String>> {
    let own = ["examples", "crates"].map(|folder| repository().join(folder));
    let files = folders.iter().chain(&own).flat_map(|folder| samples(folder, language));
    let files: Vec<String> = files.map(|(_, text)| text).collect();
    // Whole programs are rarer than cases, and have more to break.
    let mut all = [&files[..]; 4].concat();
    for kind in ["", "rules", "evaluation", "core", "kernel"] {
        let name = format!("tests/cases/{kind}/{}.jsonl", language.about().id);
        for line in std::fs::read_to_string(repository().join(name)).unwrap_or_default().lines() {
            let case: serde_json::Value = serde_json::from_str(line)?;
            all.extend(case["source"].as_str().map(str::to_owned));
        }
    }
    Ok(all)
}

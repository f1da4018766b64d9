//! Runs Markdown pages as tests. `tests/language/README.md` describes the notation.

use std::path::Path;

use hir::Code;
use tests::{Folder, repository};

/// For a section that has files in `src/`, unless it has its own.
const APPLICATION: &str = r#"{
    "type": "application",
    "source-directories": ["src"],
    "elm-version": "0.19.1",
    "dependencies": { "direct": { "elm/core": "1.0.5" }, "indirect": { "elm/json": "1.1.3" } },
    "test-dependencies": { "direct": {}, "indirect": {} }
}"#;

struct Block {
    name: String,
    text: String,
    /// From the fence, for files that cannot hold comments.
    error: Option<String>,
}

fn sections(page: &str) -> Vec<(String, Vec<Block>)> {
    let mut sections: Vec<(String, Vec<Block>)> = Vec::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if line.starts_with('#') {
            sections.push((line.trim_start_matches(['#', ' ']).replace('`', ""), Vec::new()));
        }
        let Some(fence) = line.strip_prefix("```") else { continue };
        let mut text: String = lines
            .by_ref()
            .take_while(|line| *line != "```")
            .flat_map(|line| [line, "\n"])
            .collect();
        let option =
            |key| fence.split(' ').find_map(|word| word.strip_prefix(key)).map(str::to_owned);
        let language = languages::named(fence.split(' ').next().unwrap());
        let Some(name) = option("file=")
            .or(language.map(|language| format!("Main.{}", language.about().extension)))
        else {
            continue;
        };
        if name.ends_with(".elm") && !text.contains("module ") {
            let stem = Path::new(&name).file_stem().unwrap().display();
            text = format!("module {stem} exposing (..)\n{text}");
        }
        sections.last_mut().unwrap().1.push(Block {
            name,
            text: text.replace('⇥', "\t"),
            error: option("error="),
        });
    }
    sections.retain(|section| !section.1.is_empty());
    sections
}

/// What is wrong with a section, if anything.
fn faults(blocks: &[Block]) -> Vec<String> {
    let is_application = blocks.iter().any(|block| block.name.starts_with("src/"));
    let manifest = is_application.then_some(("elm.json", APPLICATION)).into_iter();
    let folder =
        Folder::new(manifest.chain(blocks.iter().map(|block| (&*block.name, &*block.text))));
    let wants_hints = blocks.iter().any(|block| block.text.contains(" hint: "));
    let mut faults = Vec::new();
    let sources = blocks
        .iter()
        .map(|block| folder.file(&block.name))
        .filter(|&file| folder.workspace.language(file).is_some());
    let of_manifest = sources
        .clone()
        .find_map(|file| folder.workspace.manifest_problem(file))
        .map(|problem| problem.fault.code().as_str());
    let expected = blocks.iter().find_map(|block| block.error.as_deref());
    // No package is installed here, and the built-in library stands in for elm/core.
    let is_excused = expected.is_none() && of_manifest == Some("missing-package");
    if of_manifest != expected && !is_excused {
        faults.push(format!("the manifest's problem is {of_manifest:?}"));
    }
    for file in sources {
        let (text, lines) =
            (&analysis::source(folder.db(), file).text, analysis::line_index(folder.db(), file));
        let of_project = ide::project_hints(folder.db(), file);
        let mut found: Vec<_> = ide::diagnostics(folder.db(), file)
            .iter()
            .chain(&of_project)
            .filter(|found| found.is_error() || wants_hints)
            .collect();
        let types: Vec<String> = ide::definition_types(folder.db(), file)
            .iter()
            .map(|t| format!("{} : {}", t.name, t.type_text))
            .collect();
        for (number, line) in (0..).zip(text.lines()) {
            if let Some((_, wanted)) = line
                .split_once(" reveals: ")
                .filter(|(_, wanted)| !types.iter().any(|own| own == wanted))
            {
                faults.push(format!("wanted `{wanted}` among {types:?}"));
            }
            for mark in line.split(" error: ").skip(1).chain(line.split(" hint: ").skip(1)) {
                let (code, rest) = mark.split_once(' ').unwrap_or((mark, ""));
                let (span, words) =
                    match rest.strip_prefix("at «").and_then(|rest| rest.split_once('»')) {
                        Some((span, words)) => (Some(span), words.trim()),
                        None => (None, rest),
                    };
                let is_meant = |own: &&ide::Diagnostic| {
                    lines.line_of(own.place.range.start()) == number
                        && own.code.as_str() == code
                        && span.is_none_or(|span| span == &text[own.place.range])
                        && own.message.contains(words)
                };
                match found.iter().position(is_meant) {
                    Some(at) => drop(found.remove(at)),
                    None => faults.push(format!("nothing matches `{mark}`")),
                }
            }
        }
        faults.extend(found.iter().map(|own| {
            format!(
                "unasserted {} at «{}»: {}",
                own.code.as_str(),
                &text[own.place.range],
                own.message
            )
        }));
    }
    faults
}

fn check_page(path: &Path) -> Vec<(String, Vec<Block>)> {
    let sections = sections(&std::fs::read_to_string(path).unwrap());
    let all = sections.iter().flat_map(|(title, blocks)| {
        faults(blocks).into_iter().map(move |fault| format!("{title}: {fault}"))
    });
    let all: Vec<String> = all.collect();
    assert!(all.is_empty(), "in {}:\n{}", path.display(), all.join("\n"));
    assert!(!sections.is_empty(), "{} has no example", path.display());
    sections
}

#[test]
fn elm_syntax() {
    check_page(&repository().join("tests/language/elm-syntax.md"));
}

#[test]
fn elm_names() {
    check_page(&repository().join("tests/language/elm-names.md"));
}

#[test]
fn elm_types() {
    check_page(&repository().join("tests/language/elm-types.md"));
}

#[test]
fn blame_and_messages() {
    check_page(&repository().join("tests/language/blame.md"));
}

#[test]
fn hints() {
    check_page(&repository().join("tests/language/hints.md"));
}

#[test]
fn differences_from_the_elm_compiler() {
    check_page(&repository().join("docs/elm.md"));
}

#[test]
fn every_code_has_a_section_whose_example_gives_it() {
    // No short text brings these about; `limits` and the command line's tests do.
    let without_example = [
        Code::UnreadableFile,
        Code::FileTooLarge,
        Code::NestedTooDeep,
        Code::PatternsTooComplex,
        Code::UnusedDependency,
    ];
    let path = repository().join("docs/diagnostics.md");
    let (page, sections) = (std::fs::read_to_string(&path).unwrap(), check_page(&path));
    for code in Code::ALL {
        let name = code.as_str();
        assert!(page.contains(&format!("### `{name}`")), "{name} has no section");
        let gives_it = |block: &Block| {
            block.text.contains(&format!(": {name}")) || block.error.as_deref() == Some(name)
        };
        let has_example =
            sections.iter().any(|(title, blocks)| title == name && blocks.iter().any(gives_it));
        assert_eq!(has_example, !without_example.contains(code), "{name}");
    }
}

#[test]
fn the_architecture_page_names_every_crate() {
    let page = std::fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    for entry in std::fs::read_dir(repository().join("crates")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(page.contains(&format!("`{name}`")), "{name} is not described");
    }
}

#[test]
fn only_the_list_of_languages_depends_on_a_front_end() {
    for entry in std::fs::read_dir(repository().join("crates")).unwrap() {
        let folder = entry.unwrap().path();
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        assert_eq!(
            manifest.contains("\nlang-"),
            folder.ends_with("languages"),
            "{}",
            folder.display()
        );
    }
}

//! How time and memory grow, on generated programs.

use std::path::Path;

use anyhow::Result;
use tempfile::TempDir;
use tests::large::{Growth, program};

use super::project::{Edited, compare, our_server};
use super::{Options, cold_check, percentile};

const FUNCTIONS_IN_A_MODULE: usize = 40;
const LINES_IN_A_FUNCTION: usize = 10;

pub(super) fn measure(binary: &Path, options: &Options) -> Result<()> {
    println!(
        "| Language | Grows in | Size | ms | MiB | Ten times the size, ms | MiB | Time ratio | Memory ratio |"
    );
    println!("{}|", "| --- ".repeat(9));
    let sizes = [
        (Growth::Definitions, 10_000),
        (Growth::Files, 200),
        (Growth::Fields, 1_000),
        (Growth::UnknownFields, 1_000),
        (Growth::Branches, 3_000),
        (Growth::Lets, 5_000),
    ];
    for (&language, (shape, size)) in
        languages::ALL.iter().flat_map(|language| sizes.map(|size| (language, size)))
    {
        let [Some(small), Some(large)] =
            [size, 10 * size].map(|size| program(language, shape, size))
        else {
            continue;
        };
        let (small, large) = (
            cold_check(binary, written(small)?.path())?,
            cold_check(binary, written(large)?.path())?,
        );
        println!(
            "| {} | {shape:?} | {size} | {:.1} | {:.0} | {:.1} | {:.0} | {:.1} | {:.1} |",
            language.about().title,
            small.seconds * 1e3,
            small.mib,
            large.seconds * 1e3,
            large.mib,
            large.seconds / small.seconds,
            large.mib / small.mib,
        );
    }

    println!(
        "\n| Elm project, lines | Edit to diagnostics, p50, ms | p95, ms |\n| --- | --- | --- |"
    );
    for lines in [10_000, 1_000_000] {
        let (folder, modules) = application(lines)?;
        let edited = Edited::in_file(folder.path().join(format!("src/M{}.elm", modules / 2)))?;
        let (_, figures) = edited.measure(our_server(binary), folder.path(), options.edits)?;
        println!("| {lines} | {:.2} | {:.2} |", figures.p50 * 1e3, figures.p95 * 1e3);
    }

    println!(
        "\n| One Elm file, lines | Edit to diagnostics, p50, ms | p95, ms \
         | First edit in a definition, p50, ms |\n| --- | --- | --- | --- |"
    );
    for lines in [600, 30_000] {
        let folder = written(vec![("M0.elm".to_owned(), module(0, lines / LINES_IN_A_FUNCTION))])?;
        let edited = Edited::in_file(folder.path().join("src/M0.elm"))?;
        let (mut session, figures) =
            edited.measure(our_server(binary), folder.path(), options.edits)?;
        let first_edits = (0..5).map(|_| {
            session.edit_elsewhere()?;
            session.settle();
            session.edit()
        });
        let first = percentile(first_edits.collect::<Result<_>>()?, 50);
        let [p50, p95, first] = [figures.p50, figures.p95, first].map(|seconds| seconds * 1e3);
        println!("| {lines} | {p50:.2} | {p95:.2} | {first:.2} |");
    }

    // A project with a manifest needs its packages, and the peers need a manifest.
    let (folder, _) = application(30_000)?;
    std::fs::write(folder.path().join("elm.json"), MANIFEST)?;
    println!();
    if cold_check(binary, folder.path()).is_err() {
        println!("The peers are left out: ELM_HOME has no elm/core.");
        return Ok(());
    }
    compare(binary, folder.path(), options)
}

const MANIFEST: &str = r#"{
    "type": "package", "name": "hindsight/generated", "summary": "Generated", "license": "MIT", "version": "1.0.0",
    "exposed-modules": ["M0"], "elm-version": "0.19.0 <= v < 0.20.0",
    "dependencies": { "elm/core": "1.0.0 <= v < 2.0.0" }, "test-dependencies": {}
}"#;

fn written(files: Vec<(String, String)>) -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    std::fs::create_dir(folder.path().join("src"))?;
    files
        .into_iter()
        .try_for_each(|(name, text)| std::fs::write(folder.path().join("src").join(name), text))?;
    Ok(folder)
}

/// Modules of one size, in which each uses the one before it and one halfway to the first.
fn application(lines: usize) -> Result<(TempDir, usize)> {
    let count = lines / module(1, FUNCTIONS_IN_A_MODULE).lines().count();
    Ok((
        written(
            (0..count)
                .map(|at| (format!("M{at}.elm"), module(at, FUNCTIONS_IN_A_MODULE)))
                .collect(),
        )?,
        count,
    ))
}

fn module(at: usize, functions: usize) -> String {
    let (imports, near, far) = match at {
        0 => (String::new(), "always identity".to_owned(), "always identity".to_owned()),
        _ => (
            format!("import M{} as Near\nimport M{} as Far\n", at - 1, at / 2),
            "Near.total".to_owned(),
            "Far.total".to_owned(),
        ),
    };
    let functions = (0..functions).map(|n| {
        format!(
            "step{n} : Message -> Model -> Model\nstep{n} message model =\n    case message of\n        Add amount ->\n            \
             {{ model | count = {near} model.items amount }}\n\n        Rename name ->\n            \
             {{ model | name = String.trim name, count = {far} (List.map ((+) {n}) model.items) 0 }}\n\n\n"
        )
    });
    format!(
        "module M{at} exposing (..)\n\n{imports}\ntype Message = Add Int | Rename String\n\n\
         type alias Model = {{ count : Int, name : String, items : List Int }}\n\n\
         total : List Int -> Int -> Int\ntotal items start =\n    List.foldl (+) start items\n\n\n{}",
        functions.collect::<String>()
    )
}

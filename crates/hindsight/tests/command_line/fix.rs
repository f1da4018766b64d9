//! The hints of a whole project, and `check --fix`.

use serde_json::{Value, json};

use crate::support::{Sandbox, application, package};

const ANY_1: &str = "1.0.0 <= v < 2.0.0";
const MAIN: &str = "module Main exposing (main)\n\nimport Lib\n\n\nmain : Program () () ()\nmain =\n    Debug.todo Lib.name\n";
const LIB: &str =
    "module Lib exposing (name, spare)\n\n\nname =\n    \"lib\"\n\n\nspare =\n    1\n";

fn with_spare_export() -> Sandbox {
    let sandbox = Sandbox::elm(&[]);
    sandbox.write("src/Main.elm", MAIN);
    sandbox.write("src/Lib.elm", LIB);
    let core = "../elm-home/0.19.1/packages/elm/core/1.0.5/src";
    sandbox.write_modules(core, &[("Debug", "todo : a -> b\ntodo a = todo a")]);
    sandbox
}

fn hints(sandbox: &Sandbox, paths: &str) -> Vec<String> {
    let ran = sandbox.run(&format!("check --format json {paths}"));
    assert_eq!(ran.status, 0, "{ran:?}");
    let all = ran.json()["diagnostics"].as_array().unwrap().clone();
    all.iter().map(|hint| hint["message"].as_str().unwrap().to_owned()).collect()
}

fn manifest(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read("elm.json")).unwrap()
}

#[test]
fn a_run_that_stops_early_says_so() {
    let sandbox = with_spare_export();
    let chain = (0..203).map(|n| format!("\n\nlink{} =\n    link{n}\n", n + 1));
    let lib = LIB.replace(", spare", "").replace("spare", "link0");
    sandbox.write("src/Lib.elm", lib + &chain.collect::<String>());
    let first = sandbox.run("check --fix").err;
    assert!(first.starts_with("Fixed 200 hints in 1 file. More is left"), "{first}");
    let second = sandbox.run("check --fix").err;
    assert!(second.starts_with("Fixed 4 hints in 1 file.\n"), "{second}");
}

#[test]
fn fixes_are_saved_and_counted() {
    let sandbox = with_spare_export();
    sandbox.write("src/Lib.elm", LIB.replace('\n', "\r\n"));
    assert_eq!(hints(&sandbox, "src/Lib.elm"), ["`spare` is exposed, but nothing uses it"]);
    let ran = sandbox.run("check --fix");
    assert_eq!(
        (ran.status, &*ran.err),
        (0, "Fixed 2 hints in 1 file.\nChecked 2 files: no errors.\n")
    );
    assert_eq!(
        sandbox.read("src/Lib.elm"),
        "module Lib exposing (name)\r\n\r\n\r\nname =\r\n    \"lib\"\r\n"
    );
    let before = sandbox.inventory();
    assert!(sandbox.run("check --fix").err.starts_with("Fixed nothing."));
    assert_eq!(sandbox.inventory(), before);
}

#[test]
fn only_what_is_named_is_changed() {
    let sandbox = with_spare_export();
    sandbox.run("check --fix src/Main.elm");
    assert_eq!(sandbox.read("src/Lib.elm"), LIB);
    assert_eq!(sandbox.run("check --fix - --language elm").status, 2);
}

#[test]
fn hundreds_of_unused_constructors_all_go() {
    let spare: String = (1..700).map(|n| format!("    | Icon{n}\n")).collect();
    let text =
        format!("module A exposing (x)\n\ntype Icon\n    = Icon0\n{spare}\nx =\n    Icon0\n");
    let sandbox = Sandbox::new(&[("A.elm", &text)]);
    assert_eq!(sandbox.run("check --fix").status, 0);
    assert_eq!(sandbox.read("A.elm"), text.replace(&spare, ""));
}

#[test]
fn a_mistake_in_the_settings_stops_the_fixes() {
    let sandbox = with_spare_export();
    sandbox.write("hindsight.toml", "[hints]\nunused-exprot = false\n");
    let ran = sandbox.run("check --fix");
    assert!(ran.status == 1 && ran.out.contains("`unused-exprot` is not a hint"), "{ran:?}");
    assert_eq!(sandbox.read("src/Lib.elm"), LIB);
}

#[test]
fn a_module_is_deleted_only_on_request() {
    let sandbox = with_spare_export();
    sandbox.write_modules("src", &[("Old", "import Lib\nold = Lib.spare")]);
    sandbox.run("check --fix");
    assert_eq!(hints(&sandbox, ""), ["no module imports `Old`"]);
    let ran = sandbox.run("check --fix --delete-modules");
    assert!(ran.err.contains("Fixed 2 hints in 1 file, and deleted 1 module."), "{ran:?}");
    assert!(
        !sandbox.path("src/Old.elm").exists() && !sandbox.read("src/Lib.elm").contains("spare")
    );
}

#[test]
fn what_another_project_uses_is_in_use() {
    let sandbox = with_spare_export();
    let mut example = application(&[]);
    example["source-directories"] = json!(["own", "../src"]);
    sandbox.write("example/elm.json", example.to_string());
    sandbox.write_modules("example/own", &[("Example", "import Lib\nexample = Lib.spare")]);
    assert_eq!(hints(&sandbox, "src/Lib.elm"), [""; 0]);
    sandbox.run("check --fix src");
    assert_eq!(sandbox.read("src/Lib.elm"), LIB);
}

#[test]
fn a_folder_outside_the_project_may_have_other_users() {
    let sandbox = with_spare_export();
    let mut manifest = application(&[]);
    manifest["source-directories"] = json!(["src", "../shared"]);
    sandbox.write("elm.json", manifest.to_string());
    sandbox.remove("src/Lib.elm");
    sandbox.write("../shared/Lib.elm", LIB);
    assert_eq!(hints(&sandbox, ""), [""; 0]);
}

fn install_packages(sandbox: &Sandbox) {
    sandbox.install("a/base", "1.0.0", &[], &[("Base", "it = 1")]);
    sandbox.install("a/only", "1.0.0", &[], &[("Only", "it = 1")]);
    sandbox.install("a/idle", "1.0.0", &[("a/only", ANY_1)], &[("Idle", "it = 1")]);
    sandbox.install("a/used", "1.0.0", &[("a/base", ANY_1)], &[("Used", "it = 1")]);
    sandbox.install("a/check", "1.0.0", &[], &[("Check", "it = 1")]);
    sandbox.write_modules(
        "tests",
        &[("Suite", "import Check\nimport Main\nit = ( Check.it, Main.it )")],
    );
}

#[test]
fn an_applications_indirect_dependencies_are_worked_out_again() {
    let sandbox = Sandbox::elm(&[("Main", "import Used\nit = Used.it")]);
    install_packages(&sandbox);
    let mut listed =
        application(&["a/base", "a/check", "a/idle", "a/used"].map(|it| (it, "1.0.0")));
    listed["dependencies"]["indirect"]["a/only"] = json!("1.0.0");
    sandbox.write("elm.json", format!("{listed:#}"));
    let expected = [
        "no module of a/base is imported",
        "only tests import a module of a/check",
        "no module of a/idle is imported",
    ];
    assert_eq!(hints(&sandbox, ""), expected);
    assert_eq!(hints(&sandbox, "src"), [""; 0]);

    assert_eq!(sandbox.run("check --fix").status, 0);
    let mut wanted = application(&[("a/used", "1.0.0")]);
    wanted["dependencies"]["indirect"] = json!({ "a/base": "1.0.0", "elm/json": "1.1.3" });
    wanted["test-dependencies"]["direct"]["a/check"] = json!("1.0.0");
    assert_eq!(manifest(&sandbox), wanted);
    assert_eq!(sandbox.read("elm.json").lines().count(), format!("{wanted:#}").lines().count());
}

#[test]
fn a_package_keeps_its_ranges() {
    let sandbox = Sandbox::elm(&[("Main", "import Used\nit = Used.it")]);
    install_packages(&sandbox);
    let ranges = ["a/check", "a/idle", "a/used"].map(|name| (name, ANY_1));
    sandbox.write("elm.json", package("me/mine", &["Main"], &ranges).to_string());
    assert_eq!(sandbox.run("check --fix").status, 0);
    let mut wanted = package("me/mine", &["Main"], &[("a/used", ANY_1)]);
    wanted["test-dependencies"]["a/check"] = json!(ANY_1);
    assert_eq!(manifest(&sandbox), wanted);
}

#[test]
fn dependencies_stay_in_the_compilers_order() {
    let sandbox = Sandbox::elm(&[("Main", "import Extra\nit = Extra.it")]);
    sandbox.install("elm-more/extra", "1.0.0", &[], &[("Extra", "it = 1")]);
    sandbox.install("a/idle", "1.0.0", &[], &[("Idle", "it = 1")]);
    let listed = application(&[("a/idle", "1.0.0"), ("elm-more/extra", "1.0.0")]);
    sandbox.write("elm.json", listed.to_string());
    sandbox.run("check --fix");
    let direct = r#""direct":{"elm/core": "1.0.5", "elm-more/extra": "1.0.0"}"#;
    assert!(sandbox.read("elm.json").contains(direct), "{}", sandbox.read("elm.json"));
}

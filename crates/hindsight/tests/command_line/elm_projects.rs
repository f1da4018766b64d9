//! `elm.json` and the package cache.

use serde_json::{Value, json};

use crate::support::{Sandbox, application, module, package};

const ANY_1: &str = "1.0.0 <= v < 2.0.0";
const USES_SHAPE: (&str, &str) = ("Main", "import Shape\nx = Shape.it");

/// Each version of a/shape has a type of its own for `it`.
fn with_shapes(manifest: Value) -> Sandbox {
    let sandbox = Sandbox::elm(&[USES_SHAPE]);
    for (version, value) in [("1.2.0", "'c'"), ("1.10.0", "\"s\""), ("2.0.0", "()")] {
        sandbox.install("a/shape", version, &[], &[("Shape", &format!("it = {value}"))]);
    }
    sandbox.write("elm.json", format!("{manifest:#}"));
    sandbox
}

#[test]
fn an_application_gets_the_version_it_pins_and_nothing_is_written() {
    let sandbox = with_shapes(application(&[("a/shape", "1.2.0")]));
    let before = sandbox.inventory();
    sandbox.expect_output("types src/Main.elm", "x : Char");
    sandbox.expect_errors("", &[]);
    assert_eq!(sandbox.inventory(), before);
}

#[test]
fn a_package_gets_the_newest_installed_versions_that_fit_together() {
    let sandbox = with_shapes(package("me/mine", &["Main"], &[("a/shape", ANY_1)]));
    // The compiler keeps the manifests of versions that it only considered.
    sandbox.write(
        "../elm-home/0.19.1/packages/a/shape/1.11.0/elm.json",
        package("a/shape", &["Shape"], &[]).to_string(),
    );
    sandbox.expect_output("types src/Main.elm", "x : String");

    sandbox.install(
        "z/picky",
        "1.0.0",
        &[("a/shape", "1.0.0 <= v < 1.5.0")],
        &[("Picky", "p = 1")],
    );
    let mut manifest = package("me/mine", &[], &[("a/shape", ANY_1), ("z/picky", ANY_1)]);
    manifest["exposed-modules"] = json!({ "Heading": ["Main"] });
    sandbox.write("elm.json", manifest.to_string());
    sandbox.expect_output("types src/Main.elm", "x : Char");
}

#[test]
fn a_version_that_is_installed_but_does_not_fit_is_not_called_missing() {
    let needed = [("a/shape", ANY_1), ("z/picky", ANY_1)];
    let sandbox = with_shapes(package("me/mine", &["Main"], &needed));
    let picky =
        |range| sandbox.install("z/picky", "1.0.0", &[("a/shape", range)], &[("Picky", "p = 1")]);
    picky("2.0.0 <= v < 3.0.0");
    let told = sandbox.run("check").out;
    assert!(told.contains("`a/shape 2.0.0 <= v < 3.0.0` is at odds with the others"), "{told}");
    picky("1.11.0 <= v < 2.0.0");
    let told = sandbox.run("check").out;
    assert!(told.contains("`a/shape 1.11.0 <= v < 2.0.0`, which is not installed"), "{told}");
}

#[test]
fn two_projects_pin_different_versions_and_share_sources() {
    let sandbox = with_shapes(json!({}));
    ["elm.json", "src"].into_iter().for_each(|name| sandbox.remove(name));
    sandbox.write_modules("shared", &[("Shared", "import Shape\nit = Shape.it")]);
    for (project, version, annotation) in [("one", "1.2.0", "Char"), ("two", "2.0.0", "()")] {
        let mut manifest = application(&[("a/shape", version)]);
        manifest["source-directories"] = json!(["src", "../shared"]);
        sandbox.write(&format!("{project}/elm.json"), manifest.to_string());
        let body = format!("import Shared\nx : {annotation}\nx = Shared.it");
        sandbox.write_modules(&format!("{project}/src"), &[("Main", &body)]);
    }
    sandbox.expect_errors("", &[]);
    let mut from_two = sandbox.hindsight();
    from_two.current_dir(sandbox.path("two")).args(["types", "../shared/Shared.elm"]);
    assert_eq!(crate::run::finish(&mut from_two, "").out, "it : ()\n");
}

#[test]
fn only_tests_see_test_dependencies_and_each_other() {
    let mut of_application = application(&[]);
    of_application["test-dependencies"]["direct"] = json!({ "a/shape": "1.2.0" });
    let mut of_package = package("me/mine", &["Main"], &[]);
    of_package["test-dependencies"] = json!({ "a/shape": ANY_1 });
    for manifest in [of_application, of_package] {
        let sandbox = with_shapes(manifest);
        sandbox.write_modules("src", &[("Other", "import Help\nx = Help.x")]);
        sandbox.write_modules(
            "tests",
            &[("Help", USES_SHAPE.1), ("Suite", "import Help\nimport Main\nx = Help.x")],
        );
        sandbox.expect_errors(
            "",
            &["src/Main.elm:2 unknown-module", "src/Other.elm:2 unknown-module"],
        );

        ["src/Other.elm", "../elm-home/0.19.1/packages/a"]
            .into_iter()
            .for_each(|name| sandbox.remove(name));
        sandbox.write_modules("src", &[("Main", "x = 1")]);
        sandbox.expect_errors("src", &[]);
        assert_eq!(sandbox.run("check tests").out.matches("error[").count(), 1);
    }
}

#[test]
fn a_package_is_installed_with_the_compiler_that_builds_the_project() {
    for (framework, command) in [("a/plain", "`elm install"), ("lamdera/core", "`lamdera install")]
    {
        let mut manifest = application(&[(framework, "1.0.0")]);
        manifest["test-dependencies"]["direct"] = json!({ "a/shape": "1.2.0" });
        let sandbox = with_shapes(manifest);
        sandbox.install(framework, "1.0.0", &[], &[("Framework", "it = 1")]);
        let ran = sandbox.run("check");
        assert!(ran.out.contains(&format!("{command} a/shape`")), "{ran:?}");
    }
}

#[test]
fn the_project_s_compiler_version_comes_first_and_any_other_will_do() {
    let mut manifest = application(&[("a/shape", "1.2.0")]);
    let sandbox = with_shapes(manifest.clone());
    sandbox.rename("../elm-home/0.19.1", "../elm-home/0.19.2");
    sandbox.expect_output("types src/Main.elm", "x : Char");
    sandbox.install("a/shape", "1.2.0", &[], &[("Shape", "it = ()")]);
    sandbox.expect_output("types src/Main.elm", "x : ()");
    manifest["elm-version"] = json!("0.19.2");
    sandbox.write("elm.json", manifest.to_string());
    sandbox.expect_output("types src/Main.elm", "x : Char");
}

#[test]
fn without_elm_home_packages_are_in_the_home_folder() {
    let sandbox = with_shapes(application(&[("a/shape", "1.2.0")]));
    sandbox.write("../home/.profile", "");
    sandbox.rename("../elm-home", "../home/.elm");
    let ran = crate::run::finish(sandbox.hindsight().env_remove("ELM_HOME").arg("check"), "");
    assert_eq!(ran.status, i32::from(cfg!(windows)), "{ran:?}");
}

#[test]
fn a_package_cache_inside_a_source_directory_is_no_part_of_the_project() {
    let mut manifest = application(&[]);
    manifest["source-directories"] = json!(["."]);
    let sandbox = with_shapes(manifest);
    sandbox.remove("src");
    sandbox.write_modules(".", &[("Main", "x : List Int\nx = 1 :: []")]);
    sandbox.rename("../elm-home", "cache");
    let ran = crate::run::finish(sandbox.hindsight().env("ELM_HOME", "cache").arg("check"), "");
    assert_eq!((&*ran.out, &*ran.err), ("", "Checked 1 file: no errors.\n"));
}

#[test]
fn missing_packages_give_one_diagnostic_and_hide_no_other_error() {
    let uses = "import Shape exposing (..)\nimport Gone as G exposing (Thing(..), f)\nx : Thing -> G.Other\nx (Made a) = f it G.y a";
    let manifests = [
        application(&[("a/shape", "3.0.0")]),
        package("me/mine", &[], &[("a/shape", "3.0.0 <= v < 4.0.0")]),
    ];
    for manifest in manifests {
        let sandbox = with_shapes(manifest);
        sandbox.write("elm.json", sandbox.read("elm.json").replace('\n', ""));
        sandbox.write_modules("src", &[("A", uses), ("B", uses), ("Own", "x : Char\nx = ()")]);
        let own = "src/Own.elm:3 type-mismatch";
        sandbox.expect_errors(
            "",
            &["elm.json:1 missing-package: run `elm make` once to download `a/shape 3.0.0", own],
        );
        sandbox.remove("../elm-home");
        sandbox.expect_errors("", &["elm.json:1 missing-package", own]);
    }
}

#[test]
fn a_bad_elm_json_gives_one_diagnostic_that_names_the_cause() {
    let good = application(&[("a/shape", "1.2.0")]).to_string();
    let cases = [
        (String::new(), "elm.json is not valid: EOF"),
        ("[]".to_owned(), "elm.json is not valid"),
        (
            good.replace("\"application\"", "\"app\""),
            "elm.json is not valid: unknown variant `app`",
        ),
        (good.replace("1.2.0", "1.2"), "elm.json is not valid: `1.2` is not a version"),
        (
            good.replace("source-directories", "sources"),
            "elm.json is not valid: missing field `source-directories`",
        ),
        (good.replace("\"src\"", "\"src\",\"gone\""), "the source directory `gone` does not exist"),
        (good.replace("\"src\"", ""), "elm.json lists no source directory"),
        (good.replace("elm/core", "elm/json"), "an application must depend on elm/core"),
        (
            package("me/mine", &[], &[("a/shape", "1.2.0")]).to_string(),
            "elm.json is not valid: `1.2.0` is not a range",
        ),
    ];
    for (text, message) in cases {
        let sandbox = with_shapes(json!({}));
        sandbox.write_modules(
            "src",
            &[("Other", "import Main\nimport Shape exposing (it)\ny = ( Main.x, it )")],
        );
        sandbox.write("elm.json", text);
        sandbox.expect_errors("", &[&format!("elm.json:1 bad-manifest: {message}")]);
    }
}

#[test]
fn an_import_that_fails_says_why() {
    let sandbox = with_shapes(application(&[("a/shape", "1.2.0")]));
    sandbox
        .write("../elm-home/0.19.1/packages/a/shape/1.2.0/src/Inner.elm", module("Inner", "x = 1"));
    sandbox.write_modules(
        "src",
        &[("Shape", "it = 1"), ("Other", "import Json.Encode\nimport Inner\nx = 1")],
    );
    let expected = [
        "src/Main.elm:2 unknown-module: the module `Shape` is in `src/Shape.elm` and `a/shape`",
        "src/Other.elm:2 unknown-module: the module `Json.Encode` is in elm/json, which is a test dependency",
        "src/Other.elm:3 unknown-module: unknown module `Inner`",
    ];
    sandbox.expect_errors("", &expected);
}

#[test]
fn a_nested_project_keeps_to_itself() {
    let sandbox = with_shapes(application(&[("a/shape", "1.2.0")]));
    sandbox.write("review/elm.json", application(&[]).to_string());
    sandbox.write_modules("review/src", &[USES_SHAPE]);
    sandbox.expect_errors("", &["review/src/Main.elm:2 unknown-module"]);
}

#[test]
fn loose_files_need_no_installation_and_find_their_neighbours() {
    let sandbox = Sandbox::new(&[]);
    sandbox.write_modules(
        ".",
        &[("Top", "t = 1"), ("Sub.A", "import Dict\nimport Top\na = Dict.singleton 'a' Top.t")],
    );
    sandbox.expect_errors("", &[]);
    sandbox.write_modules(".", &[("Top", "import Html\nt = Html.text")]);
    sandbox
        .expect_errors("", &["Top.elm:2 unknown-module: unknown module `Html`: with no elm.json"]);
}

#[test]
fn a_cycle_is_reported_in_each_of_its_modules_on_any_thread() {
    let sandbox = Sandbox::elm(&[("Main", "import M0\nx = M0.x"), ("Own", "import Own\nx = 1")]);
    let mut expected = Vec::new();
    for at in 0..8 {
        let body = format!("import M{} as Next\nx = Next.x", (at + 1) % 8);
        sandbox.write_modules("src", &[(&format!("M{at}"), &body)]);
        expected.push(format!("src/M{at}.elm:2 import-cycle"));
    }
    expected.push("src/Own.elm:2 import-cycle".to_owned());
    for _ in 0..10 {
        sandbox.expect_errors("", &expected.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

/// Each of these was refused by Elm 0.19.3.
#[test]
fn an_elm_json_that_the_compiler_refuses_is_refused_and_the_modules_are_still_checked() {
    let (app, own) = (
        application(&[("a/shape", "1.2.0")]),
        package("me/mine", &["Main"], &[("a/shape", ANY_1)]),
    );
    let with = |manifest: &Value, path: &[&str], value: Value| {
        let mut changed = manifest.clone();
        *path.iter().fold(&mut changed, |part, key| &mut part[key]) = value;
        changed.to_string()
    };
    let cases = [
        (
            with(&app, &["test-dependencies"], Value::Null),
            "elm.json is not valid: missing field `test-dependencies`",
        ),
        (with(&app, &["elm-version"], json!("0.18.0")), "`elm-version` is `0.18.0`"),
        (
            with(&app, &["source-directories"], json!(["src", "./src/"])),
            "the source directories `src` and `./src/` are the same",
        ),
        (
            with(&app, &["dependencies", "direct", "../x"], json!("1.0.0")),
            "`../x` is not a package name",
        ),
        (
            with(&app, &["test-dependencies", "direct", "a/shape"], json!("1.2.0")),
            "a/shape is in two lists",
        ),
        (
            with(&app, &["test-dependencies", "indirect", "elm/json"], json!("1.1.3")),
            "elm/json is in two lists",
        ),
        (app.to_string().replace("a/shape", r"a\/shape"), "write `a/shape` without backslashes"),
        (with(&own, &["name"], json!("me/Mine")), "`me/Mine` is not a package name"),
        (
            with(&own, &["summary"], json!("x".repeat(80))),
            "the summary must be shorter than 80 bytes",
        ),
        (with(&own, &["license"], json!("Unlicense")), "`Unlicense` is not the SPDX name"),
        (with(&own, &["version"], Value::Null), "elm.json is not valid: missing field `version`"),
        (
            with(&own, &["elm-version"], json!("0.18.0 <= v < 0.19.0")),
            "`elm-version` is `0.18.0 <= v < 0.19.0`",
        ),
        (with(&own, &["exposed-modules"], json!(["main"])), "`main` is not a module name"),
        (
            with(&own, &["exposed-modules"], json!(["Gone"])),
            "the exposed module `Gone` is not in `src`",
        ),
        (
            with(&own, &["exposed-modules"], json!({ "Twenty bytes of text": ["Main"] })),
            "the heading `Twenty",
        ),
        (
            with(&own, &["dependencies"], json!({ "a/shape": ANY_1 })),
            "a package must depend on elm/core",
        ),
        (with(&own, &["test-dependencies", "a/shape"], json!(ANY_1)), "a/shape is in two lists"),
    ];
    let sandbox = with_shapes(json!({}));
    sandbox.write_modules("src", &[("Main", "import Shape\nx : ()\nx = Shape.it")]);
    for (text, message) in cases {
        sandbox.write("elm.json", text);
        sandbox.expect_errors(
            "",
            &[&format!("elm.json:1 bad-manifest: {message}"), "src/Main.elm:4 type-mismatch"],
        );
    }
}

#[test]
fn what_a_dependency_needs_must_be_pinned_to_a_version_that_it_accepts() {
    let sandbox = with_shapes(json!({}));
    sandbox.install(
        "b/user",
        "1.0.0",
        &[("a/shape", ANY_1)],
        &[("User", "import Shape\nit = [ Shape.it ]")],
    );
    sandbox.write_modules("src", &[("Main", "import User\nx : List Int\nx = User.it")]);
    let mismatch = "src/Main.elm:4 type-mismatch";
    let mut manifest = application(&[("b/user", "1.0.0")]);
    let cases =
        [(None, "which elm.json does not list"), (Some("2.0.0"), "but elm.json pins it to 2.0.0")];
    for (version, message) in cases {
        if let Some(version) = version {
            manifest["dependencies"]["indirect"]["a/shape"] = json!(version);
        }
        sandbox.write("elm.json", manifest.to_string());
        let refusal = format!("elm.json:1 bad-manifest: b/user needs a/shape {ANY_1}, {message}");
        sandbox.expect_errors("", &[&refusal, mismatch]);
    }
}

#[test]
fn only_tests_may_import_what_the_test_runner_brings() {
    for manifest in [application(&[]), package("me/mine", &[], &[])] {
        let uses = "import Json.Encode\nimport Random\nimport Time\nx = ( Json.Encode.Value, Random.seed, Time.now )";
        let sandbox = Sandbox::elm(&[("Main", "import Random\nx = 1")]);
        sandbox.install("elm/time", "1.0.0", &[], &[("Time", "now = 1")]);
        sandbox.install("elm/random", "1.0.0", &[("elm/time", ANY_1)], &[("Random", "seed = 1")]);
        sandbox.write("elm.json", manifest.to_string());
        sandbox.write_modules("tests", &[("Suite", uses)]);
        sandbox.expect_errors("", &["src/Main.elm:2 unknown-module"]);
    }
}

#[test]
fn a_framework_s_missing_folder_gives_one_diagnostic_with_the_command_that_makes_it() {
    let cases = [
        (&[".elm-land/src"][..], "elm-land generate"),
        (&[".elm-spa/defaults", ".elm-spa/generated"], "elm-spa gen"),
        (&[".elm-pages"], "elm-pages gen"),
    ];
    for (folders, command) in cases {
        let sandbox = Sandbox::elm(&[(
            "Home",
            "import Route exposing (Route)\nhome : Route\nhome = Route.home",
        )]);
        let mut manifest = application(&[]);
        manifest["source-directories"] = json!([&["src"], folders].concat());
        sandbox.write("elm.json", manifest.to_string());
        let message = format!(
            "the source directory `{}` has not been generated yet; run `{command}`",
            folders[0]
        );
        sandbox.expect_errors("", &[&format!("elm.json:1 bad-manifest: {message}")]);
    }
}

#[test]
fn a_new_elm_land_project_is_not_generated_yet() {
    let sandbox = Sandbox::elm(&[]);
    let mut manifest = application(&[]);
    manifest["source-directories"] = json!([".elm-land/src"]);
    sandbox.write("elm.json", manifest.to_string());
    sandbox.write_modules(".elm-land/src", &[("Auth", "import Auth.Action\nx = Auth.Action.x")]);
    sandbox.expect_errors(
        "",
        &["elm.json:1 bad-manifest: the source directory `.elm-land/src` has not been generated"],
    );
    sandbox.write_modules(".elm-land/src", &[("Auth.Action", "x = 1")]);
    sandbox.expect_errors("", &[]);
}

#[test]
fn elm_pages_brings_lamdera_s_codecs_whether_or_not_they_are_installed_yet() {
    let sandbox = Sandbox::elm(&[(
        "Main",
        "import Lamdera.Wire3\nimport Gone\nx : Char\nx = Lamdera.Wire3.unit",
    )]);
    sandbox.install("dillonkearns/elm-pages", "10.0.0", &[], &[("Pages.Url", "url = 1")]);
    sandbox.write("elm.json", application(&[("dillonkearns/elm-pages", "10.0.0")]).to_string());
    sandbox.expect_errors("", &["src/Main.elm:3 unknown-module"]);
    sandbox.install("lamdera/codecs", "1.0.0", &[], &[("Lamdera.Wire3", "unit = ()")]);
    sandbox.expect_errors("", &["src/Main.elm:3 unknown-module", "src/Main.elm:5 type-mismatch"]);
}

#[test]
fn a_package_may_have_ports_in_its_tests_alone() {
    let sandbox = Sandbox::tested();
    let manifest = package("a/b", &["Price"], &[]);
    sandbox.write("elm.json", manifest.to_string());
    for folder in ["src", "tests"] {
        let name = format!("Of{folder}");
        let text = format!("port module {name} exposing (out)\nport out : Int -> Cmd msg\n");
        sandbox.write(&format!("{folder}/{name}.elm"), text);
    }
    let refused =
        |folder| sandbox.run(&format!("check {folder}")).out.contains("cannot have ports");
    assert_eq!((refused("src"), refused("tests")), (true, false));
}

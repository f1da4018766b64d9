//! `hindsight test`.

use serde_json::{Value, json};

use crate::run::{Ran, Running};
use crate::support::Sandbox;

impl Ran {
    fn completed(&self) -> Vec<Value> {
        let events = self.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        events.filter(|event| event["event"] == "testCompleted").collect()
    }

    /// Each test's status and last label, and then the exit status.
    fn verdicts(&self) -> String {
        let verdict = |test: &Value| {
            let name = test["labels"].as_array().unwrap().last().unwrap().as_str().unwrap();
            format!("{} {name}, ", test["status"].as_str().unwrap())
        };
        format!("{}exit {}", self.completed().iter().map(verdict).collect::<String>(), self.status)
    }
}

#[test]
fn a_failure_is_shown_with_its_place_and_its_difference() {
    let ran = Sandbox::tested().run("test --seed 7");
    let expected = "Running 3 tests with --fuzz 100 --seed 7.\n\n\
        ✗ PriceTest › prices › are halved\n  tests/PriceTest.elm:13:16\n\n    \
        Expect.equal\n    expected: 100\n      actual: 150\n\nTEST RUN FAILED\n2 passed, 1 failed, in ";
    assert!(ran.out.replace('\\', "/").starts_with(expected) && ran.status == 2, "{ran:#?}");
}

#[test]
fn long_values_are_compared_line_by_line() {
    let sandbox = Sandbox::tested();
    let test = r#"t = test "t" (\_ -> Expect.equal (List.range 1 50) (List.range 1 29 ++ List.range 31 50))"#;
    sandbox.write_tests("Long", test);
    let out = sandbox.run("test tests/Long.elm").out;
    assert!(
        out.contains("      …\n        26,\n        27,\n        28,\n        29,\n    -   30,\n"),
        "{out}"
    );
}

#[test]
fn the_reports_for_programs_are_elm_tests() {
    let sandbox = Sandbox::tested();
    sandbox.write_tests(
        "Odd",
        r#"t = fuzz identity "<5 & \"\u{0007}" (\n -> Expect.equal True (n < 5))"#,
    );
    let ran = sandbox.run("test tests/Odd.elm --seed 3 --report json");
    let data = json!({ "expected": "True", "actual": "False", "comparison": "Expect.equal" });
    let reason = json!({ "type": "Equality", "data": data });
    let failure = json!({ "given": "5", "message": "Expect.equal", "reason": reason });
    assert_eq!(ran.completed()[0]["failures"], json!([failure]));
    assert!(ran.out.lines().last().unwrap().contains(r#""failed":"1""#));
    assert_eq!(sandbox.run("test tests/Odd.elm --seed 3 --fuzz 2").status, 0);
    let xml = sandbox.run("test tests/Odd.elm --seed 3 --report junit").out;
    assert!(xml.contains(r#"tests="1" failures="1""#), "{xml}");
    assert!(xml.contains(r#"classname="Odd" name="&lt;5 &amp; &quot;\u{0007}""#), "{xml}");
}

#[test]
fn tests_are_chosen_by_path_filter_skip_and_only() {
    let sandbox = Sandbox::tested();
    let pass = "pass _ = Expect.equal 1 1\n";
    sandbox.write_tests(
        "More.Skips",
        &format!("{pass}a = test \"a\" pass\nb = skip (test \"b\" pass)"),
    );
    sandbox.write_tests("Later", "c = describe \"c\" [ todo \"soon\" ]\nnotATest = 1");
    for (arguments, expected) in [
        ("tests/More", "pass a, exit 3"),
        ("tests/**/Sk*.elm", "pass a, exit 3"),
        ("tests/Later.elm", "todo c, exit 3"),
        ("tests/PriceTest.elm --filter add", "pass add up, exit 0"),
        ("--filter nowhere", "exit 1"),
        ("src", "exit 1"),
        ("tests/Absent.elm", "exit 1"),
    ] {
        assert_eq!(sandbox.run(&format!("test --report json {arguments}")).verdicts(), expected);
    }
    sandbox.write_tests("Only", &format!("{pass}d = only (test \"d\" pass)\nf = test \"f\" pass"));
    assert_eq!(sandbox.run("test --report json").verdicts(), "pass d, exit 3");
}

#[test]
fn tests_are_found_though_git_ignores_them_and_they_have_a_manifest() {
    let sandbox = Sandbox::tested();
    sandbox.write(".gitignore", "tests\n");
    sandbox.write("tests/elm.json", sandbox.read("elm.json").replace("2.0.0", "9.0.0"));
    for paths in ["", "tests", "tests/PriceTest.elm"] {
        assert_eq!(sandbox.run(&format!("test --report json {paths}")).completed().len(), 3);
    }
}

#[test]
fn an_example_may_import_what_tests_may_and_hears_of_a_failed_import() {
    let sandbox = Sandbox::tested();
    let comment = |module: &str| {
        format!("{{-|\n\n    import {module}\n\n    always 1 {module}.equal --> 1\n\n-}}")
    };
    sandbox.write_modules(
        "src",
        &[("Doc", &format!("{}\n{}\na = 1", comment("Expect"), comment("Absent")))],
    );
    let out = sandbox.run("test --docs src/Doc.elm").out;
    assert!(out.contains("unknown module `Absent`") && out.contains("1 passed, 1 failed"), "{out}");
}

#[test]
fn an_example_right_below_the_module_line_runs_once() {
    let text = "module A exposing (..)\n{-|\n\n    double 2 --> 4\n\n-}\ndouble n = n * 2\n";
    let out = Sandbox::new(&[("A.elm", text)]).run("test --docs").out;
    assert!(out.contains("Checking 1 example"), "{out}");
}

#[test]
fn an_error_in_what_the_tests_import_runs_nothing() {
    let sandbox = Sandbox::tested();
    sandbox.write("src/Price.elm", sandbox.read("src/Price.elm") + "\nbad = 1 + \"\"\n");
    let ran = sandbox.run("test");
    assert!(ran.status == 1 && ran.out.is_empty() && ran.err.contains("bad = 1"), "{ran:?}");
}

#[test]
fn a_test_that_loops_crashes_or_fills_memory_fails_alone() {
    let sandbox = Sandbox::tested();
    let tests = r#"spin n = spin n
climb n = 1 + climb n
unbuilt = describe (Debug.todo "early") []
all = describe "all"
    [ test "loops" (\_ -> spin 0)
    , test "fills" (\_ -> Expect.equal 0 (climb 0))
    , test "crashes" (\_ -> Debug.todo "late")
    , test "passes" (\_ -> Expect.equal 1 (Debug.log "one" 1))
    ]"#;
    sandbox.write_tests("Wild", tests);
    let ran = sandbox.run("test tests/Wild.elm --report json --time-limit 2 --memory-limit 1");
    assert_eq!(
        ran.verdicts(),
        "fail unbuilt, fail loops, fail fills, fail crashes, pass passes, exit 2"
    );
    let expected = [
        (7, "on line 7\n\nearly"),
        (5, "time limit"),
        (6, "memory limit"),
        (11, "`Wild` on line 11"),
    ];
    for (test, (line, words)) in ran.completed().iter().zip(expected) {
        assert_eq!(test["stoppedAt"]["line"], line, "{test}");
        assert!(test["failures"][0]["message"].as_str().unwrap().contains(words), "{test}");
    }
    assert_eq!(ran.err, "one: 1\n");
}

#[test]
fn watching_runs_again_only_what_a_change_can_reach() {
    let sandbox = Sandbox::tested();
    let captured =
        "early = let sum = Price.total [ 4 ] in test \"early\" (\\_ -> Expect.equal 4 sum)";
    sandbox.write_tests("Captured", captured);
    let mut watching = Running::start(sandbox.hindsight().args(["test", "--watch"]));
    watching.wait_for("3 passed, 1 failed");
    for (file, old, new, sum, unreached) in [
        ("tests/PriceTest.elm", "equal 100", "equal 150", "4 passed, 0 failed", 3),
        ("src/Price.elm", "The sum.", "The\nsum.", "4 passed, 0 failed", 4),
        ("src/Price.elm", "List.sum", "List.length", "2 passed, 2 failed", 2),
    ] {
        sandbox.write("next", sandbox.read(file).replace(old, new));
        sandbox.rename("next", file);
        watching.wait_for(sum);
        watching.wait_for(&format!("could not reach {unreached} of them"));
    }
}

#[test]
fn examples_are_checked_in_the_comments_of_every_language() {
    let elm = r#"module Doc exposing (twice)

{-| Prose --> is no example.

    import Dict exposing (Dict)

    table : Dict Int Int
    table =
        Dict.singleton 1 2

    Dict.insert 3 4 table --> Dict.fromList [ ( 3, 4 ), ( 1, 2 ) ]
    "a --> b" ++ "" --> "a --> b"

    let
        a = 1

        b = 2
    in
    List.map twice [ a, b ]
    --> [ 2
    --> , 4
    --> ]

```elm
twice 2 --> 5
```

```mermaid
a --> b
```

    unknown 1 --> 1

    twice 3 -->

-}
twice n = 2 * n
"#;
    let sandbox = Sandbox::new(&[
        ("Doc.elm", &elm.replacen("\n{-|", "\n{-| -}\n\n{-|", 1)),
        (
            "a.thm",
            "type N [ Z S(N) ]\n# So:\n#   two Z --> S (S Z)\n# two Z\n# --> Z\ntwo n = S (S n);\n",
        ),
        (
            "b.tml",
            "(* half 4 --> 1 + 1\n   half 0 --> 1 *)\n// As in `half 9 --> 4`.\nlet half n = n / 2",
        ),
        (
            "c.v",
            "// From here: (in --> out)\n// {a: 1, b: id 2} --> {b: 2, a: 1}\n// head [] --> 1\nlet x = 1;",
        ),
    ]);
    for (file, expected) in [
        (
            "Doc.elm",
            "pass Dict.insert 3 4 table, pass \"a --> b\" ++ \"\", pass let a = 1 b = 2 in List.map twice [ a, b ], fail twice 2, fail unknown 1, fail twice 3, exit 2",
        ),
        ("a.thm", "pass two Z, fail two Z (2), exit 2"),
        ("b.tml", "pass half 4, fail half 0, pass half 9, exit 2"),
        ("c.v", "pass {a: 1, b: id 2}, fail head [], exit 2"),
    ] {
        assert_eq!(sandbox.run(&format!("test --docs --report json {file}")).verdicts(), expected);
    }
    let out = Sandbox::tested().run("test --docs").out;
    assert!(out.contains("expected: 190\n      actual: 180") && out.contains("1 passed"), "{out}");
}

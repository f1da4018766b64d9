//! `check`, `types` and `completions`, and what all commands share.

use serde_json::json;

use crate::run::{Running, piped};
use crate::support::{NAT, Sandbox, module};

#[test]
fn check_draws_errors_and_counts_them() {
    let sandbox = Sandbox::new(&[("a.thm", "x = oops;\n"), ("fine.tml", "1")]);
    let ran = sandbox.run("check");
    let drawing = "error[unknown-name]: unknown name `oops`\n  ┌─ a.thm:1:5\n  │\n1 │ x = oops;\n  │     ^^^^\n\n";
    assert_eq!((ran.status, &*ran.out, &*ran.err), (1, drawing, "Checked 2 files: 1 error.\n"));
    let ran = sandbox.run("check fine.tml ./fine.tml");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "", "Checked 1 file: no errors.\n"));
    assert_eq!(sandbox.run("check --language tinyml .").status, 0);
}

#[test]
fn json_counts_code_points_from_1() {
    let sandbox = Sandbox::elm(&[("Main", "x = 1\nf = ( \"😀\", \\x -> x )")]);
    let mut error = sandbox.run("check --format json").json()["diagnostics"][0].take();
    assert!(
        error["message"].take().is_string() && error["related"][0]["message"].take().is_string()
    );
    let file = std::path::Path::new("src").join("Main.elm");
    let expected = json!({
        "file": file, "severity": "error", "code": "shadowed-name", "category": "name", "message": null,
        "line": 3, "column": 13, "endLine": 3, "endColumn": 14,
        "related": [{ "file": file, "message": null, "line": 2, "column": 1, "endLine": 2, "endColumn": 2 }],
    });
    assert_eq!(error, expected);
}

#[test]
fn a_fix_is_shown_as_mended_code_and_given_as_edits() {
    let sandbox =
        Sandbox::new(&[("Main.elm", &module("Main", "half : Int -> Float\nhalf n =\n    n / 2"))]);
    let drawing = sandbox.run("check").out;
    assert!(drawing.contains("= help: apply `toFloat`\n        toFloat n / 2\n"), "{drawing}");
    let fix = sandbox.run("check --format json").json()["diagnostics"][0]["fixes"][0].take();
    let edit = json!({ "file": "Main.elm", "line": 4, "column": 5, "endLine": 4, "endColumn": 5, "text": "toFloat " });
    assert_eq!(fix, json!({ "title": "Apply `toFloat`", "isPreferred": true, "edits": [edit] }));
}

#[test]
fn hints_are_shown_on_request_and_are_no_failure() {
    let sandbox = Sandbox::elm(&[("Main", "import Tuple as T\nx = 1")]);
    sandbox.expect_output("check", "");
    let ran = sandbox.run("check --hints");
    assert_eq!((ran.status, ran.out.starts_with("help[unused-import]")), (0, true), "{ran:?}");
    assert_eq!(sandbox.run("check --format json").json()["diagnostics"][0]["severity"], "hint");
}

#[test]
fn a_file_is_read_within_its_project_but_shows_only_its_own_errors() {
    let sandbox = Sandbox::elm(&[("A", "a = 'a'\nb = oops"), ("Main", "import A\nx = A.a")]);
    sandbox.expect_errors("src/Main.elm", &[]);
    sandbox.expect_output("types src/Main.elm", "x : Char");
}

#[test]
fn standard_input_is_read_in_the_current_folder() {
    let sandbox = Sandbox::elm(&[("A", "a = 'a'")]);
    let ran = sandbox.run_with("types - --language elm", module("Main", "import A\nx = A.a"));
    assert_eq!((ran.status, &*ran.out), (0, "x : Char\n"));
    let ran = sandbox.run_with("check - -l tml --format json", "oops");
    assert_eq!((ran.status, &ran.json()["diagnostics"][0]["file"]), (1, &json!("<stdin>")));
    assert_eq!(sandbox.run_with("run - -l v", "1 + 1").out, "2 : Int\n");
    #[cfg(unix)]
    assert_eq!(sandbox.run_with("run /dev/stdin -l v", "1 + 1").out, "2 : Int\n");
}

#[test]
fn types_lists_definitions_in_order_and_then_it() {
    let sandbox = Sandbox::new(&[
        ("a.txt", "let one = 1;;\n\nlet same x = x;;\nsame true"),
        ("b.thm", "id x = x;\nbad = oops;"),
    ]);
    sandbox.expect_output("types a.txt -l tinyml", "one : int\nsame : 'a -> 'a\nit : bool");
    let listing = sandbox.run("types a.txt -l tinyml --format json").json();
    assert_eq!(listing["definitions"][1], json!({ "name": "same", "type": "'a -> 'a", "line": 3 }));
    let ran = sandbox.run("types b.thm");
    assert_eq!((ran.status, ran.out.lines().next()), (1, Some("id : 'a -> 'a")));
    assert!(ran.err.contains("unknown name `oops`"));
}

#[test]
fn a_wrong_call_or_an_unreadable_file_ends_with_2_and_the_reason() {
    let sandbox = Sandbox::new(&[("a.txt", ""), ("a.thm", NAT), ("a.tml", "1"), ("dir/a.v", "1")]);
    let cases = [
        ("", "Usage:"),
        ("nonsense", "unrecognized subcommand"),
        ("check --format xml", "invalid value"),
        ("check --language cobol", "possible values"),
        ("check missing.thm", "cannot read missing.thm"),
        ("check a.txt", "give --language"),
        ("check -", "language of standard input"),
        ("check --watch - -l v", "cannot be watched"),
        ("types dir", "cannot read dir: it is a folder"),
        ("run", "give a file, or an expression"),
        ("run -e 1", "give --language"),
        ("run a.thm", "no expression to run"),
        ("run a.thm a.tml", "not all in one language"),
        ("repl missing.v", "cannot read missing.v"),
        ("repl - -l v", "standard input holds the entries"),
    ];
    for (arguments, reason) in cases {
        let ran = sandbox.run(arguments);
        assert_eq!(
            (ran.status, &*ran.out, ran.err.contains(reason)),
            (2, "", true),
            "{arguments}: {ran:?}"
        );
    }
}

#[test]
fn source_text_cannot_act_on_the_terminal() {
    let sandbox = Sandbox::new(&[
        ("a.tml", "(\"\u{1b}[2J\", oops)"),
        ("long.tml", &format!("{}oops", " ".repeat(5000))),
    ]);
    #[cfg(unix)]
    sandbox.write("\u{1b}[2J.tml", "oops");
    let out = sandbox.run("check").out;
    assert!(
        !out.contains('\u{1b}') && out.contains("at long.tml:1:5001") && out.len() < 1000,
        "{out}"
    );
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new(&[]);
    for (arguments, input, status) in
        [("types - -l tml", "1", 0), ("check - -l tml", "oops", 1), ("repl -l tml", "1\noops\n", 0)]
    {
        let mut child = piped(sandbox.hindsight().args(arguments.split(' ')));
        (child.stdout, child.stderr) = (None, None);
        std::io::Write::write_all(&mut child.stdin.take().unwrap(), input.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(status), "{arguments}");
    }
}

#[test]
fn watch_checks_again_when_files_change_come_or_go() {
    let sandbox = Sandbox::new(&[("one.thm", "one = Z;")]);
    let mut watching = Running::start(sandbox.hindsight().args(["check", "--watch"]));
    watching.wait_for("Checked 1 file: 1 error.");
    sandbox.write("nat.thm", NAT);
    watching.wait_for("Checked 2 files: no errors.");
    sandbox.write("new/deep/a.tml", "(one, two)");
    watching.wait_for("Checked 3 files: 2 errors.");
    sandbox.remove("new");
    watching.wait_for("Checked 2 files: no errors.");
}

#[test]
fn watching_one_file_follows_what_it_depends_on() {
    let sandbox = Sandbox::elm(&[("Main", "import Sub.A\nx = Sub.A.a"), ("Sub.A", "a = 1")]);
    let mut watching = Running::start(sandbox.hindsight().args([
        "check",
        "-w",
        "--format",
        "json",
        "src/Main.elm",
    ]));
    watching.wait_for(r#"{"diagnostics":[]}"#);
    sandbox.write_modules("src", &[("Sub.A", "b = 1")]);
    watching.wait_for("unknown-name");
    sandbox.write("elm.json", "{");
    watching.wait_for("bad-manifest");
    sandbox.remove("src/Main.elm");
    watching.wait_for("cannot read");
    sandbox.write_modules("src", &[("Main", "x = x")]);
    watching.wait_for("cyclic-value");
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let ran = Sandbox::new(&[]).run(&format!("completions {shell}"));
        assert!(
            ran.status == 0 && ran.out.contains("explain") && ran.out.contains("memory-limit"),
            "{shell}"
        );
    }
}

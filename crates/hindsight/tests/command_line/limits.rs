//! Deep and huge input is handled or refused in few words, by every command.

use crate::support::Sandbox;

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn steps_stop_where_they_would_be_too_long_to_show() {
    let long_name = "x".repeat(100_000);
    let endless = format!("f {long_name} = f {long_name}\nit = f 1");
    for (source, reason) in [
        ("f s = f (s ++ s)\nit = f \"a\"", "more than 10000 parts"),
        ("it = String.repeat 5000000 \"ab\"", "more than 10000 parts"),
        (&endless, "as more would be too long to show"),
    ] {
        let sandbox = Sandbox::new(&[("Main.elm", source)]);
        let ran = sandbox.run("step Main.elm --view trees");
        let ending = ran.out.lines().last().unwrap_or_default();
        assert!(ran.status == 1 && ending.contains(reason), "{ending} {}", ran.err);
        assert!(ran.out.len() < 1_000_000, "{reason}");
    }
}

#[test]
fn a_rule_shows_only_the_last_arguments_of_a_long_call() {
    let source = format!("f x = x;\nit = {};", "f ".repeat(200));
    let steps =
        Sandbox::new(&[("a.thm", &source)]).run("step a.thm --format json --limit 1").json();
    assert_eq!(steps["terms"][0]["derivation"][0]["from"], format!("…{}", " f".repeat(48)));
}

#[test]
fn any_width_may_be_asked_for() {
    let sandbox = Sandbox::new(&[]);
    for width in [0, 1, usize::MAX] {
        for command in ["explain", "step --view trees", "step", "explain --format latex"] {
            let ran = sandbox.run(&format!("{command} -l tinyml --width {width} -e 1 + 2 + 3"));
            assert_eq!((ran.status, &*ran.err), (0, ""), "{command} {width}");
        }
    }
}

#[test]
fn a_message_quotes_only_the_ends_of_a_huge_word() {
    let (sandbox, huge) = (Sandbox::new(&[]), "A".repeat(10_000));
    for call in [
        format!("search {huge}"),
        format!("search {}", "(".repeat(10_000)),
        format!("run -l elm -e {huge}"),
        format!("run -l elm -e Debug.todo \"{huge}\""),
    ] {
        let ran = sandbox.run(&call);
        assert!(ran.err.contains('…') && ran.err.len() < 400, "{ran:?}");
    }
}

#[test]
fn a_long_entry_of_the_repl_runs_to_an_empty_line() {
    let input =
        format!("List.length [ 0\n{}  ]\n\n1 + 1\n", each(5_000, |at| format!("  , {at}\n")));
    let ran = Sandbox::new(&[]).run_with("repl -l elm", input);
    assert_eq!((&*ran.out, &*ran.err), ("5001 : Int\n2 : number\n", ""));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_search_by_a_regular_expression() {
    let source = r#"options = { caseInsensitive = False, multiline = False }
search regex = Elm.Kernel.Regex.contains regex (Debug.log "started" (String.repeat 99 "a"))
it = Maybe.map search (Elm.Kernel.Regex.fromStringWith options "(a*)*b")"#;
    // Only a package of the compiler's authors may name kernel functions.
    let sandbox = Sandbox::tested();
    sandbox.write("elm.json", crate::support::package("elm/search", &[], &[]).to_string());
    sandbox.write_modules("src", &[("Main", source)]);
    let mut running =
        crate::run::Running::start(sandbox.hindsight().args(["run", "src/Main.elm", "-e", "it"]));
    running.wait_for("started");
    running.interrupt();
    running.wait_for("interrupted");
}

#[test]
fn a_test_that_needs_more_than_its_share_of_memory_gets_the_whole_limit() {
    let sandbox = Sandbox::tested();
    let tests = r#"climb n = if n == 0 then 0 else 1 + climb (n - 1)
deep name = test name (\_ -> Expect.equal 20000 (climb (Debug.log name 20000)))
all = describe "all" [ deep "one", deep "two" ]"#;
    sandbox.write_tests("Deep", tests);
    let ran = sandbox.run("test tests/Deep.elm --workers 4 --memory-limit 8");
    assert!(
        ran.status == 0 && [&*ran.out, &ran.err].concat().matches("one: 20000").count() == 1,
        "{ran:?}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn endless_recursion_fails_where_the_system_has_less_memory_than_the_limit() {
    let sandbox = Sandbox::new(&[("a.tml", "let rec f n = 1 + f n in f 0")]);
    let script = r#"ulimit -d 300000; exec "$0" run a.tml"#;
    let mut command = sandbox.command("/bin/sh");
    let ran = crate::run::finish(command.args(["-c", script, env!("CARGO_BIN_EXE_hindsight")]), "");
    assert!(ran.status == 1 && ran.err.contains("no memory left for the stack"), "{ran:?}");
}

//! `run`, `explain` and `step`.

use serde_json::json;

use crate::support::{NAT, Sandbox};

/// It says so once it has started.
#[cfg(unix)]
pub const ENDLESS: &str = "let spin n = spin n in spin (Debug.log \"started\" 1)";

#[test]
fn a_main_that_is_a_plain_value_is_printed() {
    let sandbox = Sandbox::new(&[("Main.elm", "main : Int\nmain = double 2\ndouble n = 2 * n\n")]);
    sandbox.expect_output("run Main.elm", "4 : Int");
    sandbox.expect_errors("Main.elm", &["Main.elm:2 bad-main"]);
}

#[test]
fn run_gives_a_value_a_failure_or_diagnostics() {
    let sandbox = Sandbox::new(&[("a.v", "let half n = n / 2;\nhalf 8")]);
    sandbox.expect_output("run a.v", "4 : Int");
    sandbox.expect_output("run a.v -e -1 + half 6", "2 : Int");
    assert_eq!(sandbox.run("run a.v --format json").json(), json!({ "value": "4", "type": "Int" }));

    let failed = sandbox.run("run a.v --format json -e 1 / 0");
    assert_eq!((failed.status, failed.json().as_object().unwrap().len()), (1, 1));
    assert!(failed.json()["failure"].as_str().unwrap().ends_with("(at <expression>:1:1)"));
    let failed = sandbox.run("run a.v -e raise");
    assert_eq!((failed.status, &*failed.out, failed.err.contains("^^^^^")), (1, "", true));

    let refused = sandbox.run("run a.v --format json -e half True");
    assert_eq!(
        (refused.status, &refused.json()["diagnostics"][0]["category"]),
        (1, &json!("type"))
    );
}

#[test]
fn thm_files_load_in_the_order_given() {
    let sandbox = Sandbox::new(&[("nat.thm", NAT), ("a.thm", "n = Z;"), ("lib/b.thm", "n = S Z;")]);
    sandbox.expect_output("run nat.thm a.thm lib/b.thm -e n", "S Z : Nat");
    sandbox.expect_output("run nat.thm lib/b.thm a.thm -e n", "Z : Nat");
    sandbox.expect_output("run a.thm -e S n", "S Z : Nat");
    assert!(sandbox.run("run a.thm nat.thm -e n").err.contains("unknown name `Z`"));
}

#[test]
fn limits_stop_an_endless_value_and_an_endless_recursion() {
    let sandbox = Sandbox::new(&[("nat.thm", NAT)]);
    let cut = sandbox.run("run nat.thm --print-limit 3 -e fix S");
    assert_eq!(
        (cut.status, &*cut.out, cut.err.contains("--print-limit")),
        (0, "S (S (S …)) : Nat\n", true)
    );
    let stopped = sandbox.run("run -l tinyml --memory-limit 4 -e let rec f n = 1 + f n in f 0");
    assert_eq!((stopped.status, stopped.err.contains("memory limit of 4 MiB")), (1, true));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_program_and_says_so() {
    let sandbox = Sandbox::new(&[]);
    let mut running =
        crate::run::Running::start(sandbox.hindsight().args(["run", "-l", "elm", "-e", ENDLESS]));
    running.wait_for("started");
    running.interrupt();
    running.wait_for("interrupted");
    assert_eq!(running.child.wait().unwrap().code(), Some(1));
}

#[test]
fn explain_has_four_formats_and_takes_a_definition_s_name() {
    let sandbox = Sandbox::new(&[("a.thm", "same x = x;")]);
    for (format, mark) in [("text", "⊢"), ("latex", "bussproofs"), ("html", "</html>")] {
        let ran = sandbox.run(&format!("explain a.thm --format {format} -e same"));
        assert_eq!((ran.status, ran.out.contains(mark)), (0, true), "{ran:?}");
    }
    let derivation = sandbox.run("explain a.thm --format json -e same").json();
    assert_eq!((&derivation["subject"], &derivation["type"]), (&json!("same"), &json!("'a -> 'a")));
}

#[test]
fn an_ill_typed_term_is_explained_and_stepped_but_a_meaningless_one_is_not() {
    let sandbox = Sandbox::new(&[]);
    let explained = sandbox.run("explain -l tinyml --format json -e 1 + true");
    assert_eq!((explained.status, explained.json()["failure"].is_null()), (1, false));
    let stepped = sandbox.run("step -l tinyml --format json -e 1 + true");
    assert_eq!((stepped.status, &stepped.json()["end"]), (1, &json!("stuck")));
    for command in ["explain", "step"] {
        let ran = sandbox.run(&format!("{command} -l tinyml --format json -e oops"));
        assert_eq!(
            (ran.status, &ran.json()["diagnostics"][0]["code"]),
            (1, &json!("unknown-name"))
        );
    }
}

#[test]
fn step_follows_the_strategy_up_to_the_limit() {
    let sandbox = Sandbox::new(&[]);
    let step = |options| sandbox.run(&format!("step -l tinyml {options} -e (fun x -> 0) (1 + 2)"));
    for (options, terms, status) in
        [("--strategy lazy", 2, 0), ("--strategy eager", 3, 0), ("--limit 1", 2, 1)]
    {
        let ran = step(format!("--format json {options}"));
        assert_eq!(
            (ran.json()["terms"].as_array().unwrap().len(), ran.status),
            (terms, status),
            "{ran:?}"
        );
    }
    assert!(step("--format text".to_owned()).out.contains("^^^^^"));
    assert!(step("--format html".to_owned()).out.contains("</html>"));
}

#[test]
fn a_recursive_definition_is_assumed_at_one_type_and_then_at_its_scheme() {
    let ran = Sandbox::new(&[]).run("explain -l tinyml --format json -e let rec f n = n in f");
    let judgements = ran.json()["judgements"].take();
    assert_eq!(judgements[0]["context"], json!([]));
    assert_eq!(judgements[1]["context"], json!(["f : 'b -> 'b"]));
    assert_eq!(judgements[3]["context"], json!(["f : ∀'b. 'b -> 'b"]));
}

#[test]
fn a_run_names_classes_and_says_why_it_fails() {
    for (call, words) in [
        ("-l elm -e Just 1", "t1 with number1, so t1 := number1\n"),
        ("-l elm -e 1 ++ 2", "cannot unify appendable1 with number1"),
        ("-l v -e sort [abs]", "Int -> Int does not fit Orderable"),
    ] {
        let ran = Sandbox::new(&[]).run(&format!("explain {call}"));
        assert!(ran.out.contains(words), "{ran:?}");
    }
}

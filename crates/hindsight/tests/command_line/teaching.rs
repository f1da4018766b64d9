//! `explain` and `step`, beyond what `docs/teaching.md` shows.

use serde_json::{Value, json};

use crate::support::Sandbox;

const NATURALS: &str = "type Bool [ true false ]\ntype Nat [ zero succ(Nat) ]\n\
    fix add m n = case[Nat] m n (\\p. succ (add p n));\n";

fn terms(steps: &Value) -> Vec<&str> {
    steps["terms"].as_array().unwrap().iter().map(|term| term["term"].as_str().unwrap()).collect()
}

#[test]
fn steps_end_as_a_run_does() {
    let sandbox = Sandbox::new(&[
        ("unused.tml", "let x = 1 / 0 in\n5"),
        ("earlier.tml", "1 / 0;;\n5"),
        ("hidden.tml", "let x = 1 + 1;;\nlet f y = x + y;;\nlet x = 10;;\nf x"),
        ("lib.v", "let broken = head [];"),
        ("imports.v", "import \"lib\";\n1"),
        ("pair.v", "let (a, b) = (1 + 1, 5);\nlet f x = a * x;\nf b"),
        ("partial.v", "let f (x :: _) y = x;\nlet g = f [];\n7"),
    ]);
    for subject in [
        "unused.tml",
        "unused.tml -e 2",
        "earlier.tml",
        "hidden.tml",
        "imports.v",
        "pair.v",
        "pair.v -e f b",
        "partial.v",
    ] {
        let ran = sandbox.run(&format!("run --format json {subject}")).json();
        let small = sandbox.run(&format!("step --format json {subject}")).json();
        let big = sandbox.run(&format!("step --format json --view big-step {subject}")).json();
        let end = if ran["value"].is_null() { "failure" } else { "value" };
        assert_eq!(
            (&small["end"], &big["end"], &big["value"]),
            (&json!(end), &json!(end), &ran["value"]),
            "{subject}"
        );
        assert!(
            ran["value"].as_str().is_none_or(|value| terms(&small).last() == Some(&value)),
            "{subject}"
        );
    }
}

#[test]
fn a_step_keeps_its_kind_and_has_its_derivation() {
    let steps = Sandbox::new(&[]).run("step -l tinyml --format json -e (1 + 2) * 3").json();
    let derivation = json!([
        { "rule": "E-Mul1", "from": "(1 + 2) * 3", "to": "3 * 3", "conditions": [] },
        { "rule": "E-AddInt", "from": "1 + 2", "to": "3", "conditions": [] },
    ]);
    assert_eq!(
        (&steps["terms"][0]["rule"], &steps["terms"][0]["derivation"]),
        (&json!("Prim"), &derivation)
    );
}

#[test]
fn a_recursive_function_stays_a_name() {
    let sandbox = Sandbox::new(&[("nat.thm", NATURALS)]);
    let steps = sandbox.run("step nat.thm --format json -e add (succ zero) zero").json();
    assert!(terms(&steps).contains(&"succ (add zero zero)"), "{steps}");
    let steps = sandbox.run("step -l v --format json --equations -e let rec f n = match n with | 0 -> 0 | _ -> 2 + f (n - 1); f 1").json();
    assert!(terms(&steps)[1].ends_with("; 2 + f (1 - 1)"), "{steps}");
}

#[test]
fn the_last_term_is_the_value() {
    for (call, value) in [
        (
            "-l elm -e let r = { a = 1, b = 'x' } in ( { r | a = r.a + 1 }, .b r )",
            "({ a = 2, b = 'x' }, 'x')",
        ),
        (
            "-l elm -e List.sortBy (\\n -> -n) (List.filterMap String.toInt [ \"1\", \"x\", \"2\" ])",
            "[2, 1]",
        ),
        ("-l elm -e Maybe.map ((+) 1 >> String.fromInt) (List.head [ 1 ])", "Just \"2\""),
        ("-l v -e set #(#a, #b.c) (1, 'y') {a: 0, b: {c: 'x'}}", "{a: 1, b: {c: 'y'}}"),
        ("-l v --strategy lazy -e match (raise :: [2], 1) with | (_ :: rest, 1) -> rest", "[2]"),
        ("-l tinyml -e let rec f n = n in let rec g n = f n in let rec f n = g n + 1 in f 1", "2"),
        ("-l tinyml --open -e (fun p -> p (fun a b -> a)) (fun k -> k v w)", "v"),
    ] {
        let steps = Sandbox::new(&[]).run(&format!("step --format json {call}")).json();
        assert_eq!(
            (terms(&steps).last(), &steps["end"]),
            (Some(&value), &json!("value")),
            "{call}"
        );
    }
}

#[test]
fn a_value_that_no_term_spells_stays_the_call_that_made_it() {
    let module = "import Array\nimport Dict\n\
        size = Dict.empty |> Dict.insert 1 'a' |> Dict.insert 2 'b' |> Dict.size\n\
        length = Array.fromList [ 1 ] |> Array.push 2 |> Array.length\n";
    let sandbox = Sandbox::new(&[("Main.elm", module)]);
    let steps = sandbox.run("step Main.elm --format json -e size + length").json();
    assert_eq!(terms(&steps).last(), Some(&"4"), "{steps}");
    assert!(
        terms(&steps)
            .iter()
            .any(|term| term
                .contains("Dict.size (Dict.insert 2 'b' (Dict.insert 1 'a' Dict.empty))"))
    );
}

#[test]
fn a_pipe_passes_on_a_call_that_holds_a_function() {
    let module = "import Dict\nsize = Dict.singleton 1 (\\x -> x) |> Dict.remove 2 |> Dict.size\n";
    let sandbox = Sandbox::new(&[("Main.elm", module)]);
    let steps = sandbox.run("step Main.elm --format json -e size").json();
    assert_eq!(terms(&steps).last(), Some(&"1"), "{steps}");
}

#[test]
fn an_ill_typed_call_of_the_library_is_stuck() {
    for call in [
        "-l elm -e 1 + \"a\"",
        "-l elm -e String.length 5",
        "-l elm -e List.map 1 [ 2 ]",
        "-l v -e length 3",
        "-l v -e get 1 2",
    ] {
        assert_eq!(
            Sandbox::new(&[]).run(&format!("step --format json {call}")).json()["end"],
            "stuck",
            "{call}"
        );
    }
}

#[test]
fn a_variable_has_its_assumption_wherever_that_is_from() {
    let sandbox = Sandbox::new(&[("a.tml", "let top x = x;;")]);
    let derivation =
        sandbox.run("explain a.tml --format json -e fun a b c d e f g h -> top a").json();
    for judgement in
        derivation["judgements"].as_array().unwrap().iter().filter(|it| it["rule"] == "Var")
    {
        let assumed = format!("{} : ", judgement["term"].as_str().unwrap());
        let mut context = judgement["context"].as_array().unwrap().iter();
        assert!(context.any(|entry| entry.as_str().unwrap().starts_with(&assumed)), "{judgement}");
    }
}

#[test]
fn a_derivation_keeps_aliases_and_hides_trivial_steps_unless_asked() {
    let sandbox = Sandbox::new(&[(
        "Main.elm",
        "type alias P = { x : Int }\nf : P -> P\nf p = { x = p.x }\n",
    )]);
    let text = sandbox.run("explain Main.elm -e f").out;
    assert!(text.contains("⊢ { x = p.x } : P") && !text.contains(" with "), "{text}");
    assert!(sandbox.run("explain Main.elm --trivial -e f").out.contains("Int with Int"));
}

#[test]
fn types_marks_a_definition_that_has_an_error() {
    let sandbox = Sandbox::new(&[("a.tml", "let f x = (x + 1, not x)\nlet g = 1")]);
    assert_eq!(sandbox.run("types a.tml").out, "f : int -> int * bool  (has an error)\ng : int\n");
    let listed = sandbox.run("types a.tml --format json").json()["definitions"].take();
    assert_eq!((&listed[0]["hasError"], &listed[1]["hasError"]), (&json!(true), &Value::Null));
}

#[test]
fn text_stays_text_in_every_format() {
    let term = "-l elm -e \"</script><b>\\\\input{x}$%&#^_~\" ++ \"é☃\"";
    for command in ["explain", "step", "step --view big-step"] {
        let page = Sandbox::new(&[]).run(&format!("{command} --format html {term}")).out;
        assert!(
            page.matches("</script>").count() == 1 && page.contains("&lt;/script&gt;"),
            "{page}"
        );
        let latex = Sandbox::new(&[]).run(&format!("{command} --format fragment {term}")).out;
        assert!(
            !latex.contains("\\input")
                && !latex.contains(['#', '&', '☃'])
                && latex.contains("\\char92{}"),
            "{latex}"
        );
    }
}

#[test]
fn the_repl_takes_the_options_of_the_commands() {
    let input = ":step --strategy lazy --limit=1 (fun x -> x) (1 + 2)\n:explain --view substitutions fun x -> x\n:step --nope 1\n:step -1\n";
    let ran = Sandbox::new(&[]).run_with("repl -l tinyml", input);
    for part in ["1  1 + 2\n", "stopped after 1 step", "I-Abs", "0  -1\n"] {
        assert!(ran.out.contains(part), "{part}: {ran:?}");
    }
    assert!(ran.err.contains("--nope"), "{ran:?}");
}

#[test]
fn a_paper_s_notation_gets_the_spelling_that_works() {
    for (language, text, wanted) in [
        ("tinyml", "(λx : Bool. x) true", "fun (x : int) ->"),
        ("tinyml", "let id : ∀a. a -> a = fun x -> x in id", "'a -> 'a"),
        ("tinyml", "let f : α → α = fun x -> x in f", "'a"),
        ("tinyml", "let p : int × bool = (1, true)", "`*`"),
        ("tinyml", "fun x → x", "`->`"),
        ("thm", "type T [ C(∀'a. 'a) ]", "type T 'a"),
        ("thm", "f = λx:T. x;", "λx. e"),
        ("v", "λx.x", "\\x -> e"),
        ("v", "fn x ⇒ x", "`=>`"),
        ("v", "match 1 with 0 -> 1, x -> 2", "`|`"),
        ("elm", "f x = case x of [ True -> 1; False -> 0 ]", "no brackets"),
        ("elm", "f : Int; f = 1", "its own line"),
        ("elm", "f : ∀a. a -> a\nf x = x", "a -> a"),
        ("elm", "f = λx.x", "\\x -> e"),
    ] {
        let ran = Sandbox::new(&[]).run_with(&format!("check - -l {language} --format json"), text);
        assert!(
            ran.json()["diagnostics"][0]["message"].as_str().unwrap().contains(wanted),
            "{text}: {ran:?}"
        );
    }
}

#[test]
fn steps_end_at_a_port_and_are_not_stuck() {
    let source = "port module Main exposing (..)\nport send : Int -> Cmd msg\nit = send (1 + 1)";
    let ran = Sandbox::new(&[("Main.elm", source)]).run("step Main.elm --format json");
    assert_eq!(ran.json()["end"], "limit", "{ran:?}");
}

//! Tests and examples in the editor.

use serde_json::{Value, json};

use crate::client::{Client, able_to, each};
use crate::support::Sandbox;

const TESTS: &str = "tests/PriceTest.elm";
const SOURCE: &str = "src/Price.elm";

/// The events of one kind that a run sends.
fn run(client: &mut Client<'_>, mut params: Value, kind: &str) -> Vec<Value> {
    let number = client.heard("hindsight/testEvents").len();
    params["run"] = json!(number);
    client.result("hindsight/runTests", params);
    let events = client.wait_for("the end of the run", |client| {
        let batches = each(&json!(client.heard("hindsight/testEvents")), "/params")
            .into_iter()
            .filter(|it| it["run"] == number);
        let events: Vec<Value> = batches.flat_map(|it| each(&it["events"], "")).collect();
        (events.last()?["kind"] == "ended").then_some(events)
    });
    events.into_iter().filter(|event| event["kind"] == kind).collect()
}

fn paths(all: &[Value]) -> Vec<Value> {
    each(&json!(all), "/path")
}

#[test]
fn tests_are_listed_without_running_and_a_run_finds_the_computed_ones() {
    let sandbox = Sandbox::tested();
    let tests = r#"made n = test ("n" ++ String.fromInt n) (\_ -> Expect.equal n n)
all = describe "all" <| [ todo "soon", made 1, skip (test "off" (\_ -> Debug.todo "")) ]"#;
    sandbox.write_tests("Made", tests);
    let mut client = Client::with(&sandbox, able_to(&["/experimental/hindsightTests"]));
    assert_eq!(each(&client.result("hindsight/tests", json!({})), "/uri").len(), 3);
    let listed = client.result("hindsight/tests", client.document("tests/Made.elm"));
    let written = [json!(["all"]), json!(["all", "soon"]), json!(["all", "off"])];
    assert_eq!(each(&listed[0]["nodes"], "/path"), written);
    assert!(client.heard("hindsight/testEvents").is_empty());
    let include = json!({ "include": [{ "uri": client.uri("tests/Made.elm") }] });
    let finished = run(&mut client, include, "finished");
    let mut found = paths(&finished);
    found.sort_by_key(Value::to_string);
    assert_eq!(found, [json!(["all", "n1"]), json!(["all", "soon"])]);
}

#[test]
fn an_edit_runs_only_the_tests_that_can_reach_it() {
    let sandbox = Sandbox::tested();
    let mut client = Client::with(&sandbox, able_to(&["/experimental/hindsightTests"]));
    client.open(SOURCE);
    let params = json!({ "include": [{ "uri": client.uri(TESTS) }], "onlyChanged": true });
    let finished = run(&mut client, params.clone(), "finished");
    let failed = finished.iter().find(|test| test["status"] == "failed").unwrap();
    assert_eq!(failed["messages"][0]["sides"], json!(["100", "150"]));
    assert_eq!(failed["messages"][0]["location"]["range"]["start"]["line"], 12);
    client.edit(SOURCE, "List.sum prices", "List.foldl (+) 0 prices");
    assert_eq!(paths(&run(&mut client, params.clone(), "queued")), [json!(["prices", "add up"])]);
    client.edit(SOURCE, "List.foldl", "List.fold");
    let blocked = run(&mut client, params, "blocked");
    assert_eq!(blocked[0]["message"]["location"]["uri"], client.uri(SOURCE));
}

#[test]
fn an_endless_test_holds_up_no_edit_and_can_be_cancelled() {
    let sandbox = Sandbox::tested();
    sandbox.write_tests("Endless", "spin n = spin n\nt = test \"t\" (\\_ -> spin 0)");
    let mut client = Client::start(&sandbox);
    client.configure(json!({ "tests.timeLimitSeconds": 3600 }));
    client.open(SOURCE);
    let include = json!({ "include": [{ "uri": client.uri("tests/Endless.elm") }] });
    let running = client.ask("hindsight/runTests", include);
    client.hear("hindsight/testEvents");
    client.edit(SOURCE, "List.sum", "List.summ");
    client.expect_errors(SOURCE, &["unknown-name"]);
    client.cancel(running);
    assert_eq!(client.reply(running)["error"]["code"], -32800);
}

#[test]
fn a_lens_runs_one_test_and_its_failure_is_a_diagnostic_until_the_next_edit() {
    let sandbox = Sandbox::tested();
    let mut client = Client::start(&sandbox);
    client.open(TESTS);
    let lenses = each(&client.result("textDocument/codeLens", client.document(TESTS)), "");
    let lens = lenses.iter().find(|lens| lens["command"]["arguments"][1][1] == "are halved");
    let summary = client.result("workspace/executeCommand", lens.unwrap()["command"].clone());
    assert_eq!((&summary["passed"], &summary["failed"]), (&json!(0), &json!(1)));
    let shown = client.expect_errors(TESTS, &["failed-test"]);
    assert!(shown[0]["message"].as_str().unwrap().ends_with("expected: 100\nactual: 150"));
    client.edit(TESTS, "equal 100", "equal 150");
    client.expect_errors(TESTS, &[]);
}

#[test]
fn a_wrong_example_shows_its_value_and_has_a_fix_once_that_is_turned_on() {
    let sandbox = Sandbox::tested();
    let mut client = Client::with(&sandbox, crate::capabilities::with_action_literals());
    client.open(SOURCE);
    let fix = |client: &mut Client<'_>| {
        let actions = each(&client.result_at("codeAction", SOURCE, "190"), "");
        actions.into_iter().find(|action| action["title"] == "Expect the actual value")
    };
    assert_eq!(fix(&mut client), None);
    client.configure(json!({ "tests.continuous": true }));
    client.wait_for("the example's value", |client| {
        let published = json!(client.heard("textDocument/publishDiagnostics")).to_string();
        published.contains("the actual value is 180").then_some(())
    });
    let edits = fix(&mut client).unwrap()["edit"]["changes"][client.uri(SOURCE)].take();
    assert_eq!(edits, json!([{ "range": client.at(SOURCE, "190")["range"], "newText": "180" }]));
}

//! Code actions that are resolved later, and those that reach other files.

use serde_json::{Value, json};

use crate::client::{Client, each, range};
use crate::support::Sandbox;

fn resolving() -> Value {
    json!({
        "textDocument": { "codeAction": {
            "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
            "dataSupport": true,
            "disabledSupport": true,
            "resolveSupport": { "properties": ["edit", "command"] },
        } },
        "experimental": { "hindsightRefactoring": true },
    })
}

fn offered(client: &mut Client<'_>, name: &str, words: &str, context: Value) -> Vec<Value> {
    let mut params = client.at(name, words);
    params["context"] = context;
    params["context"]["diagnostics"] = json!([]);
    each(&client.result("textDocument/codeAction", params), "")
}

#[test]
fn edits_come_when_an_action_is_resolved_and_the_new_name_is_then_renamed() {
    let sandbox = Sandbox::new(&[("a.tml", "let f x = 2 * (x + 1)\n")]);
    let mut client = Client::with(&sandbox, resolving());
    client.open("a.tml");
    let action =
        offered(&mut client, "a.tml", "x + 1", json!({ "only": ["refactor.extract"] })).remove(0);
    assert_eq!(
        (&action["title"], &action["edit"]),
        (&json!("Extract `x + 1` to a `let`"), &Value::Null)
    );

    let resolved = client.result("codeAction/resolve", action.clone());
    let edit = json!({ "range": range((0, 10), (0, 21)), "newText": "let extracted = x + 1 in 2 * extracted" });
    assert_eq!(resolved["edit"]["changes"][client.uri("a.tml")], json!([edit]));
    assert_eq!(resolved["command"]["arguments"][1], json!({ "line": 0, "character": 14 }));

    client.edit("a.tml", "2", "30");
    assert_eq!(client.error("codeAction/resolve", action).0, -32801);
}

#[test]
fn what_cannot_be_done_is_refused_with_the_reason_or_else_not_offered() {
    let sandbox = Sandbox::new(&[("a.tml", "let f x = let y = x + 1 in fun x -> x * y\n")]);
    let only = json!({ "only": ["refactor.inline"] });
    let mut client = Client::with(&sandbox, resolving());
    client.open("a.tml");
    let action = offered(&mut client, "a.tml", "y", only.clone()).remove(0);
    let reason = "nothing was changed: `x` means something else at one of the uses";
    assert_eq!(client.error("codeAction/resolve", action), (-32803, reason.to_owned()));

    let mut capabilities = resolving();
    capabilities["textDocument"]["codeAction"]["resolveSupport"].take();
    let mut eager = Client::with(&sandbox, capabilities);
    eager.open("a.tml");
    assert_eq!(offered(&mut eager, "a.tml", "y", only), Vec::<Value>::new());
}

#[test]
fn asked_for_moves_alone_the_server_lists_every_module() {
    let modules = [("Main", "size = 1\nother = size"), ("A", "a = 1"), ("B", "b size = size")];
    let sandbox = Sandbox::elm(&modules);
    let mut client = Client::with(&sandbox, resolving());
    client.open("src/Main.elm");
    let moves =
        offered(&mut client, "src/Main.elm", "size =", json!({ "only": ["refactor.move"] }));
    assert_eq!(each(&json!(moves), "/title"), ["Move `size` to `A`", "Move `size` to `B`"]);
    assert_eq!(moves[1]["disabled"]["reason"], "the name `size` has another use in `B`");

    let changes = client.result("codeAction/resolve", moves[0].clone())["edit"]["changes"].take();
    let edited: Vec<&String> = changes.as_object().unwrap().keys().collect();
    assert_eq!(edited, [&client.uri("src/A.elm"), &client.uri("src/Main.elm")]);

    let menu = offered(&mut client, "src/Main.elm", "size =", json!({ "only": ["refactor"] }));
    assert!(menu.iter().any(|action| action["command"]["command"] == "hindsight.move"));
}

#[test]
fn a_resting_cursor_is_not_offered_what_applies_everywhere() {
    let sandbox = Sandbox::new(&[("a.tml", "let f x : int -> int = 2 * x\n")]);
    let mut client = Client::with(&sandbox, resolving());
    client.open("a.tml");
    let mut extractions = |trigger: u8| {
        let mut params = client.at("a.tml", "2");
        params["range"]["end"] = params["range"]["start"].clone();
        params["context"] = json!({ "diagnostics": [], "triggerKind": trigger });
        let kinds = each(&client.result("textDocument/codeAction", params), "/kind");
        kinds.iter().filter(|kind| *kind == "refactor.extract").count()
    };
    assert_eq!((extractions(1), extractions(2)), (2, 0));
}

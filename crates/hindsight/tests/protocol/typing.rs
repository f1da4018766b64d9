//! What a person meets while typing: answers that the next key overtakes, snippets, and status.

use serde_json::{Value, json};

use crate::client::{Client, able_to, each, range};
use crate::support::{Sandbox, application};

const MAIN: &str = "src/Main.elm";

fn opened<'s>(sandbox: &'s Sandbox, abilities: &[&str]) -> Client<'s> {
    let mut client = Client::with(sandbox, able_to(abilities));
    client.open(MAIN);
    client
}

/// So many definitions that the next key arrives before an answer can.
fn long_module() -> Sandbox {
    let others: String = (0..1500).map(|n| format!("other{n} = {n}\n")).collect();
    Sandbox::elm(&[("Main", &format!("it = tot -- end\ntotal = 1\n{others}"))])
}

#[test]
fn documentation_waits_until_an_item_is_resolved() {
    let sandbox = Sandbox::new(&[("a.thm", "# The same.\nsame x = x;\nuse = sam;")]);
    let lazy = json!({ "textDocument": { "completion": { "completionItem": { "resolveSupport": { "properties": ["documentation"] } } } } });
    let mut client = Client::with(&sandbox, lazy);
    client.open("a.thm");
    let items = each(&client.result_at("completion", "a.thm", ";")["items"], "");
    let mut item = items.into_iter().find(|item| item["label"] == "same").unwrap();
    assert!(item["documentation"].is_null());
    assert_eq!(client.result("completionItem/resolve", item.clone())["documentation"], "The same.");
    item["data"][0] = json!(1_000_000);
    assert!(client.result("completionItem/resolve", item)["documentation"].is_null());
}

#[test]
fn after_an_edit_only_the_tokens_that_differ_are_sent() {
    let sandbox = Sandbox::new(&[("a.thm", "same x = x;\none y = y;\nlast z = z;")]);
    let mut client = Client::start(&sandbox);
    client.open("a.thm");
    let first = client.result_at("semanticTokens/full", "a.thm", "");
    client.edit("a.thm", "= y", "= same y");
    let mut params = client.at("a.thm", "");
    params["previousResultId"] = first["resultId"].clone();
    let edit =
        client.result("textDocument/semanticTokens/full/delta", params.clone())["edits"][0].take();
    let [start, removed] = ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
    let mut data = each(&first["data"], "");
    data.splice(start..start + removed, each(&edit["data"], ""));
    assert!(removed <= 5);
    // That answer is no longer the last, so all are sent.
    assert_eq!(
        client.result("textDocument/semanticTokens/full/delta", params)["data"],
        json!(data)
    );
}

#[test]
fn completion_that_the_next_key_overtakes_is_still_answered() {
    let sandbox = long_module();
    let mut client = opened(&sandbox, &[]);
    let asked = client.ask("textDocument/completion", client.at(MAIN, " -- end"));
    client.edit(MAIN, "tot -- end", "tota -- end");
    let items = client.reply(asked)["result"]["items"].take();
    let total = items.as_array().unwrap().iter().find(|item| item["label"] == "total").unwrap();
    assert_eq!(total["textEdit"]["range"], range((1, 5), (1, 8)));
}

#[test]
fn completion_whose_place_has_gone_is_no_error() {
    let sandbox = long_module();
    let mut client = opened(&sandbox, &[]);
    let asked = client.ask("textDocument/completion", client.at(MAIN, " -- end"));
    client.edit(MAIN, "it = tot", "it = t");
    assert_eq!(client.reply(asked)["result"]["isIncomplete"], true);
}

#[test]
fn snippets_go_only_to_clients_that_take_them() {
    let sandbox = Sandbox::elm(&[(
        "Main",
        "type Light = Red | Green\nf : Light -> Int\nf light = case -- end",
    )]);
    let items = |abilities| {
        opened(&sandbox, abilities).result_at("completion", MAIN, " -- end")["items"].take()
    };
    assert_eq!(each(&items(&[]), "/label"), ["case"]);
    let rich = items(&["textDocument/completion/completionItem/snippetSupport"]);
    assert_eq!(each(&rich, "/label"), ["case", "case light", "case … of"]);
    assert_eq!((&rich[1]["insertTextFormat"], &rich[1]["filterText"]), (&json!(2), &json!("case")));
}

#[test]
fn a_closing_keyword_is_outdented() {
    let sandbox = Sandbox::elm(&[("Main", "it =\n    let\n        a = 1\n        in a")]);
    let mut client = opened(&sandbox, &[]);
    let params = json!({
        "textDocument": { "uri": client.uri(MAIN) },
        "position": { "line": 4, "character": 11 },
        "ch": " ",
        "options": { "tabSize": 4, "insertSpaces": true },
    });
    let edits = client.result("textDocument/onTypeFormatting", params);
    assert_eq!(edits, json!([{ "range": range((4, 0), (4, 8)), "newText": "    " }]));
}

#[test]
fn a_type_shows_as_a_hint_only_where_no_lens_shows_it() {
    let sandbox = Sandbox::elm(&[("Main", "same x = x")]);
    let hints = |client: &mut Client<'_>| {
        let params =
            json!({ "textDocument": { "uri": client.uri(MAIN) }, "range": range((0, 0), (9, 0)) });
        each(&client.result("textDocument/inlayHint", params), "/label")
    };
    assert_eq!(hints(&mut opened(&sandbox, &[])), ["→ a"]);
    let mut client = opened(&sandbox, &["textDocument/codeLens/dynamicRegistration"]);
    assert_eq!(hints(&mut client), [] as [Value; 0]);
    client.configure(json!({ "codeLens.types": false }));
    assert_eq!(hints(&mut client), ["→ a"]);
}

fn last_status(client: &mut Client<'_>, state: &str) -> Value {
    client.wait_for(state, |client| {
        let last = client.heard("hindsight/status").pop()?["params"].take();
        (last["state"] == state).then_some(last)
    })
}

fn lacking_a_package() -> Sandbox {
    let sandbox = Sandbox::elm(&[("Main", "it = 1")]);
    sandbox.write("elm.json", application(&[("acme/shapes", "1.0.0")]).to_string());
    sandbox
}

#[test]
fn the_status_follows_missing_packages() {
    let sandbox = lacking_a_package();
    let mut client = opened(&sandbox, &["experimental/hindsightStatus"]);
    let status = last_status(&mut client, "problem");
    assert_eq!(client.heard("hindsight/status")[0]["params"]["state"], "checking");
    assert!(status["message"].as_str().unwrap().starts_with("Run `elm make`"), "{status}");
    assert_eq!(status["remedy"]["arguments"][0]["args"], json!(["make"]));
    sandbox.install("acme/shapes", "1.0.0", &[], &[("Shapes", "dot = 1")]);
    last_status(&mut client, "ready");
}

#[test]
fn a_client_without_a_status_is_shown_the_remedy_once() {
    let sandbox = lacking_a_package();
    let mut client = opened(&sandbox, &[]);
    assert!(
        client.hear("window/showMessage")["params"]["message"]
            .as_str()
            .unwrap()
            .starts_with("Run `elm make`")
    );
    client.edit(MAIN, "1", "unknown");
    client.sync();
    assert_eq!(
        (client.heard("window/showMessage").len(), client.heard("hindsight/status").len()),
        (1, 0)
    );
}

#[test]
fn a_downloaded_package_can_be_installed_from_its_import() {
    let sandbox = Sandbox::elm(&[("Main", "import Shapes\nit = 1")]);
    sandbox.install("acme/shapes", "1.0.0", &[], &[("Shapes", "dot = 1")]);
    let commands = |abilities| {
        let mut client = opened(&sandbox, abilities);
        let params = json!({
            "textDocument": { "uri": client.uri(MAIN) },
            "range": range((1, 8), (1, 8)),
            "context": { "diagnostics": [] },
        });
        client.result("textDocument/codeAction", params)
    };
    assert_eq!(commands(&[]), json!([]));
    let offered = commands(&["experimental/hindsightTerminal"]);
    assert_eq!(each(&offered, "/title"), ["Run elm install acme/shapes"]);
    assert_eq!(offered[0]["arguments"][0]["args"], json!(["install", "acme/shapes"]));
}

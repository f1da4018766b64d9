//! The hints that rest on the whole project, and their removals.

use serde_json::{Value, json};

use crate::client::{Client, each};
use crate::support::{Sandbox, application};

fn with_action_literals() -> Value {
    json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } })
}

/// Waits until the last diagnostics that were pushed for a file have these codes.
fn expect_codes(client: &mut Client<'_>, name: &str, codes: &[&str]) -> Value {
    client.wait_for(&format!("{codes:?} in {name}"), |client| {
        let pushed = client.heard("textDocument/publishDiagnostics").into_iter();
        let mut own = pushed.filter(|message| message["params"]["uri"] == client.uri(name));
        let last = own.next_back()?["params"]["diagnostics"].take();
        (each(&last, "/code") == codes).then_some(last)
    })
}

#[test]
fn an_edit_in_one_module_changes_the_hints_of_another() {
    let sandbox = Sandbox::elm(&[("Lib", "one = 1\ntwo = 2"), ("Top", "import Lib\nit = Lib.one")]);
    // So many that the first report does not wait for them.
    (0..40).for_each(|n| sandbox.write_modules("src", &[(&format!("M{n}"), "it = 1")]));
    let mut client = Client::start(&sandbox);
    client.open("src/Lib.elm");
    expect_codes(&mut client, "src/Lib.elm", &["unused-export"]);
    client.open("src/Top.elm");
    client.edit("src/Top.elm", "Lib.one", "( Lib.one, Lib.two )");
    expect_codes(&mut client, "src/Lib.elm", &[]);
}

#[test]
fn fixing_all_goes_on_until_nothing_is_left() {
    let sandbox = Sandbox::new(&[("a.thm", "first x y = let a = y; b = a; in x;\n")]);
    let mut client = Client::with(&sandbox, with_action_literals());
    client.open("a.thm");
    let mut params = client.at("a.thm", "first");
    params["range"] = crate::client::range((0, 0), (0, 0));
    params["context"] = json!({ "diagnostics": [], "only": ["source.fixAll"] });
    let actions = client.result("textDocument/codeAction", params);
    assert_eq!(each(&actions, "/kind"), ["source.fixAll"]);
    let edits = &actions[0]["edit"]["changes"][client.uri("a.thm")];
    assert!(each(edits, "/newText").contains(&json!("_")), "{edits}");
}

#[test]
fn an_unused_dependency_has_its_hint_and_its_fix_in_the_manifest() {
    let sandbox = Sandbox::elm(&[("Main", "it = 1")]);
    sandbox.install("a/idle", "1.0.0", &[], &[("Idle", "it = 1")]);
    sandbox.write("elm.json", format!("{:#}", application(&[("a/idle", "1.0.0")])));
    let mut client = Client::with(&sandbox, with_action_literals());
    let hints = expect_codes(&mut client, "elm.json", &["unused-dependency"]);
    let params = json!({
        "textDocument": { "uri": client.uri("elm.json") },
        "range": hints[0]["range"],
        "context": { "diagnostics": hints },
    });
    let actions = client.result("textDocument/codeAction", params);
    assert_eq!(each(&actions, "/title"), ["Remove a/idle"]);
    let edits = &actions[0]["edit"]["changes"][client.uri("elm.json")];
    assert_eq!(each(edits, "/newText"), ["\n      \"elm/core\": \"1.0.5\"\n    "]);
}

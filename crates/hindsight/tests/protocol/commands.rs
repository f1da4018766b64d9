//! Hindsight's own requests and commands.

use serde_json::{Value, json};

use crate::capabilities::with_action_literals;
use crate::client::{Client, REFUSED, able_to, each};
use crate::support::Sandbox;

fn opened(sandbox: &Sandbox, capabilities: Value) -> Client<'_> {
    let mut client = Client::with(sandbox, capabilities);
    client.open_as(
        "a.tml",
        "tinyml",
        "let twice x = x + x;;\nlet four = twice 2;;\nlet bad = 1 / 0;;\n\n\n",
    );
    client
}

fn run_action(client: &mut Client<'_>, title: &str) -> Value {
    let actions = each(&client.result_at("codeAction", "a.tml", "twice 2"), "");
    let command = actions.into_iter().find(|action| action["title"] == title).unwrap();
    client.result("workspace/executeCommand", command)
}

#[test]
fn a_selection_has_a_type_and_a_value() {
    let sandbox = Sandbox::new(&[]);
    let mut client = opened(&sandbox, json!({}));
    let hover = client.result("hindsight/hoverRange", client.at("a.tml", "twice 2"));
    assert!(hover["contents"]["value"].as_str().unwrap().ends_with("int"));
    let value = client.result("hindsight/evaluate", client.at("a.tml", "twice 2"));
    assert_eq!(value, json!({ "value": "4", "type": "int" }));
    let failure = client.result("hindsight/evaluate", client.at("a.tml", "1 / 0"));
    assert!(failure["failure"].as_str().unwrap().ends_with("(a.tml, line 3)"), "{failure}");
    assert_eq!(client.error("hindsight/evaluate", client.at("a.tml", "")).0, REFUSED);
}

#[test]
fn explain_and_step_give_text_or_a_page() {
    let sandbox = Sandbox::new(&[]);
    let mut client = opened(&sandbox, json!({}));
    for method in ["hindsight/explain", "hindsight/step"] {
        for format in ["text", "html"] {
            let mut params = client.at("a.tml", "twice 2");
            params["format"] = json!(format);
            let content = client.result(method, params)["content"].as_str().unwrap().to_lowercase();
            assert!(content.contains("twice"));
            assert_eq!(content.starts_with("<!doctype html>"), format == "html");
        }
    }
}

#[test]
fn other_clients_get_the_views_as_actions() {
    let sandbox = Sandbox::new(&[]);
    let mut client = opened(&sandbox, json!({}));
    run_action(&mut client, "Evaluate");
    assert_eq!(client.hear("window/showMessage")["params"]["message"], "4 : int");

    let mut client = opened(&sandbox, json!({}));
    let page = run_action(&mut client, "Step evaluation");
    assert_eq!(client.hear("window/showMessage")["params"]["message"], page["content"]);

    let mut client = opened(&sandbox, able_to(&["window/showDocument/support"]));
    let page = run_action(&mut client, "Explain type");
    let note = "../cache/hindsight/notes/derivation.txt";
    assert_eq!(client.hear("window/showDocument")["params"]["uri"], client.uri(note));
    assert_eq!(page["content"], sandbox.read(note));
}

#[test]
fn a_client_with_commands_of_its_own_gets_no_such_actions() {
    let sandbox = Sandbox::new(&[]);
    let mut capabilities = with_action_literals();
    capabilities["experimental"] = able_to(&["hindsightCommands"]);
    let actions = opened(&sandbox, capabilities).result_at("codeAction", "a.tml", "twice 2");
    assert!(!each(&actions, "/kind").contains(&json!("source")));
}

#[test]
fn a_wrong_command_is_refused() {
    let sandbox = Sandbox::new(&[]);
    let mut client = opened(&sandbox, json!({}));
    for command in ["hindsight.server.explain", "hindsight.server.applyEdit", "none"] {
        let params = json!({ "command": command, "arguments": [1] });
        assert_eq!(client.error("workspace/executeCommand", params).0, -32602);
    }
}

//! Order, cancellation, bad messages and the end of the process: where tower-lsp alone falls short.

use serde_json::{Value, json};

use crate::client::{CANCELLED, Client, able_to, range};
use crate::support::Sandbox;

const ENDLESS: &str = "let rec spin x = spin x in spin 1";

fn started(sandbox: &Sandbox) -> Client<'_> {
    let mut client = Client::with(sandbox, able_to(&["workspace/applyEdit"]));
    client.open_as("a.tml", "tinyml", "let x = 1;;");
    client
}

#[track_caller]
fn assert_serves(client: &mut Client<'_>) {
    assert_eq!(client.hover("a.tml", "x"), "x : int");
}

fn evaluate_forever(client: &mut Client<'_>) -> i64 {
    if !client.documents.contains_key("spin.tml") {
        client.open_as("spin.tml", "tinyml", ENDLESS);
    }
    client.ask("hindsight/evaluate", client.at("spin.tml", "spin 1"))
}

/// Starts a request whose handler awaits the client.
fn await_client(client: &mut Client<'_>) -> i64 {
    client.is_silent = true;
    let params = json!({ "command": "hindsight.server.applyEdit", "arguments": [{}] });
    client.ask("workspace/executeCommand", params)
}

#[test]
fn a_request_sees_the_edits_before_it_and_none_after() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let mut asked = Vec::new();
    for count in 1..=300 {
        let old = if count == 1 { "x".to_owned() } else { format!("x{}", count - 1) };
        client.edit("a.tml", &old, &format!("x{count}"));
        asked.push((count, client.ask("textDocument/hover", client.at("a.tml", "x"))));
    }
    for (count, id) in asked {
        let reply = client.reply(id);
        let is_overtaken = count < 300 && reply["error"]["code"] == -32801;
        assert!(
            is_overtaken || reply["result"]["contents"]["value"] == format!("x{count} : int"),
            "{reply}"
        );
    }
}

#[test]
fn endless_requests_hold_up_neither_others_nor_edits_nor_their_cancellation() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let ids: Vec<i64> = (0..6).map(|_| evaluate_forever(&mut client)).collect();
    assert_serves(&mut client);
    client.edit("a.tml", "1", "2");
    assert_serves(&mut client);
    for id in ids {
        client.cancel(id);
        assert_eq!(client.reply(id)["error"]["code"], CANCELLED);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_cancelled_evaluation_stops() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let id = evaluate_forever(&mut client);
    let wait_until_running = |client: &mut Client<'_>, wanted: bool| {
        let started = std::time::Instant::now();
        while client.thread_names().contains("unbounded") != wanted {
            assert!(started.elapsed() < crate::support::PATIENCE);
            client.sync();
        }
    };
    wait_until_running(&mut client, true);
    client.cancel(id);
    wait_until_running(&mut client, false);
}

#[test]
fn an_edit_ends_an_evaluation_of_the_old_text() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let id = evaluate_forever(&mut client);
    client.edit("spin.tml", "1", "2");
    assert_eq!(client.reply(id)["error"]["code"], -32801);
}

#[test]
fn handlers_that_await_the_client_hold_up_nothing() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    for _ in 0..8 {
        await_client(&mut client);
    }
    for _ in 0..200 {
        client.ask("textDocument/hover", client.at("a.tml", "x"));
    }
    assert_serves(&mut client);
}

#[test]
fn a_reply_to_a_cancelled_handler_is_harmless() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let id = await_client(&mut client);
    let question = client.hear("workspace/applyEdit");
    client.cancel(id);
    assert_eq!(client.reply(id)["error"]["code"], CANCELLED);
    client.send(json!({ "id": question["id"], "result": { "applied": true } }));
    assert_serves(&mut client);
}

#[test]
fn a_reply_without_a_result_is_still_a_reply() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let id = await_client(&mut client);
    let question = client.hear("workspace/applyEdit");
    client.send(json!({ "id": question["id"] }));
    assert_eq!(client.reply(id)["error"]["code"], -32700);
}

#[test]
fn exit_ends_the_process_with_0_after_shutdown_and_else_1() {
    for (params, status) in [(Some(Value::Null), 0), (Some(json!({})), 0), (None, 1)] {
        let sandbox = Sandbox::new(&[]);
        let mut client = started(&sandbox);
        evaluate_forever(&mut client);
        if let Some(params) = params {
            assert_eq!(client.result("shutdown", params), Value::Null);
            assert_eq!(client.error("textDocument/hover", client.at("a.tml", "x")).0, -32600);
        }
        client.send(json!({ "method": "exit" }));
        assert_eq!(client.wait_for_exit(), Some(status));
    }
}

#[test]
fn the_end_of_input_ends_the_process_though_handlers_wait() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    await_client(&mut client);
    client.hear("workspace/applyEdit");
    client.send_bytes(b"Content-Length: 50\r\n\r\n{");
    client.close_input();
    assert_eq!(client.wait_for_exit(), Some(0));
}

#[test]
fn a_client_need_not_wait_between_the_steps_of_the_lifecycle() {
    let sandbox = Sandbox::new(&[]);
    let mut client = Client::spawn(&sandbox);
    assert_eq!(client.error("workspace/symbol", json!({ "query": "" })).0, -32002);
    client.ask("initialize", json!({ "capabilities": {} }));
    client.send(json!({ "method": "initialized" }));
    client.open_as("a.tml", "tinyml", "let x = 1;;");
    assert_serves(&mut client);
    assert_eq!(client.error("initialize", json!({ "capabilities": {} })).0, -32600);
    let id = client.ask("shutdown", Value::Null);
    client.send(json!({ "method": "exit" }));
    assert_eq!(client.wait_for_exit(), Some(0));
    assert_eq!(client.reply(id).get("result"), Some(&Value::Null));
}

#[test]
fn a_malformed_message_costs_one_reply() {
    let deep = "[".repeat(100_000);
    let bodies: [(&[u8], Value, i64); 10] = [
        (b"{not json", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"{\"jsonrpc\":\"2.0\",\"method\":\"\xff\"}", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (b"7", Value::Null, -32600),
        (b"{}", Value::Null, -32600),
        (br#"{"jsonrpc":"2.0","id":1.5,"method":"shutdown"}"#, Value::Null, -32600),
        (br#"{"jsonrpc":"2.0","id":"a","method":7}"#, json!("a"), -32600),
        (br#"{"id":"b","method":"textDocument/hover"}"#, json!("b"), -32600),
    ];
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    for (body, id, code) in bodies {
        client.received.clear();
        client.send_body(body);
        assert_serves(&mut client);
        let codes: Vec<&Value> = client.replies(id).map(|reply| &reply["error"]["code"]).collect();
        assert_eq!(codes, [code], "{}", String::from_utf8_lossy(body));
    }
}

#[test]
fn bad_headers_are_skipped() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let headers: [&[u8]; 4] = [
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Type: text/plain\r\n\r\n{}",
        b"Content-Length: -1\r\n\r\n",
        b"\xff\xfe noise\n",
    ];
    for header in headers {
        client.send_bytes(header);
        assert_serves(&mut client);
    }
}

#[test]
fn half_a_surrogate_pair_keeps_its_width() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let item = r#"{"uri":"untitled:1","languageId":"tinyml","version":1,"text":"(\"\ud83d\", y)"}"#;
    let message = format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{{"textDocument":{item}}}}}"#
    );
    client.send_body(message.as_bytes());
    assert_eq!(
        client.expect_errors("untitled:1", &["unknown-name"])[0]["range"],
        range((0, 6), (0, 7))
    );
}

#[test]
fn a_message_over_the_limit_is_refused_by_its_id() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    let query = "x".repeat(server::MAX_MESSAGE_SIZE as usize);
    let message = format!(
        r#"{{"jsonrpc":"2.0","id":99,"method":"workspace/symbol","params":{{"query":"{query}"}}}}"#
    );
    client.send_body(message.as_bytes());
    assert_eq!(
        client.reply(99)["error"]["message"],
        "the message is larger than the limit of 64 MiB"
    );
    assert_serves(&mut client);
}

#[test]
fn a_panic_costs_one_reply() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    for on_worker in [false, true, true, true] {
        let (code, message) = client.error("hindsight/fault", json!({ "onWorker": on_worker }));
        assert_eq!((code, message.ends_with("a fault was asked for")), (-32603, true));
        client.edit("a.tml", ";;", " ;;");
        assert_serves(&mut client);
    }
}

#[test]
fn unknown_methods_and_wrong_parameters_are_answered_or_dropped() {
    let sandbox = Sandbox::new(&[]);
    let mut client = started(&sandbox);
    assert_eq!(client.error("no/such", json!({})).0, -32601);
    assert_eq!(client.error("$/noSuch", json!({})).0, -32601);
    assert_eq!(client.error("textDocument/hover", json!({ "position": 1 })).0, -32602);
    for method in ["no/such", "$/setTrace", "textDocument/didChange", "$/cancelRequest"] {
        client.notify(method, json!({ "wrong": 1 }));
    }
    client.cancel(12345);
    client.send(json!({ "id": 777, "result": null }));
    assert_serves(&mut client);
}

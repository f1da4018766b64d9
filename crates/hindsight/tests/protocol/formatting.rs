//! Formatting, with shell scripts in the place of elm-format.

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::client::{Client, REFUSED, range};
use crate::support::Sandbox;

fn install(sandbox: &Sandbox, name: &str, script: &str) {
    sandbox.write(name, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

/// A formatter that puts its mark in the place of the line `x=1`.
fn marking(mark: &str) -> String {
    format!(r#"while read -r line; do [ "$line" = x=1 ] && echo {mark} || echo "$line"; done"#)
}

fn opened(sandbox: &Sandbox) -> (Client<'_>, Value) {
    let mut client = Client::start(sandbox);
    client.open_as("src/A.elm", "elm", "a = 1\nx=1\nz = 1\n");
    let mut params = client.document("src/A.elm");
    params["options"] = json!({ "tabSize": 4, "insertSpaces": true });
    (client, params)
}

#[test]
fn the_formatter_is_the_one_set_or_a_trusted_project_s_or_the_one_on_the_path() {
    let sandbox = Sandbox::new(&[]);
    install(&sandbox, "../bin/elm-format", &marking("path"));
    install(&sandbox, "node_modules/.bin/elm-format", &marking("project"));
    install(&sandbox, "../own", &marking("setting"));
    let (mut client, params) = opened(&sandbox);
    let cases = [
        (json!({}), "path\n"),
        (json!({ "trusted": true }), "project\n"),
        (json!({ "trusted": true, "elm": { "formatPath": sandbox.path("../own") } }), "setting\n"),
        (json!({ "trusted": false, "elm": { "formatPath": "" } }), "path\n"),
    ];
    for (settings, mark) in cases {
        client.configure(settings);
        let edits = client.result("textDocument/formatting", params.clone());
        assert_eq!(edits, json!([{ "range": range((1, 0), (2, 0)), "newText": mark }]));
    }
    client.edit("src/A.elm", "x=1", "x = 1");
    assert_eq!(client.result("textDocument/formatting", params), json!([]));
}

#[test]
fn a_file_keeps_its_line_ends() {
    let sandbox = Sandbox::new(&[]);
    install(&sandbox, "../bin/elm-format", r"printf 'a = 1\nx = 1\n'");
    let (mut client, params) = opened(&sandbox);
    client.send_changes("src/A.elm", json!([{ "text": "a = 1\r\nx=1\r\n" }]));
    let edits = client.result("textDocument/formatting", params);
    assert_eq!(edits, json!([{ "range": range((1, 0), (2, 0)), "newText": "x = 1\r\n" }]));
}

#[test]
fn a_formatter_that_is_absent_or_fails_gives_the_reason_and_no_edit() {
    let sandbox = Sandbox::new(&[]);
    install(&sandbox, "node_modules/.bin/elm-format", &marking("untrusted"));
    let (mut client, params) = opened(&sandbox);
    let cases = [
        (None, "elm-format was not found: install it"),
        (
            Some(r"echo half; printf '\033[31mUnable\033[0m to parse' >&2; exit 1"),
            ": Unable to parse",
        ),
        (Some("exit 0"), "it gave no text"),
        (Some(r"printf '\377'"), "it gave no text"),
    ];
    for (script, reason) in cases {
        script.inspect(|script| install(&sandbox, "../bin/elm-format", script));
        let (code, message) = client.error("textDocument/formatting", params.clone());
        assert_eq!((code, message.contains(reason)), (REFUSED, true), "{message}");
    }
}

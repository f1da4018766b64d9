//! One round trip for each method. The features themselves are tested below the protocol.

use serde_json::{Value, json};

use crate::client::{Client, REFUSED, able_to, each, range};
use crate::support::{Sandbox, application};

const MAIN: &str = "src/Main.elm";
const SHAPE: &str = "src/Geo/Shape.elm";

fn project() -> Sandbox {
    Sandbox::elm(&[
        ("Geo.Shape", "type Shape = Dot\ngrow : Int -> Shape -> Shape\ngrow _ shape =\n    shape"),
        ("Main", "import Geo.Shape exposing (Shape(..), grow)\nbig =\n    grow 2 Dot"),
    ])
}

fn opened(sandbox: &Sandbox, capabilities: Value) -> Client<'_> {
    let mut client = Client::with(sandbox, capabilities);
    client.open(MAIN);
    client
}

#[test]
fn navigation() {
    let sandbox = project();
    let mut client = opened(&sandbox, json!({}));
    let grow = json!([{ "uri": client.uri(SHAPE), "range": range((3, 0), (3, 4)) }]);
    assert_eq!(client.result_at("definition", MAIN, "grow"), grow);
    assert_eq!(client.result_at("declaration", MAIN, "grow"), grow);
    assert_eq!(client.result_at("typeDefinition", MAIN, "big")[0]["range"], range((1, 5), (1, 10)));
    let references = client.result_at("references", MAIN, "grow");
    assert_eq!(each(&references, "/uri"), [SHAPE, SHAPE, MAIN, MAIN].map(|name| client.uri(name)));
    assert_eq!(
        each(&client.result_at("documentHighlight", MAIN, "grow"), "/range/start/line"),
        [1, 3]
    );
    let found = client.result("workspace/symbol", json!({ "query": "gro" }));
    assert_eq!(each(&found, "/containerName"), ["Geo.Shape"]);
}

#[test]
fn call_hierarchy() {
    let sandbox = project();
    let mut client = opened(&sandbox, json!({}));
    let grow = client.result_at("prepareCallHierarchy", MAIN, "grow")[0].take();
    let callers = client.result("callHierarchy/incomingCalls", json!({ "item": grow }));
    assert_eq!(each(&callers, "/fromRanges"), [json!([range((3, 4), (3, 8))])]);
    let called =
        client.result("callHierarchy/outgoingCalls", json!({ "item": callers[0]["from"] }));
    assert_eq!(called[0]["to"], grow);
}

#[test]
fn completion_and_signature_help() {
    let sandbox = project();
    let mut client = opened(&sandbox, json!({}));
    let item = client.result_at("completion", MAIN, "ow 2")["items"][0].take();
    assert_eq!(
        (&item["label"], &item["detail"]),
        (&json!("grow"), &json!("Int -> Shape -> Shape"))
    );
    assert_eq!(item["textEdit"]["range"]["start"], json!({ "line": 3, "character": 4 }));
    assert_eq!(item["insertTextFormat"], Value::Null);
    let help = client.result_at("signatureHelp", MAIN, "ot");
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(each(&help["signatures"][0]["parameters"], "/label").len(), 2);
}

#[test]
fn decorations() {
    let sandbox = project();
    let mut client = opened(&sandbox, json!({}));
    assert!(
        each(&client.result_at("foldingRange", MAIN, ""), "")
            .contains(&json!({ "startLine": 2, "endLine": 3 }))
    );
    assert_eq!(each(&client.result_at("inlayHint", MAIN, "big ="), "/label"), [": Shape"]);

    let mut params = client.at(MAIN, "Dot");
    params["positions"] = json!([params["position"]]);
    let selection = client.result("textDocument/selectionRange", params)[0].take();
    assert_eq!(selection["parent"]["range"], range((3, 4), (3, 14)));

    let legend =
        each(&client.server_capabilities["semanticTokensProvider"]["legend"]["tokenTypes"], "");
    let kind = legend.iter().position(|kind| kind == "enumMember");
    assert_eq!(
        client.result_at("semanticTokens/range", MAIN, "Dot")["data"],
        json!([3, 11, 3, kind, 0])
    );
    let all = each(&client.result_at("semanticTokens/full", MAIN, "")["data"], "");
    assert_eq!(json!(all[all.len() - 5..]), json!([0, 7, 3, kind, 0]));
}

#[test]
fn lenses_count_references_and_add_annotations() {
    let sandbox = project();
    let mut client =
        opened(&sandbox, able_to(&["workspace/applyEdit", "experimental/hindsightCommands"]));
    let lens = client.result_at("codeLens", MAIN, "")[0].take();
    assert_eq!(lens["command"]["title"], "big : Shape");
    client.result("workspace/executeCommand", lens["command"].clone());
    let edit = client.hear("workspace/applyEdit")["params"]["edit"].take();
    assert_eq!(edit["changes"][client.uri(MAIN)][0]["newText"], "big : Shape\n");

    client.open(SHAPE);
    let lens = each(&client.result_at("codeLens", SHAPE, ""), "").pop().unwrap();
    let command = client.result("codeLens/resolve", lens)["command"].take();
    assert_eq!(command["command"], "hindsight.showReferences");
    assert_eq!(
        command["title"],
        format!("{} references", each(&command["arguments"][2], "").len())
    );
}

fn rename_params(client: &Client<'_>, words: &str, new: &str) -> Value {
    let mut params = client.at(MAIN, words);
    params["newName"] = json!(new);
    params
}

#[test]
fn rename_edits_carry_versions_and_a_refusal_its_reason() {
    let sandbox = project();
    let mut client = opened(&sandbox, able_to(&["workspace/workspaceEdit/documentChanges"]));
    assert_eq!(client.result_at("prepareRename", MAIN, "grow"), range((3, 4), (3, 8)));
    let edit = client.result("textDocument/rename", rename_params(&client, "grow", "scale"));
    assert_eq!(each(&edit["documentChanges"], "/textDocument/version"), [Value::Null, json!(1)]);
    let (code, reason) = client.error("textDocument/rename", rename_params(&client, "grow", "big"));
    assert_eq!((code, reason.contains("`big`")), (REFUSED, true), "{reason}");
}

#[test]
fn renaming_a_module_moves_its_file() {
    let sandbox = project();
    let mut plain = opened(&sandbox, json!({}));
    let params = rename_params(&plain, "Geo.Shape", "Form");
    assert!(plain.error("textDocument/rename", params.clone()).1.contains("cannot move files"));

    let abilities = json!({ "documentChanges": true, "resourceOperations": ["rename"] });
    let mut client = opened(&sandbox, json!({ "workspace": { "workspaceEdit": abilities } }));
    let mut changes = each(&client.result("textDocument/rename", params)["documentChanges"], "");
    let moved = json!({ "kind": "rename", "oldUri": client.uri(SHAPE), "newUri": client.uri("src/Form.elm") });
    assert_eq!(changes.pop(), Some(moved.clone()));
    assert_eq!(each(&json!(changes), "/edits/0/newText"), ["Form", "Form"]);

    // VS Code applies the edits, and then announces the move that it was asked for.
    client.open(SHAPE);
    [MAIN, SHAPE].into_iter().for_each(|name| client.edit(name, "Geo.Shape", "Form"));
    assert_eq!(
        client.result("workspace/willRenameFiles", json!({ "files": [moved] })),
        Value::Null
    );
}

#[test]
fn moving_a_file_or_a_folder_renames_the_modules() {
    let sandbox = project();
    let mut client = opened(&sandbox, json!({}));
    for (old, new, name) in
        [(SHAPE, "src/Geo/Form.elm", "Geo.Form"), ("src/Geo", "src/Plane", "Plane.Shape")]
    {
        let files = json!([{ "oldUri": client.uri(old), "newUri": client.uri(new) }]);
        let edit = client.result("workspace/willRenameFiles", json!({ "files": files }));
        for file in [MAIN, SHAPE] {
            assert_eq!(each(&edit["changes"][client.uri(file)], "/newText"), [name]);
        }
    }
}

/// Follows a name to its definition, opens that file as an editor would, and gives its address.
fn jump(client: &mut Client<'_>, from: &str, name: &str, language: &str) -> String {
    let place = client.result_at("definition", from, name)[0].take();
    let uri = place["uri"].as_str().unwrap().to_owned();
    let text = client.sandbox.read(uri.strip_prefix("file://").unwrap());
    let line = text.lines().nth(place["range"]["start"]["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().contains(name));
    client.open_as(&uri, language, &text);
    client.expect_errors(&uri, &[]);
    let hover = client.result(
        "textDocument/hover",
        json!({ "textDocument": place, "position": place["range"]["start"] }),
    );
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with(name), "{hover}");
    uri
}

#[test]
fn jumps_into_the_built_in_libraries_open_a_copy_in_the_cache() {
    let sandbox = Sandbox::new(&[]);
    let mut client = Client::start(&sandbox);
    for (name, language, text) in
        [("a.v", "hindsight-v", "filter"), ("A.elm", "elm", "x = List.filter")]
    {
        client.open_as(name, language, text);
        let uri = jump(&mut client, name, "filter", language);
        assert!(uri.starts_with(&client.uri("../cache/hindsight")), "{uri}");
    }
}

#[test]
fn jumps_go_into_a_dependency_and_on_into_the_version_that_the_project_pins() {
    let sandbox = Sandbox::elm(&[("Main", "import Outer\nx = Outer.outer")]);
    sandbox.install(
        "a/outer",
        "1.0.0",
        &[("a/inner", "1.0.0 <= v < 2.0.0")],
        &[("Outer", "import Inner\nouter = Inner.inner")],
    );
    for version in ["1.0.0", "1.1.0"] {
        sandbox.install("a/inner", version, &[], &[("Inner", "inner = 1")]);
    }
    let mut manifest = application(&[("a/outer", "1.0.0")]);
    manifest["dependencies"]["indirect"]["a/inner"] = json!("1.0.0");
    sandbox.write("elm.json", manifest.to_string());
    let mut client = opened(&sandbox, json!({}));
    let outer = jump(&mut client, MAIN, "outer", "elm");
    assert!(jump(&mut client, &outer, "inner", "elm").ends_with("a/inner/1.0.0/src/Inner.elm"));
    assert_eq!(
        client.error("textDocument/rename", rename_params(&client, "outer", "other")).0,
        REFUSED
    );
}

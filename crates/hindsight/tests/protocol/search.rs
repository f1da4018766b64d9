//! Search by type.

use serde_json::json;

use crate::client::{Client, each, range};
use crate::support::{NAT, Sandbox};

#[test]
fn a_search_by_type_gives_places_or_the_reason_why_not() {
    let sandbox = Sandbox::new(&[("a.thm", NAT)]);
    let mut client = Client::start(&sandbox);
    let found = client.result("hindsight/searchByType", json!({ "query": "Nat -> Nat" }));
    let location = json!({ "uri": client.uri("a.thm"), "range": range((0, 13), (0, 14)) });
    assert_eq!(each(&found["matches"], "/location"), [location]);

    let params = json!({ "query": "Nat ->", "textDocument": { "uri": client.uri("a.thm") } });
    let (_, reason) = client.error("hindsight/searchByType", params);
    assert_eq!(reason, "at the end of `Nat ->`: expected a type after this");

    let symbols = client.result("workspace/symbol", json!({ "query": "Nat -> Nat" }));
    assert_eq!(each(&symbols, "/name"), ["S : Nat -> Nat"]);
}

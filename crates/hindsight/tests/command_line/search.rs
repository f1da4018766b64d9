//! `search`.

use serde_json::json;

use crate::run::finish;
use crate::support::{NAT, Sandbox, application};

fn search(sandbox: &Sandbox, arguments: &[&str]) -> crate::run::Ran {
    finish(sandbox.hindsight().arg("search").args(arguments), "")
}

#[test]
fn a_project_and_its_packages_are_searched() {
    let sandbox =
        Sandbox::elm(&[("Main", "import Wrap\nown : Char -> a -> Wrap.Box a\nown = own")]);
    let wrap = "type Box a = Box\nwrap : a -> Char -> Box a\nwrap _ _ = Box";
    sandbox.install("a/wrap", "1.0.0", &[], &[("Wrap", wrap)]);
    sandbox.write("elm.json", application(&[("a/wrap", "1.0.0")]).to_string());
    let file = std::path::Path::new("src").join("Main.elm");

    let ran = search(&sandbox, &["x -> Char -> Box x"]);
    let expected = format!(
        "Wrap.wrap : a -> Char -> Box a  (a/wrap)\n\
         Main.own : Char -> a -> Box a  ({}:4; in another order)\n",
        file.display()
    );
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, &*expected, ""));

    let ran = search(&sandbox, &["Char -> x -> Box x", "--format", "json", "--limit", "1"]);
    let own = json!({
        "name": "own", "module": "Main", "package": null, "type": "Char -> a -> Box a",
        "fit": "exact", "isReordered": false, "isExposed": true,
        "file": file, "line": 4, "column": 1, "endLine": 4, "endColumn": 4,
    });
    assert_eq!(ran.json(), json!({ "matches": [own], "leftOut": 1 }));
}

#[test]
fn a_type_is_refused_only_if_no_language_reads_it() {
    let sandbox = Sandbox::new(&[("a.thm", NAT), ("b.tml", "let one = 1")]);
    assert_eq!(search(&sandbox, &["Nat -> Nat"]).out, "S : Nat -> Nat  (a.thm:1)\n");
    assert_eq!(search(&sandbox, &["int"]).out, "one : int  (b.tml:1)\n");
    let ran = search(&sandbox, &["Natt", "a.thm"]);
    assert_eq!(
        (ran.status, &*ran.err),
        (2, "hindsight: there is no type `Natt`; did you mean `Nat`?\n")
    );
    let ran = search(&sandbox, &["Nat -> Nat -> Nat"]);
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "", "Nothing has that type.\n"));
}

#[test]
fn without_files_the_library_is_searched() {
    let sandbox = Sandbox::new(&[]);
    assert!(search(&sandbox, &["List a -> Maybe a"]).out.starts_with("List.head : "));
    assert!(search(&sandbox, &["[a] -> Int", "-l", "v"]).out.starts_with("length : "));
}

#[test]
fn a_name_of_the_core_package_is_listed_once_beside_a_loose_file() {
    let sandbox = Sandbox::tested();
    sandbox.write("../loose/Loose.elm", "module Loose exposing (one)\none = 1\n");
    let ran = search(&sandbox, &["List a -> Maybe a", ".", "../loose"]);
    assert_eq!(ran.out.matches("List.head ").count(), 1, "{ran:?}");
}

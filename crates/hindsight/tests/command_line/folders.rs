//! How THM's and V's files find each other.

use crate::support::{NAT, Sandbox};

#[test]
fn a_thm_name_comes_from_the_prelude_or_else_from_the_one_file_that_has_it() {
    let sandbox = Sandbox::new(&[
        ("prelude.thm", "type Bool [ True False ]\nfirst = True;"),
        ("nat.thm", &format!("{NAT}first = Z;\nlater = Z;")),
        ("use.thm", "a = first;\nb = later;\nlater = True;"),
        ("sub/far.thm", "c = Z;"),
    ]);
    sandbox.expect_output("types use.thm", "a : Bool\nb : Nat\nlater : Bool");
    sandbox.expect_errors("", &["sub/far.thm:1 unknown-name"]);
    sandbox.write("more.thm", "later x = x;");
    sandbox.expect_errors("use.thm", &["use.thm:2 ambiguous-name"]);
    let drawing = sandbox.run("check use.thm").out;
    assert!(drawing.contains("more.thm") && drawing.contains("nat.thm"), "{drawing}");
}

#[test]
fn hindsight_toml_fixes_the_order() {
    let sandbox = Sandbox::new(&[
        ("hindsight.toml", "[thm]\nload = [\"lib/nat.thm\", \"b.thm\", \"a.thm\"]"),
        ("lib/nat.thm", NAT),
        ("a.thm", "n = S n;\nlast = n;"),
        ("b.thm", "n = Z;"),
        ("app/unlisted.thm", "m = S last;"),
    ]);
    sandbox.expect_errors("", &[]);
    sandbox.expect_output("run app/unlisted.thm -e m", "S (S Z) : Nat");
    sandbox.write("b.thm", "n = last;");
    sandbox.expect_errors("", &["b.thm:1 unknown-name"]);
}

#[test]
fn a_bad_hindsight_toml_gives_one_diagnostic_at_its_place() {
    let cases = [
        ("\n[thm", ""),
        ("\n[tmh]", "`tmh` is not a language"),
        ("\nversion = 1", "invalid type: integer `1`, expected a table such as `[thm]`"),
        (
            "[hints]\nunused-exprt = false",
            "`unused-exprt` is not a hint; did you mean `unused-export`",
        ),
        ("[thm]\nlaod = []", "unknown field `laod`"),
        ("[thm]\nload = \"a.thm\"", "invalid type"),
        ("[thm]\nload = [\"gone.thm\"]", "`load` lists `gone.thm`, but there is no such file"),
        ("[thm]\nload = [\"a.thm\", \"./a.thm\"]", "`load` lists `./a.thm` twice"),
        ("[v]\nload = []", "V has no use for `load`"),
    ];
    for (text, reason) in cases {
        let sandbox =
            Sandbox::new(&[("hindsight.toml", text), ("a.thm", NAT), ("b.thm", "z = Z;")]);
        sandbox.expect_errors(
            "",
            &[&format!("hindsight.toml:2 bad-manifest: hindsight.toml is not valid: {reason}")],
        );
    }
}

#[test]
fn v_imports_are_relative_to_the_importer_and_pass_on_what_they_import() {
    let sandbox = Sandbox::new(&[
        (
            "main.v",
            "import \"lib/left\";\nimport \"lib/right.v\";\nlet n: Count = left <+> right + base;\nn",
        ),
        ("lib/left.v", "import \"../base\";\nlet left = base;"),
        ("lib/right.v", "import \"../base\";\nlet right = base + 1;"),
        ("base.v", "type alias Count = Int;\nlet infixl 7 (<+>) a b = a * 10 + b;\nlet base = 1;"),
    ]);
    sandbox.expect_output("run main.v", "13 : Int");
    let absolute = sandbox.path("base").display().to_string().replace('\\', "/");
    sandbox.expect_output(&format!("run -l v -e import \"{absolute}\"; base"), "1 : Int");
}

#[test]
fn a_failed_v_import_is_one_error_at_the_import() {
    let sandbox = Sandbox::new(&[
        ("a.v", "\nimport \"gone\";\nfromGone 1"),
        ("b.v", "import \"program\";\n2"),
        ("c.v", "let mine = 1;\nimport \"nosy\";\nmine"),
        ("nosy.v", "let x = mine;"),
        ("program.v", "1"),
    ]);
    let missing = "a.v:2 unknown-module: there is no file `gone.v` to import";
    sandbox.expect_errors("", &[missing, "b.v:1 unknown-module", "nosy.v:1 unknown-name"]);
    assert_eq!(sandbox.run("run c.v").status, 1);
}

#[test]
fn cycles_name_their_files_on_any_thread() {
    let sandbox = Sandbox::new(&[
        ("a.thm", "a = b;"),
        ("b.thm", "b = a;"),
        ("own.v", "import \"own\";\nlet o = 1;"),
        ("x.v", "import \"y\";\nlet x = y;"),
        ("y.v", "import \"./x.v\";\nlet y = x;"),
    ]);
    let expected = [
        "a.thm:1 import-cycle: these files need each other in a circle: a.thm → b.thm → a.thm",
        "b.thm:1 import-cycle",
        "own.v:1 import-cycle",
        "x.v:1 import-cycle: these files need each other in a circle: x.v → y.v → x.v",
        "y.v:1 import-cycle",
    ];
    (0..10).for_each(|_| sandbox.expect_errors("", &expected));
    for command in ["run x.v -e x", "run a.thm -e a", "step a.thm -e a", "explain a.thm -e a"] {
        assert_eq!(sandbox.run(command).status, 1, "{command}");
    }
}

#[cfg(unix)]
#[test]
fn a_cycle_through_a_link_closes() {
    let sandbox = Sandbox::new(&[
        ("a.v", "import \"loop/b\";\nlet a = 1;"),
        ("b.v", "import \"loop/a\";\nlet b = 1;"),
    ]);
    sandbox.link("loop", ".");
    sandbox.expect_errors("", &["a.v:1 import-cycle", "b.v:1 import-cycle"]);
}

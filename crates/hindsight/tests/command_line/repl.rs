//! The REPL, from a pipe.

use crate::run::Running;
use crate::support::{NAT, Sandbox};

/// In a transcript, lines that start with `>` are typed, and the others are printed.
#[track_caller]
fn expect_session(sandbox: &Sandbox, arguments: &str, transcript: &str) {
    let (typed, printed): (Vec<&str>, Vec<&str>) =
        transcript.trim().lines().map(str::trim).partition(|line| line.starts_with('>'));
    let input: Vec<&str> = typed.iter().map(|line| line.get(2..).unwrap_or("")).collect();
    let ran = sandbox.run_with(&format!("repl {arguments}"), input.join("\n"));
    assert_eq!((ran.out.lines().collect(), &*ran.err, ran.status), (printed, "", 0));
}

#[test]
fn thm() {
    let transcript = r"
        > type Bool [ True
        > False ]
        > not b =
        > case[Bool] b False True;
        not : Bool -> Bool
        > # a comment
        > not True
        False : Bool
        > :type \x. not x
        \x. not x : Bool -> Bool
        > :quit
        > True";
    expect_session(&Sandbox::new(&[]), "-l thm", transcript);
}

#[test]
fn tinyml() {
    let transcript = "
        > let x = 1;;
        x : int
        > let add y =
        >   y + x
        add : int -> int
        > let x = true
        x : bool
        > if x then add 1
        > else 0
        2 : int
        > :t add
        add : int -> int";
    expect_session(&Sandbox::new(&[]), "-l tinyml", transcript);
}

#[test]
fn v() {
    let transcript = r#"
        > import "lib";
        > let two = one + 1;
        two : Int
        > match two with
        > | 0 -> False
        > | _ -> True
        True : Bool
        > two
        2 : Int"#;
    expect_session(&Sandbox::new(&[("lib.v", "let one = 1;")]), "-l v", transcript);
}

#[test]
fn elm() {
    let transcript = "
        > next : Int -> Int
        > next n =
        >   n
        >     + 1
        next : Int -> Int
        > type Side
        >   = Left
        >   | Right
        > case Right of
        >   Left -> 0
        >   Right -> next 1
        >
        2 : Int
        > import List as L
        > L.map next [ 1 ]
        [2] : List Int";
    expect_session(&Sandbox::new(&[]), "-l elm", transcript);
}

#[test]
fn a_file_decides_the_language_and_brings_its_names() {
    let sandbox = Sandbox::new(&[("my nat.thm", NAT), ("a.tml", "let a = 1;;")]);
    expect_session(&sandbox, "a.tml", "> a\n1 : int");
    expect_session(&sandbox, "", "> :load my nat.thm\nLoaded 1 file.\n> S Z\nS Z : Nat");
    let sandbox = Sandbox::elm(&[("Main", "x = 'x'"), ("Other", "y = 'y'")]);
    expect_session(
        &sandbox,
        "src/Main.elm",
        "> import Other\n> (x, Other.y)\n('x','y') : ( Char, Char )",
    );
}

#[test]
fn errors_leave_it_running_and_define_nothing() {
    let input = "let x = 1\r\nlet x = oops\r\nlet x = 1 / 0\r\n)\r\n(1,\r\n\r\n(2,\r\n:nope\r\n:type\r\n:load missing.tml\r\n:load -\r\n:help\r\nx";
    let ran = Sandbox::new(&[]).run_with("repl -l tinyml", input);
    assert!(
        ran.status == 0 && ran.out.contains(":reload") && ran.out.ends_with("\n1 : int\n"),
        "{ran:?}"
    );
    assert_eq!(ran.err.matches("error[syntax]").count(), 3, "{}", ran.err);
    for complaint in
        ["`oops`", "division by zero", "no command :nope", ":type needs", "cannot read missing.tml"]
    {
        assert!(ran.err.contains(complaint), "{complaint}: {}", ran.err);
    }
}

#[test]
fn reload_reads_the_files_again_and_keeps_the_definitions() {
    let sandbox = Sandbox::new(&[("a.tml", "let a = 1;;")]);
    let mut repl = Running::start(sandbox.hindsight().args(["repl", "a.tml"]));
    repl.send("let b = (a, a)\n");
    repl.wait_for("b : int * int");
    sandbox.write("a.tml", "let a = true;;");
    repl.send(":reload\nb\n");
    repl.wait_for("(true, true) : bool * bool");
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_an_evaluation_and_leaves_it_running() {
    let sandbox = Sandbox::new(&[]);
    let mut repl = Running::start(sandbox.hindsight().args(["repl", "-l", "elm"]));
    repl.send(&format!("{}\n", crate::evaluate::ENDLESS));
    repl.wait_for("started");
    repl.interrupt();
    repl.wait_for("interrupted");
    repl.send("'a'\n");
    repl.wait_for("'a' : Char");
}

//! What differs on a terminal. `script`, of util-linux, supplies one.

use std::process::Command;

use crate::run::{Running, finish};
use crate::support::Sandbox;

fn on_terminal(sandbox: &Sandbox, arguments: &str) -> Command {
    let mut command = sandbox.command("script");
    command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
    command.envs([
        ("TERM", "xterm"),
        ("SHELL", "/bin/sh"),
        ("PROGRAM", env!("CARGO_BIN_EXE_hindsight")),
    ]);
    command.args([
        "--quiet",
        "--return",
        "--command",
        &format!("exec \"$PROGRAM\" {arguments}"),
        "/dev/null",
    ]);
    command
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let sandbox = Sandbox::new(&[("a.tml", "oops")]);
    let cases = [("NO_COLOR", "", true), ("NO_COLOR", "1", false), ("TERM", "dumb", false)];
    for (variable, value, is_coloured) in cases {
        let ran = finish(on_terminal(&sandbox, "check").env(variable, value), "");
        assert!(ran.status == 1 && ran.out.contains("unknown name"), "{ran:?}");
        assert_eq!(ran.out.contains("\u{1b}[0m"), is_coloured, "{variable}={value}");
    }
}

#[test]
fn the_repl_completes_remembers_and_outlives_ctrl_c() {
    // The editor asks for bracketed paste whenever it starts on a line.
    const PROMPT: &str = "\u{1b}[?2004h";
    let sandbox = Sandbox::new(&[]);
    let sessions: [&[(&str, &str)]; 2] = [
        &[
            ("String.isEm\t \"\"\r", "True : Bool"),
            ("half typed\u{3}", "\u{1b}[?2004l"),
            (&format!("{}\r", crate::evaluate::ENDLESS), "started: 1"),
        ],
        &[("\u{1b}[A\u{1b}[A\r", "True : Bool")],
    ];
    for (count, session) in sessions.into_iter().enumerate() {
        let mut repl = Running::start(&mut on_terminal(&sandbox, "repl"));
        for (typed, printed) in session {
            repl.wait_for(PROMPT);
            repl.send(typed);
            repl.wait_for(printed);
        }
        if count == 0 {
            repl.send("\u{3}");
            repl.wait_for("interrupted");
        }
        repl.wait_for(PROMPT);
        repl.send("\u{4}");
        assert_eq!(repl.child.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn an_entry_that_is_under_way_runs_until_it_is_closed() {
    const PROMPT: &str = "\u{1b}[?2004h";
    let sessions = [
        (
            "thm",
            "type N [ Z S(N) ]|fix add m n =|  case[N] m n|  (\\p. S (add p n));|add (S Z) Z",
            "S Z : N",
        ),
        ("thm", "type N [ Z S(N) ]|pred n = case[N] n Z|  (\\p. p);|pred (S Z)", "Z : N\r"),
        ("tinyml", "let f n = if n = 0 then 1|else n|* 2;;|f 3", "6 : int"),
        ("v", "let f n =|n|+ 1;|f 3", "4 : Int"),
        ("elm", "f n =|  n|  * 2||f 3", "6 : number"),
        ("elm", "f n = n|  * 2||f 3", "6 : number"),
    ];
    for (language, lines, wanted) in sessions {
        let sandbox = Sandbox::new(&[]);
        let mut repl = Running::start(&mut on_terminal(&sandbox, &format!("repl -l {language}")));
        for line in lines.split('|') {
            repl.wait_for(PROMPT);
            repl.send(&format!("{line}\r"));
        }
        repl.wait_for(wanted);
        repl.wait_for(PROMPT);
        repl.send("\u{4}");
        assert_eq!(repl.child.wait().unwrap().code(), Some(0));
    }
}

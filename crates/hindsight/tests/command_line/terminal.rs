//! What differs on a terminal. `script`, of util-linux, supplies one.

use std::process::Command;

use crate::run::finish;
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
        &format!("\"$PROGRAM\" {arguments}"),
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

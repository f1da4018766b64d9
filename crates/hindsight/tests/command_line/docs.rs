//! The manual's `console` blocks print what they show. `UPDATE_ANSWERS=1` rewrites them.
//!
//! Each line that starts with `$` is given to a shell, in a folder that has a copy of `examples`.
//! The lines below it are its output, but for those after the REPL's prompts, which are its input.

use std::fs;
use std::path::{Path, PathBuf};

use crate::run::finish;
use crate::support::Sandbox;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A command may change files, so it never sees the repository's own.
fn copy(sandbox: &Sandbox, name: &str) {
    match fs::read_dir(repository().join(name)) {
        Ok(entries) => entries
            .for_each(|it| copy(sandbox, &format!("{name}/{}", it.unwrap().file_name().display()))),
        Err(_) => sandbox.write(name, fs::read(repository().join(name)).unwrap()),
    }
}

fn output(sandbox: &Sandbox, command: &str, input: &str) -> String {
    let script = format!("exec 2>&1; hindsight() {{ \"$PROGRAM\" \"$@\"; }}; {command}");
    let mut shell = sandbox.command("/bin/sh");
    shell.env("PROGRAM", env!("CARGO_BIN_EXE_hindsight"));
    finish(shell.args(["-c", &script]), input).out
}

/// A command with what it prints now. A session is right if it prints what it shows, in that order.
fn replayed(sandbox: &Sandbox, example: &str) -> String {
    let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
    let is_typed = |line: &&str| command.contains(" repl") && line.starts_with(['>', '|']);
    let (typed, printed): (Vec<&str>, Vec<&str>) = shown.lines().partition(is_typed);
    let input: String = typed.iter().flat_map(|line| [line.get(2..).unwrap_or(""), "\n"]).collect();
    let found = output(sandbox, command, &input);
    match found.trim_end() == printed.join("\n").trim_end() {
        true => example.trim_end().to_owned(),
        false => format!("{command}\n{}", found.trim_end()),
    }
}

/// The page with each example as it is now, and how many there are.
fn current(sandbox: &Sandbox, page: &str) -> (String, usize) {
    const FENCE: &str = "```console\n$ ";
    let mut parts = page.split(FENCE);
    let (mut text, mut count) = (parts.next().unwrap_or_default().to_owned(), 0);
    for part in parts {
        let (block, rest) = part.split_once("\n```").expect("a closing fence");
        let examples = block.split("\n$ ").map(|example| {
            count += 1;
            replayed(sandbox, example) + if example.ends_with('\n') { "\n" } else { "" }
        });
        text += &format!("{FENCE}{}\n```{rest}", examples.collect::<Vec<_>>().join("\n$ "));
    }
    (text, count)
}

#[test]
fn console_blocks_print_what_they_show() {
    let (mut examples, mut faults) = (0, String::new());
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for path in pages.chain([repository().join("README.md")]) {
        let is_page = path.extension().is_some_and(|extension| extension == "md");
        if !is_page {
            continue;
        }
        let page = hir::with_plain_line_ends(&fs::read_to_string(&path).unwrap());
        let sandbox = Sandbox::new(&[]);
        copy(&sandbox, "examples");
        let (now, count) = current(&sandbox, &page);
        examples += count;
        if now != page && std::env::var_os("UPDATE_ANSWERS").is_some() {
            fs::write(&path, now).unwrap();
        } else if now != page {
            faults += &format!(
                "{}:\n{}",
                path.display(),
                similar::TextDiff::from_lines(&page, &now).unified_diff()
            );
        }
    }
    assert!(faults.is_empty() && examples > 20, "{examples} examples\n{faults}");
}

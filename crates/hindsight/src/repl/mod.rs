//! `hindsight repl`. Each entry is a small file that continues the loaded files and earlier entries.

mod editor;
mod session;

use std::io::{BufRead, IsTerminal};

use self::editor::Editor;
use self::session::Session;
use crate::cli::Repl;
use crate::output::Output;
use crate::{Outcome, Result, interrupt};

pub(crate) enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Abandoned,
    End,
}

pub fn run(arguments: &Repl) -> Result {
    let session = std::rc::Rc::new(std::cell::RefCell::new(Session::start(arguments)?));
    interrupt::listen();
    let mut editor =
        std::io::stdin().is_terminal().then(|| Editor::new(session.clone())).transpose()?;
    if editor.is_some() {
        let title = session.borrow().language().about().title;
        Output::stdout().line(format_args!(
            "Hindsight {}, {title}. Type :help for help.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    let mut piped = editor
        .is_none()
        .then(|| std::io::stdin().lock().split(b'\n').map_while(std::io::Result::ok));
    let mut entry = String::new();
    loop {
        let line = match (&mut editor, piped.as_mut().and_then(Iterator::next)) {
            (Some(editor), _) => editor.read(&entry),
            (None, Some(bytes)) => {
                Line::Text(project::decode(&bytes).text.trim_end_matches('\r').to_owned())
            }
            (None, None) => Line::End,
        };
        let is_last = matches!(line, Line::End);
        match line {
            Line::Abandoned => entry.clear(),
            Line::Text(text) => entry += &format!("{text}\n"),
            Line::End => {}
        }
        if !is_last && session.borrow().wants_more(&entry) {
            continue;
        }
        let entry = std::mem::take(&mut entry);
        editor.iter_mut().for_each(|editor| editor.remember(entry.trim_end()));
        interrupt::reset();
        if session.borrow_mut().enter(entry.trim_end()).is_break() || is_last {
            return Ok(Outcome::Clean);
        }
    }
}

//! `hindsight repl`. Each entry is a small file that continues the loaded files and earlier entries.

mod editor;
mod entry;
mod options;
mod pipe;
mod session;

use std::cell::RefCell;
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::rc::Rc;

use self::editor::Editor;
use self::entry::Entry;
use self::pipe::Pipe;
use self::session::Session;
use crate::cli;
use crate::output::Output;
use crate::{Result, Status, interrupt};

pub(crate) enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Abandoned,
    End,
}

enum Input {
    Terminal(Box<Editor>),
    Pipe(Pipe),
}

struct Repl {
    session: Rc<RefCell<Session>>,
    input: Input,
    entry: Entry,
    /// On a terminal, the last entry, if it defined something in one line and had no terminator.
    unclosed: Entry,
}

pub fn run(arguments: &cli::Repl) -> Result {
    let session = Rc::new(RefCell::new(Session::start(arguments)?));
    let input = if std::io::stdin().is_terminal() {
        let (version, title) =
            (env!("CARGO_PKG_VERSION"), session.borrow().language().about().title);
        Output::stdout().line(format_args!("Hindsight {version}, {title}. Type :help for help."));
        Input::Terminal(Box::new(Editor::new(session.clone())?))
    } else {
        Input::Pipe(Pipe::new())
    };
    // The editor takes Ctrl-C for itself when it is made, so this comes after it.
    interrupt::listen();
    let mut repl = Repl { session, input, entry: Entry::default(), unclosed: Entry::default() };
    while repl.take_line().is_continue() {}
    Ok(Status::Clean)
}

impl Repl {
    fn take_line(&mut self) -> ControlFlow<()> {
        let line = match &mut self.input {
            Input::Terminal(editor) => editor.read(&self.entry.0),
            Input::Pipe(pipe) => pipe.read(),
        };
        let text = match line {
            Line::Text(text) => text,
            Line::Abandoned => {
                self.entry = Entry::default();
                return ControlFlow::Continue(());
            }
            Line::End => {
                self.enter()?;
                return ControlFlow::Break(());
            }
        };
        match &self.input {
            Input::Terminal(_) => self.take_typed(&text),
            Input::Pipe(pipe) => self.take_piped(&text, pipe.peek()),
        }
    }

    /// What is typed next cannot be seen, so an entry of several lines runs until it is closed.
    fn take_typed(&mut self, line: &str) -> ControlFlow<()> {
        let language = self.session.borrow().language();
        let last = std::mem::take(&mut self.unclosed);
        if last.is_resumed_by(language, line) {
            self.session.borrow_mut().take_back_last_definition();
            self.entry = last;
        }
        if entry::is_command(line) {
            self.enter()?;
        }
        self.entry.0 += &format!("{line}\n");
        if self.entry.wants_more(language) || self.entry.is_under_way(language) {
            return ControlFlow::Continue(());
        }
        let (typed, defined) = (Entry(self.entry.0.clone()), self.session.borrow().definitions());
        self.enter()?;
        if typed.is_unclosed(language) && self.session.borrow().definitions() > defined {
            self.unclosed = typed;
        }
        ControlFlow::Continue(())
    }

    fn take_piped(&mut self, line: &str, next: Option<String>) -> ControlFlow<()> {
        let language = self.session.borrow().language();
        if self.entry.is_ended_by(language, line) {
            self.enter()?;
        }
        self.entry.0 += &format!("{line}\n");
        let goes_on = self.entry.wants_more(language)
            || next.is_some_and(|next| self.entry.is_continued_by(language, &next));
        if goes_on { ControlFlow::Continue(()) } else { self.enter() }
    }

    fn enter(&mut self) -> ControlFlow<()> {
        let Entry(text) = std::mem::take(&mut self.entry);
        if text.trim().is_empty() {
            return ControlFlow::Continue(());
        }
        if let Input::Terminal(editor) = &mut self.input {
            editor.remember(text.trim_end());
        }
        interrupt::reset();
        self.session.borrow_mut().enter(text.trim_end())
    }
}

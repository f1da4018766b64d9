//! What commands print: text for people, drawn with codespan-reporting, and JSON for programs.

mod excerpts;
mod help;
mod json;

use std::io::{IsTerminal, Write};

use codespan_reporting::diagnostic::{self as drawn, Label};
use codespan_reporting::term::termcolor::{
    Color, ColorChoice, ColorSpec, StandardStream, WriteColor,
};
use hir::FileId;
use ide::{Action, Diagnostic, FileRange};
use project::Snapshot;
use serde::Serialize;

use self::excerpts::{Excerpts, printable};
pub use self::json::{JsonDiagnostics, Place};

/// A stream on which a closed pipe is no error: the command still ends with its own status.
pub struct Output(StandardStream);

fn colour(is_terminal: bool) -> ColorChoice {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if is_terminal && !is_refused && !is_dumb { ColorChoice::Always } else { ColorChoice::Never }
}

impl Output {
    pub fn stdout() -> Self {
        Output(StandardStream::stdout(colour(std::io::stdout().is_terminal())))
    }

    pub fn stderr() -> Self {
        Output(StandardStream::stderr(colour(std::io::stderr().is_terminal())))
    }

    pub fn text(&mut self, text: &str) {
        let _ = self.0.write_all(text.as_bytes()).and_then(|()| self.0.flush());
    }

    pub fn line(&mut self, line: impl std::fmt::Display) {
        self.text(&format!("{line}\n"));
    }

    /// For text of the user's, whose control characters must not reach the terminal.
    pub fn coloured(&mut self, colour: Option<Color>, text: &str) {
        let _ = self.0.set_color(ColorSpec::new().set_fg(colour));
        self.text(&text.split('\n').map(printable).collect::<Vec<_>>().join("\n"));
        let _ = self.0.reset();
    }

    pub fn json(&mut self, value: &impl Serialize) {
        self.line(serde_json::to_string(value).unwrap_or_default());
    }

    pub fn diagnostics(&mut self, snapshot: &Snapshot, diagnostics: &[Diagnostic]) {
        let mut fixes = Fixes::default();
        for diagnostic in diagnostics {
            let kind = if diagnostic.is_error() {
                drawn::Diagnostic::error()
            } else {
                drawn::Diagnostic::help()
            };
            let (db, file) = (snapshot.db(), diagnostic.place.file);
            let help = fixes.of(snapshot, diagnostic).find(|fix| fix.is_preferred).map(|fix| {
                let lines = help::help(
                    fix,
                    &analysis::source(db, file).text,
                    analysis::line_index(db, file),
                );
                lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
            });
            let related =
                diagnostic.related.iter().map(|related| (related.place, related.message.as_str()));
            self.draw(
                snapshot,
                kind.with_code(diagnostic.code.as_str()).with_notes(help.into_iter().collect()),
                &diagnostic.message,
                [(diagnostic.place, "")].into_iter().chain(related),
            );
        }
    }

    /// A failure at run time.
    pub fn failure(&mut self, snapshot: &Snapshot, message: &str, place: Option<FileRange>) {
        self.draw(
            snapshot,
            drawn::Diagnostic::error(),
            message,
            place.map(|place| (place, "")).into_iter(),
        );
    }

    fn draw<'a>(
        &mut self,
        snapshot: &Snapshot,
        mut drawing: drawn::Diagnostic<usize>,
        message: &str,
        places: impl Iterator<Item = (FileRange, &'a str)>,
    ) {
        let mut lines = message.lines().map(|line| printable(&abridged(line)));
        drawing.message = lines.next().unwrap_or_default();
        drawing.notes.splice(..0, lines);
        let mut excerpts = Excerpts::default();
        for (at, (place, text)) in places.enumerate() {
            match excerpts.add(snapshot, place) {
                Some((id, range)) if at == 0 => drawing.labels.push(Label::primary(id, range)),
                Some((id, range)) => drawing
                    .labels
                    .push(Label::secondary(id, range).with_message(printable(&abridged(text)))),
                None => {
                    let Place { file, line, column, .. } = Place::of(snapshot, place);
                    drawing
                        .notes
                        .push(printable(format!("at {file}:{line}:{column} {text}").trim_end()));
                }
            }
        }
        let _ = codespan_reporting::term::emit_to_write_style(
            &mut self.0,
            &Default::default(),
            &excerpts,
            &drawing,
        );
    }
}

/// The fixes of the file whose diagnostics are being printed.
#[derive(Default)]
struct Fixes {
    file: Option<FileId>,
    all: Vec<Action>,
}

impl Fixes {
    /// The likeliest first.
    fn of(
        &mut self,
        snapshot: &Snapshot,
        diagnostic: &Diagnostic,
    ) -> impl Iterator<Item = &Action> {
        let FileRange { file, range } = diagnostic.place;
        // A manifest has no fixes, and looking for them would check its text as if it were code.
        if diagnostic.is_error() && self.file != Some(file) && snapshot.language(file).is_some() {
            *self = Fixes { file: Some(file), all: ide::fixes(snapshot.db(), file) };
        }
        let mended = (diagnostic.code, range);
        self.all.iter().filter(move |fix| fix.mends == Some(mended))
    }
}

/// A message may quote the input, where one word can be megabytes long. Such a word loses its middle.
pub fn abridged(message: &str) -> String {
    const LONGEST_WORD: usize = 400;
    const KEPT_AT_EACH_END: usize = 40;
    let words = message.split(' ').map(|word| {
        if word.len() <= LONGEST_WORD {
            return word.to_owned();
        }
        let [start, end] = [KEPT_AT_EACH_END, word.len() - KEPT_AT_EACH_END]
            .map(|at| word.floor_char_boundary(at));
        format!("{}…{}", &word[..start], &word[end..])
    });
    words.collect::<Vec<_>>().join(" ")
}

/// From the current folder, if the file is below it.
pub fn file_name(snapshot: &Snapshot, file: FileId) -> String {
    let Some(path) = snapshot.path(file) else {
        return analysis::file_info(snapshot.db(), file).label.clone();
    };
    std::env::current_dir()
        .ok()
        .and_then(|folder| path.strip_prefix(folder).ok())
        .filter(|relative| !relative.as_os_str().is_empty())
        .unwrap_or(&path)
        .display()
        .to_string()
}

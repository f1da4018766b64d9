//! Where one entry ends and the next begins.

use hir::{Lang, Origin};
use syntax::Tree;

use super::options;
use super::session::full_name;
use crate::cli::{ExplainOptions, StepOptions};

/// The lines that have been read and not yet entered.
#[derive(Default)]
pub struct Entry(pub String);

pub fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|name| name.starts_with(char::is_alphabetic))
}

fn indentation(text: &str) -> usize {
    text.len() - text.trim_start().len()
}

/// `None` for a text that holds no code.
fn parse(language: Lang, text: &str) -> Option<Tree> {
    let code = match text.trim_start().strip_prefix(':') {
        Some(command) if is_command(text) => {
            let (name, rest) = command.split_once(char::is_whitespace)?;
            match full_name(name)? {
                ":type" => rest,
                ":explain" => options::split::<ExplainOptions>(rest).1,
                ":step" => options::split::<StepOptions>(rest).1,
                _ => return None,
            }
        }
        _ => text,
    };
    let origin = Origin { is_fragment: true, ..Origin::default() };
    (!code.trim().is_empty()).then(|| language.parse(code, &origin))
}

fn could_be_right(language: Lang, text: &str) -> bool {
    parse(language, text).is_some_and(|tree| tree.errors.is_empty() || tree.may_go_on)
}

impl Entry {
    /// Whether it stops short, or is laid out over lines and may have another.
    pub fn wants_more(&self, language: Lang) -> bool {
        self.is_open()
            && (self.is_long() || parse(language, &self.0).is_some_and(|tree| tree.may_go_on))
    }

    /// To parse an entry again after each line takes quadratic time. So a long one simply goes on
    /// until an empty line or a command.
    fn is_long(&self) -> bool {
        const MOST_LINES: usize = 300;
        const MOST_BYTES: usize = 64 << 10;
        let earlier_lines = if self.0.len() > MOST_BYTES { 1 } else { MOST_LINES };
        self.0.lines().nth(earlier_lines).is_some()
    }

    /// Whether it has more than one line and has not been closed. Someone who is typing it may have
    /// another line to come, however whole it looks.
    pub fn is_under_way(&self, language: Lang) -> bool {
        self.0.trim_start().lines().count() > 1 && self.is_unclosed(language)
    }

    /// Whether it is code that has met neither its terminator nor an empty line.
    pub fn is_unclosed(&self, language: Lang) -> bool {
        self.is_open()
            && parse(language, &self.0).is_some_and(|tree| {
                let last = tree.root().tokens().filter(|token| !token.group().is_trivia()).last();
                last.is_some_and(|last| Some(last.text()) != language.editing().idioms().terminator)
            })
    }

    /// Whether `line` plainly carries on an entry that has been entered. One blank may be a slip.
    pub fn is_resumed_by(&self, language: Lang, line: &str) -> bool {
        let is_indented = indentation(line) > indentation(&self.0) + 1 || line.starts_with('\t');
        (is_indented || !could_be_right(language, line)) && self.is_continued_by(language, line)
    }

    /// An empty line closes an entry.
    fn is_open(&self) -> bool {
        self.0.lines().last().is_some_and(|line| !line.trim().is_empty())
    }

    fn could_start_another(&self, language: Lang, line: &str) -> bool {
        indentation(line) <= indentation(&self.0) && could_be_right(language, line)
    }

    /// Whether `line` belongs to an entry that would be whole without it.
    pub fn is_continued_by(&self, language: Lang, line: &str) -> bool {
        self.is_open()
            && !line.trim().is_empty()
            && !is_command(line)
            && !self.could_start_another(language, line)
            && could_be_right(language, &[&self.0, line].concat())
    }

    /// Whether `line` is not part of an entry that was waiting for more.
    pub fn is_ended_by(&self, language: Lang, line: &str) -> bool {
        let is_whole = || parse(language, &self.0).is_some_and(|tree| tree.errors.is_empty());
        is_command(line)
            || (!self.is_long() && is_whole() && self.could_start_another(language, line))
    }
}

//! Lossless syntax trees, and what every front end needs to build one.
//!
//! Internal to Hindsight: this crate has no stable API.

mod kind;
mod lexer;
mod line_index;
mod parser;
mod tree;

pub use kind::{Class, Kind};
pub use lexer::{Flaw, Token, Tokens, nested_comment_length, only_token, stray_character};
pub use line_index::{LineIndex, Position, Unit};
pub use parser::{MAX_NESTING, Mark, Parser};
pub use rowan::{TextRange, TextSize};
pub use tree::{ErrorKind, Syntax, SyntaxError, Tree};

/// Runs one level of a recursion whose depth the input decides, growing the stack if need be.
#[inline]
pub fn with_stack<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, level)
}

/// The range between two byte offsets.
pub fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

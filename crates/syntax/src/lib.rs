//! Lossless syntax trees, and what every front end needs to build one and to read it.
//!
//! Internal to Hindsight: this crate has no stable API.

mod comments;
mod difference;
mod error;
mod kind;
mod lexer;
mod line_index;
mod parser;
mod tree;
pub mod view;

pub use comments::Documented;
pub use difference::{common_prefix, common_suffix};
pub use error::{ErrorKind, SyntaxError};
pub use kind::{Kind, KindGroup, KindSet};
pub use lexer::{Token, Tokens, nested_comment_length, only_token};
pub use line_index::{LineIndex, Position, Unit};
pub use parser::{MAX_NESTING, Mark, Parser};
pub use rowan::{TextRange, TextSize};
pub use tree::{Syntax, Tree};
pub use view::View;

/// Runs one level of a recursion whose depth the input decides, growing the stack if need be.
#[inline]
pub fn with_stack<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, level)
}

/// The range between two byte offsets.
pub fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

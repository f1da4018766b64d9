//! What stands between the client and tower-lsp, so that one bad message costs one reply.

mod filter;
mod guard;

pub use self::filter::MAX_MESSAGE_SIZE;
pub(crate) use self::filter::filtered_stdin;
pub(crate) use self::guard::Guard;

/// The method that the filter puts in place of a message that tower-lsp would end on. Its
/// parameters are the error to answer with.
const REFUSED: &str = "$/hindsight/refused";

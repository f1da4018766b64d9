//! What stands between the client and tower-lsp, so that one bad message costs one reply.

mod filter;
mod guard;
mod output;

pub use self::filter::MAX_MESSAGE_SIZE;
pub(crate) use self::filter::filtered_stdin;
pub(crate) use self::guard::Guard;
pub(crate) use self::output::stdout;

/// How much may wait between a standard stream's thread and the server.
const BYTES_IN_FLIGHT: usize = 1 << 20;

/// The method that the filter puts in place of a message that tower-lsp would end on. Its
/// parameters are the error to answer with.
const REFUSED: &str = "$/hindsight/refused";

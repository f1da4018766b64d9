//! The commands that answer once and end.

mod check;
mod evaluate;
mod explain;
mod fix;
mod format;
mod search;
mod test;
mod types;
mod watch;

pub use self::check::check;
pub use self::evaluate::{report_evaluation, run, runner};
pub use self::explain::{Asked, explain, step};
pub use self::format::format;
pub use self::search::search;
pub use self::test::test;
pub use self::types::types;

//! The language server: tower-lsp on tokio, over the `ide` crate.
//!
//! One thread handles messages in order and applies the client's changes. Requests read a snapshot
//! on a worker, and a checker thread works out diagnostics; a change cancels both. Two more threads
//! scan the workspace and watch the disk.
//!
//! Internal to Hindsight: this crate has no stable API.

mod abilities;
mod backend;
mod capabilities;
mod checker;
mod context;
mod diagnostics;
mod errors;
mod format;
mod handlers;
mod markup;
mod outbox;
mod programs;
mod protocol;
mod scanner;
mod session;
mod settings;
mod state;
mod status;
mod testing;
mod text;
mod transport;
mod uri;
mod workers;

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use hir::Lang;
use tower_lsp::{LspService, Server};

use crate::backend::Backend;
use crate::workers::Workers;

pub use transport::MAX_MESSAGE_SIZE;
pub use uri::PathStyle;
pub use workers::{STACK_SIZE, core_count};

/// Serves on standard input and output, and ends the process when the client is done.
pub fn serve(languages: &'static [Lang]) -> std::io::Result<std::convert::Infallible> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let workers = Workers::start()?;
    let status = Arc::new(AtomicI32::new(0));
    let (output, writing) = transport::stdout()?;
    let serving = async {
        let (service, socket) =
            LspService::build(|client| Backend::new(client, languages, workers))
                .custom_method("hindsight/hoverRange", Backend::hover_range)
                .custom_method("hindsight/explain", Backend::explain)
                .custom_method("hindsight/step", Backend::step)
                .custom_method("hindsight/evaluate", Backend::evaluate)
                .custom_method("hindsight/searchByType", Backend::search_by_type)
                .custom_method("hindsight/tests", Backend::tests)
                .custom_method("hindsight/runTests", Backend::run_tests)
                .custom_method("hindsight/fault", Backend::fault)
                .finish();
        // With tower-lsp's default of four messages at a time, a cancellation would wait behind the
        // requests that it is meant for.
        let server = Server::new(transport::filtered_stdin(status.clone()), output, socket)
            .concurrency_level(1 << 16);
        server.serve(transport::Guard(service)).await;
    };
    let outcome =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| runtime.block_on(serving)));
    // The last replies may still be on their way. A client that has gone does not need them.
    let _ = writing.join();
    std::process::exit(if outcome.is_ok() { status.load(Ordering::SeqCst) } else { 1 })
}

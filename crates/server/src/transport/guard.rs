//! Wraps the service: every request gets a reply, and `exit` ends the process.

use std::panic::AssertUnwindSafe;
use std::task::{Context, Poll};
use std::time::Duration;

use futures::future::{BoxFuture, FutureExt, ready};
use tower::Service;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::{ExitedError, LspService};

use super::REFUSED;
use crate::backend::{Backend, internal_error};

pub(crate) struct Guard {
    service: LspService<Backend>,
    was_shut_down: bool,
}

impl Guard {
    pub fn new(service: LspService<Backend>) -> Self {
        Guard { service, was_shut_down: false }
    }
}

impl Service<Request> for Guard {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = BoxFuture<'static, Result<Option<Response>, ExitedError>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        self.service.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let id = request.id().cloned();
        let refuse = |id: Option<_>, error| Ok(id.map(|id| Response::from_error(id, error)));
        match request.method() {
            REFUSED => {
                let error =
                    request.params().and_then(|params| serde_json::from_value(params.clone()).ok());
                return ready(refuse(id, error.unwrap_or_else(Error::invalid_request))).boxed();
            }
            // tower-lsp would leave these without any reply.
            method if method.starts_with("$/") && id.is_some() => {
                return ready(refuse(id, Error::method_not_found())).boxed();
            }
            "shutdown" => self.was_shut_down = true,
            "exit" => {
                let status = i32::from(!self.was_shut_down);
                return async move {
                    // A client may send this right behind `shutdown`, whose reply is still on its way.
                    tokio::time::sleep(Duration::from_millis(20)).await;
                    std::process::exit(status)
                }
                .boxed();
            }
            _ => {}
        }
        let handling = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        handling
            .map(move |outcome| outcome.unwrap_or_else(|panic| refuse(id, internal_error(&*panic))))
            .boxed()
    }
}

//! What the server is doing, or what keeps it from doing that well.

use hir::FileId;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::lsp_types::{Command, Url, notification};

use crate::context::Context;
use crate::protocol;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "lowercase")]
pub(crate) enum Status {
    Checking,
    Ready,
    Problem {
        /// A few words, for a status bar.
        summary: String,
        message: String,
        /// The manifest that has the problem.
        uri: Url,
        #[serde(skip_serializing_if = "Option::is_none")]
        remedy: Option<Box<Command>>,
    },
}

impl notification::Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "hindsight/status";
}

/// The problem of the first of the `open` files whose project has one.
pub(crate) fn problem(context: &Context, open: &[FileId]) -> Option<Status> {
    let problem = open.iter().find_map(|&file| context.snapshot.manifest_problem(file))?;
    let remedy = problem.fault.missing_packages().and_then(|missing| {
        let command =
            hir::TerminalCommand { program: missing.compiler, arguments: vec!["make".to_owned()] };
        in_terminal(&problem.folder, &command).map(Box::new)
    });
    let summary = match &remedy {
        Some(_) => "packages are missing".to_owned(),
        None => {
            format!("{} has a problem", context.snapshot.path(problem.file)?.file_name()?.display())
        }
    };
    let mut message = problem.fault.to_string();
    if remedy.is_some()
        && let Some(first) = message.get_mut(..1)
    {
        first.make_ascii_uppercase();
    }
    Some(Status::Problem { summary, message, uri: context.uri(problem.file)?, remedy })
}

/// A command for the client to run when the user asks. The server itself runs no compiler.
pub(crate) fn in_terminal(
    folder: &std::path::Path,
    command: &hir::TerminalCommand,
) -> Option<Command> {
    let hir::TerminalCommand { program, arguments } = command;
    let target = json!({ "folder": Url::from_file_path(folder).ok()?, "program": program, "args": arguments });
    let title = format!("Run {command}");
    Some(Command::new(title, protocol::RUN_IN_TERMINAL.to_owned(), Some(vec![target])))
}

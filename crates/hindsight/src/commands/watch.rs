//! `--watch`.

use std::io::IsTerminal;

use project::{Change, Workspace};

use crate::Result;
use crate::output::Output;

/// Does the work, and again after each change to a file that it has read. Only the first time may
/// it fail.
pub fn watch(
    workspace: &mut Workspace,
    clears_screen: bool,
    mut work: impl FnMut(&mut Workspace) -> Result,
) -> Result {
    let (sender, changes) = std::sync::mpsc::channel();
    project::watch(workspace.disk(), move |paths| drop(sender.send(paths)))?;
    let mut is_first = true;
    loop {
        if clears_screen && std::io::stdout().is_terminal() {
            Output::stdout().text("\u{1b}[2J\u{1b}[H");
        }
        match work(workspace) {
            Err(error) if is_first => return Err(error),
            Err(error) => Output::stderr().line(format_args!("hindsight: {error}")),
            Ok(_) => {}
        }
        is_first = false;
        Output::stderr().line("Watching for changes. Ctrl-C stops.");
        changes.iter().find(|paths| workspace.paths_changed(paths) != Change::Nothing);
    }
}

//! `hindsight run`.

use ide::{Evaluated, NotEvaluated, Runner};
use project::Workspace;
use serde_json::json;

use crate::cli::{Format, Run};
use crate::inputs::{self, Loaded};
use crate::output::{JsonDiagnostics, Output, Place};
use crate::{Error, Result, Status, interrupt};

pub fn runner(workspace: &Workspace, limits: eval::Limits) -> Runner<'_> {
    Runner {
        db: workspace.db(),
        limits,
        is_interrupted: &interrupt::is_interrupted,
        log: &|line| Output::stderr().line(line),
    }
}

pub fn nothing_to(verb: &str) -> Error {
    Error::Usage(format!("there is no expression to {verb}; give one with -e"))
}

pub fn run(arguments: &Run) -> Result {
    let workspace = inputs::workspace();
    let (loaded, target) = Loaded::of(workspace, &arguments.subject)?;
    let mut errors = inputs::errors(workspace, &loaded.files);
    errors.retain(|error| ide::prevents_running(workspace.db(), error));
    let outcome = if errors.is_empty() {
        let is_last = |target: &ide::Target| {
            target.is_expression(workspace.db())
                || loaded.language.rules().evaluation.last_definition_is_result
        };
        let main = || ide::Target::plain_entry_point(workspace.db(), *loaded.files.last()?);
        let target = target.filter(is_last).or_else(main).ok_or_else(|| nothing_to("run"))?;
        interrupt::listen();
        runner(workspace, arguments.limits.limits()).evaluate(&loaded.files, target)
    } else {
        Err(NotEvaluated::Errors(errors))
    };
    Ok(report_evaluation(workspace, outcome, arguments.format))
}

pub fn report_evaluation(
    workspace: &Workspace,
    outcome: std::result::Result<Evaluated, NotEvaluated>,
    format: Format,
) -> Status {
    let (mut out, mut err) = (Output::stdout(), Output::stderr());
    match (&outcome, format) {
        (Ok(found), Format::Json) => {
            out.json(&json!({ "value": found.value, "type": found.type_text }))
        }
        (Ok(found), Format::Text) => {
            out.line(format_args!("{} : {}", found.value, found.type_text))
        }
        (Err(NotEvaluated::Errors(errors)), Format::Json) => {
            out.json(&JsonDiagnostics::of(workspace, errors))
        }
        (Err(NotEvaluated::Errors(errors)), Format::Text) => err.diagnostics(workspace, errors),
        (Err(NotEvaluated::Failure { message, place, .. }), Format::Json) => {
            let place = place
                .map(|place| Place::of(workspace, place))
                .map(|at| format!(" (at {}:{}:{})", at.file, at.line, at.column));
            out.json(&json!({ "failure": format!("{message}{}", place.unwrap_or_default()) }));
        }
        (Err(NotEvaluated::Failure { message, place, .. }), Format::Text) => {
            err.failure(workspace, message, *place)
        }
    }
    if outcome.as_ref().is_ok_and(|found| found.is_cut) {
        err.line("The value goes on; --print-limit shows more of it.");
    }
    if outcome.is_ok() { Status::Clean } else { Status::Faulty }
}

//! `hindsight explain` and `step`.

use hir::Category;
use project::Workspace;

use super::evaluate::{nothing_to, runner};
use crate::cli::{DerivationFormat, Explain, Step, StepFormat, Strategy};
use crate::inputs::{self, Loaded};
use crate::output::{JsonDiagnostics, Output};
use crate::{Error, Result, Status};

/// Reports the errors that leave the subject without a meaning. Type errors do not: showing those
/// is what `explain` and `step` are for.
fn has_no_meaning(
    workspace: &Workspace,
    loaded: &Loaded,
    target: Option<ide::Target>,
    is_json: bool,
) -> bool {
    let mut errors = target.map_or_else(
        || inputs::errors(workspace, &loaded.files),
        |target| target.errors(workspace.db()),
    );
    errors.retain(|error| !matches!(error.category, Category::Type | Category::Pattern));
    match is_json {
        true if !errors.is_empty() => {
            Output::stdout().json(&JsonDiagnostics::of(workspace, &errors))
        }
        _ => Output::stderr().diagnostics(workspace, &errors),
    }
    !errors.is_empty()
}

pub fn explain(arguments: &Explain) -> Result {
    let workspace = inputs::workspace();
    let (loaded, target) = Loaded::of(workspace, &arguments.subject)?;
    if has_no_meaning(
        workspace,
        &loaded,
        target,
        matches!(arguments.format, DerivationFormat::Json),
    ) {
        return Ok(Status::Faulty);
    }
    let target = target.map(|target| target.or_definition(workspace.db()));
    let derivation = target
        .and_then(|target| ide::derivation(workspace.db(), target))
        .ok_or_else(|| nothing_to("explain"))?;
    match arguments.format {
        DerivationFormat::Text => Output::stdout().text(&derivation.to_text()),
        DerivationFormat::Json => Output::stdout().json(&derivation),
        DerivationFormat::Latex => Output::stdout().text(&derivation.to_latex()),
        DerivationFormat::Html => Output::stdout().text(&derivation.to_html()),
    }
    Ok(if derivation.failure.is_none() { Status::Clean } else { Status::Faulty })
}

pub fn step(arguments: &Step) -> Result {
    let workspace = inputs::workspace();
    let (loaded, target) = Loaded::of(workspace, &arguments.subject)?;
    if has_no_meaning(workspace, &loaded, target, matches!(arguments.format, StepFormat::Json)) {
        return Ok(Status::Faulty);
    }
    let strategy = arguments.strategy.map(|strategy| match strategy {
        Strategy::Lazy => hir::Strategy::Lazy,
        Strategy::Eager => hir::Strategy::Eager,
    });
    let target = target.ok_or_else(|| nothing_to("step"))?;
    let stepping = ide::stepping(
        &runner(workspace, eval::Limits::default()),
        target,
        strategy,
        arguments.limit,
    )
    .map_err(Error::Usage)?;
    match arguments.format {
        StepFormat::Text => Output::stdout().text(&stepping.to_text()),
        StepFormat::Json => Output::stdout().json(&stepping),
        StepFormat::Html => Output::stdout().text(&stepping.to_html()),
    }
    Ok(if stepping.end == ide::Ending::Value { Status::Clean } else { Status::Faulty })
}

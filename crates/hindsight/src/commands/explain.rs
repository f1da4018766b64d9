//! `hindsight explain` and `step`, which the REPL has too.

use hir::{Category, Code};
use ide::{Diagnostic, Document, Latex, Target};
use project::Workspace;
use serde::Serialize;

use super::evaluate::{nothing_to, runner};
use crate::cli::{
    DerivationFormat, Explain, ExplainOptions, Presentation, Step, StepOptions, Strategy,
};
use crate::inputs::{self, Loaded};
use crate::output::{JsonDiagnostics, Output};
use crate::{Result, Status};

/// What is to be explained or stepped.
pub struct Asked<'a> {
    pub workspace: &'a Workspace,
    /// The files that a run would evaluate. The last holds the term.
    pub files: &'a [hir::FileId],
    pub target: Option<Target>,
    pub limits: eval::Limits,
}

pub fn explain(arguments: &Explain) -> Result {
    ask(&arguments.subject, |asked| asked.explain(&arguments.options))
}

pub fn step(arguments: &Step) -> Result {
    ask(&arguments.subject, |asked| asked.step(&arguments.options))
}

fn ask(subject: &crate::cli::Subject, answer: impl FnOnce(Asked<'_>) -> Result) -> Result {
    let workspace = inputs::workspace();
    let (loaded, target) = Loaded::of(workspace, subject)?;
    answer(Asked { workspace, files: &loaded.files, target, limits: eval::Limits::default() })
}

impl Asked<'_> {
    pub fn explain(&self, options: &ExplainOptions) -> Result {
        if self.report(&self.errors_of_meaning(), &options.presentation) {
            return Ok(Status::Faulty);
        }
        let db = self.workspace.db();
        let derivation =
            self.target.and_then(|it| ide::derivation(db, it.or_definition(db), options.view));
        let derivation = derivation.ok_or_else(|| nothing_to("explain"))?;
        print(&options.presentation, &derivation, || derivation.document(options.trivial));
        Ok(if derivation.failure.is_none() { Status::Clean } else { Status::Faulty })
    }

    pub fn step(&self, options: &StepOptions) -> Result {
        let mut errors = self.errors_of_meaning();
        let is_free_variable = |error: &Diagnostic| error.code == Code::UnknownName;
        errors.retain(|error| !(options.open && is_free_variable(error)));
        if self.report(&errors, &options.presentation) {
            if errors.iter().all(is_free_variable) {
                Output::stderr().line("To step a term with free variables, give --open.");
            }
            return Ok(Status::Faulty);
        }
        let asked = ide::StepOptions {
            view: options.view,
            strategy: options.strategy.map(|strategy| match strategy {
                Strategy::Lazy => hir::Strategy::Lazy,
                Strategy::Eager => hir::Strategy::Eager,
            }),
            most_steps: options.limit,
            loaded: self.files,
            has_strict_logic: options.strict_logic,
            stops_at_head: options.weak_head,
            calls_by_equation: options.equations,
        };
        let target = self.target.ok_or_else(|| nothing_to("step"))?;
        let explained =
            ide::explain_evaluation(&runner(self.workspace, self.limits), target, &asked);
        print(&options.presentation, &explained, || explained.document());
        Ok(if explained.end() == ide::Ending::Value { Status::Clean } else { Status::Faulty })
    }

    /// The errors that leave the term without a meaning. Type errors do not: showing those is what
    /// `explain` and `step` are for.
    fn errors_of_meaning(&self) -> Vec<Diagnostic> {
        let mut errors = match self.target {
            Some(target) => target.errors(self.workspace.db()),
            None => inputs::errors(self.workspace, self.files),
        };
        errors.retain(|error| !matches!(error.category, Category::Type | Category::Pattern));
        errors
    }

    /// Says whether there were any.
    fn report(&self, errors: &[Diagnostic], presentation: &Presentation) -> bool {
        match presentation.format {
            _ if errors.is_empty() => return false,
            DerivationFormat::Json => {
                Output::stdout().json(&JsonDiagnostics::of(self.workspace, errors))
            }
            _ => Output::stderr().diagnostics(self.workspace, errors),
        }
        true
    }
}

fn print(presentation: &Presentation, data: &impl Serialize, document: impl FnOnce() -> Document) {
    let width = presentation.width;
    Output::stdout().text(&match presentation.format {
        DerivationFormat::Json => return Output::stdout().json(data),
        DerivationFormat::Text => document().to_text(width),
        DerivationFormat::Latex => document().to_latex(Latex::Document, width),
        DerivationFormat::Fragment => document().to_latex(Latex::Fragment, width),
        DerivationFormat::Html => document().to_html(),
    });
}

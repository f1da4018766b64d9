//! One tree that takes a term to its value, with environments and closures.

use hir::{Name, Phrase, Word, phrase};
use serde::Serialize;

use super::document::{Block, Document, Node, Proof, Subject};
use super::source::Source;
use super::stepping::{Ending, StepOptions, closing_notes, ending, strategy_name};
use super::strings;
use super::views::{STEP_VIEWS, StepView, names};
use crate::{Runner, Target};

#[derive(Serialize)]
pub struct BigStep {
    pub strategy: &'static str,
    pub term: String,
    pub value: Option<String>,
    /// The root is first, and each judgement is before its premises.
    pub judgements: Vec<Judgement>,
    /// What each environment's name stands for.
    pub legend: Vec<String>,
    pub end: Ending,
    pub reason: Option<String>,
    #[serde(skip)]
    shown: Box<Shown>,
}

#[derive(Serialize)]
pub struct Judgement {
    pub rule: String,
    pub environment: String,
    pub term: String,
    /// Absent if evaluation ended before it had one.
    pub value: Option<String>,
    pub premises: Vec<usize>,
    pub conditions: Vec<String>,
}

struct Shown {
    line: Phrase,
    verdict: Phrase,
    proof: Proof,
    unevaluated: Option<Name>,
}

pub fn big_step(runner: &Runner<'_>, target: Target, options: &StepOptions<'_>) -> BigStep {
    let (program, semantics) =
        (Source::around(runner.db, Some(runner), target), options.semantics(runner, target));
    let tree = stepper::evaluate(
        &program,
        &options.subject(runner, target),
        semantics,
        options.most_steps,
    );
    let (end, reason) = ending(tree.end, &hir::counted(tree.judgements.len(), "judgement"));
    let notation =
        &analysis::file_info(runner.db, target.item.file).language.notation().terms.big_step;
    let outcome = |value: &Option<Phrase>| {
        let none = if end == Ending::Failure {
            Phrase::of(Word::Keyword, notation.failure)
        } else {
            "?".into()
        };
        phrase![" ", notation.arrow, " ", value.clone().unwrap_or(none)]
    };
    let nodes = tree.judgements.iter().map(|own| Node {
        rule: own.rule.clone(),
        conclusion: phrase![&own.environment, " ⊢ ", &own.term, outcome(&own.value)],
        premises: own.premises.clone(),
        conditions: own.conditions.clone(),
        introduces: own.new_environments.clone().collect(),
        is_sequel: own.is_body_of_let,
        origin: None,
    });
    let legend = tree.environments.iter().map(|(name, meaning)| phrase![name, " = ", meaning]);
    let proof = Proof { nodes: nodes.collect(), legend: legend.collect() };
    let judgements = tree.judgements.iter().map(|own| Judgement {
        rule: own.rule.clone(),
        environment: own.environment.to_string(),
        term: own.term.to_string(),
        value: own.value.as_ref().map(ToString::to_string),
        premises: own.premises.clone(),
        conditions: own.conditions.iter().map(|condition| condition.1.to_string()).collect(),
    });
    BigStep {
        strategy: strategy_name(semantics),
        term: tree.source.to_string(),
        value: tree.value.as_ref().map(ToString::to_string),
        judgements: judgements.collect(),
        legend: strings(&proof.legend),
        end,
        reason,
        shown: Box::new(Shown {
            line: tree.line,
            verdict: outcome(&tree.value),
            proof,
            unevaluated: tree.unevaluated,
        }),
    }
}

impl BigStep {
    pub fn document(&self) -> Document {
        let Shown { line, verdict, proof, unevaluated } = &*self.shown;
        let mut blocks = vec![Block::Proof(proof.clone())];
        let success = format!("A value, by {}.", hir::counted(self.judgements.len(), "judgement"));
        blocks.extend(closing_notes(self.end, self.reason.as_deref(), success, *unevaluated));
        Document {
            title: format!("Big steps, {}", self.strategy),
            views: names(STEP_VIEWS, StepView::BigStep),
            subject: Some(Subject {
                name: None,
                source: self.term.clone(),
                line: line.clone(),
                verdict: verdict.clone(),
            }),
            blocks,
            states: Vec::new(),
        }
    }
}

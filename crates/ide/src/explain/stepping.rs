//! Small steps, each with its derivation.

use hir::{FileId, Name, Part, Phrase, Strategy, phrase};
use rustc_hash::FxHashSet;
use serde::Serialize;
use stepper::{End, Semantics, Shown};

use super::document::{Block, Document, Node, Proof, TermLine};
use super::source::Source;
use super::strings;
use super::views::{STEP_VIEWS, StepView, names};
use crate::{Runner, Target};

#[derive(Clone, Copy, Default)]
pub struct StepOptions<'a> {
    pub view: StepView,
    /// Without one, the language's own.
    pub strategy: Option<Strategy>,
    /// In big steps, the most judgements.
    pub most_steps: usize,
    /// The files that a run would evaluate first.
    pub loaded: &'a [FileId],
    pub has_strict_logic: bool,
    pub stops_at_head: bool,
    pub calls_by_equation: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stepping {
    pub strategy: &'static str,
    pub terms: Vec<SteppedTerm>,
    pub end: Ending,
    pub reason: Option<String>,
    pub free_variables: Vec<String>,
    #[serde(skip)]
    view: StepView,
    #[serde(skip)]
    shown: Vec<Shown>,
    #[serde(skip)]
    unevaluated: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Value,
    Stuck,
    Failure,
    Limit,
}

#[derive(Serialize)]
pub struct SteppedTerm {
    pub term: String,
    /// In code points of the term: the part that steps next, or that cannot.
    pub redex: Option<[usize; 2]>,
    /// The kind of step that leads to the next term.
    pub rule: Option<&'static str>,
    /// The rules of that step, from the one for the whole term to the axiom.
    pub derivation: Vec<Transition>,
}

#[derive(Serialize)]
pub struct Transition {
    /// Absent where it stands for the many rules in the middle of a very tall derivation.
    pub rule: Option<String>,
    pub from: String,
    pub to: String,
    pub conditions: Vec<String>,
}

impl StepOptions<'_> {
    pub(super) fn semantics(&self, runner: &Runner<'_>, target: Target) -> Semantics {
        let own =
            analysis::file_info(runner.db, target.item.file).language.rules().evaluation.strategy;
        let StepOptions { has_strict_logic, stops_at_head, calls_by_equation, .. } = *self;
        Semantics {
            strategy: self.strategy.unwrap_or(own),
            has_strict_logic,
            stops_at_head,
            calls_by_equation,
        }
    }

    pub(super) fn subject(&self, runner: &Runner<'_>, target: Target) -> stepper::Subject {
        let (db, file) = (runner.db, target.item.file);
        let (mut earlier, mut seen) = (Vec::new(), FxHashSet::default());
        let is_result = target.expr.is_none() && Target::last_of(db, file) == Some(target);
        if analysis::file_info(db, file).language.rules().evaluation.runs_every_definition {
            for &loaded in self.loaded.iter().chain(is_result.then_some(&file)) {
                crate::evaluate::in_sequence(db, loaded, &mut seen, &mut earlier);
            }
        }
        earlier.truncate(earlier.iter().position(|&id| id == target.item).unwrap_or(earlier.len()));
        stepper::Subject { item: target.item, expr: target.expr, earlier, is_result }
    }
}

pub(super) fn strategy_name(semantics: Semantics) -> &'static str {
    if semantics.strategy == Strategy::Lazy { "lazy" } else { "eager" }
}

/// `so_far` is what was done by the limit, such as `7 steps`.
pub(super) fn ending(end: End, so_far: &str) -> (Ending, Option<String>) {
    match end {
        End::Value => (Ending::Value, None),
        End::Stuck(reason) => (Ending::Stuck, Some(reason)),
        End::Failed(reason) => (Ending::Failure, Some(reason)),
        End::StepLimit => (Ending::Limit, Some(format!("stopped after {so_far}"))),
        End::TooLarge => (
            Ending::Limit,
            Some(format!("the next term has more than {} parts", stepper::MAX_TERM_SIZE)),
        ),
        End::TooMuchText => (
            Ending::Limit,
            Some(format!("stopped after {so_far}, as more would be too long to show")),
        ),
        End::Unspelled(name) => (
            Ending::Limit,
            Some(format!("`{name}` makes a value that no term can show; the term can be run")),
        ),
        End::Foreign => (
            Ending::Limit,
            Some("this part is not written in the language, so it has no steps".to_owned()),
        ),
        End::TooLong => (
            Ending::Limit,
            Some("the next step hides too much work to be done by rules".to_owned()),
        ),
    }
}

/// The notes that end a document. `success` is what is said of a value.
pub(super) fn closing_notes(
    end: Ending,
    reason: Option<&str>,
    success: String,
    unevaluated: Option<Name>,
) -> Vec<Block> {
    let reason = reason.unwrap_or_default();
    let text = match end {
        Ending::Value => success,
        Ending::Stuck => format!("Stuck: {reason}."),
        Ending::Failure => format!("Failed: {reason}."),
        Ending::Limit => format!("Not finished: {reason}."),
    };
    let skipped = unevaluated.map(|name| {
        Block::note(format!(
            "A run would first evaluate `{name}`, which takes too many steps to be tried here."
        ))
    });
    [Block::Note { text, is_failure: end != Ending::Value }].into_iter().chain(skipped).collect()
}

pub fn stepping(runner: &Runner<'_>, target: Target, options: &StepOptions<'_>) -> Stepping {
    let (program, semantics) =
        (Source::around(runner.db, Some(runner), target), options.semantics(runner, target));
    let reduction =
        stepper::reduce(&program, &options.subject(runner, target), semantics, options.most_steps);
    let (end, reason) = ending(reduction.end, &hir::counted(reduction.terms.len() - 1, "step"));
    Stepping {
        strategy: strategy_name(semantics),
        terms: reduction.terms.iter().map(SteppedTerm::of).collect(),
        end,
        reason,
        free_variables: reduction.free_variables.iter().map(ToString::to_string).collect(),
        view: options.view,
        shown: reduction.terms,
        unevaluated: reduction.unevaluated,
    }
}

impl SteppedTerm {
    fn of(shown: &Shown) -> SteppedTerm {
        let text = shown.source.as_str();
        let transitions = shown.step.iter().flat_map(|step| &step.derivation);
        let mut derivation: Vec<Transition> = transitions
            .map(|it| Transition {
                rule: it.rule.clone(),
                from: it.from.to_string(),
                to: it.to.to_string(),
                conditions: Vec::new(),
            })
            .collect();
        if let Some((axiom, step)) = derivation.last_mut().zip(shown.step.as_ref()) {
            axiom.conditions = strings(&step.conditions);
        }
        SteppedTerm {
            term: text.to_owned(),
            redex: shown
                .source
                .range_of(Part::Redex)
                .map(|it| [it.start, it.end].map(|at| text[..at].chars().count())),
            rule: shown.step.as_ref().map(|step| step.kind),
            derivation,
        }
    }
}

/// Adds the derivation of a step to `nodes`.
fn add_step(step: &stepper::Step, nodes: &mut Vec<Node>) {
    for (at, transition) in step.derivation.iter().enumerate() {
        let is_axiom = at + 1 == step.derivation.len();
        nodes.push(Node {
            rule: transition.rule.clone().unwrap_or("…".to_owned()),
            conclusion: phrase![&transition.from, " ⟶ ", &transition.to],
            premises: Vec::from_iter((!is_axiom).then_some(nodes.len() + 1)),
            conditions: step
                .conditions
                .iter()
                .filter(|_| is_axiom)
                .map(|it| (0, it.clone()))
                .collect(),
            ..Node::default()
        });
    }
}

fn proof_of(step: &stepper::Step) -> Proof {
    let mut proof = Proof::default();
    add_step(step, &mut proof.nodes);
    proof
}

impl Stepping {
    pub fn document(&self) -> Document {
        let Stepping { view, shown: terms, unevaluated, .. } = self;
        let mut blocks = Vec::new();
        if !self.free_variables.is_empty() {
            blocks.push(Block::note(format!("Free variables: {}", self.free_variables.join(", "))));
        }
        let line = |shown: &Shown| TermLine {
            source: shown.brief.clone(),
            line: shown.line.clone(),
            step: shown.step.as_ref().map(|step| (step.kind, proof_of(step))),
        };
        match view {
            StepView::Trees if terms.len() > 1 => blocks.extend(
                terms.iter().flat_map(|shown| &shown.step).map(|step| Block::Proof(proof_of(step))),
            ),
            StepView::Chain => blocks.push(Block::Proof(self.chain())),
            _ => blocks.push(Block::Terms(terms.iter().map(line).collect())),
        }
        let success = format!("A value, after {}.", hir::counted(terms.len() - 1, "step"));
        blocks.extend(closing_notes(self.end, self.reason.as_deref(), success, *unevaluated));
        let title = format!("Small steps, {}", self.strategy);
        Document {
            title,
            views: names(STEP_VIEWS, *view),
            subject: None,
            blocks,
            states: Vec::new(),
        }
    }

    /// `t ⇒ v` holds if `t` is `v`, or if it steps to a term of which that holds.
    fn chain(&self) -> Proof {
        let terms = &self.shown;
        let last = terms.last().filter(|_| self.end == Ending::Value);
        let value = last.map_or(Phrase::from("?"), |last| last.line.clone());
        let mut nodes: Vec<Node> = Vec::new();
        for shown in terms {
            let own = nodes.len();
            let (rule, term) = match &shown.step {
                Some(step) => ("Big-Step", &step.derivation[0].from),
                None => (if last.is_some() { "Big-Value" } else { "?" }, &shown.line),
            };
            let conclusion = phrase![term, " ⇒ ", &value];
            nodes.push(Node {
                rule: rule.to_owned(),
                conclusion,
                is_sequel: own > 0,
                ..Node::default()
            });
            if let Some(step) = &shown.step {
                add_step(step, &mut nodes);
                nodes[own].premises = vec![own + 1, nodes.len()];
            }
        }
        Proof { nodes, legend: Vec::new() }
    }
}

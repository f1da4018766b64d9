//! A derivation and its run in words, as a document.

use hir::{Phrase, Word, phrase};
use infer::trace::{Action, ActionKind, GlobalKind, System};

use super::{Derivation, Shown, Step, systems};
use crate::explain::document::{Block, Document, RunLine, Subject};
use crate::explain::views::{TYPE_VIEWS, names};

pub(super) fn has_failed(action: &Action) -> bool {
    matches!(action.kind, ActionKind::Unify { has_failed: true, .. })
}

pub(super) fn kind(action: &Action) -> &'static str {
    match action.kind {
        ActionKind::Fresh { .. } => "fresh",
        ActionKind::Instantiate { .. } => "instantiate",
        ActionKind::Unify { has_failed: false, .. } => "unify",
        ActionKind::Unify { has_failed: true, .. } => "fail",
        ActionKind::Generalise { .. } => "generalise",
    }
}

pub(super) fn action(action: &Action) -> Phrase {
    let text = match &action.kind {
        ActionKind::Fresh { ty, purpose } => phrase![ty, " for ", *purpose],
        ActionKind::Instantiate { scheme, instance } => phrase![scheme, " as ", instance],
        ActionKind::Unify { expected, found, has_failed } => {
            phrase![if *has_failed { "cannot unify " } else { "" }, expected, " with ", found]
        }
        ActionKind::Generalise { name, scheme, .. } => {
            phrase![systems::variable(*name), " : ", scheme]
        }
    };
    followed_by(text, ", where ", action.given.iter().cloned())
}

fn followed_by(text: Phrase, joint: &str, more: impl Iterator<Item = Phrase>) -> Phrase {
    let more = Phrase::joined(more, ", ");
    if more.as_str().is_empty() { text } else { phrase![text, joint, more] }
}

impl Derivation {
    /// A unification that binds nothing is left out of the run unless `shows_trivial`.
    pub fn document(&self, shows_trivial: bool) -> Document {
        let Shown { trace, name, line, ty, proof, guessed, .. } = &self.shown;
        let mut blocks = vec![Block::Heading("Derivation"), Block::Proof(proof.clone())];
        let globals = |is_variable: bool| {
            let all = trace.globals.iter().zip(&self.shown.globals);
            all.filter(|it| (it.0.kind == GlobalKind::Variable) == is_variable)
                .map(|it| it.1.clone())
                .collect()
        };
        let lists: [(Phrase, Vec<Phrase>); 3] = [
            ("Traits".into(), trace.traits.clone()),
            (phrase!["In ", Phrase::of(Word::Meta, "Γ0")], globals(true)),
            ("Declared".into(), globals(false)),
        ];
        blocks.extend(
            lists
                .into_iter()
                .filter(|list| !list.1.is_empty())
                .map(|list| Block::List(list.0, list.1)),
        );
        blocks.extend(
            guessed
                .iter()
                .map(|name| Block::note(format!("`{name}` has an error, so its type is a guess."))),
        );
        blocks.extend(self.run(shows_trivial));
        blocks.extend(self.failure.iter().map(|it| Block::Note {
            text: format!("Inference stops here: {it}"),
            is_failure: true,
        }));
        blocks.extend(self.is_cut_short.then(|| {
            Block::note("The term is long, so only the start of its derivation is shown.")
        }));

        let verdict = ty.as_ref().map_or(" has no type".into(), |ty| phrase![" : ", ty]);
        let states = trace
            .states
            .iter()
            .map(|states| states.iter().map(|(taken, ty)| (*taken, ty.to_string())).collect());
        Document {
            title: format!(
                "Type of {}",
                name.as_ref().unwrap_or(&self.judgements[0].term.as_str().into())
            ),
            views: names(TYPE_VIEWS, self.shown.system),
            subject: Some(Subject {
                name: name.clone(),
                source: self.source.clone(),
                line: line.clone(),
                verdict,
            }),
            blocks,
            states: states.collect(),
        }
    }

    /// Where equations are collected first, the run is their solution.
    fn run(&self, shows_trivial: bool) -> Option<Block> {
        let is_solution = matches!(self.shown.system, System::Constraints | System::Unifications);
        let steps = self.shown.trace.steps.iter().zip(&self.steps).zip(&self.shown.step_terms);
        let lines = (1..).zip(steps).filter_map(|(taken, ((step, data), term))| {
            let text = match &step.action.kind {
                ActionKind::Unify { expected, found, .. } if is_solution => {
                    phrase![found, " = ", expected]
                }
                _ if is_solution => return None,
                _ => action(&step.action),
            };
            let bound = step.bound.iter().map(|bound| phrase![&bound.variable, " := ", &bound.ty]);
            let text = followed_by(text, ", so ", bound.chain(step.traits.iter().cloned()));
            let Step { kind, span, judgement, is_trivial, .. } = *data;
            Some(RunLine { taken, kind, text, term: term.clone(), span, judgement, is_trivial })
        });
        let lines: Vec<RunLine> = lines.collect();
        let heading = if is_solution { "Solving the equations" } else { "The algorithm's run" };
        (!lines.is_empty()).then_some(Block::Run {
            heading,
            lines,
            shows_trivial: shows_trivial || is_solution,
        })
    }
}

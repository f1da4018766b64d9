//! A trace as a proof, in each system of rules.
//!
//! All four have the same shape. They differ in what follows the type, and in the side conditions:
//!
//! ```text
//! Γ ⊢ e : τ           typing
//! Γ ⊢ e : τ           Algorithm J, with unify(τ1, τ2) beside the premises
//! Γ ⊢ e : τ ▷ θ       Algorithm W, with U(τ1; τ2) = θ
//! Γ ⊢ e : τ | C       constraints, with the equations in C
//! ```

use hir::{Name, Phrase, Word, phrase};
use infer::trace::{
    Action, ActionKind, Assumption, Bound, GlobalKind, Judgement, Step, System, Trace,
};
use stepper::Sketcher;
use syntax::with_stack;

use crate::explain::document::{Node, Origin, Proof};

/// If no context is longer than this, contexts are written out and not named.
const LONGEST_CONTEXT: usize = 16;

/// A composition of substitutions is also written out if it binds no more variables than this.
const MOST_COMPOSED: usize = 12;

struct Builder<'b> {
    trace: &'b Trace,
    system: System,
    sketcher: &'b Sketcher<'b>,
    terms: &'b [Phrase],
    /// For each judgement, the indexes of the steps that it took itself.
    own_steps: Vec<Vec<usize>>,
    names_contexts: bool,
    /// How many contexts have names, and how many substitutions or sets of constraints.
    contexts: usize,
    results: usize,
    proof: Proof,
}

pub(super) fn proof(
    trace: &Trace,
    system: System,
    sketcher: &Sketcher<'_>,
    terms: &[Phrase],
    spans: &[[usize; 2]],
) -> Proof {
    let mut own_steps = vec![Vec::new(); trace.judgements.len()];
    for (at, step) in trace.steps.iter().enumerate() {
        if trace.judgements[step.judgement].steps.contains(&at) {
            own_steps[step.judgement].push(at);
        }
    }
    let prefix = match system {
        System::Typing | System::Unifications => "",
        System::Substitutions => "I-",
        System::Constraints => "T-",
    };
    let nodes = trace.judgements.iter().zip(spans).enumerate().map(|(at, (own, &span))| Node {
        rule: format!("{prefix}{}", own.rule),
        premises: own.premises.clone(),
        is_sequel: own.parent.map(|parent| &trace.judgements[parent]).is_some_and(|parent| {
            parent.rule.starts_with("Let")
                && parent.premises.len() > 1
                && parent.premises.last() == Some(&at)
        }),
        origin: Some(Origin { span, steps: own.steps.clone(), is_complete: own.ty.is_some() }),
        ..Node::default()
    });
    let has_globals = trace.globals.iter().any(|global| global.kind == GlobalKind::Variable);
    let outermost = has_globals.then(|| meta("Γ0"));
    let is_long = |own: &Judgement| {
        own.in_scope > own.context.len()
            || extended(&outermost, &own.context).width() > LONGEST_CONTEXT
    };
    let mut builder = Builder {
        trace,
        system,
        sketcher,
        terms,
        own_steps,
        names_contexts: trace.judgements.iter().any(is_long),
        contexts: 0,
        results: 0,
        proof: Proof { nodes: nodes.collect(), legend: Vec::new() },
    };
    builder.judgement(0, outermost);
    builder.proof
}

fn meta(name: &str) -> Phrase {
    Phrase::of(Word::Meta, name)
}

/// A name as it is written by itself.
pub(super) fn variable(name: Name) -> Phrase {
    match name.as_prefix() {
        Some(sign) => phrase!["(", Phrase::of(Word::Operator, sign), " _)"],
        None if name.is_operator() => phrase!["(", Phrase::of(Word::Operator, &name), ")"],
        None => Phrase::of(Word::Variable, &name),
    }
}

pub(super) fn assumption(assumed: &Assumption) -> Phrase {
    phrase![variable(assumed.name), " : ", &assumed.scheme]
}

fn extended(outer: &Option<Phrase>, added: &[Assumption]) -> Phrase {
    Phrase::joined(outer.iter().cloned().chain(added.iter().map(assumption)), ", ")
}

fn substitution(bindings: &[Bound]) -> Phrase {
    let each = bindings.iter().map(|bound| phrase![&bound.variable, " ↦ ", &bound.ty]);
    phrase!["[", Phrase::joined(each, "; "), "]"]
}

impl Builder<'_> {
    /// Puts a new name in the legend, as one that `node` introduces.
    fn define(&mut self, node: usize, name: String, meaning: Phrase) -> Phrase {
        self.proof.nodes[node].introduces.push(self.proof.legend.len());
        self.proof.legend.push(phrase![meta(&name), " = ", meaning]);
        meta(&name)
    }

    fn define_result(&mut self, node: usize, stem: &str, meaning: Phrase) -> Phrase {
        self.results += 1;
        self.define(node, format!("{stem}{}", self.results), meaning)
    }

    /// Returns the name of its substitution or its constraints, unless there are none.
    fn judgement(&mut self, at: usize, mut named: Option<Phrase>) -> Option<Phrase> {
        let own = &self.trace.judgements[at];
        if self.names_contexts && !own.added.is_empty() {
            self.contexts += 1;
            named =
                Some(self.define(at, format!("Γ{}", self.contexts), extended(&named, &own.added)));
        }
        let context = extended(&named, if self.names_contexts { &[] } else { &own.context });

        let (mut results, mut equations) = (Vec::new(), Vec::new());
        let mut steps = std::mem::take(&mut self.own_steps[at]).into_iter().peekable();
        for count in 0..=own.premises.len() {
            let premise = own.premises.get(count);
            let next =
                premise.map_or(usize::MAX, |&premise| self.trace.judgements[premise].steps.start);
            while let Some(step) = steps.next_if(|&step| step < next) {
                self.step(at, count, &self.trace.steps[step], &mut results, &mut equations);
            }
            results.extend(
                premise.and_then(|&premise| with_stack(|| self.judgement(premise, named.clone()))),
            );
        }
        self.add_patterns(at);
        self.proof.nodes[at]
            .conditions
            .extend(own.traits.iter().map(|it| (own.premises.len(), it.clone())));

        let result = own.ty.as_ref().and_then(|_| self.result(at, results, equations));
        let after_type = match self.system {
            System::Substitutions if own.ty.is_some() => {
                phrase![" ▷ ", result.clone().unwrap_or("∅".into())]
            }
            System::Constraints if own.ty.is_some() => {
                phrase![" | ", result.clone().unwrap_or("{}".into())]
            }
            _ => Phrase::default(),
        };
        let turnstile = if context.as_str().is_empty() { "⊢ " } else { " ⊢ " };
        let ty = own.ty.clone().unwrap_or("?".into());
        self.proof.nodes[at].conclusion =
            phrase![context, turnstile, &self.terms[at], " : ", ty, after_type];
        result
    }

    /// A pattern that takes a value apart has its type as a side condition.
    fn add_patterns(&mut self, at: usize) {
        let own = &self.trace.judgements[at];
        let patterns = own.patterns.iter().filter(|pattern| self.sketcher.takes_apart(pattern.0));
        let conditions = &mut self.proof.nodes[at].conditions;
        for (pattern, ty) in patterns.filter(|_| self.system == System::Typing) {
            let part = self.sketcher.part_under(own.expr, *pattern);
            let under = |&premise: &usize| Some(self.trace.judgements[premise].expr) == part;
            let before = own.premises.iter().position(under).unwrap_or(own.premises.len());
            conditions.push((before, phrase![self.sketcher.pattern(*pattern), " : ", ty]));
        }
    }

    fn step(
        &mut self,
        at: usize,
        before: usize,
        step: &Step,
        results: &mut Vec<Phrase>,
        equations: &mut Vec<Phrase>,
    ) {
        let Action { kind, given } = step.as_made.as_ref().unwrap_or(&step.action);
        let mut added_traits: &[Phrase] = &[];
        let condition = match (kind, self.system) {
            (_, System::Typing) => return,
            (ActionKind::Fresh { ty, .. }, _) => Some(phrase![ty, " fresh"]),
            (ActionKind::Instantiate { scheme, instance }, _) => {
                Some(phrase![meta("inst"), "(", scheme, ") = ", instance])
            }
            (ActionKind::Generalise { ty, scheme, .. }, _) => {
                Some(phrase![meta("gen"), "(", ty, ") = ", scheme])
            }
            (ActionKind::Unify { expected, found, .. }, System::Unifications) => {
                Some(phrase![meta("unify"), "(", found, ", ", expected, ")"])
            }
            (ActionKind::Unify { expected, found, .. }, System::Constraints) => {
                equations.push(phrase![found, " = ", expected]);
                None
            }
            (ActionKind::Unify { expected, found, has_failed }, System::Substitutions) => {
                let outcome = match &step.bound[..] {
                    _ if *has_failed => " fails".into(),
                    [] => " = ∅".into(),
                    bound => {
                        results.push(self.define_result(at, "θ", substitution(bound)));
                        phrase![" = ", &results[results.len() - 1]]
                    }
                };
                added_traits = &step.traits;
                Some(phrase![meta("U"), "(", found, "; ", expected, ")", outcome])
            }
        };
        let all = condition.into_iter().chain(given.iter().chain(added_traits).cloned());
        self.proof.nodes[at].conditions.extend(all.map(|condition| (before, condition)));
    }

    /// What the results of the premises and the rule's own come to.
    fn result(
        &mut self,
        at: usize,
        mut results: Vec<Phrase>,
        equations: Vec<Phrase>,
    ) -> Option<Phrase> {
        if results.len() <= 1 && equations.is_empty() {
            return results.pop();
        }
        if self.system == System::Constraints {
            results.extend(
                (!equations.is_empty()).then(|| phrase!["{", Phrase::joined(equations, ", "), "}"]),
            );
            return Some(self.define_result(at, "C", Phrase::joined(results, " ∪ ")));
        }
        let (own, composed) =
            (&self.trace.judgements[at], Phrase::joined(results.into_iter().rev(), " ∘ "));
        let count: usize =
            self.trace.steps[own.steps.clone()].iter().map(|step| step.bound.len()).sum();
        let meaning = match count <= MOST_COMPOSED {
            true => phrase![composed, " = ", substitution(&own.substitution)],
            false => composed,
        };
        Some(self.define_result(at, "θ", meaning))
    }
}

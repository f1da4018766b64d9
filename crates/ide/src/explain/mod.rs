//! Why a term has its type, and how it evaluates: as data, and in forms for people.

mod html;
mod latex;
mod pieces;
mod source;
mod text;

use analysis::Db;
use hir::Strategy;
use infer::Options;
use infer::trace::Subject;
use serde::Serialize;
use stepper::End;
use syntax::TextRange;

use crate::view::View;
use crate::{Runner, Target};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Derivation {
    /// A definition's name, or the start of an expression.
    pub subject: String,
    pub source: String,
    /// Absent if the term has none.
    #[serde(rename = "type")]
    pub type_text: Option<String>,
    pub failure: Option<String>,
    /// The root is first, and each judgement is before its premises.
    pub judgements: Vec<Judgement>,
    pub steps: Vec<Step>,
    pub is_cut_short: bool,
}

#[derive(Debug, Serialize)]
pub struct Judgement {
    pub rule: &'static str,
    /// The local variables in scope. A first `…` stands for more.
    pub context: Vec<String>,
    pub term: String,
    /// Absent if inference failed before it was known.
    #[serde(rename = "type")]
    pub type_text: Option<String>,
    pub premises: Vec<usize>,
    /// In code points of the source.
    pub span: [usize; 2],
}

#[derive(Debug, Serialize)]
pub struct Step {
    pub kind: &'static str,
    pub text: String,
    /// What a unification bound.
    pub bindings: Vec<Bound>,
    pub term: String,
    pub span: [usize; 2],
    pub judgement: usize,
}

#[derive(Debug, Serialize)]
pub struct Bound {
    pub variable: String,
    #[serde(rename = "type")]
    pub type_text: String,
}

pub fn derivation(db: &dyn Db, target: Target) -> Option<Derivation> {
    const LONGEST_TERM: usize = 44;
    let view = View::of(db, target.item);
    let (value, binding) =
        view.resolved.item.as_value().map(|value| (value, view.body[value.binding]))?;
    let focus = target.expr.or(value.is_expression.then_some(binding.value));
    let trace =
        analysis::with_inference(db, view.id, Options::deriving(view.id, focus), |inference| {
            inference.into_trace()
        })?;

    let whole = focus.map_or(view.map.binding(value.binding).range, |expr| view.map.expr(expr));
    let source = &view.text[whole];
    let starts: Vec<usize> =
        source.char_indices().map(|(at, _)| usize::from(whole.start()) + at).collect();
    let span = |range: TextRange| {
        [range.start(), range.end()]
            .map(|offset| starts.partition_point(|&start| start < offset.into()))
    };
    let term_of = |subject| match subject {
        Subject::Expr(expr) => (view.map.expr(expr), term_text(&view, expr, LONGEST_TERM)),
        Subject::Binding(id) => {
            let pattern = view.body[id].pattern;
            let name = view
                .body
                .bound_name(id)
                .map(|name| crate::symbol::standing_alone(view.body[name].name));
            (
                view.map.binding(id).range,
                name.unwrap_or_else(|| view.excerpt(view.map.pat(pattern), LONGEST_TERM)),
            )
        }
    };
    let judgements = trace.judgements.into_iter().map(|judgement| {
        let (range, term) = term_of(judgement.subject);
        let context = judgement
            .has_more_assumptions
            .then(|| "…".to_owned())
            .into_iter()
            .chain(judgement.assumptions)
            .collect();
        Judgement {
            rule: judgement.rule,
            context,
            term,
            type_text: judgement.ty,
            premises: judgement.premises,
            span: span(range),
        }
    });
    let steps = trace.steps.into_iter().map(|step| Step {
        kind: step.kind.as_str(),
        text: step.text,
        bindings: step
            .bound
            .into_iter()
            .map(|(variable, type_text)| Bound { variable, type_text })
            .collect(),
        term: match step.site {
            hir::Site::Expr(expr) => term_text(&view, expr, LONGEST_TERM),
            site => view.excerpt(view.site(site), LONGEST_TERM),
        },
        span: span(view.site(step.site)),
        judgement: step.judgement,
    });
    let judgements: Vec<Judgement> = judgements.collect();
    // Inference carries on past unknown names and broken syntax, but the term has no type then.
    let mut errors =
        crate::diagnostics(db, view.id.file).iter().filter(|diagnostic| diagnostic.is_error());
    let other_error = errors.find(|error| {
        error.category != hir::Category::Pattern && whole.contains_range(error.place.range)
    });
    let failure = trace.failure.or(other_error.map(|error| error.message.clone()));
    Some(Derivation {
        subject: judgements.first()?.term.clone(),
        source: source.to_owned(),
        type_text: failure.is_none().then(|| target.type_text(db)),
        failure,
        judgements,
        steps: steps.collect(),
        is_cut_short: trace.is_cut_short,
    })
}

/// An expression as written. What sugar stands for is shown as the core has it.
fn term_text(view: &View<'_>, expr: hir::ExprId, most: usize) -> String {
    let is_implicit = |binding: &hir::Binding| binding.value == expr && binding.parameters > 0;
    match &view.body[expr] {
        hir::Expr::Name(name) => crate::symbol::standing_alone(view.body[*name].name),
        hir::Expr::Lambda { parameters, body } if view.body.bindings.values().any(is_implicit) => {
            let (open, arrow) = view
                .language
                .notation()
                .terms
                .as_ref()
                .map_or(("\\", " -> "), |terms| terms.lambda);
            let parameters: Vec<String> = parameters
                .iter()
                .map(|&parameter| view.excerpt(view.map.pat(parameter), most))
                .collect();
            let head = format!("{open}{}{arrow}", parameters.join(" "));
            let room = most.saturating_sub(head.chars().count()).max(2);
            head + &view.excerpt(view.map.expr(*body), room)
        }
        _ => Some(view.excerpt(view.map.expr(expr), most))
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| "…".to_owned()),
    }
}

#[derive(Debug, Serialize)]
pub struct Stepping {
    pub strategy: &'static str,
    pub terms: Vec<SteppedTerm>,
    pub end: Ending,
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Value,
    Stuck,
    Failure,
    Limit,
}

#[derive(Debug, Serialize)]
pub struct SteppedTerm {
    pub term: String,
    /// In code points of the term: the part that steps next, or that cannot.
    pub redex: Option<[usize; 2]>,
    /// The rule that leads to the next term.
    pub rule: Option<&'static str>,
}

/// With no `strategy`, the language's own.
pub fn stepping(
    runner: &Runner<'_>,
    target: Target,
    strategy: Option<Strategy>,
    most_steps: usize,
) -> Result<Stepping, String> {
    let (item, language) = (
        analysis::resolved(runner.db, target.item),
        analysis::file_info(runner.db, target.item.file).language,
    );
    let strategy = strategy.unwrap_or(language.rules().evaluation.strategy);
    let reduction = stepper::reduce(
        &source::Source::around(runner, target),
        target.item,
        target.expr_in(item),
        strategy,
        most_steps,
    );
    let reduction = reduction
        .ok_or_else(|| format!("{} cannot be stepped; it can be run", language.about().title))?;
    let (end, reason) = match reduction.end {
        End::Value => (Ending::Value, None),
        End::Stuck(reason) => (Ending::Stuck, Some(reason)),
        End::Failed(reason) => (Ending::Failure, Some(reason)),
        End::StepLimit => (
            Ending::Limit,
            Some(format!("stopped after {}", hir::counted(reduction.terms.len() - 1, "step"))),
        ),
        End::TooLarge => (
            Ending::Limit,
            Some(format!("the next term has more than {} parts", stepper::MAX_TERM_SIZE)),
        ),
    };
    let terms = reduction.terms.into_iter().map(|shown| SteppedTerm {
        redex: shown.redex.map(|redex| {
            [redex.start, redex.end].map(|offset| shown.text[..offset].chars().count())
        }),
        term: shown.text,
        rule: shown.rule,
    });
    Ok(Stepping {
        strategy: if strategy == Strategy::Lazy { "lazy" } else { "eager" },
        terms: terms.collect(),
        end,
        reason,
    })
}

impl Stepping {
    fn conclusion(&self) -> String {
        let reason = self.reason.as_deref().unwrap_or_default();
        match self.end {
            Ending::Value => {
                format!("A value, after {}.", hir::counted(self.terms.len() - 1, "step"))
            }
            Ending::Stuck => format!("Stuck: {reason}."),
            Ending::Failure => format!("Failed: {reason}."),
            Ending::Limit => format!("Not finished: {reason}."),
        }
    }
}

impl SteppedTerm {
    /// The text before the redex, the redex, and the text after it.
    fn split(&self) -> [String; 3] {
        let [start, end] = self.redex.unwrap_or_default();
        [0..start, start..end, end..usize::MAX]
            .map(|part| self.term.chars().skip(part.start).take(part.len()).collect())
    }
}

impl Derivation {
    fn headline(&self) -> String {
        match &self.type_text {
            Some(type_text) => format!("{} : {type_text}", self.subject),
            None => format!("{} has no type", self.subject),
        }
    }
}

impl Step {
    fn outcome(&self) -> String {
        let bindings: Vec<String> = self
            .bindings
            .iter()
            .map(|bound| format!("{} := {}", bound.variable, bound.type_text))
            .collect();
        bindings.join(", ")
    }
}

const CUT_SHORT: &str = "The term is long, so only the start of its derivation is shown.";

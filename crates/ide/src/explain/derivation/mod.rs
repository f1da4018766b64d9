//! The derivation of a type, and the run of the algorithm that found it.

mod presentation;
mod systems;

use analysis::Db;
use hir::{Expr, ExprId, Phrase, Site, Word, phrase};
use infer::Options;
use infer::trace::{self, GlobalKind, System, Trace};
use serde::Serialize;
use stepper::Sketcher;
use syntax::TextRange;

use self::presentation::{action, has_failed, kind};
use super::document::Proof;
use super::source::Source;
use super::strings;
use super::views::{TYPE_VIEWS, names};
use crate::Target;
use crate::view::View;

/// The most characters of a term: at the root, in any other judgement, and beside a step.
const AT_ROOT: usize = 100;
const IN_JUDGEMENT: usize = 52;
const IN_STEP: usize = 24;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Derivation {
    /// A definition's name, or an expression on one line.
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
    pub view: &'static str,
    /// The top-level names, operators and constructors that are used, as `name : scheme`.
    pub globals: Vec<String>,
    /// What the type variables must be, in a language that says so beside a type.
    pub traits: Vec<String>,
    /// What the names of contexts, substitutions and sets of constraints stand for.
    pub legend: Vec<String>,
    #[serde(skip)]
    shown: Shown,
}

#[derive(Serialize)]
pub struct Judgement {
    pub rule: String,
    /// The innermost assumptions, and that of the variable that is typed. A first `…` stands for more.
    pub context: Vec<String>,
    /// What the context has beyond that of the conclusion below.
    pub added: Vec<String>,
    pub term: String,
    /// Absent if inference failed before it was known.
    #[serde(rename = "type")]
    pub type_text: Option<String>,
    pub premises: Vec<usize>,
    pub conditions: Vec<String>,
    /// The whole judgement, with the names of the legend.
    pub conclusion: String,
    pub substitution: Vec<Bound>,
    /// In code points of the source.
    pub span: [usize; 2],
    /// The term in the core, and if that is a `let`, how many of its statements lie outside.
    #[serde(skip)]
    pub core: (ExprId, usize),
    /// The type of each pattern that the rule matches.
    #[serde(skip)]
    pub patterns: Vec<(hir::PatId, String)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Step {
    pub kind: &'static str,
    pub text: String,
    /// What a unification bound.
    pub bindings: Vec<Bound>,
    /// The traits that it added.
    pub traits: Vec<String>,
    /// Whether it is a unification that changed nothing.
    pub is_trivial: bool,
    pub term: String,
    pub span: [usize; 2],
    pub judgement: usize,
}

#[derive(Serialize)]
pub struct Bound {
    pub variable: String,
    #[serde(rename = "type")]
    pub type_text: String,
}

/// What a document is made from.
struct Shown {
    system: System,
    trace: Trace,
    name: Option<Phrase>,
    line: Phrase,
    ty: Option<Phrase>,
    proof: Proof,
    /// One for each of the trace's.
    globals: Vec<Phrase>,
    step_terms: Vec<Phrase>,
    /// The names whose definitions have errors.
    guessed: Vec<String>,
}

/// Turns ranges of the file into code points of the subject's source.
struct Spans(Vec<usize>);

impl Spans {
    fn within(text: &str, whole: TextRange) -> Spans {
        Spans(text[whole].char_indices().map(|(at, _)| usize::from(whole.start()) + at).collect())
    }

    fn of(&self, range: TextRange) -> [usize; 2] {
        [range.start(), range.end()]
            .map(|offset| self.0.partition_point(|&start| start < offset.into()))
    }
}

pub fn derivation(db: &dyn Db, target: Target, system: System) -> Option<Derivation> {
    let view = View::of(db, target.item);
    let value = view.resolved.item.as_value()?;
    let binding = view.body[value.binding];
    let focus = target.expr.or(value.is_expression.then_some(binding.value));
    let options = Options::deriving(view.id, focus, system);
    let trace = analysis::with_inference(db, view.id, options, |inference| inference.into_trace())?;
    trace.judgements.first()?;

    let whole = focus.map_or(view.map.binding(value.binding).range, |expr| view.map.expr(expr));
    let (program, spans) = (Source::around(db, None, target), Spans::within(view.text, whole));
    let sketcher = Sketcher::new(&program, view.id);
    let term_of = |own: &trace::Judgement| {
        sketcher.expr(
            own.expr,
            own.skipped,
            if own.parent.is_none() { AT_ROOT } else { IN_JUDGEMENT },
        )
    };
    let terms: Vec<Phrase> = trace.judgements.iter().map(term_of).collect();
    let term_spans: Vec<[usize; 2]> =
        trace.judgements.iter().map(|own| spans.of(range_of(&view, own))).collect();
    let proof = systems::proof(&trace, system, &sketcher, &terms, &term_spans);
    let globals: Vec<Phrase> = trace.globals.iter().map(|global| declared(&view, global)).collect();
    let step_terms: Vec<Phrase> =
        trace.steps.iter().map(|step| site_term(&view, &sketcher, step.site)).collect();

    let judgements =
        trace.judgements.iter().zip(&proof.nodes).enumerate().map(|(at, (own, node))| Judgement {
            rule: node.rule.clone(),
            context: context(&view, &trace, at, &globals),
            added: own.added.iter().map(|it| systems::assumption(it).into()).collect(),
            term: terms[at].to_string(),
            type_text: own.ty.as_ref().map(ToString::to_string),
            premises: own.premises.clone(),
            conditions: node.conditions.iter().map(|condition| condition.1.to_string()).collect(),
            conclusion: node.conclusion.to_string(),
            substitution: own.substitution.iter().map(Bound::of).collect(),
            span: term_spans[at],
            core: (own.expr, own.skipped),
            patterns: own.patterns.iter().map(|(pattern, ty)| (*pattern, ty.to_string())).collect(),
        });
    let steps = trace.steps.iter().zip(&step_terms).map(|(step, term)| Step {
        kind: kind(&step.action),
        text: trace
            .failure
            .clone()
            .filter(|_| has_failed(&step.action))
            .unwrap_or_else(|| action(&step.action).into()),
        bindings: step.bound.iter().map(Bound::of).collect(),
        traits: strings(&step.traits),
        is_trivial: kind(&step.action) == "unify"
            && step.bound.is_empty()
            && step.traits.is_empty(),
        term: term.to_string(),
        span: spans.of(view.site(step.site)),
        judgement: step.judgement,
    });
    let (judgements, steps) = (judgements.collect(), steps.collect());

    let failure = trace.failure.clone().or_else(|| other_error(&view, whole));
    let name = focus.is_none().then(|| sketcher.pattern(binding.pattern));
    let ty = failure.is_none().then(|| final_type(&view, target));
    let guessed =
        trace.globals.iter().filter(|it| it.is_tainted).map(|it| view.body[it.name].to_string());
    Some(Derivation {
        subject: name
            .as_ref()
            .map_or_else(|| view.excerpt(whole, usize::MAX - 1), ToString::to_string),
        source: view.text[whole].to_owned(),
        type_text: failure.is_none().then(|| target.type_text(db)),
        failure,
        judgements,
        steps,
        is_cut_short: trace.is_cut_short,
        view: names(TYPE_VIEWS, system).0,
        globals: strings(&globals),
        traits: strings(&trace.traits),
        legend: strings(&proof.legend),
        shown: Shown {
            line: sketcher.expr(trace.judgements[0].expr, 0, 10 * AT_ROOT),
            guessed: guessed.collect(),
            system,
            trace,
            name,
            ty,
            proof,
            globals,
            step_terms,
        },
    })
}

/// Inference carries on past unknown names and broken syntax, but the term has no type then.
fn other_error(view: &View<'_>, whole: TextRange) -> Option<String> {
    let mut errors = crate::errors(view.db, view.id.file);
    let found = errors.find(|error| {
        error.category != hir::Category::Pattern && whole.contains_range(error.place.range)
    });
    found.map(|error| error.message.clone())
}

fn final_type(view: &View<'_>, target: Target) -> Phrase {
    view.with_types(|inference, _| {
        let ty = match view.root_binding().filter(|_| target.expr.is_none()) {
            Some(binding) => inference.pattern_type(view.id, view.body[binding].pattern),
            None => inference.expr_type(view.id, target.expr_in(view.resolved)),
        };
        infer::Printer::for_type(&mut inference.table, ty).phrase(&mut inference.table, ty)
    })
}

/// The rest of a `let` starts at its first binding. Its statements may have been sorted.
fn range_of(view: &View<'_>, judgement: &trace::Judgement) -> TextRange {
    let whole = view.map.expr(judgement.expr);
    match &view.body[judgement.expr] {
        Expr::Let { statements, body } if judgement.skipped > 0 => {
            let bindings =
                statements[judgement.skipped..].iter().flat_map(hir::Statement::bindings);
            bindings
                .take(AT_ROOT)
                .map(|&it| view.map.binding(it).range)
                .fold(view.map.outer(*body), TextRange::cover)
        }
        _ => whole,
    }
}

fn site_term(view: &View<'_>, sketcher: &Sketcher<'_>, site: Site) -> Phrase {
    match site {
        Site::Expr(expr) | Site::Head(expr) => sketcher.expr(expr, 0, IN_STEP),
        Site::Pat(pattern) => sketcher.pattern(pattern),
        Site::Ident(name) => systems::variable(view.body[name].name),
        Site::Type(_) => Phrase::of(Word::Verbatim, &view.excerpt(view.site(site), IN_STEP)),
    }
}

fn declared(view: &View<'_>, global: &trace::Global) -> Phrase {
    let written = view.body[global.name];
    let name = match global.kind {
        GlobalKind::Eliminator => {
            let (open, close) = view.language.notation().values.eliminator;
            phrase![
                Phrase::of(Word::Keyword, open),
                Phrase::of(Word::Constant, &written.name),
                Phrase::of(Word::Keyword, close)
            ]
        }
        GlobalKind::Constructor => Phrase::of(Word::Constant, &written.to_string()),
        _ if written.qualifier.is_some() => Phrase::of(Word::Variable, &written.to_string()),
        _ => systems::variable(written.name),
    };
    phrase![name, " : ", &global.scheme]
}

fn context(view: &View<'_>, trace: &Trace, at: usize, globals: &[Phrase]) -> Vec<String> {
    let judgement = &trace.judgements[at];
    let mut shown: Vec<String> =
        judgement.context.iter().map(|it| systems::assumption(it).into()).collect();
    if let Expr::Name(name) = view.body[judgement.expr]
        && let used = view.body[name]
        && (used.qualifier.is_some() || judgement.context.iter().all(|it| it.name != used.name))
    {
        let around =
            std::iter::successors(Some(judgement), |own| Some(&trace.judgements[own.parent?]));
        let local = around
            .flat_map(|own| own.added.iter().rev())
            .find(|it| it.name == used.name && used.qualifier.is_none());
        let global = trace
            .globals
            .iter()
            .position(|it| view.resolved.meaning(it.name) == view.resolved.meaning(name));
        shown.splice(
            ..0,
            local
                .map(systems::assumption)
                .or(global.map(|at| globals[at].clone()))
                .map(String::from),
        );
    }
    shown.splice(..0, (judgement.in_scope > judgement.context.len()).then(|| "…".to_owned()));
    shown
}

impl Bound {
    fn of(bound: &trace::Bound) -> Bound {
        Bound { variable: bound.variable.to_string(), type_text: bound.ty.to_string() }
    }
}

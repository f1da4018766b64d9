//! Big steps with environments and closures: one tree that takes a term to its value.
//!
//! To evaluate a form, its parts are suspended in the environment, and the rules search the result.
//! Each suspension that they stop at is evaluated as a premise, and its value takes its place:
//!
//! ```text
//! ⟨f; Δ⟩ ⟨1; Δ⟩           the rules want the function:  Δ ⊢ f ⇝ ⟨λx. e; Δ0⟩
//! ⟨λx. e; Δ0⟩ ⟨1; Δ⟩      and the argument:             Δ ⊢ 1 ⇝ 1
//! ⟨e; Δ0, x ⇝ 1⟩          and, after β, the body:       Δ0, x ⇝ 1 ⊢ e ⇝ v
//! ```
//!
//! What the rules never ask for stays suspended, which is all there is to lazy evaluation.

use std::rc::Rc;

use hir::{Literal, Name, Phrase, phrase};
use syntax::with_stack;

use crate::convert::{Converter, Purpose};
use crate::environment::{Environment, Recursion};
use crate::pattern::Pattern;
use crate::print::{NARROW, Printer};
use crate::rules::names::{Axiom, operator_stem};
use crate::rules::{Contraction, Demand, Fact, Rules, Verdict};
use crate::substitution::Bindings;
use crate::term::{Library, Term, TermKind};
use crate::{End, MAX_TERM_SIZE, MAX_TEXT_SIZE, Program, Semantics, Subject};

/// The most characters of a term in a judgement, and of the one at the root.
const WIDTH: usize = 56;
const WIDTH_AT_ROOT: usize = 100;

pub struct Evaluation {
    /// The term, whole.
    pub source: Phrase,
    /// On one line, and shortened if it is very long.
    pub line: Phrase,
    /// The root is first, and each judgement is before its premises.
    pub judgements: Vec<Evaluated>,
    /// Each environment's name, and what it is.
    pub environments: Vec<(Phrase, Phrase)>,
    pub value: Option<Phrase>,
    pub end: End,
    /// A definition before the subject that is too much work to be evaluated out of sight.
    pub unevaluated: Option<Name>,
}

/// `environment ⊢ term ⇝ value`
pub struct Evaluated {
    pub rule: String,
    pub environment: Phrase,
    pub term: Phrase,
    /// Absent if evaluation ended before it had one.
    pub value: Option<Phrase>,
    pub premises: Vec<usize>,
    /// Each with the number of premises that come before it.
    pub conditions: Vec<(usize, Phrase)>,
    pub is_body_of_let: bool,
    /// The indexes of the environments that this is the first to mention.
    pub new_environments: std::ops::Range<usize>,
}

struct Judgement {
    rule: &'static str,
    environment: Environment,
    term: Term,
    value: Option<Term>,
    premises: Vec<usize>,
    conditions: Vec<(usize, Condition)>,
    is_body_of_let: bool,
}

enum Condition {
    Matches(Pattern, Term, Option<Bindings>),
    /// An operator on values, and its result.
    Computes(Term, Term),
}

struct Evaluator<'r> {
    rules: &'r Rules<'r>,
    judgements: Vec<Judgement>,
    /// Absent where nothing is shown. The rules' fuel then limits the work.
    most_judgements: Option<usize>,
}

pub fn evaluate(
    program: &dyn Program,
    subject: &Subject,
    semantics: Semantics,
    most_judgements: usize,
) -> Evaluation {
    let converter = Converter::new(program, Purpose::Evaluate);
    let semantics = Semantics { calls_by_equation: false, ..semantics };
    let prepared = subject.prepare(&converter, semantics, true);
    let rules = Rules::new(&converter, semantics, evaluate_quietly);
    let most_judgements = Some(most_judgements.max(1));
    let mut evaluator = Evaluator { rules: &rules, judgements: Vec::new(), most_judgements };
    let outcome =
        evaluator.judge(&Environment::default(), &prepared.term, rules.demand_of(&prepared.term));

    let has_top_level =
        prepared.term.descendants().any(|it| matches!(it.kind, TermKind::Global(..)));
    let printer = Printer { has_top_level, ..Printer::new(program.language().notation()) };
    let (mut judgements, mut environments) = (Vec::new(), Vec::new());
    for judgement in &evaluator.judgements {
        let mut shown =
            judgement.print(&printer, if judgements.is_empty() { WIDTH_AT_ROOT } else { WIDTH });
        define_environments(&printer, &mut environments);
        shown.new_environments.end = environments.len();
        judgements.push(shown);
    }
    let value = outcome.as_ref().ok().map(|value| printer.source(value, None));
    define_environments(&printer, &mut environments);
    let (source, end) = (printer.source(&prepared.term, None), outcome.err().unwrap_or(End::Value));
    let line = printer.line(&prepared.term, None, 4 * WIDTH_AT_ROOT);
    Evaluation {
        source,
        line,
        judgements,
        environments,
        value,
        end,
        unevaluated: prepared.unevaluated,
    }
}

fn evaluate_quietly(rules: &Rules<'_>, term: Term) -> Result<Term, End> {
    let mut evaluator = Evaluator { rules, judgements: Vec::new(), most_judgements: None };
    let own = evaluator.begin(&Environment::default(), &term)?;
    evaluator.finish(own, term, Demand::Whole)
}

impl Evaluator<'_> {
    fn begin(&mut self, environment: &Environment, term: &Term) -> Result<usize, End> {
        let is_interrupted = self.rules.converter.program.is_interrupted();
        if self.most_judgements.is_some_and(|most| self.judgements.len() >= most || is_interrupted)
        {
            return Err(End::StepLimit);
        }
        if self.judgements.len() >= MAX_TEXT_SIZE / (2 * WIDTH) {
            return Err(End::TooMuchText);
        }
        let (environment, term, rule) = (environment.clone(), term.clone(), form_name(term));
        let (value, premises, conditions, is_body_of_let) = Default::default();
        self.judgements.push(Judgement {
            rule,
            environment,
            term,
            value,
            premises,
            conditions,
            is_body_of_let,
        });
        Ok(self.judgements.len() - 1)
    }

    fn judge(
        &mut self,
        environment: &Environment,
        term: &Term,
        demand: Demand,
    ) -> Result<Term, End> {
        let own = self.begin(environment, term)?;
        let value = with_stack(|| self.finish(own, opened(environment, term), demand))?;
        self.judgements[own].value = Some(value.clone());
        Ok(value)
    }

    /// Applies rules to what the judgement's term has become, until that is a value.
    fn finish(&mut self, own: usize, mut term: Term, demand: Demand) -> Result<Term, End> {
        let mut is_named =
            !matches!(self.judgements[own].term.kind, TermKind::Apply(_) | TermKind::If);
        while let Some(found) = self.rules.search(&term, demand) {
            self.rules.spend_on(&term)?;
            let path = found.path();
            let part = term.at(&path);
            let new = match found.verdict {
                Verdict::Ends(end) => return Err(end),
                Verdict::Suspended(demand) => self.premise(own, part, demand, path.is_empty())?,
                Verdict::Steps(contraction) => {
                    if !is_named && path.is_empty() {
                        (self.judgements[own].rule, is_named) =
                            (contraction.axiom.big_step_name(), true);
                    }
                    self.contracted(own, part, *contraction)
                }
            };
            term = term.replaced(&path, new);
            if term.size > MAX_TERM_SIZE {
                return Err(End::TooLarge);
            }
        }
        Ok(term)
    }

    fn premise(
        &mut self,
        own: usize,
        suspended: &Term,
        demand: Demand,
        is_last: bool,
    ) -> Result<Term, End> {
        let TermKind::Suspended(environment) = &suspended.kind else {
            return Ok(suspended.clone());
        };
        if self.most_judgements.is_some() {
            self.rules.refuel();
        }
        let premise = self.judgements.len();
        let value = self.judge(environment, &suspended.parts[0], demand);
        if premise < self.judgements.len() {
            self.judgements[own].premises.push(premise);
            self.judgements[premise].is_body_of_let =
                is_last && matches!(self.judgements[own].term.kind, TermKind::Let { .. });
        }
        value
    }

    fn contracted(
        &mut self,
        own: usize,
        redex: &Term,
        Contraction { axiom, result, facts }: Contraction,
    ) -> Term {
        let Judgement { premises, conditions, .. } = &mut self.judgements[own];
        conditions.extend(facts.into_iter().filter_map(|fact| match fact {
            Fact::Matches(pattern, value, bindings) => {
                Some((premises.len(), Condition::Matches(pattern, value, bindings)))
            }
            Fact::Binds(..) => None,
        }));
        match axiom {
            Axiom::Primitive(..) | Axiom::Library => conditions
                .push((premises.len(), Condition::Computes(redex.clone(), result.clone()))),
            Axiom::Unfold => return self.top_level(redex, &result),
            _ => {}
        }
        result
    }

    /// A top-level definition is code, which has no environment but the top level.
    fn top_level(&self, name: &Term, unfolded: &Term) -> Term {
        let (head, arguments) = name.spine();
        let definition = unfolded.at(&vec![0; arguments.len()]);
        let recursion = match head.kind {
            TermKind::Global(spelling, own) if self.rules.converter.sees_itself(own.item()) => {
                Some(Recursion { name: spelling.name, group: Rc::default() })
            }
            _ => None,
        };
        let kind = match definition.kind {
            TermKind::Lambda(_) => TermKind::Closure(Environment::default(), recursion),
            _ => TermKind::Suspended(Environment::default()),
        };
        Term::new(kind, [definition.clone()]).applied(arguments.into_iter().cloned())
    }
}

/// The outermost form of `term`, with its parts suspended.
fn opened(environment: &Environment, term: &Term) -> Term {
    let suspend = |part: &Term| match part.kind {
        TermKind::Arm(_) => {
            part.with_parts(part.parts.iter().map(|inner| environment.suspend(inner)))
        }
        _ => environment.suspend(part),
    };
    match &term.kind {
        _ if term.as_literal().is_some() => term.clone(),
        TermKind::Variable(name) => environment.look_up(*name).unwrap_or(term).clone(),
        TermKind::Lambda(_) => {
            Term::new(TermKind::Closure(environment.clone(), None), [term.clone()])
        }
        TermKind::Let { heads, is_recursive: true } => {
            let names = heads.iter().flat_map(|head| head.pattern.variables());
            let group = Rc::new(names.zip(term.parts.iter().cloned()).collect());
            environment.with(environment.close_group(&group)).suspend(&term.parts[heads.len()])
        }
        // An operator or a constructor has one rule for all its operands.
        TermKind::Apply(_) if has_constant_head(term) => {
            let function = &term.parts[0];
            let function = with_stack(|| opened(environment, function));
            term.with_parts([function, suspend(&term.parts[1])])
        }
        _ => term.with_parts(term.parts.iter().map(suspend)),
    }
}

fn has_constant_head(term: &Term) -> bool {
    matches!(
        term.spine().0.kind,
        TermKind::Library(_) | TermKind::Constructor(_) | TermKind::Eliminator { .. }
    )
}

fn is_operation(function: Library, operands: usize) -> bool {
    function.primitive.is_some_and(|it| operator_stem(it).is_some() && it.arity() == operands)
}

/// The rule for a form, unless an axiom says more.
fn form_name(term: &Term) -> &'static str {
    match &term.kind {
        _ if let Some(literal) = term.as_literal() => match literal {
            Literal::Int(_) => "Lit-Int",
            _ => "Lit",
        },
        TermKind::Apply(_) | TermKind::Constructor(_)
            if matches!(term.spine().0.kind, TermKind::Constructor(_)) =>
        {
            "Con"
        }
        TermKind::Apply(_) => match term.spine() {
            (head, operands)
                if let TermKind::Library(own) = head.kind
                    && is_operation(own, operands.len()) =>
            {
                own.primitive.map_or("App", |it| Axiom::Primitive(it, "").big_step_name())
            }
            _ => "App",
        },
        TermKind::Lambda(_) => "Abs",
        TermKind::Let { is_recursive: true, .. } => "Let-Rec",
        TermKind::Let { .. } => "Let",
        TermKind::If => "If",
        TermKind::Match => "Match",
        TermKind::Tuple => "Tup",
        TermKind::List => "List",
        TermKind::Record(_) => "Record",
        TermKind::Field(_) => "Field",
        TermKind::Update(_) => "Update",
        TermKind::Getter(_) | TermKind::Path(_) | TermKind::JoinedPaths => "Access",
        TermKind::Library(_) | TermKind::Eliminator { .. } => "Const",
        _ => "Var",
    }
}

impl Judgement {
    fn print(&self, printer: &Printer, width: usize) -> Evaluated {
        let notation = &printer.notation.terms.big_step;
        let renamed = notation.renamed_rules.iter().find(|entry| entry.0 == self.rule);
        let known = printer.named.borrow().len();
        let environment = printer.environment(&self.environment);
        let conditions = self.conditions.iter().map(|(before, condition)| {
            (
                *before,
                match condition {
                    Condition::Matches(pattern, value, bindings) => {
                        printer.matching(pattern, value, bindings.as_ref())
                    }
                    Condition::Computes(call, result) => {
                        phrase![
                            printer.line(call, None, NARROW),
                            " ≡ ",
                            printer.line(result, None, NARROW)
                        ]
                    }
                },
            )
        });
        Evaluated {
            rule: format!("{}{}", notation.rule_prefix, renamed.map_or(self.rule, |entry| entry.1)),
            environment,
            term: printer.line(&self.term, None, width),
            value: self.value.as_ref().map(|value| printer.line(value, None, width)),
            premises: self.premises.clone(),
            conditions: conditions.collect(),
            is_body_of_let: self.is_body_of_let,
            new_environments: known..known,
        }
    }
}

/// Says what each environment is that has been named since the last call. That may name more.
fn define_environments(printer: &Printer, defined: &mut Vec<(Phrase, Phrase)>) {
    while let Some(layer) = { printer.named.borrow().get(defined.len()).cloned() } {
        let added = printer.bindings(&layer.bindings, "↦", WIDTH);
        let has_outer = layer.outer.0.is_some() || printer.has_top_level;
        let outer = has_outer.then(|| printer.environment(&layer.outer));
        let meaning = Phrase::joined(outer.into_iter().chain([added]), ", ");
        defined.push((printer.numbered(defined.len() + 1), meaning));
    }
}

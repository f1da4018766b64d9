//! The rules of evaluation, which small steps and big steps share.
//!
//! A search goes down a term in the order that the strategy prescribes, and stops at the first
//! part that is not a value. The rules that it went through are the congruence rules of the step,
//! and the one at the end is its axiom:
//!
//! ```text
//! (1 + 2) + (3 + 4)      E-Add1: the left operand is no value
//!  1 + 2                 E-AddInt: it becomes 3
//! ```
//!
//! Small steps search the whole term again after each step. Big steps search one form at a time,
//! with its parts suspended in their environment: each suspension that the search stops at is a
//! premise. No rule needs a type, so an ill-typed term is evaluated until it is stuck.

mod accessors;
mod application;
mod equations;
mod library;
mod matching;
pub(crate) mod names;
mod recursion;

use std::cell::{Cell, RefCell};

use hir::{Definition, Literal, Name, Strategy};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use self::names::{Axiom, Congruence};
use crate::convert::Converter;
use crate::pattern::Pattern;
use crate::substitution::Bindings;
use crate::term::{Term, TermKind};
use crate::{End, MAX_TERM_SIZE, Semantics};

/// How much may be evaluated without being shown, in parts of the terms that are searched.
const FUEL: usize = 5_000_000;
const LEAST_FUEL_OF_A_STEP: usize = 200;

pub(crate) struct Rules<'p> {
    pub converter: &'p Converter<'p>,
    pub semantics: Semantics,
    /// Gives the value of a term without showing how.
    pub evaluate_quietly: fn(&Rules<'_>, Term) -> Result<Term, End>,
    /// Where a top-level name stands for the value of its definition: those found so far.
    pub defined_values: Option<RefCell<FxHashMap<Definition, Term>>>,
    fuel: Cell<usize>,
}

/// How far a part must be evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    /// Until its outermost constructor shows, or it is a function.
    Head,
    /// In all its fields, as for printing.
    Whole,
    /// Until it can be applied. Elsewhere, the name of a function counts as a value.
    Callable,
}

/// Why a search stopped.
pub(crate) enum Verdict {
    Steps(Box<Contraction>),
    Suspended(Demand),
    Ends(End),
}

pub(crate) struct Contraction {
    pub axiom: Axiom,
    pub result: Term,
    pub facts: Vec<Fact>,
}

/// What an axiom relies on.
pub(crate) enum Fact {
    Matches(Pattern, Term, Option<Bindings>),
    /// These were put for the names in this term.
    Binds(Bindings, Term),
}

/// One congruence rule on the way to a redex.
pub(crate) struct Frame {
    pub rule: Congruence,
    /// The way from the rule's term to its premise's, by the indexes of parts.
    pub path: Vec<usize>,
}

pub(crate) struct Found {
    pub frames: Vec<Frame>,
    pub verdict: Verdict,
}

impl Found {
    pub fn path(&self) -> Vec<usize> {
        self.frames.iter().flat_map(|frame| frame.path.iter().copied()).collect()
    }
}

/// `Ok` if the part that was searched is a value.
type Outcome<T = ()> = Result<T, Verdict>;

struct Search<'r> {
    rules: &'r Rules<'r>,
    frames: Vec<Frame>,
    /// The recursive `let`s that the search is inside, each with the number of frames around it.
    lets: Vec<(Term, usize)>,
}

fn steps(axiom: Axiom, result: Term) -> Verdict {
    steps_by(axiom, result, Vec::new())
}

fn steps_by(axiom: Axiom, result: Term, facts: Vec<Fact>) -> Verdict {
    Verdict::Steps(Box::new(Contraction { axiom, result, facts }))
}

fn stuck(reason: impl Into<String>) -> Verdict {
    Verdict::Ends(End::Stuck(reason.into()))
}

/// A value has the wrong shape. Where its shape is only unknown, the reason says so.
fn stuck_on(value: &Term, reason: &str) -> Verdict {
    match value.spine().0.kind {
        TermKind::Variable(name) => {
            stuck(format!("the value of `{name}` is needed, and it has none"))
        }
        TermKind::Library(own) if value.unspelled_result.get().is_some() => {
            Verdict::Ends(End::Unspelled(own.spelling.to_string()))
        }
        _ => stuck(reason),
    }
}

impl<'p> Rules<'p> {
    pub fn new(
        converter: &'p Converter<'p>,
        semantics: Semantics,
        evaluate_quietly: fn(&Rules<'_>, Term) -> Result<Term, End>,
    ) -> Self {
        Rules {
            converter,
            semantics,
            evaluate_quietly,
            defined_values: None,
            fuel: Cell::new(FUEL),
        }
    }

    /// How far the term that was asked about is evaluated.
    pub fn demand_of(&self, whole: &Term) -> Demand {
        match whole.kind {
            TermKind::Global(..) if self.semantics.stops_at_head => Demand::Callable,
            _ if self.semantics.stops_at_head => Demand::Head,
            _ => Demand::Whole,
        }
    }

    /// `None` for a value.
    pub fn search(&self, term: &Term, demand: Demand) -> Option<Found> {
        let mut search = Search { rules: self, frames: Vec::new(), lets: Vec::new() };
        let verdict = search.term(term, demand).err();
        let verdict = match self.converter.has_overflowed.get() {
            true => Verdict::Ends(End::TooLarge),
            false => verdict?,
        };
        Some(Found { frames: search.frames, verdict })
    }

    pub fn refuel(&self) {
        self.fuel.set(FUEL);
    }

    /// Accounts for one quiet step of `term`.
    pub fn spend_on(&self, term: &Term) -> Result<(), End> {
        let left = self.fuel.get().checked_sub(term.size.max(LEAST_FUEL_OF_A_STEP));
        self.fuel.set(left.unwrap_or(0));
        match left {
            _ if term.size > MAX_TERM_SIZE => Err(End::TooLarge),
            _ if self.converter.program.is_interrupted() => Err(End::StepLimit),
            Some(_) => Ok(()),
            None => Err(End::TooLong),
        }
    }

    /// A definition that has no value is left as it is, so that its steps show why.
    fn defined_value(&self, definition: Definition, written: Term) -> Term {
        let Some(values) = &self.defined_values else { return written };
        if let Some(known) = values.borrow().get(&definition) {
            return known.clone();
        }
        // A definition that needs itself finds this entry, and is unfolded until the fuel runs out.
        values.borrow_mut().insert(definition, written.clone());
        let value =
            with_stack(|| (self.evaluate_quietly)(self, written.clone())).unwrap_or(written);
        values.borrow_mut().insert(definition, value.clone());
        value
    }
}

impl Search<'_> {
    fn is_eager(&self) -> bool {
        self.rules.semantics.strategy == Strategy::Eager
    }

    /// Whether the fields of a constructor, a tuple or a record are evaluated here.
    fn enters_fields(&self, demand: Demand) -> bool {
        self.is_eager() || demand == Demand::Whole
    }

    /// Searches the part that `path` leads to. `rule` stays only if the search stops in there.
    fn inside(
        &mut self,
        whole: &Term,
        path: Vec<usize>,
        rule: Congruence,
        demand: Demand,
    ) -> Outcome {
        let part = whole.at(&path);
        self.frames.push(Frame { rule, path });
        with_stack(|| self.term(part, demand))?;
        self.frames.pop();
        Ok(())
    }

    fn all_parts(&mut self, term: &Term, stem: &'static str) -> Outcome {
        let mut parts = 0..term.parts.len();
        parts.try_for_each(|at| {
            self.inside(term, vec![at], Congruence::nth(stem, at), Demand::Whole)
        })
    }

    fn term(&mut self, term: &Term, demand: Demand) -> Outcome {
        match &term.kind {
            TermKind::Literal(_)
            | TermKind::Lambda(_)
            | TermKind::Getter(_)
            | TermKind::Path(_) => Ok(()),
            TermKind::Closure(..) if matches!(term.code().kind, TermKind::Lambda(_)) => Ok(()),
            TermKind::Closure(..) => Err(steps(Axiom::Unroll, term.given(Vec::new()))),
            TermKind::Suspended(_) => Err(Verdict::Suspended(demand)),
            TermKind::Omitted | TermKind::Arm(_) | TermKind::Annotated(_) => {
                Err(stuck("this part has an error"))
            }
            TermKind::Foreign => Err(Verdict::Ends(End::Foreign)),
            TermKind::Variable(name) => self.variable(*name, demand),
            TermKind::Global(_, definition) => self.global(*definition, demand),
            TermKind::Apply(_)
            | TermKind::Constructor(_)
            | TermKind::Eliminator { .. }
            | TermKind::Library(_) => self.application(term, demand),
            TermKind::Let { is_recursive: true, .. } => self.recursive_let(term, demand),
            TermKind::Let { heads, .. } => Err(self.plain_let(term, &heads[0].pattern)?),
            TermKind::If => Err(self.conditional(term)?),
            TermKind::Match => Err(self.match_with(term)?),
            TermKind::Tuple | TermKind::List | TermKind::Record(_)
                if !self.enters_fields(demand) =>
            {
                Ok(())
            }
            TermKind::Tuple => {
                self.all_parts(term, if term.parts.len() == 2 { "Pair" } else { "Tuple" })
            }
            TermKind::List => self.all_parts(term, "List"),
            TermKind::Record(_) => self.all_parts(term, "Record"),
            TermKind::JoinedPaths => self.all_parts(term, "Join"),
            TermKind::Field(label) => {
                self.inside(term, vec![0], Congruence::nth("Field", 0), Demand::Head)?;
                Err(steps(Axiom::Record("Field"), field(&term.parts[0], *label)?))
            }
            TermKind::Update(labels) => Err(self.update(term, labels)?),
        }
    }

    fn global(&mut self, definition: Definition, demand: Demand) -> Outcome {
        let written = self.rules.converter.definition(definition);
        let is_function = matches!(written.kind, TermKind::Lambda(_));
        if is_function && demand != Demand::Callable {
            return Ok(());
        }
        let is_asked_about = self.frames.is_empty();
        let value = match is_function || is_asked_about {
            true => written,
            false => self.rules.defined_value(definition, written),
        };
        Err(self.unfolded(Axiom::Unfold, value, 0))
    }

    fn plain_let(&mut self, term: &Term, pattern: &Pattern) -> Outcome<Verdict> {
        let rule = Congruence::nth("Let", 0);
        if self.is_eager() {
            self.inside(term, vec![0], rule, Demand::Head)?;
        }
        let mut facts = Vec::new();
        let Some(bindings) = self.bind(pattern, term, vec![0], rule, &mut facts)? else {
            return Ok(failed("this value does not fit the pattern of its `let`"));
        };
        Ok(substituted(Axiom::Let, &term.parts[1], bindings, facts))
    }

    fn conditional(&mut self, term: &Term) -> Outcome<Verdict> {
        self.inside(term, vec![0], Congruence::only("If"), Demand::Head)?;
        let Some(condition) = term.parts[0].as_bool() else {
            return Ok(stuck_on(&term.parts[0], "the condition is neither true nor false"));
        };
        let branch = term.parts.get(if condition { 1 } else { 2 }).cloned();
        Ok(steps(Axiom::If(condition), branch.unwrap_or_else(|| Term::literal(Literal::Unit))))
    }

    fn update(&mut self, term: &Term, labels: &[Name]) -> Outcome<Verdict> {
        match self.is_eager() {
            true => self.all_parts(term, "Update")?,
            false => self.inside(term, vec![0], Congruence::nth("Update", 0), Demand::Head)?,
        }
        let mut changes = labels.iter().zip(&term.parts[1..]);
        let record = changes.try_fold(term.parts[0].clone(), |record, (&label, value)| {
            with_field(&record, label, value)
        })?;
        Ok(steps(Axiom::Record("Update"), record))
    }
}

fn failed(message: impl Into<String>) -> Verdict {
    Verdict::Ends(End::Failed(message.into()))
}

/// The step to `body`, where these names have these values.
fn substituted(axiom: Axiom, body: &Term, bindings: Bindings, mut facts: Vec<Fact>) -> Verdict {
    let result = body.given(bindings.clone());
    facts.extend((!bindings.is_empty()).then(|| Fact::Binds(bindings, body.clone())));
    steps_by(axiom, result, facts)
}

fn position_of(record: &Term, label: Name) -> Outcome<usize> {
    let reason = || format!("this is not a record with a field `{label}`");
    record.position_of(label).ok_or_else(|| stuck_on(record, &reason()))
}

fn field(record: &Term, label: Name) -> Outcome<Term> {
    Ok(record.parts[position_of(record, label)?].clone())
}

fn with_field(record: &Term, label: Name, value: &Term) -> Outcome<Term> {
    Ok(record.replaced(&[position_of(record, label)?], value.clone()))
}

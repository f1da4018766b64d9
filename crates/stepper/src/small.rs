//! Small steps by substitution, each with its derivation.

use std::cell::RefCell;

use hir::{Name, Phrase, Strategy, phrase};

use crate::convert::{Converter, Purpose};
use crate::print::{NARROW, Printer};
use crate::rules::{Contraction, Demand, Fact, Found, Frame, Rules, Verdict};
use crate::term::{Term, TermKind};
use crate::{End, MAX_TERM_SIZE, MAX_TEXT_SIZE, Program, Semantics, Subject};

/// The most characters of a term in a step's derivation, and in a line by itself.
const IN_DERIVATION: usize = 56;
const IN_LINE: usize = 400;
/// The most congruence rules that are kept of one step: half from each end.
const MOST_CONGRUENCES: usize = 24;

pub struct Reduction {
    /// The first term, and each that follows from the one before.
    pub terms: Vec<Shown>,
    pub end: End,
    /// Those of the first term, sorted.
    pub free_variables: Vec<Name>,
    /// A definition before the subject that is too much work to be evaluated out of sight.
    pub unevaluated: Option<Name>,
}

/// A term. The part that steps next, or that cannot, is marked as the redex.
pub struct Shown {
    /// Whole, and as the language's parser would read it.
    pub source: Phrase,
    /// The same without the recursive definitions that the term before it had too.
    pub brief: Phrase,
    /// The brief form on one line, and shortened if it is very long.
    pub line: Phrase,
    /// How it leads to the next term.
    pub step: Option<Step>,
}

pub struct Step {
    /// Such as `Beta` or `Prim`.
    pub kind: &'static str,
    /// The rule for the whole term is first, and each is followed by its premise's. The last is
    /// the axiom.
    pub derivation: Vec<Transition>,
    /// The side conditions of the axiom.
    pub conditions: Vec<Phrase>,
}

impl Step {
    fn text_size(&self) -> usize {
        let terms = self.derivation.iter().flat_map(|it| [&it.from, &it.to]);
        terms.chain(&self.conditions).map(|phrase| phrase.as_str().len()).sum()
    }
}

/// `from ⟶ to`
pub struct Transition {
    /// Absent where it stands for the many rules in the middle of a very tall derivation.
    pub rule: Option<String>,
    pub from: Phrase,
    pub to: Phrase,
}

pub fn reduce(
    program: &dyn Program,
    subject: &Subject,
    semantics: Semantics,
    most_steps: usize,
) -> Reduction {
    let converter = Converter::new(program, Purpose::Evaluate);
    let prepared = subject.prepare(&converter, semantics, false);
    let (rules, notation) = (rules(&converter, semantics), program.language().notation());
    let (whole_printer, mut printer) = (Printer::new(notation), Printer::new(notation));
    let mut free_variables = Vec::from_iter(prepared.term.free_variables());
    free_variables.sort();
    let (mut term, mut terms, mut text_size) = (prepared.term, Vec::new(), 0);
    let end = loop {
        rules.refuel();
        // A function's name is a value, but who asks about just that wants to see the function.
        let is_name = matches!(term.kind, TermKind::Global(..));
        let found =
            rules.search(&term, if is_name { Demand::Callable } else { rules.demand_of(&term) });
        let redex = found.as_ref().map(Found::path);
        let source = whole_printer.source(&term, redex.as_deref());
        if found.is_none() {
            printer.seen.clear();
        }
        let brief = if printer.seen.is_empty() {
            source.clone()
        } else {
            printer.source(&term, redex.as_deref())
        };
        let line = printer.line(&term, redex.as_deref(), IN_LINE);
        text_size += source.as_str().len() + line.as_str().len();
        terms.push(Shown { source, brief, line, step: None });
        let (frames, contraction) = match contraction(found) {
            Ok(_) if terms.len() > most_steps || program.is_interrupted() => break End::StepLimit,
            Ok(_) if text_size > MAX_TEXT_SIZE => break End::TooMuchText,
            Ok(found) => found,
            Err(end) => break end,
        };
        let next = term.replaced(&redex.unwrap_or_default(), contraction.result.clone());
        if next.size > MAX_TERM_SIZE {
            break End::TooLarge;
        }
        let step = describe(&printer, [&term, &next], &frames, &contraction);
        text_size += step.text_size();
        if let Some(shown) = terms.last_mut() {
            shown.step = Some(step);
        }
        printer.seen = recursive_definitions(&term);
        term = next;
    };
    Reduction { terms, end, free_variables, unevaluated: prepared.unevaluated }
}

fn recursive_definitions(term: &Term) -> Vec<Term> {
    const MOST: usize = 32;
    let values = term.descendants().flat_map(|part| match &part.kind {
        TermKind::Let { heads, is_recursive: true } => &part.parts[..heads.len()],
        _ => &[],
    });
    values.take(MOST).cloned().collect()
}

pub(crate) fn rules<'p>(converter: &'p Converter<'p>, semantics: Semantics) -> Rules<'p> {
    let mut rules = Rules::new(converter, semantics, evaluate_quietly);
    let is_strict = converter.program.language().rules().evaluation.runs_every_definition;
    rules.defined_values =
        (is_strict && semantics.strategy == Strategy::Eager).then(RefCell::default);
    rules
}

fn contraction(found: Option<Found>) -> Result<(Vec<Frame>, Box<Contraction>), End> {
    match found {
        None => Err(End::Value),
        Some(Found { frames, verdict: Verdict::Steps(contraction) }) => Ok((frames, contraction)),
        Some(Found { verdict: Verdict::Ends(end), .. }) => Err(end),
        Some(_) => unreachable!("only big steps suspend terms"),
    }
}

fn evaluate_quietly(rules: &Rules<'_>, mut term: Term) -> Result<Term, End> {
    loop {
        rules.spend_on(&term)?;
        let Some(found) = rules.search(&term, Demand::Whole) else { return Ok(term) };
        let path = found.path();
        term = term.replaced(&path, contraction(Some(found))?.1.result);
    }
}

fn describe(
    printer: &Printer,
    mut terms: [&Term; 2],
    frames: &[Frame],
    contraction: &Contraction,
) -> Step {
    let path: Vec<usize> = frames.iter().flat_map(|frame| frame.path.iter().copied()).collect();
    let (mut derivation, mut rest) = (Vec::new(), &path[..]);
    let line = |term, redex| printer.line(term, redex, IN_DERIVATION);
    let omitted = MOST_CONGRUENCES / 2..frames.len().saturating_sub(MOST_CONGRUENCES / 2);
    for (at, frame) in frames.iter().enumerate() {
        if at == omitted.start || !omitted.contains(&at) {
            let rule = (!omitted.contains(&at)).then(|| frame.rule.name());
            derivation.push(Transition {
                rule,
                from: line(terms[0], Some(rest)),
                to: line(terms[1], Some(rest)),
            });
        }
        terms = terms.map(|term| term.at(&frame.path));
        rest = &rest[frame.path.len()..];
    }
    let rule = Some(contraction.axiom.small_step_name());
    derivation.push(Transition { rule, from: line(terms[0], None), to: line(terms[1], None) });
    let conditions = contraction.facts.iter().map(|fact| match fact {
        Fact::Matches(pattern, value, bindings) => {
            printer.matching(pattern, value, bindings.as_ref())
        }
        Fact::Binds(bindings, body) => {
            let substitution = printer.bindings(bindings, "↦", NARROW);
            phrase![
                "[",
                substitution,
                "](",
                line(body, None),
                ") = ",
                line(&contraction.result, None)
            ]
        }
    });
    Step { kind: contraction.axiom.kind(), derivation, conditions: conditions.collect() }
}

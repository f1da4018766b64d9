//! The stepper is deterministic, makes progress, preserves types and agrees with the evaluator, in
//! small steps and in big ones.

use hir::Strategy::{self, Eager, Lazy};
use ide::{Ending, Evaluated, NotEvaluated, StepOptions, Stepping};
use tests::Sample;
use tests::generate::{Program, Scheme};

use crate::{for_programs, has_no_errors, language};

const MOST_STEPS: usize = 200;
/// How many terms of one run are read back, spread evenly over it.
const READ_BACK: usize = 5;

fn last_term(stepping: &Stepping) -> &str {
    &stepping.terms.last().unwrap().term
}

/// How some steps ended, with the last term.
struct Outcome<'o> {
    end: Ending,
    reason: &'o Option<String>,
    term: &'o str,
}

impl Outcome<'_> {
    /// A value may be written otherwise than a run prints it, so it is run too.
    fn agrees_with(
        &self,
        run: &Result<Evaluated, NotEvaluated>,
        program: &Program,
        sample: &mut Sample,
        may_skip: bool,
    ) -> Result<(), String> {
        sample.replace(&program.ending_in(self.term));
        match (self.end, run) {
            (Ending::Limit, _) => Ok(()),
            (Ending::Value, Ok(ran)) if sample.run().is_ok_and(|own| own.value == ran.value) => {
                Ok(())
            }
            (Ending::Failure, Err(NotEvaluated::Failure { message, .. }))
                if self.reason.as_ref() == Some(message) =>
            {
                Ok(())
            }
            // Lazy steps may skip the part of a strict program that fails.
            (Ending::Value, Err(NotEvaluated::Failure { .. })) if may_skip => Ok(()),
            (end, _) => Err(format!("{end:?} ({:?}) at {}, but {run:?}", self.reason, self.term)),
        }
    }
}

fn behaves(id: &str, strategy: Strategy) {
    let may_skip = language(id).rules().evaluation.strategy != strategy;
    let options =
        StepOptions { strategy: Some(strategy), most_steps: MOST_STEPS, ..StepOptions::default() };
    let values = std::cell::Cell::new(0);
    for_programs(id, 12, |program, sample| {
        let (run, stepping, tree) =
            (sample.run(), sample.step_with(&options), sample.big_step(&options));
        let by_equations = sample.step_with(&StepOptions { calls_by_equation: true, ..options });
        let ty = sample.type_of("it").unwrap();
        let small = [&stepping, &by_equations].map(|it| Outcome {
            end: it.end,
            reason: &it.reason,
            term: last_term(it),
        });
        let big = Outcome {
            end: tree.end,
            reason: &tree.reason,
            term: tree.value.as_ref().unwrap_or(&tree.term),
        };
        for outcome in small.into_iter().chain([big]) {
            values.update(|count| count + usize::from(outcome.end == Ending::Value));
            outcome.agrees_with(&run, program, sample, may_skip)?;
        }
        stepping
            .terms
            .iter()
            .zip(&stepping.terms[1..])
            .try_for_each(|(from, to)| is_derived(from, to))?;
        reads_back(&stepping, ty, strategy, program, sample)
    });
    assert!(values.get() > 18, "too few programs reach a value to prove anything");
}

/// A step's derivation concludes that step, and each premise is a part of its conclusion.
fn is_derived(from: &ide::SteppedTerm, to: &ide::SteppedTerm) -> Result<(), String> {
    let is_whole = |text: &str| !text.contains(['…', '\n']);
    let has = |whole: &str, part: &str| !is_whole(whole) || !is_whole(part) || whole.contains(part);
    let root = from.derivation.first().ok_or("a step has no derivation")?;
    let concludes = has(&root.from, &from.term) && has(&root.to, &to.term);
    // An operator with only its left operand is written as a call.
    let nests = from
        .derivation
        .windows(2)
        .all(|pair| pair[1].from.starts_with('(') || (has(&pair[0].from, &pair[1].from)));
    if concludes && nests {
        Ok(())
    } else {
        Err(format!("the derivation of the step from {} is wrong", from.term))
    }
}

/// A term and its redex. Needless parentheses are kept only where they were written.
fn essence(shown: &ide::SteppedTerm) -> [String; 2] {
    let [start, end] = shown.redex.unwrap_or_default();
    [&shown.term[..], &shown.term[start..end]].map(|text| text.replace(['(', ')'], ""))
}

fn reads_back(
    stepping: &Stepping,
    mut earlier: String,
    strategy: Strategy,
    program: &Program,
    sample: &mut Sample,
) -> Result<(), String> {
    let stride = stepping.terms.len().div_ceil(READ_BACK);
    for (at, shown) in stepping.terms.iter().enumerate().step_by(stride) {
        let fault = |what: String| format!("term {at}, {}: {what}", shown.term);
        sample.replace(&program.ending_in(&shown.term));
        if is_beyond_elm(sample) {
            continue;
        }
        has_no_errors(sample).map_err(fault)?;
        let later = sample.type_of("it").unwrap();
        if !Scheme::parse(&later).covers(&Scheme::parse(&earlier).ty) && !earlier.contains("number")
        {
            return Err(fault(format!("{later} is less general than {earlier}")));
        }
        earlier = later;

        // What a term steps to depends on its text alone, and not on how it came about.
        let again = sample.step(strategy, 1);
        let mut pairs = again.terms.iter().zip(&stepping.terms[at..]);
        if !pairs.all(|(new, old)| essence(new) == essence(old)) {
            return Err(fault(format!("read back, it steps to {}", last_term(&again))));
        }
    }
    Ok(())
}

/// Substitution can put a binder under another of its name, and a record where Elm wants its name.
fn is_beyond_elm(sample: &Sample) -> bool {
    sample.errors().iter().any(|error| {
        let is_update = sample.text_at(error.place) == "|" && error.code == hir::Code::Syntax;
        error.code == hir::Code::ShadowedName || is_update
    })
}

macro_rules! behave {
    ($($name:ident: $language:literal $strategy:ident,)*) => {$(
        #[test]
        fn $name() {
            behaves($language, $strategy);
        }
    )*};
}

behave! {
    thm_lazily: "thm" Lazy,
    thm_eagerly: "thm" Eager,
    tinyml_lazily: "tinyml" Lazy,
    tinyml_eagerly: "tinyml" Eager,
    v_lazily: "v" Lazy,
    v_eagerly: "v" Eager,
    elm_lazily: "elm" Lazy,
    elm_eagerly: "elm" Eager,
}

fn step(id: &str, source: &str, strategy: Strategy, most_steps: usize) -> Stepping {
    Sample::new(language(id), source, []).step(strategy, most_steps)
}

#[test]
fn no_name_is_captured() {
    for (id, source, steps, wanted) in [
        ("thm", "type T [ c ] it = (\\x c. x) c;", 1, "\\c1. c"),
        ("thm", "y z = z; it = (\\x y y1. x y y1) y;", 1, "\\y2 y1. y y2 y1"),
        ("thm", "y z = z; it = (\\x x. x) y;", 1, "\\x. x"),
        ("tinyml", "let y z = z;; (fun x -> let y = 1 in x y) y", 1, "let y1 = 1 in y y1"),
        (
            "tinyml",
            "let f z = z;; (fun x -> let rec f n = x (f n) in f) f",
            1,
            "let rec f1 n = f (f1 n) in f1",
        ),
        // A hidden definition is written out, under the binders around its use.
        (
            "tinyml",
            "let a z = z let h z = a z let g a = h let h = 0;; g",
            1,
            "fun a1 -> fun z -> a z",
        ),
    ] {
        assert_eq!(last_term(&step(id, source, Eager, steps)), wanted);
    }
}

#[test]
fn an_ill_typed_term_is_stuck_at_its_fault() {
    const TYPES: &str = "type B [ t f ] type N [ Z S(N) ]";
    for (id, source, wanted) in [
        ("tinyml", "1 + (2 * 3 + true)", "6 + true"),
        ("tinyml", "(if 1 + 1 then 2 else 3, 4)", "if 2 then 2 else 3"),
        ("tinyml", "(fun x -> x) 1 2", "1 2"),
        ("tinyml", "1 and true", "1 and true"),
        ("tinyml", "1.5 + 2.5", "1.5 + 2.5"),
        ("tinyml", "1 +. 2", "1 +. 2"),
        ("tinyml", "'a' < 'b'", "'a' < 'b'"),
        ("tinyml", "(1, 2) = (1, 2, 3)", "(1, 2) = (1, 2, 3)"),
        ("thm", &format!("{TYPES} it = S (case[B] Z t f);"), "case[B] Z t f"),
        ("thm", &format!("{TYPES} it = S Z Z;"), "S Z Z"),
    ] {
        for strategy in [Lazy, Eager] {
            let stepping = step(id, source, strategy, MOST_STEPS);
            assert_eq!(stepping.end, Ending::Stuck, "{source}");
            let [start, end] = stepping.terms.last().unwrap().redex.unwrap();
            assert_eq!(&last_term(&stepping)[start..end], wanted);
        }
    }
}

#[test]
fn only_the_eager_strategy_evaluates_an_unused_argument() {
    let source = "(fun x -> 1) (1 / 0)";
    assert_eq!(last_term(&step("tinyml", source, Lazy, MOST_STEPS)), "1");
    assert_eq!(step("tinyml", source, Eager, MOST_STEPS).end, Ending::Failure);
}

#[test]
fn the_limit_counts_steps() {
    let endless = step("thm", "it = (\\x. x x) (\\x. x x);", Lazy, 7);
    assert_eq!((endless.end, endless.terms.len()), (Ending::Limit, 8));
    assert_eq!(step("tinyml", "1 + 2 + 3", Eager, 2).end, Ending::Value);
    assert_eq!(step("tinyml", "1 + 2 + 3", Eager, 1).end, Ending::Limit);
}

#[test]
fn a_term_that_doubles_stops_at_the_size_limit() {
    let stepping = step("tinyml", "let rec grow x = grow (x, x);; grow 1", Lazy, MOST_STEPS);
    assert!(stepping.reason.unwrap().contains("parts") && stepping.terms.len() < 100);
}

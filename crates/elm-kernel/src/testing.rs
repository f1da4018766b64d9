//! elm-explorations/test, in its versions 1 and 2.
//!
//! The package's own `Test.Runner.fromTest` hands out the seeds, and its own code makes and shrinks
//! the inputs. It is called as elm-test calls it, so one seed gives the same failing values in both.

use hir::Name;
use runtime::testing::{
    Case, Collection, Distribution, DistributionCheck, Focus, Framework, Fuzzing, Line, Maker,
    Reason, Reference, Unmet, Verdict,
};
use runtime::{Cause, Failure, Host, Native, Outcome, Value, calling};

use crate::collections;
use crate::values::{constructor_name, field, parts, result};

pub(crate) const NATIVES: &[Native] = &[calling!("Test.runThunk", host, |thunk: &Value| {
    result(match host.call(thunk, &[Value::UNIT]) {
        Ok(value) => Ok(value),
        Err(failure) if failure.can_be_caught() => {
            let exception = exception(&failure, None);
            host.note_caught(*failure);
            Err(exception.into())
        }
        Err(failure) => return Err(failure),
    })
})];

pub(crate) struct ElmTest;

impl Framework for ElmTest {
    fn package(&self) -> &'static str {
        "elm-explorations/test"
    }

    fn tools(&self) -> &'static [Reference] {
        &[
            Reference { route: &["Test"], name: "describe" },
            Reference { route: &["Test.Runner"], name: "fromTest" },
            Reference { route: &["Test.Runner", "Random"], name: "initialSeed" },
        ]
    }

    fn makers(&self) -> &'static [Maker] {
        const fn maker(name: &'static str, description: usize) -> Maker {
            Maker { function: Reference { route: &["Test"], name }, description }
        }
        const ALL: &[Maker] = &[
            maker("describe", 0),
            maker("test", 0),
            maker("todo", 0),
            maker("fuzz", 1),
            maker("fuzz2", 2),
            maker("fuzz3", 3),
            maker("fuzzWith", 2),
        ];
        ALL
    }

    /// A module's seeds depend on its name and on nothing in the others, so each can be run alone.
    fn collect(
        &self,
        host: &mut dyn Host,
        tools: &[Value],
        module: Name,
        tests: Vec<Value>,
        fuzzing: Fuzzing,
    ) -> Outcome<Collection> {
        let [describe, from_test, initial_seed] = tools else {
            return Err(Failure::wrong_operands());
        };
        let whole = host.call(describe, &[module.as_str().into(), Value::list(tests)])?;
        let seed = host.call(initial_seed, &[(fuzzing.seed as f64).into()])?;
        let seeded = host.call(from_test, &[f64::from(fuzzing.runs).into(), seed, whole])?;
        let [runners] = parts(&seeded)?;
        let focus = match constructor_name(&seeded) {
            "Plain" => Focus::All,
            "Skipping" => Focus::Skipping,
            "Only" => Focus::Only,
            _ => return Err(Failure::new(Cause::Other, runners.to::<String>()?)),
        };
        let cases = runners.items().map(|runner| {
            let mut labels: Vec<Value> = field(runner, "labels")?.items().cloned().collect();
            labels.reverse();
            Ok(Case { labels, body: field(runner, "run")?.clone() })
        });
        Ok(Collection { cases: cases.collect::<Outcome<_>>()?, focus })
    }

    fn run(&self, host: &mut dyn Host, case: &Case) -> Outcome<Verdict> {
        let expectations = host.call(&case.body, &[Value::UNIT])?;
        let (mut verdict, mut failures) = (Verdict::Passed(None), Vec::new());
        for expectation in expectations.items() {
            // In version 1, `Pass` has no fields.
            let Some(details) = expectation.fields().first() else { continue };
            if constructor_name(expectation) == "Pass" {
                verdict = Verdict::Passed(distribution(details)?);
            } else if constructor_name(field(details, "reason")?) == "TODO" {
                verdict = Verdict::Todo(field(details, "description")?.to()?);
            } else {
                failures.push(unmet(details)?);
            }
        }
        failures.reverse();
        Ok(if failures.is_empty() { verdict } else { Verdict::Failed(failures) })
    }

    fn crash_message(&self, failure: &Failure, place: Option<Line>) -> String {
        format!("This test failed because it threw an exception: \"{}\"", exception(failure, place))
    }
}

/// A failure as a JavaScript exception would print.
fn exception(failure: &Failure, place: Option<Line>) -> String {
    let message = match (&failure.cause, place) {
        (Cause::Unfinished(note), Some(Line { module, number })) => {
            format!("TODO in module `{module}` on line {number}\n\n{note}")
        }
        (Cause::DivisionByZero, _) => "Cannot perform mod 0. Division by zero error.".to_owned(),
        (Cause::ComparedFunctions, _) => "Trying to use `(==)` on functions.".to_owned(),
        _ => failure.message.clone(),
    };
    format!("Error: {message}")
}

fn texts(list: &Value) -> Outcome<Vec<String>> {
    list.items().map(Value::to).collect()
}

fn unmet(details: &Value) -> Outcome<Unmet> {
    let (description, reason): (String, _) =
        (field(details, "description")?.to()?, field(details, "reason")?);
    let reason = match (constructor_name(reason), reason.fields()) {
        ("Equality", [expected, actual]) => {
            Reason::Equality { expected: expected.to()?, actual: actual.to()? }
        }
        ("Comparison", [first, second]) => {
            Reason::Comparison { first: first.to()?, second: second.to()? }
        }
        ("ListDiff", [expected, actual]) => {
            Reason::Lists { expected: texts(expected)?, actual: texts(actual)? }
        }
        ("CollectionDiff", [sides]) => Reason::Collections {
            expected: field(sides, "expected")?.to()?,
            actual: field(sides, "actual")?.to()?,
            extra: texts(field(sides, "extra")?)?,
            missing: texts(field(sides, "missing")?)?,
        },
        ("Invalid", [kind]) if constructor_name(kind) == "BadDescription" => {
            Reason::Invalid(format!("This is an invalid test description: {description}"))
        }
        ("Invalid", _) => Reason::Invalid(description.clone()),
        _ => Reason::Custom,
    };
    let given = field(details, "given")?.fields().first().map(Value::to).transpose()?;
    Ok(Unmet { given, description, reason, distribution: distribution(details)? })
}

fn distribution(details: &Value) -> Outcome<Option<Distribution>> {
    let report = details.field(Name::new("distributionReport"));
    let Some((report, [figures])) = report.map(|report| (report, report.fields())) else {
        return Ok(None);
    };
    let check = match constructor_name(report) {
        "DistributionToReport" => DistributionCheck::NotAsked,
        "DistributionCheckSucceeded" => DistributionCheck::Held,
        _ => DistributionCheck::Failed {
            label: field(figures, "badLabel")?.to()?,
            percentage: field(figures, "badLabelPercentage")?.to()?,
            expected: field(figures, "expectedDistribution")?.to()?,
        },
    };
    let counts = collections::entries(field(figures, "distributionCount")?);
    let counts =
        counts.iter().map(|(labels, count)| Ok((texts(labels)?, count.to::<f64>()? as u64)));
    let runs = field(figures, "runsElapsed")?.to::<f64>()? as u64;
    Ok(Some(Distribution { runs, counts: counts.collect::<Outcome<_>>()?, check }))
}

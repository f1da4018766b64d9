//! `--report json`: elm-test's events, one on each line. Its counts and times are strings.

use eval::testing::{Distribution, DistributionCheck, Reason, Unmet};
use ide::testing::TestOutcome;
use project::Snapshot;
use serde_json::{Value, json};

use super::report::{Reporter, RunStart, Summary, TestResult};
use crate::cli::Test;
use crate::output::{Output, Place};

pub(super) struct Json<'a> {
    snapshot: &'a Snapshot,
    out: Output,
}

impl<'a> Json<'a> {
    pub fn start(snapshot: &'a Snapshot, arguments: &Test, start: &RunStart) -> Self {
        let texts = |paths: &[std::path::PathBuf]| {
            paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>()
        };
        let mut out = Output::stdout();
        out.json(&json!({
            "event": "runStart",
            "testCount": start.count.to_string(),
            "fuzzRuns": start.fuzzing.runs.to_string(),
            "globs": texts(&arguments.paths),
            "paths": texts(&start.paths),
            "initialSeed": start.fuzzing.seed.to_string(),
        }));
        Json { snapshot, out }
    }
}

impl Reporter for Json<'_> {
    fn result(&mut self, result: &TestResult) {
        let (status, failures, distributions) = match &result.outcome {
            TestOutcome::Passed(report) => ("pass", vec![], vec![distribution(report.as_ref())]),
            TestOutcome::Todo(description) => ("todo", vec![json!(description)], vec![]),
            TestOutcome::Failed(all) => (
                "fail",
                all.iter().map(failure).collect(),
                all.iter().map(|unmet| distribution(unmet.distribution.as_ref())).collect(),
            ),
            TestOutcome::Stopped { usual_message: message, .. } => {
                let reason = tagged("Custom", json!(message));
                let failure = json!({ "given": null, "message": message, "reason": reason });
                ("fail", vec![failure], vec![distribution(None)])
            }
        };
        let mut event = json!({
            "event": "testCompleted",
            "status": status,
            "labels": result.case.labels,
            "failures": failures,
            "distributionReports": distributions,
            "duration": result.duration.as_millis().to_string(),
            "place": Place::of(self.snapshot, result.case.place),
        });
        if let TestOutcome::Stopped { place: Some(place), .. } = result.outcome {
            event["stoppedAt"] = json!(Place::of(self.snapshot, place));
        }
        if result.is_reused {
            event["unchanged"] = json!(true);
        }
        self.out.json(&event);
    }

    fn finish(&mut self, summary: &Summary) {
        self.out.json(&json!({
            "event": "runComplete",
            "passed": summary.passed.to_string(),
            "failed": summary.failed.to_string(),
            "duration": summary.duration.as_millis().to_string(),
            "autoFail": summary.incompleteness,
        }));
    }
}

fn tagged(kind: &str, data: Value) -> Value {
    json!({ "type": kind, "data": data })
}

fn failure(unmet: &Unmet) -> Value {
    let comparison = &unmet.description;
    let reason = match &unmet.reason {
        Reason::Custom => tagged("Custom", json!(unmet.description)),
        Reason::Invalid(explanation) => tagged("Invalid", json!(explanation)),
        Reason::Equality { expected, actual } => tagged(
            "Equality",
            json!({ "expected": expected, "actual": actual, "comparison": comparison }),
        ),
        Reason::Comparison { first, second } => tagged(
            "Comparison",
            json!({ "first": first, "second": second, "comparison": comparison }),
        ),
        Reason::Lists { expected, actual } => {
            tagged("ListDiff", json!({ "expected": expected, "actual": actual }))
        }
        Reason::Collections { expected, actual, extra, missing } => tagged(
            "CollectionDiff",
            json!({ "expected": expected, "actual": actual, "extra": extra, "missing": missing }),
        ),
    };
    json!({ "given": unmet.given, "message": unmet.description, "reason": reason })
}

fn distribution(report: Option<&Distribution>) -> Value {
    let Some(Distribution { runs, counts, check }) = report else {
        return tagged("NoDistribution", Value::Null);
    };
    let counts = counts.iter().map(|(labels, count)| json!({ "labels": labels, "count": count }));
    let mut data = json!({ "distributionCount": counts.collect::<Value>(), "runsElapsed": runs });
    match check {
        DistributionCheck::NotAsked => tagged("DistributionToReport", data),
        DistributionCheck::Held => tagged("DistributionCheckSucceeded", data),
        DistributionCheck::Failed { label, percentage, expected } => {
            data["badLabel"] = json!(label);
            data["badLabelPercentage"] = json!(percentage);
            data["expectedDistribution"] = json!(expected);
            tagged("DistributionCheckFailed", data)
        }
    }
}

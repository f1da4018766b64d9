//! `--report junit`: one `testsuite` element, for continuous integration.

use ide::testing::{TestOutcome, distribution_table, explain};

use super::report::{Reporter, Summary, TestResult};
use crate::output::Output;

#[derive(Default)]
pub(super) struct JUnit {
    cases: String,
}

impl JUnit {
    /// `content` is the name and the text of the one element inside it.
    fn add_case(&mut self, labels: &[String], seconds: f64, content: Option<(&str, String)>) {
        let (name, groups) = labels.split_last().map_or(("", labels), |(last, rest)| (last, rest));
        let (class, name) = (escaped(&groups.join(" ")), escaped(name));
        self.cases +=
            &format!(r#"<testcase classname="{class}" name="{name}" time="{seconds:.3}""#);
        self.cases += &match content {
            Some((tag, text)) => format!("><{tag}>{}</{tag}></testcase>\n", escaped(&text)),
            None => "/>\n".to_owned(),
        };
    }
}

impl Reporter for JUnit {
    fn result(&mut self, result: &TestResult) {
        let content = match &result.outcome {
            TestOutcome::Passed(report) => {
                report.as_ref().map(|report| ("system-out", distribution_table(report)))
            }
            TestOutcome::Todo(description) => Some(("failure", format!("TODO: {description}"))),
            TestOutcome::Failed(all) => {
                let texts: Vec<String> = all.iter().map(|unmet| explain(unmet).in_full()).collect();
                Some(("failure", texts.join("\n\n")))
            }
            TestOutcome::Stopped { message, .. } => Some(("failure", message.clone())),
        };
        self.add_case(&result.case.labels, result.duration.as_secs_f64(), content);
    }

    fn finish(&mut self, summary: &Summary) {
        // JUnit cannot say that a run is incomplete, except by one more failure.
        let extra = summary.incompleteness.filter(|_| summary.failed == 0);
        if let Some(reason) = extra {
            self.add_case(&[reason.to_owned()], 0.0, Some(("failure", reason.to_owned())));
        }
        let failures = summary.failed + summary.todo + usize::from(extra.is_some());
        Output::stdout().line(format_args!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <testsuite name=\"hindsight\" package=\"hindsight\" tests=\"{}\" failures=\"{failures}\" \
             errors=\"0\" time=\"{:.3}\">\n{}</testsuite>",
            summary.passed + failures,
            summary.duration.as_secs_f64(),
            self.cases,
        ));
    }
}

/// XML has no way to write most control characters, so those are spelled as Elm would.
fn escaped(text: &str) -> String {
    let pieces = text.chars().map(|character| match character {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'.. => character.to_string(),
        _ => format!("\\u{{{:04X}}}", u32::from(character)),
    });
    pieces.collect()
}

//! Wrong examples and failed tests as diagnostics, and the fix of an example.
//!
//! A finding holds no offset. It names its test, and is placed afresh each time, so it outlives edits
//! to comments, such as the fix of another example. An edit to the file's code ends it.

use std::collections::BTreeMap;
use std::sync::Arc;

use eval::testing::Reason;
use hir::{FileId, Item};
use ide::testing::{self, Example, TestCase, TestOutcome};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::*;

use super::messages::Message;
use super::names;
use crate::context::Context;

#[derive(Default)]
pub(super) struct Findings(Mutex<FxHashMap<FileId, OfFile>>);

#[derive(Clone)]
struct OfFile {
    /// The code that was run.
    items: Vec<Arc<Item>>,
    by_path: BTreeMap<Vec<String>, Finding>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Finding {
    message: String,
    /// For an example, what stood after its arrow.
    expected: Option<String>,
    /// What should stand there.
    actual: Option<String>,
}

impl Finding {
    pub fn new(messages: &[Message], outcome: &TestOutcome, example: Option<&Example>) -> Finding {
        let actual = match outcome {
            TestOutcome::Failed(all) if example.is_some() => {
                all.iter().find_map(|it| match &it.reason {
                    Reason::Equality { actual, .. } => Some(actual.clone()),
                    _ => None,
                })
            }
            _ => None,
        };
        let message = match &actual {
            Some(actual) => format!("the actual value is {actual}"),
            None => messages.first().map(Message::in_full).unwrap_or_default(),
        };
        Finding { message, expected: example.map(|example| example.expected.clone()), actual }
    }
}

impl Findings {
    /// Replaces what was found of a test. Says whether that changes what is shown.
    pub fn note(&self, context: &Context, case: &TestCase, finding: Option<Finding>) -> bool {
        let (file, path) = (case.place.file, names(&case.path));
        let items = &analysis::lowered(context.db(), file).items;
        let mut all = self.0.lock();
        if all.get(&file).is_some_and(|known| known.items != *items) {
            all.remove(&file);
        }
        let Some(finding) = finding else {
            return all.get_mut(&file).is_some_and(|known| known.by_path.remove(&path).is_some());
        };
        let new = || OfFile { items: items.clone(), by_path: BTreeMap::new() };
        all.entry(file).or_insert_with(new).by_path.insert(path, finding.clone()) != Some(finding)
    }
}

/// Each finding that still holds, with the edit that mends it if there is one.
fn current(context: &Context, file: FileId) -> Vec<(Diagnostic, Option<hir::TextEdit>)> {
    let known = context.session.testing.findings.0.lock().get(&file).cloned();
    let is_current = |known: &OfFile| known.items == analysis::lowered(context.db(), file).items;
    let Some(known) = known.filter(|it| !it.by_path.is_empty() && is_current(it)) else {
        return Vec::new();
    };
    let (examples, outline) =
        (testing::examples(context.db(), file), testing::outline(context.db(), file));
    let placed = known.by_path.into_iter().filter_map(|(path, finding)| {
        let (range, severity, code, fix) = if let Some(expected) = &finding.expected {
            let example = examples
                .iter()
                .find(|it| names(&it.case.path) == path && it.expected == *expected)?;
            let fix = finding.actual.as_ref().map(|actual| example.fix(actual));
            let range = if fix.is_some() && !expected.is_empty() {
                example.expected_range
            } else {
                example.case.place.range
            };
            (range, DiagnosticSeverity::WARNING, "wrong-example", fix)
        } else {
            // A test whose description is computed is shown at its group.
            let around = outline.iter().filter(|written| path.starts_with(&names(written)));
            let range = around.max_by_key(|written| written.len()).and_then(|it| it.last()?.range);
            (range.unwrap_or_default(), DiagnosticSeverity::ERROR, "failed-test", None)
        };
        let diagnostic = Diagnostic {
            range: context.range(file, range),
            severity: Some(severity),
            code: Some(NumberOrString::String(code.to_owned())),
            source: Some("hindsight".to_owned()),
            message: match (&finding.expected, path.last()) {
                (None, Some(name)) => format!("the test `{name}` fails\n{}", finding.message),
                _ => finding.message,
            },
            ..Diagnostic::default()
        };
        Some((diagnostic, fix))
    });
    placed.collect()
}

pub(crate) fn diagnostics(context: &Context, file: FileId) -> impl Iterator<Item = Diagnostic> {
    current(context, file).into_iter().map(|found| found.0)
}

pub(crate) fn fixes(
    context: &Context,
    file: FileId,
    params: &CodeActionParams,
) -> CodeActionResponse {
    let only = params.context.only.as_ref();
    let is_wanted = only.is_none_or(|only| only.contains(&CodeActionKind::QUICKFIX));
    let touches = |found: &Diagnostic| {
        found.range.start.line <= params.range.end.line
            && params.range.start.line <= found.range.end.line
    };
    let actions = current(context, file).into_iter().filter_map(|(diagnostic, fix)| {
        let fix = fix.filter(|_| is_wanted && touches(&diagnostic))?;
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: "Expect the actual value".to_owned(),
            kind: Some(CodeActionKind::QUICKFIX),
            edit: Some(context.workspace_edit(vec![(file, vec![fix])], Vec::new())),
            diagnostics: Some(vec![diagnostic]),
            ..CodeAction::default()
        }))
    });
    actions.collect()
}

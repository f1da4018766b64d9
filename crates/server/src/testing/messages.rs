//! The messages about tests. `docs/protocol.md` describes them.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Location, Range, TextDocumentIdentifier, Url};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ListParams {
    pub text_document: Option<TextDocumentIdentifier>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TestFile {
    pub uri: Url,
    pub nodes: Vec<Node>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Node {
    pub path: Vec<String>,
    pub range: Option<Range>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct RunParams {
    /// The client's number for the run, which its events repeat.
    pub run: u64,
    /// Without it, the whole workspace.
    pub include: Option<Vec<Choice>>,
    pub exclude: Vec<Choice>,
    pub only_changed: bool,
}

/// A test, a group, or with an empty path a whole file.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub uri: Url,
    #[serde(default)]
    pub path: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TestEvents {
    pub run: u64,
    pub events: Vec<TestEvent>,
}

impl Notification for TestEvents {
    type Params = TestEvents;
    const METHOD: &'static str = "hindsight/testEvents";
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum TestEvent {
    /// All the tests of a file, without its examples.
    Listed(TestFile),
    /// An error keeps the file's tests from running.
    Blocked {
        uri: Url,
        message: Message,
    },
    Queued(Choice),
    Finished {
        #[serde(flatten)]
        test: Choice,
        status: Status,
        milliseconds: f64,
        unchanged: bool,
        messages: Vec<Message>,
        output: Vec<String>,
    },
    /// The last of a run. The reply to its request may overtake any of them.
    Ended,
}

impl TestEvent {
    /// What went wrong, if it tells of that.
    pub fn trouble(&self) -> Option<String> {
        match self {
            TestEvent::Blocked { message, .. } => Some(message.in_full()),
            TestEvent::Finished { status: Status::Failed, test, messages, .. } => {
                Some(format!("{}: {}", test.path.last()?, messages.first()?.in_full()))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Status {
    Passed,
    Failed,
    Todo,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Message {
    pub text: String,
    /// The expected value and the actual one.
    pub sides: Option<(String, String)>,
    pub location: Option<Location>,
}

impl Message {
    pub fn in_full(&self) -> String {
        ide::testing::Explanation { text: self.text.clone(), sides: self.sides.clone() }.in_full()
    }
}

#[derive(Default, Serialize)]
pub(crate) struct Summary {
    pub passed: usize,
    pub failed: usize,
    pub todo: usize,
    /// How many tests kept their last result, as nothing that they depend on had changed.
    pub unchanged: usize,
    pub seed: u64,
    #[serde(skip)]
    pub has_new_findings: bool,
}

//! Hindsight's additions to the protocol. `docs/protocol.md` describes them.

use ide::ActionKind;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::{
    CodeActionKind, Range, SemanticTokenModifier, SemanticTokenType, TextDocumentIdentifier,
};

/// The commands that the server carries out.
pub(crate) const EXPLAIN: &str = "hindsight.server.explain";
pub(crate) const STEP: &str = "hindsight.server.step";
pub(crate) const EVALUATE: &str = "hindsight.server.evaluate";
pub(crate) const RUN_TESTS: &str = "hindsight.server.runTests";
pub(crate) const ANNOTATE: &str = "hindsight.server.annotate";
pub(crate) const APPLY_EDIT: &str = "hindsight.server.applyEdit";

/// A command of clients that announce `hindsightTerminal`.
pub(crate) const RUN_IN_TERMINAL: &str = "hindsight.runInTerminal";

/// A command of clients that announce `hindsightCommands`.
pub(crate) const SHOW_REFERENCES: &str = "hindsight.showReferences";

/// Commands of clients that announce `hindsightRefactoring`.
pub(crate) const MOVE: &str = "hindsight.move";
pub(crate) const RENAME: &str = "hindsight.rename";

pub(crate) const ACTION_KINDS: &[(ActionKind, CodeActionKind)] = &[
    (ActionKind::QuickFix, CodeActionKind::QUICKFIX),
    (ActionKind::Extract, CodeActionKind::REFACTOR_EXTRACT),
    (ActionKind::Inline, CodeActionKind::REFACTOR_INLINE),
    (ActionKind::Move, CodeActionKind::new("refactor.move")),
    (ActionKind::Rewrite, CodeActionKind::REFACTOR_REWRITE),
    (ActionKind::OrganizeImports, CodeActionKind::SOURCE_ORGANIZE_IMPORTS),
    (ActionKind::FixAll, CodeActionKind::SOURCE_FIX_ALL),
];

/// The legend of semantic tokens.
pub(crate) const TOKEN_TYPES: &[SemanticTokenType] = &[
    SemanticTokenType::FUNCTION,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::TYPE,
    SemanticTokenType::TYPE_PARAMETER,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::NAMESPACE,
];
pub(crate) const TOKEN_MODIFIERS: &[SemanticTokenModifier] =
    &[SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY];

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SelectionParams {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
    #[serde(default)]
    pub format: Format,
    /// Which derivation to show, by the name that `--view` takes.
    #[serde(default)]
    pub view: Option<String>,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Text,
    Html,
}

#[derive(Serialize)]
pub(crate) struct Page {
    pub title: String,
    pub content: String,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Evaluation {
    Value {
        value: String,
        #[serde(rename = "type")]
        type_text: String,
    },
    Failure {
        failure: String,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SearchParams {
    pub query: String,
    pub text_document: Option<TextDocumentIdentifier>,
    pub limit: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct TypeMatches {
    pub matches: Vec<TypeMatch>,
    pub left_out: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct TypeMatch {
    pub name: String,
    pub module: Option<&'static str>,
    pub package: Option<&'static str>,
    #[serde(rename = "type")]
    pub type_text: String,
    pub fit: &'static str,
    pub is_reordered: bool,
    pub is_exposed: bool,
    pub location: Option<tower_lsp::lsp_types::Location>,
}

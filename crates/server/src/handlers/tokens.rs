//! Semantic tokens. After an edit, a client that asks for the difference gets only that.

use hir::FileId;
use ide::Kind;
use rustc_hash::FxHashMap;
use syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::context::Context;
use crate::protocol::TOKEN_TYPES;

/// The protocol counts in the numbers that tokens are sent as.
const NUMBERS_IN_TOKEN: usize = 5;

/// The last whole answer for each open document.
#[derive(Default)]
pub(crate) struct Sent {
    answers: FxHashMap<FileId, SemanticTokens>,
    count: u64,
}

pub(super) fn in_range(context: &Context, file: FileId, range: Range) -> SemanticTokens {
    SemanticTokens {
        result_id: None,
        data: encoded(context, file, context.text_range(file, range)),
    }
}

pub(super) fn of_file(context: &Context, file: FileId) -> SemanticTokens {
    remembered(context, file).0
}

/// All of them, unless `known` is the last answer.
pub(super) fn since(context: &Context, file: FileId, known: &str) -> SemanticTokensFullDeltaResult {
    let (new, old) = remembered(context, file);
    let Some(old) = old.filter(|old| old.result_id.as_deref() == Some(known)) else {
        return new.into();
    };
    let start = old.data.iter().zip(&new.data).take_while(|(a, b)| a == b).count();
    let (removed, added) = (&old.data[start..], &new.data[start..]);
    let kept = removed.iter().rev().zip(added.iter().rev()).take_while(|(a, b)| a == b).count();
    let edit = SemanticTokensEdit {
        start: (start * NUMBERS_IN_TOKEN) as u32,
        delete_count: ((removed.len() - kept) * NUMBERS_IN_TOKEN) as u32,
        data: Some(added[..added.len() - kept].to_vec()),
    };
    SemanticTokensDelta { result_id: new.result_id, edits: vec![edit] }.into()
}

/// The tokens of the whole file, and the answer that they replace.
fn remembered(context: &Context, file: FileId) -> (SemanticTokens, Option<SemanticTokens>) {
    let whole = TextRange::up_to(TextSize::of(&*analysis::source(context.db(), file).text));
    let data = encoded(context, file, whole);
    let mut sent = context.session.sent_tokens.lock();
    sent.answers.retain(|&other, _| context.is_open(other));
    sent.count += 1;
    let tokens = SemanticTokens { result_id: Some(sent.count.to_string()), data };
    (tokens.clone(), sent.answers.insert(file, tokens))
}

fn encoded(context: &Context, file: FileId, range: TextRange) -> Vec<SemanticToken> {
    let (lines, unit) = (analysis::line_index(context.db(), file), context.session.unit);
    let mut previous = syntax::Position { line: 0, column: 0 };
    let tokens = ide::semantic_tokens(context.db(), file, range).into_iter().map(|token| {
        let [start, end] =
            [token.range.start(), token.range.end()].map(|it| lines.position(it, unit));
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.column - if start.line == before.line { before.column } else { 0 },
            length: end.column.saturating_sub(start.column),
            token_type: TOKEN_TYPES
                .iter()
                .position(|known| *known == token_type(token.kind))
                .unwrap_or(0) as u32,
            token_modifiers_bitset: u32::from(token.is_declaration)
                | u32::from(token.is_from_library) << 1,
        }
    });
    tokens.collect()
}

fn token_type(kind: Kind) -> SemanticTokenType {
    match kind {
        Kind::Function => SemanticTokenType::FUNCTION,
        Kind::Constant | Kind::Variable | Kind::Keyword => SemanticTokenType::VARIABLE,
        Kind::Parameter => SemanticTokenType::PARAMETER,
        Kind::Operator => SemanticTokenType::OPERATOR,
        Kind::Constructor => SemanticTokenType::ENUM_MEMBER,
        Kind::Type | Kind::Alias => SemanticTokenType::TYPE,
        Kind::TypeVariable => SemanticTokenType::TYPE_PARAMETER,
        Kind::Field => SemanticTokenType::PROPERTY,
        Kind::Module => SemanticTokenType::NAMESPACE,
    }
}

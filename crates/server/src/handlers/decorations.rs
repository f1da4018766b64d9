//! What an editor draws in and around the text: folds, selections, hints and lenses.

use hir::FileId;
use ide::FoldKind;
use serde_json::json;
use syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::context::Context;
use crate::markup::Markup;
use crate::protocol;

pub(super) fn folds(context: &Context, file: FileId) -> Vec<FoldingRange> {
    let folds = ide::folds(context.db(), file).into_iter().map(|fold| FoldingRange {
        start_line: fold.first_line,
        end_line: fold.last_line,
        kind: match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        },
        ..Default::default()
    });
    folds.collect()
}

pub(super) fn selections(
    context: &Context,
    file: FileId,
    positions: &[Position],
) -> Vec<SelectionRange> {
    let offsets: Vec<TextSize> =
        positions.iter().map(|&position| context.offset(file, position)).collect();
    let chains =
        ide::selection_ranges(context.db(), file, &offsets).into_iter().zip(positions).map(
            |(ranges, &position)| {
                let nest = |parent: Option<SelectionRange>, range| {
                    Some(SelectionRange {
                        range: context.range(file, range),
                        parent: parent.map(Box::new),
                    })
                };
                ranges.into_iter().rev().fold(None, nest).unwrap_or(SelectionRange {
                    range: Range::new(position, position),
                    parent: None,
                })
            },
        );
    chains.collect()
}

pub(super) fn inlay_hints(context: &Context, file: FileId, range: Range) -> Vec<InlayHint> {
    let settings = &context.session.settings;
    let has_type_lenses =
        settings.shows_type_lenses && context.client().has("/textDocument/codeLens");
    let language = analysis::file_info(context.db(), file).language;
    let is_markdown = context.client().prefers_markdown("/textDocument/hover/contentFormat");
    let tooltip =
        |signature: String| Markup::new(is_markdown).code(language, &signature).finish().into();
    let kinds = ide::HintKinds {
        definitions: settings.hints_definitions.unwrap_or(!has_type_lenses),
        let_bindings: settings.hints_let_bindings,
        parameters: settings.hints_parameters,
    };
    let hints = ide::inlay_hints(context.db(), file, context.text_range(file, range), kinds)
        .into_iter()
        .map(|hint| InlayHint {
            position: context.position(file, hint.offset),
            label: hint.label.into(),
            kind: Some(InlayHintKind::TYPE),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            tooltip: hint.signature.map(tooltip),
            data: None,
        });
    hints.collect()
}

/// References are counted only when the client resolves a lens, which it does for those in view.
pub(super) fn lenses(context: &Context, file: FileId) -> Option<Vec<CodeLens>> {
    let (uri, settings) = (context.uri(file)?, &context.session.settings);
    let mut lenses = Vec::new();
    for lens in ide::lenses(context.db(), file) {
        let (range, name) = (
            context.range(file, TextRange::empty(lens.start)),
            context.position(file, lens.name.start()),
        );
        if settings.shows_type_lenses
            && let Some(title) = lens.signature
        {
            let command = Command::new(
                title,
                protocol::ANNOTATE.to_owned(),
                Some(vec![json!(uri), json!(Range::new(name, name))]),
            );
            lenses.push(CodeLens { range, command: Some(command), data: None });
        }
        if settings.shows_reference_lenses {
            lenses.push(CodeLens {
                range,
                command: None,
                data: Some(json!({ "textDocument": { "uri": uri }, "position": name })),
            });
        }
    }
    lenses.extend(crate::testing::lenses(context, file));
    Some(lenses)
}

pub(super) fn reference_count(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<Command> {
    let found = super::navigation::references(context, file, offset, false);
    if found.is_empty()
        && let Some(outside) = ide::outside_use(context.db(), file, offset)
    {
        let title = match outside {
            ide::OutsideUse::EntryPoint => "entry point",
            ide::OutsideUse::Test => "test",
        };
        return Some(Command::new(title.to_owned(), String::new(), None));
    }
    let title = hir::counted(found.len(), "reference");
    if !context.client().has("/experimental/hindsightCommands") {
        return Some(Command::new(title, String::new(), None));
    }
    let arguments =
        vec![json!(context.uri(file)?), json!(context.position(file, offset)), json!(found)];
    Some(Command::new(title, protocol::SHOW_REFERENCES.to_owned(), Some(arguments)))
}

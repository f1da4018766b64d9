//! Hover, completion, signature help and outdenting.

use hir::{FileId, ItemId, Name};
use ide::Kind;
use serde_json::json;
use syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::context::Context;
use crate::markup::Markup;

pub(super) fn hover(context: &Context, file: FileId, hover: ide::Hover) -> Hover {
    let language = analysis::file_info(context.db(), file).language;
    let mut markup =
        Markup::new(context.client().prefers_markdown("/textDocument/hover/contentFormat"))
            .code(language, &hover.signature);
    if let Some(instance) = hover.instance {
        markup = markup.text("Used here as").code(language, &instance);
    }
    if let Some(ide::Home { module, package }) = hover.home {
        let package = package.map_or(String::new(), |package| format!(" in {package}"));
        markup = markup.text(&format!("From {module}{package}"));
    }
    let links = hover
        .links
        .into_iter()
        .filter_map(|link| Some((link.name, context.location(link.declaration)?)));
    markup = markup.links("Go to", links);
    Hover {
        contents: HoverContents::Markup(markup.documentation(hover.documentation).finish()),
        range: Some(context.range(file, hover.range)),
    }
}

fn documentation(
    context: &Context,
    formats: &str,
    documentation: Option<ide::Documentation>,
) -> Option<Documentation> {
    Some(match context.client().prefers_markdown(formats) {
        true => Documentation::MarkupContent(
            Markup::new(true).documentation(Some(documentation?)).finish(),
        ),
        false => Documentation::String(documentation?.text),
    })
}

pub(super) fn completion(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<CompletionResponse> {
    let found = ide::completions(context.db(), file, offset);
    let range = context.range(file, found.range);
    let has_new_kinds =
        context.client().has("/textDocument/completion/completionItemKind/valueSet");
    let has_label_details =
        context.client().has("/textDocument/completion/completionItem/labelDetailsSupport");
    let takes_snippets =
        context.client().has("/textDocument/completion/completionItem/snippetSupport");
    let is_lazy = context.client().lists(
        "/textDocument/completion/completionItem/resolveSupport/properties",
        "documentation",
    );
    let offered = found.items.into_iter().filter(|item| takes_snippets || item.snippet.is_none());
    let items = offered.enumerate().map(|(rank, item)| {
        let modules: Vec<&str> = item.imports.iter().map(|import| import.module.as_str()).collect();
        let import = (!modules.is_empty()).then(|| format!("import {}", modules.join(", ")));
        let is_snippet = item.snippet.is_some();
        let filter_text = is_snippet.then(|| item.trigger().to_owned());
        let edits = item.imports.into_iter().map(|import| context.edit(file, import.edit));
        CompletionItem {
            kind: Some(if is_snippet {
                CompletionItemKind::SNIPPET
            } else {
                completion_kind(item.kind, has_new_kinds)
            }),
            label_details: has_label_details.then(|| CompletionItemLabelDetails {
                detail: item.type_text.as_ref().map(|text| format!(" : {text}")),
                description: import.clone(),
            }),
            additional_text_edits: import.is_some().then(|| edits.collect()),
            detail: match (item.type_text, import) {
                (Some(text), Some(import)) => Some(format!("{text} ({import})")),
                (text, import) => text.or(import),
            },
            documentation: item
                .documented
                .filter(|_| !is_lazy)
                .and_then(|it| documentation_of(context, it)),
            data: item
                .documented
                .filter(|_| is_lazy)
                .map(|it| json!([it.file.0, it.name.as_str(), it.nth])),
            sort_text: Some(format!("{rank:06}")),
            filter_text,
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(
                TextEdit::new(range, item.snippet.unwrap_or_else(|| item.label.clone())).into(),
            ),
            label: item.label,
            ..Default::default()
        }
    });
    Some(CompletionResponse::List(CompletionList {
        is_incomplete: found.is_incomplete,
        items: items.collect(),
    }))
}

fn documentation_of(context: &Context, item: ItemId) -> Option<Documentation> {
    let formats = "/textDocument/completion/completionItem/documentationFormat";
    documentation(context, formats, ide::documentation(context.db(), item))
}

/// Adds the documentation that was left out of the list, if its definition is still there.
pub(super) fn resolve_completion(context: &Context, item: CompletionItem) -> CompletionItem {
    let data =
        item.data.clone().and_then(|data| serde_json::from_value::<(u32, String, u32)>(data).ok());
    let documented =
        data.map(|(file, name, nth)| ItemId { file: FileId(file), name: Name::new(&name), nth });
    let is_there = |id: &ItemId| {
        context.db().has_read(id.file) && analysis::item_ids(context.db(), id.file).contains(id)
    };
    match documented.filter(is_there) {
        Some(id) => CompletionItem { documentation: documentation_of(context, id), ..item },
        None => item,
    }
}

/// A client that lists no kinds knows only those of the protocol's first version.
fn completion_kind(kind: Kind, has_new_kinds: bool) -> CompletionItemKind {
    match kind {
        Kind::Constant if has_new_kinds => CompletionItemKind::CONSTANT,
        Kind::Constructor if has_new_kinds => CompletionItemKind::ENUM_MEMBER,
        Kind::Alias if has_new_kinds => CompletionItemKind::STRUCT,
        Kind::TypeVariable if has_new_kinds => CompletionItemKind::TYPE_PARAMETER,
        Kind::Function | Kind::Operator => CompletionItemKind::FUNCTION,
        Kind::Constant | Kind::Variable | Kind::Parameter | Kind::TypeVariable => {
            CompletionItemKind::VARIABLE
        }
        Kind::Constructor => CompletionItemKind::CONSTRUCTOR,
        Kind::Type | Kind::Alias => CompletionItemKind::ENUM,
        Kind::Field => CompletionItemKind::FIELD,
        Kind::Module => CompletionItemKind::MODULE,
        Kind::Keyword => CompletionItemKind::KEYWORD,
    }
}

pub(super) fn signature_help(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<SignatureHelp> {
    const ABILITIES: &str = "/textDocument/signatureHelp/signatureInformation";
    let help = ide::signature_help(context.db(), file, offset)?;
    let has_offsets =
        context.client().has(&format!("{ABILITIES}/parameterInformation/labelOffsetSupport"));
    // These are offsets in a string and not positions, so the agreed encoding does not apply.
    let column = |at: usize| help.label[..at].encode_utf16().count() as u32;
    let parameters = help.parameters.iter().map(|bytes| ParameterInformation {
        label: match has_offsets {
            true => ParameterLabel::LabelOffsets([column(bytes.start), column(bytes.end)]),
            false => ParameterLabel::Simple(help.label[bytes.clone()].to_owned()),
        },
        documentation: None,
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        documentation: documentation(
            context,
            &format!("{ABILITIES}/documentationFormat"),
            help.documentation,
        ),
        label: help.label,
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}

pub(super) fn outdent(context: &Context, file: FileId, offset: TextSize) -> Option<Vec<TextEdit>> {
    let edits = ide::outdent_edits(context.db(), file, offset).into_iter();
    Some(edits.map(|edit| context.edit(file, edit)).collect())
}

//! Document and workspace symbols, and the call hierarchy.

// LSP's symbols have a deprecated field that must be filled in all the same.
#![allow(deprecated)]

use hir::FileId;
use ide::{Kind, OutlineEntry};
use rustc_hash::FxHashSet;
use syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::context::Context;

/// Where the client lists the kinds that it knows, for each of the two requests.
const DOCUMENT_KINDS: &str = "/textDocument/documentSymbol/symbolKind/valueSet";
const WORKSPACE_KINDS: &str = "/workspace/symbol/symbolKind/valueSet";

/// A client that lists no kinds knows only those of the protocol's first version. One that lists
/// any must put up with all.
fn symbol_kind(context: &Context, known_kinds: &str, kind: Kind) -> SymbolKind {
    let has_new_kinds = context.client().has(known_kinds);
    match kind {
        Kind::Constructor if has_new_kinds => SymbolKind::ENUM_MEMBER,
        Kind::Alias if has_new_kinds => SymbolKind::STRUCT,
        Kind::Operator if has_new_kinds => SymbolKind::OPERATOR,
        Kind::Function | Kind::Operator => SymbolKind::FUNCTION,
        Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Alias => SymbolKind::CLASS,
        Kind::Type => SymbolKind::ENUM,
        Kind::Field => SymbolKind::FIELD,
        _ => SymbolKind::CONSTANT,
    }
}

fn nested(context: &Context, entry: OutlineEntry) -> DocumentSymbol {
    let file = entry.name_place.file;
    DocumentSymbol {
        name: entry.name,
        detail: entry.type_text,
        kind: symbol_kind(context, DOCUMENT_KINDS, entry.kind),
        range: context.range(file, entry.whole),
        selection_range: context.range(file, entry.name_place.range),
        children: (!entry.children.is_empty())
            .then(|| entry.children.into_iter().map(|child| nested(context, child)).collect()),
        tags: None,
        deprecated: None,
    }
}

fn flat(
    context: &Context,
    known_kinds: &str,
    entry: &OutlineEntry,
    container: &str,
) -> Option<SymbolInformation> {
    Some(SymbolInformation {
        name: entry.name.clone(),
        kind: symbol_kind(context, known_kinds, entry.kind),
        location: context.location(entry.name_place)?,
        container_name: (!container.is_empty()).then(|| container.to_owned()),
        tags: None,
        deprecated: None,
    })
}

pub(super) fn of_document(context: &Context, file: FileId) -> DocumentSymbolResponse {
    let entries = ide::outline(context.db(), file);
    if context.client().has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return DocumentSymbolResponse::Nested(
            entries.into_iter().map(|entry| nested(context, entry)).collect(),
        );
    }
    let all = entries.iter().flat_map(|entry| {
        [(entry, "")].into_iter().chain(entry.children.iter().map(|child| (child, &*entry.name)))
    });
    DocumentSymbolResponse::Flat(
        all.filter_map(|(entry, container)| flat(context, DOCUMENT_KINDS, entry, container))
            .collect(),
    )
}

/// No name holds an arrow between other words, so such a query is a type. That brings search by
/// type to clients that know nothing of it.
fn entries_for(context: &Context, query: &str) -> Vec<OutlineEntry> {
    let (db, files) = (context.db(), context.all_files());
    if query.split_once("->").is_none_or(|(parameter, _)| parameter.trim().is_empty()) {
        return ide::search_symbols(db, &files, query);
    }
    let results = ide::search_by_type(db, &files, None, query, super::search::USUAL_LIMIT);
    let entries = results.into_iter().flat_map(|results| results.found).filter_map(|found| {
        Some(OutlineEntry {
            name: format!("{} : {}", found.name, found.type_text),
            kind: found.kind,
            type_text: None,
            name_place: found.place?,
            whole: found.place?.range,
            children: Vec::new(),
        })
    });
    entries.collect()
}

pub(super) fn search(context: &Context, query: &str) -> Vec<SymbolInformation> {
    let found = entries_for(context, query);
    found
        .iter()
        .filter_map(|entry| {
            flat(
                context,
                WORKSPACE_KINDS,
                entry,
                &analysis::file_info(context.db(), entry.name_place.file).label,
            )
        })
        .collect()
}

fn call_item(context: &Context, entry: OutlineEntry) -> Option<CallHierarchyItem> {
    let uri = context.uri(entry.name_place.file)?;
    let DocumentSymbol { name, detail, kind, range, selection_range, .. } = nested(context, entry);
    Some(CallHierarchyItem {
        name,
        kind,
        detail,
        uri,
        range,
        selection_range,
        tags: None,
        data: None,
    })
}

pub(super) fn position_of(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(item.uri),
        item.selection_range.start,
    )
}

pub(super) fn callable(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![call_item(context, ide::callable_at(context.db(), file, offset)?)?])
}

pub(super) fn incoming_calls(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let relatives = context.relatives(file);
    let mut seen = FxHashSet::default();
    let calls = context
        .instances(file, &relatives)
        .into_iter()
        .flat_map(|instance| ide::incoming_calls(context.db(), instance, offset, &relatives))
        // A caller in a shared file is met once for each project.
        .filter(|call| {
            let caller = call.other.name_place;
            seen.insert((context.snapshot.identity(caller.file), caller.range))
        })
        .filter_map(|call| {
            let from_ranges = call
                .sites
                .iter()
                .map(|&site| context.range(call.other.name_place.file, site))
                .collect();
            Some(CallHierarchyIncomingCall { from: call_item(context, call.other)?, from_ranges })
        });
    Some(calls.collect())
}

pub(super) fn outgoing_calls(
    context: &Context,
    file: FileId,
    offset: TextSize,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = ide::outgoing_calls(context.db(), file, offset).into_iter().filter_map(|call| {
        let from_ranges = call.sites.iter().map(|&site| context.range(file, site)).collect();
        Some(CallHierarchyOutgoingCall { to: call_item(context, call.other)?, from_ranges })
    });
    Some(calls.collect())
}

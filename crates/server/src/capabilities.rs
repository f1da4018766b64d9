//! What the server says it can do.

use hir::Lang;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::abilities::{Abilities, encoding};
use crate::protocol::{self, TOKEN_MODIFIERS, TOKEN_TYPES};

/// Helix sends changes out of order during fast typing. Only whole texts survive that, so it is
/// asked for those.
pub(crate) fn sync_kind(client: Option<&ClientInfo>) -> TextDocumentSyncKind {
    match client {
        Some(client) if client.name == "helix" => TextDocumentSyncKind::FULL,
        _ => TextDocumentSyncKind::INCREMENTAL,
    }
}

pub(crate) fn of_server(
    client: &Abilities,
    sync: TextDocumentSyncKind,
    languages: &[Lang],
) -> ServerCapabilities {
    let strings = |all: &[&str]| all.iter().map(|&text| text.to_owned()).collect::<Vec<_>>();
    let modules = languages.iter().filter(|language| language.resolver().is_some());
    let renamed = modules.map(|language| {
        (format!("**/*.{}", language.about().extension), FileOperationPatternKind::File)
    });
    let filters =
        renamed.chain([("**".to_owned(), FileOperationPatternKind::Folder)]).map(|(glob, kind)| {
            FileOperationFilter {
                scheme: Some("file".to_owned()),
                pattern: FileOperationPattern { glob, matches: Some(kind), options: None },
            }
        });
    let action_kinds = protocol::ACTION_KINDS.iter().map(|kind| kind.1.clone());
    ServerCapabilities {
        position_encoding: Some(encoding(client.unit())),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(sync),
            save: Some(true.into()),
            ..Default::default()
        })),
        diagnostic_provider: client.pulls_diagnostics().then(|| {
            DiagnosticServerCapabilities::Options(DiagnosticOptions {
                identifier: Some("hindsight".to_owned()),
                inter_file_dependencies: true,
                workspace_diagnostics: true,
                ..Default::default()
            })
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        type_definition_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match client.has("/textDocument/rename/prepareSupport") {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        }),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(strings(&[".", "#"])),
            resolve_provider: Some(true),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(strings(&[" "])),
            ..Default::default()
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: SemanticTokensLegend {
                    token_types: TOKEN_TYPES.to_vec(),
                    token_modifiers: TOKEN_MODIFIERS.to_vec(),
                },
                range: Some(true),
                full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
                ..Default::default()
            }
            .into(),
        ),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
        code_action_provider: Some(
            match client.has("/textDocument/codeAction/codeActionLiteralSupport") {
                true => CodeActionOptions {
                    code_action_kinds: Some(action_kinds.chain([CodeActionKind::SOURCE]).collect()),
                    resolve_provider: Some(true),
                    ..Default::default()
                }
                .into(),
                false => true.into(),
            },
        ),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".to_owned(),
            more_trigger_character: Some(strings(&[" "])),
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: strings(&[
                protocol::EXPLAIN,
                protocol::STEP,
                protocol::EVALUATE,
                protocol::RUN_TESTS,
                protocol::ANNOTATE,
                protocol::APPLY_EDIT,
            ]),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                will_rename: Some(FileOperationRegistrationOptions { filters: filters.collect() }),
                ..Default::default()
            }),
        }),
        ..Default::default()
    }
}

/// Asks the client to report changes on the disk too, since it may hear of some that the server
/// cannot, as on a network drive. Any path that comes or goes may be a folder.
pub(crate) fn file_watchers(languages: &[Lang]) -> Registration {
    let sources = languages.iter().flat_map(|language| {
        let about = language.about();
        let manifest = language.resolver().map(|resolver| resolver.manifest_name().to_owned());
        [format!("*.{}", about.extension), format!("*.{}", about.extension.to_uppercase())]
            .into_iter()
            .chain(manifest)
    });
    let names = sources.chain([project::CONFIG_FILE, ".gitignore", ".ignore"].map(str::to_owned));
    let watchers = names.map(|name| json!({ "globPattern": format!("**/{name}") }));
    let watchers: Vec<Value> = watchers
        .chain([json!({ "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete })])
        .collect();
    let method = "workspace/didChangeWatchedFiles".to_owned();
    Registration {
        id: method.clone(),
        method,
        register_options: Some(json!({ "watchers": watchers })),
    }
}

//! The protocol's methods. Each hands its work to a function in one of the modules here.

mod commands;
mod decorations;
mod editing;
mod formatting;
mod manifests;
mod navigation;
mod renaming;
mod search;
mod symbols;
pub(crate) mod tokens;
mod typing;

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::backend::Backend;
use crate::checker::Event;
use crate::settings::SentSettings;
use crate::uri::path_of;
use crate::workers::Length;
use crate::{capabilities, diagnostics};

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport copies all the client's capabilities into this field, as raw JSON.
        let client = Abilities(params.capabilities.experimental.unwrap_or_default());
        let folders = params
            .workspace_folders
            .filter(|folders| !folders.is_empty())
            .map(|folders| folders.into_iter().map(|folder| folder.uri).collect());
        let folders: Vec<Url> = folders.unwrap_or_else(|| params.root_uri.into_iter().collect());
        let mut state = self.state.lock();
        let sync = capabilities::sync_kind(params.client_info.as_ref());
        let capabilities = capabilities::of_server(&client, sync, state.workspace.languages());
        let client_name = params.client_info.as_ref().map(|info| info.name.as_str());
        let settings =
            SentSettings::new(params.initialization_options.unwrap_or_default(), client_name);
        state.initialize(client, settings, folders.iter().filter_map(path_of).collect());
        let server_info = ServerInfo {
            name: "hindsight".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult { capabilities, server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (session, languages, has_options) = {
            let state = self.state.lock();
            (state.session.clone(), state.workspace.languages(), state.sent_settings.has_initial())
        };
        if session.client.watches_files() {
            self.ask(move |client| async move {
                client.register_capability(vec![capabilities::file_watchers(languages)]).await
            });
        }
        self.wake_checker(Event::Edited);
        if !has_options && session.client.has("/workspace/configuration") {
            self.pull_settings().await;
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.change(Event::Edited, |state| state.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.change(Event::Edited, |state| state.change(&uri, version, &params.content_changes));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let saved = path_of(&params.text_document.uri);
        self.change(Event::Changed, |state| {
            state.paths_changed(saved.as_slice());
        });
        // On some network drives a watch is set and then hears nothing.
        if let Ok(_looking) = self.after_save.try_lock() {
            let _ = self.catch_up_with_disk(None).await;
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.change(Event::Changed, |state| state.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths: Vec<_> =
            params.changes.iter().filter_map(|change| path_of(&change.uri)).collect();
        self.paths_changed(&paths);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] = [params.event.added, params.event.removed]
            .map(|all| all.iter().filter_map(|folder| path_of(&folder.uri)).collect::<Vec<_>>());
        self.change(Event::Changed, |state| {
            let kept = state
                .session
                .roots
                .folders
                .iter()
                .filter(|folder| !removed.contains(folder) && !added.contains(folder));
            state.set_folders(kept.chain(&added).cloned().collect());
        });
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let can_pull = {
            let mut state = self.state.lock();
            state.settings_changes += 1;
            state.session.client.has("/workspace/configuration")
        };
        let is_empty = params.settings.as_object().is_none_or(|sent| sent.is_empty());
        if is_empty && can_pull {
            self.pull_settings().await;
        } else {
            self.change(Event::Changed, |state| state.set_settings(params.settings));
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        // Clients take a refusal to mean "no diagnostics". The request has no position that an edit
        // could spoil, so it is tried again.
        loop {
            let known = params.previous_result_id.clone();
            let report =
                self.run(Some(&params.text_document.uri), Length::Short, move |context, file| {
                    Ok(diagnostics::of_document(context, file, known.as_deref()))
                });
            match report.await {
                Err(error) if error.code == ErrorCode::ContentModified => {}
                outcome => return outcome,
            }
        }
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        self.run(None, Length::Unbounded, move |context, _| {
            Ok(diagnostics::of_workspace(context, &params.previous_result_ids))
        })
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at_position(
            params.text_document_position_params,
            Length::Short,
            |context, file, offset| {
                Some(typing::hover(context, file, ide::hover(context.db(), file, offset)?))
            },
        )
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        match self.while_typing(params.text_document_position, typing::completion).await {
            // After an error, an editor falls back to completing plain words. After an empty,
            // incomplete list it asks again at the next key.
            Err(error) if error.code == tower_lsp::jsonrpc::ErrorCode::ContentModified => {
                Ok(Some(CompletionList { is_incomplete: true, items: Vec::new() }.into()))
            }
            answer => answer,
        }
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        self.run(None, Length::Short, move |context, _| {
            Ok(typing::resolve_completion(context, item.clone()))
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.while_typing(params.text_document_position_params, typing::signature_help).await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.at_position(params.text_document_position, Length::Short, typing::outdent).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at_position(
            params.text_document_position_params,
            Length::Short,
            |context, file, offset| navigation::definition(context, file, offset, "definition"),
        )
        .await
    }

    async fn goto_declaration(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at_position(
            params.text_document_position_params,
            Length::Short,
            |context, file, offset| navigation::definition(context, file, offset, "declaration"),
        )
        .await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at_position(
            params.text_document_position_params,
            Length::Short,
            navigation::type_definition,
        )
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_declaration = params.context.include_declaration;
        self.at_position(
            params.text_document_position,
            Length::Long,
            move |context, file, offset| {
                Some(navigation::references(context, file, offset, with_declaration))
            },
        )
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at_position(
            params.text_document_position_params,
            Length::Short,
            navigation::highlights,
        )
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.in_file(&params.text_document.uri, |context, file| {
            Ok(Some(symbols::of_document(context, file)))
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.run(None, Length::Long, move |context, _| {
            Ok(Some(symbols::search(context, &params.query)))
        })
        .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at_position(params.text_document_position_params, Length::Short, symbols::callable)
            .await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.at_position(symbols::position_of(params.item), Length::Long, symbols::incoming_calls)
            .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.at_position(symbols::position_of(params.item), Length::Short, symbols::outgoing_calls)
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.in_file(&params.text_document.uri, |context, file| {
            Ok(Some(decorations::folds(context, file)))
        })
        .await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions;
        self.in_file(&params.text_document.uri, move |context, file| {
            Ok(Some(decorations::selections(context, file, &positions)))
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.in_file(&params.text_document.uri, |context, file| {
            Ok(Some(tokens::of_file(context, file).into()))
        })
        .await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let known = params.previous_result_id;
        self.in_file(&params.text_document.uri, move |context, file| {
            Ok(Some(tokens::since(context, file, &known)))
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = params.range;
        self.in_file(&params.text_document.uri, move |context, file| {
            Ok(Some(tokens::in_range(context, file, range).into()))
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let range = params.range;
        self.in_file(&params.text_document.uri, move |context, file| {
            Ok(Some(decorations::inlay_hints(context, file, range)))
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.in_file(&params.text_document.uri, |context, file| {
            Ok(decorations::lenses(context, file))
        })
        .await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        let Some(at) = lens.data.clone().and_then(|data| serde_json::from_value(data).ok()) else {
            return Ok(lens);
        };
        Ok(CodeLens {
            command: self.at_position(at, Length::Long, decorations::reference_count).await?,
            ..lens
        })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.run(Some(&uri), Length::Short, move |context, file| {
            Ok(file.and_then(|file| match context.snapshot.language(file) {
                Some(_) => {
                    let fixes = crate::testing::fixes(context, file, &params);
                    Some([fixes, editing::actions(context, file, &params)].concat())
                }
                None => manifests::actions(context, file, &params),
            }))
        })
        .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let ticket = action.data.clone().map(serde_json::from_value::<editing::Ticket>);
        let Some(Ok(ticket)) = ticket else { return Ok(action) };
        let (uri, unresolved) = (ticket.uri.clone(), action.clone());
        self.catch_up_with_disk(Some(&uri)).await?;
        let resolved = self.starting_in(&uri, Length::Long, move |context, file| {
            editing::resolve(context, file, &ticket, action.clone()).map(Some)
        });
        Ok(resolved.await?.unwrap_or(unresolved))
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.in_file(&params.text_document.uri, move |context, file| {
            renaming::prepare(context, file, params.position).map(Some)
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.catch_up_with_disk(Some(&text_document.uri)).await?;
        self.starting_in(&text_document.uri, Length::Long, move |context, file| {
            renaming::rename(context, file, position, &params.new_name).map(Some)
        })
        .await
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.catch_up_with_disk(None).await?;
        self.run(None, Length::Long, move |context, _| {
            Ok(renaming::follow_files(context, &params.files))
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, None).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, Some(params.range)).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(&params.command, params.arguments).await
    }
}

impl Backend {
    /// Asks the client from a task of its own. Were a cancelled handler to drop the question, the
    /// client's reply would bring tower-lsp down.
    fn ask<F: Future<Output: Send> + Send + 'static>(
        &self,
        question: impl FnOnce(tower_lsp::Client) -> F,
    ) -> tokio::task::JoinHandle<F::Output> {
        tokio::spawn(question(self.client.clone()))
    }

    /// An answer of `null`, or an error, withdraws the settings that were sent before.
    async fn pull_settings(&self) {
        let changes_before = self.state.lock().settings_changes;
        let section = ConfigurationItem { scope_uri: None, section: Some("hindsight".to_owned()) };
        let answer =
            self.ask(|client| async move { client.configuration(vec![section]).await }).await;
        let settings = answer.ok().and_then(|sections| sections.ok()?.pop()).unwrap_or_default();
        let is_news = {
            let state = self.state.lock();
            // A later change may have overtaken the answer.
            state.settings_changes == changes_before && state.sent_settings.latest != settings
        };
        if is_news {
            self.change(Event::Changed, |state| state.set_settings(settings));
        }
    }
}

//! Hindsight's own requests, and the commands that bring them to any client.

use hir::FileId;
use ide::{NotEvaluated, Runner, Target};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    Hover, MessageType, Range, ShowDocumentParams, TextDocumentIdentifier, Url, WorkspaceEdit,
};

use crate::backend::Backend;
use crate::context::Context;
use crate::errors::refusal;
use crate::protocol::{self, Evaluation, Format, Page, SelectionParams};
use crate::uri::uri_of;
use crate::workers::Length;

fn runner(context: &Context) -> Runner<'_> {
    let limits = eval::Limits {
        memory_mib: context.session.settings.memory_limit_mib,
        printed_parts: 2_000,
    };
    // A cancellation reaches the evaluator through the database.
    Runner { db: context.db(), limits, is_interrupted: &|| false, log: &|line| eprintln!("{line}") }
}

fn view<V: Copy>(params: &SelectionParams, views: &[ide::NamedView<V>]) -> Result<V> {
    let name = params.view.as_deref().unwrap_or(views[0].name);
    let found = views.iter().find(|view| view.name == name).map(|view| view.view);
    found.ok_or_else(|| Error::invalid_params(format!("there is no view `{name}`")))
}

fn page(document: ide::Document, format: Format) -> Page {
    let content = if format == Format::Html { document.to_html() } else { document.to_text(None) };
    Page { title: document.title, content }
}

impl Backend {
    async fn on_target<R: Send + 'static>(
        &self,
        params: SelectionParams,
        length: Length,
        work: impl Fn(&Context, Target) -> Result<R> + Send + Sync + 'static,
    ) -> Result<R> {
        let targeted = move |context: &Context, file: Option<FileId>| {
            let file = file.filter(|&file| context.snapshot.language(file).is_some());
            let target = file.and_then(|file| {
                Target::at(context.db(), file, context.text_range(file, params.range))
            });
            work(
                context,
                target.ok_or_else(|| {
                    refusal("select an expression, or put the cursor in a definition")
                })?,
            )
        };
        self.run(Some(&params.text_document.uri), length, targeted).await
    }

    pub(crate) async fn hover_range(&self, params: SelectionParams) -> Result<Option<Hover>> {
        self.in_file(&params.text_document.uri, move |context, file| {
            let hover =
                ide::hover_range(context.db(), file, context.text_range(file, params.range));
            Ok(hover.map(|hover| super::typing::hover(context, file, hover)))
        })
        .await
    }

    pub(crate) async fn explain(&self, params: SelectionParams) -> Result<Page> {
        let (format, system) = (params.format, view(&params, ide::TYPE_VIEWS)?);
        self.on_target(params, Length::Short, move |context, target| {
            let derivation = ide::derivation(context.db(), target, system)
                .ok_or_else(|| refusal("there is nothing here to explain"))?;
            Ok(page(derivation.document(false), format))
        })
        .await
    }

    pub(crate) async fn step(&self, params: SelectionParams) -> Result<Page> {
        let (format, view) = (params.format, view(&params, ide::STEP_VIEWS)?);
        self.on_target(params, Length::Unbounded, move |context, target| {
            let settings = &context.session.settings;
            let (strategy, most_steps) = (settings.strategy, settings.step_limit);
            let options = ide::StepOptions { view, strategy, most_steps, ..Default::default() };
            Ok(page(ide::explain_evaluation(&runner(context), target, &options).document(), format))
        })
        .await
    }

    pub(crate) async fn evaluate(&self, params: SelectionParams) -> Result<Evaluation> {
        self.on_target(params, Length::Unbounded, |context, target| {
            let at_line = |place: ide::FileRange| {
                let line = context.position(place.file, place.range.start()).line + 1;
                format!("{}, line {line}", analysis::file_info(context.db(), place.file).label)
            };
            Ok(match runner(context).evaluate(&[], target) {
                Ok(found) => Evaluation::Value { value: found.value, type_text: found.type_text },
                Err(NotEvaluated::Failure { message, place: None, .. }) => {
                    Evaluation::Failure { failure: message }
                }
                Err(NotEvaluated::Failure { message, place: Some(place), .. }) => {
                    Evaluation::Failure { failure: format!("{message} ({})", at_line(place)) }
                }
                Err(NotEvaluated::Errors(errors)) => Evaluation::Failure {
                    failure: format!(
                        "there is an error to mend first ({}): {}",
                        at_line(errors[0].place),
                        errors[0].message
                    ),
                },
            })
        })
        .await
    }

    /// Panics in the handler or on a worker, so that tests can see the server outlive it.
    pub(crate) async fn fault(&self, params: Value) -> Result<()> {
        if std::env::var_os("HINDSIGHT_ALLOW_FAULTS").is_none() {
            return Err(Error::method_not_found());
        }
        assert!(params["onWorker"] == true, "a fault was asked for");
        self.run(None, Length::Short, |_, _| panic!("a fault was asked for")).await
    }

    pub(super) async fn execute(
        &self,
        command: &str,
        arguments: Vec<Value>,
    ) -> Result<Option<Value>> {
        let arguments = Value::Array(arguments);
        let wrong = |error: serde_json::Error| {
            Error::invalid_params(format!("`{command}` has the wrong arguments: {error}"))
        };
        let selection = || {
            let (uri, range): (Url, Range) =
                serde_json::from_value(arguments.clone()).map_err(wrong)?;
            Ok::<_, Error>(SelectionParams {
                text_document: TextDocumentIdentifier::new(uri),
                range,
                format: Format::Text,
                view: None,
            })
        };
        match command {
            protocol::EXPLAIN => {
                Ok(self.show_page("derivation.txt", self.explain(selection()?).await?).await)
            }
            protocol::STEP => Ok(self.show_page("steps.txt", self.step(selection()?).await?).await),
            protocol::EVALUATE => {
                let evaluation = self.evaluate(selection()?).await?;
                match &evaluation {
                    Evaluation::Value { value, type_text } => {
                        self.client
                            .show_message(MessageType::INFO, format!("{value} : {type_text}"))
                            .await
                    }
                    Evaluation::Failure { failure } => {
                        self.client.show_message(MessageType::ERROR, failure).await
                    }
                }
                Ok(Some(json!(evaluation)))
            }
            protocol::RUN_TESTS => {
                let (uri, path) = serde_json::from_value(arguments.clone()).map_err(wrong)?;
                Ok(Some(json!(self.run_tests_at(uri, path).await?)))
            }
            protocol::ANNOTATE => {
                let SelectionParams { text_document, range, .. } = selection()?;
                let edit = self.in_file(&text_document.uri, move |context, file| {
                    let edits = ide::annotation_edits(
                        context.db(),
                        file,
                        context.offset(file, range.start),
                    );
                    Ok(edits.map(|edits| context.workspace_edit(vec![(file, edits)], Vec::new())))
                });
                self.apply(
                    edit.await?.ok_or_else(|| {
                        refusal("this type cannot be written as an annotation here")
                    })?,
                )
                .await
            }
            protocol::APPLY_EDIT => {
                self.apply(
                    serde_json::from_value::<(WorkspaceEdit,)>(arguments.clone()).map_err(wrong)?.0,
                )
                .await
            }
            _ => Err(Error::invalid_params(format!("there is no command `{command}`"))),
        }
    }

    async fn apply(&self, edit: WorkspaceEdit) -> Result<Option<Value>> {
        if !self.state.lock().session.client.has("/workspace/applyEdit") {
            return Err(refusal("this editor does not let a server edit its text"));
        }
        self.ask(|client| async move { client.apply_edit(edit).await })
            .await
            .map_err(|error| refusal(error.to_string()))??;
        Ok(None)
    }

    /// Opens the text as a file where the client can, and else shows it as a message.
    async fn show_page(&self, name: &str, page: Page) -> Option<Value> {
        let can_open = self.state.lock().session.client.has("/window/showDocument/support");
        let uri =
            can_open.then(|| uri_of(&project::write_note(name, &page.content).ok()?)).flatten();
        match uri {
            Some(uri) => {
                let params = ShowDocumentParams {
                    uri,
                    external: None,
                    take_focus: Some(true),
                    selection: None,
                };
                drop(self.ask(|client| async move { client.show_document(params).await }).await);
            }
            None => self.client.show_message(MessageType::INFO, &page.content).await,
        }
        Some(json!(page))
    }
}

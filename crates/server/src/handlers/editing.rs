//! Code actions.

use hir::FileId;
use ide::{ActionKind, Interest, Offer, Outcome, Rehearsal, Request};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use crate::context::{Context, position_in};
use crate::errors::refusal;
use crate::protocol::{self, ACTION_KINDS};

/// What finds an offer again, when the client comes back for its edits.
#[derive(Deserialize, Serialize)]
pub(super) struct Ticket {
    pub uri: Url,
    version: Option<i32>,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
    is_passing: bool,
    /// Its place among the offers.
    index: usize,
}

impl Ticket {
    fn new(context: &Context, file: FileId, params: &CodeActionParams, index: usize) -> Ticket {
        Ticket {
            uri: params.text_document.uri.clone(),
            version: context.document(file).map(|open| open.version.number),
            range: params.range,
            only: params.context.only.clone(),
            is_passing: params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC),
            index,
        }
    }

    fn offers<'c>(&self, context: &'c Context, file: FileId) -> Vec<Offer<'c>> {
        let only = self.only.as_deref();
        let named = ACTION_KINDS.iter().find(|kind| only == Some(std::slice::from_ref(&kind.1)));
        let interest = match named {
            Some(&(kind, _)) => Interest::Only(kind),
            None if self.is_passing && only.is_none() => Interest::Passing,
            None => Interest::Deliberate,
        };
        let request = Request { file, range: context.text_range(file, self.range), interest };
        let mut offers = ide::actions(context.db(), request, &|| context.relatives(file));
        offers.retain(|offer| is_among(&lsp_kind(offer.kind), only));
        offers
    }
}

fn lsp_kind(kind: ActionKind) -> CodeActionKind {
    let found = ACTION_KINDS.iter().find(|known| known.0 == kind);
    found.map_or(CodeActionKind::EMPTY, |known| known.1.clone())
}

fn is_among(kind: &CodeActionKind, only: Option<&[CodeActionKind]>) -> bool {
    only.is_none_or(|only| only.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str())))
}

/// Fills in the edits of an action that was offered without them.
pub(super) fn resolve(
    context: &Context,
    file: FileId,
    ticket: &Ticket,
    action: CodeAction,
) -> Result<CodeAction> {
    if ticket.version != context.document(file).map(|open| open.version.number) {
        return Err(Error::content_modified());
    }
    // Another file may have changed, and the list with it.
    let offers = ticket.offers(context, file);
    let mut candidates = offers.get(ticket.index).into_iter().chain(&offers);
    let offer = candidates.find(|offer| offer.title == action.title);
    let offer = offer.ok_or_else(|| refusal("this action no longer applies here"))?;
    let relatives = || context.relatives(file);
    let outcome = Rehearsal::new(context.db(), &relatives).carry_out(offer);
    let outcome = outcome.map_err(|reason| refusal(format!("nothing was changed: {reason}")))?;
    with_outcome(context, action, outcome)
}

fn with_outcome(context: &Context, action: CodeAction, outcome: Outcome) -> Result<CodeAction> {
    let can_delete =
        context.client().lists("/workspace/workspaceEdit/resourceOperations", "delete");
    if !outcome.deleted.is_empty() && !can_delete {
        return Err(refusal("this editor cannot delete files for a server"));
    }
    let can_rename = context.client().has("/experimental/hindsightRefactoring");
    let command = outcome.new_name.filter(|_| can_rename).and_then(|(file, at)| {
        let edits = &outcome.edits.iter().find(|edit| edit.0 == file)?.1;
        let text = hir::TextEdit::apply(edits, &analysis::source(context.db(), file).text);
        let position = position_in(&syntax::LineIndex::new(&text), at, context.session.unit);
        let arguments = vec![json!(context.uri(file)?), json!(position)];
        Some(Command::new("Rename".to_owned(), protocol::RENAME.to_owned(), Some(arguments)))
    });
    let deleted = outcome.deleted.iter().filter_map(|&file| context.uri(file));
    let deletions = deleted.map(|uri| ResourceOp::Delete(DeleteFile { uri, options: None }));
    let edit = context.workspace_edit(outcome.edits, deletions.collect());
    Ok(CodeAction { edit: Some(edit), command, ..action })
}

/// A client that cannot come back for the edits gets them at once, and no offer that then fails.
fn edits(context: &Context, file: FileId, params: &CodeActionParams) -> Vec<CodeAction> {
    let client = context.client();
    let is_lazy = client.has("/textDocument/codeAction/codeActionLiteralSupport")
        && client.has("/textDocument/codeAction/dataSupport")
        && client.lists("/textDocument/codeAction/resolveSupport/properties", "edit");
    let relatives = || context.relatives(file);
    let mut rehearsal = Rehearsal::new(context.db(), &relatives);
    let offers = Ticket::new(context, file, params, 0).offers(context, file);
    let actions = offers.iter().enumerate().filter_map(|(index, offer)| {
        let is_mended = |diagnostic: &&Diagnostic| {
            offer.mends.is_some_and(|(code, place)| {
                diagnostic.code == Some(NumberOrString::String(code.as_str().to_owned()))
                    && diagnostic.range == context.range(file, place)
            })
        };
        let action = CodeAction {
            title: offer.title.clone(),
            kind: Some(lsp_kind(offer.kind)),
            diagnostics: Some(
                params.context.diagnostics.iter().filter(is_mended).cloned().collect(),
            ),
            is_preferred: offer.is_preferred.then_some(true),
            ..Default::default()
        };
        if let Some(reason) = offer.obstacle.clone() {
            let can_say_why = client.has("/textDocument/codeAction/disabledSupport");
            return can_say_why
                .then_some(CodeAction { disabled: Some(CodeActionDisabled { reason }), ..action });
        }
        if is_lazy {
            let data = Some(json!(Ticket::new(context, file, params, index)));
            return Some(CodeAction { data, ..action });
        }
        let outcome = rehearsal.carry_out(offer).ok()?;
        let has_effect = !outcome.edits.is_empty() || !outcome.deleted.is_empty();
        with_outcome(context, action, outcome).ok().filter(|_| has_effect)
    });
    actions.collect()
}

pub(super) fn actions(
    context: &Context,
    file: FileId,
    params: &CodeActionParams,
) -> CodeActionResponse {
    let is_wanted = |action: &CodeAction| {
        action.kind.as_ref().is_some_and(|kind| is_among(kind, params.context.only.as_deref()))
    };
    let all = installations(context, file, params)
        .into_iter()
        .chain(edits(context, file, params))
        .chain(choice_of_module(context, file, params))
        .chain(views(context, file, params))
        .filter(is_wanted);
    if context.client().has("/textDocument/codeAction/codeActionLiteralSupport") {
        return all.map(CodeActionOrCommand::CodeAction).collect();
    }
    let command = |action: CodeAction| {
        let Some(edit) = action.edit else { return action.command };
        Some(Command::new(action.title, protocol::APPLY_EDIT.to_owned(), Some(vec![json!(edit)])))
    };
    all.filter_map(command).map(CodeActionOrCommand::Command).collect()
}

/// For a client that can show the long list of modules, and asks for it apart.
fn choice_of_module(
    context: &Context,
    file: FileId,
    params: &CodeActionParams,
) -> Option<CodeAction> {
    let (title, kind) = ("Move to another module…".to_owned(), lsp_kind(ActionKind::Move));
    let is_offered = context.client().has("/experimental/hindsightRefactoring")
        && params.context.only.as_deref() != Some(std::slice::from_ref(&kind))
        && ide::is_movable(context.db(), file, context.offset(file, params.range.start));
    let arguments = vec![json!(params.text_document.uri), json!(params.range)];
    let command = Some(Command::new(title.clone(), protocol::MOVE.to_owned(), Some(arguments)));
    is_offered.then(|| CodeAction { title, kind: Some(kind), command, ..Default::default() })
}

/// Commands that install the package of an imported module, if that is not a dependency yet.
fn installations(context: &Context, file: FileId, params: &CodeActionParams) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    if !context.client().has("/experimental/hindsightTerminal") {
        return actions;
    }
    let is_unknown_module = |diagnostic: &&Diagnostic| {
        diagnostic.code
            == Some(NumberOrString::String(hir::Code::UnknownModule.as_str().to_owned()))
    };
    let mended: Vec<Diagnostic> =
        params.context.diagnostics.iter().filter(is_unknown_module).cloned().collect();
    for module in ide::unknown_modules(context.db(), file, context.text_range(file, params.range)) {
        let Some((folder, commands)) = context.snapshot.installations(file, module) else {
            continue;
        };
        let commands =
            commands.iter().filter_map(|command| crate::status::in_terminal(&folder, command));
        actions.extend(commands.map(|command| CodeAction {
            title: command.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(mended.clone()),
            command: Some(command),
            ..Default::default()
        }));
    }
    actions
}

/// Actions that show derivations and steps, for clients that have no commands of their own for
/// them.
fn views(context: &Context, file: FileId, params: &CodeActionParams) -> Vec<CodeAction> {
    let target = ide::Target::at(context.db(), file, context.text_range(file, params.range));
    if target.is_none() || context.client().has("/experimental/hindsightCommands") {
        return Vec::new();
    }
    let views = [
        ("Explain type", protocol::EXPLAIN),
        ("Step evaluation", protocol::STEP),
        ("Evaluate", protocol::EVALUATE),
    ];
    let action = |(title, command): (&str, &str)| CodeAction {
        title: title.to_owned(),
        kind: Some(CodeActionKind::SOURCE),
        command: Some(Command::new(
            title.to_owned(),
            command.to_owned(),
            Some(vec![json!(params.text_document.uri), json!(params.range)]),
        )),
        ..Default::default()
    };
    views.into_iter().map(action).collect()
}

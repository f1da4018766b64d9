// What refactorings need beyond the protocol: choosing where to move, and naming what was extracted.
import * as vscode from "vscode";
import { type CodeAction, CodeActionRequest, CodeActionResolveRequest, Command, type Position } from "vscode-languageclient/node";
import type { Client } from "./client";
import type { Target } from "./protocol";

interface Destination extends vscode.QuickPickItem {
  action: CodeAction;
}

/** Asked for moves alone, the server lists every module, with the reason for each that will not do. */
export async function moveToModule(client: Client, target: Target): Promise<void> {
  const context = { diagnostics: [], only: ["refactor.move"] };
  const offered = await client.sendRequest(CodeActionRequest.type, { ...target, context });
  // Not `CodeAction.is`, which refuses an action whose edit is still to be resolved.
  const actions = (offered ?? []).filter((action): action is CodeAction => !Command.is(action));
  if (actions.length === 0) {
    throw new Error("Put the cursor on the name of a top-level declaration, in a project with another module.");
  }
  const destinations = actions.map(
    (action): Destination => ({ label: action.title.replaceAll("`", ""), description: action.disabled?.reason.replaceAll("`", ""), action }),
  );
  const possible = destinations.filter(({ action }) => !action.disabled);
  const others = destinations.filter(({ action }) => action.disabled);
  const chosen = await vscode.window.showQuickPick([...possible, ...others], { placeHolder: "The module to move it to" });
  if (!chosen) return;
  if (chosen.action.disabled) throw new Error(`It cannot go there: ${chosen.action.disabled.reason}.`);

  const resolved = await client.sendRequest(CodeActionResolveRequest.type, chosen.action);
  const edit = await client.protocol2CodeConverter.asWorkspaceEdit(resolved.edit);
  if (!edit || !(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) {
    throw new Error("Nothing was moved, because a file changed in the meantime.");
  }
}

export async function renameAt(client: Client, uri: string, position: Position): Promise<void> {
  const convert = client.protocol2CodeConverter;
  await vscode.commands.executeCommand("editor.action.rename", [convert.asUri(uri), convert.asPosition(position)]);
}

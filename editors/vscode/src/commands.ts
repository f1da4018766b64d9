// The commands that the palette, the context menu, and the server's lenses and actions call.
import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient/node";
import type { Client } from "./client";
import { evaluate } from "./evaluate";
import { SERVED_DOCUMENTS } from "./languages";
import { messageOf, withoutLinks } from "./messages";
import { PagePanel } from "./page-panel";
import { explainRequest, stepRequest, type Target } from "./protocol";
import { moveToModule, renameAt } from "./refactoring";
import { searchByType } from "./search";
import type { Server } from "./server";
import { runInTerminal } from "./terminal";

export function registerCommands(server: Server): vscode.Disposable {
  const explanation = new PagePanel("hindsight.explanation", explainRequest);
  const steps = new PagePanel("hindsight.steps", stepRequest);

  const onTarget =
    (action: (client: Client, target: Target) => Promise<void>) => async (uri?: unknown, range?: lsp.Range) => {
      const client = await server.client();
      // The context menu passes a vscode.Uri alone; the server passes a string and a range.
      const isFromServer = typeof uri === "string" && range !== undefined;
      await action(client, isFromServer ? { textDocument: { uri }, range } : selectedTarget(client));
    };

  return vscode.Disposable.from(
    explanation,
    steps,
    register("hindsight.restartServer", () => server.restart()),
    vscode.commands.registerCommand("hindsight.showLog", () => {
      server.log.show();
    }),
    register("hindsight.runInTerminal", runInTerminal),
    register("hindsight.explainType", onTarget((client, target) => explanation.show(client, target))),
    register("hindsight.stepEvaluation", onTarget((client, target) => steps.show(client, target))),
    register("hindsight.evaluate", onTarget(evaluate)),
    register("hindsight.move", onTarget(moveToModule)),
    register("hindsight.rename", async (uri: string, position: lsp.Position) => renameAt(await server.client(), uri, position)),
    register("hindsight.searchByType", async () => searchByType(await server.client())),
    register("hindsight.showReferences", async (uri: string, position: lsp.Position, locations: lsp.Location[]) => {
      const convert = (await server.client()).protocol2CodeConverter;
      await vscode.commands.executeCommand(
        "editor.action.showReferences",
        convert.asUri(uri),
        convert.asPosition(position),
        locations.map((location) => convert.asLocation(location)),
      );
    }),
  );
}

/** Registers a command whose errors are worded for the user, as the server's are. */
function register(name: string, run: (...args: never[]) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (...args: never[]) => {
    try {
      await run(...args);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  });
}

function selectedTarget(client: Client): Target {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !vscode.languages.match(SERVED_DOCUMENTS, editor.document)) {
    throw new Error("Put the cursor in a THM, TinyML, V or Elm file first.");
  }
  return client.target(editor.document, editor.selection);
}

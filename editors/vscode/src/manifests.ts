// Quick fixes in elm.json, which is no document of the server's: it reads the saved file.
import * as vscode from "vscode";
import { CodeActionRequest } from "vscode-languageclient/node";
import type { Server } from "./server";

export function offerManifestFixes(server: Server): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, range, context, token) {
      const hints = context.diagnostics.filter((diagnostic) => diagnostic.source === "hindsight");
      if (document.isDirty || hints.length === 0) return [];
      const client = await server.client();
      const diagnostics = await client.code2ProtocolConverter.asDiagnostics(hints);
      const params = { ...client.target(document, range), context: { diagnostics } };
      const actions = await client.sendRequest(CodeActionRequest.type, params, token);
      return client.protocol2CodeConverter.asCodeActionResult(actions ?? [], token);
    },
  };
  return vscode.languages.registerCodeActionsProvider({ scheme: "file", pattern: "**/elm.json" }, provider, {
    providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
  });
}

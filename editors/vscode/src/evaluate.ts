// The Evaluate command: a cancellable request, and its result in a notification.
import * as vscode from "vscode";
import type { Client } from "./client";
import { withoutLinks } from "./messages";
import { evaluateRequest, type Target } from "./protocol";

export async function evaluate(client: Client, target: Target): Promise<void> {
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "Evaluating…", cancellable: true },
    (_progress, token) =>
      client.sendRequest(evaluateRequest, target, token).catch((error: unknown) => {
        if (token.isCancellationRequested) return undefined;
        throw error;
      }),
  );
  if (!result) vscode.window.setStatusBarMessage("Evaluation cancelled", 5000);
  else if ("failure" in result) void vscode.window.showWarningMessage(withoutLinks(result.failure));
  else void showValue(result.value, result.type);
}

async function showValue(value: string, type: string): Promise<void> {
  const content = `${value} : ${type}`;
  // A notification cuts long text, so the whole is a click away.
  const choice = await vscode.window.showInformationMessage(withoutLinks(content), "Copy Value", "Open in Editor");
  if (choice === "Copy Value") await vscode.env.clipboard.writeText(value);
  if (choice === "Open in Editor") {
    const document = await vscode.workspace.openTextDocument({ content, language: "plaintext" });
    await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  }
}

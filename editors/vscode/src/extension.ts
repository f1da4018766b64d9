// The entry point: wires the server, the commands and the claiming of .v files together.
import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { offerManifestFixes } from "./manifests";
import { Server } from "./server";
import { registerTesting } from "./testing";
import { claimVFiles } from "./v-files";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context);
  context.subscriptions.push(registerCommands(server), offerManifestFixes(server), claimVFiles(), registerTesting(server));
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

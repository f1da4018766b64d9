// The language client, with what Hindsight adds to a plain one.
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  type InitializeParams,
  LanguageClient,
  LSPErrorCodes,
  type MessageSignature,
  ResponseError,
} from "vscode-languageclient/node";
import { keepingArguments } from "./action-commands";
import { SERVED_DOCUMENTS } from "./languages";
import { withoutLinks } from "./messages";
import { hoverRangeRequest, type Target } from "./protocol";
import { serverSettings } from "./settings";

export class Client extends LanguageClient {
  constructor(program: string, cwd: string, outputChannel: vscode.LogOutputChannel) {
    super(
      "hindsight",
      "Hindsight",
      { command: program, args: ["lsp"], options: { cwd } },
      {
        documentSelector: SERVED_DOCUMENTS,
        outputChannel,
        initializationOptions: serverSettings,
        // The failure also rejects start(), whose caller reports it.
        initializationFailedHandler: () => false,
        middleware: {
          workspace: { configuration: ({ items }) => items.map(serverSettings) },
          provideCodeActions: async (document, range, context, token, next) =>
            (await next(document, range, context, token))?.map(keepingArguments),
          resolveCodeAction: async (action, token, next) => keepingArguments((await next(action, token)) ?? action),
          provideHover: async (document, position, token, next) =>
            (await this.hoverOnSelection(document, position, token)) ?? next(document, position, token),
        },
      },
    );
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { hindsightCommands: true, hindsightRefactoring: true, hindsightStatus: true, hindsightTerminal: true, hindsightTests: true };
    // Pushed diagnostics come at once. This library pulls those of other files on a timer, and
    // keeps for good those of a file that has stopped being ours.
    delete params.capabilities.textDocument?.diagnostic;
    delete params.capabilities.workspace?.diagnostics;
  }

  /** A refusal is worded for the user, so it is shown without the method's name and the error's code. */
  override handleFailedRequest<T>(
    type: MessageSignature,
    token: vscode.CancellationToken | undefined,
    error: unknown,
    defaultValue: T,
    showNotification = true,
    throwOnCancel = false,
  ): T {
    if (showNotification && error instanceof ResponseError && error.code === LSPErrorCodes.RequestFailed) {
      void vscode.window.showWarningMessage(withoutLinks(error.message));
      return defaultValue;
    }
    return super.handleFailedRequest(type, token, error, defaultValue, showNotification, throwOnCancel);
  }

  target(document: vscode.TextDocument, range: vscode.Range): Target {
    return {
      textDocument: this.code2ProtocolConverter.asTextDocumentIdentifier(document),
      range: this.code2ProtocolConverter.asRange(range),
    };
  }

  async sendSettings(): Promise<void> {
    await this.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { hindsight: serverSettings() },
    });
  }

  private async hoverOnSelection(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    const selection = vscode.window.visibleTextEditors
      .filter((editor) => editor.document === document)
      .flatMap((editor) => editor.selections)
      .find((candidate) => !candidate.isEmpty && candidate.contains(position));
    if (!selection) return undefined;
    const hover = await this.sendRequest(hoverRangeRequest, this.target(document, selection), token).catch(
      (error: unknown) => this.handleFailedRequest(hoverRangeRequest, token, error, null, false),
    );
    return this.protocol2CodeConverter.asHover(hover);
  }
}

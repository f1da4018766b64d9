// A webview beside the code that shows the page with which the server answers one kind of request.
import * as vscode from "vscode";
import type { Client } from "./client";
import { messageOf, withoutLinks } from "./messages";
import type { PageRequest, Target } from "./protocol";

export class PagePanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private latestRequest = 0;
  /** What the page is about, so that it can ask for another view of that. */
  private subject: { client: Client; target: Target } | undefined;
  /** The view that was chosen on the page. It stays until the panel is closed. */
  private view: { view?: string } = {};

  constructor(
    private readonly viewType: string,
    private readonly request: PageRequest,
  ) {}

  async show(client: Client, target: Target): Promise<void> {
    const thisRequest = ++this.latestRequest;
    const page = await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Hindsight" }, () =>
      client.sendRequest(this.request, { ...target, ...this.view, format: "html" }),
    );
    // A slow answer must not replace that of a later request.
    if (thisRequest !== this.latestRequest) return;
    this.subject = { client, target };
    this.panel ??= this.open(page.title);
    this.panel.title = page.title;
    this.panel.webview.html = page.content;
    this.panel.reveal(this.panel.viewColumn, true);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private open(title: string): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      this.viewType,
      title,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      // The context is kept so that the reader's place survives a look at another tab.
      { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true },
    );
    panel.webview.onDidReceiveMessage((message: { view?: unknown }) => this.changeView(message.view));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.view = {};
    });
    return panel;
  }

  private async changeView(view: unknown): Promise<void> {
    if (typeof view !== "string" || !this.subject) return;
    this.view = { view };
    try {
      await this.show(this.subject.client, this.subject.target);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  }
}

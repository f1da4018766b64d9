// The server's life: started by the first served document, restarted on demand, told of new settings.
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { Client } from "./client";
import { SERVED_DOCUMENTS } from "./languages";
import { messageOf, withoutLinks } from "./messages";
import { statusNotification, type TestEvents, testEventsNotification } from "./protocol";
import { findServerProgram } from "./server-program";
import { StatusItem } from "./status";

export class Server {
  private readonly status = new StatusItem();
  readonly log = vscode.window.createOutputChannel("Hindsight", { log: true });
  private readonly testEvents = new vscode.EventEmitter<TestEvents>();
  readonly onTestEvents = this.testEvents.event;
  /** Unset until the server is first wanted; resolves to nothing when it could not start. */
  private current: Promise<Client | undefined> | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    const startIfServed = (document: vscode.TextDocument) => {
      if (vscode.languages.match(SERVED_DOCUMENTS, document)) this.current ??= this.start();
    };
    context.subscriptions.push(
      this.log,
      this.status,
      this.testEvents,
      vscode.workspace.onDidOpenTextDocument(startIfServed),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (!this.current) return;
        if (change.affectsConfiguration("hindsight.server.path")) await this.restart();
        else if (change.affectsConfiguration("hindsight")) await this.sendSettings();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(async () => {
        // The workspace's own choice of server counts from now on.
        if (this.current) await this.restart();
      }),
    );
    vscode.workspace.textDocuments.forEach(startIfServed);
  }

  /** Whether anything has needed the server yet. */
  get isWanted(): boolean {
    return this.current !== undefined;
  }

  async client(): Promise<Client> {
    const client = await (this.current ??= this.start());
    if (!client?.isRunning()) throw new Error('The server is not running. Try "Hindsight: Restart Server".');
    return client;
  }

  async restart(): Promise<void> {
    // Chained on the last start, so that restarts in quick succession leave one server.
    this.current = this.stop().then(() => this.start());
    await this.current;
  }

  async stop(): Promise<void> {
    const client = await this.current;
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop cleanly: ${messageOf(error)}`);
    }
  }

  private async sendSettings(): Promise<void> {
    const client = await this.current;
    if (client?.isRunning()) await client.sendSettings();
  }

  private async start(): Promise<Client | undefined> {
    this.status.showStarting();
    try {
      // Not the workspace, as Windows looks for programs in the working folder first.
      const folder = this.context.extensionPath;
      const program = await findServerProgram(folder);
      this.log.info(`Starting ${program} lsp`);
      const client = new Client(program, folder, this.log);
      client.onNotification(statusNotification, (status) => {
        this.status.show(status);
      });
      client.onNotification(testEventsNotification, (events) => {
        this.testEvents.fire(events);
      });
      client.onDidChangeState(({ newState }) => {
        if (newState === State.Starting) this.status.showStarting();
        if (newState === State.Stopped) this.status.showStopped("The server has ended.");
      });
      await client.start();
      return client;
    } catch (error) {
      void this.reportFailedStart(`Hindsight cannot start its server: ${messageOf(error)}`);
      return undefined;
    }
  }

  private async reportFailedStart(message: string): Promise<void> {
    this.log.error(message);
    this.status.showStopped(message);
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), "Open Setting", "Try Again");
    if (choice === "Try Again") await this.restart();
    if (choice === "Open Setting") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "hindsight.server.path");
    }
  }
}

// The test explorer: keeps its tree in step with the files, and runs tests once or after each change.
import * as vscode from "vscode";
import { SERVED_DOCUMENTS } from "./languages";
import { messageOf } from "./messages";
import { testsRequest } from "./protocol";
import type { Server } from "./server";
import { TestRunner } from "./test-run";
import { TestTree } from "./test-tree";

const PAUSE_BEFORE_LISTING_MS = 300;
const PAUSE_BEFORE_RUNNING_MS = 50;

/** The explorer appears only in a workspace that has an Elm project, or once a served file is open. */
export function registerTesting(server: Server): vscode.Disposable {
  let explorer: Explorer | undefined;
  const start = () => (explorer ??= new Explorer(server));
  const listIfServed = (document: vscode.TextDocument) => {
    if (vscode.languages.match(SERVED_DOCUMENTS, document)) start().listSoon(document.uri);
  };
  vscode.workspace.textDocuments.forEach(listIfServed);
  void vscode.workspace.findFiles("**/elm.json", "**/node_modules/**", 1).then((found) => found.length > 0 && start());
  return vscode.Disposable.from(vscode.workspace.onDidOpenTextDocument(listIfServed), { dispose: () => explorer?.dispose() });
}

class Explorer {
  private readonly controller = vscode.tests.createTestController("hindsight", "Hindsight");
  private readonly tree = new TestTree(this.controller);
  private readonly runner = new TestRunner(this.controller, this.tree);
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly subscriptions: { dispose(): unknown }[];

  constructor(private readonly server: Server) {
    this.controller.resolveHandler = this.controller.refreshHandler = () => this.list();
    const run = (request: vscode.TestRunRequest, token: vscode.CancellationToken) => {
      if (request.continuous) this.runContinuously(request, token);
      else return this.run(request, token);
      return undefined;
    };
    this.controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, run, true, undefined, true);
    const watcher = vscode.workspace.createFileSystemWatcher("**/{*.elm,*.thm,*.tml,*.v,elm.json}");
    // A folder that goes is one event, with none for its files.
    const deletions = vscode.workspace.createFileSystemWatcher("**", true, true);
    const changed = (uri: vscode.Uri) => {
      this.changes.fire(uri);
    };
    this.subscriptions = [
      this.controller,
      this.changes,
      watcher,
      deletions,
      deletions.onDidDelete((gone) => {
        this.tree.retain((uri) => !uri.toString().startsWith(`${gone.toString()}/`));
      }),
      ...[watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete].map((event) => event(changed)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && vscode.languages.match(SERVED_DOCUMENTS, document)) changed(document.uri);
      }),
      this.changes.event((uri) => {
        if (server.isWanted) this.listSoon(uri);
      }),
      server.onTestEvents(({ run, events }) => {
        this.runner.hear(run, events);
      }),
    ];
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  listSoon(uri: vscode.Uri): void {
    const key = uri.toString();
    clearTimeout(this.timers.get(key));
    const list = () => {
      this.timers.delete(key);
      void this.list(uri);
    };
    this.timers.set(key, setTimeout(list, PAUSE_BEFORE_LISTING_MS));
  }

  /** Lists one file's tests, or else those of the workspace. It runs none. */
  private async list(only?: vscode.Uri): Promise<void> {
    try {
      const client = await this.server.client();
      const files = await client.sendRequest(testsRequest, only ? { textDocument: { uri: client.code2ProtocolConverter.asUri(only) } } : {});
      const listed = new Set(files.map((file) => vscode.Uri.parse(file.uri).toString()));
      this.tree.retain((uri) => listed.has(uri.toString()) || (only !== undefined && uri.toString() !== only.toString()));
      for (const file of files) this.tree.showWritten(client, file);
    } catch (error) {
      // A newer edit has overtaken the request, or the server's status says what is wrong.
      this.server.log.debug(`Tests were not listed: ${messageOf(error)}`);
    }
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    await this.runner.run(await this.server.client(), request, token);
  }

  private runContinuously(request: vscode.TestRunRequest, token: vscode.CancellationToken): void {
    let current: vscode.CancellationTokenSource | undefined;
    let timer: NodeJS.Timeout | undefined;
    const stop = () => {
      clearTimeout(timer);
      current?.cancel();
    };
    // VS Code merges overlapping runs of one request, and an old failure then hides a new success.
    let previous = Promise.resolve();
    const start = () => {
      current = new vscode.CancellationTokenSource();
      const stopped = current.token;
      const own = new vscode.TestRunRequest(request.include, request.exclude, request.profile, true, request.preserveFocus);
      previous = previous
        .then(() => (stopped.isCancellationRequested ? undefined : this.run(own, stopped)))
        .catch((error: unknown) => {
          this.server.log.warn(`Tests were not run: ${messageOf(error)}`);
        });
    };
    const listening = this.changes.event(() => {
      stop();
      timer = setTimeout(start, PAUSE_BEFORE_RUNNING_MS);
    });
    token.onCancellationRequested(() => {
      stop();
      listening.dispose();
    });
    start();
  }
}

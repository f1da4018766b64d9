// One run of tests: the request, and its events as states and messages in the test explorer.
import * as vscode from "vscode";
import type { Client } from "./client";
import { runTestsRequest, type TestEvent, type TestMessage } from "./protocol";
import type { TestTree } from "./test-tree";

export class TestRunner {
  private nextNumber = 1;
  private readonly listeners = new Map<number, (event: TestEvent) => void>();
  /** The last result that each item was given, so that a continuous run reports only what is new. */
  private readonly shown = new WeakMap<vscode.TestItem, string>();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly tree: TestTree,
  ) {}

  hear(number: number, events: TestEvent[]): void {
    events.forEach((event) => this.listeners.get(number)?.(event));
  }

  async run(client: Client, request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const onlyChanged = request.continuous === true;
    const stop = new vscode.CancellationTokenSource();
    const cancel = () => {
      stop.cancel();
    };
    const subscriptions = [stop, token.onCancellationRequested(cancel)];
    // Most keys change no test, and should leave no empty run in the history.
    let run: vscode.TestRun | undefined;
    const started = () => {
      if (!run) {
        run = this.controller.createTestRun(request, undefined, !onlyChanged);
        subscriptions.push(run.token.onCancellationRequested(cancel));
      }
      return run;
    };
    if (!onlyChanged) started();

    const number = this.nextNumber++;
    const ended = new Promise<void>((resolve) => {
      stop.token.onCancellationRequested(() => {
        resolve();
      });
      this.listeners.set(number, (event) => {
        if (event.kind === "ended") resolve();
        else this.show(client, event, onlyChanged, started);
      });
    });
    const choices = (items: readonly vscode.TestItem[]) => items.flatMap((item) => this.tree.choiceOf(item));
    const params = { run: number, include: request.include && choices(request.include), exclude: choices(request.exclude ?? []), onlyChanged };
    try {
      const { passed, failed, seed } = await client.sendRequest(runTestsRequest, params, stop.token);
      await ended;
      run?.appendOutput(`${String(passed)} passed, ${String(failed)} failed, with the seed ${String(seed)}.\r\n`);
    } catch (error) {
      if (!stop.token.isCancellationRequested) throw error;
    } finally {
      this.listeners.delete(number);
      run?.end();
      vscode.Disposable.from(...subscriptions).dispose();
    }
  }

  private show(client: Client, event: Exclude<TestEvent, { kind: "ended" }>, onlyChanged: boolean, run: () => vscode.TestRun): void {
    if (event.kind === "listed") {
      this.tree.showFound(client, event);
    } else if (event.kind === "blocked") {
      // Half-typed code has errors, and they are underlined already.
      if (!onlyChanged) run().errored(this.tree.item({ uri: event.uri, path: [] }), asMessage(client, event.message));
    } else if (event.kind === "queued") {
      this.shown.delete(this.tree.item(event));
      run().enqueued(this.tree.item(event));
    } else {
      const item = this.tree.item(event);
      const result = JSON.stringify([event.status, event.messages.map(({ text, sides }) => [text, sides])]);
      if (onlyChanged && this.shown.get(item) === result) return;
      this.shown.set(item, result);
      for (const line of event.output) run().appendOutput(`${asTerminalText(line)}\r\n`, undefined, item);
      const messages = event.messages.map((message) => asMessage(client, message));
      if (event.status === "passed") run().passed(item, event.milliseconds);
      else if (event.status === "failed") run().failed(item, messages, event.milliseconds);
      else run().skipped(item);
    }
  }
}

function asMessage(client: Client, { text, sides, location }: TestMessage): vscode.TestMessage {
  const message = sides ? vscode.TestMessage.diff(text, ...sides) : new vscode.TestMessage(text);
  if (location) message.location = client.protocol2CodeConverter.asLocation(location);
  return message;
}

/** The output is drawn by a terminal, which would obey a program's control characters. */
function asTerminalText(line: string): string {
  return line.replace(/\p{Cc}/gu, (control) => (control === "\n" ? "\r\n" : "\uFFFD"));
}

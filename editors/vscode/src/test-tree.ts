// The items of the test explorer: a file, and under it the groups and tests that the server names.
import * as vscode from "vscode";
import type { Client } from "./client";
import type { TestChoice, TestFile } from "./protocol";

const EXAMPLES = "--> examples";

export class TestTree {
  private readonly choices = new WeakMap<vscode.TestItem, TestChoice>();
  /** Those that the text shows. The others have descriptions that only a run can compute. */
  private readonly written = new WeakSet<vscode.TestItem>();

  constructor(private readonly controller: vscode.TestController) {}

  choiceOf(item: vscode.TestItem): TestChoice[] {
    const choice = this.choices.get(item);
    return choice ? [choice] : [];
  }

  /** Makes the item, and those above it, if they are not there yet. */
  item({ uri, path }: TestChoice): vscode.TestItem {
    const name = path.at(-1);
    const file = vscode.Uri.parse(uri);
    const siblings = name === undefined ? this.controller.items : this.item({ uri, path: path.slice(0, -1) }).children;
    // An id may not be empty, nor hold a NUL.
    const id = name === undefined ? file.toString() : JSON.stringify(name);
    const known = siblings.get(id);
    if (known) return known;
    const item = this.controller.createTestItem(id, asLabel(name ?? vscode.workspace.asRelativePath(file)), file);
    this.choices.set(item, { uri, path });
    siblings.add(item);
    return item;
  }

  /** Takes in what the text of a file shows now. What a run has added stays. */
  showWritten(client: Client, file: TestFile): void {
    const shown = this.show(client, file);
    prune(this.item({ uri: file.uri, path: [] }), (item) => shown.has(item) || !this.written.has(item));
    for (const item of shown) this.written.add(item);
  }

  /** Takes in what a run has found. A skipped test is not among those, but is written. */
  showFound(client: Client, file: TestFile): void {
    const shown = this.show(client, file);
    prune(this.item({ uri: file.uri, path: [] }), (item) => shown.has(item) || this.written.has(item) || this.isExample(item));
  }

  /** Removes the files that are not to be kept. */
  retain(isKept: (uri: vscode.Uri) => boolean): void {
    for (const [id, item] of [...this.controller.items]) {
      if (item.uri && !isKept(item.uri)) this.controller.items.delete(id);
    }
  }

  private isExample(item: vscode.TestItem): boolean {
    return this.choices.get(item)?.path[0] === EXAMPLES;
  }

  private show(client: Client, { uri, nodes }: TestFile): Set<vscode.TestItem> {
    return new Set(
      nodes.map(({ path, range }) => {
        const item = this.item({ uri, path });
        if (range) item.range = client.protocol2CodeConverter.asRange(range);
        return item;
      }),
    );
  }
}

function prune(parent: vscode.TestItem, isKept: (item: vscode.TestItem) => boolean): void {
  for (const [id, child] of [...parent.children]) {
    if (isKept(child)) prune(child, isKept);
    else parent.children.delete(id);
  }
}

/** VS Code would draw `$(name)` as an icon. */
function asLabel(name: string): string {
  return name.replaceAll("$(", "\\$(").replace(/\s+/g, " ") || '""';
}

// The Search by Type command: a list that follows the typing, and opens the definition that is picked.
import * as vscode from "vscode";
import type { Client } from "./client";
import { SERVED_DOCUMENTS } from "./languages";
import { messageOf } from "./messages";
import { searchRequest, type TypeMatch } from "./protocol";

interface Row extends vscode.QuickPickItem {
  match?: TypeMatch;
}

const TITLE = "Search by Type";
const HEADINGS = { exact: "exact", general: "more general", specific: "more specific" };

export async function searchByType(client: Client): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const isServed = document && vscode.languages.match(SERVED_DOCUMENTS, document);
  const textDocument = isServed ? client.code2ProtocolConverter.asTextDocumentIdentifier(document) : undefined;

  const list = vscode.window.createQuickPick<Row>();
  list.title = TITLE;
  list.placeholder = "A type, such as List a -> Maybe a";
  let search = new vscode.CancellationTokenSource();
  list.onDidChangeValue(async (query) => {
    search.cancel();
    search = new vscode.CancellationTokenSource();
    const { token } = search;
    list.busy = true;
    const rows = query.trim()
      ? await client.sendRequest(searchRequest, { textDocument, query }, token).then(
          ({ matches }) => (matches.length > 0 ? rowsOf(matches) : [remark("Nothing has that type.")]),
          (error: unknown) => [remark(messageOf(error))],
        )
      : [];
    if (token.isCancellationRequested) return;
    list.items = rows;
    list.busy = false;
  });

  const picked = await new Promise<TypeMatch | undefined>((resolve) => {
    list.onDidAccept(() => {
      const match = list.selectedItems[0]?.match;
      if (match?.location) resolve(match);
    });
    list.onDidHide(() => {
      resolve(undefined);
    });
    list.show();
  });
  search.cancel();
  list.dispose();
  if (!picked?.location) return;
  const { uri, range } = client.protocol2CodeConverter.asLocation(picked.location);
  await vscode.window.showTextDocument(uri, { selection: range });
}

function remark(text: string): Row {
  return { label: "$(info)", description: plain(text), alwaysShow: true };
}

/** What is typed is a type and no part of a name, so each row says `alwaysShow`. */
function rowsOf(matches: TypeMatch[]): Row[] {
  return matches.map((match) => {
    const remarks = [HEADINGS[match.fit], match.isReordered && "in another order", !match.isExposed && "not exposed"];
    return {
      label: plain(match.module ? `${match.module}.${match.name}` : match.name),
      description: [match.package, ...remarks].filter(Boolean).join(" · "),
      detail: plain(match.type),
      alwaysShow: true,
      match,
    };
  });
}

/** A row draws `$(name)` as an icon. */
function plain(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

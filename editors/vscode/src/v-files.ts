// Verilog, Coq and another V also use .v, so such a file becomes ours only when the user says so.
import * as fs from "node:fs/promises";
import * as path from "node:path";
import { parse } from "smol-toml";
import * as vscode from "vscode";
import { V_LANGUAGE } from "./languages";

export function claimVFiles(): vscode.Disposable {
  // A change of language reopens the same document object. Remembering it keeps us from
  // overruling a user who picks another language, and lets us hand the file back.
  const formerLanguages = new WeakMap<vscode.TextDocument, string>();

  const review = async (document: vscode.TextDocument) => {
    if (document.uri.scheme !== "file" || !/\.v$/i.test(document.fileName)) return;
    const isOurs =
      (await manifestChoice(document.fileName)) ?? vscode.workspace.getConfiguration("hindsight").get("v.enable") === true;
    if (document.isClosed) return;
    const former = formerLanguages.get(document);
    if (isOurs && former === undefined) {
      formerLanguages.set(document, document.languageId);
      await vscode.languages.setTextDocumentLanguage(document, V_LANGUAGE);
    } else if (!isOurs && former !== undefined) {
      formerLanguages.delete(document);
      if (document.languageId === V_LANGUAGE) await vscode.languages.setTextDocumentLanguage(document, former);
    }
  };
  const reviewAll = () => Promise.all(vscode.workspace.textDocuments.map(review));

  void reviewAll();
  const manifests = vscode.workspace.createFileSystemWatcher("**/hindsight.toml");
  return vscode.Disposable.from(
    manifests,
    manifests.onDidCreate(reviewAll),
    manifests.onDidChange(reviewAll),
    manifests.onDidDelete(reviewAll),
    vscode.workspace.onDidOpenTextDocument(review),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("hindsight.v.enable")) await reviewAll();
    }),
  );
}

/** What the closest hindsight.toml says about V, if anything. The server reads it the same way. */
async function manifestChoice(entry: string): Promise<boolean | undefined> {
  const folder = path.dirname(entry);
  if (folder === entry) return undefined;
  const bytes = await fs.readFile(path.join(folder, "hindsight.toml")).catch(() => undefined);
  if (!bytes) return manifestChoice(folder);
  try {
    const { v } = parse(decode(bytes)) as { v?: { enable?: unknown } };
    return v && v.enable !== false;
  } catch {
    // It is for the server to report a malformed manifest.
    return undefined;
  }
}

/** Windows tools save UTF-16 with a byte-order mark; TextDecoder drops the mark. */
function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

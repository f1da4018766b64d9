// Finds the server's program, and says in plain words why it cannot be used.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { setting } from "./settings";

const PROGRAM = process.platform === "win32" ? "hindsight.exe" : "hindsight";
const PROBE_TIMEOUT_MS = 15_000;

/** The setting's program, else the bundled one, else the one on PATH. */
export async function findServerProgram(extensionFolder: string): Promise<string> {
  const chosen = setting("hindsight.server.path");
  const configured = typeof chosen === "string" ? chosen.trim() : "";
  const bundled = path.join(extensionFolder, "server", PROGRAM);
  const [program, description] = configured
    ? [resolveConfigured(configured), `"${configured}" (the setting hindsight.server.path)`]
    : fs.existsSync(bundled)
      ? [bundled, `the bundled "${bundled}"`]
      : [PROGRAM, `none is bundled, and "${PROGRAM}" on PATH`];
  const fault = await probe(program, extensionFolder);
  if (fault) throw new Error(`${description} ${fault}.`);
  return program;
}

function resolveConfigured(configured: string): string {
  if (/^~[/\\]/.test(configured)) return path.join(os.homedir(), configured.slice(2));
  if (path.isAbsolute(configured) || !/[/\\]/.test(configured)) return configured;
  const folder = vscode.workspace.workspaceFolders?.[0];
  // Even the user's own relative path would lead to a program that the workspace supplies.
  if (!folder || !vscode.workspace.isTrusted) {
    throw new Error(`"${configured}" (the setting hindsight.server.path) is relative, which needs a trusted folder.`);
  }
  return path.resolve(folder.uri.fsPath, configured);
}

/** Left to the language client, a wrong program shows as a series of broken-connection errors. */
function probe(program: string, cwd: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(program, ["--help"], { cwd, timeout: PROBE_TIMEOUT_MS }, (error, stdout, stderr) => {
      if (!error) resolve(/\blsp\b/.test(stdout) ? undefined : "is not Hindsight");
      else if (error.code === "ENOENT") resolve("was not found");
      else if (error.code === "EACCES") resolve("is not an executable file");
      else if (error.killed) resolve("does not answer");
      else resolve(`does not run: ${stderr.trim().split("\n")[0] || error.message.trim()}`);
    });
  });
}

// The settings, with an untrusted workspace kept from naming a program to run.
import * as vscode from "vscode";
import manifest from "../package.json";

const DECLARED = Object.keys(manifest.contributes.configuration.properties);
const NAMING_PROGRAMS = manifest.capabilities.untrustedWorkspaces.restrictedConfigurations;

export function setting(key: string): unknown {
  const configuration = vscode.workspace.getConfiguration();
  if (vscode.workspace.isTrusted || !NAMING_PROGRAMS.includes(key)) return configuration.get(key);
  // Only the user's own value, however the workspace spells or nests the key.
  return configuration.inspect(key)?.globalValue;
}

/** Only declared keys are passed on, or a workspace could add `trusted` itself. */
export function serverSettings(): object {
  const entries = DECLARED.map((key) => [key.replace("hindsight.", ""), setting(key)] as const);
  return { ...Object.fromEntries(entries), trusted: vscode.workspace.isTrusted };
}

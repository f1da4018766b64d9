// VS Code forgets the arguments of an action's command when it lists the actions anew, as it does
// after the action's own edit, and the command then fails. So each such command is replaced by a
// new one that takes no arguments and remembers those of the old.
import * as vscode from "vscode";

/** Far more than one list of actions has, so that the list on the screen always works. */
const MOST_KEPT = 200;

const kept: vscode.Disposable[] = [];
let made = 0;

export function keepingArguments<Action extends vscode.CodeAction | vscode.Command>(action: Action): Action {
  const { command } = action;
  if (typeof command !== "object" || !command.arguments?.length) return action;
  const original = command.command;
  const args: unknown[] = command.arguments;
  // The underscore keeps it out of VS Code's lists of commands.
  command.command = `_hindsight.action${String(made++)}`;
  delete command.arguments;
  kept.push(vscode.commands.registerCommand(command.command, () => vscode.commands.executeCommand(original, ...args)));
  if (kept.length > MOST_KEPT) kept.shift()?.dispose();
  return action;
}

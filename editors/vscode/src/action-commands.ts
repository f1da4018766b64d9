// VS Code forgets the arguments of an action's command when it lists the actions anew, as it does
// after the action's own edit. The command then fails, so these are given to it without arguments.
import type * as vscode from "vscode";
import type { Position } from "vscode-languageclient/node";

/** Without arguments they act on the selection, which is what the action was offered for. */
const ON_SELECTION = ["hindsight.move", "hindsight.explainType", "hindsight.stepEvaluation", "hindsight.evaluate"];

type NewName = [uri: string, position: Position];

let lastNewName: NewName | undefined;

export function withoutArguments<Action extends vscode.CodeAction | vscode.Command>(action: Action): Action {
  const { command } = action;
  if (typeof command !== "object") return action;
  if (command.command === "hindsight.rename") lastNewName = command.arguments as NewName;
  else if (!ON_SELECTION.includes(command.command)) return action;
  delete command.arguments;
  return action;
}

/** Where the action that was resolved last has made up a name. */
export function newName(): NewName | undefined {
  return lastNewName;
}

// The messages that Hindsight adds to LSP.
import { type Command, type Hover, type Location, NotificationType, type Range, RequestType, type TextDocumentIdentifier } from "vscode-languageclient/node";

/** An empty range stands for the definition around it. */
export interface Target {
  textDocument: TextDocumentIdentifier;
  range: Range;
}

export interface Page {
  title: string;
  /** As HTML, one whole page that carries its own content security policy. */
  content: string;
}

export type PageRequest = RequestType<Target & { format: "html" | "text"; view?: string }, Page, void>;

export type Evaluation = { value: string; type: string } | { failure: string };

export const hoverRangeRequest = new RequestType<Target, Hover | null, void>("hindsight/hoverRange");
export const explainRequest: PageRequest = new RequestType("hindsight/explain");
export const stepRequest: PageRequest = new RequestType("hindsight/step");
export const evaluateRequest = new RequestType<Target, Evaluation, void>("hindsight/evaluate");

export interface TypeMatch {
  name: string;
  module: string | null;
  package: string | null;
  type: string;
  fit: "exact" | "general" | "specific";
  isReordered: boolean;
  isExposed: boolean;
  /** A built-in has none. */
  location: Location | null;
}

export const searchRequest = new RequestType<
  { query: string; textDocument: TextDocumentIdentifier | undefined },
  { matches: TypeMatch[]; leftOut: number },
  void
>("hindsight/searchByType");

export type Status =
  | { state: "checking" | "ready" }
  | { state: "problem"; summary: string; message: string; uri: string; remedy?: Command };

export const statusNotification = new NotificationType<Status>("hindsight/status");

/** The argument of the command `hindsight.runInTerminal`. */
export interface TerminalCommand {
  folder: string;
  program: string;
  args: string[];
}

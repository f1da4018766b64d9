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

/** A test, a group, or with an empty path a whole file. */
export interface TestChoice {
  uri: string;
  path: string[];
}

export interface TestFile {
  uri: string;
  nodes: { path: string[]; range: Range | null }[];
}

export interface TestMessage {
  text: string;
  sides: [expected: string, actual: string] | null;
  location: Location | null;
}

export type TestEvent =
  | ({ kind: "listed" } & TestFile)
  | { kind: "blocked"; uri: string; message: TestMessage }
  | ({ kind: "queued" } & TestChoice)
  | ({ kind: "finished"; status: "passed" | "failed" | "todo"; milliseconds: number; unchanged: boolean; messages: TestMessage[]; output: string[] } & TestChoice)
  | { kind: "ended" };

export interface TestEvents {
  run: number;
  events: TestEvent[];
}

interface RunTestsParams {
  run: number;
  include: TestChoice[] | undefined;
  exclude: TestChoice[];
  onlyChanged: boolean;
}

export const testsRequest = new RequestType<{ textDocument?: TextDocumentIdentifier }, TestFile[], void>("hindsight/tests");
export const runTestsRequest = new RequestType<RunTestsParams, { passed: number; failed: number; seed: number }, void>("hindsight/runTests");
export const testEventsNotification = new NotificationType<TestEvents>("hindsight/testEvents");

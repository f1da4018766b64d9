// The pages that open beside the code, in a light and a dark theme. Their buttons work only if the
// content security policy lets their script run.
import assert from "node:assert/strict";
import { eventually } from "../editor.js";

const THEMES = { light: "Light Modern", dark: "Dark Modern" };

async function openPage(editor, command, expected, kind) {
  editor.configure({ "workbench.colorTheme": THEMES[kind] });
  await editor.see(kind === "dark" ? ".monaco-workbench.vs-dark" : ".monaco-workbench.vs");
  await editor.open("thm/main.thm");
  await editor.awaitServer("two =");
  await editor.command(command);
  const body = editor.webviewBody();
  await eventually(async () => {
    assert.match(await body.innerText(), expected);
    const colour = await body.evaluate((element) => element.ownerDocument.defaultView.getComputedStyle(element).color);
    const isLightText = Number(/\d+/.exec(colour)[0]) > 127;
    assert.equal(isLightText, kind === "dark", `the text is ${colour} in a ${kind} theme`);
  });
  return body;
}

async function expectNextMoves(body, counts) {
  for (const count of counts) {
    await body.getByRole("button", { name: "Next" }).click();
    await body.locator("#count", { hasText: count }).waitFor();
  }
}

async function expectOtherView(editor, view, expected) {
  await editor.webviewBody().getByLabel("View").selectOption(view);
  await eventually(async () => assert.match(await editor.webviewBody().innerText(), expected));
}

const explainType = (kind) => async (editor) => {
  const body = await openPage(editor, "Hindsight: Explain Type", /Nat -> Nat/, kind);
  await body.locator("#source span", { hasText: /^Z$/ }).click();
  await body.locator(".conclusion.current:visible", { hasText: /⊢\s*Z : Nat/ }).waitFor();
  await expectNextMoves(body, ["Step 1 of"]);
  await body.locator("#source .current", { hasText: /^twice$/ }).waitFor();
  await expectOtherView(editor, "substitutions", /I-App/);
  await expectOtherView(editor, "typing", /(?<!I-)App/);
};

const stepEvaluation = (kind) => async (editor) => {
  const body = await openPage(editor, "Hindsight: Step Evaluation", /S \(S Z\)/, kind);
  await expectNextMoves(body, ["Term 1 of", "Term 2 of"]);
  await expectOtherView(editor, "big-step", /⇝/);
  await expectOtherView(editor, "terms", /Small steps/);
};

export default {
  "Explain Type in a light theme": explainType("light"),
  "Explain Type in a dark theme": explainType("dark"),
  "Step Evaluation in a light theme": stepEvaluation("light"),
  "Step Evaluation in a dark theme": stepEvaluation("dark"),
};

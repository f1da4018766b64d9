// The pages that open beside the code, in a light and a dark theme.
import assert from "node:assert/strict";
import { eventually } from "../editor.js";

const THEMES = { light: "Light Modern", dark: "Dark Modern" };

const view = (command, expected, kind) => async (editor) => {
  editor.configure({ "workbench.colorTheme": THEMES[kind] });
  await editor.see(kind === "dark" ? ".monaco-workbench.vs-dark" : ".monaco-workbench.vs");
  await editor.open("thm/main.thm");
  await editor.awaitServer("two =");
  await editor.command(command);
  await eventually(async () => {
    const body = editor.webviewBody();
    assert.match(await body.innerText(), expected);
    const colour = await body.evaluate((element) => element.ownerDocument.defaultView.getComputedStyle(element).color);
    const isLightText = Number(/\d+/.exec(colour)[0]) > 127;
    assert.equal(isLightText, kind === "dark", `the text is ${colour} in a ${kind} theme`);
  });
};

export default {
  "Explain Type in a light theme": view("Hindsight: Explain Type", /Nat -> Nat/, "light"),
  "Explain Type in a dark theme": view("Hindsight: Explain Type", /Nat -> Nat/, "dark"),
  "Step Evaluation in a light theme": view("Hindsight: Step Evaluation", /S \(S Z\)/, "light"),
  "Step Evaluation in a dark theme": view("Hindsight: Step Evaluation", /S \(S Z\)/, "dark"),
};

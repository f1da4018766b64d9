// Runs the steps in real VS Code; with a second argument, only those whose names contain it.
import fs from "node:fs";
import path from "node:path";
import { startCodeServer } from "../lib/code-server.js";
import { copyOfFixtures, existingArgument, refuse, requireProgram, targetFolder, temporaryFolder } from "../lib/paths.js";
import { openWorkbench } from "./browser.js";
import { Editor } from "./editor.js";
import editing from "./steps/editing.js";
import evaluation from "./steps/evaluation.js";
import highlighting from "./steps/highlighting.js";
import hints from "./steps/hints.js";
import reading from "./steps/reading.js";
import refactoring from "./steps/refactoring.js";
import search from "./steps/search.js";
import serverPath from "./steps/server-path.js";
import status from "./steps/status.js";
import testing from "./steps/testing.js";
import trust from "./steps/trust.js";
import typing from "./steps/typing.js";
import views from "./steps/views.js";

// Only what a step asks for may pop up, and files open at the top.
const SETTINGS = {
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "security.workspace.trust.enabled": true,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.restoreViewState": false,
};

const [vsixArgument, only = ""] = process.argv.slice(2);
if (!vsixArgument) refuse("usage: npm run vscode -- VSIX [PART_OF_A_STEP_NAME]");
const vsix = existingArgument(vsixArgument);
const chromium = requireProgram("chromium", "chromium-browser", "google-chrome");
// The workspace starts untrusted, and trust cannot be taken back without a reload: that step is first.
const groups = [trust, highlighting, reading, editing, refactoring, typing, status, views, evaluation, testing, search, hints, serverPath];
const steps = groups.flatMap(Object.entries).filter(([name]) => name.includes(only));
if (steps.length === 0) refuse(`No step's name contains "${only}".`);

const screenshots = path.join(targetFolder, "e2e");
if (!only) fs.rmSync(screenshots, { recursive: true, force: true });
// An interrupted run is not a success.
process.exitCode = 1;
// What the machine's own Elm has installed must not change the answers.
process.env.ELM_HOME = temporaryFolder();
const folder = copyOfFixtures();
const { browser, page } = await openWorkbench(chromium, await startCodeServer({ vsix, folder, settings: SETTINGS }));
const editor = new Editor(page, folder, screenshots);

let failed = 0;
for (const [name, step] of steps) {
  try {
    if (!(name in trust)) await editor.grantTrust();
    await editor.reset();
    await step(editor);
    await editor.screenshot(name);
    console.log(`ok      ${name}`);
  } catch (error) {
    failed++;
    console.log(`FAILED  ${name}\n${error.stack.replace(/^/gm, "        ")}`);
    await editor.screenshot(`failed ${name}`);
  }
}
await browser.close();
console.log(`${steps.length - failed} passed, ${failed} failed`);
process.exit(failed ? 1 : 0);

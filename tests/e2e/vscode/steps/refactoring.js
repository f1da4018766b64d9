// Refactorings, as they are reached from the "Refactor…" menu.
import assert from "node:assert/strict";
import { eventually } from "../editor.js";

/** `place` puts the cursor or the selection. The menu is opened anew until it has the action. */
async function refactor(editor, place, title) {
  const row = editor.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
  await eventually(async () => {
    await editor.press("Escape");
    await place();
    // VS Code lists the actions again shortly after the cursor moves, and drops those of an open menu.
    await editor.page.waitForTimeout(1500);
    await editor.press("Control+Shift+R");
    await row.waitFor({ timeout: 5000 });
  });
  await editor.screenshot(`Refactor menu ${title}`);
  // By keys, since the menu lies under a layer that may take a click.
  await eventually(async () => {
    await editor.press("ArrowDown");
    assert.match(await row.getAttribute("class"), /\bfocused\b/);
  });
  await editor.press("Enter");
}

export default {
  async "Refactoring extracts a function, and asks for its name"(editor) {
    await editor.open("elm/Garden.elm");
    await editor.awaitServer("radius ->");
    await refactor(editor, () => editor.select("pi * radius * radius"), "top-level function");
    const input = await editor.see(".rename-box input");
    await input.fill("disc");
    await editor.press("Enter");
    await editor.expectLine(/^ +disc radius$/m);
    await editor.expectLine(/^disc : Float -> Float\ndisc radius =\n +pi \* radius \* radius$/m);
  },

  async "Refactoring moves a function to the module that is picked"(editor) {
    editor.configure({ "files.refactoring.autoSave": false });
    await editor.open("elm/Garden.elm");
    await editor.awaitServer("radius ->");
    await refactor(editor, () => editor.moveTo("area :"), "another module");
    const row = await editor.see(".quick-input-list .monaco-list-row", "Move area to Shape");
    await editor.screenshot("Move picker");
    await row.click();
    await editor.expectLine(/^import Shape exposing \(Shape\(\.\.\), area\)\n\s*pond : Float/m);
    await editor.open("elm/Shape.elm");
    await editor.expectLine(/^module Shape exposing \(Shape\(\.\.\), area\)/);
    await editor.expectLine(/^area : Shape -> Float/m);
  },
};

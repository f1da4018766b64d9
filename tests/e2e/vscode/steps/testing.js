// The test explorer, and `-->` examples.
import fs from "node:fs";
import path from "node:path";
import { repositoryFolder } from "../../lib/paths.js";

/** Brings in the project of tests/testing for as long as a step lasts, since others count on having no packages. */
async function withProject(editor, step) {
  const packages = path.join(process.env.ELM_HOME, "0.19.1", "packages");
  const copy = (from, to) => fs.cpSync(path.join(repositoryFolder, from), to, { recursive: true });
  copy("crates/lang-elm/library", path.join(packages, "elm/core/1.0.5/src"));
  copy("tests/testing/core.json", path.join(packages, "elm/core/1.0.5/elm.json"));
  copy("tests/testing/package", path.join(packages, "elm-explorations/test/2.0.0"));
  copy("tests/testing/project", path.join(editor.folder, "prices"));
  try {
    await step();
    await editor.reset();
    await editor.command("View: Show Explorer");
  } finally {
    editor.remove("prices");
    fs.rmSync(path.dirname(packages), { recursive: true });
  }
}

export default {
  "The test explorer shows a failure's difference, and follows the typing": (editor) =>
    withProject(editor, async () => {
      await editor.open("prices/tests/PriceTest.elm");
      await editor.command("Testing: Focus on Test Explorer View");
      await editor.see(".testing-run-glyph");
      await editor.command("Test: Run Tests in Current File");
      await editor.expectTest("PriceTest.elm", "Failed");
      await editor.see(".editor-group-container", "150 != 100");
      await editor.screenshot("a failed test");

      await editor.clickInSideBar("Start Continuous Run");
      await editor.select("100");
      await editor.type("150");
      await editor.expectTest("PriceTest.elm", "Passed");
      await editor.screenshot("a mended test");
      await editor.clickInSideBar("Stop Continuous Run");
    }),

  "A wrong example of a test run shows its value, and has a fix": (editor) =>
    withProject(editor, async () => {
      editor.configure({ "hindsight.tests.continuous": true });
      await editor.open("prices/src/Price.elm");
      await editor.expectHover("the actual value is 180", () => editor.moveTo("190"));
      await editor.screenshot("a wrong example");
      await editor.press("Escape");
      await editor.press("Control+.");
      await editor.see(".action-widget .monaco-list-row", "Expect the actual value");
      await editor.press("Enter");
      await editor.expectLine(/--> 180/);
    }),
};

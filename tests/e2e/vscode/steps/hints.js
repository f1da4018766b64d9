// The hints of a whole project, and their removals.
import fs from "node:fs";
import path from "node:path";

const json = (value) => JSON.stringify(value, null, 4);

function install(name, version) {
  const folder = path.join(process.env.ELM_HOME, "0.19.1", "packages", name, version);
  const about = { type: "package", name, version, summary: "", license: "MIT", "elm-version": "0.19.0 <= v < 0.20.0" };
  fs.mkdirSync(path.join(folder, "src"), { recursive: true });
  fs.writeFileSync(path.join(folder, "elm.json"), json({ ...about, "exposed-modules": [], dependencies: {}, "test-dependencies": {} }));
}

/** Runs a step in an application whose packages are installed, though empty. VS Code remembers a deleted file, so each step has a folder of its own. */
const inApplication = (folder, step) => async (editor) => {
  const direct = { "acme/idle": "1.0.0", "elm/core": "1.0.5" };
  const indirect = { "elm/json": "1.1.3" };
  for (const [name, version] of Object.entries({ ...direct, ...indirect })) install(name, version);
  const about = { type: "application", "source-directories": ["src"], "elm-version": "0.19.1" };
  editor.write(`${folder}/elm.json`, json({ ...about, dependencies: { direct, indirect }, "test-dependencies": { direct: {}, indirect: {} } }));
  editor.write(`${folder}/src/Top.elm`, "module Top exposing (top)\n\nimport Tools\n\n\ntop =\n    Tools.hammer\n");
  editor.write(`${folder}/src/Tools.elm`, "module Tools exposing (hammer, saw)\n\n\nhammer =\n    ()\n\n\nsaw =\n    blade\n\n\nblade =\n    ()\n");
  try {
    await editor.open(`${folder}/src/Tools.elm`);
    await editor.awaitServer("hammer =");
    await step(editor);
  } finally {
    await editor.reset();
    editor.remove(folder);
    fs.rmSync(path.join(process.env.ELM_HOME, "0.19.1"), { recursive: true });
  }
};

export default {
  "Hints: an unused export is faded, and Fix All removes all that only it needed": inApplication("shed", async (editor) => {
    await editor.expectHover("`saw` is exposed, but nothing uses it", () => editor.moveTo("saw)"));
    await editor.screenshot("an unused export");
    await editor.press("Escape");
    await editor.command("Fix All");
    await editor.expectLine(/^module Tools exposing \(hammer\)\s+hammer[^=]*=\s+\(\)\s*$/);
  }),

  "Hints: an unused dependency is removed from elm.json": inApplication("tidy", async (editor) => {
    await editor.open("tidy/elm.json");
    await editor.expectHover("no module of acme/idle is imported", () => editor.moveTo("idle"));
    await editor.press("Escape");
    await editor.command("Quick Fix...");
    await editor.see(".action-widget .monaco-list-row.focused", "Remove acme/idle");
    await editor.screenshot("an unused dependency");
    await editor.press("Enter");
    await editor.expectLine(/"direct": \{\s+"elm\/core": "1.0.5"\s+\}/);
  }),
};

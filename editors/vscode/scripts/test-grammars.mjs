// Runs syntaxes/tests against the grammars that the manifest names, read from where they are kept.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";

const runner = createRequire(import.meta.url).resolve("vscode-tmgrammar-test/dist/unit.js");
const { contributes } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const grammars = contributes.grammars.flatMap((grammar) => ["--grammar", grammar.path]);
const { status } = spawnSync(process.execPath, [runner, ...grammars, "syntaxes/tests/*"], {
  cwd: "../..",
  stdio: "inherit",
});
process.exit(status === 0 ? 0 : 1);

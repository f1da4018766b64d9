// Run from the repository's root, so that one configuration covers all its scripts.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { fileURLToPath } from "node:url";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/out/", "**/target/", "**/elm-stuff/"]),
  js.configs.recommended,
  { ignores: ["crates/**"], languageOptions: { globals: globals.node } },
  // The scripts of the pages that the server writes.
  { files: ["crates/**/*.js"], languageOptions: { globals: globals.browser, sourceType: "script" } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: {
        projectService: true,
        tsconfigRootDir: fileURLToPath(new URL(".", import.meta.url)),
      },
    },
  },
);

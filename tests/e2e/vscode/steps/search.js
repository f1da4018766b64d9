// Search by type, and the search for terms that fill a hole.

const ACTION = ".action-widget .monaco-list-row";
const ROW = ".quick-input-list .monaco-list-row";

async function search(editor, type) {
  await editor.command("Hindsight: Search by Type");
  await editor.see(".quick-input-title", "Search by Type");
  await editor.type(type);
}

export default {
  async "Search by Type lists what fits, in any order of arguments"(editor) {
    await editor.open("elm/Garden.elm");
    await editor.awaitServer("pond =");
    await search(editor, "List Int -> Int -> List Int");
    await editor.see(ROW, /List\.take.*in another order/);
  },

  async "Search by Type says what is wrong with a type, and opens what is picked"(editor) {
    await editor.open("elm/Garden.elm");
    await editor.awaitServer("pond =");
    await search(editor, "Float -> Shap");
    await editor.see(ROW, "did you mean `Shape`?");
    await editor.type("e");
    await (await editor.see(ROW, "Shape.Square")).click();
    await editor.expectActiveFile("Shape.elm");
    await editor.expectCursorLine(6);
  },

  async "Search fills a hole with a term that fits"(editor) {
    const header = "module Holes exposing (..)\n\n\ntype alias Person =\n    { name : String, age : Int }\n\n\n";
    editor.write("elm/Holes.elm", `${header}ages : List Person -> List Int\nages people =\n    _\n`);
    try {
      await editor.open("elm/Holes.elm");
      await editor.squiggle.waitFor();
      await editor.moveTo("_");
      await editor.command("Quick Fix...");
      await editor.see(ACTION, "List.map .age people");
      await editor.screenshot("fillings of a hole");
      await editor.press("Enter");
      await editor.expectLine(/ages people =\s+List\.map \.age people/);
    } finally {
      await editor.reset();
      editor.remove("elm/Holes.elm");
    }
  },
};

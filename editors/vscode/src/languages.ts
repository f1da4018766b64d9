// Which documents the server is given.

export const V_LANGUAGE = "hindsight-v";

export const SERVED_DOCUMENTS = ["thm", "tinyml", "elm", V_LANGUAGE].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

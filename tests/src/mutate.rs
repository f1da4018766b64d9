//! Seeded changes to program text, of the kinds that typing and pasting make.

use fastrand::Rng;

/// Pieces that open, close or break something in at least one language.
const PIECES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ";;",
    ".",
    "..",
    "|",
    "=",
    "->",
    "=>",
    ":",
    "::",
    "\\",
    "_",
    "'",
    "\"",
    "\"\"\"",
    "-",
    "+",
    "#",
    "`",
    "--",
    "//",
    "{-",
    "{-|",
    "-}",
    "(*",
    "*)",
    "[glsl|",
    "|]",
    "\\u{",
    "0x",
    "1e",
    "0",
    "1.5",
    "99999999999999999999",
    " ",
    "\n",
    "\n    ",
    "\r",
    "\r\n",
    "\t",
    "\u{a0}",
    "\u{feff}",
    "\0",
    "é",
    "λ",
    "😀",
    " let ",
    " in ",
    " if ",
    " then ",
    " else ",
    " case ",
    " of ",
    " match ",
    " with ",
    " rec ",
    " fix ",
    " fun ",
    " fn ",
    " as ",
    "\ntype ",
    "\ntype alias ",
    "\nimport ",
    "\nport ",
    " exposing (..)",
    " infixr 5 ",
];

/// A range of `text` that starts and ends at word boundaries, mostly a short one.
fn span(rng: &mut Rng, text: &str) -> std::ops::Range<usize> {
    let is_word = |character: char| character.is_alphanumeric();
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    let start =
        if rng.u8(..8) == 0 { start } else { text[..start].trim_end_matches(is_word).len() };
    let longest = [1, 1, 1, 4, 12, 60, 400][rng.usize(..7)];
    let end = text.ceil_char_boundary((start + rng.usize(1..=longest)).min(text.len()));
    start..text.len() - text[end..].trim_start_matches(is_word).len()
}

/// `text` after one change. `donor` supplies what is pasted in.
pub fn mutate(rng: &mut Rng, text: &str, donor: &str) -> String {
    let place = span(rng, text);
    let (before, own, after) = (&text[..place.start], &text[place.clone()], &text[place.end..]);
    let piece = PIECES[rng.usize(..PIECES.len())];
    // One word for another keeps the syntax whole, and so reaches the checker.
    let words: Vec<&str> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match rng.u8(..16) {
        0 | 1 => [before, after].concat(),
        2 => [before, piece, own, after].concat(),
        3 => [before, piece, after].concat(),
        4 => [before, own, " ", own, after].concat(),
        5 => [before, &donor[span(rng, donor)], after].concat(),
        6 => [before, &text[span(rng, text)], " ", own, after].concat(),
        7 => [before, "(", own, ")", after].concat(),
        8 if rng.u8(..4) == 0 => before.to_owned(),
        8 if rng.bool() => [before, &own.repeat(rng.usize(2..40)), after].concat(),
        8 => [text, "\n", donor].concat(),
        _ => match rng.choice(&words) {
            Some(word) => {
                let rest = text[place.start..].trim_start_matches(|c: char| !c.is_alphanumeric());
                [
                    &text[..text.len() - rest.len()],
                    word,
                    rest.trim_start_matches(char::is_alphanumeric),
                ]
                .concat()
            }
            None => piece.to_owned(),
        },
    }
}

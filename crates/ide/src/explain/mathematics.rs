//! Phrases and plain text in LaTeX, with no character left that TeX would act on or lacks.

use hir::{Part, Phrase, Word};

/// TeX refuses a box wider than about five metres.
const LONGEST: usize = 1_200;
/// A longer redex is underlined word by word, so that a line can break inside it.
const LONGEST_UNDERLINE: usize = 60;

const GREEK: [&str; 12] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "iota",
    "kappa",
    "mu",
    "nu",
    "xi",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    /// In a box, such as a judgement of a tree.
    Unbroken,
    /// In a paragraph, where a line may break at any blank.
    Flowing,
}

/// The phrase in math mode, without the dollar signs.
pub(super) fn math(phrase: &Phrase, setting: Setting) -> String {
    let redex = phrase.range_of(Part::Redex).unwrap_or_default();
    let underlines_words = setting == Setting::Flowing && redex.len() > LONGEST_UNDERLINE;
    let (mut out, mut room, mut in_redex) = (String::new(), LONGEST, false);
    for (word, text) in phrase.words() {
        let text: String = text.chars().take(room).collect();
        let set = match word {
            Word::Begin(Part::Redex) | Word::End if in_redex || word != Word::End => {
                in_redex = !in_redex;
                out += if underlines_words {
                    ""
                } else if in_redex {
                    r"\underline{"
                } else {
                    "}"
                };
                continue;
            }
            _ if text.is_empty() => continue,
            Word::Plain => plain(&text, setting),
            _ => set_word(word, &text),
        };
        let is_underlined =
            in_redex && underlines_words && !matches!(word, Word::Plain | Word::Arrow);
        out += &if is_underlined { format!(r"\underline{{{set}}}") } else { set };
        room -= text.chars().count();
        out += if room == 0 { r"\ldots " } else { "" };
    }
    out
}

fn set_word(word: Word, text: &str) -> String {
    let lettered = |font: &str| format!(r"\{font}{{{}}}", words(text));
    match word {
        Word::Keyword => lettered("textbf"),
        Word::Variable
            if text.len() == 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()) =>
        {
            text.to_owned()
        }
        Word::Variable => lettered("textit"),
        Word::Constant => lettered("textsf"),
        Word::Number => lettered("textrm"),
        Word::Verbatim => format!(r"\texttt{{{}}}", verbatim(text)),
        Word::Operator => format!("{{{}}}", operator(text)),
        Word::TypeVariable => type_variable(text),
        Word::Arrow => r"\to ".to_owned(),
        Word::Times => r"\times ".to_owned(),
        Word::Lambda => r"\lambda ".to_owned(),
        Word::LambdaDot => r".\,".to_owned(),
        Word::Meta => subscripted(text, |stem| match stem {
            "C" => stem.to_owned(),
            _ if stem.is_ascii() => format!(r"\mathrm{{{stem}}}"),
            _ => plain(stem, Setting::Unbroken),
        }),
        Word::Plain | Word::Begin(_) | Word::End => String::new(),
    }
}

/// The digits at the end of a name become its index.
fn subscripted(name: &str, set_stem: impl FnOnce(&str) -> String) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match &name[stem.len()..] {
        "" => set_stem(stem),
        index => format!("{}_{{{index}}}", set_stem(stem).trim_end()),
    }
}

/// `a`, `b`, ... are Greek letters, and the unknowns `t1`, `t2`, ... are taus.
fn type_variable(name: &str) -> String {
    subscripted(name.trim_start_matches('\''), |stem| match *stem.as_bytes() {
        [b't'] => r"\tau ".to_owned(),
        [letter @ b'a'..=b'l'] => format!(r"\{} ", GREEK[usize::from(letter - b'a')]),
        _ => format!(r"\textit{{{}}}", words(stem)),
    })
}

fn operator(symbol: &str) -> String {
    let known = match symbol {
        "+" | "-" | "/" | "=" | "<" | ">" | "::" => symbol,
        "*" => r"\times",
        "<=" => r"\le",
        ">=" => r"\ge",
        "<>" | "/=" | "!=" => r"\ne",
        "&&" => r"\land",
        "||" => r"\lor",
        "=>" => r"\Rightarrow",
        _ => return format!(r"\texttt{{{}}}", verbatim(symbol)),
    };
    known.to_owned()
}

/// The signs that stand between two things, and so bring their own space.
fn relation(sign: char) -> Option<&'static str> {
    Some(match sign {
        '⊢' => r"\vdash ",
        '▷' => r"\triangleright ",
        '↦' => r"\mapsto ",
        '⇝' => r"\rightsquigarrow ",
        '⇓' => r"\Downarrow ",
        '⟶' => r"\longrightarrow ",
        '⇒' => r"\Rightarrow ",
        '≡' => r"\equiv ",
        '∪' => r"\cup ",
        '∘' => r"\circ ",
        '|' => r"\mid ",
        '=' => "=",
        ':' => ":",
        _ => return None,
    })
}

fn symbol(sign: char) -> Option<&'static str> {
    Some(match sign {
        '∀' => r"\forall ",
        'Γ' => r"\Gamma ",
        'Δ' => r"\Delta ",
        'θ' => r"\theta ",
        'λ' => r"\lambda ",
        '∅' => r"\varnothing ",
        '⟨' => r"\langle ",
        '⟩' => r"\rangle ",
        '…' => r"\ldots ",
        '↵' => r"\hookleftarrow ",
        '{' => r"\{",
        '}' => r"\}",
        _ => return None,
    })
}

/// Brackets, blanks, signs, and the words of a sentence.
fn plain(text: &str, setting: Setting) -> String {
    let (mut out, mut rest, mut previous) = (String::new(), text, None);
    while let Some(first) = rest.chars().next() {
        let letters = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
        let (piece, later) = rest.split_at(letters.max(first.len_utf8()));
        let is_beside_relation =
            [previous, later.chars().next()].into_iter().flatten().any(|it| relation(it).is_some());
        match first {
            _ if letters > 0 => out += &format!(r"\textrm{{{piece}}}"),
            _ if first.is_whitespace() && is_beside_relation => {}
            _ if first.is_whitespace() && setting == Setting::Flowing => out += r"\;\allowbreak ",
            _ if first.is_whitespace() => out += r"\;",
            '(' | ')' | '[' | ']' | '.' | '?' => out.push(first),
            ',' | ';' => out += &format!("{{{first}}}"),
            _ if let Some(known) = relation(first).or(symbol(first)) => out += known,
            _ => out += &format!(r"\texttt{{{}}}", verbatim(piece)),
        }
        (rest, previous) = (later, Some(first));
    }
    out
}

/// Text in the font that is current.
pub(super) fn words(text: &str) -> String {
    let set = text.chars().map(|character| match character {
        '_' => r"\_".to_owned(),
        // These would join the letter before them in a ligature.
        '-' | '\'' => format!("{character}{{}}"),
        ' ' | '.' | ',' | ':' | ';' | '(' | ')' | '[' | ']' | '?' | '+' | '=' | '/' | '*' => {
            character.to_string()
        }
        _ if character.is_ascii_alphanumeric() || is_accented(character) => character.to_string(),
        _ => format!(r"\texttt{{{}}}", verbatim(character.encode_utf8(&mut [0; 4]))),
    });
    set.collect()
}

/// The letters beyond ASCII that LaTeX sets without a package.
fn is_accented(character: char) -> bool {
    matches!(character, 'À'..='ÿ') && !"ÐÞðþ×÷".contains(character)
}

/// For the typewriter font, which has all of ASCII.
fn verbatim(text: &str) -> String {
    let set = text.chars().map(|character| match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '\'' | '`' | '-'
        | '<' | '>' | ',' => {
            format!(r"\char{}{{}}", character as u32)
        }
        ' ' => r"\ ".to_owned(),
        '!'..='~' => character.to_string(),
        _ if is_accented(character) => character.to_string(),
        _ if let Some(known) = relation(character).or(symbol(character)) => format!("${known}$"),
        _ if character.is_whitespace() => r"\ ".to_owned(),
        _ => format!("<U+{:04X}>", character as u32),
    });
    set.collect()
}

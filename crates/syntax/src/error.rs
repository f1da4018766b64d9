//! Syntax errors as data, and their wording.

use std::fmt;

use crate::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub kind: ErrorKind,
}

/// What is wrong with a text. A `wanted` is the grammar's name for a part, such as "a pattern".
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    // Blanks that a language refuses, though what they mean is clear.
    RefusedBlank(char),
    RefusedTab,
    RefusedLoneCarriageReturn,

    // Limits.
    NestedTooDeep {
        limit: u32,
    },
    TooManyItems {
        limit: usize,
    },

    // Tokens.
    StrayCharacter(char),
    Unclosed {
        opening: String,
        closing: &'static str,
    },
    UnclosedComment {
        closing: &'static str,
    },
    UnclosedString,
    UnclosedQuote(char),
    UnknownEscape {
        known: &'static str,
    },
    BadCodePoint,
    NotOneCharacter,
    StrayTick,
    IntegerTooLarge,
    NoHexadecimalDigits,
    LeadingZero,
    NoFractionDigits,
    NotANumber,
    LeadingUnderscore,
    ShaderClosesNothing {
        bracket: String,
    },
    ShaderLeavesOpen {
        bracket: String,
    },
    ShaderLacksSemicolon {
        first_word: String,
    },

    // A token that the grammar cannot take.
    Expected {
        wanted: &'static str,
        found: String,
    },
    ExpectedAfter {
        wanted: &'static str,
    },
    NotIndented {
        wanted: &'static str,
        found: String,
    },
    Unexpected {
        found: String,
    },

    // Expressions, patterns and types.
    ReservedWord {
        word: String,
        wanted: &'static str,
    },
    /// A form that runs as far right as it can is used as an argument. `form` describes it.
    NeedsParentheses {
        form: &'static str,
    },
    /// A module's name and a dot, with no name after them.
    UnfinishedName {
        module: String,
    },
    BlanksInOperatorName,
    DefinitionsNotIndented,
    FloatPattern,
    NegativePattern,
    TypeAsValue {
        name: String,
    },
    LoneJoinedPath,
    TypeVariableInParameter,
    NoTypeVariables,

    // Declarations.
    NotInFirstColumn,
    AnnotationWithoutDefinition {
        name: String,
    },
    StrayDocumentation,
    RecursiveNonFunction,
    BuiltInType {
        name: String,
    },
    BuiltInOperator {
        name: String,
    },
    NoExpressionAfterIn,

    // A module as a whole.
    NoModuleLine {
        name: String,
    },
    MisplacedModuleLine,
    MisplacedImport,
    EmptyModule,
    EffectModuleOutsideKernel,
    PortsInPackage,
    PortModuleWithoutPorts,
    PortOutsidePortModule,
}

impl ErrorKind {
    /// Whether only a blank is at fault, so that the tree around it is sound.
    pub fn is_refused_blank(&self) -> bool {
        matches!(self, Self::RefusedBlank(_) | Self::RefusedTab | Self::RefusedLoneCarriageReturn)
    }

    /// Whether a file reports only the first of this kind, so that one hides those below it.
    pub fn is_once_in_a_file(&self) -> bool {
        self.is_refused_blank()
            || matches!(self, Self::PortOutsidePortModule | Self::TooManyItems { .. })
    }

    /// Whether a token runs off the end, so that more text could mend it.
    pub fn is_unclosed_token(&self) -> bool {
        matches!(
            self,
            Self::Unclosed { .. }
                | Self::UnclosedComment { .. }
                | Self::UnclosedString
                | Self::UnclosedQuote(_)
        )
    }

    /// Whether it is such a token, of a kind that a line end does not stop.
    pub(crate) fn may_be_closed_below(&self) -> bool {
        self.is_unclosed_token()
            && !matches!(self, Self::Unclosed { closing, .. } if closing.len() == 1)
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use ErrorKind::*;
        let message = match self {
            RefusedBlank(character) | StrayCharacter(character) => &stray_character(*character),
            RefusedTab => "the Elm compiler refuses tabs; indent this file with spaces",
            RefusedLoneCarriageReturn => {
                "the Elm compiler does not take a lone CR for a line ending; save with LF or CRLF"
            }

            NestedTooDeep { limit } => &format!("this is nested more than {limit} levels deep"),
            TooManyItems { limit } => {
                &format!("a file may have {limit} definitions; those from here on are not checked")
            }

            Unclosed { opening, closing } => {
                &format!("this `{opening}` is never closed with `{closing}`")
            }
            UnclosedComment { closing } => {
                &format!("this comment is never closed with `{closing}`")
            }
            UnclosedString => "this string is never closed",
            UnclosedQuote(quote) => &format!("this `{quote}` is never closed"),
            UnknownEscape { known } => &format!("the only escapes are {known}"),
            BadCodePoint => r"write a code point with 4 to 6 digits, as in \u{00A0}",
            NotOneCharacter => {
                "a character literal holds exactly one character; a string is written with `\"`"
            }
            StrayTick => "a character literal is exactly one character between `'` and `'`",
            IntegerTooLarge => "this integer does not fit in 64 bits",
            NoHexadecimalDigits => "`0x` needs hexadecimal digits after it",
            LeadingZero => "a number cannot start with `0`",
            NoFractionDigits => "a number needs digits after its `.`",
            NotANumber => "this is not a number",
            LeadingUnderscore => "a name cannot start with `_`",
            ShaderClosesNothing { bracket } => {
                &format!("this shader has a `{bracket}` that closes nothing")
            }
            ShaderLeavesOpen { bracket } => {
                &format!("this shader has a `{bracket}` that is never closed")
            }
            ShaderLacksSemicolon { first_word } => &format!(
                "this shader lacks a `;` after the declaration that starts with `{first_word}`"
            ),

            Expected { wanted, found } => &format!("expected {wanted}, found {}", quoted(found)),
            ExpectedAfter { wanted } => &format!("expected {wanted} after this"),
            NotIndented { wanted, found } => {
                &format!("expected {wanted}, but {} is not indented enough", quoted(found))
            }
            Unexpected { found } => &format!("unexpected {}", quoted(found)),

            ReservedWord { word, wanted } => {
                &format!("`{word}` is a reserved word, so it cannot be {wanted}")
            }
            NeedsParentheses { form } => &format!("{form} needs parentheses to be an argument"),
            UnfinishedName { module } => {
                &format!("expected a name from the module `{module}` after the dot")
            }
            BlanksInOperatorName => "an operator in parentheses has no blanks around it",
            DefinitionsNotIndented => {
                "the definitions of a `let` must be indented more than the keyword"
            }
            FloatPattern => "a pattern cannot be a floating-point number",
            NegativePattern => "a pattern cannot be a negative number",
            TypeAsValue { name } => &format!("`{name}` is capitalised, so it can only be a type"),
            LoneJoinedPath => "a joined accessor has two or more parts",
            TypeVariableInParameter => {
                "a type variable may stand in the annotation of a `let`, but not of a parameter"
            }
            NoTypeVariables => {
                "V's annotations have no type variables, and a type's name is capitalised"
            }

            NotInFirstColumn => "a declaration must start in the first column",
            AnnotationWithoutDefinition { name } => {
                &format!("the annotation of `{name}` must be followed by its definition")
            }
            StrayDocumentation => "a `{-|` comment must stand directly above a declaration",
            RecursiveNonFunction => "the right side of `let rec` must be a function",
            BuiltInType { name } => &format!("`{name}` is built in and cannot be declared again"),
            BuiltInOperator { name } => &format!("`{name}` is built in and cannot be declared"),
            NoExpressionAfterIn => "after `in` the file must end in an expression",

            NoModuleLine { name } => {
                &format!("a module starts with a line such as `module {name} exposing (..)`")
            }
            MisplacedModuleLine => "the `module` line must come first, and only once",
            MisplacedImport => "imports must come before all declarations",
            EmptyModule => "a module needs at least one declaration",
            EffectModuleOutsideKernel => {
                "only packages of `elm` and `elm-explorations` may have effect modules"
            }
            PortsInPackage => "a package cannot have ports",
            PortModuleWithoutPorts => "this `port module` declares no port",
            PortOutsidePortModule => "a port needs the first line to start with `port module`",
        };
        f.write_str(message)
    }
}

/// The start of a token, which may be a long string or run over lines.
fn quoted(token: &str) -> String {
    const LONGEST: usize = 24;
    let start: String = token.chars().take_while(|c| !c.is_control()).take(LONGEST).collect();
    let cut = if start.len() < token.len() { "…" } else { "" };
    format!("`{start}{cut}`")
}

fn stray_character(character: char) -> String {
    let code = format!("U+{:04X}", character as u32);
    match character {
        '\u{a0}' | '\u{202f}' => format!("this is a no-break space ({code}); type a plain space"),
        '“' | '”' | '„' => {
            format!("this is a curly quote ({character}); type a straight one (\")")
        }
        '‘' | '’' => format!("this is a curly quote ({character}); type a straight one (')"),
        '–' | '—' | '−' => {
            format!("this is a typographic dash ({character}); type a hyphen (-)")
        }
        '\u{fffd}' => "this character was lost when the file was decoded; save as UTF-8".into(),
        _ if character.is_whitespace() => {
            format!("this is an unusual space ({code}); type a plain one")
        }
        _ if crate::lexer::is_invisible(character) => {
            format!("there is an invisible character ({code}) here; delete it")
        }
        _ if character.is_control() => format!("unexpected control character ({code})"),
        _ => format!("unexpected character `{character}`"),
    }
}

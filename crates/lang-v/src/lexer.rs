//! V's tokens and nodes, and the values of its literals.

use logos::Lexer;
use syntax::{Flaw, Tokens};

syntax::kinds! {
    comments {
        #[regex(r"//[^\r\n]*", priority = 20, allow_greedy = true)] Comment,
    }
    punctuation {
        #[token("let")] Let,
        #[token("rec")] Rec,
        #[token("in")] In,
        #[token("if")] If,
        #[token("then")] Then,
        #[token("else")] Else,
        #[token("match")] Match,
        #[token("with")] With,
        #[token("when")] When,
        #[token("for")] For,
        #[token("import")] Import,
        #[token("type")] Type,
        #[token("alias")] Alias,
        #[token("(")] OpenParen,
        #[token(")")] CloseParen,
        #[token("[")] OpenBracket,
        #[token("]")] CloseBracket,
        #[token("{")] OpenBrace,
        #[token("}")] CloseBrace,
        #[token(",")] Comma,
        #[token(";")] Semicolon,
        #[token("#")] Hash,
        #[token("`")] Backtick,
        #[token("\\")] Backslash,
        #[token("->")] #[token("|", priority = 10)] #[token("..")] #[token(":", priority = 10)] Symbol,
        // The `...` of a record pattern.
        Ellipsis,
    }
    content {
        #[token("infix")] #[token("infixl")] #[token("infixr")] Grouping,
        #[token("get")] #[token("set")] #[token("stack")] #[token("distort")] #[token("raise")] Builtin,
        #[token("True")] #[token("False")] Boolean,
        #[token("Nil")] Nil,
        #[token("_", priority = 10)] Underscore,
        #[regex(r"[_\p{Ll}\p{Lo}\p{Lm}\p{Lt}][\p{L}0-9_'?]*", priority = 1)] Name,
        #[regex(r"\p{Lu}[\p{L}0-9_'?]*", priority = 1)] TypeName,
        #[regex("[0-9]+|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+")] Integer,
        #[token("\"")] Text,
        #[token("'")] Character,
        #[regex(r"[:?!%$&*+\-./<=>@^|~]+", priority = 1)] Operator,

        Declaration,
        Standalone,
        Binding,
        OperatorName,
        Fixity,
        Parameters,
        Annotation,
        AliasDefinition,
        ImportOf,
        Block,
        Lambda,
        Recursive,
        Conditional,
        Branch,
        MatchWith,
        Arm,
        Guard,
        Chain,
        Prefix,
        InfixName,
        Application,
        Parenthesised,
        List,
        Range,
        Comprehension,
        Record,
        Field,
        Path,
        Signed,
        ConsPattern,
        Annotated,
        FunctionType,
        AccessorType,
    }
}

pub(crate) const ESCAPES: &[(char, char)] =
    &[('\u{8}', 'b'), ('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\\', '\\')];

pub(crate) fn lex(text: &str) -> Tokens<Kind> {
    Tokens::lex(text, |kind, lexer, _| match kind {
        Kind::Text => quoted(lexer, '"').map(drop),
        Kind::Character if quoted(lexer, '\'')?.chars().count() != 1 => {
            Err("a character literal holds exactly one character; a string is written with `\"`"
                .into())
        }
        Kind::Integer if integer(lexer.slice()).is_none() => {
            Err("this integer does not fit in 64 bits".into())
        }
        _ => Ok(()),
    })
}

fn quoted(lexer: &mut Lexer<'_, Kind>, quote: char) -> Result<String, Flaw> {
    let rest = lexer.remainder();
    let mut escaped = false;
    let closing = rest.find(|character| {
        let closes = character == quote && !escaped;
        escaped = character == '\\' && !escaped;
        closes
    });
    // A stray `'` must not pair with one far below.
    match closing
        .filter(|&length| quote == '"' || length < 5 || !rest[..length].contains(['\r', '\n']))
    {
        Some(length) => lexer.bump(length + 1),
        None => {
            lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
            return Err(format!("this `{quote}` is never closed").into());
        }
    }
    unquote(lexer.slice()).ok_or_else(|| r#"the only escapes are \b \n \r \t \\ \' and \""#.into())
}

pub(crate) fn unquote(literal: &str) -> Option<String> {
    let inside = hir::with_plain_line_ends(literal.get(1..literal.len() - 1)?);
    let mut characters = inside.chars();
    let mut value = String::new();
    while let Some(character) = characters.next() {
        value.push(match character {
            '\\' => match characters.next()? {
                quote @ ('"' | '\'') => quote,
                letter => ESCAPES.iter().find(|escape| escape.1 == letter)?.0,
            },
            _ => character,
        });
    }
    Some(value)
}

pub(crate) fn integer(literal: &str) -> Option<i64> {
    let prefixed =
        [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|base| literal.starts_with(base.0));
    let (prefix, radix) = prefixed.unwrap_or(("", 10));
    i64::from_str_radix(&literal[prefix.len()..], radix).ok()
}

//! TinyML's tokens and nodes.

use logos::Lexer;
use syntax::{Flaw, Tokens, nested_comment_length};

syntax::kinds! {
    comments {
        #[regex(r"//[^\r\n]*", allow_greedy = true)] LineComment,
        #[token("(*")] BlockComment,
    }
    punctuation {
        #[token("let")] Let,
        #[token("rec")] Rec,
        #[token("in")] In,
        #[token("fun")] Fun,
        #[token("if")] If,
        #[token("then")] Then,
        #[token("else")] Else,
        #[token("(")] OpenParen,
        #[token(")")] CloseParen,
        #[token(",")] Comma,
        #[token(":")] Colon,
        #[token(";;")] Terminator,
        #[token("->")] Arrow,
        // `=` in a binding and `*` in a type, where they are no operators.
        Separator,
    }
    content {
        #[token("true")] #[token("false")] Boolean,
        #[token("not")] Not,
        #[regex(r"(\+|-|\*|/|%|<|<=|>|>=)\.?|=|<>|and|or", priority = 10)] Operator,
        #[regex("[A-Za-z_][A-Za-z0-9_]*'*")] Name,
        #[regex("[0-9]+")] Integer,
        #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)(e-?[0-9]+)?|[0-9]+e-?[0-9]+")] Real,
        #[token("\"")] Text,
        #[regex("'[^']'", priority = 10)] Character,
        #[regex("'[a-z][A-Za-z0-9_]*")] TypeVariable,

        Declaration,
        Standalone,
        Binding,
        Parameters,
        AnnotatedParameter,
        Annotation,
        LetIn,
        Lambda,
        Conditional,
        Branch,
        Chain,
        Prefix,
        Application,
        Parenthesised,
        FunctionType,
        ProductType,
    }
}

pub(crate) fn lex(text: &str) -> Tokens<Kind> {
    Tokens::lex(text, |kind, lexer, previous| {
        match kind {
            Kind::BlockComment => {
                let length = nested_comment_length(lexer.remainder(), b"(*", b"*)");
                lexer.bump(length.unwrap_or(lexer.remainder().len()));
                if length.is_none() {
                    *kind = Kind::Junk;
                    return Err("this comment is never closed with `*)`".into());
                }
            }
            Kind::Text => match lexer.remainder().find('"') {
                Some(length) => lexer.bump(length + 1),
                None => {
                    lexer.bump(
                        lexer.remainder().find(['\r', '\n']).unwrap_or(lexer.remainder().len()),
                    );
                    return Err("this string is never closed".into());
                }
            },
            Kind::Operator => operator(kind, lexer, previous),
            Kind::Junk if lexer.slice().starts_with('\'') => {
                return Err(
                    "a character literal is exactly one character between `'` and `'`".into()
                );
            }
            _ => {}
        }
        check_range(*kind, lexer.slice())
    })
}

fn operator(kind: &mut Kind, lexer: &mut Lexer<'_, Kind>, previous: Option<Kind>) {
    use Kind::*;
    let follows_operand =
        matches!(previous, Some(Name | Integer | Real | Text | Character | Boolean | CloseParen));
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    match lexer.slice() {
        "-" | "-." if !follows_operand && starts_with_digit(lexer.remainder()) => {
            let mut number =
                <Kind as logos::Logos>::lexer(&lexer.source()[lexer.span().start + 1..]);
            if let Some(Ok(literal)) = number.next() {
                *kind = literal;
                lexer.bump(1 + number.slice().len() - lexer.slice().len());
            }
        }
        // A dot before a digit starts a number instead: `let h=.5`.
        "=" | "<>"
            if lexer.remainder().strip_prefix('.').is_some_and(|rest| !starts_with_digit(rest)) =>
        {
            lexer.bump(1);
        }
        _ => {}
    }
}

fn check_range(kind: Kind, text: &str) -> Result<(), Flaw> {
    if kind == Kind::Integer && text.parse::<i64>().is_err() {
        return Err("this integer does not fit in 64 bits".into());
    }
    Ok(())
}

//! The code examples in doc comments, read as leniently as elm-format reads them.

use syntax::{ErrorKind, Tokens, Tree};
use unicode_general_category::{GeneralCategory, get_general_category};

use super::{Dialect, Parser, expr, header, item};
use crate::kind::Kind::{self, *};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Example {
    /// Perhaps after a `module` line and imports.
    Declarations,
    Expressions,
}

/// The tree of `text`, if it is an example of that form.
pub(crate) fn parse_example(text: &str, form: Example) -> Option<Tree> {
    // elm-format takes the `{` of a leading comment for the start of a record.
    if form == Example::Expressions && text.starts_with("{-") && !text.starts_with("{-|") {
        return None;
    }
    let mut tokens = lex(text);
    tokens.exempt_from_margin(continues_whatever_its_column);
    let mut p = Parser::new(text, tokens);
    p.state = Dialect {
        skips_annotated_bodies: false,
        is_kernel: true,
        is_library: true,
        is_fragment: false,
        is_example: true,
        may_list_constructors: true,
    };
    p.indented(1, |p| {
        let mut seen = Vec::new();
        while p.peek().kind != End && !p.item_has_error() {
            if !p.admit_aligned(|_| true) {
                p.error(ErrorKind::NotInFirstColumn);
            }
            entry(p, form, &mut seen);
        }
    });
    if p.item_has_error() {
        return None;
    }
    let tree = p.finish();
    tree.errors.is_empty().then_some(tree)
}

fn lex(text: &str) -> Tokens<Kind> {
    let mut has_unclosed = false;
    Tokens::lex(text, |kind, lexer, previous| {
        let rest = &text[lexer.span().start..];
        match old_operator_length(rest, *kind, previous) {
            Some(length) if length >= lexer.slice().len() => {
                lexer.bump(length - lexer.slice().len());
                *kind = Operator;
                Ok(())
            }
            _ => crate::lexer::finish(kind, lexer, &mut has_unclosed),
        }
    })
}

/// The length of the operator that starts `rest`, if it is one that Elm no longer has: the commas
/// of `(,)`, a name in backticks, or a run with a symbol such as `$` or `≈` in it.
fn old_operator_length(rest: &str, first: Kind, previous: Option<Kind>) -> Option<usize> {
    let after = match first {
        Comma if previous == Some(OpenParen) => {
            Some(rest.trim_start_matches(',')).filter(|after| after.starts_with(')'))?
        }
        Junk if let Some(name) = rest.strip_prefix('`') => name
            .trim_start_matches(|it: char| it.is_alphanumeric() || it == '.')
            .strip_prefix('`')?,
        Junk | Operator => {
            let after = rest.trim_start_matches(is_symbol);
            let run = &rest[..rest.len() - after.len()];
            run.contains(|it: char| !it.is_ascii() || "$#@~".contains(it)).then_some(after)?
        }
        _ => return None,
    };
    Some(rest.len() - after.len())
}

fn is_symbol(character: char) -> bool {
    use GeneralCategory::{CurrencySymbol, MathSymbol, ModifierSymbol, OtherSymbol};
    let category = get_general_category(character);
    "-/*.:&?%#@!".contains(character)
        || matches!(category, MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol)
}

/// Whether the next token is in the first column, and so is no argument though it is exempt.
pub(super) fn is_unindented(p: &Parser<'_>) -> bool {
    p.state.is_example
        && p.text_of(p.previous().cover_offset(p.peek().range.start())).ends_with('\n')
}

fn entry(p: &mut Parser<'_>, form: Example, seen: &mut Vec<Kind>) {
    let start = p.mark();
    let kind = match p.current() {
        DocComment => {
            // Imports may follow the module's own comment, but no other.
            let is_module_comment = matches!(seen[..], [] | [ModuleHeader]);
            seen.push(if is_module_comment { DocComment } else { Definition });
            return p.bump();
        }
        _ if form == Example::Expressions => return p.node(Standalone, expr::expr),
        Import | Type | Port | Lower => item(p, seen),
        _ if header::at_module(p) => item(p, seen),
        _ => {
            expr::local_definition(p);
            return seen.push(Definition);
        }
    };
    if let Some(kind) = kind {
        p.wrap(start, kind);
        if !seen.contains(&kind) {
            seen.push(kind);
        }
    }
}

/// Only what could be a further argument, branch or definition has to be indented.
fn continues_whatever_its_column(previous: Kind, kind: Kind) -> bool {
    let joins =
        |kind| matches!(kind, Operator | Comma | Equals | Arrow | Bar | Colon | Then | Else | In);
    let needs_more =
        joins(previous) || matches!(previous, OpenParen | OpenBracket | OpenBrace | If | Case);
    let closes = matches!(kind, Of | CloseParen | CloseBracket | CloseBrace);
    needs_more || joins(kind) || closes
}

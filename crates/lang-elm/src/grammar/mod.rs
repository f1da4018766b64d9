//! Elm's declarations. Each starts in column 1, so a broken one never spoils the next.

mod expr;
mod header;
mod pattern;
mod types;

use hir::Origin;
use syntax::Tree;

use crate::lexer::Kind::{self, *};

type Parser<'t> = syntax::Parser<'t, Kind, Dialect>;

#[derive(Default)]
struct Dialect {
    is_kernel: bool,
    /// The built-in library has signatures without definitions.
    is_library: bool,
    is_fragment: bool,
}

pub(crate) fn parse(text: &str, origin: &Origin) -> Tree {
    let mut p = Parser::new(text, crate::lexer::lex(text));
    let (is_library, is_fragment) = (origin.is_library, origin.is_fragment);
    p.state = Dialect { is_kernel: crate::is_kernel(origin), is_library, is_fragment };
    if is_fragment && !p.at(End) && !at_item(&p) {
        p.node(Standalone, |p| {
            expr::expr(p);
            p.skip_until(|_| false);
        });
    }
    p.indented(1, file);
    p.finish()
}

fn file(p: &mut Parser<'_>) {
    let mut seen = Vec::new();
    while p.peek().kind != End {
        p.start_item();
        if !p.admit_aligned(|_| true) && p.peek().kind != Junk {
            p.error("a declaration must start in the first column");
        }
        let start = p.mark();
        let Some(kind) = item(p, &mut seen) else { continue };
        skip_rest_of_item(p);
        p.wrap(start, kind);
        if !seen.contains(&kind) {
            seen.push(kind);
        }
    }
}

/// Parses an item after items of the kinds `seen`, and returns its own kind.
fn item(p: &mut Parser<'_>, seen: &mut Vec<Kind>) -> Option<Kind> {
    Some(match p.current() {
        DocComment => {
            let follows_header = *seen == [ModuleHeader];
            seen.retain(|&kind| kind != DocComment);
            seen.push(DocComment);
            p.bump();
            let documents = p.peek().column == 1 && matches!(p.peek().kind, Lower | Type | Port);
            if !follows_header && !documents {
                p.error_at(p.previous(), "a `{-|` comment must stand directly above a declaration");
            }
            return None;
        }
        _ if header::at_module(p) => {
            if !seen.is_empty() {
                p.error("the `module` line must come first, and only once");
            }
            header::module(p);
            ModuleHeader
        }
        Import => {
            if !p.state.is_fragment
                && seen.iter().any(|kind| !matches!(kind, ModuleHeader | DocComment | ImportOf))
            {
                p.error("imports must come before all declarations");
            }
            header::import(p);
            ImportOf
        }
        Type => types::declaration(p),
        Port => {
            p.bump();
            p.node(Signature, signature);
            PortDeclaration
        }
        Lower if p.state.is_kernel && p.text() == "infix" && p.nth(2) == Integer => {
            header::infix(p);
            InfixDeclaration
        }
        Lower => {
            definition(p);
            Definition
        }
        _ => {
            p.skip_one("a declaration");
            skip_rest_of_item(p);
            return None;
        }
    })
}

fn skip_rest_of_item(p: &mut Parser<'_>) {
    p.skip_until(|_| false);
    // A line that lost its indentation is part of the same mistake.
    while p.item_has_error() && p.peek().kind != End && !at_item(p) {
        p.node(Junk, Parser::bump);
        p.skip_until(|_| false);
    }
}

/// Whether the next token starts a declaration, rather than an expression.
fn at_item(p: &Parser<'_>) -> bool {
    match p.peek().kind {
        DocComment | Import | Type | Port | Module => true,
        Lower => {
            let mut depth = 0;
            let mut line = p.ahead().skip(1).take_while(|token| token.column > 1);
            let deciding = line.find(|token| {
                depth += i32::from(token.kind == OpenBrace) - i32::from(token.kind == CloseBrace);
                depth == 0 && matches!(token.kind, Equals | Colon | Let)
            });
            deciding.is_some_and(|token| token.kind != Let)
        }
        _ => false,
    }
}

fn signature(p: &mut Parser<'_>) {
    p.expect_part(Lower, "a name");
    p.expect(Colon, "`:`");
    types::type_expr(p);
}

/// A definition of a name with its annotation, at the top level or in a `let`.
fn definition(p: &mut Parser<'_>) {
    if p.nth(1) == Colon {
        let (name, place) = (p.text(), p.peek().range);
        p.node(Signature, signature);
        p.skip_until(|p| p.at(In));
        let continues = p.text() == name && p.nth(1) != Colon;
        if !p.admit_aligned(|_| continues) {
            if !p.state.is_library {
                p.error_at(
                    place,
                    format!("the annotation of `{name}` must be followed by its definition"),
                );
            }
            return;
        }
    }
    p.bump();
    pattern::parameters(p);
    p.expect(Equals, "`=`");
    expr::expr(p);
}

fn expect_name(p: &mut Parser<'_>, wanted: &str) {
    if crate::lexer::RESERVED.contains(&p.text()) && !p.at(End) {
        p.error(format!("`{}` is a reserved word, so it cannot be {wanted}", p.text()));
    }
    p.expect_part(Lower, wanted);
}

/// `( a, b )` or `()`, of expressions, patterns or types.
fn parenthesised(p: &mut Parser<'_>, element: fn(&mut Parser<'_>), allows_blank_unit: bool) {
    p.node(Parenthesised, |p| {
        p.bump();
        if !(p.at(CloseParen) && (p.touches_previous() || allows_blank_unit)) {
            p.separated(Comma, element);
        }
        p.expect(CloseParen, "`)`");
    });
}

fn list(p: &mut Parser<'_>, element: fn(&mut Parser<'_>)) {
    p.node(List, |p| {
        p.bump();
        if !p.eat(CloseBracket) {
            p.separated(Comma, element);
            p.expect(CloseBracket, "`,` or `]`");
        }
    });
}

/// `{ a = x }` or `{ r | a = x }`; in a type, with `:` for `=`.
fn record(p: &mut Parser<'_>, binder: (Kind, &str), value: fn(&mut Parser<'_>)) {
    let start = p.mark();
    p.bump();
    let extends = p.at(Lower) && p.nth(1) == Bar;
    if extends {
        p.bump();
        p.expect(Bar, "`|`");
    }
    if extends || !p.at(CloseBrace) {
        p.separated(Comma, |p| {
            p.node(Field, |p| {
                expect_name(p, "a field's name");
                p.expect(binder.0, binder.1);
                value(p);
            });
        });
    }
    p.expect(CloseBrace, "`,` or `}`");
    p.wrap(start, if extends { Update } else { Record });
}

//! Elm's declarations. Each starts in column 1, so a broken one never spoils the next.

mod example;
mod expr;
mod header;
mod pattern;
mod types;

use hir::Origin;
use syntax::{ErrorKind, TextSize, Tree};

pub(crate) use self::example::{Example, parse_example};
use crate::kind::Kind::{self, *};

type Parser<'t> = syntax::Parser<'t, Kind, Dialect>;

/// The [`Origin::dialect`] of a file that is read to be formatted.
pub(crate) const FORMATTER_DIALECT: &str = "formatter";

#[derive(Default)]
struct Dialect {
    is_kernel: bool,
    /// The built-in library has signatures without definitions.
    is_library: bool,
    is_fragment: bool,
    skips_annotated_bodies: bool,
    /// An example in a doc comment is read as elm-format reads it: see `example`.
    is_example: bool,
    /// Elm 0.18's `exposing (Maybe(Just, Nothing))`, which the formatter reads as `Maybe(..)`.
    may_list_constructors: bool,
}

pub(crate) fn parse(text: &str, origin: &Origin) -> Tree {
    let mut p = Parser::new(text, crate::lexer::lex(text));
    let (is_library, is_fragment) = (origin.is_library, origin.is_fragment);
    p.state = Dialect {
        is_kernel: crate::is_kernel(origin),
        is_library,
        is_fragment,
        skips_annotated_bodies: origin.may_skip_annotated_bodies,
        is_example: false,
        may_list_constructors: origin.dialect.as_deref() == Some(FORMATTER_DIALECT),
    };
    p.starts_sibling = at_sibling;
    if is_fragment && !p.at(End) && !at_item(&p) {
        p.node(Standalone, |p| {
            expr::expr(p);
            p.skip_until(|_| false);
        });
    }
    p.indented(1, file);
    p.finish()
}

pub(crate) fn parse_type(text: &str) -> Tree {
    Parser::new(text, crate::lexer::lex(text)).only(types::type_expr)
}

fn file(p: &mut Parser<'_>) {
    let mut seen = Vec::new();
    while p.peek().kind != End {
        p.start_item();
        if !p.admit_aligned(|_| true) && p.peek().kind != Junk {
            p.error(ErrorKind::NotInFirstColumn);
        }
        let start = p.mark();
        let Some(kind) = item(p, &mut seen) else { continue };
        skip_rest_of_item(p);
        p.wrap(start, kind);
        // A stray word among the imports is no declaration for the rest to come after.
        let is_stray = kind == Definition && p.item_has_error();
        if !is_stray && !seen.contains(&kind) {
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
                p.error_at(p.previous(), ErrorKind::StrayDocumentation);
            }
            return None;
        }
        _ if header::at_module(p) => {
            if !seen.is_empty() {
                p.error(ErrorKind::MisplacedModuleLine);
            }
            header::module(p);
            ModuleHeader
        }
        Import => {
            if !p.state.is_fragment
                && seen
                    .iter()
                    .any(|kind| !matches!(kind, ModuleHeader | DocComment | ImportDeclaration))
            {
                p.error(ErrorKind::MisplacedImport);
            }
            header::import(p);
            ImportDeclaration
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
        Lower if p.state.skips_annotated_bodies && p.nth(1) == Colon => {
            definition_with(p, Parser::pass_over_indented);
            Definition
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

/// Whether the next token starts a branch or a local definition, or ends a `let`.
fn at_sibling(p: &Parser<'_>) -> bool {
    let first = p.peek();
    let rest = p.ahead().skip(1).take_while(|token| token.column > first.column);
    let mut depth = 0;
    let deciding = [first].into_iter().chain(rest).find(|token| {
        depth += i32::from(token.kind == OpenBrace) - i32::from(token.kind == CloseBrace);
        depth == 0 && matches!(token.kind, Arrow | Equals | Colon | Let | Case | Backslash)
    });
    first.kind == In || deciding.is_some_and(|token| matches!(token.kind, Arrow | Equals | Colon))
}

/// Reports `Dict.` with nothing after the dot, if that is what comes next.
fn refuse_unfinished_name(p: &mut Parser<'_>) {
    if matches!(p.current(), Upper | QualifiedUpper) && p.touching_next() == Dot {
        let name = p.peek().range;
        let with_dot = name.cover_offset(name.end() + TextSize::of('.'));
        p.error_at(with_dot, ErrorKind::UnfinishedName { module: p.text().to_owned() });
    }
}

fn signature(p: &mut Parser<'_>) {
    p.expect_part(Lower, "a name");
    p.expect(Colon, "`:`");
    types::type_expr(p);
}

/// A definition of a name with its annotation, at the top level or in a `let`.
fn definition(p: &mut Parser<'_>) {
    definition_with(p, expr::expr);
}

fn definition_with<'t>(p: &mut Parser<'t>, body: fn(&mut Parser<'t>)) {
    if p.nth(1) == Colon {
        let (name, place) = (p.text(), p.peek().range);
        p.node(Signature, signature);
        p.skip_until(|p| p.at(In));
        let continues = p.text() == name && p.nth(1) != Colon;
        if !p.admit_aligned(|_| continues) {
            if !p.state.is_library {
                p.error_at(place, ErrorKind::AnnotationWithoutDefinition { name: name.to_owned() });
            }
            return;
        }
    }
    p.bump();
    pattern::parameters(p);
    p.expect(Equals, "`=`");
    body(p);
}

fn expect_name(p: &mut Parser<'_>, wanted: &'static str) {
    if crate::lexer::RESERVED.contains(&p.text()) && !p.at(End) {
        p.error(ErrorKind::ReservedWord { word: p.text().to_owned(), wanted });
    }
    p.expect_part(Lower, wanted);
}

/// What parentheses make in expressions, patterns or types, by the number of elements in them.
struct Parentheses {
    element: fn(&mut Parser<'_>),
    unit: Kind,
    single: Kind,
    tuple: Kind,
    /// Whether `( )` is the unit too.
    allows_blank_unit: bool,
}

fn parenthesised(p: &mut Parser<'_>, form: Parentheses) {
    let start = p.mark();
    p.bump();
    let is_unit =
        p.at(CloseParen) && (p.touches_previous() || form.allows_blank_unit || p.state.is_example);
    let count = if is_unit { 0 } else { p.separated(Comma, form.element) };
    p.expect(CloseParen, "`)`");
    let kind = match count {
        0 => form.unit,
        1 => form.single,
        _ => form.tuple,
    };
    p.wrap(start, kind);
}

/// `[ a, b ]`, of expressions or patterns.
fn list(p: &mut Parser<'_>, kind: Kind, element: fn(&mut Parser<'_>)) {
    p.node(kind, |p| {
        p.bump();
        if !p.eat(CloseBracket) {
            p.separated(Comma, element);
            p.expect(CloseBracket, "`,` or `]`");
        }
    });
}

/// Parses `{ field, field }` or `{ base | field, field }`, and says whether there was a base.
fn braced_fields(p: &mut Parser<'_>, field: fn(&mut Parser<'_>)) -> bool {
    p.bump();
    let has_base = p.at(Lower) && p.nth(1) == Bar;
    if has_base {
        p.bump();
        p.expect(Bar, "`|`");
    }
    if has_base || !p.at(CloseBrace) {
        p.separated(Comma, field);
    }
    p.expect(CloseBrace, "`,` or `}`");
    has_base
}

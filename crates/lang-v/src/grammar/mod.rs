//! V's declarations. A top-level chain of them is a flat run of items.

mod expr;
mod pattern;
mod types;

use syntax::{ErrorKind, Tree};

use crate::ast;
use crate::kind::Kind::{self, *};

type Parser<'t> = syntax::Parser<'t, Kind, State>;

#[derive(Default)]
struct State {
    /// The operators that this file has in scope here. Some are spelled like other syntax, as `=>`
    /// and the `|-` of `|-1 ->` are, and being declared decides how they are read.
    operators: Vec<String>,
    allows_type_variables: bool,
}

impl State {
    fn declares(&self, operator: &str) -> bool {
        self.operators.iter().any(|declared| declared == operator)
    }
}

pub(crate) fn parse(text: &str, is_fragment: bool) -> Tree {
    let flat = items(text, is_fragment);
    // An expression that is given alone stays whole, so that its `let`s are explained with it.
    let is_expression = || {
        let last = ast::File::of(&flat).items().last();
        flat.errors.is_empty() && matches!(last, Some(ast::Item::Standalone(_)))
    };
    if !(is_fragment && is_expression()) {
        return flat;
    }
    let mut p = Parser::new(text, crate::lexer::lex(text));
    standalone(&mut p);
    let whole = p.finish();
    if whole.errors.is_empty() { whole } else { flat }
}

/// A type as it is printed, which unlike an annotation may have variables and their traits.
pub(crate) fn parse_type(text: &str) -> Tree {
    let mut p = Parser::new(text, crate::lexer::lex(text));
    p.state.allows_type_variables = true;
    p.only(|p| {
        if p.ahead().any(|token| p.text_of(token.range).starts_with("=>")) {
            types::traits(p);
        }
        types::type_expr(p);
    })
}

fn items(text: &str, is_fragment: bool) -> Tree {
    let mut p = Parser::new(text, crate::lexer::lex(text));
    p.find_unclosed(&[Let, Type, Import, For], &[Semicolon, In]);
    while !p.at(End) {
        p.start_item();
        if at_declaration(&p) {
            p.node(Declaration, |p| top_level_declaration(p, is_fragment));
        } else {
            standalone(&mut p);
        }
    }
    p.finish()
}

fn standalone(p: &mut Parser<'_>) {
    p.node(Standalone, |p| {
        expr::expr(p);
        p.skip_until(at_next_item);
    });
}

fn at_declaration(p: &Parser<'_>) -> bool {
    matches!(p.current(), Let | Type | Import)
}

fn at_next_item(p: &Parser<'_>) -> bool {
    at_declaration(p) && p.peek().column == 1
}

fn top_level_declaration(p: &mut Parser<'_>, is_fragment: bool) {
    let (is_let, column) = (p.at(Let), p.peek().column);
    // Without its `;`, a declaration would swallow those that follow.
    p.indented(u32::from(p.at_unclosed() && !is_fragment), |p| {
        p.admit_aligned(|_| true);
        declaration(p);
        if is_let && p.eat(In) {
            if p.at(End) {
                p.expected("an expression");
            }
        } else if !((is_fragment && p.at(End)) || p.expect(Semicolon, "`;`")) {
            p.skip_until(|p| at_next_item(p) || p.at(Semicolon));
            p.eat(Semicolon);
        }
    });
    if p.item_has_error() {
        p.skip_until(|p| p.starts_line() && p.peek().column <= column && !p.at(Semicolon));
    }
}

fn declaration(p: &mut Parser<'_>) {
    match p.current() {
        Let => {
            let start = p.mark();
            let kind = binding(p);
            p.wrap(start, kind);
        }
        Import => p.node(ImportDeclaration, |p| {
            p.bump();
            p.expect(Text, "a path in quotes");
        }),
        _ => p.node(AliasDefinition, |p| {
            p.bump();
            p.expect(Alias, "`alias`");
            if crate::is_builtin_type(p.text()) {
                p.error(ErrorKind::BuiltInType { name: p.text().to_owned() });
            }
            if types::at_type_name(p) {
                p.bump()
            } else {
                p.missing("a capitalised name")
            }
            expect_symbol(p, "=", "`=`");
            types::type_expr(p);
        }),
    }
}

/// Parses a `let` up to the end of its value, and returns the kind of node that it is.
fn binding(p: &mut Parser<'_>) -> Kind {
    p.bump();
    let is_recursive = p.eat(Rec);
    let names_operator =
        p.at(OpenParen) && matches!(p.nth(1), Operator | Symbol) && p.nth(2) == CloseParen;
    let at_cons = p.ahead().nth(1).is_some_and(|token| p.text_of(token.range).starts_with("::"));
    if names_operator || p.at(Grouping) {
        p.node(DeclaredOperator, declared_operator);
    } else if is_recursive || (p.at(Name) && !at_cons) {
        p.expect_part(Name, "the name to define");
    } else {
        pattern::pattern(p);
        expect_symbol(p, "=", "`=`");
        expr::expr(p);
        return Destructuring;
    }
    if !pattern::parameters(p) && is_recursive {
        p.expected("a parameter, which `let rec` needs");
    }
    annotation(p, types::type_expr);
    expect_symbol(p, "=", "`=`");
    expr::expr(p);
    Binding
}

fn declared_operator(p: &mut Parser<'_>) {
    if p.at(Grouping) {
        p.node(Fixity, |p| {
            p.bump();
            if !matches!(p.text().as_bytes(), [b'1'..=b'9']) {
                p.expected("a level from 1 to 9");
            }
            p.eat(Integer);
        });
    }
    p.expect(OpenParen, "an operator in parentheses");
    if p.at(Symbol) || crate::builtins::is_operator(p.text()) {
        p.error(ErrorKind::BuiltInOperator { name: p.text().to_owned() });
        p.bump_as(Symbol);
    } else {
        p.state.operators.push(p.text().to_owned());
        p.expect(Operator, "an operator");
    }
    p.expect(CloseParen, "`)`");
}

fn annotation(p: &mut Parser<'_>, type_expr: fn(&mut Parser<'_>)) {
    if at_symbol(p, ":") && !at_symbol(p, "::") {
        p.node(Annotation, |p| {
            eat_symbol(p, ":");
            type_expr(p);
        });
    }
}

/// Where the grammar wants a symbol, it takes that prefix of a longer run: `let x=-1`.
fn at_symbol(p: &Parser<'_>, symbol: &str) -> bool {
    matches!(p.current(), Operator | Symbol) && p.text().starts_with(symbol)
}

fn eat_symbol(p: &mut Parser<'_>, symbol: &str) -> bool {
    at_symbol(p, symbol) && p.eat_prefix(symbol, Symbol)
}

fn expect_symbol(p: &mut Parser<'_>, symbol: &str, wanted: &'static str) {
    if !eat_symbol(p, symbol) {
        p.expected(wanted);
    }
}

/// Parses `(a, b, ...)`, and counts the elements.
fn in_parentheses(p: &mut Parser<'_>, element: fn(&mut Parser<'_>)) -> usize {
    p.bump();
    let count = p.separated(Comma, element);
    p.expect(CloseParen, "`,` or `)`");
    count
}

/// One expression, pattern or type in parentheses, or a tuple of them.
fn parenthesised(p: &mut Parser<'_>, element: fn(&mut Parser<'_>), single: Kind, tuple: Kind) {
    let start = p.mark();
    let count = in_parentheses(p, element);
    p.wrap(start, if count == 1 { single } else { tuple });
}

/// `{label: a, ...}`, of expressions, patterns or types.
fn record(p: &mut Parser<'_>, value: fn(&mut Parser<'_>), kind: Kind, field: Kind) {
    p.node(kind, |p| {
        p.bump();
        loop {
            p.node(field, |p| {
                p.expect_part(Name, "a label");
                expect_symbol(p, ":", "`:`");
                value(p);
            });
            if !p.eat(Comma) {
                break;
            }
            if kind == RecordPattern && p.text() == "..." {
                p.bump_as(Ellipsis);
                break;
            }
        }
        p.expect(CloseBrace, "`,` or `}`");
    });
}

//! TinyML's grammar. A top-level chain of `let ... in` is a flat run of items.

use syntax::{ErrorKind, Tree};

use crate::kind::Kind::{self, *};

type Parser<'t> = syntax::Parser<'t, Kind>;

pub(crate) fn parse(text: &str, is_fragment: bool) -> Tree {
    let mut p = Parser::new(text, crate::lexer::lex(text));
    p.find_unclosed(&[Let], &[In]);
    while !p.at(End) {
        p.start_item();
        // An expression that is given alone stays whole, so that its `let`s are explained and stepped.
        if is_fragment && !p.at_unclosed() { standalone(&mut p) } else { item(&mut p) }
    }
    p.finish()
}

pub(crate) fn parse_type(text: &str) -> Tree {
    Parser::new(text, crate::lexer::lex(text)).only(|p| type_expr(p, true))
}

fn item(p: &mut Parser<'_>) {
    let mut in_chain = false;
    while p.at(Let) {
        let start = p.mark();
        let must_continue = in_chain;
        p.node(Binding, binding);
        p.skip_until(|p| p.at(In) || at_next_item(p));
        in_chain = p.eat(In);
        if must_continue && !in_chain {
            p.expected_after("`in`");
        }
        if in_chain && matches!(p.current(), End | Terminator) {
            p.expected("an expression");
            in_chain = false;
        }
        if !in_chain {
            p.eat(Terminator);
            return p.wrap(start, Declaration);
        }
        p.wrap(start, Declaration);
        p.start_item();
    }
    standalone(p);
}

fn standalone(p: &mut Parser<'_>) {
    p.node(Standalone, |p| {
        expr(p);
        p.skip_until(at_next_item);
        p.eat(Terminator);
    });
}

fn at_next_item(p: &Parser<'_>) -> bool {
    p.at(Terminator) || (p.at(Let) && (!p.item_has_error() || p.peek().column == 1))
}

fn binding(p: &mut Parser<'_>) {
    p.bump();
    p.eat(Rec);
    p.expect_part(Name, "the name to define");
    parameters(p);
    if p.at(Colon) {
        p.node(Annotation, |p| {
            p.bump();
            type_expr(p, true);
        });
    }
    if p.at(Operator) && p.text() == "=" {
        p.bump_as(Equals);
    } else if p.at(Let) {
        p.expected_after("`=`");
    } else {
        p.expected("`=`");
    }
    expr(p);
}

fn parameters(p: &mut Parser<'_>) {
    p.node(Parameters, |p| {
        loop {
            match p.current() {
                Name => p.bump(),
                OpenParen => p.node(AnnotatedParameter, |p| {
                    p.bump();
                    p.expect_part(Name, "a parameter's name");
                    p.expect(Colon, "`:` and the parameter's type");
                    type_expr(p, false);
                    p.expect(CloseParen, "`)`");
                }),
                _ => break,
            }
        }
    });
}

fn type_expr(p: &mut Parser<'_>, allows_variables: bool) {
    p.nested(|p| {
        let start = p.mark();
        if p.separated(Arrow, |p| product(p, allows_variables)) > 1 {
            p.wrap(start, FunctionType);
        }
    });
}

fn product(p: &mut Parser<'_>, allows_variables: bool) {
    let start = p.mark();
    let at_star = |p: &Parser<'_>| p.at(Operator) && p.text() == "*";
    type_atom(p, allows_variables);
    if at_star(p) {
        while at_star(p) {
            p.bump_as(Star);
            type_atom(p, allows_variables);
        }
        p.wrap(start, ProductType);
    }
}

fn type_atom(p: &mut Parser<'_>, allows_variables: bool) {
    match p.current() {
        TypeVariable if !allows_variables => {
            p.error(ErrorKind::TypeVariableInParameter);
            p.bump();
        }
        Name | TypeVariable => p.bump(),
        OpenParen => p.node(ParenType, |p| {
            p.bump();
            type_expr(p, allows_variables);
            p.expect(CloseParen, "`)`");
        }),
        _ => p.missing("a type"),
    }
}

fn expr(p: &mut Parser<'_>) {
    p.nested(|p| {
        let start = p.mark();
        let mut operators = 0;
        loop {
            while p.at(Not) || (p.at(Operator) && matches!(p.text(), "-" | "-.")) {
                p.node(Prefix, Parser::bump);
                operators += 1;
            }
            operand(p);
            if !p.eat(Operator) {
                break;
            }
            operators += 1;
        }
        if operators > 0 {
            p.wrap(start, Chain);
        }
    });
}

/// A `let` in the first column that has no `in` starts the next item.
fn at_inner_let(p: &Parser<'_>) -> bool {
    p.at(Let) && !(p.at_unclosed() && p.peek().column == 1)
}

fn operand(p: &mut Parser<'_>) {
    match p.current() {
        Let if at_inner_let(p) => p.node(LetIn, |p| {
            while at_inner_let(p) {
                p.node(Binding, binding);
                expect_before_item(p, In, "`in`");
            }
            expr(p);
        }),
        Let => {
            p.expected_after("an expression");
            p.missing("an expression");
        }
        Fun => p.node(Lambda, |p| {
            p.bump();
            if !matches!(p.current(), Name | OpenParen) {
                p.expected("a parameter");
            }
            parameters(p);
            expect_before_item(p, Arrow, "`->`");
            expr(p);
        }),
        If => p.node(Conditional, conditional),
        _ => application(p),
    }
}

/// Where the next item starts instead, the fault is shown in this one.
fn expect_before_item(p: &mut Parser<'_>, kind: Kind, wanted: &'static str) {
    if p.at(Let) {
        p.expected_after(wanted);
    } else {
        p.expect(kind, wanted);
    }
}

fn conditional(p: &mut Parser<'_>) {
    loop {
        p.node(Branch, |p| {
            p.bump();
            expr(p);
            expect_before_item(p, Then, "`then`");
            expr(p);
        });
        if !p.eat(Else) {
            return p.could_take_more();
        }
        if !p.at(If) {
            return expr(p);
        }
    }
}

fn parenthesised(p: &mut Parser<'_>) {
    let start = p.mark();
    p.bump();
    if p.eat(CloseParen) {
        return p.wrap(start, UnitExpr);
    }
    let count = p.separated(Comma, expr);
    expect_before_item(p, CloseParen, "`)`");
    p.wrap(start, if count == 1 { ParenExpr } else { TupleExpr });
}

fn application(p: &mut Parser<'_>) {
    let start = p.mark();
    let mut atoms = 0;
    loop {
        match p.current() {
            Name | Integer | Real | Text | Character | Boolean => p.bump(),
            OpenParen => parenthesised(p),
            Fun | If if atoms > 0 => {
                let form = if p.at(Fun) { "`fun`" } else { "`if`" };
                p.error(ErrorKind::NeedsParentheses { form });
                expr(p);
            }
            _ => break,
        }
        atoms += 1;
    }
    match atoms {
        0 => p.missing("an expression"),
        1 => {}
        _ => p.wrap(start, Application),
    }
}

//! THM's grammar. Layout has no meaning, but it guides recovery from errors.

use syntax::{ErrorKind, Tokens, Tree};

use crate::kind::Kind::{self, *};

type Parser<'t> = syntax::Parser<'t, Kind>;

pub(crate) fn parse(text: &str, is_fragment: bool) -> Tree {
    let mut p = Parser::new(text, Tokens::lex(text, |_, _, _| Ok(())));
    p.find_unclosed(&[Let], &[In]);
    while !p.at(End) {
        p.start_item();
        if p.at(Type) {
            p.node(TypeDefinition, type_definition);
        } else if is_fragment && !at_definition(&p) {
            p.node(Standalone, |p| {
                expr(p);
                p.eat(Semicolon);
                p.skip_until(|_| false);
            });
        } else if matches!(p.current(), Name | Fix) {
            p.node(Definition, |p| {
                unterminated_definition(p);
                // At a prompt, the end of the entry does for the `;`.
                if !(is_fragment && p.at(End)) {
                    expect_closing(p, Semicolon, "`;`");
                }
                if p.item_has_error() {
                    p.skip_until(|p| {
                        p.at(Type) || (at_new_line_definition(p) && p.peek().column == 1)
                    });
                }
            });
        } else {
            p.skip_one("a definition or `type`");
            p.skip_until(at_item);
        }
    }
    p.finish()
}

pub(crate) fn parse_type(text: &str) -> Tree {
    Parser::new(text, Tokens::lex(text, |_, _, _| Ok(()))).only(type_expr)
}

/// Whether `[fix] name parameters =` follows. No expression looks like that.
fn at_definition(p: &Parser<'_>) -> bool {
    const MOST_PARAMETERS: usize = 200;
    let ahead = p.ahead().map(|token| token.kind).skip(usize::from(p.at(Fix)));
    let mut after_names =
        ahead.take(MOST_PARAMETERS).skip_while(|kind| matches!(kind, Name | Underscore));
    matches!(p.current(), Name | Fix) && after_names.next() == Some(Equals)
}

fn at_new_line_definition(p: &Parser<'_>) -> bool {
    if !p.starts_line() || !at_definition(p) {
        return false;
    }
    let equals = p.ahead().find(|token| token.kind == Equals);
    equals
        .is_some_and(|equals| !p.text_of(p.peek().range.cover(equals.range)).contains(['\n', '\r']))
}

fn at_item(p: &Parser<'_>) -> bool {
    p.at(Type) || at_new_line_definition(p)
}

fn at_name(p: &Parser<'_>) -> bool {
    p.at(Name) && !at_new_line_definition(p)
}

fn type_definition(p: &mut Parser<'_>) {
    p.bump();
    if at_name(p) {
        p.bump()
    } else {
        p.missing("the type's name")
    }
    p.node(TypeParameters, |p| {
        while p.at(Tick) {
            type_atom(p);
        }
    });
    if !p.expect(OpenBracket, "`[` and the constructors") {
        p.eat(Equals);
        p.eat(OpenBracket);
    }
    while at_name(p) {
        p.node(Constructor, |p| {
            p.bump();
            if p.eat(OpenParen) && !p.eat(CloseParen) {
                p.separated(Comma, type_expr);
                p.expect(CloseParen, "`,` or `)`");
            }
        });
        // Other languages separate constructors, and those that follow are still wanted.
        if p.at(Comma) || p.text() == "|" {
            p.skip_one("a constructor or `]`");
        }
    }
    if at_item(p) {
        p.expected_after("`]`");
    } else if !p.expect(CloseBracket, "a constructor or `]`") {
        p.skip_until(at_item);
    }
}

fn type_expr(p: &mut Parser<'_>) {
    p.nested(|p| {
        let start = p.mark();
        if p.separated(Arrow, applied_type) > 1 {
            p.wrap(start, FunctionType);
        }
    });
}

fn applied_type(p: &mut Parser<'_>) {
    if !at_name(p) {
        return type_atom(p);
    }
    p.node(AppliedType, |p| {
        p.bump();
        while at_name(p) || matches!(p.current(), Tick | OpenParen) {
            type_atom(p);
        }
    });
}

fn type_atom(p: &mut Parser<'_>) {
    match p.current() {
        Name if at_name(p) => p.node(AppliedType, Parser::bump),
        Tick => p.node(TypeVariable, |p| {
            p.bump();
            p.expect(Name, "a type variable's name");
        }),
        OpenParen => parenthesised(p, ParenType, type_expr),
        _ => p.missing("a type"),
    }
}

fn parenthesised(p: &mut Parser<'_>, kind: Kind, inside: fn(&mut Parser<'_>)) {
    p.node(kind, |p| {
        p.bump();
        inside(p);
        expect_closing(p, CloseParen, "`)`");
    });
}

/// Where the next item starts instead, the fault is shown in this one.
fn expect_closing(p: &mut Parser<'_>, kind: Kind, wanted: &'static str) {
    if at_item(p) {
        p.expected_after(wanted);
    } else {
        p.expect(kind, wanted);
    }
}

fn definition(p: &mut Parser<'_>) {
    unterminated_definition(p);
    expect_closing(p, Semicolon, "`;`");
}

fn unterminated_definition(p: &mut Parser<'_>) {
    if p.at(Fix) {
        p.bump_as(Recursive);
    }
    p.expect_part(Name, "the name to define");
    parameters(p);
    if at_item(p) {
        return p.expected_after("`=`");
    }
    p.expect(Equals, "`=`");
    expr(p);
}

fn parameters(p: &mut Parser<'_>) -> bool {
    let at_parameter = |p: &Parser<'_>| {
        p.at(Underscore) || (p.at(Name) && !(p.peek().column == 1 && is_whole_definition(p)))
    };
    let any = at_parameter(p);
    p.node(Parameters, |p| {
        while at_parameter(p) {
            p.bump();
        }
    });
    any
}

/// Parameters may run over lines, so only after an error is a line taken for a new definition.
fn is_whole_definition(p: &Parser<'_>) -> bool {
    p.item_has_error() && at_new_line_definition(p)
}

fn expr(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        Let => p.node(LetIn, let_in),
        Backslash => p.node(Lambda, |p| {
            p.bump();
            if at_item(p) {
                p.expected_after("a parameter");
            }
            if !parameters(p) {
                p.expected("a parameter");
            }
            expect_closing(p, Dot, "`.` after the parameters");
            expr(p);
        }),
        _ if at_atom(p) => application(p),
        _ => {
            if at_item(p) {
                p.expected_after("an expression");
            }
            p.missing("an expression");
        }
    });
}

fn let_in(p: &mut Parser<'_>) {
    while p.at(Let) {
        // Without its `in`, a `let` would swallow the rest of the file.
        let margin = u32::from(p.at_unclosed());
        p.bump();
        p.indented(margin, |p| {
            if !matches!(p.current(), Name | Fix) {
                p.expected("a definition");
            }
            while matches!(p.current(), Name | Fix) {
                p.node(Definition, definition);
            }
            p.expect(In, "`in` or another definition");
        });
    }
    expr(p);
}

fn at_atom(p: &Parser<'_>) -> bool {
    matches!(p.current(), Name | Fix | Case | OpenParen | Underscore) && !at_new_line_definition(p)
}

fn application(p: &mut Parser<'_>) {
    let start = p.mark();
    let mut atoms = 0;
    while at_atom(p) {
        atoms += 1;
        match p.current() {
            OpenParen => parenthesised(p, ParenExpr, expr),
            Case => p.node(Eliminator, |p| {
                p.bump();
                p.expect(OpenBracket, "`[` and a type's name");
                if at_name(p) {
                    p.bump()
                } else {
                    p.expected_after("a type's name")
                }
                expect_closing(p, CloseBracket, "`]`");
            }),
            _ => p.bump(),
        }
    }
    if matches!(p.current(), Backslash | Let) {
        p.error(ErrorKind::NeedsParentheses { form: "a function or `let`" });
        expr(p);
        atoms += 1;
    }
    if atoms > 1 {
        p.wrap(start, Application);
    }
}

//! V's types.

use syntax::ErrorKind;

use super::{Parser, eat_symbol, expect_symbol, parenthesised, record};
use crate::kind::Kind::*;

pub(super) fn at_type_name(p: &Parser<'_>) -> bool {
    p.at(TypeName) || (p.at(Name) && p.text().starts_with('_'))
}

/// `Orderable a =>`, or several such in parentheses.
pub(super) fn traits(p: &mut Parser<'_>) {
    let is_enclosed = p.eat(OpenParen);
    p.separated(Comma, |p| {
        p.expect(TypeName, "`Equatable` or `Orderable`");
        p.expect(Name, "a type variable");
    });
    if is_enclosed {
        p.expect(CloseParen, "`)`");
    }
    expect_symbol(p, "=>", "`=>`");
}

pub(super) fn type_expr(p: &mut Parser<'_>) {
    let start = p.mark();
    type_atom(p);
    let mut is_function = false;
    while eat_symbol(p, "->") {
        type_atom(p);
        is_function = true;
    }
    if is_function {
        p.wrap(start, FunctionType);
    }
}

pub(super) fn type_atom(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        _ if at_type_name(p) => p.bump_as(TypeName),
        Name if p.state.allows_type_variables => p.bump(),
        Name => {
            p.error(ErrorKind::NoTypeVariables);
            p.bump();
        }
        OpenParen => parenthesised(p, type_expr, ParenType, TupleType),
        OpenBrace => record(p, type_expr, RecordType, FieldType),
        OpenBracket => p.node(ListType, |p| {
            p.bump();
            type_expr(p);
            p.expect(CloseBracket, "`]`");
        }),
        Hash if p.touching_next() == OpenParen => p.node(AccessorType, |p| {
            p.bump();
            p.bump();
            type_atom(p);
            expect_symbol(p, "->", "`->`");
            type_atom(p);
            p.expect(CloseParen, "`)`");
        }),
        _ => p.missing("a type"),
    });
}

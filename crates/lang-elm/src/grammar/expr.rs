//! Elm's expressions. Operator chains stay flat until imports give their fixities.

use syntax::ErrorKind;

use super::example::is_unindented;
use super::pattern::{self, starts_pattern};
use super::{Parentheses, Parser, braced_fields, definition, expect_name, list, parenthesised};
use crate::kind::Kind::{self, *};

const PARENTHESES: Parentheses = Parentheses {
    element: expr,
    unit: UnitExpr,
    single: ParenExpr,
    tuple: TupleExpr,
    allows_blank_unit: false,
};

pub(super) fn expr(p: &mut Parser<'_>) {
    p.nested(|p| {
        let start = p.mark();
        let mut is_chain = false;
        while operand(p) && p.eat(Operator) {
            is_chain = true;
        }
        if is_chain {
            p.wrap(start, Chain);
        }
    });
}

/// Parses an operand, and says whether an operator may follow it.
fn operand(p: &mut Parser<'_>) -> bool {
    match p.current() {
        Let => p.node(LetIn, let_in),
        If => p.node(Conditional, conditional),
        Case => p.node(CaseOf, case_of),
        Backslash => p.node(Lambda, |p| {
            p.bump();
            if !starts_pattern(p.current()) {
                p.expected("a parameter");
            }
            pattern::parameters(p);
            p.expect(Arrow, "`->`");
            expr(p);
        }),
        _ => {
            application(p);
            return true;
        }
    }
    false
}

fn starts_term(kind: Kind) -> bool {
    matches!(kind, Lower | Upper | QualifiedLower | QualifiedUpper | Underscore | Dot)
        || matches!(
            kind,
            Integer | Real | Text | Character | Shader | OpenParen | OpenBracket | OpenBrace
        )
}

fn at_negation(p: &Parser<'_>) -> bool {
    p.at(Operator) && p.text() == "-" && starts_term(p.touching_next())
}

fn application(p: &mut Parser<'_>) {
    let start = p.mark();
    let mut terms = 0;
    loop {
        match p.current() {
            // `f -1` is a call, but `f-1` and `f - 1` subtract.
            Operator
                if at_negation(p)
                    && (terms == 0 || !(p.touches_previous() || is_unindented(p))) =>
            {
                p.node(Negation, |p| {
                    p.bump();
                    term(p);
                })
            }
            kind if starts_term(kind) => term(p),
            Backslash | If | Case | Let if terms > 0 => {
                p.error(ErrorKind::NeedsParentheses { form: "this" });
                expr(p);
            }
            _ => break,
        }
        terms += 1;
    }
    match terms {
        0 => p.missing("an expression"),
        1 => {}
        _ => p.wrap(start, Application),
    }
}

fn term(p: &mut Parser<'_>) {
    super::refuse_unfinished_name(p);
    let start = p.mark();
    match p.current() {
        Dot => return p.node(Getter, field_name),
        OpenBracket => return list(p, ListExpr, expr),
        OpenParen if p.touching_next() == Operator && p.nth(2) == CloseParen => {
            p.node(OperatorName, operator_in_parentheses)
        }
        OpenParen => parenthesised(p, PARENTHESES),
        OpenBrace => {
            let kind = if braced_fields(p, field) { RecordUpdate } else { RecordExpr };
            p.wrap(start, kind);
        }
        Lower | QualifiedLower | Upper | QualifiedUpper => p.bump(),
        Underscore if p.state.is_example => return p.skip_one("an expression"),
        // A hole may have a name.
        Underscore => return p.bump_excusing_flaw(),
        _ => return p.bump(),
    }
    if p.at(Dot) && p.touches_previous() {
        while p.at(Dot) && p.touches_previous() {
            field_name(p);
        }
        p.wrap(start, Access);
    }
}

fn field(p: &mut Parser<'_>) {
    p.node(Field, |p| {
        expect_name(p, "a field's name");
        if !(p.state.is_example && p.eat(Colon)) {
            p.expect(Equals, "`=`");
        }
        expr(p);
    });
}

/// A dot and the label that touches it.
fn field_name(p: &mut Parser<'_>) {
    p.bump();
    if p.touches_previous() && p.peek().kind != End {
        expect_name(p, "a field's name");
    } else {
        p.expected_after("a field's name");
        p.missing("a field's name");
    }
}

pub(super) fn operator_in_parentheses(p: &mut Parser<'_>) {
    p.bump();
    for (kind, wanted) in [(Operator, "an operator"), (CloseParen, "`)`")] {
        if !p.touches_previous() {
            p.error(ErrorKind::BlanksInOperatorName);
        }
        p.expect(kind, wanted);
    }
}

fn conditional(p: &mut Parser<'_>) {
    while p.at(If) {
        p.node(Branch, |p| {
            p.bump();
            expr(p);
            p.expect(Then, "`then`");
            expr(p);
        });
        if !p.expect(Else, "`else`") {
            return p.missing("`else`");
        }
    }
    expr(p);
}

/// Parses siblings that all start in the column of the next token.
fn aligned(p: &mut Parser<'_>, sibling: fn(&mut Parser<'_>)) {
    p.indented(p.peek().column, |p| {
        p.admit_aligned(|_| true);
        loop {
            sibling(p);
            if p.item_has_error() {
                let closers = [In, Then, Else, Of, Comma, CloseParen, CloseBracket, CloseBrace];
                p.skip_until(|p| closers.contains(&p.current()));
            }
            if !p.admit_aligned(starts_pattern) {
                break;
            }
        }
    });
}

fn case_of(p: &mut Parser<'_>) {
    p.bump();
    expr(p);
    if !p.expect(Of, "`of`") {
        return;
    }
    if p.at(End) {
        return p.expected("a branch");
    }
    aligned(p, |p| {
        p.node(Arm, |p| {
            pattern::pattern(p);
            p.expect(Arrow, "`->`");
            expr(p);
        });
    });
    p.could_take_more();
}

fn let_in(p: &mut Parser<'_>) {
    while p.at(Let) {
        p.node(LetBlock, |p| {
            let keyword_column = p.peek().column;
            p.bump();
            if !starts_pattern(p.current()) {
                return p.expected("a definition");
            }
            if p.peek().column <= keyword_column && !p.state.is_example {
                p.error(ErrorKind::DefinitionsNotIndented);
            }
            aligned(p, local_definition);
        });
        if !p.expect(In, "`in`, or a definition in line with the others") {
            return p.missing("an expression");
        }
    }
    expr(p);
}

pub(super) fn local_definition(p: &mut Parser<'_>) {
    if p.at(Lower) {
        return p.node(Definition, definition);
    }
    p.node(Destructuring, |p| {
        pattern::atom(p);
        p.expect(Equals, "`=`");
        expr(p);
    });
}

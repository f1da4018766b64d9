//! From V's expressions to the core, with their sugar removed.

use hir::{Expr, ExprId, ItemBuilder, Link, Literal, Role, Statement};
use syntax::{Syntax, TextRange, with_stack};

use super::pattern::{is_nil, literal, pattern};
use super::{alias, binding, fields, import_path, is_recursive};
use crate::lexer::Kind::{self, *};

fn exprs(b: &mut ItemBuilder, node: Syntax<'_>) -> Vec<ExprId> {
    node.parts().map(|part| expr(b, part)).collect()
}

pub(super) fn expr(b: &mut ItemBuilder, node: Syntax<'_>) -> ExprId {
    with_stack(|| {
        let range = node.range();
        let [first, second, third] = node.first_parts();
        let lowered = match node.kind::<Kind>() {
            Name | Builtin | Underscore | Operator => return b.variable(node),
            Prefix => return b.prefix_operator(first),
            OperatorName | InfixName => {
                let name = expr(b, first);
                return b.parenthesised(name, range);
            }
            Parenthesised => match *exprs(b, node) {
                [inner] => return b.parenthesised(inner, range),
                ref components => Expr::Tuple(components.into()),
            },
            Application => {
                let parts = exprs(b, node);
                return b.call(parts[0], &parts[1..], range);
            }
            Chain => Expr::Chain(node.parts().map(|part| link(b, part)).collect()),
            _ if is_nil(node) || node.is(List) => Expr::List(exprs(b, node).into()),
            Range => return range_of(b, node),
            Comprehension => {
                let map = b.library_value("map", TextRange::empty(range.start()));
                let each =
                    Expr::Lambda { parameters: [pattern(b, second)].into(), body: expr(b, first) };
                let each = b.expr(each, first.range().cover(second.range()));
                let source = expr(b, third);
                return b.call(map, [each, source], range);
            }
            Record => Expr::Record(fields(b, node, expr)),
            Path => return path(b, node),
            Lambda => Expr::Lambda {
                parameters: first.parts().map(|node| pattern(b, node)).collect(),
                body: expr(b, second),
            },
            // `rec f x -> e` is `let rec f x = e; f`.
            Recursive if first.is(Name) => {
                let statement =
                    Statement::Bindings { members: [binding(b, node)].into(), recursive: true };
                let nowhere = TextRange::empty(range.end());
                let name = b.named(first.text(), Role::Value, nowhere);
                Expr::Let {
                    statements: [statement].into(),
                    body: b.expr(Expr::Name(name), nowhere),
                }
            }
            Block => {
                let (declarations, body) = node.split_last_part();
                let statements =
                    declarations.into_iter().filter_map(|node| statement(b, node)).collect();
                Expr::Let { statements, body: expr(b, body) }
            }
            Conditional => return hir::if_chain(b, node, Branch, expr),
            MatchWith => Expr::Match {
                subject: expr(b, first),
                arms: node.children_of(Arm).map(|node| arm(b, node)).collect(),
            },
            _ => literal(node).map_or(Expr::Missing, Expr::Literal),
        };
        b.expr(lowered, range)
    })
}

fn link(b: &mut ItemBuilder, part: Syntax<'_>) -> Link {
    let lowered = expr(b, part);
    match part.kind::<Kind>() {
        Operator | InfixName => Link::Infix(lowered),
        Prefix => Link::Prefix(lowered),
        _ => Link::Operand(lowered),
    }
}

fn statement(b: &mut ItemBuilder, node: Syntax<'_>) -> Option<Statement> {
    Some(match node.kind::<Kind>() {
        ImportOf => Statement::Import(import_path(b, node)?),
        AliasDefinition => {
            let (name, definition) = alias(b, node);
            Statement::Alias { name, definition }
        }
        _ => Statement::Bindings {
            members: [binding(b, node)].into(),
            recursive: is_recursive(node),
        },
    })
}

fn arm(b: &mut ItemBuilder, node: Syntax<'_>) -> hir::Arm {
    hir::Arm {
        pattern: pattern(b, node.first_parts::<1>()[0]),
        guard: node.child(Guard).map(|guard| expr(b, guard.first_parts::<1>()[0])),
        body: expr(b, node.split_last_part().1),
    }
}

/// `[a..z]` is `range a z 1`. `[a, b..z]` is `(\a b z -> range a z (b - a)) a b z`, so that `a` is
/// evaluated once.
fn range_of(b: &mut ItemBuilder, node: Syntax<'_>) -> ExprId {
    let nowhere = TextRange::empty(node.range().start());
    let mut bounds = exprs(b, node);
    let range = b.library_value("range", nowhere);
    if bounds.len() == 2 {
        bounds.push(b.expr(Expr::Literal(Literal::Int(1)), nowhere));
        return b.call(range, bounds, node.range());
    }
    let parameters = ["first", "second", "last"].map(|name| {
        let name = b.named(name, Role::DeclaresValue, nowhere);
        b.pat(hir::Pat::Bind(name), nowhere)
    });
    let [start, last, second, first] = ["first", "last", "second", "first"].map(|name| {
        let name = b.named(name, Role::Value, nowhere);
        b.expr(Expr::Name(name), nowhere)
    });
    let minus = b.library_value("-", nowhere);
    let step = b.call(minus, [second, first], nowhere);
    let body = b.call(range, [start, last, step], nowhere);
    let function = b.expr(Expr::Lambda { parameters: parameters.into(), body }, nowhere);
    b.call(function, bounds, node.range())
}

/// `#p.q` is `stack #p #q`.
fn path(b: &mut ItemBuilder, node: Syntax<'_>) -> ExprId {
    let mut stacked = None;
    for step in node.parts() {
        let so_far = TextRange::new(node.range().start(), step.range().end());
        let lowered = match step.kind::<Kind>() {
            Name => Expr::Path(b.ident(step, Role::Label)),
            Parenthesised => Expr::JoinedPaths(exprs(b, step).into()),
            _ => Expr::Missing,
        };
        stacked = Some(match stacked {
            None => b.expr(lowered, so_far),
            Some(outer) => {
                let inner = b.expr(lowered, step.range());
                let stack = b.library_value("stack", TextRange::empty(so_far.start()));
                b.call(stack, [outer, inner], so_far)
            }
        });
    }
    stacked.unwrap_or_else(|| b.expr(Expr::Missing, node.range()))
}

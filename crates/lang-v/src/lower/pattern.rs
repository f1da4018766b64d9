//! From V's patterns, literals and types to the core.

use hir::{Con, ItemBuilder, Literal, Pat, PatId, Role, TypeId, TypeRef};
use syntax::{Syntax, with_stack};

use super::fields;
use crate::lexer::Kind::{self, *};
use crate::lexer::{integer, unquote};

pub(super) fn literal(token: Syntax<'_>) -> Option<Literal> {
    Some(match token.kind::<Kind>() {
        Integer => Literal::Int(integer(token.text())?),
        Boolean => Literal::Bool(token.text() == "True"),
        Character => Literal::Char(unquote(token.text())?.chars().next()?),
        Text => Literal::Chars(unquote(token.text())?.into()),
        Signed => {
            let [sign, digits] = token.first_parts();
            Literal::Int(integer(digits.text())? * if sign.text() == "-" { -1 } else { 1 })
        }
        _ => return None,
    })
}

/// `""` is `Nil`, so it is a list of anything.
pub(super) fn is_nil(node: Syntax<'_>) -> bool {
    node.is(Nil) || node.text() == "\"\""
}

pub(super) fn pattern(b: &mut ItemBuilder, node: Syntax<'_>) -> PatId {
    let mut parts = || node.parts().map(|part| with_stack(|| pattern(b, part))).collect::<Vec<_>>();
    let lowered = match node.kind::<Kind>() {
        Name => return b.binder(node),
        Underscore => Pat::Wildcard,
        Parenthesised => match *parts() {
            [inner] => return inner,
            ref components => Pat::Tuple(components.into()),
        },
        _ if is_nil(node) || node.is(List) => Pat::List { items: parts().into(), tail: None },
        ConsPattern => {
            let mut items = parts();
            Pat::List { tail: items.pop(), items: items.into() }
        }
        Record => Pat::Record {
            fields: with_stack(|| fields(b, node, pattern)),
            is_open: node.child(Ellipsis).is_some(),
        },
        Annotated => {
            let [inner, annotation] = node.first_parts();
            Pat::Annotated { pattern: pattern(b, inner), annotation: type_ref(b, annotation) }
        }
        _ => literal(node).map_or(Pat::Missing, Pat::Literal),
    };
    b.pat(lowered, node.range())
}

pub(super) fn type_ref(b: &mut ItemBuilder, node: Syntax<'_>) -> TypeId {
    let mut parts =
        || node.parts().map(|part| with_stack(|| type_ref(b, part))).collect::<Vec<_>>();
    let lowered = match node.kind::<Kind>() {
        TypeName => TypeRef::Named { name: b.ident(node, Role::Type), arguments: [].into() },
        Parenthesised => match *parts() {
            [inner] => return inner,
            ref components => TypeRef::Builtin { con: Con::Tuple, arguments: components.into() },
        },
        List => TypeRef::Builtin { con: Con::List, arguments: parts().into() },
        AccessorType => TypeRef::Builtin { con: Con::Accessor, arguments: parts().into() },
        FunctionType => {
            let parts = parts();
            return b.function_type(parts, node.range());
        }
        Record => TypeRef::Record { fields: with_stack(|| fields(b, node, type_ref)), rest: None },
        _ => TypeRef::Missing,
    };
    b.type_ref(lowered, node.range())
}

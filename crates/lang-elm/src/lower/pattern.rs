//! From Elm's patterns to the core.

use hir::{Literal, Pat, PatId, Role, Site};
use syntax::{Syntax, with_stack};

use super::Lowering;
use crate::lexer::Kind::{self, *};
use crate::literal;

/// A string or a character.
pub(super) fn quoted(token: Syntax<'_>) -> Option<Literal> {
    let text = token.text();
    let value = if text.contains('\r') {
        literal::unquote(&hir::with_plain_line_ends(text))
    } else {
        literal::unquote(text)
    };
    let value = value.unwrap_or_default();
    match token.kind::<Kind>() {
        Text => Some(Literal::String(value.into())),
        Character => Some(Literal::Char(value.chars().next().unwrap_or_default())),
        _ => None,
    }
}

impl Lowering<'_> {
    fn patterns(&mut self, node: Syntax<'_>, skipped: usize) -> Vec<PatId> {
        node.parts().skip(skipped).map(|part| with_stack(|| self.pattern(part))).collect()
    }

    pub(super) fn pattern(&mut self, node: Syntax<'_>) -> PatId {
        let [first, second] = node.first_parts();
        let lowered = match node.kind::<Kind>() {
            Lower => return self.b.binder(node),
            Underscore => Pat::Wildcard,
            Integer => literal::number(node.text())
                .map_or(Pat::Missing, |n| Pat::Literal(Literal::Int(n as i64))),
            Upper | QualifiedUpper => Pat::Constructor {
                name: self.qualified(node, Role::Constructor),
                arguments: [].into(),
            },
            Application => Pat::Constructor {
                name: self.qualified(first, Role::Constructor),
                arguments: self.patterns(node, 1).into(),
            },
            Parenthesised => match *self.patterns(node, 0) {
                [] => Pat::Literal(Literal::Unit),
                [inner] => return inner,
                ref parts => Pat::Tuple(parts.into()),
            },
            List => Pat::List { items: self.patterns(node, 0).into(), tail: None },
            ConsPattern => {
                let mut items = self.patterns(node, 0);
                Pat::List { tail: items.pop(), items: items.into() }
            }
            // One word is both a label and a variable.
            Record => Pat::Record {
                fields: node
                    .children_of(Lower)
                    .map(|word| (self.b.ident(word, Role::Label), self.b.binder(word)))
                    .collect(),
                is_open: true,
            },
            AsPattern if second.is(Lower) => Pat::As {
                pattern: self.pattern(first),
                name: self.b.ident(second, Role::DeclaresValue),
            },
            AsPattern => return self.pattern(first),
            _ => quoted(node).map_or(Pat::Missing, Pat::Literal),
        };
        let id = self.b.pat(lowered, node.range());
        self.check_tuple(node, Site::Pat(id));
        id
    }
}

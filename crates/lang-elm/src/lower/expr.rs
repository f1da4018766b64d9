//! From Elm's expressions to the core.

use hir::{Expr, ExprId, Float, Form, Link, Literal, Primitive, Role, Site, Statement};
use syntax::{Syntax, TextRange, with_stack};

use super::Lowering;
use super::pattern::quoted;
use crate::lexer::Kind::{self, *};
use crate::literal;

impl Lowering<'_> {
    fn exprs(&mut self, node: Syntax<'_>, skipped: usize) -> Box<[ExprId]> {
        node.parts().skip(skipped).map(|part| self.expr(part)).collect()
    }

    pub(super) fn expr(&mut self, node: Syntax<'_>) -> ExprId {
        if node.is_token() {
            let lowered = self.token(node);
            return self.b.expr(lowered, node.range());
        }
        with_stack(|| self.compound(node))
    }

    fn token(&mut self, token: Syntax<'_>) -> Expr {
        let text = token.text();
        let number = |literal: fn(Float) -> Literal| {
            literal::number(text)
                .map_or(Expr::Missing, |value| Expr::Literal(literal(Float::new(value))))
        };
        match token.kind::<Kind>() {
            Lower | Operator | Underscore => Expr::Name(self.b.ident(token, Role::Value)),
            QualifiedLower => match text.strip_prefix("Primitive.").and_then(Primitive::named) {
                Some(primitive) if self.origin.is_library => Expr::Primitive(primitive),
                _ if text.starts_with("Elm.Kernel.") && crate::is_kernel(self.origin) => {
                    Expr::Foreign
                }
                _ => Expr::Name(self.qualified(token, Role::Value)),
            },
            Upper | QualifiedUpper => Expr::Name(self.qualified(token, Role::Constructor)),
            Integer => number(Literal::Number),
            Real => number(Literal::Float),
            Shader => Expr::Annotated {
                expr: self.b.expr(Expr::Foreign, TextRange::empty(token.range().start())),
                annotation: self.shader_type(token),
            },
            _ => quoted(token).map_or(Expr::Missing, Expr::Literal),
        }
    }

    fn compound(&mut self, node: Syntax<'_>) -> ExprId {
        let range = node.range();
        let [first, second] = node.first_parts();
        let lowered = match node.kind::<Kind>() {
            Application => Expr::Apply {
                function: self.expr(first),
                arguments: self.exprs(node, 1),
                form: Form::Call,
            },
            Negation => Expr::Apply {
                function: self.b.prefix_operator(first),
                arguments: [self.expr(second)].into(),
                form: Form::Prefix,
            },
            Chain => Expr::Chain(node.parts().map(|part| self.link(part)).collect()),
            Parenthesised | OperatorName => match *self.exprs(node, 0) {
                [] => Expr::Literal(Literal::Unit),
                [inner] => return self.b.parenthesised(inner, range),
                ref parts => Expr::Tuple(parts.into()),
            },
            List => Expr::List(self.exprs(node, 0)),
            Record => Expr::Record(self.fields(node, Self::expr)),
            Update => {
                Expr::Update { record: self.expr(first), fields: self.fields(node, Self::expr) }
            }
            Getter if first.is(Lower) => Expr::Getter(self.b.ident(first, Role::Label)),
            Access => return self.access(node),
            Lambda => Expr::Lambda {
                parameters: first.parts().map(|node| self.pattern(node)).collect(),
                body: self.expr(second),
            },
            Conditional => return hir::if_chain(self, node, Branch, Self::expr),
            CaseOf => Expr::Match {
                subject: self.expr(first),
                arms: node.children_of(Arm).map(|node| self.arm(node)).collect(),
            },
            LetIn => {
                let (blocks, body) = node.split_last_part();
                let statements = blocks.into_iter().map(|block| Statement::Bindings {
                    members: block.parts().map(|node| self.binding(node)).collect(),
                    recursive: true,
                });
                Expr::Let { statements: statements.collect(), body: self.expr(body) }
            }
            _ => Expr::Missing,
        };
        let id = self.b.expr(lowered, range);
        self.check_tuple(node, Site::Expr(id));
        id
    }

    fn link(&mut self, part: Syntax<'_>) -> Link {
        if part.is(Operator) {
            Link::Infix(self.expr(part))
        } else {
            Link::Operand(self.expr(part))
        }
    }

    fn arm(&mut self, node: Syntax<'_>) -> hir::Arm {
        let [pattern, body] = node.first_parts();
        hir::Arm { pattern: self.pattern(pattern), guard: None, body: self.expr(body) }
    }

    fn access(&mut self, node: Syntax<'_>) -> ExprId {
        let record = self.expr(node.first_parts::<1>()[0]);
        node.parts().skip(1).fold(record, |record, label| {
            let lowered = match label.kind::<Kind>() {
                Lower => Expr::Field { record, label: self.b.ident(label, Role::Label) },
                // The record keeps its names and its type while the field is being typed.
                _ => Expr::Apply {
                    function: self.b.expr(Expr::Missing, label.range()),
                    arguments: [record].into(),
                    form: Form::Call,
                },
            };
            self.b.expr(lowered, TextRange::new(node.range().start(), label.range().end()))
        })
    }
}

impl AsMut<hir::ItemBuilder> for Lowering<'_> {
    fn as_mut(&mut self) -> &mut hir::ItemBuilder {
        &mut self.b
    }
}

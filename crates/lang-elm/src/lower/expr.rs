//! From Elm's expressions to the core.

use hir::{Expr, ExprId, Float, Form, IdentId, IfBranch, Link, Literal, Role, Site, Statement};
use syntax::{TextRange, View, with_stack};

use super::Lowering;
use super::pattern::{character, string};
use crate::{ast, literal};

fn number(text: &str, literal: fn(Float) -> Literal) -> Expr {
    literal::number(text).map_or(Expr::Missing, |value| Expr::Literal(literal(Float::new(value))))
}

impl Lowering<'_> {
    fn exprs<'t>(&mut self, exprs: impl Iterator<Item = ast::Expr<'t>>) -> Box<[ExprId]> {
        exprs.map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn expr(&mut self, expr: ast::Expr<'_>) -> ExprId {
        if expr.syntax().is_token() {
            return self.any_expr(expr);
        }
        with_stack(|| self.any_expr(expr))
    }

    fn any_expr(&mut self, expr: ast::Expr<'_>) -> ExprId {
        let range = expr.range();
        let lowered = match expr {
            ast::Expr::Missing(_) => Expr::Missing,
            ast::Expr::Variable(variable) => self.variable(variable),
            ast::Expr::Hole(hole) => return self.builder.variable(hole),
            ast::Expr::Constructor(name) => Expr::Name(self.qualified(name, Role::Constructor)),
            ast::Expr::Integer(token) => number(token.text(), Literal::Number),
            ast::Expr::Real(token) => number(token.text(), Literal::Float),
            ast::Expr::Text(token) => Expr::Literal(string(token)),
            ast::Expr::Character(token) => Expr::Literal(character(token)),
            ast::Expr::Shader(shader) => Expr::Annotated {
                expr: self.builder.expr(Expr::Foreign, TextRange::empty(range.start())),
                annotation: self.shader_type(shader),
            },
            ast::Expr::Application(application) => Expr::Apply {
                function: self.expr(application.function()),
                arguments: self.exprs(application.arguments()),
                form: Form::Call,
            },
            ast::Expr::Negation(negation) => Expr::Apply {
                function: self.builder.prefix_operator(negation.minus()),
                arguments: [self.expr(negation.operand())].into(),
                form: Form::Prefix,
            },
            ast::Expr::Chain(chain) => {
                Expr::Chain(chain.links().map(|link| self.link(link)).collect())
            }
            ast::Expr::OperatorName(name) => {
                let operator = self.builder.variable(name.operator());
                return self.builder.parenthesised(operator, range);
            }
            ast::Expr::UnitExpr(_) => Expr::Literal(Literal::Unit),
            ast::Expr::ParenExpr(parenthesised) => {
                let inner = self.expr(parenthesised.inner());
                return self.builder.parenthesised(inner, range);
            }
            ast::Expr::TupleExpr(tuple) => {
                let elements = self.exprs(tuple.elements());
                let size = elements.len();
                let id = self.builder.expr(Expr::Tuple(elements), range);
                self.check_tuple(size, Site::Expr(id));
                return id;
            }
            ast::Expr::ListExpr(list) => Expr::List(self.exprs(list.elements())),
            ast::Expr::RecordExpr(record) => Expr::Record(self.fields(record.fields())),
            ast::Expr::RecordUpdate(update) => Expr::Update {
                record: self.expr(update.record()),
                fields: self.fields(update.fields()),
            },
            ast::Expr::Getter(getter) => match getter.label().written() {
                Some(label) => Expr::Getter(self.builder.ident(label, Role::Label)),
                None => Expr::Missing,
            },
            ast::Expr::Access(access) => return self.access(access),
            ast::Expr::Lambda(lambda) => Expr::Lambda {
                parameters: self.patterns(lambda.parameters().patterns()).into(),
                body: self.expr(lambda.body()),
            },
            ast::Expr::Conditional(conditional) => return self.conditional(conditional),
            ast::Expr::CaseOf(case) => Expr::Match {
                subject: self.expr(case.subject()),
                arms: case.arms().map(|arm| self.arm(arm)).collect(),
            },
            ast::Expr::LetIn(let_in) => Expr::Let {
                statements: let_in.blocks().map(|block| self.let_block(block)).collect(),
                body: self.expr(let_in.body()),
            },
        };
        self.builder.expr(lowered, range)
    }

    fn variable(&mut self, variable: ast::Variable<'_>) -> Expr {
        let text = variable.text();
        if let Some(name) = text.strip_prefix("Elm.Kernel.")
            && crate::is_kernel(self.origin)
        {
            return elm_kernel::primitive(name).map_or(Expr::Foreign, Expr::Primitive);
        }
        Expr::Name(self.qualified(variable, Role::Value))
    }

    fn link(&mut self, link: ast::Link<'_>) -> Link {
        match link {
            ast::Link::Operator(operator) => Link::Infix(self.builder.variable(operator)),
            ast::Link::Expr(operand) => Link::Operand(self.expr(operand)),
        }
    }

    fn fields<'t>(
        &mut self,
        fields: impl Iterator<Item = ast::Field<'t>>,
    ) -> Box<[(IdentId, ExprId)]> {
        let lowered = fields.filter_map(|field| {
            let label = self.builder.ident(field.label().written()?, Role::Label);
            Some((label, self.expr(field.value())))
        });
        lowered.collect()
    }

    fn conditional(&mut self, conditional: ast::Conditional<'_>) -> ExprId {
        let branches = conditional.branches().map(|branch| IfBranch {
            start: branch.range().start(),
            condition: self.expr(branch.condition()),
            then: self.expr(branch.result()),
        });
        let branches = branches.collect();
        let otherwise = conditional.otherwise().map(|otherwise| self.expr(otherwise));
        self.builder.if_chain(branches, otherwise, conditional.range())
    }

    fn arm(&mut self, arm: ast::Arm<'_>) -> hir::Arm {
        hir::Arm { pattern: self.pattern(arm.pattern()), guard: None, body: self.expr(arm.body()) }
    }

    fn let_block(&mut self, block: ast::LetBlock<'_>) -> Statement {
        let members = block.definitions().map(|definition| match definition {
            ast::LocalDefinition::Definition(definition) => self.definition(definition),
            ast::LocalDefinition::Destructuring(destructuring) => self.destructuring(destructuring),
        });
        Statement::Bindings { members: members.collect(), recursive: true }
    }

    fn access(&mut self, access: ast::Access<'_>) -> ExprId {
        let mut record = self.expr(access.record());
        for label in access.labels() {
            let lowered = match label.written() {
                Some(label) => {
                    Expr::Field { record, label: self.builder.ident(label, Role::Label) }
                }
                // The record keeps its names and its type while the field is being typed.
                None => Expr::Apply {
                    function: self.builder.expr(Expr::Missing, label.range()),
                    arguments: [record].into(),
                    form: Form::Call,
                },
            };
            let so_far = TextRange::new(access.range().start(), label.range().end());
            record = self.builder.expr(lowered, so_far);
        }
        record
    }
}

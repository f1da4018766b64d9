//! How each form of expression is compiled.

use hir::{BindingId, Expr, ExprId, IdentId, Literal, Meaning, Name, Statement};
use runtime::Head;
use syntax::with_stack;

use super::known::Known;
use super::{Compiler, Goal};
use crate::code::{Constant, Fault, Instruction, Operand, Operands};
use crate::paths;

impl Compiler<'_> {
    pub(super) fn expr(&mut self, expr: ExprId, goal: Goal) {
        with_stack(|| self.scoped(|this| this.any_expr(expr, goal)));
    }

    fn any_expr(&mut self, expr: ExprId, goal: Goal) {
        if let Some(value) = self.at_hand(expr) {
            return self.deliver(value, goal);
        }
        let (body, place) = (self.body, Some(expr));
        match &body[expr] {
            Expr::Name(name) => self.name(expr, *name, goal),
            Expr::Annotated { expr, .. } => self.expr(*expr, goal),
            Expr::Apply { .. } => self.apply(expr, Vec::new(), goal),
            Expr::Lambda { .. } => self.closure(expr, goal),
            Expr::Primitive(_) | Expr::Eliminator(_) | Expr::Getter(_) => {
                match Known::of(self.source, self.item, expr) {
                    Some(known) => self.as_function(known, place, goal),
                    None => self.fail(place, Fault::Broken),
                }
            }
            Expr::Let { statements, body } => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.expr(*body, goal);
            }
            &Expr::If { condition, then, otherwise } => {
                let other_way = self.out.mark();
                self.jump_if(condition, false, other_way);
                self.either(
                    goal,
                    |this| this.expr(then, goal),
                    other_way,
                    |this| match otherwise {
                        Some(otherwise) => this.expr(otherwise, goal),
                        None => this.build(Head::TUPLE, [].into(), goal),
                    },
                );
            }
            Expr::Match { subject, arms } => self.matching(expr, *subject, arms, goal),
            Expr::Tuple(parts) => {
                let parts = self.arguments(parts.iter().copied());
                self.build(Head::TUPLE, parts, goal);
            }
            Expr::List(items) => {
                let mut items = self.arguments(items.iter().copied());
                items.reverse();
                let rest = Operand::Constant(self.out.head(Head::NIL));
                self.produce(place, goal, |to| Instruction::Prepend { to, items, rest });
            }
            Expr::Record(fields) => {
                let values = self.arguments(fields.iter().map(|field| field.1));
                self.record(fields.iter().map(|field| body[field.0].name), &values, goal);
            }
            Expr::Field { record, label } => {
                let record = self.value(*record);
                self.get(record, body[*label].name, place, goal);
            }
            Expr::Update { record, fields } => self.update(expr, *record, fields, goal),
            Expr::Path(label) => {
                let label = self.out.head(paths::naming(body[*label].name));
                self.build(paths::LABEL, [Operand::Constant(label)].into(), goal);
            }
            Expr::JoinedPaths(parts) => {
                let parts = self.arguments(parts.iter().copied());
                self.build(paths::JOINED, parts, goal);
            }
            Expr::Foreign => self.fail(place, Fault::Foreign),
            Expr::Missing | Expr::Chain(_) | Expr::Literal(_) => self.fail(place, Fault::Broken),
        }
    }

    /// The value of an expression that takes no work.
    fn at_hand(&mut self, expr: ExprId) -> Option<Operand> {
        let constant = match &self.body[expr] {
            Expr::Literal(literal) => return Some(self.literal(literal, Some(expr))),
            Expr::List(items) if items.is_empty() => Head::NIL,
            &Expr::Name(name) => match self.item.meaning(name) {
                Meaning::Local(binder) if !self.may_be_thunk(binder) => {
                    return Some(self.variable(binder));
                }
                Meaning::Global(hir::Definition::Constructor(owner, position))
                    if let Known::Constructor { head, arity: 0 } =
                        Known::constructor(self.source, owner, position) =>
                {
                    head
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(Operand::Constant(self.out.head(constant)))
    }

    pub(super) fn literal(&mut self, literal: &Literal, place: Option<ExprId>) -> Operand {
        let literal = match *literal {
            Literal::Int(whole)
                if self.source.language().rules().evaluation.all_numbers_are_floats =>
            {
                Literal::Float(hir::Float::new(whole as f64))
            }
            _ => literal.clone(),
        };
        Operand::Constant(self.out.constant(Constant::Literal(literal, place)))
    }

    pub(super) fn may_be_thunk(&self, binder: IdentId) -> bool {
        self.is_lazy || self.delayed.contains(&binder)
    }

    fn name(&mut self, expr: ExprId, name: IdentId, goal: Goal) {
        match self.item.meaning(name) {
            Meaning::Local(binder) => {
                let thunk = self.variable(binder);
                self.call(thunk, [].into(), Some(expr), goal);
            }
            Meaning::Global(definition) => match Known::of(self.source, self.item, expr) {
                // A primitive without arguments, such as `raise`, is run here, so that it fails at
                // this place.
                Some(known) if known.arity() == 0 => self.as_function(known, Some(expr), goal),
                _ => {
                    let global = self.out.constant(Constant::Global(definition));
                    self.produce(Some(expr), goal, |to| Instruction::Global { to, global });
                }
            },
            Meaning::Unknown | Meaning::Module(_) => self.fail(Some(expr), Fault::Broken),
        }
    }

    /// The expression's value, which is no thunk.
    pub(super) fn value(&mut self, expr: ExprId) -> Operand {
        self.at_hand(expr).unwrap_or_else(|| self.temporary(|this, goal| this.expr(expr, goal)))
    }

    /// What is passed or stored for the expression: in a lazy language, a thunk if there is work to do.
    pub(super) fn argument(&mut self, expr: ExprId) -> Operand {
        match self.body[expr] {
            _ if !self.is_lazy => self.value(expr),
            Expr::Lambda { .. } => self.value(expr),
            Expr::Name(name) if let Meaning::Local(binder) = self.item.meaning(name) => {
                self.variable(binder)
            }
            _ => self.at_hand(expr).unwrap_or_else(|| self.thunk(expr)),
        }
    }

    fn arguments(&mut self, exprs: impl Iterator<Item = ExprId>) -> Operands {
        exprs.map(|expr| self.argument(expr)).collect()
    }

    /// Writes two branches for one goal. Jumps to `second_start` lead to the second.
    pub(super) fn either(
        &mut self,
        goal: Goal,
        first: impl FnOnce(&mut Self),
        second_start: super::emitter::Mark,
        second: impl FnOnce(&mut Self),
    ) {
        let end = self.out.mark();
        self.scoped(first);
        if goal != Goal::Return {
            self.out.jump(end);
        }
        self.out.place(second_start);
        self.scoped(second);
        self.out.place(end);
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Bindings { members, recursive: true } => self.recursive_group(members),
            _ => statement.bindings().iter().for_each(|&it| self.binding(it, Self::argument)),
        }
    }

    pub(super) fn binding(&mut self, id: BindingId, evaluate: fn(&mut Self, ExprId) -> Operand) {
        let binding = self.body[id];
        let value = evaluate(self, binding.value);
        self.bind([(binding.pattern, value)], Some(binding.value), Fault::UnfitLet);
    }

    pub(super) fn build(&mut self, head: Head, fields: Operands, goal: Goal) {
        let head = self.out.head(head);
        self.produce(None, goal, |to| Instruction::Build { to, head, fields });
    }

    /// Where fields are printed in order they are also kept so, and all records of a type are alike.
    pub(super) fn record(
        &mut self,
        labels: impl Iterator<Item = Name>,
        values: &[Operand],
        goal: Goal,
    ) {
        let mut fields: Vec<(Name, Operand)> = labels.zip(values.iter().copied()).collect();
        if self.source.language().notation().values.sorts_fields {
            fields.sort_by_key(|field| field.0);
        }
        let (labels, values): (Vec<Name>, Vec<Operand>) = fields.into_iter().unzip();
        self.build(Head::record(&labels), values.into(), goal);
    }

    pub(super) fn get(&mut self, record: Operand, label: Name, place: Option<ExprId>, goal: Goal) {
        let label = self.out.label(label);
        self.produce(place, goal, |to| Instruction::Get { to, record, label });
    }

    fn update(&mut self, expr: ExprId, record: ExprId, fields: &[(IdentId, ExprId)], goal: Goal) {
        let record = self.value(record);
        let values = self.arguments(fields.iter().map(|field| field.1));
        let labels: Vec<_> = fields.iter().map(|it| self.out.label(self.body[it.0].name)).collect();
        let first_label = labels.first().copied().unwrap_or_default();
        self.produce(Some(expr), goal, |to| Instruction::Update {
            to,
            record,
            first_label,
            values,
        });
    }
}

//! Functions and thunks, as flat closures.
//!
//! A closure holds a copy of each outer variable that its code uses, and nothing else. Those are
//! found while the code is written: a variable that the function does not have becomes its next
//! capture. The functions of a recursive group all capture the same variables, so each can make the
//! closure of any other from its own. No value then holds itself, and reference counts free them all.

use hir::{BindingId, Expr, ExprId, IdentId};

use super::emitter::{Emitter, Location};
use super::{Compiler, Goal};
use crate::code::{Constant, Fault, Function, Instruction, OWN_CLOSURE, Operand, Operands};

impl Compiler<'_> {
    /// What the variable holds, which may be a thunk.
    pub(super) fn variable(&mut self, binder: IdentId) -> Operand {
        match self.out.variables.get(&binder) {
            Some(&Location::At(operand)) => operand,
            Some(&Location::Sibling(function)) => {
                let head = self.out.constant(Constant::Function(function));
                let (to, closure) = (self.out.register(), Operand::Register(OWN_CLOSURE));
                self.out.emit(Instruction::Sibling { to, head, closure });
                self.delay_if_member_is_value(binder, Operand::Register(to))
            }
            None => {
                let captures = &mut self.out.captures;
                let at = captures.iter().position(|&it| it == binder).unwrap_or_else(|| {
                    captures.push(binder);
                    captures.len() - 1
                });
                let captured = Operand::Field(OWN_CLOSURE, at as u32);
                self.out.variables.insert(binder, Location::At(captured));
                captured
            }
        }
    }

    pub(super) fn closure(&mut self, lambda: ExprId, goal: Goal) {
        let function = self.reserve_function();
        let captures = self.function_of(lambda, function, |_| ());
        self.close(function, &captures, goal);
    }

    pub(super) fn thunk(&mut self, expr: ExprId) -> Operand {
        self.temporary(|this, goal| {
            let closure = this.temporary(|this, goal| this.closure(expr, goal));
            this.produce(None, goal, |to| Instruction::Delay { to, closure });
        })
    }

    pub(super) fn recursive_group(&mut self, members: &[BindingId]) {
        let mut group = Vec::new();
        for &member in members {
            let value = self.body[member].value;
            let Some(name) = self.body.bound_name(member) else {
                return self.fail(Some(value), Fault::Broken);
            };
            if !matches!(self.body[value], Expr::Lambda { .. }) {
                self.delayed.insert(name);
            }
            group.push((name, value, self.reserve_function()));
        }
        let mut captures = Vec::new();
        for &(own_name, value, function) in &group {
            let is_function = !self.delayed.contains(&own_name);
            captures = self.function_of(value, function, |out| {
                out.captures = captures;
                out.variables.extend(group.iter().map(|it| (it.0, Location::Sibling(it.2))));
                if is_function {
                    out.variables.insert(own_name, Location::At(Operand::Register(OWN_CLOSURE)));
                }
            });
        }
        for (name, _, function) in group {
            let closure = self.temporary(|this, goal| this.close(function, &captures, goal));
            let value = self.delay_if_member_is_value(name, closure);
            self.out.variables.insert(name, Location::At(value));
        }
    }

    /// A member of a recursive group that is no function is computed when it is needed.
    fn delay_if_member_is_value(&mut self, name: IdentId, closure: Operand) -> Operand {
        if !self.delayed.contains(&name) {
            return closure;
        }
        self.temporary(|this, goal| {
            this.produce(None, goal, |to| Instruction::Delay { to, closure });
        })
    }

    pub(super) fn reserve_function(&mut self) -> u32 {
        self.functions.push(Function::default());
        self.functions.len() as u32 - 1
    }

    /// Compiles a lambda, or any other expression as a function of no arguments. Gives its captures.
    fn function_of(
        &mut self,
        expr: ExprId,
        function: u32,
        prepare: impl FnOnce(&mut Emitter),
    ) -> Vec<IdentId> {
        let (parameters, result) = match &self.body[expr] {
            Expr::Lambda { parameters, body } => (&**parameters, *body),
            _ => (&[][..], expr),
        };
        let mut out = Emitter::new(parameters.len(), Some(expr));
        prepare(&mut out);
        self.nested(function, out, |this| {
            let arguments = parameters.iter().copied().zip((1..).map(Operand::Register));
            this.bind(arguments, None, Fault::UnfitArgument);
            this.expr(result, Goal::Return);
        })
    }

    /// Has `write` fill in another function of the unit, and gives that function's captures.
    pub(super) fn nested(
        &mut self,
        function: u32,
        out: Emitter,
        write: impl FnOnce(&mut Self),
    ) -> Vec<IdentId> {
        let outer = std::mem::replace(&mut self.out, out);
        write(self);
        let mut inner = std::mem::replace(&mut self.out, outer);
        let captures = std::mem::take(&mut inner.captures);
        self.functions[function as usize] = inner.finish();
        captures
    }

    fn close(&mut self, function: u32, captures: &[IdentId], goal: Goal) {
        let fields = captures.iter().map(|&binder| self.variable(binder)).collect();
        self.close_over(function, fields, goal);
    }

    pub(super) fn close_over(&mut self, function: u32, fields: Operands, goal: Goal) {
        let head = self.out.constant(Constant::Function(function));
        self.produce(None, goal, |to| Instruction::Build { to, head, fields });
    }
}

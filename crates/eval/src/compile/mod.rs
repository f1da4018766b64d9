//! From the resolved core to the machine's code, in one pass.
//!
//! Each expression is compiled for a [`Goal`], which says where its value is wanted. That is how a
//! call in tail position becomes a jump, with no analysis of its own. See Dybvig, Hieb and Butler,
//! "Destination-Driven Code Generation", 1990.
//!
//! In a lazy language, arguments and `let`s become thunks, and a variable is forced where it is used.

mod apply;
mod closure;
mod emitter;
mod expr;
mod known;
mod last_use;
mod pattern;

use hir::{
    Body, Definition, Expr, ExprId, IdentId, ItemId, ItemKind, Lang, Literal, NativeRef, Primitive,
    Resolved, Strategy, ValueDecl,
};
use runtime::{Head, Semantics};
use rustc_hash::{FxHashMap, FxHashSet};

use self::emitter::Emitter;
use self::known::Known;
use crate::code::{Constant, Fault, Function, Instruction, Operand, Register, Unit};

/// The checked program, as the compiler needs to see it.
pub trait Source {
    fn language(&self) -> Lang;
    fn item(&self, id: ItemId) -> &Resolved;
    /// Whether the item is part of a library or a package, rather than the user's own.
    fn is_library(&self, item: ItemId) -> bool;
}

/// Code that defines the item's values, or its type's constructors.
pub fn item(source: &dyn Source, id: ItemId) -> Unit {
    Compiler::unit(source, id, |compiler| {
        match &compiler.item.item.kind {
            ItemKind::Value(value) => {
                if !compiler.bind_declared(value) {
                    compiler.binding(value.binding, Compiler::value);
                }
                for (position, &name) in (0..).zip(&value.names) {
                    let variable = compiler.variable(name);
                    compiler.define(Definition::Value(id, position), variable);
                }
            }
            ItemKind::Type(_) => compiler.define_constructors(),
            ItemKind::Header(_) => {}
        }
        let unit = compiler.out.head(Head::TUPLE);
        compiler.deliver(Operand::Constant(unit), Goal::Return);
    })
}

/// Code that gives the value of an expression, which must use no local variable from outside it.
pub fn expression(source: &dyn Source, item: ItemId, expr: ExprId) -> Unit {
    Compiler::unit(source, item, |compiler| compiler.expr(expr, Goal::Return))
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Return,
    /// A register that nothing reads meanwhile.
    Into(Register),
}

struct Compiler<'s> {
    source: &'s dyn Source,
    item: &'s Resolved,
    body: &'s Body,
    is_lazy: bool,
    applies_one_by_one: bool,
    /// How many parameters each local function is written with.
    arities: FxHashMap<IdentId, usize>,
    /// The variables that hold thunks though the language is strict.
    delayed: FxHashSet<IdentId>,
    functions: Vec<Function>,
    /// The function that is being written.
    out: Emitter,
}

impl<'s> Compiler<'s> {
    fn unit(source: &'s dyn Source, id: ItemId, entry: impl FnOnce(&mut Self)) -> Unit {
        let (item, rules) = (source.item(id), &source.language().rules().evaluation);
        let (body, is_lazy) = (item.body(), rules.strategy == Strategy::Lazy);
        let arities = body.bindings.iter().filter_map(|(id, binding)| match &body[binding.value] {
            Expr::Lambda { parameters, .. } => Some((body.bound_name(id)?, parameters.len())),
            _ => None,
        });
        let mut compiler = Compiler {
            source,
            item,
            body,
            is_lazy,
            applies_one_by_one: rules.applies_one_by_one && !is_lazy,
            arities: arities.collect(),
            delayed: FxHashSet::default(),
            functions: vec![Function::default()],
            out: Emitter::new(0, None),
        };
        entry(&mut compiler);
        compiler.functions[0] = compiler.out.finish();
        Unit::new(id, source.is_library(id), compiler.functions)
    }

    fn define(&mut self, definition: Definition, value: Operand) {
        let global = self.out.constant(Constant::Global(definition));
        self.out.emit(Instruction::Define { global, value });
    }

    /// Gives a name that has a type and no definition the language's function for those, if it has one.
    fn bind_declared(&mut self, value: &ValueDecl) -> bool {
        let binding = self.body[value.binding];
        let is_only_declared = self.body[binding.value] == Expr::Foreign
            && binding.annotation.is_some()
            && binding.signature.is_none()
            && !value.is_derived;
        let native = Semantics::of(self.source.language()).declared.filter(|_| is_only_declared);
        let Some(native) = native else { return false };
        let known = Known::Primitive(Primitive::Native(NativeRef(native)));
        let named = self.temporary(|this, goal| {
            let function = this.temporary(|this, goal| this.as_function(known, None, goal));
            let name = this.literal(&Literal::String(this.item.id.name.as_str().into()), None);
            this.call(function, [name].into(), None, goal);
        });
        self.bind([(binding.pattern, named)], None, Fault::UnfitLet);
        true
    }

    fn define_constructors(&mut self) {
        for (definition, _) in self.item.item.definitions(self.item.id) {
            if let Definition::Constructor(owner, position) = definition {
                let known = Known::constructor(self.source, owner, position);
                let value = self.temporary(|this, goal| this.as_function(known, None, goal));
                self.define(definition, value);
            }
        }
    }

    /// Has `compile` put a value in a new register. Any others that it took are free again.
    fn temporary(&mut self, compile: impl FnOnce(&mut Self, Goal)) -> Operand {
        let register = self.out.register();
        self.scoped(|this| compile(this, Goal::Into(register)));
        Operand::Register(register)
    }

    /// Frees the registers that `compile` takes.
    fn scoped<R>(&mut self, compile: impl FnOnce(&mut Self) -> R) -> R {
        let height = self.out.height;
        let result = compile(self);
        self.out.height = height;
        result
    }

    /// Puts a value that needs no computing where `goal` wants it.
    fn deliver(&mut self, value: Operand, goal: Goal) {
        self.out.emit(match goal {
            Goal::Return => Instruction::Return { value },
            Goal::Into(to) => Instruction::Move { to, from: value },
        });
    }

    /// Puts the result of an instruction where `goal` wants it. A failure of it is shown at
    /// `place`.
    fn produce(
        &mut self,
        place: Option<ExprId>,
        goal: Goal,
        instruction: impl FnOnce(Register) -> Instruction,
    ) {
        match goal {
            Goal::Into(to) => self.out.emit_at(place, instruction(to)),
            Goal::Return => {
                let to = self.out.register();
                self.out.emit_at(place, instruction(to));
                self.deliver(Operand::Register(to), goal);
            }
        }
    }

    fn fail(&mut self, place: Option<ExprId>, fault: Fault) {
        self.out.emit_at(place, Instruction::Fail(fault));
    }
}

//! Applications and conditions.
//!
//! An application is first flattened, so that `x |> f a` is one call of `f` with two arguments. If
//! the function is [`Known`] and has all its arguments, its work is written out in place. Where it
//! lacks some, it becomes a function whose body is that same work.

use hir::{Definition, Expr, ExprId, Literal, Meaning, Primitive};
use runtime::{Head, Relation, Semantics};
use syntax::with_stack;

use super::emitter::{Emitter, Mark};
use super::known::{self, Known, applied_parameter};
use super::{Compiler, Goal};
use crate::code::{Constant, Fault, Instruction, OWN_CLOSURE, Operand, Operands, Title};
use crate::machine::{AND, OR};
use crate::primitives;

#[derive(Clone, Copy)]
pub(super) enum Argument {
    Expr(ExprId),
    /// An argument that has been evaluated already, or in a lazy language made into a thunk.
    Ready(Operand),
}

struct Application {
    function: ExprId,
    arguments: Vec<Argument>,
    /// Where to show its failure.
    place: ExprId,
}

impl Compiler<'_> {
    fn flatten(&self, expr: ExprId, mut arguments: Vec<Argument>) -> Application {
        let (mut function, mut place) = (expr, expr);
        loop {
            function = match &self.body[function] {
                Expr::Annotated { expr, .. } => *expr,
                Expr::Apply { function, arguments: earlier, .. }
                    if !self.applies_one_by_one || arguments.is_empty() =>
                {
                    arguments.splice(0..0, earlier.iter().copied().map(Argument::Expr));
                    *function
                }
                Expr::Name(name)
                    if !self.applies_one_by_one
                        && arguments.len() >= 2
                        && let Some(global) = self.item.global(*name)
                        && let Some(at) = applied_parameter(self.source, global)
                        && let Argument::Expr(applied) = arguments[at] =>
                {
                    arguments.remove(at);
                    // Of a long pipeline, only the stage that failed is shown.
                    place = if at == arguments.len() { applied } else { place };
                    applied
                }
                _ => return Application { function, arguments, place },
            };
        }
    }

    /// Applies `expr`, which may be an application itself, to further arguments.
    pub(super) fn apply(&mut self, expr: ExprId, further: Vec<Argument>, goal: Goal) {
        let Application { function, arguments, place } = self.flatten(expr, further);
        if arguments.is_empty() {
            return self.expr(function, goal);
        }
        let (place, mut rest) = (Some(place), &arguments[..]);
        let (mut callee, mut arity) =
            match (Known::of(self.source, self.item, function), &self.body[function]) {
                (Some(known), _) if known.arity() == arguments.len() => {
                    return self.write_out(&known, &arguments, place, goal);
                }
                (Some(known), _) if known.arity() < arguments.len() => {
                    let own;
                    (own, rest) = arguments.split_at(known.arity());
                    (self.temporary(|this, goal| this.write_out(&known, own, place, goal)), None)
                }
                (_, Expr::Lambda { parameters, body }) if parameters.len() == arguments.len() => {
                    let values = self.operands(&arguments);
                    self.bind(parameters.iter().copied().zip(values), place, Fault::UnfitArgument);
                    return self.expr(*body, goal);
                }
                // A call evaluates a global or a thunk itself.
                (_, &Expr::Name(name)) => match self.item.meaning(name) {
                    Meaning::Global(global) => match known::arity_of(self.source, global) {
                        None if self.applies_one_by_one => (self.value(function), None),
                        arity => (self.global_to_call(global), arity),
                    },
                    Meaning::Local(binder) => {
                        (self.argument(function), self.arities.get(&binder).copied())
                    }
                    _ => (self.value(function), None),
                },
                _ => (self.value(function), None),
            };
        loop {
            let now;
            (now, rest) = rest.split_at(self.given_at_once(arity, rest));
            let now = match now {
                [first, ..]
                    if self.applies_one_by_one && arity.is_none() && self.takes_work(*first) =>
                {
                    self.operands_unless_decided(callee, now)
                }
                _ => self.operands(now),
            };
            if rest.is_empty() {
                return self.call(callee, now, place, goal);
            }
            (callee, arity) =
                (self.temporary(|this, goal| this.call(callee, now, place, goal)), None);
        }
    }

    /// How many of the arguments may be evaluated before the function is called. Some languages
    /// apply a function to each argument before they evaluate the next. There, arguments are taken
    /// together only as far as no program could observe the difference.
    fn given_at_once(&self, arity: Option<usize>, arguments: &[Argument]) -> usize {
        if !self.applies_one_by_one {
            return arguments.len();
        }
        let needed = arity.unwrap_or(1).min(arguments.len());
        needed + arguments[needed..].iter().take_while(|&&it| !self.takes_work(it)).count()
    }

    fn takes_work(&self, argument: Argument) -> bool {
        let Argument::Expr(expr) = argument else { return false };
        match self.body[expr] {
            Expr::Literal(_) | Expr::Lambda { .. } => false,
            Expr::Name(name) if let Meaning::Local(binder) = self.item.meaning(name) => {
                self.may_be_thunk(binder)
            }
            _ => true,
        }
    }

    /// The function may turn out to be `&&` or `||` with a left side that decides. Its argument is
    /// then not evaluated.
    fn operands_unless_decided(&mut self, function: Operand, arguments: &[Argument]) -> Operands {
        let first = self.temporary(|this, goal| {
            let decided = this.out.mark();
            let target = this.out.target(decided);
            this.out.emit(Instruction::JumpIfDecided { function, target });
            this.apply_argument(arguments[0], [].into(), goal);
            this.out.place(decided);
        });
        [first].into_iter().chain(self.operands(&arguments[1..])).collect()
    }

    fn global_to_call(&mut self, global: Definition) -> Operand {
        Operand::Constant(self.out.constant(Constant::Global(global)))
    }

    pub(super) fn call(
        &mut self,
        function: Operand,
        arguments: Operands,
        place: Option<ExprId>,
        goal: Goal,
    ) {
        let call = match goal {
            Goal::Return => Instruction::TailCall { function, arguments },
            Goal::Into(to) => Instruction::Call { to, function, arguments },
        };
        self.out.emit_at(place, call);
    }

    fn operand(&mut self, argument: Argument) -> Operand {
        match argument {
            Argument::Expr(expr) => self.argument(expr),
            Argument::Ready(operand) => operand,
        }
    }

    fn operands(&mut self, arguments: &[Argument]) -> Operands {
        arguments.iter().map(|&argument| self.operand(argument)).collect()
    }

    /// Evaluates an argument and applies it to further ones, if there are any.
    fn apply_argument(&mut self, function: Argument, further: Operands, goal: Goal) {
        match function {
            Argument::Expr(expr) => with_stack(|| {
                self.apply(expr, further.iter().copied().map(Argument::Ready).collect(), goal);
            }),
            Argument::Ready(ready) if further.is_empty() && !self.is_lazy => {
                self.deliver(ready, goal);
            }
            Argument::Ready(ready) => self.call(ready, further, None, goal),
        }
    }

    /// A known function as a value, or its result if it takes no arguments.
    pub(super) fn as_function(&mut self, known: Known, place: Option<ExprId>, goal: Goal) {
        if known.arity() == 0 {
            return self.write_out(&known, &[], place, goal);
        }
        if let Known::Primitive(logic @ (Primitive::And | Primitive::Or)) = known {
            return self.build(if logic == Primitive::And { AND } else { OR }, [].into(), goal);
        }
        let (function, mut out) = (self.reserve_function(), Emitter::new(known.arity(), place));
        out.function.title = match known {
            Known::Constructor { head, .. } => head.constructor_name().map(Title::Constructor),
            Known::Eliminator { name, .. } => Some(Title::Eliminator(name)),
            _ => None,
        };
        let parameters = (1..=known.arity() as u32).map(Operand::Register).map(Argument::Ready);
        let parameters: Vec<Argument> = parameters.collect();
        self.nested(function, out, |this| this.write_out(&known, &parameters, place, Goal::Return));
        self.close_over(function, [].into(), goal);
    }

    /// `arguments` are as many as `known` takes.
    fn write_out(
        &mut self,
        known: &Known,
        arguments: &[Argument],
        place: Option<ExprId>,
        goal: Goal,
    ) {
        match known {
            Known::Primitive(primitive) => self.primitive(*primitive, arguments, place, goal),
            Known::Constructor { head, .. } => {
                let fields = self.operands(arguments);
                self.build(*head, fields, goal);
            }
            Known::Record(labels) => {
                let values = self.operands(arguments);
                self.record(labels.iter().copied(), &values, goal);
            }
            Known::Getter(label) => {
                let record = self.operand(arguments[0]);
                self.get(record, *label, place, goal);
            }
            Known::Eliminator { fields, .. } => self.eliminate(fields, arguments, goal),
        }
    }

    fn eliminate(&mut self, field_counts: &[usize], arguments: &[Argument], goal: Goal) {
        let subject = self.out.register();
        self.scoped(|this| this.apply_argument(arguments[0], [].into(), Goal::Into(subject)));
        let (starts, end): (Vec<Mark>, Mark) =
            (field_counts.iter().map(|_| self.out.mark()).collect(), self.out.mark());
        let targets = starts.iter().map(|&start| self.out.target(start)).collect();
        self.out.emit(Instruction::Switch { value: Operand::Register(subject), targets });
        for ((start, &count), &branch) in starts.into_iter().zip(field_counts).zip(&arguments[1..])
        {
            self.out.place(start);
            let fields = (0..count as u32).map(|at| Operand::Field(subject, at)).collect();
            self.scoped(|this| this.apply_argument(branch, fields, goal));
            if goal != Goal::Return {
                self.out.jump(end);
            }
        }
        self.out.place(end);
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        arguments: &[Argument],
        place: Option<ExprId>,
        goal: Goal,
    ) {
        let truth = |this: &mut Self, value: bool| {
            let head = this.out.head(if value { Head::TRUE } else { Head::FALSE });
            this.deliver(Operand::Constant(head), goal);
        };
        match (primitive, arguments) {
            (Primitive::Raise, _) => self.fail(place, Fault::Raised),
            (Primitive::Identity, &[value]) => self.apply_argument(value, [].into(), goal),
            (Primitive::Fix, &[function]) => self.fixed_point(function, place, goal),
            (Primitive::And | Primitive::Or, &[left, right]) => {
                let (deciding, decided) = (primitive == Primitive::Or, self.out.mark());
                self.jump_if_argument(left, deciding, decided);
                let rest = |this: &mut Self| this.apply_argument(right, [].into(), goal);
                self.either(goal, rest, decided, |this| truth(this, deciding));
            }
            _ if is_condition(primitive) => {
                let fails = self.out.mark();
                self.jump_if_primitive(primitive, arguments, place, false, fails);
                self.either(goal, |this| truth(this, true), fails, |this| truth(this, false));
            }
            _ => {
                let operands = self.operands(arguments);
                self.produce(place, goal, |to| match (primitive, &*operands) {
                    (Primitive::Add, &[left, right]) => Instruction::Add { to, left, right },
                    (Primitive::Subtract, &[left, right]) => {
                        Instruction::Subtract { to, left, right }
                    }
                    (Primitive::Multiply, &[left, right]) => {
                        Instruction::Multiply { to, left, right }
                    }
                    (Primitive::Divide, &[left, right]) => Instruction::Divide { to, left, right },
                    (Primitive::Cons, &[first, rest]) => {
                        Instruction::Prepend { to, items: [first].into(), rest }
                    }
                    _ => match primitives::native(primitive) {
                        Some(native) => Instruction::Native { to, native, arguments: operands },
                        None => Instruction::Fail(Fault::Broken),
                    },
                });
            }
        }
    }

    /// `fix f` is a closure that applies `f` to a thunk of that same closure.
    fn fixed_point(&mut self, function: Argument, place: Option<ExprId>, goal: Goal) {
        let (function, knot) = (self.operand(function), self.reserve_function());
        self.nested(knot, Emitter::new(0, place), |this| {
            let (to, closure) = (this.out.register(), Operand::Register(OWN_CLOSURE));
            this.out.emit(Instruction::Delay { to, closure });
            let captured = Operand::Field(OWN_CLOSURE, 0);
            this.call(captured, [Operand::Register(to)].into(), place, Goal::Return);
        });
        let closure = self.temporary(|this, goal| this.close_over(knot, [function].into(), goal));
        self.call(closure, [].into(), place, goal);
    }

    /// Jumps if the condition has the value `wanted`, and else goes on. No truth value is made for a
    /// comparison or for logic.
    pub(super) fn jump_if(&mut self, condition: ExprId, wanted: bool, mark: Mark) {
        let Application { function, arguments, place } = self.flatten(condition, Vec::new());
        with_stack(|| {
            self.scoped(|this| match Known::of(this.source, this.item, function) {
                Some(Known::Primitive(primitive))
                    if is_condition(primitive) && primitive.arity() == arguments.len() =>
                {
                    this.jump_if_primitive(primitive, &arguments, Some(place), wanted, mark);
                }
                _ => {
                    let value = this.value(condition);
                    this.jump_if_argument(Argument::Ready(value), wanted, mark);
                }
            });
        });
    }

    fn jump_if_argument(&mut self, condition: Argument, wanted: bool, mark: Mark) {
        match condition {
            Argument::Expr(expr) => self.jump_if(expr, wanted, mark),
            Argument::Ready(value) => self.expect(value, usize::from(!wanted), mark),
        }
    }

    fn jump_if_primitive(
        &mut self,
        primitive: Primitive,
        arguments: &[Argument],
        place: Option<ExprId>,
        wanted: bool,
        mark: Mark,
    ) {
        let &[left, right] = arguments else {
            return self.jump_if_argument(arguments[0], !wanted, mark);
        };
        let Some(usual) = Relation::of(primitive) else {
            let (deciding, past) = (primitive == Primitive::Or, self.out.mark());
            self.jump_if_argument(left, deciding, if deciding == wanted { mark } else { past });
            self.jump_if_argument(right, wanted, mark);
            return self.out.place(past);
        };
        let literals = [left, right].map(|argument| self.as_literal(argument));
        let relation = (Semantics::of(self.source.language()).relation)(usual, literals);
        let relation = if wanted { relation } else { relation.negated() };
        let (left, right, target) =
            (self.operand(left), self.operand(right), self.out.target(mark));
        self.out.emit_at(place, Instruction::JumpIf { relation, left, right, target });
    }

    fn as_literal(&self, argument: Argument) -> Option<&Literal> {
        match argument {
            Argument::Expr(expr) if let Expr::Literal(literal) = &self.body[expr] => Some(literal),
            _ => None,
        }
    }
}

fn is_condition(primitive: Primitive) -> bool {
    matches!(primitive, Primitive::And | Primitive::Or | Primitive::Not)
        || Relation::of(primitive).is_some()
}

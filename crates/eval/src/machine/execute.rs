//! What each instruction does. Nearly all of a program's time is spent here.

use runtime::{Body, Failure, Head, Kind, Native, Outcome, ThunkState, Value};

use super::Machine;
use super::calls::{Frame, Position};
use super::link::{AND, Linked, OR};
use crate::code::{ConstantId, Fault, Instruction, Operand, Register};
use crate::primitives;

/// Why the instructions stopped for something that takes the whole machine.
pub(super) enum Pause {
    Halt(Value),
    /// The last instruction needs this global.
    Link(ConstantId),
    Define(ConstantId, Value),
    /// Its arguments have been laid out above the registers.
    Native {
        native: &'static Native,
        to: Register,
    },
    Foreign(u32, Value),
    Fail(Fault),
}

impl Machine<'_> {
    /// A call of a closure with just its number of arguments takes a short way here, and any other
    /// call goes to `Stack::enter`.
    pub(super) fn execute(&mut self) -> Outcome<Pause> {
        use Instruction::*;
        let Machine { functions, stack, guard, semantics, at, .. } = self;
        let (functions, guard) = (&functions[..], &*guard);
        let mut function = &functions[at.function as usize];
        let (mut base, mut pc) = (at.base as usize, at.pc);
        loop {
            let (code, registers) = (&*function.code, function.registers);
            let mut this = Activation {
                function,
                constants: &function.constants,
                slots: &mut stack.slots[base..],
            };
            let next = loop {
                let instruction = &code[pc as usize];
                pc += 1;
                at.pc = pc;
                match instruction {
                    Move { to, from } => {
                        let value = this.take(from);
                        this.set(*to, value);
                    }
                    &Global { to, global } => match &this.constants[global as usize] {
                        Value::Atom(Head::UNLINKED) => return Ok(Pause::Link(global)),
                        value => this.set(to, value.clone()),
                    },
                    Define { global, value } => {
                        return Ok(Pause::Define(*global, this.take(value)));
                    }

                    Add { to, left, right } => {
                        this.set(*to, primitives::add(this.peek(left), this.peek(right))?);
                    }
                    &AddNumber { to, left, right } => {
                        this.set(to, primitives::add_number(&this.slots[left as usize], right)?);
                    }
                    Subtract { to, left, right } => {
                        this.set(*to, primitives::subtract(this.peek(left), this.peek(right))?);
                    }
                    Multiply { to, left, right } => {
                        this.set(*to, primitives::multiply(this.peek(left), this.peek(right))?);
                    }
                    Divide { to, left, right } => {
                        this.set(*to, primitives::divide(this.peek(left), this.peek(right))?);
                    }
                    &Native { to, native, ref arguments } => {
                        let result = match (native.body, &**arguments) {
                            (Body::Pure(body), []) => body(guard, &[]),
                            (Body::Pure(body), [a]) => body(guard, &[this.peek(a)]),
                            (Body::Pure(body), [a, b]) => {
                                body(guard, &[this.peek(a), this.peek(b)])
                            }
                            (Body::Pure(body), [a, b, c]) => {
                                body(guard, &[this.peek(a), this.peek(b), this.peek(c)])
                            }
                            _ => {
                                this.lay_out(this.function.registers, arguments);
                                return Ok(Pause::Native { native, to });
                            }
                        };
                        let result = result?;
                        guard.admit(&result)?;
                        this.set(to, result);
                    }

                    Build { to, head, fields } => {
                        let head = this.head(*head)?;
                        let value = this.build(head, fields);
                        this.set(*to, value);
                    }
                    Prepend { to, items, rest } => {
                        let rest = this.take(rest);
                        let list =
                            items.iter().fold(rest, |rest, it| Value::cons(this.take(it), rest));
                        this.set(*to, list);
                    }
                    Sibling { to, head, closure } => {
                        let captured = this.peek(closure).fields();
                        this.set(*to, Value::node_of_copies(this.head(*head)?, captured));
                    }
                    Delay { to, closure } => {
                        let thunk = Value::thunk(this.take(closure));
                        this.set(*to, thunk);
                    }
                    Get { to, record, label } => {
                        let record = this.peek(record);
                        let offset = this.function.labels[*label as usize].offset_in(record)?;
                        this.set(*to, record.fields()[offset].clone());
                    }
                    Update { to, record, first_label, values } => {
                        let mut record = this.take(record);
                        for (label, value) in
                            this.function.labels[*first_label as usize..].iter().zip(values)
                        {
                            let offset = label.offset_in(&record)?;
                            record.fields_mut()[offset].set(this.take(value));
                        }
                        this.set(*to, record);
                    }

                    Jump { target } => pc = *target,
                    JumpIf { relation, left, right, target } => {
                        if semantics.holds(guard, *relation, this.peek(left), this.peek(right))? {
                            pc = *target;
                        }
                    }
                    &JumpIfNumber { relation, left, right, target } => {
                        if relation.admits(right.order_of(&this.slots[left as usize])) {
                            pc = target;
                        }
                    }
                    JumpIfDecided { function, target } => {
                        if let [Value::Atom(AND), Value::Atom(Head::FALSE)]
                        | [Value::Atom(OR), Value::Atom(Head::TRUE)] = this.partial(function)
                        {
                            pc = *target;
                        }
                    }
                    Expect { value, position, otherwise } => {
                        if this.case(value)? != *position as usize {
                            pc = *otherwise;
                        }
                    }
                    Switch { value, targets } => {
                        pc = *targets.get(this.case(value)?).ok_or_else(no_case)?;
                    }

                    Call { to, function: callee, arguments } => {
                        guard.step()?;
                        let Some(head) = this.lay_out_call(callee, arguments) else {
                            return Ok(Pause::link(callee));
                        };
                        let (caller, above) = (Position { pc, ..*at }, base + registers);
                        stack.push(guard, Frame::new(caller, *to).called(caller, head))?;
                        if head.is_closure_of_arity(arguments.len()) {
                            break stack.start(functions, guard, head, above)?;
                        }
                        break stack.enter(functions, guard, above, arguments.len())?;
                    }
                    TailCall { function: callee, arguments } => {
                        guard.step()?;
                        let Some(head) = this.lay_out_call(callee, arguments) else {
                            return Ok(Pause::link(callee));
                        };
                        this.give_way(arguments.len());
                        if !function.is_library {
                            stack.note_call(Position { pc, ..*at }, head);
                        }
                        if head.is_closure_of_arity(arguments.len()) {
                            break stack.start(functions, guard, head, base)?;
                        }
                        break stack.enter(functions, guard, base, arguments.len())?;
                    }
                    Return { value } => {
                        let result = this.take(value);
                        this.slots[..registers].iter_mut().for_each(Value::clear);
                        break stack.leave(result);
                    }
                    Fail(fault) => return Ok(Pause::Fail(*fault)),

                    Remember => {
                        if let Value::Thunk(thunk) = &this.slots[0] {
                            thunk.0.replace(ThunkState::Done(this.slots[1].clone()));
                        }
                    }
                    CallForeign => {
                        let Value::Int(id) = this.slots[1] else { return Err(no_case()) };
                        return Ok(Pause::Foreign(id as u32, this.slots[2].take()));
                    }
                    Halt => return Ok(Pause::Halt(this.slots[0].take())),
                }
            };
            *at = next;
            (function, base, pc) =
                (&functions[next.function as usize], next.base as usize, next.pc);
        }
    }
}

impl Pause {
    #[cold]
    fn link(global: &Operand) -> Pause {
        if let Operand::Constant(global) = *global {
            Pause::Link(global)
        } else {
            Pause::Fail(Fault::Broken)
        }
    }
}

/// One call of a function.
struct Activation<'m> {
    function: &'m Linked,
    constants: &'m [Value],
    /// Its registers, and all the stack above them.
    slots: &'m mut [Value],
}

impl Activation<'_> {
    #[inline(always)]
    fn peek(&self, operand: &Operand) -> &Value {
        /// Only a program with an error can lack a field, and it then gets stuck on this.
        const ABSENT: &Value = &Value::UNIT;
        match *operand {
            Operand::Register(at) | Operand::Last(at) => &self.slots[at as usize],
            Operand::Constant(at) => &self.constants[at as usize],
            Operand::Field(at, field) => {
                self.slots[at as usize].fields().get(field as usize).unwrap_or(ABSENT)
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, operand: &Operand) -> Value {
        match *operand {
            Operand::Last(at) => self.slots[at as usize].take(),
            _ => self.peek(operand).clone(),
        }
    }

    #[inline(always)]
    fn set(&mut self, to: Register, value: Value) {
        self.slots[to as usize].set(value);
    }

    #[inline(always)]
    fn head(&self, constant: ConstantId) -> Outcome<Head> {
        if let Value::Atom(head) = self.constants[constant as usize] {
            Ok(head)
        } else {
            Err(no_case())
        }
    }

    #[inline(always)]
    fn case(&self, value: &Operand) -> Outcome<usize> {
        self.peek(value).head().map(Head::position).ok_or_else(no_case)
    }

    /// The closure and the arguments of a partial application.
    fn partial(&self, function: &Operand) -> &[Value] {
        let function = self.peek(function);
        if function.head().is_some_and(|it| it.kind() == Kind::Partial) {
            function.fields()
        } else {
            &[]
        }
    }

    #[inline(always)]
    fn build(&mut self, head: Head, fields: &[Operand]) -> Value {
        match fields {
            [a] => Value::node(head, [self.take(a)]),
            [a, b] => Value::node(head, [self.take(a), self.take(b)]),
            [a, b, c] => Value::node(head, [self.take(a), self.take(b), self.take(c)]),
            _ => self.build_wide(head, fields),
        }
    }

    #[inline(never)]
    fn build_wide(&mut self, head: Head, fields: &[Operand]) -> Value {
        let above = self.function.registers;
        self.lay_out(above, fields);
        Value::node(head, &mut self.slots[above..above + fields.len()])
    }

    /// Lays a call out above the registers, and gives the function's head. A thunk has that of the
    /// unit. Gives `None` and does nothing if the function is a global that must be linked first.
    #[inline(always)]
    fn lay_out_call(&mut self, function: &Operand, arguments: &[Operand]) -> Option<Head> {
        let (callee, above) = (self.take(function), self.function.registers);
        let head = callee.head().unwrap_or(Head::TUPLE);
        if head == Head::UNLINKED {
            return None;
        }
        self.slots[above].fill(callee);
        self.lay_out(above + 1, arguments);
        Some(head)
    }

    #[inline(always)]
    fn lay_out(&mut self, first: usize, arguments: &[Operand]) {
        for (slot, argument) in (first..).zip(arguments) {
            let value = self.take(argument);
            self.slots[slot].fill(value);
        }
    }

    /// Drops the registers, and moves the call that is laid out above them into their place.
    #[inline(always)]
    fn give_way(&mut self, arguments: usize) {
        let registers = self.function.registers;
        let slots = &mut self.slots[..=registers + arguments];
        slots[..registers].iter_mut().for_each(Value::clear);
        for slot in 0..=arguments {
            let value = slots[registers + slot].take();
            slots[slot].fill(value);
        }
    }
}

#[cold]
fn no_case() -> Box<Failure> {
    Failure::stuck("a value is of no case of its type")
}

//! What each instruction does. Nearly all of a program's time is spent here.

use runtime::{Body, Failure, Guard, Head, Kind, Native, Outcome, Semantics, ThunkState, Value};

use super::Machine;
use super::calls::Frame;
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

/// How control leaves a function. A call has been laid out above its registers.
enum Exit {
    Call { to: Register, count: usize },
    TailCall { count: usize },
    Return(Value),
    Pause(Pause),
}

impl Machine<'_> {
    pub(super) fn execute(&mut self) -> Outcome<Pause> {
        let Machine { functions, stack, guard, semantics, .. } = self;
        let (functions, guard) = (&functions[..], &*guard);
        let mut at = self.at;
        let outcome = loop {
            let function = &functions[at.function as usize];
            let (base, registers) = (at.base as usize, function.registers);
            let slots = &mut stack.slots[base..];
            let mut activation = Activation { function, constants: &function.constants, slots };
            let entered = match activation.run(&mut at.pc, guard, semantics) {
                Ok(Exit::Call { to, count }) => {
                    let frame = Frame::new(at, to).called(at, &slots[registers]);
                    (stack.push(guard, frame))
                        .and_then(|()| stack.enter(functions, guard, base + registers, count))
                }
                Ok(Exit::TailCall { count }) => {
                    slots[..registers].iter_mut().for_each(Value::clear);
                    (0..=count).for_each(|slot| slots.swap(slot, registers + slot));
                    if !function.is_library {
                        stack.note_call(at, base);
                    }
                    stack.enter(functions, guard, base, count)
                }
                Ok(Exit::Return(result)) => {
                    slots[..registers].iter_mut().for_each(Value::clear);
                    Ok(stack.leave(result))
                }
                Ok(Exit::Pause(pause)) => break Ok(pause),
                Err(failure) => Err(failure),
            };
            match entered {
                Ok(next) => at = next,
                Err(failure) => break Err(failure),
            }
        };
        self.at = at;
        outcome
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
    fn run(&mut self, pc: &mut u32, guard: &Guard<'_>, semantics: &Semantics) -> Outcome<Exit> {
        use Instruction::*;
        let code = &*self.function.code;
        loop {
            let instruction = &code[*pc as usize];
            *pc += 1;
            match instruction {
                Move { to, from } => {
                    let value = self.take(from);
                    self.set(*to, value);
                }
                &Global { to, global } => match &self.constants[global as usize] {
                    Value::Atom(Head::UNLINKED) => return Ok(Exit::Pause(Pause::Link(global))),
                    value => self.set(to, value.clone()),
                },
                Define { global, value } => {
                    return Ok(Exit::Pause(Pause::Define(*global, self.take(value))));
                }

                Add { to, left, right } => {
                    self.set(*to, primitives::add(self.peek(left), self.peek(right))?);
                }
                Subtract { to, left, right } => {
                    self.set(*to, primitives::subtract(self.peek(left), self.peek(right))?);
                }
                Multiply { to, left, right } => {
                    self.set(*to, primitives::multiply(self.peek(left), self.peek(right))?);
                }
                Divide { to, left, right } => {
                    self.set(*to, primitives::divide(self.peek(left), self.peek(right))?);
                }
                &Native { to, native, ref arguments } => {
                    let result = match (native.body, &**arguments) {
                        (Body::Pure(body), []) => body(guard, &[]),
                        (Body::Pure(body), [a]) => body(guard, &[self.peek(a)]),
                        (Body::Pure(body), [a, b]) => body(guard, &[self.peek(a), self.peek(b)]),
                        (Body::Pure(body), [a, b, c]) => {
                            body(guard, &[self.peek(a), self.peek(b), self.peek(c)])
                        }
                        _ => {
                            self.lay_out(self.function.registers, arguments);
                            return Ok(Exit::Pause(Pause::Native { native, to }));
                        }
                    };
                    self.set(to, result?);
                    guard.reserve(0)?;
                }

                Build { to, head, fields } => {
                    let head = self.head(*head)?;
                    let value = Value::build(head, fields.len(), |at| self.take(&fields[at]));
                    self.set(*to, value);
                }
                Prepend { to, items, rest } => {
                    let rest = self.take(rest);
                    let list = items.iter().fold(rest, |rest, it| Value::cons(self.take(it), rest));
                    self.set(*to, list);
                }
                Sibling { to, head, closure } => {
                    let captured = self.peek(closure).fields();
                    self.set(*to, Value::node_of_copies(self.head(*head)?, captured));
                }
                Delay { to, closure } => {
                    let thunk = Value::thunk(self.take(closure));
                    self.set(*to, thunk);
                }
                Get { to, record, label } => {
                    let record = self.peek(record);
                    let offset = self.function.labels[*label as usize].offset_in(record)?;
                    self.set(*to, record.fields()[offset].clone());
                }
                Update { to, record, first_label, values } => {
                    let mut record = self.take(record);
                    for (label, value) in
                        self.function.labels[*first_label as usize..].iter().zip(values)
                    {
                        let offset = label.offset_in(&record)?;
                        record.fields_mut()[offset].set(self.take(value));
                    }
                    self.set(*to, record);
                }

                Jump { target } => *pc = *target,
                JumpIf { relation, left, right, target } => {
                    if semantics.holds(guard, *relation, self.peek(left), self.peek(right))? {
                        *pc = *target;
                    }
                }
                JumpIfDecided { function, target } => {
                    if let [Value::Atom(AND), Value::Atom(Head::FALSE)]
                    | [Value::Atom(OR), Value::Atom(Head::TRUE)] = self.partial(function)
                    {
                        *pc = *target;
                    }
                }
                Expect { value, position, otherwise } => {
                    if self.case(value)? != *position as usize {
                        *pc = *otherwise;
                    }
                }
                Switch { value, targets } => {
                    *pc = *targets.get(self.case(value)?).ok_or_else(no_case)?;
                }

                Call { to, function, arguments } => {
                    let call = Exit::Call { to: *to, count: arguments.len() };
                    return Ok(self.prepare(call, function, arguments));
                }
                TailCall { function, arguments } => {
                    let call = Exit::TailCall { count: arguments.len() };
                    return Ok(self.prepare(call, function, arguments));
                }
                Return { value } => return Ok(Exit::Return(self.take(value))),
                Fail(fault) => return Ok(Exit::Pause(Pause::Fail(*fault))),

                Remember => {
                    if let Value::Thunk(thunk) = &self.slots[0] {
                        thunk.0.replace(ThunkState::Done(self.slots[1].clone()));
                    }
                }
                CallForeign => {
                    let Value::Int(id) = self.slots[1] else { return Err(no_case()) };
                    return Ok(Exit::Pause(Pause::Foreign(id as u32, self.slots[2].take())));
                }
                Halt => return Ok(Exit::Pause(Pause::Halt(self.slots[0].take()))),
            }
        }
    }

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

    /// Lays a call out and gives `call`, unless the function is a global that must be linked first.
    #[inline(always)]
    fn prepare(&mut self, call: Exit, function: &Operand, arguments: &[Operand]) -> Exit {
        let (callee, above) = (self.take(function), self.function.registers);
        if let (Value::Atom(Head::UNLINKED), &Operand::Constant(global)) = (&callee, function) {
            return Exit::Pause(Pause::Link(global));
        }
        self.slots[above].set(callee);
        self.lay_out(above + 1, arguments);
        call
    }

    #[inline(always)]
    fn lay_out(&mut self, first: usize, arguments: &[Operand]) {
        for (slot, argument) in (first..).zip(arguments) {
            let value = self.take(argument);
            self.slots[slot].set(value);
        }
    }
}

#[cold]
fn no_case() -> Box<Failure> {
    Failure::stuck("a value is of no case of its type")
}

//! The stack, and how a call begins and ends.
//!
//! A caller lays the function and its arguments out above its own registers, where they are the
//! first registers of the callee. Every slot above those in use owns nothing.
//!
//! Functions are curried, but a closure takes all its parameters at once. Given too few, it becomes
//! a partial application. Given too many, the rest wait below it for its result. A thunk is treated
//! as a function of no parameters. This is *eval/apply*: see Marlow and Peyton Jones, "Making a Fast
//! Curry", 2004.

use std::rc::Rc;

use runtime::heap::Charge;
use runtime::{Cause, Failure, Guard, Head, Kind, Outcome, Thunk, ThunkState, Value};

use super::link::{APPLY_REST, Linked, MOST_REST, REMEMBER};
use crate::code::Register;

/// Where the machine is, or is to go on.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub function: u32,
    /// The next instruction.
    pub pc: u32,
    /// The slot of the function's register 0.
    pub base: u32,
}

impl Position {
    #[inline(always)]
    pub fn start(function: u32, base: usize) -> Position {
        Position { function, pc: 0, base: base as u32 }
    }
}

/// A function that waits for a result.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    resume: Position,
    to: Register,
    /// The call that is to give the result, for the place of a failure. A tail call in the user's
    /// code leaves no frame, so it notes itself here instead.
    caller: (u32, u32),
    pub callee: Head,
}

impl Frame {
    /// In place of a register, for a result that is not wanted.
    pub const DISCARD: Register = Register::MAX;

    #[inline(always)]
    pub fn new(resume: Position, to: Register) -> Frame {
        Frame { resume, to, caller: (resume.function, resume.pc), callee: Head::TUPLE }
    }

    #[inline(always)]
    pub fn called(self, from: Position, callee: Head) -> Frame {
        Frame { caller: (from.function, from.pc), callee, ..self }
    }

    pub fn caller(&self) -> Position {
        Position { function: self.caller.0, pc: self.caller.1, base: 0 }
    }
}

#[derive(Default)]
pub(super) struct Stack {
    pub slots: Vec<Value>,
    frames: Vec<Frame>,
    charge: Charge,
}

impl Stack {
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &Frame> {
        self.frames.iter().rev()
    }

    #[inline(always)]
    pub fn push(&mut self, guard: &Guard<'_>, frame: Frame) -> Outcome<()> {
        if self.frames.len() == self.frames.capacity() {
            self.grow(guard, 0, self.frames.len() + 1)?;
        }
        self.frames.push(frame);
        Ok(())
    }

    #[inline(always)]
    fn make_room(&mut self, guard: &Guard<'_>, slots: usize) -> Outcome<()> {
        if slots > self.slots.len() { self.grow(guard, slots, 0) } else { Ok(()) }
    }

    /// Makes room for at least this many slots and frames.
    #[cold]
    fn grow(&mut self, guard: &Guard<'_>, slots: usize, frames: usize) -> Outcome<()> {
        let generous = |needed: usize| if needed > 0 { needed + needed / 2 + 256 } else { 0 };
        let (slots, frames) = (generous(slots), generous(frames));
        // A vector that grows has its old memory and its new for a moment.
        guard.reserve(slots * size_of::<Value>() + frames * size_of::<Frame>())?;
        // The system may refuse so large a block though the limit allows it.
        if u32::try_from(slots).is_err()
            || self.frames.try_reserve_exact(frames.saturating_sub(self.frames.len())).is_err()
            || self.slots.try_reserve_exact(slots.saturating_sub(self.slots.len())).is_err()
        {
            let message = "there is no memory left for the stack; the recursion may be endless";
            return Err(Failure::new(Cause::MemoryLimit, message));
        }
        self.slots.resize(slots.max(self.slots.len()), Value::UNIT);
        let bytes = size_of_val(&*self.slots) + self.frames.capacity() * size_of::<Frame>();
        self.charge = Charge::new(bytes);
        Ok(())
    }

    /// Gives back what a deep recursion took. Nothing may be running.
    pub fn shrink(&mut self) {
        const KEPT_SLOTS: usize = 1 << 12;
        if self.slots.len() > KEPT_SLOTS {
            *self = Stack::default();
        }
    }

    /// Drops what a failure has left above this many frames, and in these slots.
    pub fn unwind(&mut self, depth: usize, slots: std::ops::Range<usize>) {
        self.frames.truncate(depth);
        self.slots.iter_mut().take(slots.end).skip(slots.start).for_each(Value::clear);
    }

    pub fn lay_out(
        &mut self,
        guard: &Guard<'_>,
        base: usize,
        function: &Value,
        arguments: &[Value],
    ) -> Outcome<()> {
        self.make_room(guard, base + 1 + arguments.len())?;
        self.slots[base].set(function.clone());
        for (slot, argument) in self.slots[base + 1..].iter_mut().zip(arguments) {
            slot.set(argument.clone());
        }
        Ok(())
    }

    /// Notes a tail call of the function with this head.
    #[inline(always)]
    pub fn note_call(&mut self, from: Position, callee: Head) {
        if let Some(frame) = self.frames.last_mut() {
            *frame = frame.called(from, callee);
        }
    }

    /// Hands a result to the newest frame.
    #[inline(always)]
    pub fn leave(&mut self, result: Value) -> Position {
        let frame = self.frames.pop().expect("every call has a frame below it");
        let slot = (frame.resume.base as usize).saturating_add(frame.to as usize);
        if let Some(slot) = self.slots.get_mut(slot) {
            slot.set(result);
        }
        frame.resume
    }

    /// Begins a call that is laid out at `base`, of a closure that has just its number of arguments.
    #[inline(always)]
    pub fn start(
        &mut self,
        functions: &[Linked],
        guard: &Guard<'_>,
        closure: Head,
        base: usize,
    ) -> Outcome<Position> {
        self.make_room(guard, base + functions[closure.id() as usize].room)?;
        Ok(Position::start(closure.id(), base))
    }

    /// Begins any call that is laid out at `base`, with `count` arguments. It is rearranged until
    /// [`Stack::start`] can take it, or it has a result. The frame that waits for that has been pushed.
    #[inline(never)]
    pub fn enter(
        &mut self,
        functions: &[Linked],
        guard: &Guard<'_>,
        mut base: usize,
        mut count: usize,
    ) -> Outcome<Position> {
        loop {
            let function = &self.slots[base];
            let arity = match function.head() {
                Some(head) if head.is_closure_of_arity(count) => {
                    return self.start(functions, guard, head, base);
                }
                Some(head) if head.kind() == Kind::Partial && count > 0 => {
                    count = self.spread_partial(guard, base, count)?;
                    continue;
                }
                Some(head) if head.kind() == Kind::Closure && count > head.arity() => head.arity(),
                Some(head) if head.kind() == Kind::Closure && count > 0 => {
                    let call = &mut self.slots[base..=base + count];
                    let partial = Value::node(Head::partial(head.id()), call);
                    return Ok(self.leave(partial));
                }
                _ if let Value::Thunk(thunk) = function => {
                    if count > 0 && !matches!(*thunk.0.borrow(), ThunkState::Done(_)) {
                        0
                    } else {
                        base = self.open_thunk(guard, thunk.clone(), base)?;
                        continue;
                    }
                }
                _ if count == 0 => {
                    let value = self.slots[base].take();
                    return Ok(self.leave(value));
                }
                _ => return Err(Failure::stuck("what is applied is not a function")),
            };
            let rest = (count - arity).min(MOST_REST);
            let waiting = Position::start(APPLY_REST + rest as u32, base);
            self.make_room(guard, base + functions[waiting.function as usize].room)?;
            self.push(guard, Frame::new(waiting, rest as Register))?;
            self.slots[base..=base + count].rotate_right(rest);
            (base, count) = (base + rest, count - rest);
        }
    }

    /// Puts a partial application's closure and arguments in its place. Gives the new count.
    #[inline(always)]
    fn spread_partial(&mut self, guard: &Guard<'_>, base: usize, count: usize) -> Outcome<usize> {
        let partial = self.slots[base].take();
        let earlier = partial.fields().len() - 1;
        self.make_room(guard, base + 1 + earlier + count)?;
        let call = &mut self.slots[base..=base + earlier + count];
        for at in (1..=count).rev() {
            let argument = call[at].take();
            call[at + earlier].fill(argument);
        }
        for (slot, field) in call.iter_mut().zip(partial.fields()) {
            slot.fill(field.clone());
        }
        Ok(earlier + count)
    }

    /// Puts a thunk's value in its place, or else lays out the call that computes it. Gives the base.
    fn open_thunk(&mut self, guard: &Guard<'_>, thunk: Rc<Thunk>, base: usize) -> Outcome<usize> {
        if let ThunkState::Done(value) = &*thunk.0.borrow() {
            self.slots[base].set(value.clone());
            return Ok(base);
        }
        let ThunkState::Delayed(closure) = thunk.0.replace(ThunkState::Running) else {
            return Err(super::needs_itself());
        };
        // If only this reference and the slot hold the thunk, nobody will read its result again. It
        // then needs no frame to store that result, and a tail call stays a tail call.
        if Rc::strong_count(&thunk) == 2 {
            self.slots[base].set(closure);
            return Ok(base);
        }
        self.make_room(guard, base + 2)?;
        self.push(guard, Frame::new(Position::start(REMEMBER, base), 1))?;
        self.slots[base + 1].set(closure);
        Ok(base + 1)
    }
}

//! The machine that runs compiled code. It has its own stack, so deep recursion takes only memory,
//! and a tail call none.
//!
//! `execute` runs instructions, and `calls` goes from one function to the next. They borrow only the
//! parts of the machine that they need, and pause for this file to do what takes the whole of it.

mod calls;
mod execute;
mod link;
mod print;

use std::sync::Arc;

use hir::{Definition, ItemId};
use runtime::heap::Charge;
use runtime::{Body, Cause, Failure, Guard, Head, Host, Native, Outcome, Place, Semantics, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use syntax::with_stack;

use self::calls::{Frame, Position, Stack};
use self::execute::Pause;
pub(crate) use self::link::{AND, FOREIGN, Linked, OR};
pub use self::print::Printed;
use crate::code::{ConstantId, Fault, Register, Unit};
use crate::{ApplyForeign, Limits, Program};

/// All that a running program can reach outside itself.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub limits: Limits,
    pub is_interrupted: &'a dyn Fn() -> bool,
    pub log: &'a dyn Fn(&str),
}

pub struct Machine<'p> {
    program: &'p dyn Program,
    surroundings: Surroundings<'p>,
    semantics: &'static Semantics,
    guard: Guard<'p>,
    /// A closure's head has an index into these.
    functions: Vec<Linked>,
    /// The closure that defines the names of each item that has been linked.
    entries: FxHashMap<ItemId, Value>,
    globals: FxHashMap<Definition, Value>,
    /// The items whose values are being computed.
    started: FxHashSet<ItemId>,
    /// Where the user's string literals are written, by the addresses of their buffers.
    literals: FxHashMap<usize, Place>,
    stack: Stack,
    at: Position,
    /// While a failure passes out through nested calls from Rust: the slot from which the stack is
    /// clear already. Without it, each of those calls would go over the whole stack again.
    unwound_from: Option<usize>,
    caught: Option<Failure>,
    pub(crate) apply_foreign: Option<ApplyForeign<'p>>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p dyn Program, surroundings: Surroundings<'p>) -> Self {
        Machine {
            program,
            surroundings,
            semantics: Semantics::of(program.language()),
            guard: Guard::new(surroundings.limits.memory_mib, surroundings.is_interrupted),
            functions: link::own_functions(),
            entries: FxHashMap::default(),
            globals: FxHashMap::default(),
            started: FxHashSet::default(),
            literals: FxHashMap::default(),
            stack: Stack::default(),
            at: Position::start(link::HALT, 0),
            unwound_from: None,
            caught: None,
            apply_foreign: None,
        }
    }

    /// Evaluates a top-level item for what it defines, and for its failure if it has one.
    pub fn define(&mut self, item: ItemId) -> Outcome<()> {
        if !self.globals.contains_key(&Definition::Value(item, 0)) {
            let entry = self.start(item)?;
            self.call(&entry, &[])?;
        }
        Ok(())
    }

    pub fn print_definition(&mut self, definition: Definition) -> Outcome<Printed> {
        let value = self.global(definition)?;
        self.print(value, self.surroundings.limits.printed_parts)
    }

    /// For the unit of an expression.
    pub fn print_result(&mut self, unit: Unit) -> Outcome<Printed> {
        let entry = self.link(Arc::new(unit));
        let value = self.call(&entry, &[])?;
        self.print(value, self.surroundings.limits.printed_parts)
    }

    /// Whether the two have equal values. Those of different types do not.
    pub fn are_equal(&mut self, left: Definition, right: Definition) -> Outcome<bool> {
        let (left, right) = (self.global(left)?, self.global(right)?);
        match (self.semantics.equal)(&self.guard, &left, &right) {
            Err(failure) if failure.is_stuck() => Ok(false),
            answer => answer,
        }
    }

    /// Stops the work from now on if it takes longer than this.
    pub fn start_clock(&self, limit: std::time::Duration) {
        self.guard.start_clock(limit);
    }

    pub(crate) fn set_memory_limit(&mut self, memory_mib: usize) {
        self.guard.set_memory_limit(memory_mib);
    }

    pub(crate) fn global(&mut self, definition: Definition) -> Outcome {
        if !self.globals.contains_key(&definition) {
            let entry = self.start(definition.item())?;
            self.call(&entry, &[])?;
        }
        let found = self.globals.get(&definition).cloned();
        found.ok_or_else(|| Failure::stuck("a definition is gone"))
    }

    /// The function that defines an item's names, which the caller must now run.
    fn start(&mut self, item: ItemId) -> Outcome {
        if !self.started.insert(item) {
            return Err(needs_itself());
        }
        if !self.entries.contains_key(&item) {
            let entry = self.link(self.program.unit(item));
            self.entries.insert(item, entry);
        }
        Ok(self.entries[&item].clone())
    }

    pub(crate) fn function(&self, head: Head) -> &Linked {
        &self.functions[head.id() as usize]
    }

    /// Where a string literal or a function of the user's own is written.
    pub(crate) fn origin(&self, value: &Value) -> Option<Place> {
        match value {
            Value::Text(text) => self.literals.get(&text.buffer_address()).copied(),
            _ => self.function(value.head().filter(|head| head.is_function())?).own_source(),
        }
    }

    /// The last failure that a native function caught since this was last asked.
    pub(crate) fn take_caught(&mut self) -> Option<Failure> {
        self.caught.take()
    }

    /// The first slot of the stack that the running function does not use.
    fn top(&self) -> usize {
        self.at.base as usize + self.functions[self.at.function as usize].registers
    }

    /// Runs a call whose result goes to the slot `top`, where a `Halt` then finds it.
    fn run(&mut self, top: usize, function: &Value, arguments: &[Value]) -> Outcome {
        let frame = Frame::new(Position::start(link::HALT, top), 0)
            .called(self.at, function.head().unwrap_or(Head::TUPLE));
        self.unwound_from = None;
        self.guard.step()?;
        self.stack.push(&self.guard, frame)?;
        self.stack.lay_out(&self.guard, top + 1, function, arguments)?;
        self.at = self.stack.enter(&self.functions, &self.guard, top + 1, arguments.len())?;
        loop {
            match self.execute()? {
                Pause::Halt(value) => return Ok(value),
                Pause::Link(global) => self.link_global(global)?,
                Pause::Define(global, value) => {
                    let definition = self.functions[self.at.function as usize].global(global)?;
                    self.started.remove(&definition.item());
                    self.globals.insert(definition, value);
                }
                Pause::Native { native, to } => self.call_native(native, to)?,
                Pause::Foreign(id, argument) => {
                    let result = self.call_foreign(id, &argument)?;
                    self.stack.slots[self.at.base as usize + 2] = result;
                }
                Pause::Fail(fault) => return Err(self.failure(fault)?),
            }
        }
    }

    /// Puts a global's value among the function's constants, or starts to compute it. Either way
    /// the instruction that needs it runs again.
    fn link_global(&mut self, global: ConstantId) -> Outcome<()> {
        let function = &mut self.functions[self.at.function as usize];
        let definition = function.global(global)?;
        let again = Position { pc: self.at.pc - 1, ..self.at };
        if let Some(value) = self.globals.get(&definition) {
            function.constants[global as usize] = value.clone();
            self.at = again;
            return Ok(());
        }
        let (entry, top) = (self.start(definition.item())?, self.top());
        self.stack.push(
            &self.guard,
            Frame::new(again, Frame::DISCARD).called(self.at, entry.head().unwrap_or(Head::TUPLE)),
        )?;
        self.stack.lay_out(&self.guard, top, &entry, &[])?;
        self.at = self.stack.enter(&self.functions, &self.guard, top, 0)?;
        Ok(())
    }

    /// Its arguments lie above the running function's registers.
    fn call_native(&mut self, native: &Native, to: Register) -> Outcome<()> {
        let top = self.top();
        let slots = &mut self.stack.slots[top..top + native.arity];
        let arguments: SmallVec<[Value; 4]> = slots.iter_mut().map(Value::take).collect();
        let result = match native.body {
            Body::Calling(body) => body(self, &arguments)?,
            Body::Pure(body) => body(&self.guard, &arguments.iter().collect::<Vec<_>>())?,
        };
        self.unwound_from = None;
        self.guard.admit(&result)?;
        self.stack.slots[(self.at.base + to) as usize].set(result);
        Ok(())
    }

    fn failure(&mut self, fault: Fault) -> Outcome<Box<Failure>> {
        let no_case = |message: &str| Failure::new(Cause::NoCase, message);
        Ok(match fault {
            Fault::NoArm(subject) => {
                let subject = self.stack.slots[(self.at.base + subject) as usize].clone();
                no_case(&format!("no arm matches the value {}", self.print(subject, 20)?.text))
            }
            Fault::UnfitArgument => {
                no_case("an argument of this call does not fit the function's pattern")
            }
            Fault::UnfitLet => no_case("this value does not fit the pattern of its `let`"),
            Fault::Raised => no_case("the program reached `raise`"),
            Fault::Foreign => {
                let name = self.functions[self.at.function as usize].item_name();
                let message = format!(
                    "`{name}` needs code from outside the language, which Hindsight cannot run"
                );
                Failure::new(Cause::Other, message)
            }
            Fault::Broken => Failure::stuck("the program has an error"),
        })
    }

    /// Finds the place in the user's own code that a failure came from. How a library is written is
    /// not the user's concern, so one there is shown at the call that led to it.
    fn locate(&self, failure: &mut Failure) {
        let own_place = |at: Position| self.functions[at.function as usize].own_place(at.pc);
        let is_unfit_argument = self.functions[self.at.function as usize].refuses_argument(self.at);
        let call = || self.stack.newest_first().find(|frame| own_place(frame.caller()).is_some());
        failure.place = own_place(self.at);
        if (failure.place.is_none() || is_unfit_argument)
            && let Some(call) = call()
        {
            if failure.place.is_none()
                && failure.cause == Cause::NoCase
                && call.callee.is_function()
            {
                let name = self.function(call.callee).item_name();
                failure.message = format!("`{name}` has no result for these arguments");
            }
            failure.place = own_place(call.caller());
        }
    }
}

fn needs_itself() -> Box<Failure> {
    Failure::new(Cause::Other, "this value needs itself before it can be computed")
}

impl Host for Machine<'_> {
    fn guard(&self) -> &Guard<'_> {
        &self.guard
    }

    fn call(&mut self, function: &Value, arguments: &[Value]) -> Outcome {
        // Only a call from a native function takes Rust's stack, so that stack counts as memory
        // too.
        const NATIVE_FRAMES_BYTES: usize = 2048;
        let _charge = Charge::new(NATIVE_FRAMES_BYTES);
        let (caller, depth, top) = (self.at, self.stack.depth(), self.top());
        let mut outcome = with_stack(|| self.run(top, function, arguments));
        if let Err(failure) = &mut outcome {
            let unwound_from = self.unwound_from.replace(top);
            if unwound_from.is_none() && failure.place.is_none() {
                self.locate(failure);
            }
            self.stack.unwind(depth, top..unwound_from.unwrap_or(usize::MAX));
            self.started.clear();
        }
        if depth == 0 {
            self.stack.shrink();
        }
        self.at = caller;
        outcome
    }

    fn show(&mut self, value: &Value) -> Outcome<String> {
        Ok(self.print(value.clone(), usize::MAX)?.text)
    }

    fn log(&mut self, line: &str) {
        (self.surroundings.log)(line);
    }

    fn note_caught(&mut self, failure: Failure) {
        self.caught = Some(failure);
    }
}

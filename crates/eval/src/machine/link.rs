//! Makes a unit's code ready for one machine: its constants become values, and its functions get
//! numbers.

use std::cell::Cell;
use std::sync::Arc;

use hir::{Definition, Name};
use runtime::{Failure, Head, Outcome, Place, Value};

use super::Machine;
use super::calls::Position;
use crate::code::{Constant, ConstantId, Fault, Function, Instruction, Operand, Unit};
use crate::paths::no_field;

// The machine's own functions come first.

/// Hands a result to Rust.
pub(super) const HALT: u32 = 0;
/// Stores a result in the thunk that it is the value of.
pub(super) const REMEMBER: u32 = 1;
/// Takes the number of a foreign function, and its argument.
pub(crate) const FOREIGN: Head = Head::closure(2, 2);
/// `&&` and `||` as values. They are here so that [`Instruction::JumpIfDecided`] can know them.
pub(crate) const AND: Head = Head::closure(3, 2);
pub(crate) const OR: Head = Head::closure(4, 2);
/// Function `APPLY_REST + n` applies a result to the `n` arguments that were left over from its
/// call.
pub(super) const APPLY_REST: u32 = 4;
pub(super) const MOST_REST: usize = 8;

pub(crate) struct Linked {
    pub(super) code: Arc<[Instruction]>,
    pub(super) constants: Box<[Value]>,
    pub(super) labels: Box<[Label]>,
    pub(super) registers: usize,
    pub(super) room: usize,
    pub(super) is_library: bool,
    /// The unit and the index there. The machine's own functions have none.
    pub origin: Option<(Arc<Unit>, usize)>,
}

/// One mention of a field. Records of several types may come there, but mostly they are of one, so
/// it remembers where the last had the field. This is an *inline cache*.
pub(super) struct Label {
    name: Name,
    last: Cell<(Head, usize)>,
}

impl Label {
    #[inline(always)]
    pub fn offset_in(&self, record: &Value) -> Outcome<usize> {
        let (head, offset) = self.last.get();
        if record.head() == Some(head) { Ok(offset) } else { self.search(record) }
    }

    #[inline(never)]
    fn search(&self, record: &Value) -> Outcome<usize> {
        let head = record.head().ok_or_else(no_field)?;
        let offset = head.labels().iter().position(|&it| it == self.name).ok_or_else(no_field)?;
        self.last.set((head, offset));
        Ok(offset)
    }
}

pub(super) fn own_functions() -> Vec<Linked> {
    let own = |registers: usize, code: Arc<[Instruction]>| Linked {
        code,
        constants: [].into(),
        labels: [].into(),
        registers,
        room: 2 * registers,
        is_library: true,
        origin: None,
    };
    let remember = [Instruction::Remember, Instruction::Return { value: Operand::Last(1) }];
    let foreign = [Instruction::CallForeign, Instruction::Return { value: Operand::Last(2) }];
    let logic = |undecided: Head| {
        let (left, position) = (Operand::Register(1), undecided.position() as u32);
        [
            Instruction::Expect { value: left, position, otherwise: 2 },
            Instruction::Return { value: Operand::Register(2) },
            Instruction::Return { value: left },
        ]
    };
    let apply_rest = (1..=MOST_REST as u32).map(|count| {
        let (function, arguments) = (Operand::Last(count), (0..count).map(Operand::Last).collect());
        own(count as usize + 1, [Instruction::TailCall { function, arguments }].into())
    });
    [own(1, [Instruction::Halt].into()), own(2, remember.into()), own(3, foreign.into())]
        .into_iter()
        .chain([Head::TRUE, Head::FALSE].map(|undecided| own(3, logic(undecided).into())))
        .chain(apply_rest)
        .collect()
}

impl Machine<'_> {
    /// Gives the closure of the unit's first function.
    pub(super) fn link(&mut self, unit: Arc<Unit>) -> Value {
        let first = self.functions.len() as u32;
        let closure =
            |at: u32| Value::Atom(Head::closure(first + at, unit.functions[at as usize].arity));
        for (index, function) in unit.functions.iter().enumerate() {
            let constants = function.constants.iter().map(|constant| match *constant {
                Constant::Head(head) => Value::Atom(head),
                Constant::Function(at) => closure(at),
                Constant::Global(_) => Value::Atom(Head::UNLINKED),
                Constant::Literal(ref literal, place) => {
                    let value = Value::of(literal);
                    if let (Value::Text(text), Some(expr), false) = (&value, place, unit.is_library)
                    {
                        self.literals.insert(text.buffer_address(), (unit.item, expr));
                    }
                    value
                }
            });
            let label = |&name| Label { name, last: Cell::new((Head::UNLINKED, 0)) };
            let linked = Linked {
                code: function.code.clone(),
                constants: constants.collect(),
                labels: function.labels.iter().map(label).collect(),
                registers: function.registers as usize,
                room: function.room as usize,
                is_library: unit.is_library,
                origin: Some((unit.clone(), index)),
            };
            self.functions.push(linked);
        }
        closure(0)
    }
}

impl Linked {
    pub(super) fn compiled(&self) -> Option<&Function> {
        self.origin.as_ref().map(|(unit, index)| &unit.functions[*index])
    }

    pub(super) fn global(&self, constant: ConstantId) -> Outcome<Definition> {
        match self.compiled().map(|function| &function.constants[constant as usize]) {
            Some(&Constant::Global(definition)) => Ok(definition),
            _ => Err(Failure::stuck("a constant is no definition")),
        }
    }

    pub(super) fn item_name(&self) -> &'static str {
        self.origin.as_ref().map_or("", |(unit, _)| unit.item.name.as_str())
    }

    fn own(&self, expr: impl FnOnce(&Function) -> Option<hir::ExprId>) -> Option<Place> {
        let (unit, index) = self.origin.as_ref().filter(|_| !self.is_library)?;
        Some((unit.item, expr(&unit.functions[*index])?))
    }

    /// Where the function is written, if it is the user's.
    pub(super) fn own_source(&self) -> Option<Place> {
        self.own(|function| function.source)
    }

    /// The place in the source of the instruction before `pc`, if the function is the user's.
    pub(super) fn own_place(&self, pc: u32) -> Option<Place> {
        self.own(|function| function.places[pc.checked_sub(1)? as usize])
    }

    /// Whether it has just failed over a parameter's pattern, which is the fault of its caller.
    pub(super) fn refuses_argument(&self, at: Position) -> bool {
        let last = at.pc.checked_sub(1).map(|pc| &self.code[pc as usize]);
        matches!(last, Some(Instruction::Fail(Fault::UnfitArgument)))
            && self.own_place(at.pc) == self.own_source()
    }
}

//! One function while it is written: its registers, variables, constants and jumps.

use hir::{ExprId, IdentId, Name};
use runtime::Head;
use rustc_hash::FxHashMap;

use crate::code::{
    Constant, ConstantId, Function, Instruction, LabelId, Number, Operand, Register, Target,
};

/// Where a variable's value is.
#[derive(Clone, Copy)]
pub(super) enum Location {
    At(Operand),
    /// The function of the unit with this index. It is in one recursive group with the function
    /// that is being compiled.
    Sibling(u32),
}

/// Until [`Emitter::finish`], a jump's target is the number of one of these.
#[derive(Clone, Copy)]
pub(super) struct Mark(Target);

#[derive(Clone, Copy, Default)]
struct MarkState {
    at: Target,
    is_used: bool,
}

pub(super) struct Emitter {
    pub function: Function,
    code: Vec<Instruction>,
    marks: Vec<MarkState>,
    /// The first free register. They are taken and freed as a stack.
    pub height: Register,
    longest_call: u32,
    pub variables: FxHashMap<IdentId, Location>,
    /// The variables from outside that it uses, in the order of its closure's fields.
    pub captures: Vec<IdentId>,
}

impl Emitter {
    pub fn new(arity: usize, source: Option<ExprId>) -> Emitter {
        let (arity, registers) = (arity as u32, 1 + arity as u32);
        Emitter {
            function: Function { arity, registers, source, ..Function::default() },
            code: Vec::new(),
            marks: Vec::new(),
            height: registers,
            longest_call: 0,
            variables: FxHashMap::default(),
            captures: Vec::new(),
        }
    }

    pub fn register(&mut self) -> Register {
        self.height += 1;
        self.function.registers = self.function.registers.max(self.height);
        self.height - 1
    }

    /// A register that holds the operand, so that its fields can be named.
    pub fn in_register(&mut self, operand: Operand) -> Register {
        if let Operand::Register(register) = operand {
            return register;
        }
        let to = self.register();
        self.emit(Instruction::Move { to, from: operand });
        to
    }

    pub fn constant(&mut self, constant: Constant) -> ConstantId {
        self.function.constants.push(constant);
        self.function.constants.len() as ConstantId - 1
    }

    pub fn head(&mut self, head: Head) -> ConstantId {
        self.constant(Constant::Head(head))
    }

    pub fn label(&mut self, label: Name) -> LabelId {
        self.function.labels.push(label);
        self.function.labels.len() as LabelId - 1
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_at(None, instruction);
    }

    pub fn emit_at(&mut self, place: Option<ExprId>, instruction: Instruction) {
        use Instruction::{Call, Native, TailCall};
        if let Instruction::Build { fields: arguments, .. }
        | Call { arguments, .. }
        | TailCall { arguments, .. }
        | Native { arguments, .. } = &instruction
        {
            self.longest_call = self.longest_call.max(arguments.len() as u32);
        }
        self.code.push(self.with_number_in_place(instruction));
        self.function.places.push(place.or(self.function.source));
    }

    /// Counting and comparing with a literal are so common that they have instructions of their own.
    fn with_number_in_place(&self, instruction: Instruction) -> Instruction {
        let number = |constant: ConstantId| match &self.function.constants[constant as usize] {
            Constant::Literal(literal, _) => Number::of(literal),
            _ => None,
        };
        use Operand::{Constant as Literal, Register};
        match instruction {
            Instruction::Add { to, left: Register(left), right: Literal(right) }
                if let Some(right) = number(right) =>
            {
                Instruction::AddNumber { to, left, right }
            }
            Instruction::Subtract { to, left: Register(left), right: Literal(right) }
                if let Some(right) = number(right).and_then(Number::negated) =>
            {
                Instruction::AddNumber { to, left, right }
            }
            Instruction::JumpIf {
                relation,
                left: Register(left),
                right: Literal(right),
                target,
            } if let Some(right) = number(right) => {
                Instruction::JumpIfNumber { relation, left, right, target }
            }
            other => other,
        }
    }

    pub fn mark(&mut self) -> Mark {
        self.marks.push(MarkState::default());
        Mark(self.marks.len() as Target - 1)
    }

    /// Makes jumps to `mark` land on the next instruction. All of them must have been written.
    pub fn place(&mut self, mark: Mark) {
        self.marks[mark.0 as usize].at = self.code.len() as Target;
    }

    pub fn target(&mut self, mark: Mark) -> Target {
        self.marks[mark.0 as usize].is_used = true;
        mark.0
    }

    pub fn is_used(&self, mark: Mark) -> bool {
        self.marks[mark.0 as usize].is_used
    }

    pub fn jump(&mut self, mark: Mark) {
        let target = self.target(mark);
        self.emit(Instruction::Jump { target });
    }

    pub fn finish(mut self) -> Function {
        for target in self.code.iter_mut().flat_map(Instruction::targets_mut) {
            *target = self.marks[*target as usize].at;
        }
        super::last_use::mark(&mut self.code);
        let room = self.function.registers + 1 + self.longest_call;
        Function { code: self.code.into(), room, ..self.function }.with_digest()
    }
}

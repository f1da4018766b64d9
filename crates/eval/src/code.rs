//! The code that the compiler writes and the machine runs.
//!
//! Each call has its own *registers*. Register 0 holds the closure that was called, so a captured
//! variable is one of that register's fields. The arguments come next, and then locals and
//! intermediate results. An instruction names its inputs directly, so
//!
//! ```text
//! size tree = case tree of
//!     Leaf -> 0
//!     Node left _ right -> size left + size right
//! ```
//!
//! takes six, where `r1.0` is the first field of register 1, and `r2!` the last use of register 2:
//!
//! ```text
//!     switch r1 [leaf, node]
//! leaf:  return 0
//! node:  r3 = call size [r1.0]
//!        r4 = call size [r1.2]
//!        r2 = add r3! r4!
//!        return r2!
//! ```
//!
//! See Ierusalimschy, de Figueiredo and Celes, "The Implementation of Lua 5.0", 2005.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use hir::{Definition, ExprId, Float, ItemId, Literal, Name};
use runtime::{Head, Native, Relation, Value};

pub(crate) type Register = u32;
/// The index of an instruction. Every jump goes forward: a loop is a tail call.
pub(crate) type Target = u32;
/// An index into [`Function::constants`].
pub(crate) type ConstantId = u32;
/// An index into [`Function::labels`].
pub(crate) type LabelId = u32;

pub(crate) const OWN_CLOSURE: Register = 0;

/// The code of one top-level item, or of one expression.
#[derive(PartialEq, Eq)]
pub struct Unit {
    pub(crate) item: ItemId,
    /// Whether a failure in it is better shown at the call that led there.
    pub(crate) is_library: bool,
    /// The first takes no arguments. It defines the item's names, or gives the expression's value.
    pub(crate) functions: Vec<Function>,
    /// A hash of all the above.
    pub(crate) digest: u64,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Function {
    pub arity: u32,
    pub registers: u32,
    /// The registers, and after them the function and the arguments of its longest call.
    pub room: u32,
    pub code: Arc<[Instruction]>,
    pub constants: Vec<Constant>,
    /// One for each time that the code names a field.
    pub labels: Vec<Name>,
    /// The expression that it was compiled from, if any.
    pub source: Option<ExprId>,
    /// For each instruction, the expression at which to show its failure.
    pub places: Vec<Option<ExprId>>,
    pub title: Option<Title>,
    /// A hash of what it does, apart from which of the unit's other functions it names.
    pub digest: u64,
}

/// What a function is called, where it may be printed by name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Title {
    Constructor(Name),
    Eliminator(Name),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Literal(Literal, Option<ExprId>),
    Head(Head),
    /// A closure of this function of the same unit, with nothing captured.
    Function(u32),
    /// It is [`Head::UNLINKED`] until an [`Instruction::Global`] or a call first needs it.
    Global(Definition),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Register(Register),
    /// A register that is not read again, so that its value can be moved rather than shared.
    Last(Register),
    Constant(ConstantId),
    Field(Register, u32),
}

/// A literal that an instruction holds itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    Int(i64),
    Float(Float),
}

impl Number {
    pub fn of(literal: &Literal) -> Option<Number> {
        match *literal {
            Literal::Int(whole) => Some(Number::Int(whole)),
            Literal::Float(float) | Literal::Number(float) => Some(Number::Float(float)),
            _ => None,
        }
    }

    pub fn negated(self) -> Option<Number> {
        match self {
            Number::Int(whole) => whole.checked_neg().map(Number::Int),
            Number::Float(float) => Some(Number::Float(Float::new(-float.get()))),
        }
    }

    /// How `value` compares with this number.
    #[inline(always)]
    pub fn order_of(self, value: &Value) -> Option<Ordering> {
        match (value, self) {
            (Value::Float(value), Number::Float(own)) => value.get().partial_cmp(&own.get()),
            (Value::Int(value), Number::Int(own)) => value.partial_cmp(&own),
            _ => None,
        }
    }
}

pub(crate) type Operands = Box<[Operand]>;

/// An instruction with a field `to` writes its result to that register, after reading all its
/// operands.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Instruction {
    Move {
        to: Register,
        from: Operand,
    },
    Global {
        to: Register,
        global: ConstantId,
    },
    Define {
        global: ConstantId,
        value: Operand,
    },

    Add {
        to: Register,
        left: Operand,
        right: Operand,
    },
    AddNumber {
        to: Register,
        left: Register,
        right: Number,
    },
    Subtract {
        to: Register,
        left: Operand,
        right: Operand,
    },
    Multiply {
        to: Register,
        left: Operand,
        right: Operand,
    },
    Divide {
        to: Register,
        left: Operand,
        right: Operand,
    },
    Native {
        to: Register,
        native: &'static Native,
        arguments: Operands,
    },

    /// A tuple, a record, a constructor's value or a closure, as the constant `head` says.
    Build {
        to: Register,
        head: ConstantId,
        fields: Operands,
    },
    /// The items come last first, which is how a list is built.
    Prepend {
        to: Register,
        items: Operands,
        rest: Operand,
    },
    /// The closure of another function of the same recursive group, which captures the same.
    Sibling {
        to: Register,
        head: ConstantId,
        closure: Operand,
    },
    Delay {
        to: Register,
        closure: Operand,
    },
    Get {
        to: Register,
        record: Operand,
        label: LabelId,
    },
    /// The record with new values for the fields of `first_label` and the labels after it.
    Update {
        to: Register,
        record: Operand,
        first_label: LabelId,
        values: Operands,
    },

    Jump {
        target: Target,
    },
    JumpIf {
        relation: Relation,
        left: Operand,
        right: Operand,
        target: Target,
    },
    JumpIfNumber {
        relation: Relation,
        left: Register,
        right: Number,
        target: Target,
    },
    /// Jumps if the function is `&&` with `false`, or `||` with `true`.
    JumpIfDecided {
        function: Operand,
        target: Target,
    },
    /// Jumps unless the value is the case of its type at `position`.
    Expect {
        value: Operand,
        position: u32,
        otherwise: Target,
    },
    /// Jumps by which case of its type the value is.
    Switch {
        value: Operand,
        targets: Box<[Target]>,
    },

    /// Any number of arguments will do. With none, it evaluates a thunk and gives any other value back.
    Call {
        to: Register,
        function: Operand,
        arguments: Operands,
    },
    TailCall {
        function: Operand,
        arguments: Operands,
    },
    Return {
        value: Operand,
    },
    Fail(Fault),

    /// Stores register 1 in the thunk in register 0. Only the machine's own code has the last three.
    Remember,
    /// Applies the foreign function whose number is in register 1 to register 2, and puts the result there.
    CallForeign,
    /// Gives register 0 to the Rust code that called the machine.
    Halt,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    /// No arm matches the value in this register.
    NoArm(Register),
    UnfitArgument,
    UnfitLet,
    Raised,
    Foreign,
    /// The program has an error, and should not have been run.
    Broken,
}

impl Function {
    pub fn with_digest(self) -> Function {
        let mut hasher = DefaultHasher::new();
        (self.arity, &self.code, &self.labels).hash(&mut hasher);
        for constant in &self.constants {
            match constant {
                Constant::Literal(literal, _) => literal.hash(&mut hasher),
                Constant::Function(_) => hasher.write_u8(0),
                Constant::Head(_) | Constant::Global(_) => constant.hash(&mut hasher),
            }
        }
        Function { digest: hasher.finish(), ..self }
    }
}

impl Unit {
    pub(crate) fn new(item: ItemId, is_library: bool, functions: Vec<Function>) -> Unit {
        let mut hasher = DefaultHasher::new();
        for function in &functions {
            (function.digest, &function.constants, &function.places).hash(&mut hasher);
        }
        Unit { item, is_library, functions, digest: hasher.finish() }
    }

    /// The top-level definitions that the code names.
    pub(crate) fn globals(&self) -> impl Iterator<Item = Definition> {
        self.functions.iter().flat_map(|function| &function.constants).filter_map(|constant| {
            if let Constant::Global(global) = constant { Some(*global) } else { None }
        })
    }
}

impl Instruction {
    pub fn written(&self) -> Option<Register> {
        use Instruction::*;
        match *self {
            Move { to, .. } | Global { to, .. } | Native { to, .. } | Call { to, .. } => Some(to),
            Add { to, .. } | Subtract { to, .. } | Multiply { to, .. } | Divide { to, .. } => {
                Some(to)
            }
            Build { to, .. } | Prepend { to, .. } | Sibling { to, .. } | Delay { to, .. } => {
                Some(to)
            }
            Get { to, .. } | Update { to, .. } | AddNumber { to, .. } => Some(to),
            _ => None,
        }
    }

    /// A register that it reads without an [`Operand`].
    pub fn read_in_place(&self) -> Option<Register> {
        use Instruction::*;
        match *self {
            AddNumber { left, .. } | JumpIfNumber { left, .. } | Fail(Fault::NoArm(left)) => {
                Some(left)
            }
            _ => None,
        }
    }

    /// In the order in which the machine reads them.
    pub fn operands_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Operand> {
        use Instruction::*;
        let (first, rest): (Option<&mut Operand>, &mut [Operand]) = match self {
            Move { from: only, .. }
            | Define { value: only, .. }
            | Sibling { closure: only, .. }
            | Delay { closure: only, .. }
            | Get { record: only, .. }
            | JumpIfDecided { function: only, .. }
            | Expect { value: only, .. }
            | Switch { value: only, .. }
            | Return { value: only } => (Some(only), &mut []),
            Add { left, right, .. }
            | Subtract { left, right, .. }
            | Multiply { left, right, .. }
            | Divide { left, right, .. }
            | JumpIf { left, right, .. } => (Some(left), std::slice::from_mut(right)),
            Native { arguments: all, .. } | Build { fields: all, .. } => (None, all),
            Prepend { rest: first, items: others, .. }
            | Update { record: first, values: others, .. }
            | Call { function: first, arguments: others, .. }
            | TailCall { function: first, arguments: others } => (Some(first), others),
            AddNumber { .. } | JumpIfNumber { .. } => (None, &mut []),
            Global { .. } | Jump { .. } | Fail(_) | Remember | CallForeign | Halt => {
                (None, &mut [])
            }
        };
        first.into_iter().chain(rest)
    }

    pub fn targets_mut(&mut self) -> &mut [Target] {
        use Instruction::*;
        match self {
            Jump { target }
            | JumpIf { target, .. }
            | JumpIfNumber { target, .. }
            | JumpIfDecided { target, .. }
            | Expect { otherwise: target, .. } => std::slice::from_mut(target),
            Switch { targets, .. } => targets,
            _ => &mut [],
        }
    }

    /// Whether the next instruction may run after it.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        !matches!(self, Jump { .. } | Switch { .. } | TailCall { .. } | Return { .. } | Fail(_))
    }
}

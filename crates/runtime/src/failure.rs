//! Why evaluation stopped without a value.

use hir::{ExprId, ItemId};

/// The failure is boxed so that a success fits in two registers.
pub type Outcome<T = crate::Value> = Result<T, Box<Failure>>;

pub type Place = (ItemId, ExprId);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub cause: Cause,
    pub message: String,
    /// In the user's own code. The machine fills it in.
    pub place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The program reached code that stands for some still to be written, with this note.
    Unfinished(String),
    DivisionByZero,
    ComparedFunctions,
    /// No pattern fits a value, or the program gave up on it.
    NoCase,
    /// Any other failure of the program's own making.
    Other,
    MemoryLimit,
    TimeLimit,
    Interrupted,
    /// A value had the wrong shape, which no well-typed program can bring about.
    Stuck,
}

impl Failure {
    #[cold]
    pub fn new(cause: Cause, message: impl Into<String>) -> Box<Self> {
        Box::new(Failure { cause, message: message.into(), place: None })
    }

    #[cold]
    pub fn stuck(reason: &str) -> Box<Self> {
        Failure::new(Cause::Stuck, format!("evaluation is stuck: {reason}"))
    }

    #[cold]
    pub fn wrong_operands() -> Box<Self> {
        Failure::stuck("an operator has operands of the wrong kind")
    }

    #[cold]
    pub fn compared_functions() -> Box<Self> {
        Failure::new(Cause::ComparedFunctions, "functions cannot be compared")
    }

    pub fn is_stuck(&self) -> bool {
        self.cause == Cause::Stuck
    }

    /// Whether the program itself failed. Nothing may carry on after any other failure.
    pub fn can_be_caught(&self) -> bool {
        use Cause::{Interrupted, MemoryLimit, Stuck, TimeLimit};
        !matches!(self.cause, MemoryLimit | TimeLimit | Interrupted | Stuck)
    }
}

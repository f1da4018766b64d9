//! A pattern as instructions for the search.
//!
//! The search has *registers*, which it restores when it backtracks. Each group has two, for where
//! it starts and ends. Each loop has two more: how many rounds it has made, and where the present
//! one began.

use std::ops::Range;

use syntax::with_stack;

use super::class::Class;
use super::parse::{Assertion, Count, Node};

pub(super) struct Program {
    pub instructions: Vec<Instruction>,
    /// The whole match is group 0, and is counted.
    pub groups: usize,
    pub registers: usize,
    pub flags: Flags,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignores_case: bool,
    pub is_multiline: bool,
}

/// A lookbehind reads the text from right to left.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// A field called `to` is the index of an instruction.
pub(super) enum Instruction {
    Unit(Class, Direction),
    /// As many units as it can get, read forward. A loop would need a choice for each.
    Run(Class, Count),
    Assert(Assertion),
    BackReference(usize, Direction),
    /// Puts the place in the text into a register.
    Save(usize),
    /// Goes on with the next instruction, and if that fails, with another.
    Fork {
        to: usize,
    },
    Jump {
        to: usize,
    },
    /// What it looks for follows it, and ends in `Accept`.
    Lookaround {
        is_negated: bool,
        to: usize,
    },
    EnterLoop(Loop),
    /// Chooses between the round that follows it and leaving the loop.
    Choose {
        own: Loop,
        count: Count,
        to: usize,
    },
    /// Each round forgets what the groups in it captured in the one before.
    BeginRound {
        own: Loop,
        groups: Range<usize>,
    },
    EndRound {
        own: Loop,
        least: usize,
        to: usize,
    },
    Accept,
}

/// The registers of a loop.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub rounds: usize,
    pub round_start: usize,
}

/// The registers for the start and the end of a group.
pub(super) fn registers_of(group: usize) -> [usize; 2] {
    [2 * group, 2 * group + 1]
}

impl Program {
    pub fn new(pattern: Node, inner_groups: usize, flags: Flags) -> Program {
        let groups = inner_groups + 1;
        let mut program =
            Program { instructions: Vec::new(), groups, registers: 2 * groups, flags };
        program.add(Node::Group(0, Box::new(pattern)), Direction::Forward);
        program.push(Instruction::Accept);
        program
    }

    fn push(&mut self, instruction: Instruction) -> usize {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Makes an earlier instruction lead to the one that is added next.
    fn lead_here(&mut self, from: usize) {
        use Instruction::{Choose, Fork, Jump, Lookaround};
        let here = self.instructions.len();
        if let Fork { to } | Jump { to } | Lookaround { to, .. } | Choose { to, .. } =
            &mut self.instructions[from]
        {
            *to = here;
        }
    }

    fn add(&mut self, node: Node, direction: Direction) {
        with_stack(|| match node {
            Node::Unit(class) => self.instructions.push(Instruction::Unit(class, direction)),
            Node::Assertion(assertion) => self.instructions.push(Instruction::Assert(assertion)),
            Node::BackReference(group) => {
                self.instructions.push(Instruction::BackReference(group, direction));
            }
            Node::Sequence(mut terms) => {
                if direction == Direction::Backward {
                    terms.reverse();
                }
                terms.into_iter().for_each(|term| self.add(term, direction));
            }
            Node::Alternatives(all) => self.add_alternatives(all, direction),
            Node::Group(number, inner) => {
                let mut ends = registers_of(number);
                if direction == Direction::Backward {
                    ends.reverse();
                }
                self.push(Instruction::Save(ends[0]));
                self.add(*inner, direction);
                self.push(Instruction::Save(ends[1]));
            }
            Node::Lookaround { is_behind, is_negated, inner } => {
                let start = self.push(Instruction::Lookaround { is_negated, to: 0 });
                self.add(*inner, if is_behind { Direction::Backward } else { Direction::Forward });
                self.push(Instruction::Accept);
                self.lead_here(start);
            }
            Node::Repeat { count, groups, inner } => match *inner {
                Node::Unit(class) if count.is_greedy && direction == Direction::Forward => {
                    self.instructions.push(Instruction::Run(class, count));
                }
                inner => self.add_loop(count, groups, inner, direction),
            },
        });
    }

    fn add_alternatives(&mut self, mut all: Vec<Node>, direction: Direction) {
        let (last, mut exits) = (all.pop(), Vec::new());
        for alternative in all {
            let fork = self.push(Instruction::Fork { to: 0 });
            self.add(alternative, direction);
            exits.push(self.push(Instruction::Jump { to: 0 }));
            self.lead_here(fork);
        }
        last.into_iter().for_each(|last| self.add(last, direction));
        exits.into_iter().for_each(|exit| self.lead_here(exit));
    }

    fn add_loop(&mut self, count: Count, groups: Range<usize>, inner: Node, direction: Direction) {
        let own = Loop { rounds: self.registers, round_start: self.registers + 1 };
        self.registers += 2;
        self.push(Instruction::EnterLoop(own));
        let choice = self.push(Instruction::Choose { own, count, to: 0 });
        self.push(Instruction::BeginRound { own, groups });
        self.add(inner, direction);
        self.push(Instruction::EndRound { own, least: count.least, to: choice });
        self.lead_here(choice);
    }
}

//! Runs a program on a text, by backtracking.
//!
//! At a choice the search takes the preferred way, and leaves the other on a *trail*. The old value
//! of each register that it changes goes there too. When an instruction fails, the trail is undone
//! as far as the latest choice, and the search takes the other way from there.
//!
//! This can take exponential time, as it does in JavaScript. So each instruction is a step of the
//! [`Guard`], and the trail counts against the memory limit.

use std::ops::Range;

use runtime::{Guard, Outcome};
use syntax::with_stack;

use super::class::{Class, is_in_word, is_line_end, without_case};
use super::parse::{Assertion, Count};
use super::program::{Direction, Instruction, Program, registers_of};

/// In the register of a group that has captured nothing.
const UNSET: usize = usize::MAX;

pub(super) struct Match {
    pub range: Range<usize>,
    pub groups: Vec<Option<Range<usize>>>,
}

/// An instruction, and a place in the text.
#[derive(Clone, Copy)]
struct State {
    next: usize,
    at: usize,
}

enum Trail {
    /// Go on from this state, and if that fails, from each earlier place down to `leftmost`.
    Choice {
        state: State,
        leftmost: usize,
    },
    Change {
        register: usize,
        old: usize,
    },
}

struct Search<'s> {
    guard: &'s Guard<'s>,
    program: &'s Program,
    text: &'s [u16],
    registers: Vec<usize>,
    trail: Vec<Trail>,
}

impl Program {
    /// The first match that starts at `start` or later.
    pub fn search(&self, guard: &Guard<'_>, text: &[u16], start: usize) -> Outcome<Option<Match>> {
        let registers = vec![UNSET; self.registers];
        let mut search = Search { guard, program: self, text, registers, trail: Vec::new() };
        for at in start..=text.len() {
            if search.reaches_accept(State { next: 0, at })? {
                let groups = (1..self.groups).map(|group| search.captured(group)).collect();
                return Ok(search.captured(0).map(|range| Match { range, groups }));
            }
        }
        Ok(None)
    }
}

impl Search<'_> {
    /// If it does not, the registers and the trail are as they were.
    fn reaches_accept(&mut self, mut state: State) -> Outcome<bool> {
        let floor = self.trail.len();
        while !matches!(self.program.instructions[state.next], Instruction::Accept) {
            self.guard.step()?;
            match self.execute(state)?.or_else(|| self.backtrack(floor)) {
                Some(later) => state = later,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The state after one instruction, or `None` if that fails.
    fn execute(&mut self, State { next, at }: State) -> Outcome<Option<State>> {
        let onward = |at| State { next: next + 1, at };
        let jump = |to| State { next: to, at };
        Ok(match self.program.instructions[next] {
            Instruction::Unit(ref class, direction) => {
                let read = self.read(at, 1, direction);
                read.filter(|(units, _)| self.admits(class, units[0])).map(|(_, end)| onward(end))
            }
            Instruction::Run(ref class, count) => self.run(class, count, onward(at))?,
            Instruction::Assert(assertion) => self.holds(assertion, at).then(|| onward(at)),
            Instruction::BackReference(group, direction) => {
                self.again(group, at, direction)?.map(onward)
            }
            Instruction::Save(register) => {
                self.set(register, at)?;
                Some(onward(at))
            }
            Instruction::Fork { to } => self.prefer(onward(at), jump(to))?,
            Instruction::Jump { to } => Some(jump(to)),
            Instruction::Lookaround { is_negated, to } => {
                (self.looks_at(onward(at), is_negated)? != is_negated).then(|| jump(to))
            }
            Instruction::EnterLoop(own) => {
                self.set(own.rounds, 0)?;
                Some(onward(at))
            }
            Instruction::Choose { own, count, to } => match self.registers[own.rounds] {
                rounds if rounds < count.least => Some(onward(at)),
                rounds if rounds == count.most => Some(jump(to)),
                _ if count.is_greedy => self.prefer(onward(at), jump(to))?,
                _ => self.prefer(jump(to), onward(at))?,
            },
            Instruction::BeginRound { own, ref groups } => {
                self.set(own.round_start, at)?;
                for register in groups.clone().flat_map(registers_of) {
                    self.guard.step()?;
                    self.set(register, UNSET)?;
                }
                Some(onward(at))
            }
            Instruction::EndRound { own, least, to } => {
                let rounds = self.registers[own.rounds];
                self.set(own.rounds, rounds + 1)?;
                // An optional round that reads nothing could be repeated for ever.
                (rounds < least || at != self.registers[own.round_start]).then(|| jump(to))
            }
            Instruction::Accept => Some(State { next, at }),
        })
    }

    fn leave(&mut self, entry: Trail) -> Outcome<()> {
        if self.trail.len() == self.trail.capacity() {
            // It is about to be copied into one twice as long.
            self.guard.reserve(3 * size_of_val(&*self.trail))?;
        }
        self.trail.push(entry);
        Ok(())
    }

    fn set(&mut self, register: usize, value: usize) -> Outcome<()> {
        let old = std::mem::replace(&mut self.registers[register], value);
        if old == value { Ok(()) } else { self.leave(Trail::Change { register, old }) }
    }

    fn prefer(&mut self, first: State, second: State) -> Outcome<Option<State>> {
        self.leave(Trail::Choice { state: second, leftmost: second.at })?;
        Ok(Some(first))
    }

    /// Undoes the trail as far as its latest choice, but leaves its first `floor` entries.
    fn backtrack(&mut self, floor: usize) -> Option<State> {
        while self.trail.len() > floor {
            match self.trail.pop()? {
                Trail::Change { register, old } => self.registers[register] = old,
                Trail::Choice { state, leftmost } => {
                    if state.at > leftmost {
                        let earlier = State { at: state.at - 1, ..state };
                        self.trail.push(Trail::Choice { state: earlier, leftmost });
                    }
                    return Some(state);
                }
            }
        }
        None
    }

    /// Whether the inside of a lookaround matches. Its choices are final, and what it has captured
    /// is kept unless it is negated.
    fn looks_at(&mut self, inside: State, is_negated: bool) -> Outcome<bool> {
        let floor = self.trail.len();
        let is_found = with_stack(|| self.reaches_accept(inside))?;
        let is_choice = |entry: &mut Trail| matches!(entry, Trail::Choice { .. });
        self.trail.extract_if(floor.., is_choice).for_each(drop);
        if is_negated {
            self.backtrack(floor);
        }
        Ok(is_found)
    }

    fn run(&mut self, class: &Class, count: Count, after: State) -> Outcome<Option<State>> {
        let mut length = 0;
        for &unit in self.text[after.at..].iter().take(count.most) {
            self.guard.step()?;
            if !self.admits(class, unit) {
                break;
            }
            length += 1;
        }
        let state = State { at: after.at + length, ..after };
        if length > count.least {
            let shorter = State { at: state.at - 1, ..state };
            self.leave(Trail::Choice { state: shorter, leftmost: after.at + count.least })?;
        }
        Ok((length >= count.least).then_some(state))
    }

    /// The place after another copy of what a group has captured.
    fn again(&self, group: usize, at: usize, direction: Direction) -> Outcome<Option<usize>> {
        let wanted = &self.text[self.captured(group).unwrap_or_default()];
        let Some((found, end)) = self.read(at, wanted.len(), direction) else { return Ok(None) };
        for (&a, &b) in wanted.iter().zip(found) {
            self.guard.step()?;
            if a != b && !(self.program.flags.ignores_case && without_case(a) == without_case(b)) {
                return Ok(None);
            }
        }
        Ok(Some(end))
    }

    /// So many units beside a place, and the place on their other side.
    fn read(&self, at: usize, length: usize, direction: Direction) -> Option<(&[u16], usize)> {
        Some(match direction {
            Direction::Forward => (self.text.get(at..at + length)?, at + length),
            Direction::Backward => (&self.text[at.checked_sub(length)?..at], at - length),
        })
    }

    fn captured(&self, group: usize) -> Option<Range<usize>> {
        let [start, end] = registers_of(group).map(|register| self.registers[register]);
        (start != UNSET && end != UNSET).then_some(start..end)
    }

    fn admits(&self, class: &Class, unit: u16) -> bool {
        class.admits(unit, self.program.flags.ignores_case)
    }

    fn holds(&self, assertion: Assertion, at: usize) -> bool {
        let (before, after) = (self.text[..at].last().copied(), self.text.get(at).copied());
        let ends_line = |unit| self.program.flags.is_multiline && is_line_end(unit);
        let is_boundary = before.is_some_and(is_in_word) != after.is_some_and(is_in_word);
        match assertion {
            Assertion::Start => before.is_none_or(ends_line),
            Assertion::End => after.is_none_or(ends_line),
            Assertion::WordBoundary => is_boundary,
            Assertion::NoWordBoundary => !is_boundary,
        }
    }
}

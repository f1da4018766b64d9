//! Finds the last use of each register's value.
//!
//! There the machine moves the value rather than sharing it. That spares the reference counts, lets
//! a record be updated in place when nobody else holds it, and frees a list while it is walked.
//!
//! This is liveness analysis. A register is *live* at an instruction if some path from there reads
//! it before writing it. Every jump goes forward, so one pass from the end is enough.

use crate::code::{Instruction, Operand, Register};

/// A set of the first registers. The others count as always live, which keeps the pass linear.
type Live = u128;

fn bit(register: Register) -> Live {
    Live::checked_shl(1, register).unwrap_or(0)
}

pub(super) fn mark(code: &mut [Instruction]) {
    let mut live_at: Vec<Live> = vec![0; code.len() + 1];
    for (at, instruction) in code.iter_mut().enumerate().rev() {
        let mut live = if instruction.falls_through() { live_at[at + 1] } else { 0 };
        for &mut target in instruction.targets_mut() {
            live |= live_at[target as usize];
        }
        live &= !instruction.written().map_or(0, bit);
        live |= instruction.read_in_place().map_or(0, bit);
        for operand in instruction.operands_mut().rev() {
            match *operand {
                Operand::Register(register) if !live & bit(register) != 0 => {
                    *operand = Operand::Last(register);
                    live |= bit(register);
                }
                Operand::Field(register, _) => live |= bit(register),
                _ => {}
            }
        }
        live_at[at] = live;
    }
}

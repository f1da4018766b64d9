//! The limits that all long or large work must heed.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::{Cause, Failure, Outcome, heap};

/// How many steps pass between two looks at the clock and at the user's wish to stop.
const STEPS_BETWEEN_CHECKS: u32 = 1024;

pub struct Guard<'a> {
    memory_bytes: usize,
    is_interrupted: &'a dyn Fn() -> bool,
    /// When the work started, and how long it may take.
    time: Cell<Option<(Instant, Duration)>>,
    steps_until_check: Cell<u32>,
}

impl<'a> Guard<'a> {
    pub fn new(memory_mib: usize, is_interrupted: &'a dyn Fn() -> bool) -> Self {
        Guard {
            memory_bytes: memory_mib.saturating_mul(1 << 20),
            is_interrupted,
            time: Cell::new(None),
            steps_until_check: Cell::new(0),
        }
    }

    /// Gives the work from now on this long.
    pub fn start_clock(&self, limit: Duration) {
        self.time.set(Some((Instant::now(), limit)));
    }

    /// To be called once in each round of a loop that may be long.
    #[inline]
    pub fn step(&self) -> Outcome<()> {
        match self.steps_until_check.get().checked_sub(1) {
            Some(left) => {
                self.steps_until_check.set(left);
                Ok(())
            }
            None => self.check(),
        }
    }

    /// To be called before work that takes this many more bytes at once.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Outcome<()> {
        if heap::bytes_in_use().saturating_add(bytes) < self.memory_bytes {
            return Ok(());
        }
        Err(self.out_of_memory())
    }

    /// To be called before a list of this many items is built at once.
    pub fn reserve_list(&self, items: usize) -> Outcome<()> {
        const CELL_BYTES: usize = 64;
        self.reserve(items.saturating_mul(CELL_BYTES))
    }

    /// To be called before a string of this many code units is built at once.
    pub fn reserve_text(&self, units: usize) -> Outcome<()> {
        self.reserve(units.saturating_mul(size_of::<u16>()))
    }

    #[cold]
    fn check(&self) -> Outcome<()> {
        self.steps_until_check.set(STEPS_BETWEEN_CHECKS);
        if (self.is_interrupted)() {
            return Err(Failure::new(Cause::Interrupted, "interrupted"));
        }
        if let Some((started, limit)) = self.time.get()
            && started.elapsed() > limit
        {
            let seconds = limit.as_secs_f64();
            return Err(Failure::new(Cause::TimeLimit, limit_message("time", seconds, "s")));
        }
        self.reserve(0)
    }

    #[cold]
    fn out_of_memory(&self) -> Box<Failure> {
        Failure::new(Cause::MemoryLimit, limit_message("memory", self.memory_bytes >> 20, "MiB"))
    }
}

fn limit_message(resource: &str, amount: impl std::fmt::Display, unit: &str) -> String {
    format!(
        "stopped at the {resource} limit of {amount} {unit}; the program may be endless, or need a higher limit"
    )
}

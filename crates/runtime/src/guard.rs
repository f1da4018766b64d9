//! The limits that all long or large work must heed.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::{Cause, Failure, Outcome, Value, heap};

/// How many steps pass between two looks at the clock and at the user's wish to stop.
const STEPS_BETWEEN_CHECKS: u32 = 1024;

/// One string or run of bytes may take only this fraction of the memory limit. Work on one makes
/// copies that are not counted, some of them several times its size, and those then still fit.
const SHARE_OF_ONE_BUFFER: usize = 16;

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

    pub fn set_memory_limit(&mut self, memory_mib: usize) {
        self.memory_bytes = memory_mib.saturating_mul(1 << 20);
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
        self.reserve_buffer(units.saturating_mul(size_of::<u16>()))
    }

    /// To be called before a string or a run of bytes of this size is built, and while it grows.
    pub fn reserve_buffer(&self, bytes: usize) -> Outcome<()> {
        self.limit_buffer(bytes)?;
        self.reserve(bytes)
    }

    /// To be called on what a native function has made.
    #[inline]
    pub fn admit(&self, result: &Value) -> Outcome<()> {
        if let Value::Text(text) = result {
            self.limit_buffer(text.length() * size_of::<u16>())?;
        }
        self.reserve(0)
    }

    #[inline]
    fn limit_buffer(&self, bytes: usize) -> Outcome<()> {
        if bytes <= self.memory_bytes / SHARE_OF_ONE_BUFFER {
            return Ok(());
        }
        Err(self.buffer_too_long())
    }

    #[cold]
    fn buffer_too_long(&self) -> Box<Failure> {
        let limit = self.memory_bytes >> 20;
        let message = format!(
            "stopped at a text or a run of bytes that takes over 1/{SHARE_OF_ONE_BUFFER} of the \
             memory limit of {limit} MiB; the program may be endless, or need a higher limit"
        );
        Failure::new(Cause::MemoryLimit, message)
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

//! Counts the memory that values hold, and frees them without deep recursion.
//!
//! Values never leave the thread that made them, and hold no cycles, so reference counts free them
//! all and a count for each thread is exact.

use std::cell::{Cell, RefCell};

use crate::Value;

thread_local! {
    static BYTES: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static HAS_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// What `Rc` adds to each allocation.
pub(crate) const COUNTS_BYTES: usize = 2 * size_of::<usize>();

#[inline]
pub(crate) fn bytes_in_use() -> usize {
    BYTES.with(Cell::get)
}

#[inline]
pub(crate) fn allocated(bytes: usize) {
    BYTES.with(|count| count.set(count.get() + bytes));
}

#[inline]
pub(crate) fn freed(bytes: usize) {
    BYTES.with(|count| count.set(count.get() - bytes));
}

/// Memory that is no value's, and counts against the limit for as long as this lives.
#[derive(Default)]
pub struct Charge(usize);

impl Charge {
    #[inline]
    pub fn new(bytes: usize) -> Charge {
        allocated(bytes);
        Charge(bytes)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        freed(self.0);
    }
}

/// Drops the parts of a value that is being freed. A list of a million items is a chain of a million
/// drops, so past a small depth the rest is left for the outermost one to finish.
#[inline]
pub(crate) fn release(parts: &mut [Value]) {
    const DEEPEST: usize = 64;
    DROP_DEPTH.with(|depth| {
        let outer = depth.get();
        if outer == DEEPEST {
            return postpone(parts);
        }
        depth.set(outer + 1);
        parts.iter_mut().for_each(Value::clear);
        if outer == 0 && HAS_POSTPONED.with(Cell::get) {
            drop_postponed();
        }
        depth.set(outer);
    });
}

#[cold]
fn postpone(parts: &mut [Value]) {
    HAS_POSTPONED.set(true);
    POSTPONED.with_borrow_mut(|postponed| {
        postponed.extend(parts.iter_mut().filter(|part| part.is_counted()).map(Value::take));
    });
}

#[cold]
fn drop_postponed() {
    while let Some(next) = POSTPONED.with_borrow_mut(Vec::pop) {
        drop(next);
    }
    HAS_POSTPONED.set(false);
}

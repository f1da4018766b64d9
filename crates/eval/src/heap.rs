//! Shared values that are counted against the memory limit, and freed without deep recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

thread_local! {
    static BYTES: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The bytes that this thread's values hold.
pub(crate) fn bytes_in_use() -> usize {
    BYTES.get()
}

pub(crate) struct Heap<T: 'static>(Rc<Counted<T>>);

struct Counted<T: 'static> {
    /// Absent only while it is dropped.
    value: Option<T>,
    bytes: usize,
}

impl<T> Heap<T> {
    pub fn new(value: T) -> Self {
        Heap::holding(value, 0)
    }

    /// For a value that owns `extra` bytes besides itself.
    pub fn holding(value: T, extra: usize) -> Self {
        let bytes = (size_of::<Counted<T>>() + 2 * size_of::<usize>() + extra).next_multiple_of(16);
        BYTES.set(BYTES.get() + bytes);
        Heap(Rc::new(Counted { value: Some(value), bytes }))
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        Rc::get_mut(&mut self.0)?.value.as_mut()
    }
}

impl<T> Clone for Heap<T> {
    fn clone(&self) -> Self {
        Heap(self.0.clone())
    }
}

impl<T> std::ops::Deref for Heap<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.value.as_ref().expect("a value is present until it is dropped")
    }
}

impl<T> Drop for Counted<T> {
    /// A list of a million items is a chain of a million drops. Past a small depth, the rest is
    /// left for the outermost drop to finish.
    fn drop(&mut self) {
        const DEEPEST: usize = 64;
        BYTES.set(BYTES.get() - self.bytes);
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST {
            return POSTPONED
                .with_borrow_mut(|postponed| postponed.push(Box::new(self.value.take())));
        }
        DROP_DEPTH.set(depth + 1);
        self.value = None;
        while depth == 0
            && let Some(next) = POSTPONED.with_borrow_mut(Vec::pop)
        {
            drop(next);
        }
        DROP_DEPTH.set(depth);
    }
}

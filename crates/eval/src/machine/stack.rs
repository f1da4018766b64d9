//! A stack in segments. Growing a single vector would for a moment need its memory twice.

const SEGMENT: usize = 4 << 10;

pub(super) struct Stack<T> {
    top: Vec<T>,
    /// Each is full.
    below: Vec<Vec<T>>,
    /// The last one that emptied, so that working at a boundary does not allocate each time.
    spare: Vec<T>,
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack { top: Vec::new(), below: Vec::new(), spare: Vec::new() }
    }
}

impl<T> Stack<T> {
    pub fn len(&self) -> usize {
        self.below.len() * SEGMENT + self.top.len()
    }

    pub fn push(&mut self, item: T) {
        if self.top.len() == SEGMENT {
            let mut next = std::mem::take(&mut self.spare);
            next.reserve_exact(SEGMENT);
            self.below.push(std::mem::replace(&mut self.top, next));
        }
        self.top.push(item);
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        items.into_iter().for_each(|item| self.push(item));
    }

    pub fn pop(&mut self) -> Option<T> {
        if self.top.is_empty() {
            self.spare = std::mem::replace(&mut self.top, self.below.pop()?);
        }
        self.top.pop()
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &T> {
        self.below.iter().flatten().chain(&self.top).rev()
    }
}

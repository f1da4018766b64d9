//! Answers that hold until the layout changes.

use std::hash::Hash;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

/// The answers, and how often they have been cleared.
pub(crate) struct Memo<K, V>(Mutex<(FxHashMap<K, V>, u64)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let clearings = match &*self.0.lock() {
            (answers, _) if let Some(known) = answers.get(&key) => return known.clone(),
            (_, clearings) => *clearings,
        };
        let value = compute();
        match &mut *self.0.lock() {
            // A scan runs beside changes, and must not leave an answer from before one.
            (_, now) if *now != clearings => value,
            (answers, _) => answers.entry(key).or_insert(value).clone(),
        }
    }

    /// The answer, if the question has been asked.
    pub fn known(&self, key: &K) -> Option<V> {
        self.0.lock().0.get(key).cloned()
    }

    pub fn clear(&self) {
        let (answers, clearings) = &mut *self.0.lock();
        answers.clear();
        *clearings += 1;
    }
}

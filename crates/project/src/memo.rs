//! Answers that hold until files come or go.

use std::borrow::Borrow;
use std::hash::Hash;

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

pub(crate) struct Memo<K, V>(RwLock<Answers<K, V>>);

struct Answers<K, V> {
    by_key: FxHashMap<K, V>,
    times_cleared: u64,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RwLock::new(Answers { by_key: FxHashMap::default(), times_cleared: 0 }))
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    /// No lock is held during `compute`, so it may ask this memo in turn.
    pub fn get<Q>(&self, key: &Q, compute: impl FnOnce() -> V) -> V
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
    {
        let times_cleared = {
            let answers = self.0.read();
            if let Some(known) = answers.by_key.get(key) {
                return known.clone();
            }
            answers.times_cleared
        };
        let value = compute();
        let mut answers = self.0.write();
        // If the memo was cleared meanwhile, as it can be during a scan, this answer may be stale
        // and is not kept.
        if answers.times_cleared != times_cleared {
            return value;
        }
        answers.by_key.entry(key.to_owned()).or_insert(value).clone()
    }

    pub fn clear(&self) {
        let mut answers = self.0.write();
        answers.by_key.clear();
        answers.times_cleared += 1;
    }
}

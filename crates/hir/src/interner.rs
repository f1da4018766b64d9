//! Keeps one copy of each name's text, for as long as the process lives.
//!
//! The `ustr` crate does the same, but starts with tables of 8 MiB. Touching their pages was a
//! sixth of the time from a server's start to its first answer.

use std::cell::RefCell;
use std::hash::BuildHasher;

use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) struct Interned {
    pub text: &'static str,
    /// Of the text and not of its address, so that maps of names have the same order in every run.
    pub hash: u64,
    /// The text's first bytes as one number, which decides most comparisons.
    pub opening: u64,
}

type Table = FxHashMap<&'static str, &'static Interned>;

static SHARED: Mutex<Table> = Mutex::new(Table::with_hasher(FxBuildHasher));

thread_local! {
    /// The names that this thread has met. They need no lock.
    static MET: RefCell<Table> = RefCell::default();
}

pub(crate) fn intern(text: &str) -> &'static Interned {
    MET.with_borrow_mut(|met| {
        met.get(text).copied().unwrap_or_else(|| {
            let interned = intern_for_all_threads(text);
            met.insert(interned.text, interned);
            interned
        })
    })
}

fn intern_for_all_threads(text: &str) -> &'static Interned {
    let mut shared = SHARED.lock();
    if let Some(known) = shared.get(text) {
        return known;
    }
    let mut opening = [0; 8];
    opening.iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte);
    let interned = Box::leak(Box::new(Interned {
        text: String::from(text).leak(),
        hash: FxBuildHasher.hash_one(text),
        opening: u64::from_be_bytes(opening),
    }));
    shared.insert(interned.text, interned);
    interned
}

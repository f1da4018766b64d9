//! Ctrl-C stops the evaluation that is running, and says where it was.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Without a handler Ctrl-C still ends the process, so a failure here needs no message.
pub fn listen() {
    let _ = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed));
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

pub fn reset() {
    IS_INTERRUPTED.store(false, Ordering::Relaxed);
}

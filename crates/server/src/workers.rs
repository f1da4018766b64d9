//! The threads that requests run on. A long request never holds up a short one.

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Enough for salsa to verify a chain of many thousands of files. It is only reserved.
pub const STACK_SIZE: usize = 64 << 20;

pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, std::num::NonZero::get)
}

#[derive(Clone, Copy)]
pub(crate) enum Length {
    /// It reads one file and what that needs.
    Short,
    /// It reads the whole project.
    Long,
    /// It may run until it is cancelled, so it gets a thread of its own.
    Unbounded,
}

pub(crate) struct Workers {
    short: ThreadPool,
    long: ThreadPool,
}

impl Workers {
    pub fn start() -> std::io::Result<Workers> {
        let pool = |threads| {
            let builder = ThreadPoolBuilder::new().num_threads(threads);
            builder.stack_size(STACK_SIZE).build().map_err(std::io::Error::other)
        };
        Ok(Workers { short: pool(2)?, long: pool(1)? })
    }

    /// A job for which no thread can be started is dropped.
    pub fn spawn(&self, length: Length, job: impl FnOnce() + Send + 'static) {
        match length {
            Length::Short => self.short.spawn_fifo(job),
            Length::Long => self.long.spawn_fifo(job),
            Length::Unbounded => spawn_thread("unbounded", job),
        }
    }
}

pub(crate) fn spawn_thread(name: &str, job: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_SIZE);
    if let Err(error) = thread.spawn(job) {
        tracing::error!("cannot start the {name} thread: {error}");
    }
}

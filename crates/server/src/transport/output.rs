//! Writes the server's messages to standard output.
//!
//! Tokio's own `stdout` goes to another thread and back twice for each message, and wakes the
//! client for the header and again for the body. Here a message is handed over once, and written whole.

use std::fs::File;
use std::io::Write;
use std::thread::JoinHandle;

use tokio::io::{AsyncReadExt, DuplexStream};

use super::BYTES_IN_FLIGHT;

/// The thread ends once the stream is dropped and all that it was given has been written.
pub(crate) fn stdout() -> std::io::Result<(DuplexStream, JoinHandle<std::io::Result<()>>)> {
    let (writer, mut reader) = tokio::io::duplex(BYTES_IN_FLIGHT);
    let mut output = unbuffered_stdout()?;
    let thread = std::thread::Builder::new().name("output".to_owned()).spawn(move || {
        let mut bytes = Vec::with_capacity(BYTES_IN_FLIGHT);
        while futures::executor::block_on(reader.read_buf(&mut bytes))? > 0 {
            output.write_all(&bytes)?;
            bytes.clear();
        }
        Ok(())
    })?;
    Ok((writer, thread))
}

/// The standard library's would split a message at its last line break.
fn unbuffered_stdout() -> std::io::Result<File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&std::io::stdout()).try_clone_to_owned();
    handle.map(File::from)
}

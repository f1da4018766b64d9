//! The one interface through which files are read.

mod disk;
mod memory;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

pub use self::disk::{Disk, absolute};
pub use self::memory::Memory;

/// Links are followed by the caller, one step at a time, so no folder on the way to a path that
/// is given here is a link.
pub trait FileSystem: Send + Sync {
    fn entry(&self, path: &Path) -> Option<Entry>;
    /// The children of a folder, in any order. A folder that cannot be read has none.
    fn list(&self, folder: &Path) -> Vec<Child>;
    /// Fails with [`io::ErrorKind::FileTooLarge`] beyond `limit` bytes.
    fn read(&self, file: &Path, limit: u64) -> io::Result<Vec<u8>>;
    /// A number that changes whenever the file does, if one can be had that is sure to.
    fn stamp(&self, file: &Path) -> Option<u64>;
    /// Makes the folders on the way.
    fn write(&self, file: &Path, contents: &[u8]) -> io::Result<()>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    File,
    Folder,
    /// A symbolic link. Where the system ignores case, a name in the wrong case is also a link,
    /// to the name that is stored.
    Link(PathBuf),
    /// A pipe, a socket or a device.
    Special,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Child {
    pub name: OsString,
    pub entry: Entry,
}

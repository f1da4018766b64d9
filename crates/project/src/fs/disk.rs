//! The machine's own file system.

use std::fs::{self, FileType, Metadata};
use std::hash::BuildHasher;
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use rustc_hash::FxBuildHasher;

use super::{Child, Entry, FileSystem};

/// The coarsest step in which a file system counts time, which is that of FAT.
const CLOCK_STEP: Duration = Duration::from_secs(2);

/// Whether a file may answer to other names than the one that is stored.
const IGNORES_CASE: bool = cfg!(any(target_os = "macos", windows));

pub struct Disk;

impl FileSystem for Disk {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let file_type = path.symlink_metadata().ok()?.file_type();
        if IGNORES_CASE
            && !file_type.is_symlink()
            && let Ok(stored) = dunce::canonicalize(path)
            && stored != path
        {
            return Some(Entry::Link(stored));
        }
        entry_of(file_type, || fs::read_link(path))
    }

    fn list(&self, folder: &Path) -> Vec<Child> {
        let child = |found: fs::DirEntry| {
            let entry = entry_of(found.file_type().ok()?, || fs::read_link(found.path()))?;
            Some(Child { name: found.file_name(), entry })
        };
        fs::read_dir(folder).into_iter().flatten().flatten().filter_map(child).collect()
    }

    fn read(&self, file: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::other("it is a folder"));
        } else if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        } else if metadata.len() > limit {
            return Err(ErrorKind::FileTooLarge.into());
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        fs::File::open(file)?.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// A file that was written a moment ago has no stamp, since a second write within the same
    /// step of the clock would not show. Git calls such a file racy.
    fn stamp(&self, file: &Path) -> Option<u64> {
        let metadata = file.metadata().ok()?;
        let modified = metadata.modified().ok()?;
        if modified.elapsed().ok()? < CLOCK_STEP {
            return None;
        }
        Some(FxBuildHasher.hash_one((modified, metadata.len(), inode_stamp(&metadata))))
    }

    fn write(&self, file: &Path, contents: &[u8]) -> io::Result<()> {
        file.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(file, contents)
    }
}

fn entry_of(file_type: FileType, target: impl FnOnce() -> io::Result<PathBuf>) -> Option<Entry> {
    Some(if file_type.is_symlink() {
        Entry::Link(dunce::simplified(&target().ok()?).to_owned())
    } else if file_type.is_dir() {
        Entry::Folder
    } else if file_type.is_file() {
        Entry::File
    } else {
        Entry::Special
    })
}

/// Tells of a change even if the time of modification was then set back, as `cp -p` does.
#[cfg(unix)]
fn inode_stamp(metadata: &Metadata) -> u64 {
    use std::os::unix::fs::MetadataExt;
    FxBuildHasher.hash_one((metadata.ino(), metadata.ctime(), metadata.ctime_nsec()))
}

#[cfg(not(unix))]
fn inode_stamp(metadata: &Metadata) -> u64 {
    FxBuildHasher.hash_one(metadata.created().ok())
}

/// A path that the user gave, from the root and without `.` and `..`. Links stay as they are.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir {
            plain.push(component);
            continue;
        }
        // After a link, `..` means the parent of the link's target.
        if plain.is_symlink() {
            plain = dunce::canonicalize(&plain).unwrap_or(plain);
        }
        plain.pop();
    }
    plain
}

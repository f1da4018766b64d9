//! Writes a changed text back to its file.

use std::io::Write;
use std::path::Path;

/// `changed` with the byte-order mark of the file at `path`, whose text is `original`. `None` if the
/// file is not that text in UTF-8, since saving would then change more than was meant.
pub fn encoded_as(path: &Path, original: &str, changed: &str) -> std::io::Result<Option<Vec<u8>>> {
    Ok(match std::fs::read(path)?.strip_suffix(original.as_bytes()) {
        Some(mark @ ([] | [0xef, 0xbb, 0xbf])) => Some([mark, changed.as_bytes()].concat()),
        _ => None,
    })
}

/// Writes beside the file and renames, so that a crash or a full disk leaves the old text whole.
pub fn save(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    // A link stays a link: the file that it leads to is replaced.
    let real = path.canonicalize().ok().filter(|real| real.is_file());
    let Some((real, folder)) = real.as_deref().and_then(|real| Some((real, real.parent()?))) else {
        return std::fs::write(path, bytes);
    };
    let permissions = real.metadata()?.permissions();
    if permissions.readonly() {
        return Err(std::io::Error::other("it is read-only"));
    }
    let mut replacement = tempfile::NamedTempFile::new_in(folder)?;
    replacement.write_all(bytes)?;
    replacement.as_file().set_permissions(permissions)?;
    replacement.persist(real)?;
    Ok(())
}

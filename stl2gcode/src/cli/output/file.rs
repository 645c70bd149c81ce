//! One file, whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::{STDOUT, WriteError};

/// Opens the names of unfinished files and folders. The dot hides them from the brick's menu.
pub(super) const UNFINISHED: &str = ".stl2gcode-";

/// Replaces the file at `path` in one step, making its folder if need be. `-` is standard output.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
    if path.as_os_str() == "-" {
        return write_stdout(contents);
    }
    let written = if is_stream(path) { fs::write(path, contents) } else { replace(path, contents) };
    written.map_err(WriteError::at(path))
}

pub(crate) fn write_stdout(contents: &[u8]) -> Result<(), WriteError> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(contents).and_then(|()| stdout.flush());
    written.map_err(|source| WriteError { target: STDOUT.into(), source })
}

/// A device or a named pipe, which must be written to and never replaced.
pub(super) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Waits for the disk, since some file systems report only then that they are full.
pub(super) fn fill(mut file: &File, contents: &[u8]) -> io::Result<()> {
    file.write_all(contents)?;
    file.sync_all()
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A symbolic link stays, and what it points to is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    fs::create_dir_all(folder)?;
    // `tempfile` alone would make the file unreadable to other users.
    let draft = tempfile::Builder::new()
        .prefix(UNFINISHED)
        .make_in(folder, |name| File::create_new(name))?;
    fill(draft.as_file(), contents)?;
    draft.persist(&path)?;
    Ok(())
}

//! One file, whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::keep::{KEPT, bytes_of, is_taken, keep_as};
use super::signals::outlast_one_signal;
use super::stamp::{is_plain_rule, stamped};
use super::{STDOUT, WriteError};
use crate::cli::console;
use crate::job::is_sealed;

/// Opens the names of unfinished files and folders. The dot hides them from the brick's menu.
pub(super) const UNFINISHED: &str = ".stl2gcode-";

/// Writes the file at `path` with a seal, making its folder if need be. `-` is standard output.
///
/// A file in the way whose seal is not whole is kept under another name, and a warning says so.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
    if path.as_os_str() == "-" {
        return write_stdout(contents);
    }
    if is_stream(path) {
        return fs::write(path, contents).map_err(WriteError::at(path));
    }
    outlast_one_signal();
    if let Some(kept) = replace(path, contents).map_err(WriteError::at(path))? {
        console::warn(format_args!("{KEPT}: {}", kept.display()));
    }
    Ok(())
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

/// Returns the name under which the old file is kept, if it had to be.
fn replace(path: &Path, contents: &[u8]) -> io::Result<Option<PathBuf>> {
    // A symbolic link stays, and what it points to is replaced.
    let path =
        if path.is_symlink() { fs::canonicalize(path).unwrap_or(path.into()) } else { path.into() };
    let whole = std::path::absolute(&path)?;
    let folder = whole.parent().filter(|_| !path.is_dir()).ok_or(io::ErrorKind::IsADirectory)?;
    fs::create_dir_all(folder)?;
    // `tempfile` alone would make the file unreadable to other users.
    let draft = tempfile::Builder::new()
        .prefix(UNFINISHED)
        .make_in(folder, |name| File::create_new(name))?;
    fill(draft.as_file(), &stamped(contents))?;
    // A script may have made an empty file for us to fill.
    let may_go =
        |old: Vec<u8>| old.is_empty() || old == contents || is_sealed(&old) || is_plain_rule(&old);
    let is_in_the_way = is_taken(&path) && !bytes_of(&path).is_some_and(may_go);
    let kept = is_in_the_way.then(|| keep_as(&path, &path)).transpose()?;
    if let Err(error) = draft.persist(&path) {
        kept.iter().try_for_each(|kept| fs::rename(kept, &path))?;
        return Err(error.error);
    }
    Ok(kept)
}

//! The file that is named on the command line, where `-` is standard input.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::fault::Fault;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// As messages call it.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.to_string_lossy().into() }
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, Fault> {
    if is_standard(path) {
        return Ok(Box::new(std::io::stdin()));
    }
    let file = File::open(path).map_err(|error| {
        Fault::new(format_args!("it cannot be opened: {error}"), "check its name and its folder")
    })?;
    Ok(Box::new(file))
}

/// Refuses a standard output that the shell has pointed at `path`, as `>> a.ngc` does.
#[cfg(unix)]
pub(crate) fn keep_apart_from_output(path: &Path) -> Result<(), Fault> {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    let of = |stream: BorrowedFd| File::from(stream.try_clone_to_owned()?).metadata();
    let input = if is_standard(path) { of(std::io::stdin().as_fd()) } else { path.metadata() };
    match (input, of(std::io::stdout().as_fd())) {
        (Ok(a), Ok(b)) if a.is_file() && (a.dev(), a.ino()) == (b.dev(), b.ino()) => {
            let fault = Fault::new("it is standard output too", "send the output to another file");
            Err(fault.in_file(&name(path)))
        }
        _ => Ok(()),
    }
}

/// Stable Rust cannot tell there whether two files are one.
#[cfg(not(unix))]
pub(crate) fn keep_apart_from_output(_: &Path) -> Result<(), Fault> {
    Ok(())
}

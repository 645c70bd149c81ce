//! The file that is named on the command line, where `-` is standard input.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use same_file::Handle;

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
pub(crate) fn keep_apart_from_output(path: &Path) -> Result<(), Fault> {
    // A terminal may well be both, and a pipe must not be opened twice.
    let is_stored =
        |handle: &Handle| handle.as_file().metadata().is_ok_and(|facts| facts.is_file());
    let input = match path {
        _ if is_standard(path) => Handle::stdin().ok().filter(is_stored),
        _ if path.is_file() => Handle::from_path(path).ok(),
        _ => None,
    };
    if input.is_some() && input == Handle::stdout().ok() {
        let fault = Fault::new("it is standard output too", "send the output to another file");
        return Err(fault.in_file(&name(path)));
    }
    Ok(())
}

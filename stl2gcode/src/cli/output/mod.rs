//! Writes files so that a failure, even a full disk, leaves what was there before, and so that
//! nothing is lost but what we wrote and nobody has changed.

mod destination;
mod exchange;
mod file;
mod folder;
mod inputs;
mod keep;
mod listing;
mod signals;
mod stamp;
#[cfg(test)]
mod tests;

use std::io;
use std::path::Path;

pub(crate) use destination::Destination;
pub(crate) use file::{write_file, write_stdout};
pub(crate) use folder::{replaced_files, write_folder};
pub(crate) use inputs::spare_inputs;
pub(crate) use listing::is_sheet;
pub(crate) use signals::survive_size_limit;

/// The target of an error that has no file.
const STDOUT: &str = "to standard output";

#[derive(Debug, thiserror::Error)]
#[error("cannot write {target}: {source}{}", remedy(.source, .target))]
pub(crate) struct WriteError {
    target: String,
    source: io::Error,
}

impl WriteError {
    fn at(path: &Path) -> impl FnOnce(io::Error) -> WriteError {
        move |source| WriteError { target: path.display().to_string(), source }
    }
}

fn remedy(error: &io::Error, target: &str) -> String {
    use io::ErrorKind::*;
    let elsewhere =
        if target == STDOUT { "send it elsewhere" } else { "name another place with -o" };
    // Windows will not replace a file that another program has open.
    let is_in_use = cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32));
    match error.kind() {
        _ if is_in_use => format!("; close any program that has it open, or {elsewhere}"),
        StorageFull | QuotaExceeded | FileTooLarge => format!("; free some space, or {elsewhere}"),
        BrokenPipe => "; the program reading it stopped before the end".into(),
        _ => format!("; {elsewhere}"),
    }
}

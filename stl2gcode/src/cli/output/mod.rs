//! Writes files so that a failure, even a full disk, leaves what was there before.

mod destination;
mod file;
mod folder;
mod inputs;

use std::io;
use std::path::Path;

pub(crate) use destination::Destination;
pub(crate) use file::{write_file, write_stdout};
pub(crate) use folder::{JOB_FILE, replaced_files, write_folder};
pub(crate) use inputs::spare_inputs;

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

/// Makes a write past the limit on a file's size an error, where Unix would end the process.
pub(crate) fn survive_size_limit() {
    #[cfg(unix)]
    drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default()));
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

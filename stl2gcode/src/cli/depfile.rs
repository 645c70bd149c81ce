//! A rule for `make` that names every file which a job was made from.

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;

use super::output::Destination;
use crate::job::JOB_FILE;

/// The file that stands for the job.
pub(super) fn target(destination: &Destination) -> Result<PathBuf, clap::Error> {
    match destination {
        Destination::Folder(folder) => Ok(folder.join(JOB_FILE)),
        Destination::File(path) => Ok(path.clone()),
        Destination::Stdout => Err(clap::Error::raw(
            ErrorKind::ArgumentConflict,
            "--depfile needs a file for make to build; give -o a folder or a FILE.ngc",
        )),
    }
}

/// Each input has an empty rule of its own, so that one which is no longer there stops no build.
pub(super) fn rule<'a>(target: &Path, inputs: impl Iterator<Item = &'a Path>) -> String {
    let inputs: Vec<String> = inputs.map(escaped).collect();
    let empty: String = inputs.iter().map(|input| format!("{input}:\n")).collect();
    format!("{}: {}\n{empty}", escaped(target), inputs.join(" "))
}

fn escaped(path: &Path) -> String {
    let plain = |c: char| match c {
        '$' => "$$".into(),
        ' ' | '#' | ':' | '*' | '?' | '[' => format!("\\{c}"),
        _ if c == std::path::MAIN_SEPARATOR => "/".into(),
        _ if c.is_control() => "?".into(),
        _ => c.to_string(),
    };
    path.to_string_lossy().chars().map(plain).collect()
}

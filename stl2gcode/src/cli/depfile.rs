//! A rule for `make` that names every file which a job was made from.

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;

use super::output::{Destination, is_sheet, spare_inputs};
use super::way;
use crate::Job;
use crate::job::JOB_FILE;
use crate::project::PROJECT_FILE;
use crate::views::{PLAN_FILE, REPORT_FILE, TEMPLATES_FILE};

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

/// Refuses a place for the rule that is one of the job's inputs, or one of its own files.
pub(super) fn spare(path: &Path, job: &Job, destination: &Destination) -> Result<(), clap::Error> {
    let is_own = match destination {
        Destination::Folder(folder) => way::between(folder, path).to_str().is_some_and(|name| {
            is_sheet(name)
                || [JOB_FILE, PLAN_FILE, PROJECT_FILE, REPORT_FILE, TEMPLATES_FILE].contains(&name)
        }),
        Destination::File(file) => {
            way::between(Path::new("."), file) == way::between(Path::new("."), path)
        }
        Destination::Stdout => false,
    };
    if is_own || spare_inputs(&Vec::from_iter(job.inputs()), [path]).is_err() {
        let message =
            format!("--depfile {} is a file of the job itself; name another place", path.display());
        return Err(clap::Error::raw(ErrorKind::InvalidValue, message));
    }
    Ok(())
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

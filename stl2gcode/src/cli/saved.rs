//! A job as read back from its folder.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use gcode_spec::{Diagnostic, Interpreter, Overrides};

use super::output::JOB_FILE;
use crate::job::{Cutter, Job, JobSheet, LoadError};
use crate::verify::Reading;

/// A `job.json` of ten thousand parts is about 60 MB.
const MOST_BYTES: u64 = 512 << 20;

#[derive(Debug, thiserror::Error)]
pub(super) enum OpenError {
    #[error(
        "{}: {cause}\n  help: give the folder that `stl2gcode MODEL.stl -o DIR` wrote", .path.display()
    )]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{}: {cause}", .path.display())]
    Refused { path: PathBuf, cause: LoadError },
    #[error(transparent)]
    Machine(#[from] Diagnostic),
}

pub(super) struct SavedJob {
    folder: PathBuf,
    pub(super) job: Job,
    pub(super) cutter: Cutter,
}

impl SavedJob {
    /// `path` is the job's folder or its `job.json`.
    pub(super) fn open(path: &Path) -> Result<SavedJob, OpenError> {
        let is_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let path = if is_json && !path.is_dir() { path.to_owned() } else { path.join(JOB_FILE) };
        let mut bytes = Vec::new();
        File::open(&path)
            .and_then(|file| BufReader::new(file).take(MOST_BYTES).read_to_end(&mut bytes))
            .map_err(|cause| OpenError::Unreadable { path: path.clone(), cause })?;
        let job =
            Job::load(&bytes).map_err(|cause| OpenError::Refused { path: path.clone(), cause })?;
        let cutter = job.cutter(&path.display().to_string())?;
        Ok(SavedJob { folder: path.parent().unwrap_or(&path).to_owned(), job, cutter })
    }

    /// The name of its folder.
    pub(super) fn name(&self) -> String {
        let folder = self.folder.join(".").canonicalize().unwrap_or_default();
        folder.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Reads a sheet's G-code.
    pub(super) fn reading(&self, sheet: &JobSheet) -> Result<Reading, Diagnostic> {
        let path = self.folder.join(&sheet.file);
        Reading::new(Interpreter::open(&path, &self.cutter.machine, Overrides::default())?, sheet)
    }
}

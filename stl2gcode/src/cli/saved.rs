//! A job as read back from its folder, or from the one file that it was written as.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use gcode_spec::{Diagnostic, Interpreter, Machine, Overrides, text_of};

use super::disk::Disk;
use crate::Files;
use crate::job::{Cutter, JOB_FILE, Job, JobFile, JobSheet, LoadError, embedded_job};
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
    #[error(
        "{}: the file does not hold the job that it was made for\n  help: if it is a sheet of a \
         folder, give the folder; otherwise make it again with `stl2gcode MODEL.stl -o FILE.ngc`",
        .path.display()
    )]
    BareGcode { path: PathBuf },
    #[error(transparent)]
    Machine(#[from] Diagnostic),
}

pub(super) struct SavedJob {
    /// The file that holds it.
    path: PathBuf,
    folder: PathBuf,
    pub(super) job: Job,
    pub(super) cutter: Cutter,
}

impl SavedJob {
    /// `path` is the job's folder, its `job.json`, one of its sheets, or G-code that holds its job.
    pub(super) fn open(path: &Path) -> Result<SavedJob, OpenError> {
        let is_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        match () {
            _ if is_json && !path.is_dir() => SavedJob::open_json(path),
            _ if path.is_file() => SavedJob::of_gcode(path),
            _ if path.extension().is_some() && !path.exists() => SavedJob::of_gcode(path),
            _ => SavedJob::open_json(&path.join(JOB_FILE)),
        }
    }

    fn open_json(path: &Path) -> Result<SavedJob, OpenError> {
        SavedJob::load(path, &read(path)?)
    }

    /// A sheet that lies in its job's folder stands for that whole job.
    fn of_gcode(path: &Path) -> Result<SavedJob, OpenError> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let Some(json) = embedded_job(&text_of(&read(path)?)) else {
            let beside = SavedJob::open_json(&path.with_file_name(JOB_FILE)).ok();
            return beside
                .filter(|saved| saved.job.sheets.iter().any(|sheet| sheet.file == name))
                .ok_or(OpenError::BareGcode { path: path.into() });
        };
        let mut saved = SavedJob::load(path, json.as_bytes())?;
        saved.job.sheets[0].file = name.into();
        Ok(saved)
    }

    /// `json` comes from the file at `path`.
    fn load(path: &Path, json: &[u8]) -> Result<SavedJob, OpenError> {
        let job =
            Job::load(json).map_err(|cause| OpenError::Refused { path: path.into(), cause })?;
        let cutter = job.cutter(&path.display().to_string())?;
        let folder = path.parent().unwrap_or(path).to_owned();
        Ok(SavedJob { path: path.into(), folder, job, cutter })
    }

    /// The machine for which to write more G-code of it.
    pub(super) fn machine(&self) -> Result<Machine, Diagnostic> {
        self.job.machine_today(&self.path.display().to_string())
    }

    /// Puts its file among those that a command has read, and so must not replace.
    pub(super) fn note_as_read(&self, disk: &Disk) {
        drop(disk.open(&self.path));
    }

    /// The file of its model, if it notes one.
    pub(super) fn model(&self) -> Option<PathBuf> {
        self.job.inputs.first().map(|model| self.folder.join(&model.file))
    }

    /// Its inputs, as another job must note them. `way` leads from that job's folder to a file.
    pub(super) fn inputs_from(&self, way: impl Fn(&Path) -> PathBuf) -> Vec<JobFile> {
        let noted = |input: &JobFile| {
            let way = way(&self.folder.join(&input.file));
            JobFile { file: way.to_string_lossy().replace(MAIN_SEPARATOR, "/"), ..input.clone() }
        };
        self.job.inputs.iter().map(noted).collect()
    }

    /// What to call its model.
    pub(super) fn title(&self) -> String {
        let stem = self.model().and_then(|model| Some(model.file_stem()?.to_string_lossy().into()));
        stem.unwrap_or_else(|| self.name())
    }

    /// The name of its folder.
    pub(super) fn name(&self) -> String {
        let folder = self.folder.join(".").canonicalize().unwrap_or_default();
        folder.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Reads a sheet's G-code.
    pub(super) fn reading(&self, sheet: &JobSheet) -> Result<Reading, Diagnostic> {
        let path = self.folder.join(&sheet.file);
        let machine = &self.cutter.machine;
        Reading::new(Interpreter::open(&path, machine, Overrides::default())?, sheet, machine)
    }
}

fn read(path: &Path) -> Result<Vec<u8>, OpenError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| BufReader::new(file).take(MOST_BYTES).read_to_end(&mut bytes))
        .map_err(|cause| OpenError::Unreadable { path: path.into(), cause })?;
    Ok(bytes)
}

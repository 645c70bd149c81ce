//! The record of every file that a job is made from.

use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::refusal::Refusal;
use crate::job::{sha256_in, sha256_of};
use crate::model::{Files, Source, name};
use crate::project::Project;

/// What came through a pipe is kept in the job's folder, under a name that begins so.
pub(crate) const PIPED: &str = "piped-";

pub(super) struct Input {
    pub(super) name: PathBuf,
    pub(super) sha256: String,
    /// Its name in the job's folder and its bytes, if it has no other place to be read from again.
    pub(super) kept: Option<(String, Vec<u8>)>,
}

/// Passes files on, and notes their names.
pub(super) struct Noting<'a> {
    files: &'a dyn Files,
    opened: Mutex<BTreeSet<PathBuf>>,
}

impl Files for Noting<'_> {
    fn open(&self, name: &Path) -> io::Result<Box<dyn Source>> {
        let source = self.files.open(name)?;
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into());
        Ok(source)
    }

    fn is_stream(&self, name: &Path) -> bool {
        self.files.is_stream(name)
    }
}

impl<'a> Noting<'a> {
    pub(super) fn new(files: &'a dyn Files) -> Noting<'a> {
        Noting { files, opened: Mutex::default() }
    }

    /// The model first, then whatever else was opened, then the project's own file.
    pub(super) fn inputs(&self, project: &Project) -> Result<Vec<Input>, Refusal> {
        let opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let others = opened.iter().filter(|&own| *own != project.model).chain(&project.file);
        let input = |file: &PathBuf| {
            let role = match file {
                _ if *file == project.model => "model",
                _ if Some(file) == project.machine.as_ref() => "machine",
                _ => "plan",
            };
            self.input(file, role).map_err(|why| Refusal::saying(format!("{}: {why}", name(file))))
        };
        [&project.model].into_iter().chain(others).map(input).collect()
    }

    fn input(&self, file: &Path, role: &str) -> io::Result<Input> {
        let (mut source, name) = (self.files.open(file)?, file.to_owned());
        let own_name = file.file_name().unwrap_or_default().to_string_lossy();
        if !self.is_stream(file) && !own_name.starts_with(PIPED) {
            return Ok(Input { name, sha256: sha256_in(source)?, kept: None });
        }
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes)?;
        let kept_as = match self.is_stream(file) {
            // A model's format is told from its contents, and needs no ending.
            true if role == "model" => format!("{PIPED}{role}"),
            true => format!("{PIPED}{role}.toml"),
            false => own_name.into(),
        };
        Ok(Input { name, sha256: sha256_of(&[&bytes]), kept: Some((kept_as, bytes)) })
    }
}

/// What the sheets call the model. It is the same when the job is made again from its folder.
pub(super) fn title(model: &Path, files: &dyn Files) -> String {
    match files.is_stream(model) {
        true => format!("{PIPED}model"),
        false => model.file_stem().unwrap_or_default().to_string_lossy().into(),
    }
}

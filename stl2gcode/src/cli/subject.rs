//! Tells what `preview` has been given, reading a pipe only once.

use std::error::Error;
use std::io::{Read, Seek};
use std::path::Path;

use super::disk::Disk;
use super::input::about;
use crate::Project;
use crate::model::{self, Files};

/// A file with one of these endings is read as a model even if it is damaged, so that the error
/// is about the damage.
const MODEL_ENDINGS: [&str; 9] = ["stl", "obj", "3mf", "glb", "gltf", "toml", "dat", "dxf", "svg"];

pub(super) enum Subject {
    Job,
    /// A project; or a model, as a project that says nothing more.
    Model(Box<Project>),
    /// G-code, not yet read. `None` if it is in an ordinary file, or cannot be opened.
    Program(Option<Box<dyn Read>>),
}

impl Subject {
    pub(super) fn open(path: &Path, disk: &Disk) -> Result<Subject, Box<dyn Error>> {
        let ending = ending(path);
        if path.is_dir() || ending == "json" {
            return Ok(Subject::Job);
        }
        let project = Project::read(path, disk)?;
        if project.model != path || MODEL_ENDINGS.contains(&ending.as_str()) {
            return Ok(Subject::Model(project.into()));
        }
        let Ok(mut source) = disk.open(path) else { return Ok(Subject::Program(None)) };
        if model::is_model(&model::head(&mut source).map_err(about(path))?) {
            return Ok(Subject::Model(project.into()));
        }
        source.rewind().map_err(about(path))?;
        Ok(Subject::Program(disk.piped(path).map(|_| Box::new(source) as _)))
    }
}

pub(super) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

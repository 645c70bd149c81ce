//! Tells what `preview` has been given, reading a pipe only once.

use std::error::Error;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use super::input::about;
use crate::model::{self, Model};

/// A file with one of these endings is read as a model even if it is damaged, so that the error
/// is about the damage.
const MODEL_ENDINGS: [&str; 7] = ["stl", "obj", "3mf", "toml", "dat", "dxf", "svg"];

pub(super) enum Subject {
    Job,
    Model(Box<Model>),
    /// G-code, not yet read. `None` if it is in an ordinary file, or cannot be opened.
    Program(Option<Box<dyn Read>>),
}

impl Subject {
    pub(super) fn open(path: &Path) -> Result<Subject, Box<dyn Error>> {
        let ending = ending(path);
        if path.is_dir() || ending == "json" {
            return Ok(Subject::Job);
        }
        let of_model =
            |read: Result<Model, _>| Ok(Subject::Model(read.map_err(about(path))?.into()));
        if MODEL_ENDINGS.contains(&ending.as_str()) {
            return of_model(model::read(path));
        }
        let is_stdin = path.as_os_str() == "-";
        let mut source: Box<dyn Read> = match (!is_stdin).then(|| File::open(path)) {
            None => Box::new(io::stdin()),
            Some(Ok(file)) => Box::new(file),
            Some(Err(_)) => return Ok(Subject::Program(None)),
        };
        let head = model::head(&mut source).map_err(about(path))?;
        let (is_model, whole) = (model::is_model(&head), Cursor::new(head).chain(source));
        match (is_model, !is_stdin && path.is_file()) {
            (true, true) => of_model(model::read(path)),
            (true, false) => of_model(model::from_stream(whole).map_err(model::OpenError::Mesh)),
            (false, true) => Ok(Subject::Program(None)),
            (false, false) => Ok(Subject::Program(Some(Box::new(whole)))),
        }
    }
}

pub(super) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

//! The model that a command is given, and the flags that choose among its objects.

use std::path::Path;

use crate::job::ObjectChoice;
use crate::model::{self, Model};

#[derive(clap::Args)]
pub(super) struct ObjectFlags {
    /// Take only the objects of these names; * stands for any part of a name
    #[arg(long, value_name = "NAME,...")]
    only: Vec<String>,
    /// Leave out the objects of these names, such as "wheel*,pilot"
    #[arg(long, value_name = "NAME,...")]
    without: Vec<String>,
}

impl ObjectFlags {
    pub(super) fn choice(&self) -> ObjectChoice {
        ObjectChoice { only: self.only.clone(), without: self.without.clone() }
    }
}

/// The chosen objects of the file at `path`. An error names the file.
pub(super) fn read_model(path: &Path, choice: &ObjectChoice) -> Result<Model, String> {
    let mut model = model::read(path).map_err(about(path))?;
    model.choose(choice).map_err(about(path))?;
    Ok(model)
}

/// Puts the name of the input before the cause of an error.
pub(super) fn about<E: std::fmt::Display>(path: &Path) -> impl FnOnce(E) -> String {
    move |cause| format!("{}: {cause}", model::name(path))
}

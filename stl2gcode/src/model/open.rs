//! Opens whatever is given as the model: a mesh, a wing file or a drawing.

use std::io;
use std::path::Path;

use super::files::Files;
use super::outline::{Kind, recognised};
use super::read::{self, Model, ReadError};
use super::wing::{self, Wing, WingError};
use crate::job::{Doubt, Warning};

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Mesh(#[from] ReadError),
    #[error(transparent)]
    Wing(#[from] WingError),
}

/// Reads the file of this name, and the airfoils and drawings that it names.
pub(crate) fn read(name: &Path, files: &dyn Files) -> Result<Model, OpenError> {
    let as_outline = |error: ReadError| match recognised(name, files) {
        Some(Kind::Table) => Err(wing::bare_airfoil(name))?,
        Some(_) => of_wing(wing::of_drawing(name, files)?),
        None => Err(error)?,
    };
    let mut source = match files.open(name) {
        Ok(source) => source,
        Err(error) => return as_outline(error.into()),
    };
    if wing::is_wing_file(name, &read::head(&mut source).map_err(ReadError::from)?) {
        return of_wing(wing::read(name, files)?);
    }
    let beside = |own: &Path| match name.with_file_name(own) {
        own if files.is_stream(name) || files.is_stream(&own) => {
            Err(io::Error::other("it, or the model, is a pipe"))
        }
        own => files.open(&own),
    };
    read::read(source, &beside).or_else(as_outline)
}

fn of_wing((wing, warnings): (Wing, Vec<Warning>)) -> Result<Model, OpenError> {
    let mesh = wing.mesh()?;
    let (facets, unit) = (mesh.facets.len(), wing.unit());
    Ok(Model { mesh, facets, warnings, unit, wing: Some(wing), ..Model::default() })
}

impl Model {
    /// For a drawing whose size the user has given.
    pub(crate) fn forget_guessed_unit(&mut self) {
        if self.wing.as_ref().is_some_and(Wing::is_drawing) {
            self.warnings.retain(|own| {
                !matches!(own, Warning::Outline { doubt: Doubt::NoUnit | Doubt::Pixels, .. })
            });
        }
    }
}

//! Opens whatever is given as the model: a mesh, or a wing file.

use std::path::Path;

use super::files::Files;
use super::read::{self, Model, ReadError};
use super::wing::{self, WingError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Mesh(#[from] ReadError),
    #[error(transparent)]
    Wing(#[from] WingError),
}

/// Reads the file of this name, and the airfoils and drawings that it names.
pub(crate) fn read(name: &Path, files: &dyn Files) -> Result<Model, OpenError> {
    let as_outline = |error: ReadError| {
        wing::bare_outline(name, files).map_or(OpenError::Mesh(error), OpenError::Wing)
    };
    let mut source = files.open(name).map_err(|error| as_outline(error.into()))?;
    if wing::is_wing_file(name, &read::head(&mut source).map_err(ReadError::from)?) {
        let (wing, mesh, warnings) = wing::read(name, files)?;
        let (facets, wing) = (mesh.facets.len(), Some(wing));
        return Ok(Model { mesh, facets, warnings, unit: Some(1.0), wing, ..Model::default() });
    }
    read::read(source).map_err(as_outline)
}

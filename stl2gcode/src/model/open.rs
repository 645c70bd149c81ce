//! Opens whatever is given as the model: a mesh, or a wing file.

use std::fs::File;
use std::path::Path;

use super::objects::Objects;
use super::read::{self, Model, ReadError};
use super::wing::{self, WingError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Mesh(#[from] ReadError),
    #[error(transparent)]
    Wing(#[from] WingError),
}

/// Reads the file at `path`, or a mesh from standard input if that is `-`.
pub(crate) fn read(path: &Path) -> Result<Model, OpenError> {
    let head =
        || File::open(path).and_then(|mut file| read::head(&mut file)).map_err(ReadError::Io);
    if path.is_file() && wing::is_wing_file(path, &head()?) {
        let (wing, mesh, warnings) = wing::read(path)?;
        let (facets, objects) = (mesh.facets.len(), Objects::default());
        return Ok(Model { mesh, facets, warnings, objects, unit: Some(1.0), wing: Some(wing) });
    }
    read::read(path).map_err(|error| wing::bare_outline(path).map_or(error.into(), OpenError::Wing))
}

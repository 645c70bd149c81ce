//! Reads the cavities that are given as solids.

use nalgebra::Matrix4;

use super::refusal::Refusal;
use crate::job::ObjectChoice;
use crate::job::asked::Cavity;
use crate::model::{self, Files, Model};
use crate::project::Project;

/// The job keeps each, and a duct from CAD has a few thousand.
const MOST_FACETS: usize = 200_000;

/// Each is measured by itself.
const MOST_PIECES: usize = 32;

/// Gives a cavity its shell, in the coordinates in which the project's `model` was read.
pub(super) fn read(
    cavity: &mut Cavity,
    project: &Project,
    model: &Model,
    files: &dyn Files,
) -> Result<(), Refusal> {
    if cavity.mesh.is_none() && cavity.object.is_none() {
        return Ok(());
    }
    let file = cavity.mesh.as_ref().unwrap_or(&project.model);
    let about = |cause: &dyn ToString| {
        Refusal::saying(format!("{}: {}: {}", cavity.label, model::name(file), cause.to_string()))
    };
    let mut own = model::read(file, files).map_err(|why| about(&why))?;
    let choice =
        ObjectChoice { only: cavity.object.iter().cloned().collect(), without: Vec::new() };
    own.choose(&choice).map_err(|why| about(&why.to_string().replace("--only", "object")))?;
    if own.mesh.facets.len() > MOST_FACETS {
        return Err(about(&format!("it has over {MOST_FACETS} facets; export it more coarsely")));
    }
    let mut shells = own.mesh.shells();
    if (0..own.mesh.vertices.len()).filter(|&at| shells.root(at) == at).count() > MOST_PIECES {
        return Err(about(&format!(
            "it is in over {MOST_PIECES} separate pieces; export it as one closed solid"
        )));
    }
    let scale = model.unit.unwrap_or(1.0) / own.unit.unwrap_or(1.0);
    cavity.shell = Some(own.mesh.transformed(&Matrix4::new_scaling(scale)).into());
    Ok(())
}

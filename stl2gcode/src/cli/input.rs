//! The model that a command is given, and the flags that choose among its objects.

use std::path::Path;

use super::disk::Disk;
use super::over::over;
use crate::Project;
use crate::airframe::Stripped;
use crate::job::{Axis, Bared, Job, ObjectChoice, from_rows};
use crate::model::{self, Model, Shaping};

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
    pub(super) fn lay_over(&self, project: &mut Project) {
        over(&self.only, &mut project.only);
        over(&self.without, &mut project.without);
    }

    pub(super) fn choice(&self) -> ObjectChoice {
        ObjectChoice { only: self.only.clone(), without: self.without.clone() }
    }
}

/// The chosen objects of the model at `path`, or of the model of the project there. An error names
/// the file.
pub(super) fn read_model(path: &Path, choice: &ObjectChoice, disk: &Disk) -> Result<Model, String> {
    let path = &Project::read(path, disk).map_err(|why| why.to_string())?.model;
    let mut model = model::read(path, disk).map_err(about(path))?;
    model.choose(choice).map_err(about(path))?;
    Ok(model)
}

/// Gives the model the mirror image and the skin that a job was made with, and bares it if that did. Returns the job with
/// the skin that is still to come off the model's sections.
pub(super) fn as_made(model: &mut Model, job: &Job) -> Result<Job, model::OpenError> {
    let scale = from_rows(&job.model_to_stack).column(0).norm();
    // The file may hold both halves already.
    let is_half = |_: &_| {
        let own = model::surface(&model.mesh, &from_rows(&job.model_to_stack)).area_mm2;
        model.wing.is_some()
            || job.bare.is_some()
            || job.surface.is_none_or(|whole| (own / whole.area_mm2 - 1.0).abs() > 1e-3)
    };
    let mirror = job.mirror.filter(is_half);
    let thickness = job.size[2] / if mirror == Some(Axis::Z) { 2.0 } else { 1.0 };
    let skin = model.shape(Shaping { mirror, skin: job.skin, thickness, scale })?;
    if let Some(Bared { model_to_grid, keep, .. }) = &job.bare {
        model.mesh = Stripped::new(model, &from_rows(model_to_grid), keep).wrapped().mesh;
    }
    Ok(Job { skin, ..job.clone() })
}

/// Puts the name of the input before the cause of an error.
pub(super) fn about<E: std::fmt::Display>(path: &Path) -> impl FnOnce(E) -> String {
    move |cause| format!("{}: {cause}", model::name(path))
}

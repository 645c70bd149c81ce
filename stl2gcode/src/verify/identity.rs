//! Whether the model and the G-code are the ones that the job was made with.

use super::reading::Reading;
use crate::job::{Job, JobSheet, PathFault};
use crate::model::{Mesh, surface};
use gcode_spec::Diagnostic;
use nalgebra::Vector3;

use super::defect::{Defect, Flaw};

/// The same model saved again, as text or with its facets divided, is this near in mm.
const SAME_PLACE: f64 = 0.05;

/// And its area differs by less than this share.
const SAME_AREA: f64 = 1e-3;

/// A header states lengths to three decimals.
const STATED: f64 = 0.002;

/// `placed` is the model in the stack frame.
pub(super) fn wrong_model(job: &Job, placed: &Mesh) -> Option<Defect> {
    let (low, high) = placed.bounds();
    let (size, own) = (high - low, surface(placed));
    let resized = job.size != [0.0; 3] && (size - Vector3::from(job.size)).amax() > SAME_PLACE;
    if resized {
        return Some(Defect::new(Flaw::OtherSize { own: size.into(), noted: job.size }));
    }
    let noted = job.surface?;
    let shift = (Vector3::from(own.centre) - Vector3::from(noted.centre)).norm();
    if (own.area_mm2 - noted.area_mm2).abs() > SAME_AREA * noted.area_mm2 + 0.1 {
        return Some(Defect::new(Flaw::OtherArea { own: own.area_mm2, noted: noted.area_mm2 }));
    }
    (shift > SAME_PLACE).then(|| Defect::new(Flaw::OtherCentre { shift }))
}

/// A file whose header contradicts `job.json` would be run by the header's figures.
pub(super) fn of_this_job(
    reading: Result<Reading, Diagnostic>,
    sheet: &JobSheet,
) -> Result<Reading, Box<Defect>> {
    let reading = reading.map_err(|error| Defect {
        line: error.line,
        ..Defect::of_path(PathFault::Unreadable(error.message))
    })?;
    let header = &reading.header;
    let facts = [
        ("xy_z", header.planes.map(|planes| planes.xy_z), sheet.xy_z),
        ("uv_z", header.planes.map(|planes| planes.uv_z), sheet.uv_z),
        ("thickness", header.thickness, sheet.thickness),
    ];
    let contradiction = facts.into_iter().find_map(|(fact, stated, noted)| {
        let stated = stated.filter(|stated| (stated - noted).abs() > STATED)?;
        Some(Defect::new(Flaw::OtherJob { fact, stated, noted }))
    });
    contradiction.map_or(Ok(reading), |defect| Err(defect.into()))
}

//! Whether the model and the G-code are the ones that the job was made with.

use super::measure::Measure;
use super::reading::Reading;
use crate::job::{
    Bore, Difference, Job, JobSheet, JobStack, Kind, PLAIN, PathFault, from_rows, sample_pitch,
};
use crate::model::{Mesh, Wing, WingSpar, surface};
use gcode_spec::Diagnostic;
use nalgebra::{Matrix4, Point3, Vector3};

use super::defect::{Defect, Flaw};

/// The same model saved again, as text or with its facets divided, is this near in mm.
const SAME_PLACE: f64 = 0.05;

/// And its area differs by less than this share.
const SAME_AREA: f64 = 1e-3;

/// A header states lengths to three decimals.
const STATED: f64 = 0.002;

/// A bore that is all but upright is stood up, which moves its ends by less than this, in mm.
const SAME_AXIS: f64 = 0.5;

/// The same model saved again gives each difference the same depth, to within so many mm.
const SAME_DEPTH: f64 = 0.5;

/// `placed` is the model in the stack frame.
pub(super) fn wrong_model(job: &Job, placed: &Mesh) -> Option<Defect> {
    let (low, high) = placed.bounds();
    let (size, own) = (high - low, surface(placed, &Matrix4::identity()));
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

/// The first spar of a wing file for which the job has no bore, unless it has owned up to that.
pub(super) fn moved_spar(job: &Job, wing: &Wing) -> Option<Defect> {
    let has = |stack: &JobStack, diameter: f64, ends: &[Point3<f64>; 2]| {
        let to_stack = from_rows(&stack.model_to_stack);
        let is_on = |bore: &Bore, end: Point3<f64>| {
            (bore.axis([end.z; 2]).lower - end.coords.xy()).norm() < SAME_AXIS
        };
        stack.bores.iter().any(|bore| {
            (bore.diameter - diameter * to_stack.column(0).norm()).abs() < SAME_PLACE
                && ends.iter().all(|end| is_on(bore, to_stack.transform_point(end)))
        })
    };
    let is_all_cut =
        job.stacks.iter().any(|own| own.whole) && !job.accepted.contains(&Kind::Breakout);
    let mut spars = wing.spars.iter().filter(|_| is_all_cut || job.version.is_empty());
    let &WingSpar { diameter, .. } =
        spars.find(|own| !job.stacks.iter().any(|it| has(it, own.diameter, &own.ends)))?;
    Some(Defect::new(Flaw::OtherSpar { diameter }))
}

/// The deepest difference that the job's own list lacks. A job that has no list claims nothing.
pub(super) fn unlisted(job: &Job, measure: &Measure) -> Option<Defect> {
    let (listed, pitch) = (job.differences.as_ref()?, sample_pitch(job.longest()));
    let covers = |entry: &Difference, found: &Difference| {
        let [low, high] = entry.bounds;
        entry.kind == found.kind
            && entry.depth_mm > found.depth_mm - SAME_DEPTH
            && (0..3).all(|i| (low[i] - pitch..=high[i] + pitch).contains(&found.at[i]))
    };
    let is_new = |found: &Difference| {
        (found.depth_mm - PLAIN).abs() > SAME_DEPTH && !listed.iter().any(|own| covers(own, found))
    };
    let mut new = measure.differences().into_iter().filter(is_new);
    new.next().map(|own| Defect::new(Flaw::Unlisted(own)))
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

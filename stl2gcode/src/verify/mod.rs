//! What a job really cuts, from its G-code.
//!
//! It takes a job as it is stored and the moves of each sheet, all in memory. It gives a typed
//! [`Defect`], with a place and a size, for each thing that is wrong. It knows nothing of how the
//! parts were planned, fitted, nested or routed, so it does not share their mistakes.
//!
//! ```text
//! each sheet: Track -limits-> defects of the path
//!                   -simulate-> Remains -order, tabs, damage-> defects of the parts, and their foam
//! all sheets: the parts' foam -compare, survey-> Measure: volumes, and each difference from the intent
//! ```
//!
//! A job without defects cuts each part free, whole and within 0.2 mm of its planned surface,
//! inside the machine's limits. How near the foam is to the intent is its [`Measure`].

mod compare;
mod damage;
mod defect;
mod identity;
mod layers;
mod limits;
mod loose;
mod measure;
mod nominal;
mod order;
mod overlap;
mod reading;
mod sheet;
mod simulate;
mod slits;
mod survey;
mod tabs;
mod target;
#[cfg(test)]
mod tests;
mod tracing;
mod uncut;
mod working;

use gcode_spec::Diagnostic;

pub(crate) use defect::{Defect, Flaw};
pub(crate) use limits::PathFigures;
pub(crate) use measure::Measure;
pub(crate) use overlap::overlaps;
pub(crate) use reading::Reading;
pub(crate) use sheet::CutPart;
use sheet::Inspection;
pub(crate) use simulate::{LINGERING, Move, Run, Track};

pub(crate) use working::{Finding, bend, blocked, swung};

use crate::job::{Cutter, Job, JobSheet, from_rows, sample_pitch};
use crate::model::{Intent, Model};

/// All that is found out about a job.
pub(crate) struct Findings {
    pub(crate) measure: Measure,
    pub(crate) path: PathFigures,
    pub(crate) defects: Vec<Defect>,
    /// What is odd but harmless in the G-code.
    pub(crate) oddities: Vec<Diagnostic>,
}

/// `readings` has one for each sheet, and `model` is as it was read from its file.
pub(crate) fn verify_job(
    job: &Job,
    cutter: &Cutter,
    readings: Vec<Result<Reading, Diagnostic>>,
    model: Model,
) -> Findings {
    let to_job = from_rows(&job.model_to_stack);
    let mut defects =
        Vec::from_iter(identity::wrong_model(job, &model.mesh.clone().transformed(&to_job)));
    defects.extend(model.wing.iter().flat_map(|wing| identity::moved_spar(job, wing)));
    let pitch = sample_pitch(job.longest());
    let cut_outs = model.negatives.into_iter().map(|(_, mesh)| mesh).chain(target::cavities(job));
    let shares =
        target::shares(&Intent::new(model.mesh, cut_outs, &to_job, job.in_place, job.skin), job);

    let readings: Vec<_> = readings
        .into_iter()
        .zip(&job.sheets)
        .map(|(reading, sheet)| identity::of_this_job(reading, sheet))
        .collect();

    let (mut parts, mut path, mut oddities) = (Vec::new(), PathFigures::default(), Vec::new());
    for (index, (entry, reading)) in job.sheets.iter().zip(readings).enumerate() {
        let own = match reading {
            Err(defect) => vec![*defect],
            Ok(Reading { track, oddities: odd, .. }) => {
                let track = Run::new(&track, cutter).melting(&track, cutter);
                let (found, own) =
                    Inspection { cutter, tabs: job.tabs, entry, track: &track, pitch }.inspect();
                parts.extend(found);
                path = path.and(PathFigures::new(cutter, entry, &track));
                oddities.extend(odd);
                own
            }
        };
        defects.extend(own.into_iter().map(|defect| Defect { sheet: Some(index), ..defect }));
    }
    let measure = Measure::new(job, cutter, parts, &shares);
    defects.extend(overlaps(&measure.parts));
    defects.extend(identity::unlisted(job, &measure));
    Findings { measure, path, defects, oddities }
}

/// The foam of each part that one sheet cuts free, and the defects of that sheet: just what
/// [`verify_job`] finds of it.
pub(crate) fn verify_sheet(
    entry: &JobSheet,
    text: &str,
    cutter: &Cutter,
    tabs: Option<f64>,
    pitch: f64,
) -> (Vec<CutPart>, Vec<Defect>) {
    match identity::of_this_job(Reading::of_text(text, entry, &cutter.machine), entry) {
        Ok(Reading { track, .. }) => {
            let track = Run::new(&track, cutter).melting(&track, cutter);
            Inspection { cutter, tabs, entry, track: &track, pitch }.inspect()
        }
        Err(defect) => (Vec::new(), vec![*defect]),
    }
}

//! What a job really cuts, from its G-code.
//!
//! It takes a job as it is stored and the moves of each sheet, all in memory. It gives a typed
//! [`Defect`], with a place and a size, for each thing that is wrong. It knows nothing of how the
//! parts were planned, fitted, nested or routed, so it does not share their mistakes.
//!
//! ```text
//! each sheet: Track -limits-> defects of the path
//!                   -simulate-> Remains -order, tabs, damage-> defects of the parts, and their foam
//! all sheets: the parts' foam -compare with the model's sections-> Comparison
//! ```
//!
//! A job without defects cuts each part free, whole and within 0.2 mm of its planned surface,
//! inside the machine's limits. How near that surface is to the model is a figure, not a defect.

mod compare;
mod damage;
mod defect;
mod identity;
mod limits;
mod loose;
mod nominal;
mod order;
mod overlap;
mod reading;
mod sheet;
mod simulate;
mod slits;
mod tabs;
mod target;
#[cfg(test)]
mod tests;
mod tracing;
mod uncut;

use gcode_spec::Diagnostic;

pub(crate) use compare::Comparison;
pub(crate) use defect::{Defect, Flaw};
pub(crate) use limits::PathFigures;
pub(crate) use overlap::overlaps;
pub(crate) use reading::Reading;
pub(crate) use sheet::CutPart;
use sheet::Inspection;
pub(crate) use simulate::{LINGERING, Move, Run, Track};
use target::Finished;

use crate::job::{Cutter, Job, JobSheet, from_rows};
use crate::model::{Intent, Model, Share};

/// All that is found out about a job.
pub(crate) struct Findings {
    /// The parts that are cut free.
    pub(crate) parts: Vec<CutPart>,
    pub(crate) comparison: Comparison,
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
    let cut_outs = model.negatives.into_iter().map(|(_, mesh)| mesh);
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
                    Inspection { cutter, tabs: job.tabs, entry, track: &track }.inspect();
                parts.extend(found);
                path = path.and(PathFigures::new(cutter, entry, &track));
                oddities.extend(odd);
                own
            }
        };
        defects.extend(own.into_iter().map(|defect| Defect { sheet: Some(index), ..defect }));
    }
    parts.iter_mut().for_each(|part| target::saw_trims(part, job));
    defects.extend(overlaps(&parts));
    let comparison = compare::compare(&parts, &Finished::of_each_stack(&shares, job));
    Findings { parts, comparison, path, defects, oddities }
}

/// The mean error that [`verify_job`] finds, given the foam that [`verify_sheet`] has found of all
/// the parts, and the share of each stack.
pub(crate) fn mean_error_as_cut<'a>(
    job: &Job,
    mut parts: Vec<CutPart>,
    shares: impl IntoIterator<Item = &'a Share>,
) -> f64 {
    parts.iter_mut().for_each(|part| target::saw_trims(part, job));
    let Comparison { missing, excess, side, .. } =
        compare::compare(&parts, &Finished::of_each_stack(shares, job));
    (missing + excess) / side.max(1e-9)
}

/// The foam of each part that one sheet cuts free, and the defects of that sheet: just what
/// [`verify_job`] finds of it.
pub(crate) fn verify_sheet(
    entry: &JobSheet,
    text: &str,
    cutter: &Cutter,
    tabs: Option<f64>,
) -> (Vec<CutPart>, Vec<Defect>) {
    match identity::of_this_job(Reading::of_text(text, entry, &cutter.machine), entry) {
        Ok(Reading { track, .. }) => {
            let track = Run::new(&track, cutter).melting(&track, cutter);
            Inspection { cutter, tabs, entry, track: &track }.inspect()
        }
        Err(defect) => (Vec::new(), vec![*defect]),
    }
}

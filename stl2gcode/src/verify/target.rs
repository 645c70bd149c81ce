//! The solid that a job means to cut.

use super::sheet::CutPart;
use crate::geometry::{HalfSpace, cell_at};
use crate::job::{Job, JobStack, from_rows, from_texts};
use crate::model::{Claim, Intent, Mesh, Pierced, Share, Solid, Tube};

/// A stack's share of the intent.
pub(super) struct Finished<'a> {
    pub(super) solid: Pierced<'a>,
    /// The share's heights, or those of them that the job chose to cut.
    pub(super) heights: Vec<[f64; 2]>,
    /// The heights of its level faces.
    pub(super) ledges: Vec<f64>,
    /// The job cuts only some of its parts.
    pub(super) some_parts: bool,
}

/// Those that the job has kept, in the coordinates of the model's file.
pub(super) fn cavities(job: &Job) -> Vec<Mesh> {
    let to_file =
        job.aircraft.as_ref().and_then(|own| from_rows(&own.model_to_aircraft).try_inverse());
    let solids = job.fittings.iter().filter(|own| own.cut_out).filter_map(|own| own.solid.clone());
    solids
        .filter_map(|solid| Some(Mesh::from(solid).transformed(&to_file?)))
        .flat_map(|mesh| mesh.pieces())
        .collect()
}

/// Each stack's share, in its frame. The intent is in the job's own.
pub(super) fn shares(intent: &Intent, job: &Job) -> Vec<Share> {
    let to_stack = |stack: &JobStack| job.to_assembly(stack).try_inverse().unwrap_or_default();
    let cell = |stack: &JobStack| -> Vec<HalfSpace> {
        stack.cell.iter().map(|&side| HalfSpace::of(side).seen_through(&to_stack(stack))).collect()
    };
    let share = |(index, stack): (usize, &JobStack)| {
        let taken = job.stacks[..index].iter().map(cell).collect();
        let claim = Claim { cell: cell(stack), taken };
        Share::new(intent, &claim, &claim.corners(intent.mesh()), &to_stack(stack))
    };
    job.stacks.iter().enumerate().map(share).collect()
}

impl<'a> Finished<'a> {
    pub(super) fn of_each_stack(
        shares: impl IntoIterator<Item = &'a Share>,
        job: &Job,
    ) -> Vec<Finished<'a>> {
        let finished = |(index, share)| Finished::new(share, job, index);
        shares.into_iter().enumerate().map(finished).collect()
    }

    fn new(share: &'a Share, job: &Job, index: usize) -> Finished<'a> {
        let ((low, high), JobStack { layers, whole, .. }) = (share.bounds(), &job.stacks[index]);
        let runs = layers.chunk_by(|below, above| above.layer.checked_sub(below.layer) == Some(1));
        let chosen = runs.map(|run| [run[0].bottom.max(low.z), run[run.len() - 1].top.min(high.z)]);
        Finished {
            solid: Pierced { share, tubes: tubes(job, index) },
            heights: if *whole { vec![[low.z, high.z]] } else { chosen.collect() },
            // Those parts are compared with only so much of the intent as is near them.
            ledges: if job.some_parts { Vec::new() } else { share.ledges() },
            some_parts: job.some_parts,
        }
    }
}

/// A bore is where it was asked to be, whatever the parts have. A hollow and a hinge are as the job has kept them.
fn tubes(job: &Job, index: usize) -> Vec<Tube> {
    let (JobStack { layers, bores, notches, .. }, mut tubes) = (&job.stacks[index], Vec::new());
    for bore in bores {
        let passed = layers.iter().filter(|layer| bore.passes(layer.layer));
        let heights = passed.map(|layer| [layer.bottom, layer.top]);
        tubes.extend(heights.map(|heights| Tube { heights, ring: bore.hole(heights) }));
    }
    for notch in notches {
        let heights =
            layers.iter().find(|own| own.layer == notch.layer).map(|own| [own.bottom, own.top]);
        let rings = from_texts(&notch.loops).into_iter().flatten();
        tubes.extend(rings.filter_map(|ring| Some(Tube { heights: heights?, ring })));
    }
    for (part, sheet) in job.parts().filter(|(part, _)| part.id.stack == index) {
        let heights = [0.0, sheet.thickness].map(|z| part.bottom(sheet.thickness) + z);
        let added = from_texts(&part.loops[part.loops.len() - part.fittings.len()..]);
        let hollows =
            added.into_iter().flatten().zip(&part.fittings).filter(|own| !own.1.is_bore());
        tubes.extend(hollows.map(|(ring, _)| Tube { heights, ring }));
    }
    tubes
}

/// Takes off a part what the builder is told to saw off.
pub(super) fn saw_trims(part: &mut CutPart, job: &Job) {
    let trims = job.trims(part.id);
    for k in (0..part.sections.len()).filter(|_| !trims.is_empty()) {
        part.sections[k] = part.sections[k].intersection(&cell_at(&trims, part.height(k)));
    }
}

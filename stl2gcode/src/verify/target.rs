//! The solid that a job means to cut.

use std::sync::Arc;

use nalgebra::Point3;

use super::sheet::CutPart;
use crate::geometry::{HalfSpace, Region, Ring, cell_at};
use crate::job::{Job, JobStack, from_texts};
use crate::model::{Claim, Share, Slicer, Solid};
use crate::ruled::Loop;

/// A stack's share of the model, less the cavities and bores that the job adds to it.
pub(super) struct Finished {
    share: Arc<dyn Solid + Send>,
    /// Of each part that has any: its bottom, its thickness, and those loops.
    holes: Vec<(f64, f64, Vec<Loop>)>,
    /// The share's heights, or those of them that the job chose to cut.
    pub(super) heights: Vec<[f64; 2]>,
}

impl Finished {
    /// The model is in the job's own frame.
    pub(super) fn of_each_stack(model: &Arc<Slicer>, job: &Job) -> Vec<Finished> {
        let stacks = job.all_stacks();
        let to_stack = |stack: &JobStack| job.to_assembly(stack).try_inverse().unwrap_or_default();
        let cell = |stack: &JobStack| -> Vec<HalfSpace> {
            stack
                .cell
                .iter()
                .map(|&side| HalfSpace::of(side).seen_through(&to_stack(stack)))
                .collect()
        };
        let finished = |(index, stack): (usize, &JobStack)| {
            if job.stacks.is_empty() {
                return Finished::new(model.clone(), job, index, stack);
            }
            let claim =
                Claim { cell: cell(stack), taken: stacks[..index].iter().map(cell).collect() };
            let share = Share::new(model, &claim, &claim.corners(model.mesh()), &to_stack(stack));
            Finished::new(Arc::new(share), job, index, stack)
        };
        stacks.iter().enumerate().map(finished).collect()
    }

    fn new(share: Arc<dyn Solid + Send>, job: &Job, index: usize, stack: &JobStack) -> Finished {
        let pierced =
            job.parts().filter(|(part, _)| part.id.stack == index && part.added_loops > 0);
        let holes = pierced.filter_map(|(part, sheet)| {
            let added = &part.loops[part.loops.len().saturating_sub(part.added_loops)..];
            Some((part.bottom(sheet.thickness), sheet.thickness, from_texts(added)?))
        });
        let (low, high) = share.bounds();
        let runs =
            stack.layers.chunk_by(|below, above| above.layer.checked_sub(below.layer) == Some(1));
        let runs = runs.map(|run| [run[0].bottom.max(low.z), run[run.len() - 1].top.min(high.z)]);
        let is_unlisted = stack.layers.is_empty() && job.stacks.is_empty();
        let heights = if is_unlisted { vec![[low.z, high.z]] } else { runs.collect() };
        Finished { share, holes: holes.collect(), heights }
    }
}

/// Takes off a part what the builder is told to saw off.
pub(super) fn saw_trims(part: &mut CutPart, job: &Job) {
    let trims = job.trims(part.id);
    let ([bottom, top], slabs) = (part.span, part.sections.len() as f64 - 2.0);
    for (k, section) in part.sections.iter_mut().enumerate().filter(|_| !trims.is_empty()) {
        let level = ((k as f64 - 0.5) / slabs).clamp(0.0, 1.0);
        *section = section.intersection(&cell_at(&trims, bottom + (top - bottom) * level));
    }
}

impl Solid for Finished {
    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.share.bounds()
    }

    fn section(&self, z: f64) -> Region {
        let levels =
            self.holes.iter().map(|(bottom, thickness, loops)| (loops, (z - bottom) / thickness));
        let tracks =
            levels.filter(|(_, level)| (0.0..1.0).contains(level)).flat_map(|(loops, level)| {
                loops.iter().map(move |ring| ring.iter().map(|ruling| ruling.at(level)).collect())
            });
        self.share.section(z).minus(&Region::non_zero(&tracks.collect::<Vec<Ring>>()))
    }
}

//! The solid that a job means to cut.

use nalgebra::Point3;

use crate::geometry::{Region, Ring};
use crate::job::{Job, from_texts};
use crate::model::{Mesh, Slicer, Solid};
use crate::ruled::Loop;

/// The model, less the cavities and bores that the job adds to it.
pub(super) struct Finished {
    model: Slicer,
    /// Of each part that has any: its bottom, its thickness, and those loops.
    holes: Vec<(f64, f64, Vec<Loop>)>,
}

impl Finished {
    /// `placed` is the model in the stack frame.
    pub(super) fn new(placed: Mesh, job: &Job) -> Finished {
        let holes =
            job.parts().filter(|(part, _)| part.added_loops > 0).filter_map(|(part, sheet)| {
                let added = &part.loops[part.loops.len().saturating_sub(part.added_loops)..];
                Some((part.bottom(sheet.thickness), sheet.thickness, from_texts(added)?))
            });
        Finished { model: Slicer::new(placed, job.in_place), holes: holes.collect() }
    }
}

impl Solid for Finished {
    fn section(&self, z: f64) -> Region {
        let levels =
            self.holes.iter().map(|(bottom, thickness, loops)| (loops, (z - bottom) / thickness));
        let tracks =
            levels.filter(|(_, level)| (0.0..1.0).contains(level)).flat_map(|(loops, level)| {
                loops.iter().map(move |ring| ring.iter().map(|ruling| ruling.at(level)).collect())
            });
        self.model.section(z).minus(&Region::non_zero(&tracks.collect::<Vec<Ring>>()))
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.model.bounds()
    }
}

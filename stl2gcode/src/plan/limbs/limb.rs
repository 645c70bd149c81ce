//! A share of the model that might be better as a stack of its own.

use nalgebra::Point3;

use crate::job::StackPlan;

pub(crate) struct Limb {
    /// For each cell that it could have, a stack with each axis that it could have.
    pub(crate) ways: Vec<Vec<StackPlan>>,
    /// It has a mirror image.
    pub(crate) is_paired: bool,
    pub(crate) middle: Point3<f64>,
    pub(crate) volume: f64,
    /// Its span over its chord, and less if it leans; 0 for a pod. Of two limbs that are the same thing
    /// seen along two axes, the one with more is kept.
    pub(crate) fitness: f64,
}

impl Limb {
    /// Its largest cell, with its plainest axis.
    pub(crate) fn plain(&self) -> &StackPlan {
        &self.ways[0][0]
    }

    pub(super) fn holds(&self, point: &Point3<f64>) -> bool {
        self.plain().cell().iter().all(|side| side.beyond(point) <= 0.0)
    }
}

//! A sheet with its parts in their places: all that a route must know.

use nalgebra::Point3;

use super::contour::Contour;
use crate::geometry::{Outline, from_segment};
use crate::job::Workspace;
use crate::ruled::{Part, Pose, Ruling};

/// A move keeps this many millimetres from a shunned place, besides a kerf.
pub(super) const SHUNNED: f64 = 4.0;

/// A move that does not costs this much more, which is more than any other move costs.
const SHUNNED_COST: f64 = 5000.0;

/// What decides the order of the cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stance {
    /// Nothing drops, so the shortest way will do.
    Lying,
    /// What is cut free drops towards lower y.
    Standing,
    /// It holds wing cores, with their tops up and their tails to the left.
    Cores,
    /// It holds one such core, and its waste is parted into an upper and a lower bed.
    Beds,
}

pub(crate) struct LaidSheet<'a> {
    pub(crate) stance: Stance,
    pub(crate) workspace: Workspace,
    pub(crate) parts: Vec<(&'a Part, Pose)>,
    /// The cut is wider where the wire is slow.
    pub(crate) melts_when_slow: bool,
    /// Places where a link, a slit or a tab has done harm, with z as a level.
    pub(crate) shunned: &'a [Point3<f64>],
}

impl LaidSheet<'_> {
    /// Whether the wire may stand so, by its tilt and the travel of its ends.
    pub(super) fn allows(&self, ruling: &Ruling) -> bool {
        ruling.lean().norm() <= self.workspace.reach && self.workspace.reaches(ruling)
    }

    /// What a move costs for passing the shunned places.
    pub(super) fn shunning(&self, from: &Ruling, to: &Ruling) -> f64 {
        let is_passed = |place: &&Point3<f64>| {
            let away = from_segment(place.coords.xy(), from.at(place.z), to.at(place.z));
            away.norm() < SHUNNED + self.workspace.kerf
        };
        SHUNNED_COST * self.shunned.iter().filter(is_passed).count() as f64
    }

    pub(super) fn holds_cores(&self) -> bool {
        matches!(self.stance, Stance::Cores | Stance::Beds)
    }

    /// The places of the tail and the nose, on a loop that goes round a wing's core.
    pub(super) fn edges_of_core(&self, contour: &Contour) -> Option<[f64; 2]> {
        let ends = || [-1.0, 1.0].map(|side| contour.end(side, self.workspace.kerf));
        (self.holds_cores() && !contour.is_hole).then(ends)
    }

    /// The foam of all the parts, by the index of a section.
    pub(super) fn foam(&self, k: usize) -> Outline {
        Outline::new(
            self.parts.iter().flat_map(|(part, pose)| pose.section(&part.body.sections, k)),
        )
    }
}

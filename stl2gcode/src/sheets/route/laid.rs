//! A sheet with its parts in their places: all that a route must know.

use crate::geometry::Outline;
use crate::job::Workspace;
use crate::ruled::{Part, Pose, Ruling};

pub(crate) struct LaidSheet<'a> {
    pub(crate) workspace: Workspace,
    pub(crate) parts: Vec<(&'a Part, Pose)>,
    /// The cut is wider where the wire is slow.
    pub(crate) melts_when_slow: bool,
}

impl LaidSheet<'_> {
    /// Whether the wire may stand so, by its tilt and the travel of its ends.
    pub(super) fn allows(&self, ruling: &Ruling) -> bool {
        ruling.lean().norm() <= self.workspace.reach && self.workspace.reaches(ruling)
    }

    /// The foam of all the parts, by the index of a section.
    pub(super) fn foam(&self, k: usize) -> Outline {
        Outline::new(
            self.parts.iter().flat_map(|(part, pose)| pose.section(&part.body.sections, k)),
        )
    }
}

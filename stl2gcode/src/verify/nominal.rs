//! What one part should be, as it lies on its sheet.

use super::simulate::Level;
use crate::geometry::{Point, Region, edges, outward};
use crate::job::{JobPart, from_texts};
use crate::ruled::{Kerf, Loop, Pose, Ruling, body_at};

/// How far the cut may stray into a part, in mm: the fit thins its rulings and the kerf is offset
/// along chords, a few hundredths each.
const TOLERANCE: f64 = 0.2;

pub(super) struct Nominal {
    /// The loops of its surface.
    loops: Vec<Loop>,
    /// The loops that the wire is to follow; none if the job does not note them.
    pub(super) wire: Vec<Loop>,
    /// At each level.
    pub(super) sections: Vec<Region>,
    /// How far the cut may stray from it, in mm.
    pub(super) tolerance: f64,
}

/// A kerf that follows the speed changes from move to move, which no offset can follow exactly.
fn tolerance(kerf: &Kerf) -> f64 {
    TOLERANCE + (kerf.widest() - kerf.narrowest()).min(1.0) / 4.0
}

/// Loops as `job.json` has them, where they lie on their sheet.
pub(super) fn on_sheet(texts: &[String], pose: Pose) -> Vec<Loop> {
    pose.loops(&from_texts(texts).unwrap_or_default())
}

impl Nominal {
    pub(super) fn noted(part: &JobPart, levels: &[Level], kerf: &Kerf) -> Nominal {
        let loops = on_sheet(&part.loops, part.pose());
        let sections = body_at(&loops, &levels.iter().map(|level| level.share).collect::<Vec<_>>());
        Nominal {
            loops,
            wire: on_sheet(&part.wire, part.pose()),
            sections,
            tolerance: tolerance(kerf),
        }
    }

    /// What no wire of this `width` can spare if it is to cut the surface at `level`: a strip on the
    /// right of each side. Only those near the box from `low` to `high` are given.
    pub(super) fn room_for_wire(
        &self,
        level: f64,
        width: f64,
        (low, high): (Point, Point),
    ) -> Region {
        let strip = |(a, b): (Ruling, Ruling)| {
            let (a, b) = (a.at(level), b.at(level));
            let right = outward(b - a) * width;
            let gap = (a.inf(&b) - high).max().max((low - a.sup(&b)).max());
            (gap <= width).then(|| vec![a, a + right, b + right, b])
        };
        Region::positive(
            &self.loops.iter().flat_map(|ring| edges(ring)).filter_map(strip).collect::<Vec<_>>(),
        )
    }

    /// The loops that slits join: the wire's if they are known.
    pub(super) fn joined_loops(&self) -> &[Loop] {
        if self.wire.is_empty() { &self.loops } else { &self.wire }
    }
}

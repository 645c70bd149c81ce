//! What one part should be, as it lies on its sheet.

use super::simulate::Level;
use crate::geometry::{Point, Region, edges, outward};
use crate::job::{JobPart, from_texts};
use crate::ruled::{Kerf, Loop, Pose, Ruling, body_at};

/// How far the cut may stray into a part, in mm: the fit thins its rulings and the kerf is offset
/// along chords, a few hundredths each.
const TOLERANCE: f64 = 0.2;

/// The model is sampled this share of a layer within each face, on which it may just begin or end.
const INSET: f64 = 1e-3;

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

    /// For a job that notes no loops: the pieces of the model that `cut` overlaps, which it may miss
    /// by `deviation`. `model` gives the section at a level of the layer in the stack.
    pub(super) fn from_model(
        model: impl Fn(f64) -> Region,
        pose: Pose,
        cut: impl Iterator<Item = (f64, Region)>,
        kerf: &Kerf,
        deviation: f64,
    ) -> Nominal {
        let section = |(level, cut): (f64, Region)| {
            let level = if pose.flipped { 1.0 - level } else { level };
            let pieces = pose.region(model(level.clamp(INSET, 1.0 - INSET))).split();
            let own = pieces.filter(|piece| !piece.intersection(&cut).is_empty());
            Region { pieces: own.flat_map(|piece| piece.pieces).collect() }
        };
        let sections: Vec<Region> = cut.map(section).collect();
        let upright = |ring: &Vec<Point>| ring.iter().copied().map(Ruling::upright).collect();
        let loops = sections[sections.len() / 2].rings().map(upright).collect();
        Nominal {
            loops,
            wire: Vec::new(),
            sections,
            tolerance: tolerance(kerf) + deviation.clamp(0.0, 100.0),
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

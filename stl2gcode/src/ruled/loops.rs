//! Closed rings of rulings, and the sections that they enclose.

use super::ruling::Ruling;
use crate::geometry::{Outline, Point, Region, Ring, edges, essential, from_segment};

/// Rulings are dropped wherever the cut stays within this many millimetres without them: about
/// one count of the EV3's encoders, and far below what foam can hold.
pub(crate) const TOLERANCE: f64 = 0.02;

/// A closed ring of rulings with the part's foam on its left. The last joins the first.
pub(crate) type Loop = Vec<Ruling>;

/// The loops of one part: the outer one, then its holes.
pub(crate) type Shape = Vec<Loop>;

/// The foam that `loops` enclose at `level`.
pub(crate) fn section_of(loops: &[Loop], level: f64) -> Region {
    let track = |ring: &Loop| ring.iter().map(|ruling| ruling.at(level)).collect();
    Region::positive(&loops.iter().map(track).collect::<Vec<_>>())
}

/// The tracks of the loops at `level`, with one edge for each patch.
pub(crate) fn tracks(loops: &[Loop], level: f64) -> Outline {
    Outline::new(loops.iter().map(|ring| ring.iter().map(move |ruling| ruling.at(level))))
}

pub(crate) fn longest_lean(loops: &[Loop]) -> f64 {
    loops.iter().flatten().map(|ruling| ruling.lean().norm()).fold(0.0, f64::max)
}

/// The mean of the leans along a loop: how far the loop as a whole is swept.
pub(crate) fn mean_lean(ring: &[Ruling]) -> Point {
    let weighed = edges(ring).map(|(a, b)| (a.lean() + b.lean()) * (a.travel(&b) / 2.0));
    weighed.sum::<Point>() / edges(ring).map(|(a, b)| a.travel(&b)).sum::<f64>().max(1e-9)
}

/// The loop with no patch longer than `spacing`.
pub(crate) fn divided(ring: &[Ruling], spacing: f64) -> Loop {
    edges(ring).flat_map(|(a, b)| a.steps(b, (a.travel(&b) / spacing).ceil().max(1.0))).collect()
}

/// The loop with only the rulings that its surface needs: dense in bends, sparse on flats.
pub(crate) fn thinned(ring: &[Ruling]) -> Loop {
    thinned_to(ring, TOLERANCE)
}

/// The same, to another tolerance.
pub(crate) fn thinned_to(ring: &[Ruling], tolerance: f64) -> Loop {
    essential(ring, tolerance, |ruling, a, b| {
        let gap = |level| from_segment(ruling.at(level), a.at(level), b.at(level)).norm_squared();
        gap(0.0).max(gap(0.5)).max(gap(1.0))
    })
}

/// Beyond the apex of a cone the whole loop is turned round, and encloses only waste.
pub(crate) fn is_past_apex(ring: &[Ruling], level: f64) -> bool {
    let agreement =
        |(a, b): (Ruling, Ruling)| (b.at(level) - a.at(level)).dot(&(b.at(0.5) - a.at(0.5)));
    edges(ring).map(agreement).sum::<f64>() < 0.0
}

/// A part for each piece of the region, cut with an upright wire.
pub(crate) fn upright(region: &Region) -> Vec<Shape> {
    let ring = |ring: &Ring| ring.iter().copied().map(Ruling::upright).collect();
    region.pieces.iter().map(|piece| piece.iter().map(ring).collect()).collect()
}

/// The loops with each ruling stood up until it leans no further than `reach`.
pub(crate) fn held(loops: &[Loop], reach: f64) -> Shape {
    loops.iter().map(|ring| ring.iter().map(|ruling| ruling.within(reach)).collect()).collect()
}

/// The loops with their rulings carried on to these levels.
pub(crate) fn carried(loops: &[Loop], faces: [f64; 2]) -> Shape {
    let on = |ruling: &Ruling| Ruling { lower: ruling.at(faces[0]), upper: ruling.at(faces[1]) };
    loops.iter().map(|ring| ring.iter().map(on).collect()).collect()
}

/// Whether every ruling is a number and leans no further than `reach`, but for rounding.
pub(crate) fn is_within(loops: &[Loop], reach: f64) -> bool {
    loops.iter().flatten().all(|ruling| ruling.lean().norm() <= reach + 1e-6)
}

//! Whether the wire is on a line of rulings, on both faces at once.

use super::simulate::Move;
use crate::geometry::{edges, from_segment};
use crate::ruled::{Loop, Ruling};

/// The wire is on its planned loop within this many millimetres. Writing G-code merges moves
/// within 0.008 and rounds to 0.001.
pub(super) const ON_COURSE: f64 = 0.04;

/// From the nearest ruling between `a` and `b`, on the face where that is further.
pub(super) fn distance(wire: &Ruling, a: &Ruling, b: &Ruling) -> f64 {
    let (lower, upper) = (b.lower - a.lower, b.upper - a.upper);
    let along = (wire.lower - a.lower).dot(&lower) + (wire.upper - a.upper).dot(&upper);
    let share = along / (lower.norm_squared() + upper.norm_squared()).max(1e-24);
    let nearest = a.towards(b, share.clamp(0.0, 1.0));
    (nearest.lower - wire.lower)
        .norm_squared()
        .max((nearest.upper - wire.upper).norm_squared())
        .sqrt()
}

fn distance_to_loop(wire: &Ruling, ring: &[Ruling]) -> f64 {
    edges(ring).map(|(a, b)| distance(wire, &a, &b)).fold(f64::INFINITY, f64::min)
}

/// The index of the loop that the wire is on, or else of the one whose tracks pass nearest its ends.
pub(super) fn nearest_loop(wire: &Ruling, loops: &[Loop]) -> Option<usize> {
    let beside = |ring: &Loop, face: f64| {
        let away =
            |(a, b): (Ruling, Ruling)| from_segment(wire.at(face), a.at(face), b.at(face)).norm();
        edges(ring).map(away).fold(f64::INFINITY, f64::min)
    };
    let away = |ring: &Loop| match distance_to_loop(wire, ring) {
        on if on < ON_COURSE => on - ON_COURSE,
        _ => beside(ring, 0.0).max(beside(ring, 1.0)),
    };
    loops.iter().map(away).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|nearest| nearest.0)
}

/// The whole of the move lies on some patches, each given by its two rulings.
pub(super) fn follows<P: Iterator<Item = (Ruling, Ruling)>>(
    step: &Move,
    patches: impl Fn() -> P,
) -> bool {
    let along = [0.5, 0.0, 1.0, 0.25, 0.75].map(|share| step.from.towards(&step.to, share));
    along.iter().all(|wire| patches().any(|(a, b)| distance(wire, &a, &b) < ON_COURSE))
}

/// The whole of the move follows one of the loops.
pub(super) fn traces(step: &Move, loops: &[Loop]) -> bool {
    loops.iter().any(|ring| follows(step, || edges(ring)))
}

//! A section of what lies under a skin: the model's surface set in by the same depth everywhere.
//!
//! The depth is square to the surface, so a side that slopes moves further within its section. The
//! model's ends, and its ledges, are faces of the foam that the wire does not cut, and stay.

use crate::geometry::{Outline, Point, Region, Ring, edges, outward, rotated, subdivided, turn};

/// The slope of a side is measured over this many millimetres of height. Sections are good to
/// 0.005 mm, and so the slope is good to a hundredth.
const RISE: f64 = 0.5;

/// No wire leans past this slope, 60 degrees, so a flatter surface is no cut surface.
const STEEPEST: f64 = 1.732;

/// A twisted side's slope changes along it, and is measured at every so many millimetres.
const SPACING: f64 = 5.0;

/// Radians in one facet of the arc round an inside corner: 0.5% of the depth off the true arc.
const ROUND_STEP: f64 = 0.2;

/// Millimetres, well under the sections' own tolerance.
const THINNING: f64 = 0.001;

/// The skin of the top and that of the bottom run into each other where the surface is steeper than
/// this cosine, round the nose.
const BLEND: f64 = 0.5;

/// `section` gives the model's own at any height. `depths` are those towards +y and towards -y.
pub(super) fn section_under(
    section: impl Fn(f64) -> Region,
    z: f64,
    [top, bottom]: [f64; 2],
) -> Region {
    let own = section(z);
    if own.is_empty() {
        return own;
    }
    let beside = [z - RISE, z + RISE].map(|z| Outline::of(&section(z)));
    // The lesser slope of the two, since the other may lie beyond an end or a ledge.
    let inset = |(a, b): (Point, Point)| {
        let shift =
            beside.iter().fold(STEEPEST * RISE, |least, o| o.distance((a + b) / 2.0, least));
        let upward = (outward(b - a).y / BLEND).clamp(-1.0, 1.0);
        (top.midpoint(bottom) + upward * (top - bottom) / 2.0) * libm::hypot(1.0, shift / RISE)
    };
    let rings: Vec<Ring> =
        own.rings().map(|ring| moved_in(&subdivided(ring, SPACING), inset)).collect();
    Region::positive(&rings).simplified(THINNING)
}

/// A ring that crosses itself, and winds positively round just what is left when a strip is taken
/// off each side, and a sector at each inside corner.
fn moved_in(ring: &Ring, inset: impl Fn((Point, Point)) -> f64) -> Ring {
    let sides: Vec<(Point, Point, f64)> = edges(ring).map(|(a, b)| (a, b, inset((a, b)))).collect();
    let mut moved = Vec::new();
    for ((from, corner, before), (_, to, after)) in edges(&sides) {
        let (angle, inward) = (turn(corner - from, to - corner), -outward(corner - from));
        let shortest = (corner - from).norm().min((to - corner).norm());
        let is_slight = angle.abs() < ROUND_STEP && before * angle < shortest;
        if is_slight && (before - after).abs() <= 0.02 * before {
            let mitre = before.midpoint(after) / libm::cos(angle / 2.0);
            moved.push(corner + rotated(inward, angle / 2.0) * mitre);
        } else if angle > 0.0 {
            moved.extend([corner + inward * before, corner, corner - outward(to - corner) * after]);
        } else {
            let steps = (-angle / ROUND_STEP).ceil().max(1.0);
            let at =
                |share: f64| rotated(inward, angle * share) * (before + (after - before) * share);
            moved.extend((0..=steps as u32).map(|k| corner + at(f64::from(k) / steps)));
        }
    }
    moved
}

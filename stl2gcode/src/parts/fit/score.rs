//! Estimates the area that two outlines disagree on, by lines ruled across both.
//!
//! It is ten times quicker than clipping the polygons, and needs no untangling of loops.

use super::target::Target;
use crate::geometry::{Outline, Point, edges};
use crate::ruled::{LEVELS, Loop, SLAB, Shape, level};

/// The cost of each millimetre that the lean changes, as area: swings take time and leave
/// ridges. It only decides between cuts that are otherwise nearly alike.
const SWING_COST: f64 = 0.02;

/// A direction that no usual wall runs along.
const ALONG: Point = Point::new(0.8, 0.6);

/// Foam enclosed twice is slashed by the wire, or shared by two parts.
const DOUBLE_COST: f64 = 4.0;

/// Areas, in square millimetres.
#[derive(Clone, Copy, Default)]
pub(super) struct Areas {
    pub(super) shared: f64,
    pub(super) excess: f64,
    pub(super) missing: f64,
    doubled: f64,
}

/// Where the lines are ruled.
#[derive(Clone, Copy)]
pub(super) enum Sampling {
    /// Across the cut, to tell whether it is mostly right.
    Cut,
    /// Across the cut and the target, and closely, to tell one good cut from another.
    Both,
}

/// How `cut` differs from the target's section `k`.
pub(super) fn compare(cut: &Outline, target: &Target, k: usize, extent: Sampling) -> Areas {
    let across = Point::new(-ALONG.y, ALONG.x);
    // Lines are staggered from level to level, so a whole layer has eleven times as many.
    let ([low, high], lines) = match (extent, cut.span_along(across)) {
        (Sampling::Cut, span) => (span, 16),
        (Sampling::Both, [low, high]) => {
            let model = target.outlines[k].span_along(across);
            ([low.min(model[0]), high.max(model[1])], 64)
        }
    };
    let spacing = (high - low) / f64::from(lines);
    let stagger = (k * 4 % LEVELS) as f64 / LEVELS as f64 + 0.03;
    let (mut areas, mut events) = (Areas::default(), Vec::new());
    for line in (0..lines).filter(|_| spacing > 0.0) {
        let start = across * (low + (f64::from(line) + stagger) * spacing);
        events.clear();
        for (which, outline) in [cut, &target.outlines[k]].into_iter().enumerate() {
            outline.cast(start, ALONG, |c| {
                events.push((c.distance, which, if c.leaves { -1 } else { 1 }))
            });
        }
        events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut windings = [0, 0];
        for pair in events.windows(2) {
            windings[pair[0].1] += pair[0].2;
            let area = (pair[1].0 - pair[0].0) * spacing;
            match (windings[0], windings[1]) {
                (2.., _) => areas.doubled += area,
                (1, 1..) => areas.shared += area,
                (1, _) => areas.excess += area,
                (_, 1..) => areas.missing += area,
                _ => {}
            }
        }
    }
    areas
}

/// The mean area that is wrong, given what is cut at each section's index.
pub(super) fn wrong(cut_at: impl Fn(usize) -> Outline, target: &Target, missing_cost: f64) -> f64 {
    let at = |k: usize| {
        let cut = cut_at(k);
        let areas = compare(&cut, target, k, Sampling::Both);
        SLAB * (areas.excess + missing_cost * areas.missing + DOUBLE_COST * areas.doubled)
    };
    (1..LEVELS - 1).map(at).sum()
}

/// The tracks of all the shapes at section `k`.
pub(super) fn tracks_at(shapes: &[Shape], k: usize) -> Outline {
    Outline::new(
        shapes.iter().flatten().map(|ring| ring.iter().map(move |ruling| ruling.at(level(k)))),
    )
}

/// The cost of the wire's swinging, as area: it takes time and leaves ridges.
pub(super) fn swinging(shapes: &[Shape]) -> f64 {
    let swing = |ring: &Loop| edges(ring).map(|(a, b)| (b.lean() - a.lean()).norm()).sum::<f64>();
    SWING_COST * shapes.iter().flatten().map(swing).sum::<f64>()
}

//! Moves rulings, within the tilt limit, until they get the least volume wrong.
//!
//! Each step finds the [`pulls`] on every patch at every level, weighs them in the [`field`],
//! adds the [`springs`] that keep the lean smooth, and [`solve`]s each whole loop at once.

mod field;
mod pulls;
mod remesh;
mod schedule;
mod solve;
mod springs;
#[cfg(test)]
mod tests;

use super::flats::Flat;
use super::target::{Limits, Target};
use crate::ruled::{Loop, Shape, divided, thinned, untangle};
use field::Field;
use pulls::Group;
pub(super) use schedule::Schedule;
use schedule::Step;
use springs::PatchSprings;

/// The longest patch, in millimetres. From 3.5 to 8 the error is the same; longer patches
/// would step over small features.
const SPACING: f64 = 6.0;

/// Outlines of many metres get longer patches, to keep to about this many.
const MOST_PATCHES: f64 = 1500.0;

/// How far a patch may sag from the model's curve, in millimetres, in rough and in fine steps.
const SAGS: [f64; 2] = [0.1, 0.025];

/// A loop in an inside corner that is shorter than this many millimetres is cut out at once.
/// Longer ones are walls that have crossed, and are pushed apart.
const TANGLE: f64 = 8.0;

pub(super) fn relaxed(
    shapes: &[Shape],
    schedule: Schedule<'_>,
    target: &Target,
    limits: Limits,
) -> Vec<Shape> {
    let owners: Vec<usize> =
        shapes.iter().enumerate().flat_map(|(i, s)| vec![i; s.len()]).collect();
    let spacing = (target.perimeter / MOST_PATCHES).max(SPACING);
    let start = |ring: &Loop| match schedule {
        Schedule::Adjust => divided(&thinned(ring), spacing),
        _ => divided(ring, spacing),
    };
    let mut loops: Vec<Loop> = shapes.iter().flatten().map(start).collect();
    let joints = if let Schedule::Meet(joints, _) = schedule { joints } else { [None; 2] };
    let field = Field { target, limits, joints };
    for step in schedule.steps() {
        let anchors = field.anchors(&Group::new(&loops, &owners), step);
        let mut rest = &anchors[..];
        for ring in &mut loops {
            let anchors = rest.split_off(..ring.len()).unwrap_or_default();
            advance(ring, anchors, step, limits, &target.flats);
            if step.remesh {
                *ring = remesh::remeshed(ring, anchors, spacing, SAGS[usize::from(!step.rough)]);
            }
        }
    }
    let mut loops = loops.into_iter();
    shapes.iter().map(|shape| loops.by_ref().take(shape.len()).collect()).collect()
}

fn advance(
    ring: &mut Loop,
    anchors: &[PatchSprings],
    step: Step,
    Limits { reach, easy_swing, .. }: Limits,
    flats: &[Flat],
) {
    let rows = springs::rows(ring, anchors, step.softness, easy_swing);
    solve::step(ring, rows, reach);
    for face in 0..2 {
        let before = |i: usize| i.checked_sub(1).unwrap_or(anchors.len() - 1);
        let bounds_foam =
            |i: usize| anchors[i].is_alive_on(face) || anchors[before(i)].is_alive_on(face);
        untangle(ring, face, TANGLE, bounds_foam);
        for (_, ruling) in ring.iter_mut().enumerate().filter(|(i, _)| bounds_foam(*i)) {
            let end = if face == 0 { &mut ruling.lower } else { &mut ruling.upper };
            *end = flats.iter().fold(*end, |end, flat| flat.behind(end, face as f64));
        }
    }
    ring.iter_mut().for_each(|ruling| *ruling = ruling.within(reach));
}

//! Remains that should be cut from a part, and is not.

use super::defect::{Defect, Flaw};
use super::nominal::Nominal;
use super::simulate::{Level, Sweep, Track};
use super::tracing::ON_COURSE;
use crate::geometry::{Outline, Point, Region, edges};
use crate::ruled::PartId;

/// Remains may stand this much further out than the tolerance, in mm.
const PROUD: f64 = 0.3;

/// A smaller patch, in mm², goes with one stroke of sandpaper.
const LEAST_AREA: f64 = 1.5;

/// The point of the planned wire that is furthest from `path`, the wire's way at half thickness;
/// none if the wire passes it all.
pub(super) fn skipped(plan: &Nominal, path: &Outline) -> Option<Point> {
    let patches = plan.joined_loops().iter().flat_map(|ring| edges(ring));
    let points = patches.flat_map(|(a, b)| [a.at(0.5), a.towards(&b, 0.5).at(0.5)]);
    let (gap, at) =
        points.map(|at| (path.distance(at, 1e6), at)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    (gap > ON_COURSE).then_some(at)
}

/// Remains left on the part where the wire had room to take it: a hole not cut, a loop too wide.
/// `sections` is the foam that holds the part, at each level.
pub(super) fn uncut(
    id: PartId,
    plan: &Nominal,
    sections: &[Region],
    levels: &[Level],
    track: &Track,
) -> Option<Defect> {
    let slack = plan.tolerance + PROUD;
    let mut worst: Option<(f64, Point, &Level)> = None;
    for ((level, planned), section) in levels.iter().zip(&plan.sections).zip(sections) {
        // Inside corners and narrow gaps keep the foam that a round wire cannot reach.
        let radius = level.cuts.iter().map(Sweep::reach).fold(0.0, f64::max) + slack;
        for piece in section.minus(&planned.offset(radius).offset(slack - radius)).split() {
            if piece.area() > worst.map_or(LEAST_AREA, |worst| worst.0) {
                let ring = &piece.pieces[0][0];
                worst = Some((piece.area(), ring[ring.len() / 2], level));
            }
        }
    }
    let (area, at, level) = worst?;
    let distances = level.cuts.iter().map(|cut| cut.distance(at)).zip(&track.moves);
    let (_, nearest) = distances.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(
        Defect::of_part(Flaw::Uncut { area }, id)
            .at(at, level.share * track.thickness)
            .at_line(nearest.line),
    )
}

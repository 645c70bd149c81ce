//! The area that closed rings bound, unless they cross so that it is not evident.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::error::{MOST_CORNERS, MOST_LOOPS, MOST_SIDES, OutlineError, within};
use super::{CORNER, TOLERANCE, tolerance};
use crate::geometry::{Point, Region, Ring, edges, intersect, signed_area, simplified, turn};

/// Lines may cross where that changes no more than this share of a ring's area, as rounded figures
/// do just ahead of a sharp tail.
const SLIGHT: f64 = 1e-3;

/// So many crossings are no accident, and many more would take long to resolve.
const MOST_CROSSINGS: usize = 500;

/// Rings that do not bound an area.
pub(super) enum Unfilled {
    CrossAt(Point),
    Refused(OutlineError),
}

pub(super) fn airfoil(ring: &Ring, chord: f64) -> Result<Region, OutlineError> {
    let region = nested(std::slice::from_ref(ring), chord).map_err(|unfilled| match unfilled {
        Unfilled::CrossAt(point) => {
            OutlineError::SurfacesCross { percent: 100.0 * point.x / chord }
        }
        Unfilled::Refused(error) => error,
    })?;
    Ok(region.filled())
}

/// Solid and hole alternate from the outside in, whichever way the rings run.
pub(super) fn nested(rings: &[Ring], length: f64) -> Result<Region, Unfilled> {
    let mut rings: Vec<Ring> =
        rings.iter().map(|ring| simplified(ring, tolerance(length))).collect();
    rings.retain(|ring| ring.len() > 2);
    within(rings.len(), MOST_LOOPS, "outlines and holes").map_err(Unfilled::Refused)?;
    let is_corner = |(before, after): &((Point, Point), (Point, Point))| {
        turn(before.1 - before.0, after.1 - after.0).abs() > CORNER
    };
    let corners = |ring: &Ring| edges(&Vec::from_iter(edges(ring))).filter(is_corner).count();
    within(rings.iter().map(corners).sum(), MOST_CORNERS, "corners").map_err(Unfilled::Refused)?;
    within(rings.iter().map(Vec::len).sum(), MOST_SIDES, "straight sides, as its curves are cut")
        .map_err(Unfilled::Refused)?;
    let crossings = crossings(&rings);
    if crossings.len() > MOST_CROSSINGS {
        return Err(Unfilled::CrossAt(crossings[0]));
    }
    let nearest_crossing = |region: &Region| {
        let (low, high) = region.bounds();
        let centre = (low + high) / 2.0;
        let nearer = |a: &Point, b: &Point| (a - centre).norm().total_cmp(&(b - centre).norm());
        Unfilled::CrossAt(crossings.iter().copied().min_by(nearer).unwrap_or(centre))
    };

    rings.sort_by(|a, b| signed_area(b).abs().total_cmp(&signed_area(a).abs()));
    let mut all = Region::default();
    for mut ring in rings {
        if signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        let ring = [ring];
        let (own, area) = (Region::positive(&ring), signed_area(&ring[0]));
        if (own.area() - area).abs() > SLIGHT * area + TOLERANCE {
            let inverted = Region::non_zero(&ring).minus(&own);
            return Err(nearest_crossing(if inverted.is_empty() { &own } else { &inverted }));
        }
        let own = without_specks(own);
        let shared = all.intersection(&own);
        all = match shared.area() / own.area() {
            share if share > 1.0 - SLIGHT => all.minus(&own),
            share if share > SLIGHT => return Err(nearest_crossing(&shared)),
            _ => all.union(&own),
        };
    }
    if all.is_empty() { Err(Unfilled::Refused(OutlineError::NoArea)) } else { Ok(all) }
}

fn without_specks(mut region: Region) -> Region {
    let least = SLIGHT * region.area();
    region.pieces.retain(|piece| signed_area(&piece[0]) > least);
    region
}

/// Where sides cross in their middles, up to one more than [`MOST_CROSSINGS`].
fn crossings(rings: &[Ring]) -> Vec<Point> {
    let sides: Vec<(Point, Point)> = rings.iter().flat_map(|ring| edges(ring)).collect();
    let line = |(index, &(a, b)): (usize, &(Point, Point))| {
        GeomWithData::new(Line::<[f64; 2]>::new(a.into(), b.into()), index)
    };
    let tree = RTree::bulk_load(sides.iter().enumerate().map(line).collect());
    let near = tree.intersection_candidates_with_other_tree(&tree).map(|(a, b)| (a.data, b.data));
    let crossing = |(a, b): ((Point, Point), (Point, Point))| {
        let (share, _) = intersect(a, b).filter(|_| a.0 != b.1 && a.1 != b.0)?;
        Some(a.0.lerp(&a.1, share))
    };
    let pairs = near.filter(|(i, j)| j < i).map(|(i, j)| (sides[i], sides[j]));
    pairs.filter_map(crossing).take(MOST_CROSSINGS + 1).collect()
}

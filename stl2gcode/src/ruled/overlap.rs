//! Keeps the parts of a layer out of each other: parts that overlap cannot be assembled.

use std::cell::OnceCell;

use super::body::{Body, body_at};
use super::levels::{MIDDLE, SLAB, level, levels_between};
use super::loops::{Loop, divided, longest_lean, thinned, upright};
use super::ruling::Ruling;
use crate::geometry::{Outline, Point, Region, bounds, from_segment};

/// Square millimetres that two parts may share on any level. Foam gives that much.
const SHARED: f64 = 0.8;

/// Sections for each of the usual, which at 40 degrees in 50 mm foam lie 1.3 mm apart sideways.
const CLOSER: f64 = 3.0;

/// Millimetres between the rulings that give way.
const SPACING: f64 = 1.5;

/// They give way this many millimetres more than they must, for the patches between them.
const MARGIN: f64 = 0.15;

/// Each pair of bodies that overlap, the earlier first, with the most area that they share.
pub(crate) fn overlaps(bodies: &[Body]) -> Vec<(usize, usize, f64)> {
    let pairs = neighbours(bodies).into_iter();
    pairs
        .map(|(i, j)| (i, j, shared(&bodies[i].sections, &bodies[j].sections)))
        .filter(|pair| pair.2 > SHARED)
        .collect()
}

/// The first such pair, or else one that overlaps between the sections, as where a strut leans
/// through a thin wall.
pub(crate) fn first_overlap(bodies: &[Body]) -> Option<(usize, usize)> {
    let close = vec![OnceCell::new(); bodies.len()];
    let close =
        |i: usize| close[i].get_or_init(|| body_at(&bodies[i].loops, &levels_between(CLOSER)));
    let hidden = |&(i, j): &(usize, usize)| {
        may_pass(&bodies[i], &bodies[j]) && shared(close(i), close(j)) > SHARED
    };
    let plain = overlaps(bodies).first().map(|&(i, j, _)| (i, j));
    plain.or_else(|| neighbours(bodies).into_iter().find(hidden))
}

/// The pairs whose boxes overlap.
fn neighbours(bodies: &[Body]) -> Vec<(usize, usize)> {
    let extent =
        |body: &Body| bounds(body.sections.iter().flat_map(Region::rings).flatten().copied());
    let boxes: Vec<(Point, Point)> = bodies.iter().map(extent).collect();
    let pairs = (0..bodies.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    pairs.filter(|&(i, j)| boxes[i].0 < boxes[j].1 && boxes[j].0 < boxes[i].1).collect()
}

/// Whether the two come as near, on some section, as they can move by the next.
fn may_pass(a: &Body, b: &Body) -> bool {
    let step = (longest_lean(&a.loops) + longest_lean(&b.loops)) * SLAB / 2.0;
    let is_near = |(own, other): (&Region, &Region)| {
        let other = Outline::of(other);
        own.rings().flatten().any(|&corner| other.nearest(corner, step).is_some())
    };
    a.sections.iter().zip(&b.sections).any(|(a, b)| is_near((a, b)) || is_near((b, a)))
}

fn shared(a: &[Region], b: &[Region]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.intersection(b).area()).fold(0.0, f64::max)
}

/// `body` with each ruling that enters `other` drawn back out of it.
pub(crate) fn withdrawn(body: &Body, other: &Body, reach: f64) -> Body {
    let obstacle = other.outlines();
    Body::new(body.loops.iter().map(|ring| drawn_back(ring, &obstacle, MARGIN, reach)).collect())
}

/// The loop with its rulings drawn back to `margin` outside the sections of an obstacle, wherever
/// they enter it. A negative margin lets them stay that far inside.
pub(crate) fn drawn_back(ring: &[Ruling], obstacle: &[Outline], margin: f64, reach: f64) -> Loop {
    let (mut close, mut has_moved) = (divided(ring, SPACING), false);
    for ruling in &mut close {
        for (k, outline) in obstacle.iter().enumerate() {
            if let Some(shift) = way_out(outline, ruling.at(level(k)), margin) {
                (*ruling, has_moved) = (ruling.nudged(level(k), shift, reach), true);
            }
        }
    }
    if has_moved { thinned(&close) } else { ring.to_vec() }
}

fn way_out(outline: &Outline, point: Point, margin: f64) -> Option<Point> {
    let is_inside = outline.winding(point) > 0;
    let (edge, depth) = is_inside.then(|| outline.nearest(point, f64::INFINITY))??;
    let (a, b) = outline.edge(edge);
    let way = -from_segment(point, a, b).try_normalize(1e-9)?;
    (depth + margin > 0.0).then(|| way * (depth + margin))
}

/// The last resort: as much of the middle of `body` as an upright wire can cut beside `other`.
pub(crate) fn upright_beside(body: &Body, other: &Body) -> Option<Body> {
    let room = body.sections[MIDDLE].minus(&Region::rough_union(&other.sections).mitred(MARGIN));
    let largest = room.split().max_by(|a, b| a.area().total_cmp(&b.area()))?;
    upright(&largest).pop().map(Body::new).filter(Body::has_core)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::rectangle;

    #[test]
    fn two_thin_walls_that_cross_between_two_sections_overlap() {
        let wall = |x: f64, lean: f64| {
            let ruling = |lower: Point| Ruling { lower, upper: lower + Point::new(lean, 0.0) };
            let corners = rectangle(Point::new(x, 0.0), Point::new(x + 3.0, 20.0));
            Body::new(vec![corners.into_iter().map(ruling).collect()])
        };
        // They cross at 6/11 of the height, and are 0.6 mm clear at the sections on either side.
        let walls = [wall(0.0, 40.0), wall(80.0 * 6.0 / 11.0, -40.0)];
        assert_eq!(overlaps(&walls), []);
        assert_eq!(first_overlap(&walls), Some((0, 1)));
    }
}

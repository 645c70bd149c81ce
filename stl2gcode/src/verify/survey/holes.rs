//! The holes of the intent that the foam does not have.

use super::slabs::{Slab, Slabs};
use crate::geometry::{Point, Region, Ring, bounds, signed_area, winding};
use crate::job::Cause;
use crate::model::Pierced;

/// A hole that is fewer millimetres wider than the kerf is for a drill.
const SPARE: f64 = 0.3;

/// Why one ring of a slab of the intent matters at any depth: it is a fitting that is not made, or
/// a hole right through its stack that the wire had room for.
pub(super) fn lost(
    [model, foam]: [&Slabs; 2],
    (index, ring): (usize, &Ring),
    pierced: &Pierced,
    kerf: f64,
) -> Option<Cause> {
    let slab = &model.all[index];
    let filling = foam.at(slab.middle()).filter(|_| signed_area(ring) < 0.0)?;
    let (low, high) = bounds(ring.iter().copied());
    let is_within = |point: Point| low < point && point < high && winding(ring, point) != 0;
    if !filling.holds(ring[0]) || filling.outline.corners().any(is_within) {
        return None;
    }
    let centre = inside(ring, (kerf + SPARE) / 2.0).filter(|&centre| filling.holds(centre))?;
    if pierced.has_tube_at(centre, slab.middle()) {
        return Some(Cause::Fitting);
    }
    let is_open = |is_up: bool| {
        let mut centre = centre;
        for (_, next) in model.beyond(index, is_up) {
            let Some(hole) = hole_around(next, centre) else { return !next.holds(centre) };
            // One that is cut for some of its way through the layer is only out of place.
            let is_cut = foam.at(next.middle()).is_some_and(|own| !own.holds(centre));
            if next.holds(centre) || is_cut && next.layer == slab.layer {
                return false;
            }
            let mean = hole.iter().sum::<Point>() / hole.len() as f64;
            centre = if winding(&hole, mean) != 0 && !next.holds(mean) { mean } else { centre };
        }
        true
    };
    (is_open(false) && is_open(true)).then_some(Cause::Hole)
}

/// A point at least `depth` inside a ring.
fn inside(ring: &Ring, depth: f64) -> Option<Point> {
    let core = Region::non_zero(std::slice::from_ref(ring)).offset(-depth);
    core.centroid().filter(|&centre| core.contains(centre)).or_else(|| core.spine().pop())
}

fn hole_around(slab: &Slab, point: Point) -> Option<Ring> {
    slab.outline.rings().find(|ring| winding(ring, point) < 0)
}

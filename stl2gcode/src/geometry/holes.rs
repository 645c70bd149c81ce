//! Holes in sections that lie one above another.

use super::{Outline, Point, Region, Ring, bounds, signed_area, winding};

/// A hole that is fewer millimetres wider than the kerf is for a drill.
const SPARE: f64 = 0.3;

/// A point of a ring, if that is a hole which has room for the wire and which `foam` fills entirely.
pub(crate) fn filled_hole(ring: &Ring, foam: &Outline, kerf: f64) -> Option<Point> {
    (signed_area(ring) < 0.0 && foam.winding(ring[0]) > 0).then_some(())?;
    let (low, high) = bounds(ring.iter().copied());
    let is_within = |point: Point| low < point && point < high && winding(ring, point) != 0;
    (!foam.corners().any(is_within)).then_some(())?;
    let core = Region::non_zero(std::slice::from_ref(ring)).offset(-(kerf + SPARE) / 2.0);
    let centre = core.centroid().filter(|&centre| core.contains(centre));
    centre.or_else(|| core.spine().pop()).filter(|&centre| foam.winding(centre) > 0)
}

/// Whether the hole around `centre` leads on to the open air, and is cut nowhere on the way. Each of
/// the further `sections` is the model's, with the foam's if that is of the same layer.
pub(crate) fn leads_out_uncut<'a>(
    mut centre: Point,
    sections: impl Iterator<Item = (&'a Outline, Option<&'a Outline>)>,
) -> bool {
    for (model, foam) in sections {
        let is_solid = |point: Point| model.winding(point) > 0;
        let Some(hole) = model.rings().find(|ring| winding(ring, centre) < 0) else {
            return !is_solid(centre);
        };
        // One that is cut for some of its way through the layer is only out of place.
        if is_solid(centre) || foam.is_some_and(|foam| foam.winding(centre) <= 0) {
            return false;
        }
        let mean = hole.iter().sum::<Point>() / hole.len() as f64;
        if winding(&hole, mean) != 0 && !is_solid(mean) {
            centre = mean;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::circle;

    fn hole(radius: f64) -> Ring {
        circle(Point::zeros(), radius).into_iter().rev().collect()
    }

    fn disc(holes: &[Ring]) -> Outline {
        Outline::new([circle(Point::zeros(), 20.0)].into_iter().chain(holes.to_vec()))
    }

    #[test]
    fn a_hole_counts_as_filled_if_the_wire_had_room_and_cut_none_of_it() {
        assert!(filled_hole(&hole(3.0), &disc(&[]), 1.5).is_some_and(|at| at.norm() < 0.01));
        assert_eq!(filled_hole(&hole(0.8), &disc(&[]), 1.5), None);
        assert_eq!(filled_hole(&hole(3.0), &disc(&[hole(1.0)]), 1.5), None);
    }

    #[test]
    fn a_hole_leads_out_unless_it_has_a_floor_or_is_cut_further_on() {
        let (tube, solid, air) = (disc(&[hole(3.0)]), disc(&[]), Outline::default());
        let leads_out =
            |last| leads_out_uncut(Point::zeros(), [(&tube, Some(&solid)), last].into_iter());
        assert!(leads_out((&air, None)) && leads_out((&tube, None)));
        assert!(!leads_out((&solid, None)) && !leads_out((&tube, Some(&tube))));
    }
}

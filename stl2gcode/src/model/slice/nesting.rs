//! Tells solid from hole among the contours of a layer drawn in CAD, whichever way they face.

use crate::geometry::{Point, Region, Ring, bounds, signed_area};

/// A contour with under this share of its area on the far side of another only touches it.
const TOUCHING: f64 = 0.001;

struct DrawnRing {
    inside: Region,
    /// Negative if it faces inwards.
    area: f64,
    extent: (Point, Point),
}

impl DrawnRing {
    fn new(ring: &Ring) -> DrawnRing {
        let inside = Region::non_zero(std::slice::from_ref(ring));
        let area = inside.area().copysign(signed_area(ring));
        DrawnRing { inside, area, extent: bounds(ring.iter().copied()) }
    }

    /// The share of its area that lies in `other`; none if that is no larger.
    fn share_in(&self, other: &DrawnRing) -> f64 {
        let is_near = self.extent.0 < other.extent.1 && other.extent.0 < self.extent.1;
        match is_near && other.area.abs() > self.area.abs() && self.area != 0.0 {
            true => self.inside.intersection(&other.inside).area() / self.area.abs(),
            false => 0.0,
        }
    }

    /// Contours that cross are solids that overlap, unless they face opposite ways.
    fn lies_in(&self, other: &DrawnRing) -> bool {
        self.share_in(other) > if self.area * other.area < 0.0 { 0.5 } else { 1.0 - TOUCHING }
    }
}

/// A contour is solid inside an even number of others, and a hole otherwise.
pub(super) fn filled(rings: &[Ring]) -> Region {
    let contours: Vec<DrawnRing> = rings.iter().map(DrawnRing::new).collect();
    let mut wound: Vec<Ring> = Vec::new();
    for contour in &contours {
        let is_hole = contours.iter().filter(|other| contour.lies_in(other)).count() % 2 == 1;
        let turned =
            |ring: &Ring| if is_hole { ring.iter().rev().copied().collect() } else { ring.clone() };
        wound.extend(contour.inside.rings().map(turned));
    }
    Region::positive(&wound)
}

/// How many contours cross a larger one, which leaves their meaning to a guess.
pub(super) fn crossings(rings: &[Ring]) -> usize {
    let contours: Vec<DrawnRing> = rings.iter().map(DrawnRing::new).collect();
    let crosses = |contour: &&DrawnRing| {
        contours.iter().any(|other| (TOUCHING..1.0 - TOUCHING).contains(&contour.share_in(other)))
    };
    contours.iter().filter(crosses).count()
}

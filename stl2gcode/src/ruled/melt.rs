//! How far a leaning wire melts.
//!
//! The wire melts a cylinder about itself. A level plane cuts that in an ellipse, which is as
//! wide as the cylinder across the lean, and longer along it.

use crate::geometry::Point;

/// The ellipse about the wire's centre, in any level plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Melt {
    /// Of the cylinder: half the kerf.
    pub(crate) radius: f64,
    /// The wire goes this far sideways while it rises by `rise`.
    pub(crate) lean: Point,
    pub(crate) rise: f64,
}

impl Melt {
    /// The ellipse's long radius, for a wire that goes `lean` sideways while it rises by `rise`.
    pub(crate) fn farthest(radius: f64, lean: f64, rise: f64) -> f64 {
        radius * (1.0 + (lean / rise).powi(2)).sqrt()
    }

    /// The distance to the tangent that faces the unit vector `way`.
    pub(crate) fn towards(&self, way: Point) -> f64 {
        self.radius * (1.0 + self.slope(way).powi(2)).sqrt()
    }

    /// Where that tangent touches.
    pub(crate) fn rim(&self, way: Point) -> Point {
        let slope = self.slope(way);
        (way + self.lean / self.rise * slope) * (self.radius / (1.0 + slope * slope).sqrt())
    }

    /// Takes the circle square to the wire to the ellipse, and the ellipse's normals back.
    pub(crate) fn stretched(&self, vector: Point) -> Point {
        let slope = self.lean / self.rise;
        vector + slope * (slope.dot(&vector) / (1.0 + (1.0 + slope.norm_squared()).sqrt()))
    }

    fn slope(&self, way: Point) -> f64 {
        self.lean.dot(&way) / self.rise
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::rotated;

    /// The wire rises 3 for every 4 sideways, so the ellipse is 5/3 as long as it is wide.
    const MELT: Melt = Melt { radius: 3.0, lean: Point::new(8.0, 0.0), rise: 6.0 };

    #[test]
    fn the_ellipse_is_longer_along_the_lean_by_the_secant_of_the_tilt() {
        assert!((MELT.towards(Point::x()) - 5.0).abs() < 1e-12);
        assert_eq!(MELT.towards(Point::y()), 3.0);
        assert!((Melt::farthest(3.0, 8.0, 6.0) - 5.0).abs() < 1e-12);
    }

    #[test]
    fn every_point_of_the_rim_is_one_radius_from_the_wire() {
        let wire = MELT.lean.push(MELT.rise).normalize();
        for way in (0..20).map(|k| rotated(Point::x(), f64::from(k))) {
            for point in [MELT.rim(way), MELT.stretched(way * MELT.radius)] {
                assert!((point.push(0.0).cross(&wire).norm() - 3.0).abs() < 1e-12);
            }
            assert!((MELT.rim(way).dot(&way) - MELT.towards(way)).abs() < 1e-12);
        }
    }
}

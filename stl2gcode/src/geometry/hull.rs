//! The convex hull of some points, and the narrowest box around them.

use nalgebra::Matrix2;

use super::{ODD, Point, Region, Ring, bounds, edges, rotated};

/// A circle or a square has no main axis, so x is favoured by this share of the moments.
const ROUND: f64 = 0.01;

/// Counter-clockwise, by Andrew's monotone chain.
pub(crate) fn hull(points: impl IntoIterator<Item = Point>) -> Ring {
    let mut points: Vec<Point> = points.into_iter().collect();
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain = Ring::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if (b - a).perp(&(point - a)) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

/// A box that may lie at any angle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TurnedBox {
    pub(crate) centre: Point,
    /// A unit vector along its length.
    pub(crate) heading: Point,
    /// Its length, and its width across that.
    pub(crate) size: Point,
}

impl TurnedBox {
    /// Around the points, along this heading.
    pub(crate) fn along(heading: Point, points: &[Point]) -> TurnedBox {
        let level = TurnedBox { centre: Point::zeros(), heading, size: Point::zeros() };
        let (low, high) = bounds(points.iter().map(|&point| level.within(point)));
        TurnedBox { centre: level.outside((low + high) / 2.0), heading, size: high - low }
    }

    /// The narrowest around a convex ring, which lies along one of its edges.
    pub(crate) fn narrowest(hull: &[Point]) -> Option<TurnedBox> {
        let headings = edges(hull).filter_map(|(a, b)| (b - a).try_normalize(1e-9));
        headings.map(|way| TurnedBox::along(way, hull)).min_by(|a, b| a.size.y.total_cmp(&b.size.y))
    }

    /// The one around a convex ring that lies along the main axis of its area. The narrowest around a
    /// symmetric airfoil is askew, to whichever side rounding decides; this one follows the chord.
    pub(crate) fn principal(hull: &[Point]) -> Option<TurnedBox> {
        let centre = Region { pieces: vec![vec![hull.to_vec()]] }.centroid()?;
        let of_triangle = |(a, b): (Point, Point)| {
            let [a, b] = [a - centre, b - centre];
            [a, b, a + b].map(|own| own * own.transpose()).iter().sum::<Matrix2<f64>>() * a.perp(&b)
        };
        let moments: Matrix2<f64> = edges(hull).map(of_triangle).sum();
        let wider = moments.m11 - moments.m22 + ROUND * moments.trace();
        let heading = rotated(Point::x(), libm::atan2(2.0 * moments.m12, wider) / 2.0);
        Some(TurnedBox::along(heading * heading.dot(&ODD).signum(), hull))
    }

    /// The point from the box's centre: along its length, and across.
    pub(crate) fn within(&self, point: Point) -> Point {
        let from_centre = point - self.centre;
        Point::new(self.heading.dot(&from_centre), self.heading.perp(&from_centre))
    }

    /// The way back from [`TurnedBox::within`].
    pub(crate) fn outside(&self, point: Point) -> Point {
        self.centre + self.heading * point.x + Point::new(-self.heading.y, self.heading.x) * point.y
    }
}

/// The two ends of an airfoil, with first the one that is nearer the centre of its area.
pub(crate) fn chord(outline: &Region) -> Option<[Point; 2]> {
    let corners = hull(outline.rings().flatten().copied());
    let (heading, centre) = (TurnedBox::narrowest(&corners)?.heading, outline.centroid()?);
    let farthest = |cost: &dyn Fn(&Point) -> f64| {
        corners.iter().copied().max_by(|a, b| cost(a).total_cmp(&cost(b)))
    };
    let one = farthest(&|corner| corner.dot(&heading))?;
    let other = farthest(&|corner| (corner - one).norm())?;
    let one = farthest(&|corner| (corner - other).norm())?;
    Some(if (one - centre).norm() < (other - centre).norm() { [one, other] } else { [other, one] })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{rectangle, rotated, signed_area, subdivided};

    #[test]
    fn a_turned_rectangle_with_points_inside_is_its_own_hull_and_box() {
        let corners = rectangle(Point::zeros(), Point::new(30.0, 10.0));
        let inner = subdivided(&rectangle(Point::repeat(2.0), Point::repeat(8.0)), 1.0);
        let hull = hull(corners.into_iter().chain(inner).map(|point| rotated(point, 0.4)));
        assert!(hull.len() == 4 && (signed_area(&hull) - 300.0).abs() < 1e-9);
        let found = TurnedBox::narrowest(&hull).unwrap();
        assert!((found.size - Point::new(30.0, 10.0)).norm() < 1e-9);
        assert!((found.centre - rotated(Point::new(15.0, 5.0), 0.4)).norm() < 1e-9);
    }

    #[test]
    fn the_principal_box_of_a_symmetric_airfoil_follows_its_chord() {
        let airfoil = [[0.0, 0.0], [30.0, -6.0], [100.0, 0.0], [30.0, 6.0]].map(Point::from);
        assert!(TurnedBox::narrowest(&airfoil).unwrap().heading.y.abs() > 0.05);
        let found = TurnedBox::principal(&airfoil).unwrap();
        assert!((found.heading - Point::x()).norm() < 1e-9);
        assert!((found.size - Point::new(100.0, 12.0)).norm() < 1e-9);
    }
}

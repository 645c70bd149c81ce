//! Convex spaces, as the half spaces that they lie in.

use nalgebra::{Matrix4, Point3, RowVector4, Vector3};

use super::{Point, Region, edges, rectangle};

/// Beyond any model, and within the regions' grid.
const FAR: f64 = 45_000.0;

/// The points whose distance along `normal` is at most `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct HalfSpace {
    pub(crate) normal: Vector3<f64>,
    pub(crate) offset: f64,
}

impl HalfSpace {
    /// From a, b, c and d of a x + b y + c z <= d.
    pub(crate) fn of([a, b, c, offset]: [f64; 4]) -> HalfSpace {
        HalfSpace { normal: Vector3::new(a, b, c), offset }
    }

    pub(crate) fn numbers(self) -> [f64; 4] {
        self.normal.push(self.offset).map(|value| value + 0.0).into()
    }

    /// How far outside it a point is; negative inside.
    pub(crate) fn beyond(&self, point: &Point3<f64>) -> f64 {
        self.normal.dot(&point.coords) - self.offset
    }

    pub(crate) fn opposite(self) -> HalfSpace {
        HalfSpace { normal: -self.normal, offset: -self.offset }
    }

    /// The same space in another frame. `back` takes points of that frame to this one.
    pub(crate) fn seen_through(self, back: &Matrix4<f64>) -> HalfSpace {
        let row = RowVector4::new(self.normal.x, self.normal.y, self.normal.z, -self.offset) * back;
        HalfSpace::of([row[0], row[1], row[2], -row[3]])
    }

    /// What it holds of a flat, convex polygon.
    pub(crate) fn clip(&self, polygon: &[Point3<f64>]) -> Vec<Point3<f64>> {
        let mut kept = Vec::with_capacity(polygon.len() + 1);
        for (a, b) in edges(polygon) {
            let (from, to) = (self.beyond(&a), self.beyond(&b));
            kept.extend((from <= 0.0).then_some(a));
            kept.extend(((from <= 0.0) != (to <= 0.0)).then(|| a + (b - a) * (from / (from - to))));
        }
        kept
    }
}

/// What all the half spaces hold of the level plane at height `z`.
pub(crate) fn cell_at(cell: &[HalfSpace], z: f64) -> Region {
    let all = rectangle(Point::repeat(-FAR), Point::repeat(FAR));
    let all = all.into_iter().map(|corner| corner.push(z).into()).collect();
    let kept: Vec<Point3<f64>> = cell.iter().fold(all, |polygon, side| side.clip(&polygon));
    let ring: Vec<Point> = kept.iter().map(|corner| corner.coords.xy()).collect();
    Region { pieces: Vec::from_iter((ring.len() > 2).then_some(vec![ring])) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pyramid_s_section_shrinks_to_its_apex() {
        let sides = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];
        let pyramid = sides.map(|[a, b]| HalfSpace::of([a, b, 1.0, 10.0]));
        let areas = [0.0, 7.0, 11.0].map(|z| cell_at(&pyramid, z).area().round());
        assert_eq!(areas, [400.0, 36.0, 0.0]);
    }
}

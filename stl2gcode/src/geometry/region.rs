//! Areas of the plane and the operations on them.

use super::clip::{Fill, Operation, Rule, clip};
use super::{
    Outline, Point, Ring, bounds, edges, outward, perimeter, signed_area, simplified, subdivided,
    winding,
};

/// The tolerance of [`Region::rough_union`], in millimetres.
pub(crate) const ROUGH: f64 = 0.1;

/// An area of the plane. Its rings do not cross, and have the area on their left.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Region {
    /// Connected pieces: each an outer ring followed by its holes.
    pub(crate) pieces: Vec<Vec<Ring>>,
}

impl Region {
    /// Everything that the rings wind around, either way.
    pub(crate) fn non_zero(rings: &[Ring]) -> Region {
        enclosed(rings, Fill::NonZero)
    }

    /// Everything that the rings wind around counter-clockwise.
    pub(crate) fn positive(rings: &[Ring]) -> Region {
        enclosed(rings, Fill::Positive)
    }

    /// The same, and quicker, where it does not matter whether rings that only touch are joined.
    pub(crate) fn loosely_positive(rings: &[Ring]) -> Region {
        enclosed(rings, Fill::Loosely)
    }

    pub(crate) fn union(&self, other: &Region) -> Region {
        self.combine(other, Operation::Union)
    }

    pub(crate) fn intersection(&self, other: &Region) -> Region {
        self.combine(other, Operation::Intersection)
    }

    pub(crate) fn minus(&self, other: &Region) -> Region {
        self.combine(other, Operation::Difference)
    }

    pub(crate) fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.pieces.iter().flatten()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub(crate) fn area(&self) -> f64 {
        self.rings().map(|ring| signed_area(ring)).sum()
    }

    /// The centre of its area, if it has any.
    pub(crate) fn centroid(&self) -> Option<Point> {
        let moments = self.rings().flat_map(|ring| edges(ring)).map(|(a, b)| (a + b) * a.perp(&b));
        let area = self.area();
        (area > 0.0).then(|| moments.sum::<Point>() / (6.0 * area))
    }

    /// The lowest and the highest corner of the box around it.
    pub(crate) fn bounds(&self) -> (Point, Point) {
        Region::bounds_of([self])
    }

    pub(crate) fn bounds_of<'a>(regions: impl IntoIterator<Item = &'a Region>) -> (Point, Point) {
        bounds(regions.into_iter().flat_map(Region::rings).flatten().copied())
    }

    pub(crate) fn perimeter(&self) -> f64 {
        self.rings().map(|ring| perimeter(ring)).sum()
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        self.rings().map(|ring| winding(ring, point)).sum::<i32>() > 0
    }

    /// With each point moved by `to`, which `mirrors` the plane or does not.
    pub(crate) fn moved(mut self, to: impl Fn(Point) -> Point, mirrors: bool) -> Region {
        for ring in self.pieces.iter_mut().flatten() {
            ring.iter_mut().for_each(|point| *point = to(*point));
            if mirrors {
                ring.reverse();
            }
        }
        self
    }

    /// Each connected piece as a region of its own.
    pub(crate) fn split(self) -> impl Iterator<Item = Region> {
        self.pieces.into_iter().map(|piece| Region { pieces: vec![piece] })
    }

    /// The union of many regions in one sweep.
    pub(crate) fn union_of<'a>(regions: impl IntoIterator<Item = &'a Region>) -> Region {
        let rings = regions.into_iter().flat_map(Region::rings);
        enclosed(rings, Fill::NonZero)
    }

    /// The union, to within [`ROUGH`], of regions that may be nearly alike. Rings that cross at a
    /// hair's angle all the way round take [`Region::union_of`] a hundred times longer.
    pub(crate) fn rough_union(regions: &[Region]) -> Region {
        let add = |all: Region, region: &Region| {
            let rings: Vec<Ring> = region.rings().map(|ring| simplified(ring, ROUGH)).collect();
            Region { pieces: clip(all.rings(), &rings, Rule(Operation::Union, Fill::Positive)) }
        };
        regions.iter().fold(Region::default(), add)
    }

    /// Without its holes.
    pub(crate) fn filled(&self) -> Region {
        let outers = self.pieces.iter().filter_map(|piece| piece.first());
        enclosed(outers, Fill::NonZero)
    }

    /// With as few corners as keep its rings within `tolerance`, and without specks below that.
    pub(crate) fn simplified(&self, tolerance: f64) -> Region {
        let rings = self.rings().map(|ring| simplified(ring, tolerance));
        Region::positive(&rings.collect::<Vec<_>>())
    }

    /// The middles of lines drawn square across the region from its edges: points deep inside.
    pub(crate) fn spine(&self) -> Vec<Point> {
        let outline = Outline::of(self);
        let spacing = self.perimeter() / 64.0;
        let mut since = spacing;
        let middle = |(a, b): (Point, Point)| {
            since += (b - a).norm();
            if since < spacing {
                return None;
            }
            let (start, inward, mut width) = ((a + b) / 2.0, -outward(b - a), f64::INFINITY);
            outline.cast(start, inward, |crossing| {
                if crossing.leaves && crossing.distance > 0.0 {
                    width = width.min(crossing.distance);
                }
            });
            since = 0.0;
            width.is_finite().then(|| start + inward * width / 2.0)
        };
        let rings: Vec<Ring> = self.rings().map(|ring| subdivided(ring, spacing)).collect();
        rings.iter().flat_map(|ring| edges(ring)).filter_map(middle).collect()
    }

    fn combine(&self, other: &Region, operation: Operation) -> Region {
        Region { pieces: clip(self.rings(), other.rings(), Rule(operation, Fill::NonZero)) }
    }
}

impl Outline {
    pub(crate) fn of(region: &Region) -> Outline {
        Outline::new(region.rings().map(|ring| ring.iter().copied()))
    }
}

/// What some rings enclose.
fn enclosed<'a>(rings: impl IntoIterator<Item = &'a Ring>, fill: Fill) -> Region {
    Region { pieces: clip(rings, [], Rule(Operation::Union, fill)) }
}

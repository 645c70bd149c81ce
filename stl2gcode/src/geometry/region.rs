//! Areas of the plane and the operations on them. The only user of `i_overlay`.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::{Precision, Solver};
use i_overlay::i_float::int::point::IntPoint;

use super::clusters::clusters;
use super::{
    Outline, Point, Ring, edges, outward, perimeter, signed_area, simplified, subdivided, winding,
};

/// Grid steps in a millimetre. One grid for all regions keeps shared edges identical. At
/// 0.1 µm it is ten times finer than the G-code, and 32 bits still reach [`REACH`].
const GRID: f64 = 1e4;

/// Coordinates are clamped to this many millimetres, which keeps `i_overlay` from overflowing.
const REACH: f64 = 50_000.0;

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
        overlay(rings, [], OverlayRule::Subject, FillRule::NonZero)
    }

    /// Everything that the rings wind around counter-clockwise.
    pub(crate) fn positive(rings: &[Ring]) -> Region {
        overlay(rings, [], OverlayRule::Subject, FillRule::Positive)
    }

    pub(crate) fn union(&self, other: &Region) -> Region {
        self.combine(other, OverlayRule::Union)
    }

    pub(crate) fn intersection(&self, other: &Region) -> Region {
        self.combine(other, OverlayRule::Intersect)
    }

    pub(crate) fn minus(&self, other: &Region) -> Region {
        self.combine(other, OverlayRule::Difference)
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
        overlay(rings, [], OverlayRule::Subject, FillRule::NonZero)
    }

    /// The union, to within [`ROUGH`], of regions that may be nearly alike. Rings that cross at a
    /// hair's angle all the way round take [`Region::union_of`] a hundred times longer.
    pub(crate) fn rough_union(regions: &[Region]) -> Region {
        let add = |all: Region, region: &Region| {
            let rings: Vec<Ring> = region.rings().map(|ring| simplified(ring, ROUGH)).collect();
            overlay(all.rings(), &rings, OverlayRule::Union, FillRule::Positive)
        };
        regions.iter().fold(Region::default(), add)
    }

    /// Without its holes.
    pub(crate) fn filled(&self) -> Region {
        let outers = self.pieces.iter().filter_map(|piece| piece.first());
        overlay(outers, [], OverlayRule::Subject, FillRule::NonZero)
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

    fn combine(&self, other: &Region, rule: OverlayRule) -> Region {
        overlay(self.rings(), other.rings(), rule, FillRule::NonZero)
    }
}

impl Outline {
    pub(crate) fn of(region: &Region) -> Outline {
        Outline::new(region.rings().map(|ring| ring.iter().copied()))
    }
}

fn overlay<'a>(
    subject: impl IntoIterator<Item = &'a Ring>,
    clip: impl IntoIterator<Item = &'a Ring>,
    rule: OverlayRule,
    fill: FillRule,
) -> Region {
    let mut rings: Vec<&Ring> = subject.into_iter().collect();
    let subjects = rings.len();
    rings.extend(clip);
    let mut overlay = Overlay::<i32>::new(rings.first().map_or(0, |ring| 2 * ring.len()));
    // Crossings snap by a few grid steps, which ends the splitting of near-parallel edges sooner.
    overlay.solver = Solver::with_precision(Precision::MEDIUM_LOW);
    let mut pieces = Vec::new();
    for cluster in clusters(&rings) {
        overlay.clear();
        for index in cluster {
            let kind = if index < subjects { ShapeType::Subject } else { ShapeType::Clip };
            overlay.add_path_iter(rings[index].iter().map(to_grid), kind);
        }
        let ring = |path: &Vec<IntPoint<i32>>| path.iter().map(from_grid).collect();
        pieces.extend(
            overlay.overlay(rule, fill).iter().map(|shape| shape.iter().map(ring).collect()),
        );
    }
    Region { pieces }
}

fn to_grid(point: &Point) -> IntPoint<i32> {
    let snap = |value: f64| (value.clamp(-REACH, REACH) * GRID).round() as i32;
    IntPoint::new(snap(point.x), snap(point.y))
}

fn from_grid(point: &IntPoint<i32>) -> Point {
    Point::new(f64::from(point.x), f64::from(point.y)) / GRID
}

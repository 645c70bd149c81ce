//! Plane geometry in millimetres, and the half spaces that clip it, with no knowledge of wires or layers.
//!
//! It takes rings of points, which may cross themselves, and gives [`Region`]s and [`Outline`]s.
//! The rings of a region never cross, have the area on their left, and lie on one fixed grid, so
//! an edge that two regions share is the same in both.

mod boxes;
mod clip;
mod half_space;
mod holes;
mod hull;
mod offset;
mod outline;
mod region;
mod sets;
mod simplify;
mod triangles;

pub(crate) use half_space::{HalfSpace, cell_at};
pub(crate) use holes::{filled_hole, leads_out_uncut};
pub(crate) use hull::{TurnedBox, chord, hull};
pub(crate) use outline::{Crossing, Outline};
pub(crate) use region::{ROUGH, Region};
pub(crate) use sets::Sets;
pub(crate) use simplify::{essential, simplified};
pub(crate) use triangles::triangles;

/// A point or a direction in a horizontal plane.
pub(crate) type Point = nalgebra::Vector2<f64>;

/// A closed polygon. The last point joins the first.
pub(crate) type Ring = Vec<Point>;

/// A direction to which no usual wall is square, for settling ties.
pub(crate) const ODD: Point = Point::new(0.83, 0.55);

/// Each item with the next, the last with the first.
pub(crate) fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    ring.iter().enumerate().map(|(i, &item)| (item, *ring.get(i + 1).unwrap_or(&ring[0])))
}

/// Positive when the ring runs counter-clockwise.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| a.perp(&b)).sum::<f64>() / 2.0
}

pub(crate) fn perimeter(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| (b - a).norm()).sum()
}

/// How often the ring runs counter-clockwise around `point`.
pub(crate) fn winding(ring: &[Point], point: Point) -> i32 {
    let crossing = |(a, b): (Point, Point)| match (a.y <= point.y, b.y <= point.y) {
        (true, false) if (b - a).perp(&(point - a)) > 0.0 => 1,
        (false, true) if (b - a).perp(&(point - a)) < 0.0 => -1,
        _ => 0,
    };
    edges(ring).map(crossing).sum()
}

/// The unit normal on the right of `direction`, which is out of the area; zero for no direction.
pub(crate) fn outward(direction: Point) -> Point {
    Point::new(direction.y, -direction.x).try_normalize(1e-12).unwrap_or_default()
}

/// The angle from one direction to another, positive to the left.
pub(crate) fn turn(from: Point, to: Point) -> f64 {
    libm::atan2(from.perp(&to), from.dot(&to))
}

pub(crate) fn rotated(point: Point, angle: f64) -> Point {
    let (sin, cos) = libm::sincos(angle);
    Point::new(cos * point.x - sin * point.y, sin * point.x + cos * point.y)
}

/// How far along the segment from `a` to `b`, 0 to 1, its nearest point to `point` lies.
pub(crate) fn nearest_share(point: Point, a: Point, b: Point) -> f64 {
    let along = b - a;
    ((point - a).dot(&along) / along.norm_squared().max(1e-24)).clamp(0.0, 1.0)
}

/// From the nearest point of the segment from `a` to `b`, to `point`.
pub(crate) fn from_segment(point: Point, a: Point, b: Point) -> Point {
    point - a - (b - a) * nearest_share(point, a, b)
}

/// Where two segments cross, as the share of each.
pub(crate) fn intersect((a, b): (Point, Point), (c, d): (Point, Point)) -> Option<(f64, f64)> {
    let across = (b - a).perp(&(d - c));
    let shares = ((c - a).perp(&(d - c)) / across, (c - a).perp(&(b - a)) / across);
    ((0.0..=1.0).contains(&shares.0) && (0.0..=1.0).contains(&shares.1)).then_some(shares)
}

/// The lowest and the highest corner of the box around the points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> (Point, Point) {
    let far = Point::repeat(f64::INFINITY);
    points.into_iter().fold((far, -far), |(low, high), point| (low.inf(&point), high.sup(&point)))
}

pub(crate) fn rectangle(low: Point, high: Point) -> Ring {
    vec![low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
}

/// A counter-clockwise polygon with the circle's area, within 0.01 mm of it.
pub(crate) fn circle(centre: Point, radius: f64) -> Ring {
    let sides = (20.0 * radius.sqrt()).ceil().clamp(12.0, 720.0);
    let step = std::f64::consts::TAU / sides;
    let corner = Point::new(radius * (step / libm::sin(step)).sqrt(), 0.0);
    (0..sides as u32).map(|k| centre + rotated(corner, step * f64::from(k))).collect()
}

/// The ring with every edge longer than `longest` divided evenly.
pub(crate) fn subdivided(ring: &[Point], longest: f64) -> Ring {
    let divide = |(a, b): (Point, Point)| {
        let pieces = ((b - a).norm() / longest).ceil().max(1.0);
        (0..pieces as u32).map(move |k| a + (b - a) * (f64::from(k) / pieces))
    };
    edges(ring).flat_map(divide).collect()
}

/// The point as a drawing has it whose top is the unit vector `upward`.
pub(crate) fn with_top(upward: Point, point: Point) -> Point {
    Point::new(point.perp(&upward), point.dot(&upward))
}

/// A point of a ring that stands for a length of it.
pub(crate) struct Station {
    pub(crate) at: Point,
    pub(crate) outward: Point,
    pub(crate) length: f64,
}

/// Evenly round a ring, at most `pitch` apart.
pub(crate) fn stations(ring: &[Point], pitch: f64) -> impl Iterator<Item = Station> {
    let whole = perimeter(ring);
    let length = whole / (whole / pitch).ceil().max(4.0);
    let mut ahead = length / 2.0;
    edges(ring).filter(move |_| length > 0.0).flat_map(move |(a, b)| {
        let (first, own) = (ahead, (b - a).norm());
        let count = ((own - first) / length).ceil().max(0.0);
        ahead += count * length - own;
        let at = move |k: u32| a + (b - a) * ((first + f64::from(k) * length) / own);
        (0..count as u32).map(move |k| Station { at: at(k), outward: outward(b - a), length })
    })
}

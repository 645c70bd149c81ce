//! Rings indexed for two questions: what does this line cross, and what is nearest?

use std::ops::Range;

use super::boxes::Boxes;
use super::{Point, edges, from_segment, intersect};

/// Within this many millimetres so few boxes lie that sorting them by distance does not pay.
const SHORT: f64 = 4.0;

/// Walking along more edges than this is slower than asking the boxes.
const LONGEST_WALK: usize = 16;

#[derive(Clone, Copy)]
struct Edge {
    from: Point,
    to: Point,
    ring: u32,
}

/// Where a line crosses an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    /// Along the line, in lengths of its direction; negative behind its start.
    pub(crate) distance: f64,
    /// The line passes from the edge's left to its right: out of the area.
    pub(crate) leaves: bool,
    /// Counted through all the rings.
    pub(crate) edge: usize,
    pub(crate) ring: usize,
}

/// Closed rings, which may cross themselves and each other.
#[derive(Clone, Default)]
pub(crate) struct Outline {
    edges: Vec<Edge>,
    rings: Vec<Range<usize>>,
    boxes: Boxes,
}

impl Outline {
    pub(crate) fn new<R: IntoIterator<Item = Point>>(rings: impl IntoIterator<Item = R>) -> Self {
        let mut outline = Outline::default();
        for (ring, points) in (0..).zip(rings) {
            let first = outline.edges.len();
            outline.edges.extend(points.into_iter().map(|from| Edge { from, to: from, ring }));
            let edges = &mut outline.edges[first..];
            for i in 0..edges.len() {
                edges[i].to = edges[if i + 1 < edges.len() { i + 1 } else { 0 }].from;
            }
            outline.rings.push(first..outline.edges.len());
        }
        outline.boxes = Boxes::new(&outline.edges, |edge| [edge.from, edge.to]);
        outline
    }

    pub(crate) fn edge(&self, index: usize) -> (Point, Point) {
        (self.edges[index].from, self.edges[index].to)
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = Point> {
        self.edges.iter().map(|edge| edge.from)
    }

    pub(crate) fn rings(&self) -> impl Iterator<Item = Vec<Point>> {
        let corners =
            |ring: &Range<usize>| self.edges[ring.clone()].iter().map(|own| own.from).collect();
        self.rings.iter().map(corners)
    }

    /// The corners that turn left by over about 15 degrees.
    pub(crate) fn sharp_corners(&self) -> impl Iterator<Item = Point> {
        let is_sharp = |(a, b): &(Edge, Edge)| {
            let (from, to) = (a.to - a.from, b.to - b.from);
            from.perp(&to) > 0.0 && 4.0 * from.perp(&to) > from.dot(&to)
        };
        self.rings
            .iter()
            .flat_map(|ring| edges(&self.edges[ring.clone()]))
            .filter(is_sharp)
            .map(|(a, _)| a.to)
    }

    /// The least and the greatest distance of its corners along a direction.
    pub(crate) fn span_along(&self, direction: Point) -> [f64; 2] {
        let distances = self.corners().map(|corner| corner.dot(&direction));
        distances
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], d| [low.min(d), high.max(d)])
    }

    /// The ring that holds an edge, and the edge's place in it.
    pub(crate) fn place_of(&self, edge: usize) -> (usize, usize) {
        let ring = self.edges[edge].ring as usize;
        (ring, edge - self.rings[ring].start)
    }

    /// Reports every crossing of the endless line through `start`, in no order.
    pub(crate) fn cast(&self, start: Point, direction: Point, mut report: impl FnMut(Crossing)) {
        self.boxes.on_line(start, direction, |index| {
            if let Ok(crossing) = self.cross(index, start, direction) {
                report(crossing);
            }
        });
    }

    /// Whether any edge crosses the segment between two points.
    pub(crate) fn crosses(&self, from: Point, to: Point) -> bool {
        let mut crosses = false;
        self.boxes.within(from.inf(&to), from.sup(&to), |index| {
            crosses |= intersect((from, to), self.edge(index)).is_some()
        });
        crosses
    }

    /// Where the line leaves the area, found by walking along the ring from the edge `near`.
    #[inline]
    pub(crate) fn cast_near(
        &self,
        start: Point,
        direction: Point,
        near: usize,
    ) -> Option<Crossing> {
        let ring = &self.rings[self.edges.get(near)?.ring as usize];
        let mut index = near;
        for _ in 0..LONGEST_WALK {
            index = match self.cross(index, start, direction) {
                Ok(crossing) => return crossing.leaves.then_some(crossing),
                Err(true) if index == ring.start => ring.end - 1,
                Err(true) => index - 1,
                Err(false) if index + 1 == ring.end => ring.start,
                Err(false) => index + 1,
            };
        }
        None
    }

    /// How often the rings run counter-clockwise around `point`.
    pub(crate) fn winding(&self, point: Point) -> i32 {
        let mut winding = 0;
        self.boxes.within(point, Point::new(f64::INFINITY, point.y), |index| {
            let Edge { from, to, .. } = self.edges[index];
            let (rises, side) = (to.y > point.y, (from - point).perp(&(to - from)));
            if (from.y > point.y) != rises {
                winding += if rises { i32::from(side > 0.0) } else { -i32::from(side < 0.0) };
            }
        });
        winding
    }

    /// The nearest edge closer than `limit`, and its distance.
    pub(crate) fn nearest(&self, point: Point, limit: f64) -> Option<(usize, f64)> {
        let mut best = (limit * limit, 0);
        let mut offer = |index: usize| {
            let Edge { from, to, .. } = self.edges[index];
            let own = (from_segment(point, from, to).norm_squared(), index);
            best = if own < best { own } else { best };
            best.0
        };
        if limit < SHORT {
            self.boxes.within(point.add_scalar(-limit), point.add_scalar(limit), |i| _ = offer(i));
        } else {
            self.boxes.nearest_first(point, limit * limit, offer);
        }
        (best.0 < limit * limit).then(|| (best.1, best.0.sqrt()))
    }

    /// The distance to the nearest edge, or `limit` if that is less.
    pub(crate) fn distance(&self, point: Point, limit: f64) -> f64 {
        self.nearest(point, limit).map_or(limit, |(_, distance)| distance)
    }

    /// The crossing, or else whether the edge lies on the line's left.
    #[inline]
    fn cross(&self, index: usize, start: Point, direction: Point) -> Result<Crossing, bool> {
        let Edge { from, to, ring } = self.edges[index];
        let (a, b) = (direction.perp(&(from - start)), direction.perp(&(to - start)));
        if (a > 0.0) == (b > 0.0) {
            return Err(a > 0.0);
        }
        let distance = (from - start).perp(&(to - from)) / (b - a);
        Ok(Crossing { distance, leaves: b > 0.0, edge: index, ring: ring as usize })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{circle, rotated};

    #[test]
    fn lines_and_distances_agree_with_a_circle_s_equation() {
        let outline = Outline::new([circle(Point::zeros(), 500.0)]);
        for k in 0..100 {
            let direction = rotated(Point::x(), f64::from(k));
            let mut found = Vec::new();
            outline.cast(direction * 100.0, direction, |c| found.push((c.leaves, c.distance)));
            found.sort_by_key(|&(leaves, _)| leaves);
            assert_eq!(found.len(), 2);
            assert!((found[0].1 + 600.0).abs() < 0.02 && (found[1].1 - 400.0).abs() < 0.02);
            assert!((outline.distance(direction * 620.0, 1e3) - 120.0).abs() < 0.02);
            assert_eq!([499.0, 501.0].map(|r| outline.winding(direction * r)), [1, 0]);
        }
    }
}

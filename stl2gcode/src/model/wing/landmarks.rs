//! A ring with places along it, and the places by which it is matched to another.

use std::f64::consts::FRAC_PI_2;

use super::super::outline::CORNER;
use crate::geometry::{Point, Ring, bounds, edges, turn};

/// Points within this share of the ring's size of its farthest are as far. Their middle is the
/// extreme, which so does not depend on where a curve happens to be divided.
const AS_FAR: f64 = 5e-4;

/// A place is the way along the ring from its first point, and may lie any number of turns on.
pub(super) struct Track<'a> {
    pub(super) ring: &'a Ring,
    /// Of each point, and then the whole length.
    places: Vec<f64>,
    pub(super) extent: (Point, Point),
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) place: f64,
    pub(super) is_convex: bool,
}

impl<'a> Track<'a> {
    pub(super) fn new(ring: &'a Ring) -> Track<'a> {
        let mut places = vec![0.0];
        edges(ring).for_each(|(a, b)| places.push(places[places.len() - 1] + (b - a).norm()));
        Track { ring, places, extent: bounds(ring.iter().copied()) }
    }

    pub(super) fn length(&self) -> f64 {
        self.places[self.ring.len()]
    }

    pub(super) fn at(&self, place: f64) -> Point {
        let place = place.rem_euclid(self.length());
        let i = self.places.partition_point(|&start| start <= place).clamp(1, self.ring.len()) - 1;
        let share = (place - self.places[i]) / (self.places[i + 1] - self.places[i]).max(1e-12);
        self.ring[i].lerp(&self.ring[(i + 1) % self.ring.len()], share)
    }

    /// The place of one of its points.
    pub(super) fn place_of(&self, point: Point) -> Option<f64> {
        corner_at(self.ring, point).map(|index| self.places[index])
    }

    /// Where a place lies in the box around the ring, from 0 to 1 each way.
    pub(super) fn in_box(&self, place: f64) -> Point {
        let (low, high) = self.extent;
        (self.at(place) - low).component_div(&(high - low))
    }

    /// The same place, at `start` or less than one turn after it.
    pub(super) fn after(&self, start: f64, place: f64) -> f64 {
        start + (place - start).rem_euclid(self.length())
    }

    /// The two places, with those of the points between them.
    pub(super) fn stretch(&self, from: f64, to: f64) -> Vec<f64> {
        let mut places: Vec<f64> = self.places[1..].iter().map(|&p| self.after(from, p)).collect();
        places.retain(|&place| from < place && place < to);
        places.sort_by(f64::total_cmp);
        [vec![from], places, vec![to]].concat()
    }

    pub(super) fn corners(&self) -> Vec<Corner> {
        let (ring, count) = (self.ring, self.ring.len());
        let corner = |i: usize| {
            let angle =
                turn(ring[i] - ring[(i + count - 1) % count], ring[(i + 1) % count] - ring[i]);
            (angle.abs() > CORNER)
                .then_some(Corner { place: self.places[i], is_convex: angle > 0.0 })
        };
        (0..count).filter_map(corner).collect()
    }

    /// The place that lies farthest in one of the four directions, counted from +x towards +y.
    pub(super) fn extreme(&self, quarter: u32) -> f64 {
        let way =
            crate::geometry::rotated(Point::x(), FRAC_PI_2 * f64::from(quarter)).map(f64::round);
        let (count, point) = (self.ring.len(), |i: usize| self.ring[i % self.ring.len()]);
        let farthest = self.ring.iter().map(|p| p.dot(&way)).fold(f64::NEG_INFINITY, f64::max);
        let limit = farthest - AS_FAR * (self.extent.1 - self.extent.0).dot(&way).abs();
        let depth = |i: usize| point(i).dot(&way) - limit;
        // Of two lobes that reach as far, always the same.
        let across = |i: &usize| way.perp(&point(*i));
        let within = (0..count).filter(|&i| depth(i) >= 0.0);
        let seed = within.min_by(|a, b| across(a).total_cmp(&across(b))).unwrap_or(0);
        let reach = |step: usize| {
            let mut gone = 0.0;
            for i in (0..count).map(|k| seed + k * step) {
                let side = (point(i + step) - point(i)).norm();
                if depth(i + step) < 0.0 {
                    return gone + side * depth(i) / (depth(i) - depth(i + step));
                }
                gone += side;
            }
            gone
        };
        let (from, to) = (self.places[seed] - reach(count - 1), self.places[seed] + reach(1));
        let mut corners = self.corners();
        corners.retain(|corner| self.after(from, corner.place) <= to);
        match corners[..] {
            [only] => only.place,
            _ => from.midpoint(to),
        }
    }
}

/// The index of the ring's point that lies at this place, but for the rounding of a region's grid.
pub(super) fn corner_at(ring: &[Point], place: Point) -> Option<usize> {
    ring.iter().position(|point| (point - place).norm() < 1e-3)
}

//! A solid as a pile of thin, upright slabs, and the distance from a point to its surface.

use nalgebra::{Matrix4, Point3};

use crate::geometry::{Outline, Point, bounds};
use crate::verify::sheet::SAME_PLANE;

/// Nearly every point is within so many millimetres of an edge at its own height, and needs no
/// further search.
const CLOSE: f64 = 0.5;

pub(super) struct Slab {
    pub(super) heights: [f64; 2],
    /// The index of its layer, among those of all stacks.
    pub(super) layer: usize,
    pub(super) outline: Outline,
    /// Of foam: the index of the part that each ring belongs to.
    pub(super) owners: Vec<usize>,
}

/// One stack's, in its frame and from the bottom up.
pub(super) struct Slabs {
    pub(super) all: Vec<Slab>,
    pub(super) to_model: Matrix4<f64>,
    from_model: Matrix4<f64>,
    corners: (Point3<f64>, Point3<f64>),
}

impl Slab {
    pub(super) fn middle(&self) -> f64 {
        self.heights[0].midpoint(self.heights[1])
    }

    pub(super) fn thickness(&self) -> f64 {
        self.heights[1] - self.heights[0]
    }

    pub(super) fn holds(&self, point: Point) -> bool {
        self.outline.winding(point) > 0
    }

    /// How far it is to the next edge in a direction.
    pub(super) fn room(&self, from: Point, direction: Point) -> f64 {
        let mut least = f64::INFINITY;
        self.outline.cast(from, direction, |crossing| {
            least = if crossing.distance > 1e-6 { least.min(crossing.distance) } else { least };
        });
        least
    }

    /// The part that is nearest.
    pub(super) fn owner(&self, point: Point) -> Option<usize> {
        if self.owners.first() == self.owners.last() {
            return self.owners.first().copied();
        }
        let (edge, _) = self.outline.nearest(point, f64::INFINITY)?;
        Some(self.owners[self.outline.place_of(edge).0])
    }
}

impl Slabs {
    pub(super) fn new(all: Vec<Slab>, to_model: Matrix4<f64>) -> Slabs {
        let (low, high) = bounds(all.iter().flat_map(|slab| slab.outline.corners()));
        let bottom = all.first().map_or(0.0, |slab| slab.heights[0]);
        let top = all.last().map_or(0.0, |slab| slab.heights[1]);
        let corners = (low.push(bottom).into(), high.push(top).into());
        Slabs { all, to_model, from_model: to_model.try_inverse().unwrap_or_default(), corners }
    }

    /// The index of the slab at this height, if there is one.
    pub(super) fn index_at(&self, z: f64) -> Option<usize> {
        let index = self.all.partition_point(|slab| slab.heights[1] < z);
        self.all.get(index).filter(|slab| slab.heights[0] <= z).map(|_| index)
    }

    pub(super) fn at(&self, z: f64) -> Option<&Slab> {
        self.index_at(z).map(|index| &self.all[index])
    }

    /// Whether a point of the model's frame lies in it.
    pub(super) fn holds(&self, point: Point3<f64>) -> bool {
        let own = self.from_model.transform_point(&point);
        self.at(own.z).is_some_and(|slab| slab.holds(own.coords.xy()))
    }

    /// The slabs above this one or below it, as far as they touch each other.
    pub(super) fn beyond(&self, index: usize, is_up: bool) -> impl Iterator<Item = (usize, &Slab)> {
        let next = move |&at: &usize| {
            let next = if is_up { at + 1 } else { at.checked_sub(1)? };
            let gap = self.all.get(at.max(next))?.heights[0] - self.all[at.min(next)].heights[1];
            (gap < 3.0 * SAME_PLANE).then_some(next)
        };
        std::iter::successors(Some(index), next).skip(1).map(|index| (index, &self.all[index]))
    }

    /// From a point to the surface, if that is under `limit`; and the slab that is nearest.
    pub(super) fn distance(&self, point: Point3<f64>, limit: f64) -> Option<(f64, &Slab)> {
        let (flat, z) = (point.coords.xy(), point.z);
        let own = self.index_at(z);
        if let Some(slab) = own.map(|index| &self.all[index])
            && let Some((_, close)) = slab.outline.nearest(flat, CLOSE.min(limit))
        {
            return Some((close, slab));
        }
        match own.filter(|&index| self.all[index].holds(flat)) {
            Some(index) => self.way_out(index, point, limit),
            None => {
                let split = self.all.partition_point(|slab| slab.heights[1] < z);
                let above = way_in(self.all[split..].iter(), point, limit);
                way_in(self.all[..split].iter().rev(), point, above.map_or(limit, |own| own.0))
                    .or(above)
            }
        }
    }

    fn way_out(&self, index: usize, point: Point3<f64>, limit: f64) -> Option<(f64, &Slab)> {
        let (flat, own) = (point.coords.xy(), &self.all[index]);
        let mut best = (own.outline.distance(flat, limit), own);
        for is_up in [false, true] {
            let (mut last, mut further) = (own, self.beyond(index, is_up));
            loop {
                let rise = (last.heights[usize::from(is_up)] - point.z).abs();
                if rise >= best.0 {
                    break;
                }
                let Some((_, next)) = further.next().filter(|(_, next)| next.holds(flat)) else {
                    best = (rise, last);
                    break;
                };
                if let Some((_, run)) = next.outline.nearest(flat, leg(best.0, rise)) {
                    best = (Point::new(run, rise).norm(), next);
                }
                last = next;
            }
        }
        (best.0 < limit).then_some(best)
    }

    /// The same for a point of the model's frame, with that point in this frame.
    fn distance_in_model(&self, point: Point3<f64>, limit: f64) -> Option<(f64, &Slab, Point)> {
        let (own, (low, high)) = (self.from_model.transform_point(&point), self.corners);
        ((own - own.sup(&low).inf(&high)).norm() < limit).then_some(())?;
        self.distance(own, limit).map(|(distance, slab)| (distance, slab, own.coords.xy()))
    }
}

fn leg(hypotenuse: f64, other: f64) -> f64 {
    (hypotenuse * hypotenuse - other * other).sqrt()
}

/// From a point outside, to slabs that lie ever further above or below it.
fn way_in<'a>(
    slabs: impl Iterator<Item = &'a Slab>,
    point: Point3<f64>,
    mut limit: f64,
) -> Option<(f64, &'a Slab)> {
    let (flat, mut best) = (point.coords.xy(), None);
    for slab in slabs {
        let rise = (slab.heights[0] - point.z).max(point.z - slab.heights[1]).max(0.0);
        if rise >= limit {
            break;
        }
        let edge = || slab.outline.nearest(flat, leg(limit, rise)).map(|(_, run)| run);
        if let Some(run) = slab.holds(flat).then_some(0.0).or_else(edge) {
            limit = Point::new(run, rise).norm();
            best = Some((limit, slab));
        }
    }
    best
}

/// From a point of one stack to the surface of any, and the part that is nearest.
pub(super) fn distance_to_any(
    stacks: &[Slabs],
    stack: usize,
    point: Point3<f64>,
) -> Option<(f64, Option<usize>)> {
    let own = stacks[stack].distance(point, f64::INFINITY);
    let mut best = own.map(|(distance, slab)| (distance, slab, point.coords.xy()));
    if best.is_none_or(|own| own.0 > CLOSE) {
        let point = stacks[stack].to_model.transform_point(&point);
        for (_, other) in stacks.iter().enumerate().filter(|(index, _)| *index != stack) {
            best = other.distance_in_model(point, best.map_or(f64::INFINITY, |own| own.0)).or(best);
        }
    }
    best.map(|(distance, slab, flat)| (distance, slab.owner(flat)))
}

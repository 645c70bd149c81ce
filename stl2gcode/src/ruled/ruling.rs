//! One position of the wire.

use crate::geometry::Point;

/// One position of the wire: where it passes the lower and the upper face of a layer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Ruling {
    pub(crate) lower: Point,
    pub(crate) upper: Point,
}

impl Ruling {
    pub(crate) fn upright(point: Point) -> Ruling {
        Ruling { lower: point, upper: point }
    }

    /// Where the wire is at `level`: 0 on the lower face, 1 on the upper.
    pub(crate) fn at(&self, level: f64) -> Point {
        self.lower + self.lean() * level
    }

    /// From the lower point to the upper, seen from above.
    pub(crate) fn lean(&self) -> Point {
        self.upper - self.lower
    }

    /// The mean of the distances to `next` on the two faces.
    pub(crate) fn travel(&self, next: &Ruling) -> f64 {
        ((next.lower - self.lower).norm() + (next.upper - self.upper).norm()) / 2.0
    }

    /// Stood up about its middle until its lean is no longer than `reach`.
    pub(crate) fn within(&self, reach: f64) -> Ruling {
        let excess = (self.lean() - self.lean().cap_magnitude(reach)) / 2.0;
        Ruling { lower: self.lower + excess, upper: self.upper - excess }
    }

    /// Turned about its middle, `share` of the way to this lean.
    pub(crate) fn eased(&self, lean: Point, share: f64) -> Ruling {
        let change = (lean - self.lean()) * (share / 2.0);
        Ruling { lower: self.lower - change, upper: self.upper + change }
    }

    /// Moved by `shift` at `level`. It leans about the far face, which sweeps the least foam,
    /// unless that would take it past `reach`.
    pub(crate) fn nudged(&self, level: f64, shift: Point, reach: f64) -> Ruling {
        let leant = match level > 0.5 {
            true => Ruling { upper: self.upper + shift / level, ..*self },
            false => Ruling { lower: self.lower + shift / (1.0 - level), ..*self },
        };
        let moved = Ruling { lower: self.lower + shift, upper: self.upper + shift };
        if leant.lean().norm() <= reach { leant } else { moved }
    }

    /// The first ruling of each of `count` equal steps to `next`.
    pub(crate) fn steps(self, next: Ruling, count: f64) -> impl Iterator<Item = Ruling> {
        (0..count as u32).map(move |k| self.towards(&next, f64::from(k) / count))
    }

    /// The ruling `share` of the way to `next`, both ends moving evenly.
    pub(crate) fn towards(&self, next: &Ruling, share: f64) -> Ruling {
        Ruling {
            lower: self.lower + (next.lower - self.lower) * share,
            upper: self.upper + (next.upper - self.upper) * share,
        }
    }
}

//! How a layer's outline shifts, shrinks and twists from one end to the other.
//!
//! With that taken out, a swept and tapered wing is a prism, and "above" means along the wire.

use nalgebra::Matrix2;

use crate::geometry::{Point, Region, Ring, edges, hull, signed_area};

/// Two ends are the same outline if, with the drift taken out, their hulls share this much of
/// the area of either. Airfoils of different families share over 85%.
const ALIKE: f64 = 0.8;

/// The affine map from a shape with no size or slant to one outline.
#[derive(Clone, Copy)]
struct Frame {
    centre: Point,
    axes: Matrix2<f64>,
}

pub(super) struct Drift {
    /// The two ends, each at its level.
    ends: [(f64, Frame); 2],
}

impl Drift {
    /// From two sections, each at its level. It is none if they are not alike.
    pub(super) fn between(ends: [(f64, &Region); 2]) -> Drift {
        let still = Frame { centre: Point::zeros(), axes: Matrix2::identity() };
        let found = || {
            let hulls = ends.map(|(_, section)| hull(section.rings().flatten().copied()));
            let [a, b] = [moments(&hulls[0])?, moments(&hulls[1])?];
            let is_wide = a.1.m11 + b.1.m11 >= a.1.m22 + b.1.m22;
            let frame = |(centre, spread)| Some(Frame { centre, axes: axes(spread, is_wide)? });
            let drift = Drift { ends: [(ends[0].0, frame(a)?), (ends[1].0, frame(b)?)] };
            let carried = |i: usize| {
                drift.carry(Region { pieces: vec![vec![hulls[i].clone()]] }, ends[i].0, 0.5)
            };
            let (a, b) = (carried(0), carried(1));
            (a.intersection(&b).area() > ALIKE * a.area().max(b.area())).then_some(drift)
        };
        found().unwrap_or(Drift { ends: [(0.0, still), (1.0, still)] })
    }

    /// Where the region at one level comes to lie at another. Nothing lies beyond an apex.
    pub(super) fn carry(&self, region: Region, from: f64, to: f64) -> Region {
        match self.map(from, to) {
            Some(map) => region.moved(map, false),
            None => Region::default(),
        }
    }

    fn map(&self, from: f64, to: f64) -> Option<impl Fn(Point) -> Point + use<>> {
        let [from, to] = [self.frame(from)?, self.frame(to)?];
        let turn = to.axes * from.axes.try_inverse()?;
        Some(move |point: Point| to.centre + turn * (point - from.centre))
    }

    fn frame(&self, level: f64) -> Option<Frame> {
        let [(low, a), (high, b)] = self.ends;
        let share = (level - low) / (high - low);
        let axes = a.axes + (b.axes - a.axes) * share;
        (axes.diagonal().min() > 1e-3)
            .then(|| Frame { centre: a.centre.lerp(&b.centre, share), axes })
    }
}

/// The centre of a ring's area, and the covariance of that area.
fn moments(ring: &Ring) -> Option<(Point, Matrix2<f64>)> {
    let area = Some(signed_area(ring)).filter(|&area| area > 1e-3)?;
    let centre = edges(ring).map(|(a, b)| (a + b) * a.perp(&b)).sum::<Point>() / (6.0 * area);
    let second = |(a, b): (Point, Point)| {
        let (a, b) = (a - centre, b - centre);
        (a * a.transpose() + b * b.transpose() + (a + b) * (a + b).transpose()) * a.perp(&b)
    };
    Some((centre, edges(ring).map(second).sum::<Matrix2<f64>>() / (24.0 * area)))
}

/// A triangular root of the covariance that begins with the longer side, so that the twist of a
/// wing becomes a shear across its chord.
fn axes(spread: Matrix2<f64>, is_wide: bool) -> Option<Matrix2<f64>> {
    let swap = if is_wide { Matrix2::identity() } else { Matrix2::new(0.0, 1.0, 1.0, 0.0) };
    Some(swap * (swap * spread * swap).cholesky()?.l() * swap)
}

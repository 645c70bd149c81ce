//! One position of the wire, and the two planes in which it is given.

use std::str::FromStr;

use crate::diagnostic::ValueError;

/// A kilometre. No coordinate or size is larger, so that no sum or product overflows.
pub(crate) const FURTHEST_MM: f64 = 1e6;

/// One position of the wire, in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wire {
    /// Where the wire passes the XY plane.
    pub xy: [f64; 2],
    /// Where the wire passes the UV plane.
    pub uv: [f64; 2],
}

/// Heights of the planes in which XY and UV are given, in millimetres. Parses from `XY_Z,UV_Z`.
///
/// The foam lies between z = 0 and z = its thickness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Planes {
    /// Height of the XY plane.
    pub xy_z: f64,
    /// Height of the UV plane.
    pub uv_z: f64,
}

impl Wire {
    /// Where the wire passes height `z`.
    pub fn at(&self, planes: Planes, z: f64) -> [f64; 2] {
        let share = (z - planes.xy_z) / (planes.uv_z - planes.xy_z);
        [0, 1].map(|i| self.xy[i] + (self.uv[i] - self.xy[i]) * share)
    }

    /// In the order x, y, u, v.
    pub fn coordinates(&self) -> [f64; 4] {
        [self.xy[0], self.xy[1], self.uv[0], self.uv[1]]
    }

    /// From x, y, u and v.
    pub fn from_coordinates([x, y, u, v]: [f64; 4]) -> Wire {
        Wire { xy: [x, y], uv: [u, v] }
    }

    /// The position that lies `share` of the way to `to`.
    pub fn towards(&self, to: &Wire, share: f64) -> Wire {
        if share == 1.0 {
            return *to;
        }
        let (a, b) = (self.coordinates(), to.coordinates());
        Wire::from_coordinates([0, 1, 2, 3].map(|i| a[i] + (b[i] - a[i]) * share))
    }

    /// The share of the way from `from` to `to`, from 0 to 1, that is nearest over both ends.
    pub fn share_along(&self, from: &Wire, to: &Wire) -> f64 {
        let [wire, a, b] = [self, from, to].map(Wire::coordinates);
        let along: f64 = (0..4).map(|i| (wire[i] - a[i]) * (b[i] - a[i])).sum();
        let length: f64 = (0..4).map(|i| (b[i] - a[i]) * (b[i] - a[i])).sum();
        if length > 0.0 { (along / length).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// The square of the distance to `other`, at the end where it is larger.
    pub fn squared_apart(&self, other: &Wire) -> f64 {
        let [xy, uv] = self.squared_steps(other);
        xy.max(uv)
    }

    /// How long the way to `to` takes when no axis is faster than its own of `speeds`.
    pub(crate) fn seconds_at(&self, speeds: [f64; 4], to: &Wire) -> f64 {
        let (from, to) = (self.coordinates(), to.coordinates());
        (0..4).map(|i| (to[i] - from[i]).abs() / speeds[i]).fold(0.0, f64::max)
    }

    /// The squares of the distances that the XY end and the UV end move on the way to `to`.
    pub(crate) fn squared_steps(&self, to: &Wire) -> [f64; 2] {
        [(self.xy, to.xy), (self.uv, to.uv)].map(|(a, b)| {
            let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
            dx * dx + dy * dy
        })
    }
}

impl Planes {
    /// Two planes that are far enough apart to give the wire a direction.
    pub(crate) fn checked(xy_z: f64, uv_z: f64) -> Option<Planes> {
        let near = xy_z.abs() <= FURTHEST_MM && uv_z.abs() <= FURTHEST_MM;
        (near && (uv_z - xy_z).abs() >= 0.001).then_some(Planes { xy_z, uv_z })
    }
}

impl FromStr for Planes {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Planes, ValueError> {
        two_numbers(text)
            .and_then(|[xy_z, uv_z]| Planes::checked(xy_z, uv_z))
            .ok_or(ValueError("planes are XY_Z,UV_Z: two different heights in mm, such as 0,20"))
    }
}

pub(crate) fn two_numbers(text: &str) -> Option<[f64; 2]> {
    let (first, second) = text.split_once(',')?;
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}

//! A place where a fitting ends, and so wants a joint.

use nalgebra::{Matrix4, Point3, Vector3};

/// A joint within so many millimetres of a stop is on it. Blocks are sawn to a tenth.
pub(crate) const FLUSH: f64 = 0.06;

/// The least cosines between a stack's axis and a stop, for a flat end and for that of a line. The one
/// allows for rounding, and the other for a swept wing.
const ALIGNED: [f64; 2] = [0.9999, 0.3];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub(crate) at: Point3<f64>,
    /// The way in which the fitting grows if the joint cannot be there.
    pub(crate) outward: Vector3<f64>,
    pub(crate) ending: Ending,
}

/// What ends at a stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// A joint can follow it only if that is parallel.
    Face,
    /// It runs on to the next joint.
    Hole,
    /// It goes to the nearest joint, on either side.
    Hinge,
}

impl Stop {
    pub(super) fn at_ends([a, b]: [Point3<f64>; 2], ending: Ending) -> [Stop; 2] {
        [(a, a - b), (b, b - a)].map(|(at, way)| Stop { at, outward: way.normalize(), ending })
    }

    /// In another frame, to which `matrix` leads rigidly.
    pub(crate) fn moved(&self, matrix: &Matrix4<f64>) -> Stop {
        Stop {
            at: matrix.transform_point(&self.at),
            outward: matrix.transform_vector(&self.outward),
            ..*self
        }
    }

    /// Whether a level joint could end its fitting.
    pub(crate) fn is_level(&self) -> bool {
        self.outward.z.abs() > ALIGNED[usize::from(self.ending != Ending::Face)]
    }
}

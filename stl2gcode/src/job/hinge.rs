//! A hinge as it lies in the aircraft, or in a stack.

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};

use crate::geometry::Point;

#[derive(Clone, Copy, Debug)]
pub(crate) struct HingeLine {
    /// At half thickness, with the inner first.
    pub(crate) ends: [Point3<f64>; 2],
    /// Square to the line, and to each other. A skin is on the side of `top`.
    pub(crate) aft: Vector3<f64>,
    pub(crate) top: Vector3<f64>,
    /// `None` if the surface is free.
    pub(crate) skin: Option<f64>,
    /// Radians each way.
    pub(crate) throw: f64,
    /// Of the foam on the line, where that is most.
    pub(crate) thickness: f64,
}

/// The layers of one stack that a hinge passes, with the hinge in that stack's frame.
#[derive(Clone, Debug)]
pub(crate) struct Hinged {
    /// Its index among the job's hinges, in which left and right count apart.
    pub(crate) index: usize,
    pub(crate) line: HingeLine,
    pub(crate) layers: Vec<usize>,
    /// How far along the line it begins and ends in those.
    pub(crate) reach: [f64; 2],
}

impl HingeLine {
    /// In another frame, to which `matrix` leads rigidly.
    pub(crate) fn moved(self, matrix: &Matrix4<f64>) -> HingeLine {
        let [aft, top] = [self.aft, self.top].map(|way| matrix.transform_vector(&way));
        HingeLine { ends: self.ends.map(|end| matrix.transform_point(&end)), aft, top, ..self }
    }

    pub(crate) fn along(&self) -> Vector3<f64> {
        (self.ends[1] - self.ends[0]).normalize()
    }

    /// How far a point is aft of the line, above it, and along it.
    pub(crate) fn own(&self, point: Point3<f64>) -> Vector3<f64> {
        Matrix3::from_columns(&[self.aft, self.top, self.along()]).tr_mul(&(point - self.ends[0]))
    }

    /// A point of the level plane at height `z`, as it is seen along the line.
    pub(crate) fn seen(&self, point: Point, z: f64) -> Point {
        self.own(point.push(z).into()).xy()
    }

    /// The way back.
    pub(crate) fn placed(&self, seen: Point, z: f64) -> Point3<f64> {
        let (start, along) = (self.ends[0] + self.aft * seen.x + self.top * seen.y, self.along());
        start + along * ((z - start.z) / along.z)
    }

    /// Whether a level plane is seen so from its other side.
    pub(crate) fn mirrors(&self) -> bool {
        self.aft.xy().perp(&self.top.xy()) < 0.0
    }
}

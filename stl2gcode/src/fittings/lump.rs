//! The space that one fitting takes, and its sections.

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};

use super::stop::{Ending, FLUSH, Stop};
use crate::geometry::{Point, Region};
use crate::job::{Label, Unfit, Warning};
use crate::model::{Mesh, Slicer, Solid, box_around};

/// A vertex within so many millimetres of a flat end lies in it.
const IN_FACE: f64 = 0.01;

/// Sections are about so many millimetres apart, and there are no more than so many.
const STEP: f64 = 1.0;
const MOST_STEPS: f64 = 240.0;

/// A frame in which sections are square to one of the aircraft's axes. Its x is aft, unless that is
/// the axis.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct View(Matrix3<f64>);

impl View {
    pub(crate) fn along(axis: Vector3<f64>) -> View {
        let first = if axis.x == 0.0 { Vector3::x() } else { Vector3::y() };
        View(Matrix3::from_columns(&[first, axis.cross(&first), axis]))
    }

    /// From the aircraft's frame.
    pub(super) fn matrix(self) -> Matrix4<f64> {
        self.0.transpose().to_homogeneous()
    }

    pub(crate) fn axis(self) -> Vector3<f64> {
        self.0.column(2).into()
    }

    /// A point of the section at a height, in the aircraft's frame.
    pub(super) fn placed(self, point: Point, height: f64) -> Point3<f64> {
        (self.0 * point.push(height)).into()
    }

    pub(super) fn seen(self, point: Point3<f64>) -> Vector3<f64> {
        self.0.tr_mul(&point.coords)
    }
}

/// Heights from one to the other, which pass just within both.
pub(super) fn steps([from, to]: [f64; 2], most: f64) -> impl Iterator<Item = f64> + Clone {
    let count = ((to - from).abs() / STEP).ceil().clamp(1.0, most.min(MOST_STEPS));
    let inset = (2.0 * IN_FACE).copysign(to - from);
    (0..=count as u32).map(move |k| from + inset + (to - from - 2.0 * inset) * f64::from(k) / count)
}

#[derive(Clone)]
pub(crate) struct Lump {
    pub(crate) label: Label,
    /// Closed, and they may overlap.
    pub(crate) pieces: Vec<Mesh>,
}

/// Some solids in one frame.
#[derive(Default)]
pub(crate) struct Sliced(Vec<Slicer>);

impl Sliced {
    pub(crate) fn new<'a>(
        pieces: impl IntoIterator<Item = &'a Mesh>,
        matrix: &Matrix4<f64>,
    ) -> Sliced {
        let slicer = |piece: &Mesh| Slicer::new(piece.clone().transformed(matrix), false);
        Sliced(pieces.into_iter().map(slicer).collect())
    }

    pub(super) fn of(lumps: &[&Lump], view: View) -> Sliced {
        Sliced::new(lumps.iter().flat_map(|own| &own.pieces), &view.matrix())
    }

    /// Of each one that reaches this height.
    pub(crate) fn sections(&self, height: f64) -> Vec<Region> {
        self.0.iter().map(|own| own.section(height)).filter(|own| !own.is_empty()).collect()
    }

    pub(crate) fn section(&self, height: f64) -> Region {
        Region::union_of(&self.sections(height))
    }
}

impl Lump {
    pub(crate) fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        box_around(self.pieces.iter().flat_map(|own| &own.vertices).copied())
    }

    pub(crate) fn warning(&self, unfit: Unfit, at: Point3<f64>) -> Warning {
        Warning::Fitting { label: self.label.clone(), unfit, at: at.into() }
    }

    /// Moves each of these flat ends out to its joint. Any other that is all but on a joint is put there
    /// too, so that no film is left between two pieces.
    pub(super) fn grow(&mut self, ends: &[Stop], to_joint: impl Fn(&Stop) -> Option<f64>) {
        for piece in &mut self.pieces {
            for (at, outward) in extremes(piece) {
                let is_there = |point: &Point3<f64>| (point - at).dot(&outward).abs() < IN_FACE;
                let stop = ends.iter().find(|own| own.outward == outward && is_there(&own.at));
                let flush = || {
                    to_joint(&Stop { at, outward, ending: Ending::Face })
                        .filter(|way| way.abs() < FLUSH)
                };
                let way = stop.map_or_else(flush, &to_joint).unwrap_or(0.0);
                piece
                    .vertices
                    .iter_mut()
                    .filter(|own| is_there(own))
                    .for_each(|own| *own += outward * way);
            }
        }
    }
}

/// The middle of the front, the back, the left and the right of the box around a mesh, each with its
/// outward direction.
pub(super) fn extremes(mesh: &Mesh) -> [(Point3<f64>, Vector3<f64>); 4] {
    let (low, high) = mesh.bounds();
    let (middle, half) = (low.lerp(&high, 0.5), (high - low) / 2.0);
    [-Vector3::x(), Vector3::x(), -Vector3::y(), Vector3::y()]
        .map(|way| (middle + half.component_mul(&way), way))
}

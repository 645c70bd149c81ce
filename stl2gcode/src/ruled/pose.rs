//! How a part lies on its sheet.

use nalgebra::Matrix4;

use super::loops::{Loop, Shape};
use super::ruling::Ruling;
use crate::geometry::{Point, Region, Ring};

/// Turned over about the x axis or not, then turned, then shifted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub(crate) flipped: bool,
    /// Where the x axis points: a unit vector.
    pub(crate) heading: Point,
    pub(crate) shift: Point,
}

impl Pose {
    pub(crate) fn shifted(shift: Point) -> Pose {
        Pose { flipped: false, heading: Point::x(), shift }
    }

    /// The pose that a matrix from the stack to the sheet stands for, if that is rigid.
    pub(crate) fn of(matrix: &Matrix4<f64>) -> Pose {
        let [heading, shift] = [0, 3].map(|column| matrix.column(column).xy());
        Pose { flipped: matrix[(2, 2)] < 0.0, heading, shift }
    }

    /// Whether a matrix neither scales nor mirrors, and keeps the layer flat on the table.
    pub(crate) fn is_rigid(matrix: &Matrix4<f64>) -> bool {
        let turn = matrix.fixed_view::<3, 3>(0, 0);
        (turn * turn.transpose()).is_identity(1e-4)
            && turn[(2, 2)].abs() > 1.0 - 1e-4
            && (turn[(0, 0)] * turn[(1, 1)] - turn[(0, 1)] * turn[(1, 0)]) * turn[(2, 2)] > 0.0
    }

    /// From the sheet back to the stack.
    pub(crate) fn in_stack(&self, point: Point) -> Point {
        Point::new(
            self.heading.dot(&(point - self.shift)),
            self.across().dot(&(point - self.shift)),
        )
    }

    pub(crate) fn region_in_stack(&self, region: Region) -> Region {
        region.moved(|point| self.in_stack(point), self.flipped)
    }

    pub(crate) fn point(&self, point: Point) -> Point {
        self.heading * point.x + self.across() * point.y + self.shift
    }

    pub(crate) fn ruling(&self, ruling: &Ruling) -> Ruling {
        let [a, b] = [ruling.lower, ruling.upper].map(|end| self.point(end));
        if self.flipped { Ruling { lower: b, upper: a } } else { Ruling { lower: a, upper: b } }
    }

    /// The loops on the sheet, still with the foam on their left.
    pub(crate) fn loops(&self, loops: &[Loop]) -> Shape {
        loops.iter().map(|ring| self.ring(ring)).collect()
    }

    fn ring(&self, ring: &[Ruling]) -> Loop {
        let moved = ring.iter().map(|ruling| self.ruling(ruling));
        if self.flipped { moved.rev().collect() } else { moved.collect() }
    }

    /// The rings, on the sheet, of the one of `sections` that comes to lie at index `k`.
    pub(crate) fn section(&self, sections: &[Region], k: usize) -> Vec<Ring> {
        let section = &sections[if self.flipped { sections.len() - 1 - k } else { k }];
        let ring = |ring: &Ring| {
            let moved = ring.iter().map(|&point| self.point(point));
            if self.flipped { moved.rev().collect() } else { moved.collect() }
        };
        section.rings().map(ring).collect()
    }

    /// From the stack to the sheet, for a layer between these heights.
    pub(crate) fn matrix(&self, bottom: f64, top: f64) -> Matrix4<f64> {
        let (x, y) = (self.heading, self.across());
        let (up, lift) = if self.flipped { (-1.0, top) } else { (1.0, -bottom) };
        Matrix4::from_rows(
            &[
                [x.x, y.x, 0.0, self.shift.x],
                [x.y, y.y, 0.0, self.shift.y],
                [0.0, 0.0, up, lift],
                [0.0, 0.0, 0.0, 1.0],
            ]
            .map(Into::into),
        )
    }

    /// Where the y axis points.
    fn across(&self) -> Point {
        Point::new(-self.heading.y, self.heading.x) * if self.flipped { -1.0 } else { 1.0 }
    }
}

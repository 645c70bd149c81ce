//! The axes of a model's file.

use std::fmt;

use nalgebra::Vector3;

/// An axis of the model's file.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "a doc would become the flag's help")]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    pub(crate) const ALL: [Axis; 3] = [Axis::X, Axis::Y, Axis::Z];

    pub(crate) fn index(self) -> usize {
        self as usize
    }

    /// The other two, in the order that makes a right-handed frame with this one last.
    pub(crate) fn across(self) -> [Axis; 2] {
        [1, 2].map(|step| Axis::ALL[(self.index() + step) % 3])
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["x", "y", "z"][self.index()])
    }
}

/// One way along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Direction {
    pub(crate) axis: Axis,
    pub(crate) is_reversed: bool,
}

impl Direction {
    pub(crate) fn along(axis: Axis) -> Direction {
        Direction { axis, is_reversed: false }
    }

    /// The one that is nearest to any other.
    pub(crate) fn nearest(way: Vector3<f64>) -> Direction {
        Direction { axis: Axis::ALL[way.iamax()], is_reversed: way[way.iamax()] < 0.0 }
    }

    pub(crate) fn reversed(self) -> Direction {
        Direction { is_reversed: !self.is_reversed, ..self }
    }

    pub(crate) fn sign(self) -> f64 {
        if self.is_reversed { -1.0 } else { 1.0 }
    }

    pub(crate) fn vector(self) -> Vector3<f64> {
        Vector3::ith(self.axis.index(), self.sign())
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", if self.is_reversed { "-" } else { "+" }, self.axis)
    }
}

//! The axes of a model's file.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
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

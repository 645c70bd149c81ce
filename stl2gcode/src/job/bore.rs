//! The hole of a spar or a dowel.

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, circle};
use crate::ruled::{Fitting, Loop, Melt, Ruling};

/// A straight hole, in the stack frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bore {
    #[serde(default)]
    pub(crate) fitting: Fitting,
    /// At z = 0.
    pub(crate) centre: [f64; 2],
    /// How far the centre moves for each millimetre of z.
    #[serde(default, skip_serializing_if = "is_upright")]
    pub(crate) slope: [f64; 2],
    pub(crate) diameter: f64,
    /// The first and the last layer that it passes through.
    pub(crate) layers: [usize; 2],
}

fn is_upright(slope: &[f64; 2]) -> bool {
    *slope == [0.0; 2]
}

impl Bore {
    pub(crate) fn passes(&self, layer: usize) -> bool {
        (self.layers[0]..=self.layers[1]).contains(&layer)
    }

    /// Its centre line between two heights.
    pub(crate) fn axis(&self, heights: [f64; 2]) -> Ruling {
        let [lower, upper] =
            heights.map(|z| Point::from(self.centre) + Point::from(self.slope) * z);
        Ruling { lower, upper }
    }

    /// The long radius of the ellipse in which a level plane cuts it.
    pub(crate) fn widest(&self) -> f64 {
        Melt::farthest(self.diameter / 2.0, Point::from(self.slope).norm(), 1.0)
    }

    /// As a hole's loop between two heights. It is round square to its own axis.
    pub(crate) fn hole(&self, heights: [f64; 2]) -> Loop {
        let (axis, radius) = (self.axis(heights), self.diameter / 2.0);
        let section = Melt { radius, lean: self.slope.into(), rise: 1.0 };
        let ruling = |rim: Point| Ruling { lower: axis.lower + rim, upper: axis.upper + rim };
        let rim = circle(Point::zeros(), radius).into_iter().rev();
        rim.map(|rim| ruling(section.stretched(rim))).collect()
    }
}

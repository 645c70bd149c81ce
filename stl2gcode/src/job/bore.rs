//! The hole of a spar or a dowel.

use nalgebra::Point3;
use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Region, circle, rectangle};
use crate::ruled::{Fitting, Loop, Melt, Ruling};

/// Less foam than this between a hole and the air tears when the spar is pushed through.
pub(crate) const LEAST_WALL: f64 = 1.0;
/// A tapered hole that runs on past its spar gets no smaller than this many millimetres.
const LEAST_SIZE: f64 = 0.5;

/// The width and the height of a spar at each of its two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SparShape {
    pub(crate) sizes: [[f64; 2]; 2],
    pub(crate) is_round: bool,
}

/// The section of a hole that is rectangular or tapered, square to its own axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BoreShape {
    /// Along x and y, at z = 0.
    pub(crate) size: [f64; 2],
    /// For each millimetre of z.
    pub(crate) growth: [f64; 2],
    round: bool,
}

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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) shape: Option<BoreShape>,
    /// The first and the last layer that it passes through.
    pub(crate) layers: [usize; 2],
}

fn is_upright(slope: &[f64; 2]) -> bool {
    *slope == [0.0; 2]
}

impl Bore {
    /// Along the line through the two ends of a spar, which differ in z. It passes no layer yet.
    pub(crate) fn along(
        fitting: Fitting,
        diameter: f64,
        shape: Option<SparShape>,
        [from, to]: [Point3<f64>; 2],
    ) -> Bore {
        let at_zero = |start: Point, end: Point| {
            let rate = (end - start) / (to.z - from.z);
            ((start - rate * from.z).into(), rate.into())
        };
        let (centre, slope) = at_zero(from.coords.xy(), to.coords.xy());
        let shape = shape.map(|SparShape { sizes: [start, end], is_round }| {
            let (size, growth) = at_zero(start.into(), end.into());
            BoreShape { size, growth, round: is_round }
        });
        Bore { fitting, centre, slope, diameter, shape, layers: [0; 2] }
    }

    pub(crate) fn passes(&self, layer: usize) -> bool {
        (self.layers[0]..=self.layers[1]).contains(&layer)
    }

    /// Its centre line between two heights.
    pub(crate) fn axis(&self, heights: [f64; 2]) -> Ruling {
        let [lower, upper] =
            heights.map(|z| Point::from(self.centre) + Point::from(self.slope) * z);
        Ruling { lower, upper }
    }

    /// How far it may reach from its centre line, in a level plane.
    pub(crate) fn widest(&self) -> f64 {
        let across =
            if self.shape.is_some_and(|own| !own.round) { std::f64::consts::SQRT_2 } else { 1.0 };
        Melt::farthest(across * self.diameter / 2.0, Point::from(self.slope).norm(), 1.0)
    }

    /// As a hole's loop between two heights. It has its shape square to its own axis.
    pub(crate) fn hole(&self, heights: [f64; 2]) -> Loop {
        let (axis, radius) = (self.axis(heights), self.diameter / 2.0);
        let section = Melt { radius, lean: self.slope.into(), rise: 1.0 };
        let scales = heights.map(|z| match self.shape {
            Some(BoreShape { size, growth, .. }) => {
                (Point::from(size) + Point::from(growth) * z).sup(&Point::repeat(LEAST_SIZE))
                    / self.diameter
            }
            None => Point::repeat(1.0),
        });
        let rim = match self.shape {
            Some(BoreShape { round: false, .. }) => {
                rectangle(Point::repeat(-radius), Point::repeat(radius))
            }
            _ => circle(Point::zeros(), radius),
        };
        let ruling = |rim: Point| {
            let [lower, upper] = scales.map(|scale| section.stretched(rim.component_mul(&scale)));
            Ruling { lower: axis.lower + lower, upper: axis.upper + upper }
        };
        rim.into_iter().rev().map(ruling).collect()
    }

    /// What it takes of the level plane at a height.
    pub(crate) fn opening(&self, z: f64) -> Region {
        Region::non_zero(&[self.hole([z; 2]).iter().map(|ruling| ruling.lower).collect()])
    }

    /// Whether a section of foam at that height has a wall all round it.
    pub(crate) fn is_held_by(&self, foam: &Region, z: f64) -> bool {
        self.opening(z).offset(LEAST_WALL).minus(foam).is_empty()
    }
}

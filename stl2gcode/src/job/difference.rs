//! The places where the finished foam is not the intent, as a job keeps them.

use super::to_tenths;
use serde::{Deserialize, Serialize};

use super::fitted::Template;
use super::kind::Kind;

/// A surface that is more millimetres out is plain to see, and is listed.
pub(crate) const PLAIN: f64 = 3.0;

/// Foam thinner than this many millimetres does not survive the wire and the handling.
pub(crate) const THINNEST: f64 = 2.0;

/// Nor does a leg or a blade: what is fewer millimetres wide, and has fewer square millimetres of
/// section. Sizes are taken along the axes, which makes a slanted rod up to twice as stout.
pub(crate) const ROD: [f64; 2] = [20.0, 100.0];

/// On a model of any size, this share of its length spoils the likeness.
const SHARE_OF_LENGTH: f64 = 0.02;

/// In the model's coordinates after scaling.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Difference {
    pub(crate) kind: Side,
    /// The farthest that either surface is from the other.
    pub(crate) depth_mm: f64,
    pub(crate) area_mm2: f64,
    /// Its deepest point.
    pub(crate) at: [f64; 3],
    #[serde(rename = "box")]
    pub(crate) bounds: [[f64; 3]; 2],
    /// The parts that it lies on or next to, with that of its deepest point first.
    pub(crate) parts: Vec<String>,
    pub(crate) cause: Cause,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) remedy: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Missing,
    Excess,
}

/// Scripts read these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cause {
    /// It is too slender for foam.
    Slender,
    /// A slender bit of foam is left over.
    Whisker,
    /// A hole or a gap is narrower than the kerf.
    Narrow,
    /// A window or a pocket lies across the wire.
    Window,
    /// A hole right through is not cut.
    Hole,
    /// A separate piece of the model is not cut.
    Piece,
    /// Parts that touch in the model do not.
    Apart,
    /// A fitting is not made.
    Fitting,
    /// No part of its layer stands for it.
    Uncut,
    /// The surface steps inside a layer.
    Ledge,
    /// The surface bends inside a layer.
    Curve,
    /// The wire may lean no further, for its tilt limit, its growth or the machine's travel.
    Tilt,
    Growth,
    Travel,
    /// A closer cut would have ruined the part.
    Frail,
    /// `--fit cover` leaves it to be sanded.
    Cover,
    /// A spar ends inside its layer, and its hole does not.
    #[serde(rename = "run-on")]
    RunOn,
    /// A fitting's pocket has a floor.
    Pocket,
    /// A fitting's hole lies across its layer.
    Across,
}

/// Something that the wire cannot make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ByHand {
    pub(crate) cause: Cause,
    pub(crate) operation: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) fitting: Option<String>,
    /// The nearest.
    pub(crate) part: String,
    /// The middle and the size of the box around it.
    pub(crate) at: [f64; 3],
    pub(crate) size: [f64; 3],
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) what: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) template: Option<Template>,
}

impl Cause {
    /// How it is made, if no wire could.
    pub(crate) fn operation(self) -> Option<&'static str> {
        match self {
            Cause::Slender => Some("make"),
            Cause::RunOn => Some("plug"),
            Cause::Across => Some("drill"),
            Cause::Narrow | Cause::Window | Cause::Whisker | Cause::Pocket => Some("knife"),
            _ => None,
        }
    }

    pub(crate) fn is_limit(self) -> bool {
        matches!(self, Cause::Tilt | Cause::Growth | Cause::Travel)
    }
}

impl Difference {
    /// The kinds as which it refuses a job that may be `limit` out.
    pub(super) fn kinds(&self, limit: f64) -> impl Iterator<Item = Kind> + use<> {
        let own = match self.cause {
            Cause::Hole | Cause::Piece | Cause::Apart => Some(Kind::Lost),
            Cause::Fitting => Some(Kind::Breakout),
            _ => None,
        };
        let is_too_far = self.depth_mm > limit && self.is_the_wires();
        own.into_iter().chain(is_too_far.then_some(Kind::TooFar))
    }

    /// Whether it counts towards the worst place. What is left to the hand does not.
    pub(crate) fn is_the_wires(&self) -> bool {
        self.cause.operation().is_none() && self.cause != Cause::Fitting
    }
}

/// The limit for a model this long, unless the user gives one. No layer can be closer to a ledge in
/// its middle than `half_a_layer`.
pub(crate) fn usual_limit(longest: f64, half_a_layer: f64) -> f64 {
    to_tenths((SHARE_OF_LENGTH * longest).max(half_a_layer).max(PLAIN))
}

/// The millimetres between the samples of a model this long. The share bounds the work.
pub(crate) fn sample_pitch(longest: f64) -> f64 {
    (longest / 500.0).max(2.5)
}

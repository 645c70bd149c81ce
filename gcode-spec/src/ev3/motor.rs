//! One motor of the cutter: where it is plugged in, what it can do, and how it is controlled.

use std::fmt;

use serde::{Deserialize, Serialize};

/// An output port of the brick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the letters are printed on the brick")]
pub enum Port {
    A,
    B,
    C,
    D,
}

/// The two motors that LEGO made for the EV3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MotorKind {
    /// Part 45502.
    Large,
    /// Part 45503.
    Medium,
}

/// One axis. A count is a degree of the motor's shaft.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Motor {
    /// Where it is plugged in.
    pub port: Port,
    /// What must be plugged in there.
    #[serde(rename = "motor")]
    pub kind: MotorKind,
    /// The motor is mounted the other way round.
    pub reversed: bool,
    /// Counts a millimetre for drive and shift; counts for a sine of 1 for tilt and steer.
    pub gearing: f64,
    /// The most that a plan asks for, in counts a second.
    pub top_speed: f64,
    /// The most that a plan asks for, in counts a second squared.
    pub acceleration: f64,
    /// Counts a second gained from each volt beyond `friction`.
    pub speed_per_volt: f64,
    /// Seconds in which the motor makes 63% of a change of speed.
    pub lag: f64,
    /// Volts that it takes to keep the axis moving.
    pub friction: f64,
    /// Counts of free play between the encoder and the wire.
    pub backlash: f64,
    /// Volts for each count of error.
    pub proportional: f64,
    /// Volts for each count a second by which the error changes.
    pub derivative: f64,
    /// Seconds over which that change is smoothed.
    pub smoothing: f64,
    /// A following error of this many counts is a jam.
    pub jam: f64,
}

impl Motor {
    /// `speed_per_volt`, `lag` and `friction` derive from Pybricks' motor data, with 0.15 V more
    /// friction for the gear train. With half as much friction again, 6.5 V still gives 700 and
    /// 920 counts a second: the top speeds leave a tenth of that for corrections.
    ///
    /// The gains are for a machine that has not been calibrated: on the slowest and lightest that
    /// the runner models, they could be half as high again before it oscillated. With harder
    /// accelerations, a loop that is held up for 0.1 s in a corner leaves the path by 0.1 mm.
    pub(super) fn stock(kind: MotorKind, port: Port, gearing: f64) -> Motor {
        let large = Motor {
            port,
            kind,
            reversed: false,
            gearing,
            top_speed: 630.0,
            acceleration: 900.0,
            speed_per_volt: 121.0,
            lag: 0.105,
            friction: 0.48,
            backlash: 3.0,
            // 1.6% of 7.5 V. The original ran at 3%, and oscillated at 5%.
            proportional: 0.12,
            derivative: 0.007,
            smoothing: 0.015,
            jam: 40.0,
        };
        match kind {
            MotorKind::Large => large,
            MotorKind::Medium => Motor {
                top_speed: 840.0,
                acceleration: 2700.0,
                speed_per_volt: 197.0,
                lag: 0.078,
                friction: 1.22,
                backlash: 0.0,
                proportional: 0.075,
                derivative: 0.0035,
                jam: 150.0,
                ..large
            },
        }
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl fmt::Display for MotorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

//! Which machine is modelled: a rigid one, a springy one, or one drawn from the ranges below.
//!
//! Nobody has measured these ranges. [`LONGEST_DELAY`] and the sticking are chosen so that the
//! original law misbehaves as was reported of it, which `tests/original.rs` shows. The rest are guesses.

use std::ops::Range;

use gcode_spec::ev3::{Ev3, Motor, MotorKind};

use super::motor::{Axis, Bow};
use crate::control::{LONGEST_DELAY, Law};

/// Factors on the published motors.
const FRICTION: Range<f64> = 0.5..1.5;
const LAG: Range<f64> = 0.5..1.5;
const SPEED_PER_VOLT: Range<f64> = 0.85..1.15;

/// Counts. A Large motor's own gears have about 3, and a Medium's none; the worms add theirs.
const LARGE_PLAY: Range<f64> = 1.0..6.0;
const MEDIUM_PLAY: Range<f64> = 0.0..10.0;

const STICKING: Range<f64> = 0.25..0.75;
const HERTZ: Range<f64> = 4.0..15.0;
const DAMPING: Range<f64> = 0.02..0.08;
const INERTIA: Range<f64> = 0.1..0.5;

/// The kerf is six times as wide as the wire, which therefore hardly touches the foam.
const DRAG: Range<f64> = 0.0..3.0;

/// What a brick is expected to manage, and a battery to give.
const RATE: Range<f64> = 100.0..200.0;
const VOLTS: Range<f64> = 6.5..9.0;

/// The bow of `--flex`: lightly damped, and otherwise in the middle of the ranges.
const BOW: Bow =
    Bow { hertz: 8.0, damping: 0.03, inertia: 0.3, slipping: 30.0, rubbing: 400.0, drag: 1.5 };

/// What a simulation assumes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conditions {
    pub(crate) axes: [Axis; 4],
    /// Cycles a second.
    pub(crate) rate: f64,
    pub(crate) volts: f64,
    /// Seconds for which the loop is held up now and then.
    pub(crate) hold_up: f64,
    pub(crate) law: Law,
}

impl Conditions {
    /// Just what the profile says, on a battery that is half used.
    pub(crate) fn rigid(ev3: &Ev3) -> Conditions {
        let delay = ev3.delay.unwrap_or(0.0);
        let axes = ev3.motors.each_ref().map(|motor| Axis { delay, ..Axis::rigid(motor) });
        Conditions { axes, rate: ev3.rate, volts: 7.5, hold_up: 0.0, law: Law::Profile }
    }

    /// The profile's motors, with sticking worms and a bow that swings at `hertz`. Unless the
    /// profile knows its delay, they answer as late as the original's seem to have.
    pub(crate) fn springy(ev3: &Ev3, hertz: f64) -> Conditions {
        let (delay, bow) = (ev3.delay.unwrap_or(LONGEST_DELAY), Some(Bow { hertz, ..BOW }));
        let axis = |motor| Axis { sticking: 0.5, delay, bow, ..Axis::rigid(motor) };
        Conditions { axes: ev3.motors.each_ref().map(axis), ..Conditions::rigid(ev3) }
    }

    /// A machine of which the profile says only what kind each motor is.
    pub(crate) fn drawn(ev3: &Ev3, seed: u64) -> Conditions {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut draw = |range: Range<f64>| range.start + (range.end - range.start) * random.f64();
        let (rate, volts, delay) = (draw(RATE).round(), draw(VOLTS), draw(0.0..LONGEST_DELAY));
        let [large, _, medium, _] = &Ev3::default().motors;
        let axis = |motor: &Motor| {
            let (stock, play) = match motor.kind {
                MotorKind::Large => (large, LARGE_PLAY),
                MotorKind::Medium => (medium, MEDIUM_PLAY),
            };
            let [hertz, damping, inertia, drag] = [HERTZ, DAMPING, INERTIA, DRAG].map(&mut draw);
            Axis {
                speed_per_volt: stock.speed_per_volt * draw(SPEED_PER_VOLT),
                lag: stock.lag * draw(LAG),
                friction: stock.friction * draw(FRICTION),
                sticking: draw(STICKING),
                backlash: draw(play),
                delay,
                bow: Some(Bow { hertz, damping, inertia, drag, ..BOW }),
            }
        };
        let (axes, volts) = (ev3.motors.each_ref().map(axis), (volts * 10.0).round() / 10.0);
        Conditions { axes, rate, volts, ..Conditions::rigid(ev3) }
    }

    /// With every motor's friction and lag times these factors.
    pub(crate) fn varied(self, friction: f64, lag: f64) -> Conditions {
        let vary =
            |axis: Axis| Axis { friction: axis.friction * friction, lag: axis.lag * lag, ..axis };
        Conditions { axes: self.axes.map(vary), ..self }
    }

    pub(crate) fn without_foam(mut self) -> Conditions {
        self.axes.iter_mut().filter_map(|axis| axis.bow.as_mut()).for_each(|bow| bow.drag = 0.0);
        self
    }
}

//! A model of one axis: an EV3 motor, its worm gear, and the bow that it moves. The fake brick of
//! the tests runs this file too.
//!
//! Forces are given as the volts that balance them, and places as counts of the motor's shaft.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use gcode_spec::ev3::Motor;

/// The longest step of the integration, in seconds: a thirtieth of the quickest swing tried.
const STEP: f64 = 0.001;

/// What one axis really is, whatever its profile says.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axis {
    pub(crate) speed_per_volt: f64,
    /// Of the motor and its gears, without the bow.
    pub(crate) lag: f64,
    pub(crate) friction: f64,
    /// Starting takes this share more than `friction`.
    pub(crate) sticking: f64,
    pub(crate) backlash: f64,
    /// Seconds from setting a power to its first effect.
    pub(crate) delay: f64,
    /// Without it, the wire is rigid and weighs nothing.
    pub(crate) bow: Option<Bow>,
}

/// A mass on a spring, beyond a worm that it cannot turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bow {
    /// At which it swings while the motor is held.
    pub(crate) hertz: f64,
    /// As a share of critical damping.
    pub(crate) damping: f64,
    /// As a share of the motor's.
    pub(crate) inertia: f64,
    /// Counts a second by which half of the worm's sticking has gone.
    pub(crate) slipping: f64,
    /// Counts a second squared by which its joints' friction would slow it.
    pub(crate) rubbing: f64,
    /// The foam's drag on the wire slows it by this share of its speed in a second.
    pub(crate) drag: f64,
}

impl Axis {
    /// Just what `motor` says. The sticking has not been measured on an EV3 motor.
    pub(crate) fn rigid(motor: &Motor) -> Axis {
        let Motor { speed_per_volt, lag, friction, backlash, .. } = *motor;
        Axis { speed_per_volt, lag, friction, sticking: 0.25, backlash, delay: 0.0, bow: None }
    }
}

/// An axis in motion. Its encoder is on the near side of the play and the spring.
#[derive(Clone, Debug)]
pub(crate) struct ModelMotor {
    pub(crate) axis: Axis,
    /// Counts a second.
    pub(crate) speed: f64,
    /// Counts, at the encoder.
    pub(crate) shaft: f64,
    /// Counts, at the wire.
    pub(crate) load: f64,
    load_speed: f64,
    clock: f64,
    /// What acts now, and each change that is on its way with the time at which it arrives.
    volts: f64,
    coming: VecDeque<(f64, f64)>,
}

impl ModelMotor {
    /// At rest, with the wire at 0 and the shaft in the middle of the play.
    pub(crate) fn new(axis: Axis) -> ModelMotor {
        let [speed, shaft, load, load_speed, clock, volts] = [0.0; 6];
        ModelMotor { axis, speed, shaft, load, load_speed, clock, volts, coming: VecDeque::new() }
    }

    /// Is given `volts` for `seconds`. At zero it brakes.
    pub(crate) fn run(&mut self, volts: f64, seconds: f64) {
        if volts != self.coming.back().map_or(self.volts, |change| change.1) {
            self.coming.push_back((self.clock + self.axis.delay, volts));
        }
        let end = self.clock + seconds;
        while let Some(&(time, volts)) = self.coming.front().filter(|change| change.0 <= end) {
            self.run_until(time);
            self.volts = volts;
            self.coming.pop_front();
        }
        self.run_until(end);
    }

    fn run_until(&mut self, time: f64) {
        let mut seconds = time - std::mem::replace(&mut self.clock, time);
        while seconds > 1e-9 {
            let step = seconds.min(STEP);
            seconds -= step;
            match self.axis.bow {
                Some(bow) => self.step_springy(bow, step),
                None => self.step_rigid(step),
            }
        }
    }

    fn step_rigid(&mut self, step: f64) {
        let sticking = if self.speed == 0.0 { self.axis.sticking } else { 0.0 };
        if self.speed != 0.0 || self.volts.abs() > self.axis.friction * (1.0 + sticking) {
            self.turn(self.volts, self.axis.friction, step);
            self.load = trailing(self.load, self.shaft, self.axis.backlash);
        }
    }

    fn step_springy(&mut self, bow: Bow, step: f64) {
        let Axis { speed_per_volt, lag, friction, sticking, backlash, .. } = self.axis;
        let angular = TAU * bow.hertz;
        let stretch = trailing(self.load, self.shaft, backlash) - self.load;
        let pull =
            angular * (angular * stretch + 2.0 * bow.damping * (self.speed - self.load_speed));
        let pushed = self.load_speed + (pull - bow.drag * self.load_speed) * step;
        self.load_speed = pushed - pushed.clamp(-bow.rubbing * step, bow.rubbing * step);
        self.load += self.load_speed * step;

        // A worm rubs as hard as it is loaded, which is why its load cannot turn it.
        let load = pull * bow.inertia * lag / speed_per_volt;
        let (slipping, speed) = (bow.slipping * bow.slipping, self.speed * self.speed);
        let friction = friction * (1.0 + sticking * slipping / (slipping + speed)) + load.abs();
        self.turn(self.volts - load, friction, step);
    }

    fn turn(&mut self, volts: f64, friction: f64, step: f64) {
        let direction = if self.speed == 0.0 { volts.signum() } else { self.speed.signum() };
        let steady = (volts - friction * direction) * self.axis.speed_per_volt;
        let speed = self.speed + (steady - self.speed) * step / (self.axis.lag + step / 2.0);
        // Friction stops a motor, and never turns it round.
        let speed = if speed * direction > 0.0 { speed } else { 0.0 };
        self.shaft += (self.speed + speed) / 2.0 * step;
        self.speed = speed;
    }
}

/// Where a `shaft` with this `backlash` pushes a `load`.
pub(crate) fn trailing(load: f64, shaft: f64, backlash: f64) -> f64 {
    load.max(shaft - backlash / 2.0).min(shaft + backlash / 2.0)
}

//! The modelled brick: four axes, and a loop that is never quite on time.

use super::machines::Conditions;
use super::motor::ModelMotor;
use crate::calibrate::{Answer, Rig, Task};
use crate::control::{COASTS_FOR, Fixed, Reading, WORK};
use crate::fault::Fault;

/// The kernel refreshes a motor's `position` at this interval, in seconds.
pub(crate) const REFRESH: f64 = 0.002;

/// A cycle wakes late by up to this share of its period.
const JITTER: f64 = 0.5;

/// The loop is held up about once in this many seconds.
const BETWEEN_HOLD_UPS: f64 = 5.0;

pub(crate) struct Model {
    conditions: Conditions,
    pub(super) motors: [ModelMotor; 4],
    pub(super) powers: [i32; 4],
    /// What the encoders showed when they were last refreshed.
    counts: [i32; 4],
    random: fastrand::Rng,
    pub(super) clock: f64,
    next_refresh: f64,
    /// When the last cycle was due, and when it came.
    pub(super) due: f64,
    pub(super) woke: f64,
}

impl Model {
    pub(crate) fn new(conditions: Conditions) -> Model {
        Model {
            conditions,
            motors: conditions.axes.map(ModelMotor::new),
            powers: [0; 4],
            counts: [0; 4],
            random: fastrand::Rng::with_seed(1),
            clock: 0.0,
            next_refresh: 0.0,
            due: 0.0,
            woke: 0.0,
        }
    }

    /// Runs up to the next cycle. `watch` sees the motors at each refresh on the way.
    pub(super) fn wake(&mut self, mut watch: impl FnMut(&[ModelMotor; 4])) -> Reading {
        let period = 1.0 / self.conditions.rate;
        self.due += period;
        if self.random.f64() < period / BETWEEN_HOLD_UPS {
            self.due += self.conditions.hold_up;
        }
        let wake = self.due + self.random.f64() * JITTER * period;
        if wake - self.woke > COASTS_FOR {
            self.run_until(self.woke + COASTS_FOR, &mut watch);
            self.powers = [0; 4];
        }
        self.run_until(wake, &mut watch);
        let reading = Reading {
            seconds: Fixed::new(wake) - Fixed::new(std::mem::replace(&mut self.woke, wake)),
            counts: self.counts,
            percent_per_volt: Fixed::new(100.0 / self.conditions.volts),
        };
        // The powers that this cycle gives arrive only then.
        self.run_until(wake + WORK * period, &mut watch);
        reading
    }

    /// Runs `step` in the loop until it gives no more powers.
    pub(super) fn drive(
        &mut self,
        mut step: impl FnMut(&Reading) -> Option<[i32; 4]>,
        mut watch: impl FnMut(&[ModelMotor; 4]),
    ) {
        while let Some(powers) = step(&self.wake(&mut watch)) {
            self.powers = powers;
        }
        self.powers = [0; 4];
    }

    fn run_until(&mut self, time: f64, watch: &mut impl FnMut(&[ModelMotor; 4])) {
        while self.next_refresh <= time {
            self.run_motors(self.next_refresh);
            self.next_refresh += REFRESH;
            self.counts = self.motors.each_ref().map(|motor| motor.shaft.round() as i32);
            watch(&self.motors);
        }
        self.run_motors(time);
    }

    fn run_motors(&mut self, until: f64) {
        for (motor, power) in self.motors.iter_mut().zip(self.powers) {
            motor.run(f64::from(power) * self.conditions.volts * 0.01, until - self.clock);
        }
        self.clock = until;
    }
}

/// Its motors are all mounted as the profile says.
impl Rig for Model {
    fn run(
        &mut self,
        _: Task,
        step: impl FnMut(&Reading) -> Option<[i32; 4]> + Send,
    ) -> Result<(), Fault> {
        self.drive(step, |_| {});
        Ok(())
    }

    fn announce(&mut self, _: usize) -> Result<(), Fault> {
        Ok(())
    }

    fn ask_direction(&mut self, _: usize) -> Result<Answer, Fault> {
        Ok(Answer::AsExpected)
    }
}

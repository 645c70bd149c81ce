//! The control law of one motor.
//!
//! It works in volts and seconds, so that neither the battery nor the loop's rate changes it:
//!
//! ```text
//! volts = (speed + lag * acceleration) / speed_per_volt + friction * direction     feed-forward
//!       + proportional * error + derivative * its change                           feedback
//! ```
//!
//! Lag and friction start from the profile and are learnt while it runs: whatever feedback keeps
//! supplying in step with the acceleration or the direction is moved into feed-forward. If
//! feedback oscillates, its gains are lowered for the rest of the cut.

use gcode_spec::ev3::{Motor, MotorKind};

use super::fixed::Fixed;
use super::smoother::{Lags, Shares, Smoother};
use super::span::Setpoint;
use super::swings::Swings;
use super::trouble::Trouble;

/// Friction is made up for in full above 2 counts a second, and in proportion below. Switched
/// outright it would chatter; spread wider, a creeping axis sticks and slips by several counts.
const FRICTION_PER_SPEED: Fixed = Fixed::new(1.0 / 2.0);

/// For friction's direction, each count of error is a wish to move this many counts a second.
/// Without it, an axis that hardly moves sticks until its error is friction / proportional.
const WISH_PER_COUNT: Fixed = Fixed::new(1.5);

/// An encoder cannot tell less than half a count, so chasing less only rattles the gears.
const CLOSE_ENOUGH: Fixed = Fixed::new(0.5);

/// The share of the proportional term that becomes friction in a second. Faster than the loop
/// settles, which takes about 0.3 s, it would overshoot.
const FRICTION_LEARNING: f64 = 0.7;

/// The change of `extra_lag` in a second, for a volt of feedback while a volt accelerates the motor.
/// One hard corner then teaches a tenth of what is wrong. Much faster, and the lag follows noise.
const LAG_LEARNING: Fixed = Fixed::new(0.6);

/// The lag that is learnt stays between 0.4 and 2 times the profile's.
const LEAST_EXTRA_LAG: Fixed = Fixed::new(-0.6);

/// After a reversal, the play is crossed at this many times the path's speed, and at no more than
/// `TAKE_UP_SPEED` counts a second. A path that only trembles thus does not slam the gears.
const TAKE_UP_GAIN: Fixed = Fixed::whole(3);
const TAKE_UP_SPEED: Fixed = Fixed::whole(40);

/// Counts a second. No error of a real motor changes faster, and the arithmetic stays in range.
const FASTEST_CHANGE: Fixed = Fixed::whole(5000);

/// A quarter of the jamming error is a jam too, if it lasts this many seconds.
const PATIENCE: Fixed = Fixed::ONE;

/// An oscillation leaves this share of the gains, up to `MOST_LOWERINGS` times. With less than a
/// quarter of sound gains, a motor no longer follows well enough to be worth the foam.
const LOWERING: Fixed = Fixed::new(0.5);
const MOST_LOWERINGS: u8 = 2;

/// The original gave its gains in percent, and did not measure the battery.
pub(super) const ORIGINAL_PERCENT_PER_VOLT: f64 = 100.0 / 7.5;

#[derive(Default)]
struct Gains {
    per_speed: Fixed,
    per_acceleration: Fixed,
    proportional: Fixed,
    derivative: Fixed,
    smoothing: Fixed,
    learning: Fixed,
    most_friction: Fixed,
    half_backlash: Fixed,
    jam: Fixed,
}

#[derive(Default)]
pub(super) struct Axis {
    gains: Gains,
    /// The encoder's count at the origin.
    pub(super) origin: Fixed,
    /// How far the motor runs ahead of the wire to take up the play.
    play: Fixed,
    smoother: Smoother,
    pub(super) error: Fixed,
    smoothed_error: Fixed,
    /// Volts.
    friction: Fixed,
    /// How much longer the motor's lag has proved than the profile's, as a share of that.
    extra_lag: Fixed,
    /// Seconds for which the error has been large.
    pub(super) strained: Fixed,
    /// The share of the gains that is in use, and how often it has been lowered.
    pub(super) boldness: Fixed,
    pub(super) lowered: u8,
    /// Volts, at the whole of the gains.
    feedback: Fixed,
    swings: Swings,
}

impl Axis {
    pub(super) fn from_profile(motor: &Motor) -> Axis {
        let gains = Gains {
            per_speed: Fixed::new(1.0 / motor.speed_per_volt),
            per_acceleration: Fixed::new(motor.lag / motor.speed_per_volt),
            proportional: Fixed::new(motor.proportional),
            derivative: Fixed::new(motor.derivative),
            smoothing: Fixed::new(motor.smoothing),
            learning: Fixed::new(motor.proportional * FRICTION_LEARNING),
            most_friction: Fixed::new(motor.friction * 3.0),
            half_backlash: Fixed::new(motor.backlash / 2.0),
            jam: Fixed::new(motor.jam),
        };
        Axis {
            gains,
            friction: Fixed::new(motor.friction),
            boldness: Fixed::ONE,
            ..Axis::default()
        }
    }

    /// Its figures for one of its 1,000 cycles a second are restated for a second.
    pub(super) fn original(motor: &Motor) -> Axis {
        let percent = match motor.kind {
            MotorKind::Large => [0.10, 3.0, 0.0],
            MotorKind::Medium => [0.06, 0.1, 0.001],
        };
        let [per_speed, proportional, derivative] =
            percent.map(|gain| Fixed::new(gain / ORIGINAL_PERCENT_PER_VOLT));
        // It knew no jams. This limit is beyond any cut, and keeps the arithmetic in range.
        let (smoothing, jam) = (Fixed::new(0.009), Fixed::whole(20_000));
        let gains =
            Gains { per_speed, proportional, derivative, smoothing, jam, ..Gains::default() };
        Axis { gains, boldness: Fixed::ONE, ..Axis::default() }
    }

    /// Updates the error. False if the motor has jammed.
    pub(super) fn track(
        &mut self,
        wanted: Setpoint,
        count: i32,
        seconds: Fixed,
        shares: Shares,
    ) -> bool {
        let taken = (wanted.velocity * TAKE_UP_GAIN).within(TAKE_UP_SPEED) * seconds;
        self.play = (self.play + taken).within(self.gains.half_backlash);
        self.smoother.follow(wanted.position + self.play, shares);
        let error = self.smoother.expected() + self.origin - Fixed::whole(count);
        let (jam, before) = (self.gains.jam, self.error);
        self.error = error.within(jam + jam);

        let large = error.abs() > jam * const { Fixed::new(0.25) };
        self.strained = if large { self.strained + seconds } else { Fixed::ZERO };
        // One cycle proves nothing: it may have been held up between its clock and its encoders.
        error.abs().min(before.abs()) <= jam && self.strained <= PATIENCE
    }

    /// An error teaches nothing while the motor is `held_back` by its limits.
    pub(super) fn volts(&mut self, seconds: Fixed, lags: &Lags, held_back: bool) -> Fixed {
        let gains = &self.gains;
        let change = (self.error - self.smoothed_error) / (gains.smoothing + seconds);
        let change = change.within(FASTEST_CHANGE);
        self.smoothed_error += change * seconds;

        // Turning friction round takes the slew limit a while, so it is begun early.
        let coming = self.smoother.coming_speed(lags);
        let wish = (self.error - self.error.within(CLOSE_ENOUGH)) * WISH_PER_COUNT * self.boldness;
        let direction = ((coming + wish) * FRICTION_PER_SPEED).within(Fixed::ONE);
        let speed = self.smoother.speed(lags);
        let inertia = self.smoother.acceleration(lags, gains.per_acceleration);
        self.feedback = self.error * gains.proportional + change * gains.derivative;
        let feedback = self.feedback * self.boldness;
        if !held_back {
            let heading = (speed * FRICTION_PER_SPEED).within(Fixed::ONE);
            let learnt = self.friction + self.error * heading * gains.learning * seconds;
            self.friction = learnt.clamp(Fixed::ZERO, gains.most_friction);
            let learnt = self.extra_lag + feedback * inertia * LAG_LEARNING * seconds;
            self.extra_lag = learnt.clamp(LEAST_EXTRA_LAG, Fixed::ONE);
        }

        let known = speed * gains.per_speed + inertia + inertia * self.extra_lag;
        known + self.friction * direction + feedback
    }

    /// Lowers the gains if feedback oscillates. False if they are as low as they go.
    pub(super) fn keep_calm(&mut self, seconds: Fixed, shares: Shares) -> bool {
        if !self.swings.watch(self.feedback, shares.each, seconds) {
            return true;
        }
        if self.lowered == MOST_LOWERINGS {
            return false;
        }
        self.lowered += 1;
        self.boldness = self.boldness * LOWERING;
        self.gains.learning = self.gains.learning * LOWERING;
        true
    }

    /// Why this, which is `axis`, does not follow.
    pub(super) fn trouble(&self, axis: usize) -> Trouble {
        if self.swings.are_under_way() {
            Trouble::Oscillation { axis }
        } else {
            Trouble::Jam { axis, error: self.error.round() }
        }
    }

    /// After a gap in the cycles, takes `wanted` as it is, and not as a sudden change.
    pub(super) fn rejoin(&mut self, wanted: Setpoint, count: i32, lags: &Lags) {
        self.smoother = Smoother::steady(wanted.position + self.play, wanted.velocity, lags);
        self.error = -self.beyond(wanted, count, lags).within(self.gains.jam + self.gains.jam);
        self.smoothed_error = self.error;
    }

    /// How far past its place the motor would be, if `wanted` had been reached steadily.
    pub(super) fn beyond(&self, wanted: Setpoint, count: i32, lags: &Lags) -> Fixed {
        let steady = Smoother::steady(wanted.position + self.play, wanted.velocity, lags);
        Fixed::whole(count) - self.origin - steady.expected()
    }

    #[cfg(target_os = "linux")]
    pub(super) fn set_origin(&mut self, here: Fixed) {
        self.origin += here;
        self.smoother.shift(-here);
    }
}

//! Smooths one axis's setpoint until the slew limit lets the motor follow it.
//!
//! A plan changes acceleration at once, and power may not. Two first-order lags in a row round
//! those steps off, and yield the speed and acceleration of the rounded motion as a by-product.
//! A third stands for the delay from computing a power to seeing its effect. All four axes are
//! delayed alike, so the path is kept: a corner is cut by `lag² x acceleration`, one to three counts.

use super::fixed::Fixed;

/// The delay follows the mean of about 30 cycles, so that their jitter does not shake it.
const AVERAGING: Fixed = Fixed::new(1.0 / 30.0);

/// The lags, in seconds.
#[derive(Clone, Copy)]
pub(super) struct Lags {
    each: Fixed,
    per_each: Fixed,
    delay: Fixed,
    cycles_of_delay: Fixed,
    /// The share of the delay that does not depend on the loop's rate.
    own_delay: Fixed,
}

/// How far each lag moves towards its input in one cycle.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    pub(super) each: Fixed,
    delay: Fixed,
}

impl Lags {
    pub(super) fn new(each: f64, cycles_of_delay: f64, own_delay: f64) -> Lags {
        let [each, per_each, cycles_of_delay] = [each, 1.0 / each, cycles_of_delay].map(Fixed::new);
        let own_delay = Fixed::new(own_delay);
        Lags { each, per_each, delay: own_delay, cycles_of_delay, own_delay }
    }

    /// In this form a steady motion is delayed by exactly the lag, however uneven the cycles are.
    pub(super) fn shares(&mut self, seconds: Fixed) -> Shares {
        self.delay += (self.own_delay + seconds * self.cycles_of_delay - self.delay) * AVERAGING;
        Shares { each: seconds / (self.each + seconds), delay: seconds / (self.delay + seconds) }
    }
}

/// The input, and the outputs of the three lags, in counts.
#[derive(Clone, Copy, Default)]
pub(super) struct Smoother([Fixed; 4]);

impl Smoother {
    /// As it is after moving steadily at `velocity` up to `position`.
    pub(super) fn steady(position: Fixed, velocity: Fixed, lags: &Lags) -> Smoother {
        let first = position - velocity * lags.each;
        let second = first - velocity * lags.each;
        Smoother([position, first, second, second - velocity * lags.delay])
    }

    pub(super) fn follow(&mut self, position: Fixed, shares: Shares) {
        let [input, first, second, delayed] = &mut self.0;
        *input = position;
        *first += (*input - *first) * shares.each;
        *second += (*first - *second) * shares.each;
        *delayed += (*second - *delayed) * shares.delay;
    }

    /// Where the motor should be seen by now.
    pub(super) fn expected(&self) -> Fixed {
        self.0[3]
    }

    pub(super) fn speed(&self, lags: &Lags) -> Fixed {
        (self.0[1] - self.0[2]) * lags.per_each
    }

    /// What the speed will be one lag from now.
    pub(super) fn coming_speed(&self, lags: &Lags) -> Fixed {
        (self.0[0] - self.0[1]) * lags.per_each
    }

    /// The acceleration, times `gain`.
    pub(super) fn acceleration(&self, lags: &Lags, gain: Fixed) -> Fixed {
        (self.coming_speed(lags) - self.speed(lags)) * (gain * lags.per_each)
    }

    #[cfg(target_os = "linux")]
    pub(super) fn shift(&mut self, by: Fixed) {
        self.0.iter_mut().for_each(|position| *position += by);
    }
}

//! The four motors' control laws together: from setpoints and encoder counts to powers.

use gcode_spec::ev3::{Ev3, Motor};

use super::axis::{Axis, ORIGINAL_PERCENT_PER_VOLT};
use super::fixed::Fixed;
use super::margin::LONGEST_DELAY;
use super::smoother::Lags;
use super::span::Setpoint;
use super::trouble::Trouble;

const FULL: Fixed = Fixed::whole(100);

/// Seconds, for each of the two lags that smooth the setpoints. With less, the hardest change of
/// acceleration outruns the slew limit; with more, corners are cut for nothing.
const SMOOTHING: f64 = 0.021;

/// Cycles from computing a power to seeing its effect: a speed is half a cycle old when it is
/// worked out, and its power is written a little later and then stands for a whole cycle.
const DELAY: f64 = 1.35;

/// A power this many percent short of its demand is held back by the slew limit or the battery.
const HELD_BACK: Fixed = Fixed::whole(5);

/// Once the setpoints have stood still for this many seconds the power is cut: worm gears hold.
const SETTLING: Fixed = Fixed::new(0.5);

/// Which control law to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Law {
    /// This program's, with the profile's gains
    Profile,
    /// That of the cutter's original program of 2017, for comparison
    Original,
}

/// What one cycle starts from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    /// Since the cycle before.
    pub(crate) seconds: Fixed,
    pub(crate) counts: [i32; 4],
    /// 100 over the battery's voltage.
    pub(crate) percent_per_volt: Fixed,
}

pub(crate) struct Servo {
    law: Law,
    axes: [Axis; 4],
    lags: Lags,
    slew: Fixed,
    /// Percent that each law asked for, and percent given.
    demands: [Fixed; 4],
    powers: [Fixed; 4],
    /// Seconds for which the setpoints have stood still.
    still: Fixed,
}

impl Servo {
    pub(crate) fn new(ev3: &Ev3, law: Law) -> Servo {
        // Until it is measured, the middle of its range is least wrong.
        let delay = ev3.delay.unwrap_or(LONGEST_DELAY / 2.0);
        let (axis, lags): (fn(&Motor) -> Axis, _) = match law {
            Law::Profile => (Axis::from_profile, Lags::new(SMOOTHING, DELAY, delay)),
            // As good as no smoothing.
            Law::Original => (Axis::original, Lags::new(0.0005, 0.0, 0.0)),
        };
        Servo {
            law,
            axes: ev3.motors.each_ref().map(axis),
            lags,
            slew: Fixed::new(ev3.slew),
            demands: [Fixed::ZERO; 4],
            powers: [Fixed::ZERO; 4],
            still: Fixed::ZERO,
        }
    }

    /// The four powers, from -100 to 100.
    pub(crate) fn step(
        &mut self,
        wanted: &[Setpoint; 4],
        now: &Reading,
    ) -> Result<[i32; 4], Trouble> {
        let seconds = now.seconds.max(const { Fixed::new(1e-5) });
        let percent_per_volt = match self.law {
            Law::Profile => now.percent_per_volt,
            Law::Original => const { Fixed::new(ORIGINAL_PERCENT_PER_VOLT) },
        };
        let moving = wanted.iter().any(|setpoint| setpoint.velocity != Fixed::ZERO);
        self.still = if moving { Fixed::ZERO } else { self.still + seconds };
        let (resting, shares, slew) =
            (self.is_at_rest(), self.lags.shares(seconds), self.slew * seconds);
        for (index, axis) in self.axes.iter_mut().enumerate() {
            if !axis.track(wanted[index], now.counts[index], seconds, shares) {
                return Err(axis.trouble(index));
            }
            let (demand, power) = (&mut self.demands[index], &mut self.powers[index]);
            let volts = axis.volts(seconds, &self.lags, (*demand - *power).abs() > HELD_BACK);
            if self.law == Law::Profile && !axis.keep_calm(seconds, shares) {
                return Err(Trouble::Oscillation { axis: index });
            }
            *demand = if resting { Fixed::ZERO } else { volts * percent_per_volt };
            *power += (demand.within(FULL) - *power).within(slew);
        }
        Ok(self.powers())
    }

    /// After a gap in the cycles, takes `wanted` as it is, and not as a sudden change.
    pub(super) fn rejoin(&mut self, wanted: &[Setpoint; 4], counts: [i32; 4], powerless: bool) {
        for (index, axis) in self.axes.iter_mut().enumerate() {
            axis.rejoin(wanted[index], counts[index], &self.lags);
        }
        if powerless {
            self.powers = [Fixed::ZERO; 4];
        }
    }

    /// Whether the motors, at `counts`, are further along the path than `wanted`.
    pub(super) fn is_ahead_of(&self, wanted: &[Setpoint; 4], counts: [i32; 4]) -> bool {
        let mut ahead = Fixed::ZERO;
        for (index, axis) in self.axes.iter().enumerate() {
            let beyond = axis.beyond(wanted[index], counts[index], &self.lags);
            ahead += beyond.within(Fixed::whole(1000)) * wanted[index].velocity;
        }
        ahead > Fixed::ZERO
    }

    /// Makes `here` the origin. What is known of the play and the friction is kept.
    #[cfg(target_os = "linux")]
    pub(crate) fn set_origin(&mut self, here: [Fixed; 4]) {
        self.axes.iter_mut().zip(here).for_each(|(axis, here)| axis.set_origin(here));
    }

    /// The most that any motor was asked for, in percent; over 100 when one cannot keep up.
    pub(super) fn strain(&self) -> Fixed {
        let most = self.demands.iter().fold(Fixed::ZERO, |most, demand| most.max(demand.abs()));
        // The original never slowed down.
        if self.law == Law::Original { Fixed::ZERO } else { most }
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        self.still >= SETTLING
    }

    /// No motor is far from where it should be.
    pub(crate) fn is_following(&self) -> bool {
        self.axes.iter().all(|axis| axis.strained == Fixed::ZERO)
    }

    /// How often each motor's gains have been lowered.
    pub(crate) fn gains_lowered(&self) -> [u8; 4] {
        self.axes.each_ref().map(|axis| axis.lowered)
    }

    /// The encoders' `counts`, from the origin.
    pub(crate) fn past_origin(&self, counts: [i32; 4]) -> [i32; 4] {
        std::array::from_fn(|axis| counts[axis].wrapping_sub(self.axes[axis].origin.round()))
    }

    #[cfg(test)]
    pub(crate) fn scale_gains(&mut self, axis: usize, factor: f64) {
        self.axes[axis].boldness = Fixed::new(factor);
    }

    /// In counts.
    pub(crate) fn errors(&self) -> [i32; 4] {
        self.axes.each_ref().map(|axis| axis.error.round())
    }

    pub(crate) fn powers(&self) -> [i32; 4] {
        self.powers.map(Fixed::round)
    }
}

//! The control loop's share of the recording: a few sums in each cycle, and no floating point.

use super::{Position, Totals};
use crate::control::{Fixed, Pilot, Reading, Span};

/// Seconds between positions. The hardest acceleration leaves a straight line between two of them
/// by a fifth of a count, and an hour takes a megabyte.
const INTERVAL: Fixed = Fixed::new(0.02);

/// The latest position, and the sums up to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sample {
    index: usize,
    counts: [i32; 4],
    /// The move and the counts when every motor last followed the plan. A jam, or an encoder that
    /// was zeroed, leaves them as they were.
    pub(super) followed: (usize, [i32; 4]),
    cycles: u64,
    /// Seconds for which the motors have run, and those of them in which the plan did not wait.
    running: Fixed,
    cutting: Fixed,
    longest_cycle: Fixed,
    percent_per_volt: [Fixed; 2],
    max_error_counts: [i32; 4],
    gains_lowered: [u8; 4],
}

#[derive(Default)]
pub(crate) struct Sampler {
    sample: Sample,
    next: Fixed,
}

impl Sampler {
    /// After each step of the `pilot`.
    pub(crate) fn note(&mut self, now: &Reading, pilot: &Pilot<impl Iterator<Item = Span>>) {
        let (sample, servo) = (&mut self.sample, pilot.servo());
        if sample.cycles == 0 {
            sample.percent_per_volt[0] = now.percent_per_volt;
        }
        sample.percent_per_volt[1] = now.percent_per_volt;
        sample.cycles += 1;
        sample.running += now.seconds;
        if pilot.waiting().is_none() {
            sample.cutting += now.seconds;
        }
        sample.longest_cycle = sample.longest_cycle.max(now.seconds);
        (sample.index, sample.counts) = (pilot.span().index, servo.past_origin(now.counts));
        if servo.is_following() {
            sample.followed = (sample.index, sample.counts);
        }
        sample.gains_lowered = servo.gains_lowered();
        for (most, error) in sample.max_error_counts.iter_mut().zip(servo.errors()) {
            *most = error.abs().max(*most);
        }
    }

    /// The latest, if it is time to keep another.
    pub(crate) fn due(&mut self) -> Option<Sample> {
        (self.sample.running >= self.next).then(|| {
            self.next = self.sample.running + INTERVAL;
            self.sample
        })
    }

    pub(crate) fn latest(&self) -> Sample {
        self.sample
    }
}

impl Sample {
    pub(super) fn position(&self) -> Position {
        let milliseconds = (self.running.to_f64() * 1000.0) as u32;
        Position { milliseconds, index: self.index, counts: self.counts }
    }

    pub(crate) fn totals(&self) -> Totals {
        if self.cycles == 0 {
            return Totals::default();
        }
        Totals {
            seconds: self.cutting.to_f64(),
            rate: self.cycles as f64 / self.running.to_f64(),
            longest_cycle: self.longest_cycle.to_f64(),
            volts: self.percent_per_volt.map(|each| 100.0 / each.to_f64()),
            max_error_counts: self.max_error_counts,
            gains_lowered: self.gains_lowered,
        }
    }
}

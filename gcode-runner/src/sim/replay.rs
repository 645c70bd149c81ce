//! Gives a recorded cut the figures of a simulated one.
//!
//! The wire is taken to be where the encoders and the profile's play put it. A record cannot show
//! what lies beyond the encoders: a bow that bends or swings, or wheels that slip.

use super::model::REFRESH;
use super::motor::trailing;
use super::{Outcome, Stray};
use crate::record::{Position, Record};

/// Positions further apart than this many seconds have a stretch between them that is not known.
/// The guard has stopped the motors well before, if it was the loop that was held up.
const LONGEST_GAP: f64 = 0.5;

pub(crate) fn replay(record: &Record) -> Outcome {
    let cut = record.program.on(&record.ev3);
    let (mut stray, mut loads, mut from) = (Stray::new(&cut), [0.0; 4], Position::default());
    for &to in &record.positions {
        let seconds = f64::from(to.milliseconds - from.milliseconds) / 1000.0;
        let is_gap = seconds > LONGEST_GAP;
        let steps = if is_gap { 1.0 } else { (seconds / REFRESH).ceil() };
        if is_gap {
            stray.excuse(from.index);
            stray.excuse(to.index);
        }
        for share in (1..=steps as u32).map(|step| f64::from(step) / steps) {
            for (axis, load) in loads.iter_mut().enumerate() {
                let [from, to] = [from, to].map(|at| f64::from(at.counts[axis]));
                *load = trailing(*load, from + (to - from) * share, cut.ev3.motors[axis].backlash);
            }
            stray.observe(cut.ev3.wire(loads, cut.faces), to.index);
        }
        from = to;
    }
    if !record.status.finished || record.is_partial() {
        stray.excuse(from.index);
    }
    Outcome::of(&cut, &stray, record.status.totals)
}

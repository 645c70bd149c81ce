//! Runs one axis under set powers, and notes how it answers.
//!
//! A stroke raises the power until the axis breaks loose, runs it slowly, fast and slowly again,
//! and lets it stop. Each leg ends by time or by distance, whichever comes first.

use gcode_spec::ev3::Ev3;

use super::{Rig, Task, reach};
use crate::control::{Fixed, HELD_UP, Reading, motor_name};
use crate::fault::Fault;

/// Volts a second while the axis is still at rest. Faster, and it is far past breaking loose by
/// the time that this shows.
const RAMP: Fixed = Fixed::new(1.5);

/// Volts. An axis that needs more to start is blocked, and more might strip its gears.
const MOST_TO_START: Fixed = Fixed::new(4.5);

/// Counts. Fewer may be only play.
const LOOSE: i32 = 4;

/// For each leg, the volts beyond breaking loose and the share of the reach at which it ends.
/// The slow ones are fast enough for a worm not to stick, and what is left of the reach is for stopping.
const LEGS: [(f64, f64); 3] = [(0.5, 0.14), (2.7, 0.42), (0.5, 0.72)];

/// Seconds: the longest leg, and the wait for a stop. Each is about three of the longest lags.
const LEG: Fixed = Fixed::new(0.6);

/// Seconds. A motor under these powers that gains no count in this long has hit something.
const STALL: Fixed = Fixed::new(0.3);

/// Two each way. A stroke in which the loop was held up is made again, up to `MOST_STROKES` in all.
const STROKES: usize = 4;
const MOST_STROKES: usize = 10;

/// Enough for the legs at the highest rate, so that the loop never allocates.
const MOST_POINTS: usize = 2000;

/// One cycle of a leg, as if the stroke went the positive way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) seconds: Fixed,
    pub(super) count: i32,
    /// What the cycle then set.
    pub(super) power: i32,
    pub(super) percent_per_volt: Fixed,
}

struct Stroke {
    axis: usize,
    /// 1 or -1.
    way: i32,
    start: i32,
    reach: i32,
    legs: [(Fixed, i32); 3],
    slew: Fixed,
    /// 0 until the axis is loose, then the legs from 1, and then the stop.
    leg: usize,
    /// Seconds since the stroke began, since the leg did, and since the axis last gained a count.
    clock: Fixed,
    in_leg: Fixed,
    stalled: Fixed,
    furthest: i32,
    /// Volts at which it broke loose.
    loose: Fixed,
    power: Fixed,
    points: Vec<Point>,
    was_held_up: bool,
    /// What the motor did wrong.
    failure: Option<&'static str>,
}

/// The points of each stroke. `counts` follows the motors.
pub(super) fn make(
    rig: &mut impl Rig,
    ev3: &Ev3,
    axis: usize,
    counts: &mut [i32; 4],
) -> Result<Vec<Vec<Point>>, Fault> {
    let (mut strokes, mut clean) = (Vec::new(), 0);
    while clean < STROKES && strokes.len() < MOST_STROKES {
        let mut stroke = Stroke::new(ev3, axis, counts[axis]);
        rig.run(Task::Measuring(axis), |now| {
            *counts = now.counts;
            stroke.step(now)
        })?;
        if let Some(failure) = stroke.failure {
            let remedy = "see that it is plugged in well, and has room to move both ways";
            return Err(Fault::new(format_args!("{} {failure}", motor_name(ev3, axis)), remedy));
        }
        clean += usize::from(!stroke.was_held_up);
        strokes.push(stroke.points);
    }
    Ok(strokes)
}

impl Stroke {
    /// It heads for the middle, and so has at least the whole reach before it.
    fn new(ev3: &Ev3, axis: usize, start: i32) -> Stroke {
        let reach = reach(ev3, axis);
        Stroke {
            axis,
            way: if start > 0 { -1 } else { 1 },
            start,
            reach: reach as i32,
            legs: LEGS.map(|(volts, share)| (Fixed::new(volts), (share * reach) as i32)),
            slew: Fixed::new(ev3.slew),
            leg: 0,
            clock: Fixed::ZERO,
            in_leg: Fixed::ZERO,
            stalled: Fixed::ZERO,
            furthest: 0,
            loose: Fixed::ZERO,
            power: Fixed::ZERO,
            points: Vec::with_capacity(MOST_POINTS),
            was_held_up: false,
            failure: None,
        }
    }

    fn step(&mut self, now: &Reading) -> Option<[i32; 4]> {
        let gone = now.counts[self.axis].saturating_sub(self.start).saturating_mul(self.way);
        // Time in which the loop was away is no reason to raise the power, or to suspect a stall.
        let seconds = now.seconds.min(HELD_UP);
        self.clock += now.seconds;
        self.in_leg += seconds;
        self.stalled = if gone > self.furthest { Fixed::ZERO } else { self.stalled + seconds };
        self.furthest = self.furthest.max(gone);
        self.failure = self.misbehaviour(now.counts[self.axis], gone);
        let volts = self.volts(gone).filter(|_| self.failure.is_none())?;

        let wanted = (volts * now.percent_per_volt).min(Fixed::whole(100));
        self.power += (wanted - self.power).within(self.slew * seconds);
        let power = self.power.round();
        if self.is_in_a_leg() && self.points.len() < MOST_POINTS {
            self.was_held_up |= now.seconds > HELD_UP;
            let percent_per_volt = now.percent_per_volt;
            self.points.push(Point { seconds: self.clock, count: gone, power, percent_per_volt });
        }
        let mut powers = [0; 4];
        powers[self.axis] = power * self.way;
        Some(powers)
    }

    fn is_in_a_leg(&self) -> bool {
        (1..=LEGS.len()).contains(&self.leg)
    }

    fn misbehaviour(&self, count: i32, gone: i32) -> Option<&'static str> {
        if count.saturating_abs() > self.reach {
            Some("went further than it was meant to")
        } else if gone < -4 * LOOSE {
            Some("turns against its power")
        } else if self.loose > MOST_TO_START {
            Some("does not move")
        } else {
            (self.is_in_a_leg() && self.stalled > STALL).then_some("was stopped by something")
        }
    }

    /// `None` when the stroke is over.
    fn volts(&mut self, gone: i32) -> Option<Fixed> {
        let (volts, is_over) = if self.leg == 0 {
            self.loose = self.in_leg * RAMP;
            (self.loose, gone >= LOOSE)
        } else if let Some(&(beyond, end)) = self.legs.get(self.leg - 1) {
            (self.loose + beyond, gone >= end || self.in_leg > LEG)
        } else {
            return (self.in_leg < LEG).then_some(Fixed::ZERO);
        };
        if is_over {
            (self.leg, self.in_leg) = (self.leg + 1, Fixed::ZERO);
        }
        Some(volts)
    }
}

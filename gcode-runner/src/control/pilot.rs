//! Decides how fast the path's clock runs.
//!
//! The clock never runs faster than real time. It slows when a motor runs out of power, so that
//! the others wait and the wire stays on the path; it winds down for a halt; and while the loop is
//! held up it goes only as far as the motors went by themselves.

use gcode_spec::ev3::Ev3;

use super::fixed::Fixed;
use super::follower::Follower;
use super::servo::{Reading, Servo};
use super::span::Span;
use super::trouble::Trouble;
use crate::program::Wait;

/// A cycle that comes this many seconds after the last was held up. Twice the slowest period.
pub(crate) const HELD_UP: Fixed = Fixed::new(0.04);

/// Seconds for which the motors keep their power without a cycle, before the guard cuts it.
pub(crate) const COASTS_FOR: f64 = 0.25;

/// The steps, in seconds, in which the clock looks for the motors after a hold-up.
const SEARCH_STEP: Fixed = Fixed::new(0.004);

/// The clock slows when a motor is asked for more than this percentage.
const MOST_STRAIN: Fixed = Fixed::whole(100);

/// The change of pace in a second, for each percent of strain. Slowing down itself lowers the
/// strain through feed-forward, and that loop rings above about 0.2.
const EASING: Fixed = Fixed::new(0.1);

/// Strain alone never stops the clock, so that a jammed axis builds up the error that betrays it.
const SLOWEST: Fixed = Fixed::new(0.25);

/// Seconds. A halt may come in a corner, where the motors are accelerating already.
const QUICKEST_HALT: Fixed = Fixed::new(0.15);

pub(crate) struct Pilot<S> {
    follower: Follower<S>,
    servo: Servo,
    /// Seconds of the plan in a real second, from 0 to 1.
    pace: Fixed,
    /// The change of pace in a second that every motor can follow from its top speed.
    ramp: Fixed,
    /// One over each motor's acceleration.
    sluggishness: [Fixed; 4],
}

impl<S: Iterator<Item = Span>> Pilot<S> {
    pub(crate) fn new(ev3: &Ev3, servo: Servo, spans: S) -> Self {
        let ramps = ev3.motors.iter().map(|motor| motor.acceleration / motor.top_speed);
        let ramp = Fixed::new(ramps.fold(f64::INFINITY, f64::min));
        let sluggishness = ev3.motors.each_ref().map(|motor| Fixed::new(1.0 / motor.acceleration));
        Pilot { follower: Follower::new(spans), servo, pace: Fixed::ONE, ramp, sluggishness }
    }

    /// One cycle, which gives the four powers. While `halt` is set the wire comes to rest on the path.
    pub(crate) fn step(&mut self, now: &Reading, halt: bool) -> Result<[i32; 4], Trouble> {
        let mut now = *now;
        if now.seconds > HELD_UP {
            self.find_motors(&now);
            now.seconds = SEARCH_STEP;
        }
        self.set_pace(now.seconds, halt);
        let moved = self.follower.advance(now.seconds * self.pace);
        if !moved && self.waiting().is_none() {
            self.pace = Fixed::ZERO;
        }
        let pace = if moved { self.pace } else { Fixed::ZERO };
        self.servo.step(&self.follower.setpoints(pace), &now)
    }

    fn set_pace(&mut self, seconds: Fixed, halt: bool) {
        let change = if halt {
            -Fixed::ONE / self.stopping_time()
        } else if self.pace < SLOWEST {
            self.ramp
        } else {
            ((MOST_STRAIN - self.servo.strain()) * EASING).within(self.ramp)
        };
        let least = if halt { Fixed::ZERO } else { self.pace.min(SLOWEST) };
        self.pace = (self.pace + change * seconds).clamp(least, Fixed::ONE);
    }

    /// The seconds in which every motor can stop from the speed that the plan has here.
    fn stopping_time(&self) -> Fixed {
        let planned = self.follower.setpoints(Fixed::ONE);
        let times =
            planned.iter().zip(self.sluggishness).map(|(at, each)| at.velocity.abs() * each);
        times.fold(QUICKEST_HALT, Fixed::max)
    }

    /// The motors kept their power while the loop was away. Leaping to the real time would lunge
    /// if they fell behind, and standing still would drag them back, so the clock goes to them.
    fn find_motors(&mut self, now: &Reading) {
        let searched = now.seconds.min(Fixed::ONE);
        let mut found = Fixed::ZERO;
        while found < searched * self.pace
            && self.servo.is_ahead_of(&self.follower.setpoints(self.pace), now.counts)
            && self.follower.advance(SEARCH_STEP)
        {
            found += SEARCH_STEP;
        }
        let powerless = now.seconds > const { Fixed::new(COASTS_FOR) };
        self.pace = if powerless { Fixed::ZERO } else { self.pace.min(found / searched) };
        self.servo.rejoin(&self.follower.setpoints(self.pace), now.counts, powerless);
    }

    /// What the plan waits for, if it does.
    pub(crate) fn waiting(&self) -> Option<Wait> {
        self.follower.waiting()
    }

    /// Finds a wait that follows at once, without running a cycle.
    #[cfg(target_os = "linux")]
    pub(crate) fn look_for_a_wait(&mut self) {
        self.follower.advance(Fixed::ZERO);
    }

    /// Goes on after a wait.
    pub(crate) fn release(&mut self) {
        self.follower.release();
    }

    /// The plan has ended and the motors have settled.
    pub(crate) fn is_done(&self) -> bool {
        self.waiting() == Some(Wait::End) && self.servo.is_at_rest()
    }

    /// Planned seconds from the start.
    #[cfg(any(test, target_os = "linux"))]
    pub(crate) fn progress(&self) -> Fixed {
        self.follower.progress()
    }

    pub(crate) fn span(&self) -> &Span {
        self.follower.span()
    }

    pub(crate) fn servo(&self) -> &Servo {
        &self.servo
    }
}

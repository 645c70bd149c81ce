//! Looks ahead, and gives each stretch the fastest pace that the motors' accelerations allow.
//!
//! The work is done in squared pace (`pace2`), which changes linearly with nominal time under steady
//! acceleration. A backward pass finds the most from which the motors can still slow down for
//! everything in sight; the forward pass then speeds up as far as that allows.

use std::collections::VecDeque;

use gcode_spec::ev3::Motor;

use super::corners::Stretch;
use super::{Checkpoint, Four, step};
use crate::program::Cut;

/// The plan is always able to stop within this many stretches. Stopping takes at most 0.35 nominal
/// seconds, so this slows nothing but files with over 350 moves a second.
const SIGHT: usize = 256;

struct Ahead {
    stretch: Stretch,
    /// The most `pace2` at which the motors can follow its curve.
    cap: f64,
    /// The most `pace2` at its end.
    exit: f64,
}

/// The checkpoints of `stretches`, from rest to rest, each with the time since the one before.
pub(super) fn time<'a>(
    cut: &'a Cut<'a>,
    stretches: impl Iterator<Item = Stretch> + 'a,
) -> impl Iterator<Item = Checkpoint> + 'a {
    let limits = accelerations(cut);
    let mut stretches = stretches.map(move |stretch| Ahead::new(stretch, limits)).fuse();
    let (mut window, mut entry, mut seen_all) = (VecDeque::new(), 0.0, false);
    let timed = std::iter::from_fn(move || {
        if window.len() <= SIGHT && !seen_all {
            window.extend(stretches.by_ref().take(2 * SIGHT - window.len()));
            seen_all = window.len() < 2 * SIGHT;
            look_back(&mut window, limits);
        }
        let next = window.pop_front()?;
        let exit = next.exit.min(next.reach(entry, limits));
        let marks = next.marks(std::mem::replace(&mut entry, exit), exit, limits);
        Some(checkpoints(next.stretch, marks, cut.program.moves[next.stretch.index].line))
    });
    timed.flatten()
}

/// On tall foam a count of lean is a long way on the upper face, and so is a count of error. The
/// leaning motors therefore accelerate that face no harder than the other two accelerate the wire.
fn accelerations(cut: &Cut) -> Four {
    let [drive, shift, tilt, steer] = &cut.ev3.motors;
    let sliding = (drive.acceleration / drive.gearing).max(shift.acceleration / shift.gearing);
    let leaning = |motor: &Motor| motor.acceleration.min(sliding * motor.gearing / cut.arm());
    [drive.acceleration, shift.acceleration, leaning(tilt), leaning(steer)]
}

fn look_back(window: &mut VecDeque<Ahead>, limits: Four) {
    let mut most = 0.0;
    for ahead in window.iter_mut().rev() {
        ahead.exit = ahead.cap.min(most);
        most = ahead.reach(ahead.exit, limits);
    }
}

/// A place on a stretch, in nominal seconds from its start, and the `pace2` there.
type Mark = (f64, f64);

impl Ahead {
    fn new(stretch: Stretch, limits: Four) -> Ahead {
        let mut cap: f64 = 1.0;
        for (change, limit) in stretch.turn.into_iter().flatten().zip(limits) {
            let possible = limit * stretch.length;
            if change.abs() > possible {
                cap = cap.min(possible / change.abs());
            }
        }
        Ahead { stretch, cap, exit: 0.0 }
    }

    /// The most `pace2` at one end, given `pace2` at the other.
    ///
    /// A motor accelerates by `turn / length * pace2` to follow the curve, and by
    /// `velocity * (change of pace2) / (2 length)` to change pace. Their sum, at its worst, is
    /// solved here for the faster end.
    fn reach(&self, pace2: f64, limits: Four) -> f64 {
        if pace2 >= self.cap {
            return self.cap;
        }
        let Stretch { velocity, turn, length, .. } = self.stretch;
        let turn = turn.unwrap_or_default();
        let most = (0..4).map(|axis| {
            let speed = velocity[axis].abs().max((velocity[axis] + turn[axis]).abs());
            // A motor that stands still gives infinity.
            (speed * pace2 + 2.0 * length * limits[axis]) / (speed + 2.0 * turn[axis].abs())
        });
        most.fold(self.cap, f64::min)
    }

    /// A parabola is marked at its middle, and a line where it stops speeding up and starts slowing.
    fn marks(&self, entry: f64, exit: f64, limits: Four) -> [Mark; 4] {
        let Stretch { velocity, turn, length, .. } = self.stretch;
        let (start, end) = ((0.0, entry), (length, exit));
        if turn.is_some() {
            return [start, (length * 0.5, (entry + exit) * 0.5), end, end];
        }
        if entry == 1.0 && exit == 1.0 {
            return [start, end, end, end];
        }
        // Nominal seconds in which `pace2` can change by one.
        let run =
            (0..4).map(|axis| velocity[axis].abs() * 0.5 / limits[axis]).fold(1e-12, f64::max);
        let peak = ((entry + exit + length / run) * 0.5).min(1.0).max(entry).max(exit);
        let risen = ((peak - entry) * run).min(length);
        [start, (risen, peak), ((length - (peak - exit) * run).max(risen), peak), end]
    }
}

fn checkpoints(
    stretch: Stretch,
    marks: [Mark; 4],
    line: usize,
) -> impl Iterator<Item = Checkpoint> {
    // Roots are slow without a floating-point unit, and most marks are at full pace.
    let marks = marks.map(|(at, pace2)| (at, if pace2 == 1.0 { 1.0 } else { pace2.sqrt() }));
    (1..4).filter(move |&i| marks[i].0 > marks[i - 1].0).map(move |i| {
        let ((from, before), (at, pace)) = (marks[i - 1], marks[i]);
        let (mut counts, mut velocity) =
            (step(stretch.start, stretch.velocity, at), stretch.velocity);
        if let Some(turn) = stretch.turn {
            let share = at / stretch.length;
            (counts, velocity) =
                (step(counts, turn, share * at * 0.5), step(velocity, turn, share));
        }
        Checkpoint {
            seconds: 2.0 * (at - from) / (before + pace),
            counts,
            velocity: velocity.map(|nominal| nominal * pace),
            index: stretch.index,
            line,
            wait: None,
        }
    })
}

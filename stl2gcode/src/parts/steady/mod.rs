//! Fits the wire's loops to a machine that needs time to change its speed.
//!
//! The towers magnify every change of lean. At a corner, a wobble too small to see in the foam
//! sends them a hand's breadth and back, and the wire burns a hole while it waits for them. So
//! each stretch where the controller would lose speed is drawn [`taut`] within a narrow corridor.
//! What is still lost is allowed for in the kerf, if the profile says how the kerf grows.

mod along;
mod taut;
#[cfg(test)]
mod tests;

use crate::geometry::outward;
use crate::job::{Clock, Cutter, Footprint, Workspace};
use crate::ruled::{Loop, Ruling, Shape};
use along::Along;
use taut::Corridor;

/// A place is worked on where the controller keeps less than this share of the written speed.
/// Above it the kerf is under a tenth wider, which is less than the work would cost in shape.
const KEPT: f64 = 0.85;

/// How many kerfs before and after such a place may be changed. Three gain nothing.
const RUN_UP: f64 = 2.0;

/// The wire's loops for one part. `cover` forbids going any nearer to the foam.
pub(super) fn steadied(
    wire: &[Loop],
    cutter: &Cutter,
    workspace: &Workspace,
    reach: f64,
    cover: bool,
) -> Shape {
    let machine = &cutter.machine;
    if machine.acceleration().is_none() && machine.heat_by_speed.is_none() {
        return wire.to_vec();
    }
    let steadier =
        Steadier { cutter, thickness: workspace.thickness, corridor: Corridor::new(reach, cover) };
    let steady: Shape =
        wire.iter().map(|ring| steadier.allowed_for(steadier.rounded(ring))).collect();
    // A part that only just fits its sheet and the travel must still do so.
    if Footprint::new(&steady, workspace).poses(workspace).is_ok() { steady } else { wire.to_vec() }
}

struct Steadier<'a> {
    cutter: &'a Cutter,
    thickness: f64,
    corridor: Corridor,
}

impl Steadier<'_> {
    fn clock(&self, path: &[Ruling]) -> Clock {
        Clock::new(&self.cutter.machine, &self.cutter.legs(path, self.thickness))
    }

    /// The seconds that an open path takes beyond those at the cutting speed.
    fn lost(&self, path: &[Ruling]) -> f64 {
        let whole = self.clock(path).whole();
        whole.real - whole.travel / self.cutter.speed
    }

    /// The loop with each slow stretch drawn taut, where that saves time.
    fn rounded(&self, ring: &[Ruling]) -> Loop {
        let (path, window) = (laps(ring), self.cutter.melt_length());
        let (along, clock) = (Along::new(&path), self.clock(&path));
        let is_slow = |&i: &usize| clock.around_start(ring.len() + i, window).kept() < KEPT;
        let slow: Vec<f64> = (0..ring.len()).filter(is_slow).map(|i| along.place(i)).collect();
        let length = along.place(ring.len());
        let Some(start) = calmest(&slow, length) else { return ring.to_vec() };
        let mut ahead: Vec<f64> =
            slow.iter().map(|&at| start + (at - start).rem_euclid(length)).collect();
        ahead.sort_by(f64::total_cmp);

        let (margin, mut done, mut rounded) = (RUN_UP * window, start, Vec::new());
        for run in ahead.chunk_by(|a, b| b - a < 2.0 * margin) {
            let from = (run[0] - margin).max(start);
            let to = (run[run.len() - 1] + margin).min(start + length);
            // With a piece of the loop on each side, so that the joints count too.
            let [before, old, after] = [(from - window, from), (from, to), (to, to + window)]
                .map(|(a, b)| along.between(a, b));
            let lost = |middle: &[Ruling]| {
                self.lost(&[&before[..before.len() - 1], middle, &after[1..]].concat())
            };
            let new = self.corridor.taut(&old, self.cutter.shortest_move());
            if let Some(new) = new.filter(|new| lost(new) < lost(&old)) {
                rounded.extend(along.between(done, from).into_iter().chain(new));
                done = to;
            }
        }
        rounded.extend(along.between(done, start + length));
        rounded.dedup_by(|a, b| a.travel(b) < 1e-6);
        rounded.pop();
        if rounded.len() < 3 { ring.to_vec() } else { rounded }
    }

    /// The loop moved out where the wire melts more than its written speed says, and in where a
    /// lower heat makes it melt less.
    fn allowed_for(&self, ring: Loop) -> Loop {
        let Steadier { cutter, thickness, .. } = *self;
        if !cutter.kerf.varies() {
            return ring;
        }
        let mut ring = cutter.divided_for_heat(&[&ring[..], &ring[..1]].concat(), thickness);
        ring.pop();
        let (path, count) = (laps(&ring), ring.len());
        let legs = cutter.legs(&path, thickness);
        let clock = Clock::new(&cutter.machine, &legs);
        let warmths = cutter.warmths(&cutter.heats(&legs, &clock), &clock);
        let growth = |k: usize| {
            let written = legs[k].travel / legs[k].seconds;
            let felt = written * clock.around_leg(k, cutter.melt_length()).kept() / warmths[k];
            (cutter.kerf.at(felt) - cutter.kerf.at(written)) / 2.0
        };
        // Both ends go the same way, so that the lean stays as steady as it was made.
        let moved = |k: usize| {
            let way = outward(path[k + 1].at(0.5) - path[k - 1].at(0.5));
            let shift = way * growth(k - 1).max(growth(k));
            Ruling { lower: path[k].lower + shift, upper: path[k].upper + shift }
        };
        (count..2 * count).map(moved).collect()
    }
}

/// Three times round a loop, so that the wire comes into the middle lap at speed and leaves it so.
fn laps(ring: &[Ruling]) -> Vec<Ruling> {
    [ring, ring, ring, &ring[..1]].concat()
}

/// The place on a loop of this `length` that is furthest from any of `slow`, which are in order.
fn calmest(slow: &[f64], length: f64) -> Option<f64> {
    let onward = slow.iter().skip(1).copied().chain(slow.first().map(|first| first + length));
    let widest = slow.iter().zip(onward).max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))?;
    Some(widest.0.midpoint(widest.1).rem_euclid(length))
}

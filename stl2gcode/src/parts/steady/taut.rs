//! Draws the towers' path taut, as a string is drawn between the walls of a corridor.
//!
//! Each ruling is pulled towards the line between its neighbours, and then put back where it has
//! left the corridor about the old path. An end of the wire may slide along its track, which
//! changes the towers' path much and the cut hardly at all.

use super::along::Along;
use crate::geometry::{Point, from_segment};
use crate::ruled::Ruling;

/// How far the wire may leave its old track at any height, in mm. With what the offset may
/// graze, that is the 0.2 mm within which `check` wants a part.
const WIDTH: f64 = 0.15;

/// The same towards the foam of a cover, which must stay whole.
const INTO_COVER: f64 = 0.01;

/// How far a move may still bulge through the corridor's wall in the end, in mm.
const BULGE: f64 = 0.05;

/// The old track is searched this many millimetres each way, so that an end cannot stray onto the
/// other wall of a slot. Twice as far gains nothing.
const SLIDE: f64 = 1.5;

/// The wire's middle is pulled this much less than its lean, since the towers do not magnify it.
/// At 0.3 it uses up the corridor, and leaves half as many lingering corners again.
const MIDDLE_PULL: f64 = 0.05;

/// Millimetres between the new rulings. Finer, the controller gets more moves and is no faster;
/// coarser, they cut across the kerf's own corners.
const SPACING: f64 = 0.4;

/// From 20 to 150 rounds the result is much the same.
const ROUNDS: u32 = 30;

/// In this many of the last, the moves between the rulings are kept in the corridor too.
const TUCKING_ROUNDS: u32 = 10;

#[derive(Clone, Copy)]
pub(super) struct Corridor {
    /// Its width on the side of the foam.
    inwards: f64,
    /// The longest lean.
    reach: f64,
}

impl Corridor {
    pub(super) fn new(reach: f64, cover: bool) -> Corridor {
        Corridor { inwards: if cover { INTO_COVER } else { WIDTH }, reach }
    }

    /// A path between the same two ends, in moves of at least `shortest` mm. `None` if moves so
    /// long cannot keep within the corridor.
    pub(super) fn taut(&self, old: &[Ruling], shortest: f64) -> Option<Vec<Ruling>> {
        let along = Along::new(old);
        let length = along.place(old.len() - 1);
        // Drawing the path taut shortens its moves by up to a third.
        let count = (length / SPACING.max(1.5 * shortest)).floor().max(1.0) as usize;
        let step = length / count as f64;
        let places = (0..=count).map(|k| step * k as f64);
        let (mut path, homes): (Vec<Ruling>, Vec<&[Ruling]>) =
            places.map(|place| (along.at(place), along.near(place, SLIDE))).unzip();
        let walls: Vec<&[Ruling]> =
            (0..count).map(|i| along.near(step * (i as f64 + 0.5), SLIDE + step / 2.0)).collect();
        for round in 0..ROUNDS {
            self.pull(&mut path, &homes);
            if round + TUCKING_ROUNDS >= ROUNDS {
                self.tuck(&mut path, &walls);
            }
        }
        let keeps_within = |(pair, old): (&[Ruling], &[Ruling])| {
            let samples = [pair[0], pair[0].towards(&pair[1], 0.5)];
            let is_near = |ruling, level| self.way_back(ruling, old, level).norm() < BULGE;
            samples.iter().all(|ruling| [0.0, 0.5, 1.0].iter().all(|&level| is_near(ruling, level)))
        };
        path.windows(2).zip(walls).all(keeps_within).then_some(path)
    }

    /// Pulls each ruling towards its neighbours. `homes` has the old path near each.
    fn pull(&self, path: &mut [Ruling], homes: &[&[Ruling]]) {
        let last = path.len() - 1;
        // Odd then even, so that neither direction of travel is favoured.
        for i in (1..last).step_by(2).chain((2..last).step_by(2)) {
            let even = path[i - 1].towards(&path[i + 1], 0.5);
            let middle = path[i].towards(&even, MIDDLE_PULL).at(0.5);
            let half = even.lean() / 2.0;
            let pulled = Ruling { lower: middle - half, upper: middle + half };
            path[i] = self.held(pulled, homes[i]).unwrap_or(path[i]);
        }
    }

    /// Moves back each move that cuts across a corner of the corridor. `walls` has the old path
    /// near each.
    fn tuck(&self, path: &mut [Ruling], walls: &[&[Ruling]]) {
        for (i, old) in walls.iter().enumerate() {
            let halfway = path[i].towards(&path[i + 1], 0.5);
            let [lower, upper] = [0.0, 1.0].map(|face| self.way_back(&halfway, old, face));
            for end in &mut path[i.max(1)..(i + 2).min(walls.len())] {
                *end = Ruling { lower: end.lower + lower, upper: end.upper + upper }
                    .within(self.reach);
            }
        }
    }

    /// The ruling put back into the corridor about `old`; `None` if that cannot be done.
    fn held(&self, ruling: Ruling, old: &[Ruling]) -> Option<Ruling> {
        let [lower, upper] =
            [0.0, 1.0].map(|face| ruling.at(face) + self.way_back(&ruling, old, face));
        let held = Ruling { lower, upper };
        (held.lean().norm() <= self.reach + 1e-9
            && self.way_back(&held, old, 0.5) == Point::zeros())
        .then_some(held)
    }

    /// The shortest way into the corridor for the ruling's point at `level`.
    fn way_back(&self, ruling: &Ruling, old: &[Ruling], level: f64) -> Point {
        let point = ruling.at(level);
        let from = |pair: &[Ruling]| {
            let (a, b) = (pair[0].at(level), pair[1].at(level));
            (from_segment(point, a, b), b - a)
        };
        let nearest = old
            .windows(2)
            .map(from)
            .min_by(|a, b| a.0.norm_squared().total_cmp(&b.0.norm_squared()));
        let (away, onward) = nearest.unwrap_or_default();
        away.cap_magnitude(if onward.perp(&away) > 0.0 { self.inwards } else { WIDTH }) - away
    }
}

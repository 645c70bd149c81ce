//! The outline of what the wire melts at one level.
//!
//! A leaning wire melts an ellipse in each horizontal plane. A run of moves is outlined by one
//! ring, out along its right side and back along its left, whose winding number counts the moves
//! and round joints that cover a point. That has a tenth of the edges of one hull for each move.

use super::track::Move;
use crate::geometry::{Point, Region, Ring, bounds, from_segment, intersect};
use crate::ruled::{Kerf, Melt};

/// Half the slot of a wire with no kerf: 20 steps of the regions' grid, so that it still parts
/// the foam.
const HAIRLINE: f64 = 0.002;

/// Cosine and sine of one step round a joint, a 32nd of a turn. The chord of a 1.5 mm kerf is
/// then 0.004 mm short.
const STEP: [f64; 2] = [0.980_785_280_403_230_4, 0.195_090_322_016_128_25];
const STEPS_IN_A_TURN: usize = 32;

/// Two points of an outline this close are one.
const SAME_MM: f64 = 0.004;

/// One move as one level sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep {
    pub(crate) ends: [Point; 2],
    /// At each end, how far the wire moves sideways for each millimetre that it rises.
    slopes: [Point; 2],
    /// Half the kerf, square to the wire.
    pub(crate) radius: f64,
}

impl Sweep {
    /// Its first `length` millimetres.
    pub(crate) fn head(&self, length: f64) -> Sweep {
        let share = (length / (self.ends[1] - self.ends[0]).norm()).min(1.0);
        let shortened = |[from, to]: [Point; 2]| [from, from + (to - from) * share];
        Sweep { ends: shortened(self.ends), slopes: shortened(self.slopes), ..*self }
    }

    pub(crate) fn new(step: &Move, level: f64, thickness: f64, kerf: &Kerf) -> Sweep {
        Sweep {
            ends: [step.from.at(level), step.to.at(level)],
            slopes: [step.from.lean() / thickness, step.to.lean() / thickness],
            radius: (kerf.at(step.haste * step.speed(level)) / 2.0).max(HAIRLINE),
        }
    }

    /// The wire standing at the end of this move.
    pub(crate) fn at_end(&self) -> Sweep {
        Sweep { ends: [self.ends[1]; 2], slopes: [self.slopes[1]; 2], ..*self }
    }

    /// With `margin` more melted on each side.
    pub(crate) fn widened(&self, margin: f64) -> Sweep {
        Sweep { radius: self.radius + margin, ..*self }
    }

    /// All that some cuts melt.
    pub(crate) fn melted(cuts: impl IntoIterator<Item = Sweep>) -> Region {
        Region::positive(&outlines(&cuts.into_iter().collect::<Vec<_>>()))
    }

    /// The lowest and the highest corner of a box around all that it melts.
    pub(super) fn extent(&self) -> (Point, Point) {
        let (low, high) = bounds(self.ends);
        (low.add_scalar(-self.reach()), high.add_scalar(self.reach()))
    }

    /// The unit vector to the right of the motion; any, if the wire stands still at this level.
    pub(crate) fn right(&self) -> Point {
        let along = self.ends[1] - self.ends[0];
        Point::new(along.y, -along.x).try_normalize(1e-9).unwrap_or(Point::x())
    }

    /// The edge of the slot halfway along, on the side of the unit vector `outward`.
    pub(super) fn middle_rim(&self, outward: Point) -> Point {
        let lean = (self.slopes[0] + self.slopes[1]) / 2.0;
        (self.ends[0] + self.ends[1]) / 2.0
            + Melt { radius: self.radius, lean, rise: 1.0 }.rim(outward)
    }

    /// The point of the ellipse at one end that lies furthest towards the unit vector `outward`.
    pub(crate) fn rim(&self, end: usize, outward: Point) -> Point {
        self.ends[end]
            + Melt { radius: self.radius, lean: self.slopes[end], rise: 1.0 }.rim(outward)
    }

    /// The most that the melted foam reaches from the wire's axis, within the level.
    pub(crate) fn reach(&self) -> f64 {
        let steepest = self.slopes[0].norm_squared().max(self.slopes[1].norm_squared());
        Melt::farthest(self.radius, steepest.sqrt(), 1.0)
    }

    /// From the wire's axis to `point`, within the level.
    pub(crate) fn distance(&self, point: Point) -> f64 {
        from_segment(point, self.ends[0], self.ends[1]).norm()
    }

    /// All that this move melts, counter-clockwise: the hull of its two ellipses.
    fn hull(&self) -> Ring {
        if self.is_plain() {
            return stroke(&[*self]);
        }
        let furthest = |outward: Point| {
            let [start, end] = [self.rim(0, outward), self.rim(1, outward)];
            if (end - start).dot(&outward) > 0.0 { end } else { start }
        };
        let around = std::iter::successors(Some(self.right()), |&outward| Some(turned(outward)));
        around.take(STEPS_IN_A_TURN).map(furthest).collect()
    }

    fn reversed(&self) -> Sweep {
        let ([a, b], [p, q]) = (self.ends, self.slopes);
        Sweep { ends: [b, a], slopes: [q, p], ..*self }
    }

    /// The wire goes further than its ellipse changes, so that the two sides bound what it melts.
    fn is_plain(&self) -> bool {
        let change = self.radius * (self.slopes[1] - self.slopes[0]).norm();
        (self.ends[1] - self.ends[0]).norm() > 2.0 * change + 1e-6
    }

    fn leads_into(&self, next: &Sweep) -> bool {
        self.is_plain()
            && next.is_plain()
            && self.ends[1] == next.ends[0]
            && self.slopes[1] == next.slopes[0]
            && (self.radius - next.radius).abs() < SAME_MM
    }
}

/// Counter-clockwise rings that wind around what the cuts melt, and around nothing else.
pub(super) fn outlines(cuts: &[Sweep]) -> Vec<Ring> {
    let outline = |run: &[Sweep]| if run.len() == 1 { run[0].hull() } else { stroke(run) };
    cuts.chunk_by(Sweep::leads_into).map(outline).collect()
}

fn stroke(run: &[Sweep]) -> Ring {
    let mut ring = Vec::with_capacity(3 * run.len() + STEPS_IN_A_TURN);
    let there = run[1..].iter().copied();
    let mut before = Side::of(run[0]);
    for cut in there.chain(run.iter().rev().map(Sweep::reversed)).chain([run[0]]) {
        let after = Side::of(cut);
        joint(&before, &after, &mut ring);
        before = after;
    }
    ring
}

/// The right side of a move.
struct Side {
    cut: Sweep,
    outward: Point,
    ends: [Point; 2],
}

impl Side {
    fn of(cut: Sweep) -> Side {
        let outward = cut.right();
        Side { cut, outward, ends: [cut.rim(0, outward), cut.rim(1, outward)] }
    }
}

/// Adds the outline from the end of one move's right side to the start of the next one's.
fn joint(from: &Side, to: &Side, ring: &mut Ring) {
    let (before, [a, b], [c, d]) = (&from.cut, from.ends, to.ends);
    let (mut outward, last) = (from.outward, to.outward);
    let turn = outward.perp(&last);
    let is_reversal = turn.abs() < 1e-9 && outward.dot(&last) < 0.0;
    if (c - b).norm() < SAME_MM.min(before.radius / 8.0) {
        ring.push((b + c) / 2.0);
    } else if turn > 0.0 || is_reversal {
        ring.push(b);
        while outward.dot(&last) < STEP[0] - 1e-9 {
            outward = turned(outward);
            ring.push(before.rim(1, outward));
        }
        ring.push(c);
    } else {
        // On the inside of a bend the sides cross. Where they do so near the joint, that is the
        // corner; otherwise going by the wire's axis keeps every winding number right.
        match intersect((a, b), (c, d)) {
            Some((late, early)) if late >= 0.5 && early <= 0.5 => ring.push(a + (b - a) * late),
            _ => ring.extend([b, before.ends[1], c]),
        }
    }
}

fn turned(v: Point) -> Point {
    Point::new(v.x * STEP[0] - v.y * STEP[1], v.x * STEP[1] + v.y * STEP[0])
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn cut(ends: [[f64; 2]; 2], slopes: [[f64; 2]; 2]) -> Sweep {
        Sweep { ends: ends.map(Point::from), slopes: slopes.map(Point::from), radius: 0.75 }
    }

    #[test]
    fn a_wire_leaning_45_degrees_across_its_path_melts_a_slot_wider_by_root_two() {
        let area =
            Region::positive(&[cut([[0.0, 0.0], [100.0, 0.0]], [[0.0, 1.0]; 2]).hull()]).area();
        let expected = 2f64.sqrt() * (100.0 * 1.5 + PI * 0.75 * 0.75);
        assert!((area - expected).abs() < 0.03, "{area} for {expected}");
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn one_ring_for_a_run_melts_what_a_hull_for_each_move_does(
            steps in prop::collection::vec((-1.0..1.0, -1.0..1.0, 0..3, -0.05..0.05, -0.05..0.05), 1..30)
        ) {
            let (mut at, mut slope, mut cuts) = ([0.0f64, 0.0], [0.5f64, 0.2], vec![]);
            for (dx, dy, size, du, dv) in steps {
                let scale = [0.05, 1.0, 8.0][size as usize];
                let next = ([at[0] + dx * scale, at[1] + dy * scale], [slope[0] + du, slope[1] + dv]);
                cuts.push(cut([at, next.0], [slope, next.1]));
                (at, slope) = next;
            }
            let quick = Region::positive(&outlines(&cuts));
            let slow = Region::positive(&cuts.iter().map(Sweep::hull).collect::<Vec<_>>());
            let differs = quick.minus(&slow).area() + slow.minus(&quick).area();
            prop_assert!(differs < 0.004 * slow.perimeter(), "{differs} of {}", slow.area());
        }
    }
}

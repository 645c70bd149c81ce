//! Measures how far the wire is from the programmed path, on the foam's faces.
//!
//! Being late costs nothing: the wire is compared with the nearest position that the program gives
//! it around the present move. Both faces are compared with that same position, and the worse counts.

use std::ops::Range;

use gcode_spec::Wire;

use crate::program::Cut;

/// Moves this many programmed seconds behind the setpoint still count as near. The original law
/// trails by up to a second.
const BEHIND: f64 = 1.5;

/// And this many ahead, since motors overshoot.
const AHEAD: f64 = 0.3;

pub(crate) struct Stray {
    /// The origin and the end of each move, on the faces.
    corners: Vec<Wire>,
    /// The programmed time of each corner.
    times: Vec<f64>,
    /// The square of the closest that the wire has come to each corner.
    closest: Vec<f64>,
    /// The furthest that the wire has been, and the move that it was on.
    furthest: (f64, usize),
    squares: f64,
    samples: f64,
}

impl Stray {
    pub(crate) fn new(cut: &Cut) -> Stray {
        let moves = &cut.program.moves;
        let corners: Vec<_> =
            (0..=moves.len()).map(|i| cut.on_faces(cut.program.start_of(i))).collect();
        let ends = moves.iter().scan(0.0, |clock, each| {
            *clock += each.seconds;
            Some(*clock)
        });
        let times = std::iter::once(0.0).chain(ends).collect();
        let closest = vec![f64::INFINITY; corners.len()];
        Stray { corners, times, closest, furthest: (0.0, 0), squares: 0.0, samples: 0.0 }
    }

    /// The moves that count as near while the setpoint is in move `index`.
    fn near(&self, index: usize) -> Range<usize> {
        let (start, end) = (self.times[index], self.times[index + 1]);
        let first = (0..index).rev().take_while(|&i| start - self.times[i + 1] < BEHIND).last();
        let ahead = index + 1..self.corners.len() - 1;
        let last = ahead.take_while(|&i| self.times[i] - end < AHEAD).last();
        first.unwrap_or(index)..last.unwrap_or(index) + 1
    }

    /// The wire was not seen for a while around move `index`, so no corner there counts as missed.
    pub(crate) fn excuse(&mut self, index: usize) {
        let near = self.near(index);
        self.closest[near.start..=near.end].fill(0.0);
    }

    /// Notes that the wire is at `wire` while the setpoint is in move `index`.
    pub(crate) fn observe(&mut self, wire: Wire, index: usize) {
        let near = self.near(index);
        let mut least = f64::INFINITY;
        for i in near.clone() {
            let (from, to) = (self.corners[i], self.corners[i + 1]);
            least = least.min(wire.squared_apart(&from.towards(&to, wire.share_along(&from, &to))));
        }
        for i in near.start..=near.end {
            self.closest[i] = self.closest[i].min(wire.squared_apart(&self.corners[i]));
        }
        if least > self.furthest.0 {
            self.furthest = (least, index);
        }
        self.squares += least;
        self.samples += 1.0;
    }

    /// The most that the wire left the path or fell short of a corner, and in which move.
    pub(crate) fn worst(&self) -> (f64, usize) {
        let misses =
            self.closest.iter().skip(1).copied().zip(0..).filter(|(miss, _)| miss.is_finite());
        let (squared, index) = misses.fold(self.furthest, |a, b| if b.0 > a.0 { b } else { a });
        (squared.sqrt(), index)
    }

    pub(crate) fn rms(&self) -> f64 {
        (self.squares / self.samples.max(1.0)).sqrt()
    }
}

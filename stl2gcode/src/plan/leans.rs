//! The line along which the wire would lie at one point of a layer.
//!
//! It follows the surface's own slope, or the taper and sweep of the whole layer. The gaps from that
//! line to the other sections, less the straight line that fits them best, are what a wire would miss.

use super::survey::{Sample, Station};
use crate::geometry::Point;
use crate::job::Workspace;
use crate::parts::WIDEST;

/// A line that misses by fewer millimetres is not worth trying another way.
const GOOD: f64 = 0.02;

/// The towers can always lean the wire by about this slope, once a part is split to leave room.
const LEAST_SLOPE: f64 = 0.04;

/// A station, and its height from the layer's middle.
pub(super) type Rung<'a> = (&'a Station, f64);

/// The wire at one place: a line through the layer's middle `at` a point, and moved `outward` from that
/// by some millimetres and by a slope.
pub(super) struct Line {
    at: Point,
    lean: Point,
    outward: [f64; 2],
}

impl Line {
    /// How far the model stands out from it.
    pub(super) fn gap(&self, &(station, z): &Rung) -> f64 {
        -station.rim.distance(self.at + self.lean * z) - self.outward[0] - self.outward[1] * z
    }
}

/// How far a line misses the surface.
pub(super) struct Miss<const N: usize> {
    /// As far as that is foam missing or left over.
    pub(super) mean: f64,
    /// The mean distance, by which lines are compared. At a thin edge, one that leaves the model gets
    /// next to no foam wrong.
    off: f64,
    /// At each of at most `N` rungs.
    pub(super) gaps: [f64; N],
    pub(super) line: Line,
}

/// How the wire may lean in one layer, as millimetres sideways for each one of height.
pub(super) struct Leans {
    /// Along a part's length, and across it.
    most: [f64; 2],
    /// The boxes of the lowest and the highest section, and the height between them.
    ends: Option<([(Point, Point); 2], f64)>,
}

impl Leans {
    /// `size` is that of the largest part.
    pub(super) fn new(rungs: &[Rung], size: Point, workspace: &Workspace) -> Leans {
        let limit = workspace.reach / workspace.thickness;
        let [along, across] =
            workspace.slopes_within_travel(size).map(|slope| slope.max(LEAST_SLOPE).min(limit));
        let mut filled = rungs.iter().filter(|rung| rung.0.area > 0.0);
        let ends = filled.next().zip(filled.next_back());
        Leans {
            most: [along, across],
            ends: ends.map(|(low, high)| ([low.0.extent, high.0.extent], high.1 - low.1)),
        }
    }

    /// How the wire misses the surface along its best line near a sample.
    pub(super) fn miss<const N: usize>(
        &self,
        sample: &Sample,
        own: &Rung,
        rungs: &[Rung],
    ) -> Miss<N> {
        let square = sample.normal * sample.slope.clamp(-self.most[1], self.most[1]);
        let first = self.miss_along(square, sample, own.1, rungs);
        let Some(([low, high], rise)) = self.ends.filter(|_| first.off > GOOD) else {
            return first;
        };
        let (from, to) = own.0.extent;
        let share = (sample.at - from).component_div(&(to - from).add_scalar(1e-9));
        let within = |(from, to): (Point, Point)| from + (to - from).component_mul(&share);
        let swept = ((within(high) - within(low)) / rise).cap_magnitude(self.most[0]);
        let second = self.miss_along(swept, sample, own.1, rungs);
        if second.off < first.off { second } else { first }
    }

    fn miss_along<const N: usize>(
        &self,
        lean: Point,
        sample: &Sample,
        height: f64,
        rungs: &[Rung],
    ) -> Miss<N> {
        let (mut gaps, count) = ([0.0; N], rungs.len());
        for (gap, (station, z)) in gaps.iter_mut().zip(rungs).filter(|(_, rung)| rung.1 != height) {
            *gap = -station.rim.distance(sample.at + lean * (z - height));
        }
        // A wall that ends is wrong by no more than its own thickness.
        let [behind, before] = sample.room;
        let held = |level: usize| gaps[level].clamp(-behind, before);
        let (low, high) = (count / 4, count - 1 - count / 4);
        let used = lean.dot(&sample.normal);
        let most = self.most[1].max(used.abs());
        let chord = ((held(high) - held(low)) / (rungs[high].1 - rungs[low].1).max(1e-9))
            .clamp(-most - used, most - used);
        let line = |slope: f64| {
            let mut left = [0.0; N];
            (0..count).for_each(|level| left[level] = held(level) - slope * rungs[level].1);
            left[..count].sort_unstable_by(f64::total_cmp);
            let middle = left[count / 2];
            (left[..count].iter().map(|gap| (gap - middle).abs()).sum::<f64>(), slope, middle)
        };
        let [level, leaning] = [0.0, chord].map(line);
        let (residual, slope, middle) = if leaning.0 < level.0 { leaning } else { level };
        // What has no surface at some levels has no samples there either, so those that it has
        // stand for them too.
        let present = gaps[..count].iter().filter(|&&gap| -behind < gap && gap < before).count();
        gaps.iter_mut().zip(rungs).for_each(|(gap, rung)| *gap -= middle + slope * rung.1);
        let line = Line { at: sample.at - lean * height, lean, outward: [middle, slope] };
        let off = gaps[..count].iter().map(|gap| gap.abs().min(WIDEST)).sum::<f64>() / count as f64;
        Miss { off, mean: residual / present.max(1) as f64, gaps, line }
    }
}

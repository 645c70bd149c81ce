//! What a layer would get wrong, at a hundredth of the cost of fitting it.
//!
//! Through each sampled point goes a line, along the surface's own slope or along the taper and
//! sweep of the whole layer. The gaps from that line to the other sections, less the straight line
//! that fits them best, are what a wire would miss there.

use super::survey::{SAMPLES, Sample, Station};
use crate::geometry::{Point, TurnedBox, hull};
use crate::job::Workspace;

/// The most sections that one estimate looks at.
const MOST_LEVELS: usize = 8;

/// Sampled points in a whole layer.
const POINTS: usize = 4 * SAMPLES;

/// A line that misses by fewer millimetres is not worth trying another way.
const GOOD: f64 = 0.02;

/// Millimetres of a block's height that the kerf, the web and the fit's overshoot take.
const BLOCK_MARGIN: f64 = 6.0;

/// The towers can always lean the wire by about this slope, once a part is split to leave room.
const LEAST_SLOPE: f64 = 0.04;

/// What cutting some layers costs. Millimetres.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    /// The volume missing and left over.
    pub(super) wrong: f64,
    /// The area of the sides, seen square to the stack.
    pub(super) side: f64,
    /// The length of the outlines.
    pub(super) outline: f64,
    pub(super) parts: f64,
    /// The area of the steps that the fit leaves at the joints. An estimate does not know it.
    pub(super) steps: f64,
}

impl std::ops::Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost {
            wrong: self.wrong + other.wrong,
            side: self.side + other.side,
            outline: self.outline + other.outline,
            parts: self.parts + other.parts,
            steps: self.steps + other.steps,
        }
    }
}

/// A station, and its height from the layer's middle.
type Rung<'a> = (&'a Station, f64);

/// The cost of one layer through `stations`, which lie `pitch` apart. `None` if it is to be a
/// block, and the workspace cannot hold it whole.
pub(super) fn estimate(
    stations: &[Station],
    pitch: f64,
    workspace: &Workspace,
    is_block: bool,
) -> Option<Cost> {
    let (count, levels) = (stations.len(), stations.len().min(MOST_LEVELS));
    let rung = |level: usize| {
        let index = (2 * level + 1) * count / (2 * levels);
        (&stations[index], (index as f64 - (count - 1) as f64 / 2.0) * pitch)
    };
    let rungs: Vec<Rung> = (0..levels).map(rung).collect();
    let mean =
        |of: fn(&Station) -> f64| rungs.iter().map(|rung| of(rung.0)).sum::<f64>() / levels as f64;
    let (perimeter, pieces) = (mean(|own| own.perimeter), mean(|own| own.pieces as f64));
    if perimeter == 0.0 {
        return (!is_block).then(Cost::default);
    }
    let ends =
        [&stations[0], &stations[count - 1]].into_iter().chain(rungs.iter().map(|rung| rung.0));
    let corners = hull(ends.flat_map(|station| station.hull.iter().copied()));
    let size = TurnedBox::narrowest(&corners).map_or(Point::zeros(), |found| found.size);
    let room = workspace.reachable();
    if is_block && (size.y + BLOCK_MARGIN > room.y || size.x + BLOCK_MARGIN > room.x) {
        return None;
    }
    let tiles = if is_block { [1.0; 2] } else { workspace.tiles(size).map(|count| count as f64) };
    let lean = Leans::new(&rungs, size.component_div(&Point::from(tiles)), workspace);
    let thickness = count as f64 * pitch;
    let seams = (tiles[0] - 1.0) * size.y + (tiles[1] - 1.0) * size.x;
    let longest = rungs.iter().map(|rung| rung.0.perimeter).fold(0.0, f64::max);
    Some(Cost {
        wrong: thickness * lean.wrong_area(&rungs),
        side: thickness * perimeter,
        outline: perimeter.midpoint(longest) + 2.0 * seams,
        parts: pieces.max(1.0) + tiles[0] * tiles[1] - 1.0,
        steps: 0.0,
    })
}

/// How the wire may lean in one layer, as millimetres sideways for each one of height.
struct Leans {
    /// Along a part's length, and across it.
    most: [f64; 2],
    /// The boxes of the lowest and the highest section, and the height between them.
    ends: Option<([(Point, Point); 2], f64)>,
}

impl Leans {
    /// `size` is that of the largest part.
    fn new(rungs: &[Rung], size: Point, workspace: &Workspace) -> Leans {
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

    fn wrong_area(&self, rungs: &[Rung]) -> f64 {
        let stride = (rungs.len() * SAMPLES).div_ceil(POINTS);
        let of_rung = |(level, rung): (usize, &Rung)| {
            let samples = rung.0.samples.iter().skip(level % stride).step_by(stride);
            let sum: f64 = samples.map(|sample| self.miss(sample, rung, rungs)).sum();
            sum * rung.0.perimeter * stride as f64 / SAMPLES as f64
        };
        rungs.iter().enumerate().map(of_rung).sum::<f64>() / rungs.len() as f64
    }

    /// How far the wire misses the surface, on average, along its best line near a sample.
    fn miss(&self, sample: &Sample, own: &Rung, rungs: &[Rung]) -> f64 {
        let square = sample.normal * sample.slope.clamp(-self.most[1], self.most[1]);
        let first = self.miss_along(square, sample, own.1, rungs);
        let Some(([low, high], rise)) = self.ends.filter(|_| first > GOOD) else { return first };
        let (from, to) = own.0.extent;
        let share = (sample.at - from).component_div(&(to - from).add_scalar(1e-9));
        let within = |(from, to): (Point, Point)| from + (to - from).component_mul(&share);
        let swept = ((within(high) - within(low)) / rise).cap_magnitude(self.most[0]);
        first.min(self.miss_along(swept, sample, own.1, rungs))
    }

    fn miss_along(&self, lean: Point, sample: &Sample, height: f64, rungs: &[Rung]) -> f64 {
        let (mut gaps, count) = ([(0.0, 0.0); MOST_LEVELS], rungs.len());
        let [behind, before] = sample.room;
        for (gap, (station, z)) in gaps.iter_mut().zip(rungs) {
            let beyond =
                if *z == height { 0.0 } else { station.distance(sample.at + lean * (z - height)) };
            // A wall that ends is wrong by no more than its own thickness.
            *gap = (*z, -beyond.clamp(-before, behind));
        }
        let gaps = &gaps[..count];
        let (low, high) = (gaps[count / 4], gaps[count - 1 - count / 4]);
        let used = lean.dot(&sample.normal);
        let most = self.most[1].max(used.abs());
        let chord =
            ((high.1 - low.1) / (high.0 - low.0).max(1e-9)).clamp(-most - used, most - used);
        let residual = |slope: f64| {
            let mut left = [0.0; MOST_LEVELS];
            left.iter_mut().zip(gaps).for_each(|(left, (z, gap))| *left = gap - slope * z);
            left[..count].sort_unstable_by(f64::total_cmp);
            left[..count].iter().map(|gap| (gap - left[count / 2]).abs()).sum::<f64>()
        };
        // What has no surface at some levels has no samples there either, so those that it has
        // stand for them too.
        let present = gaps.iter().filter(|(_, gap)| -behind < *gap && *gap < before).count();
        residual(0.0).min(residual(chord)) / present.max(1) as f64
    }
}

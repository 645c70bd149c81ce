//! The chunks of foam that a sheet falls into.

use rayon::prelude::*;

use super::bonds::bonds;
use super::level::Level;
use super::track::Track;
use crate::geometry::{Point, Sets};
use crate::ruled::Kerf;

/// Volumes are summed over at least this many levels; the sum is then within 1% on real parts.
pub(crate) const FEWEST_LEVELS: usize = 11;

/// More levels only follow thin leaning walls further, and cost time in proportion.
const MOST_LEVELS: usize = 41;

/// The pitch gives no more, unless a block is longer than its whole model.
const MOST_SAMPLED: usize = 501;

/// Remains that hangs together.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chunk {
    pub(crate) volume: f64,
    /// It reaches the edge of the sheet.
    pub(crate) at_rim: bool,
}

pub(crate) struct Remains {
    /// The lower face, the middles of equal slabs, and the upper face.
    pub(crate) levels: Vec<Level>,
    pub(crate) chunks: Vec<Chunk>,
}

/// An odd number of slabs, so thin that a wire leaning by `tilt` degrees stays in its own kerf
/// from one to the next, and no thicker than `pitch`.
pub(crate) fn level_count(thickness: f64, tilt: f64, kerf: &Kerf, pitch: f64) -> usize {
    let needed = thickness * libm::sin(tilt.to_radians()) / (0.9 * kerf.narrowest()).max(1e-3);
    let sampled = ((thickness / pitch).ceil() as usize).min(MOST_SAMPLED);
    (needed.ceil() as usize).clamp(FEWEST_LEVELS, MOST_LEVELS).max(sampled) | 1
}

impl Remains {
    /// What `track` leaves of a sheet whose corners are `stock`: x0, y0, x1, y1.
    pub(crate) fn new(track: &Track, kerf: &Kerf, stock: [f64; 4], slabs: usize) -> Remains {
        let middles = (0..slabs).map(|slab| (slab as f64 + 0.5) / slabs as f64);
        let shares: Vec<f64> = [0.0].into_iter().chain(middles).chain([1.0]).collect();
        let passes = track.first_passes();
        let mut levels: Vec<Level> = shares
            .par_iter()
            .map(|&share| Level::new(track, &passes, kerf, stock, share))
            .collect();

        let mut chunks: Vec<Chunk> = Vec::new();
        let numbers = number_chunks(track, &levels);
        for (k, (level, numbers)) in levels.iter_mut().zip(numbers).enumerate() {
            let depth = if (1..=slabs).contains(&k) { track.thickness / slabs as f64 } else { 0.0 };
            for (piece, &number) in level.pieces.iter().zip(&numbers) {
                chunks.resize(chunks.len().max(number + 1), Chunk::default());
                chunks[number].volume += piece.area() * depth;
                chunks[number].at_rim |= piece.pieces[0][0].iter().any(|&p| on_rim(stock, p));
            }
            level.chunks = numbers;
        }
        Remains { levels, chunks }
    }

    /// The level at half thickness.
    pub(crate) fn middle(&self) -> &Level {
        &self.levels[self.levels.len() / 2]
    }

    /// The chunks that reach the sheet's edge, the largest first: that one is the sheet.
    pub(crate) fn at_rim(&self) -> Vec<usize> {
        let mut found: Vec<usize> =
            (0..self.chunks.len()).filter(|&b| self.chunks[b].at_rim).collect();
        found.sort_by(|&a, &b| self.chunks[b].volume.total_cmp(&self.chunks[a].volume));
        found
    }
}

fn on_rim([x0, y0, x1, y1]: [f64; 4], point: Point) -> bool {
    (point.x - x0).min(x1 - point.x).min(point.y - y0).min(y1 - point.y) < 1e-3
}

/// For each level, the chunk of each piece, counted from 0.
fn number_chunks(track: &Track, levels: &[Level]) -> Vec<Vec<usize>> {
    let mut starts = vec![0];
    for level in levels {
        starts.push(starts[starts.len() - 1] + level.pieces.len());
    }
    let mut sets = Sets::new(starts[levels.len()]);
    let joined: Vec<_> = levels.par_windows(2).map(|two| bonds(track, &two[0], &two[1])).collect();
    for (k, pairs) in joined.iter().enumerate() {
        for [lower, upper] in pairs {
            sets.join(starts[k] + lower, starts[k + 1] + upper);
        }
    }
    let (mut numbers, mut count) = (Vec::new(), 0);
    for piece in 0..starts[levels.len()] {
        let root = sets.root(piece);
        numbers.push(if root == piece { count } else { numbers[root] });
        count += usize::from(root == piece);
    }
    starts.windows(2).map(|range| numbers[range[0]..range[1]].to_vec()).collect()
}

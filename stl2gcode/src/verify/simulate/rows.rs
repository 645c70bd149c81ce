//! A level's pieces as spans along evenly spaced lines, to find a piece or an overlap quickly.

use std::ops::Range;

use crate::geometry::{Point, Region, bounds, edges};

/// Between rows. Remains narrower than this may be overlooked; it would not survive handling.
const PITCH_MM: f64 = 0.25;

/// Keeps the index small on a sheet over 4 m high.
const MOST_ROWS: f64 = 16_000.0;

/// The lines that all levels of a sheet share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    low: f64,
    pitch: f64,
    pub(super) count: usize,
}

impl Grid {
    pub(super) fn new(low: f64, high: f64) -> Grid {
        let count = ((high - low) / PITCH_MM).ceil().clamp(1.0, MOST_ROWS);
        Grid { low, pitch: (high - low) / count, count: count as usize }
    }

    /// The row and the x of each crossing of the edge from `a` to `b`.
    pub(super) fn crossings(self, a: Point, b: Point) -> impl Iterator<Item = (usize, f64)> {
        let per_rise = 1.0 / (b.y - a.y);
        self.between(a.y, b.y).map(move |row| {
            let y = self.low + (row as f64 + 0.5) * self.pitch;
            (row, a.x + (b.x - a.x) * ((y - a.y) * per_rise).clamp(0.0, 1.0))
        })
    }

    /// The rows between two heights, in either order.
    fn between(self, a: f64, b: f64) -> Range<usize> {
        let first_above =
            |y: f64| (((y - self.low) / self.pitch + 0.5) as u32 as usize).min(self.count);
        first_above(a.min(b))..first_above(a.max(b))
    }

    pub(super) fn pitch(self) -> f64 {
        self.pitch
    }
}

#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub(super) x: Range<f64>,
    pub(super) piece: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub(super) grid: Grid,
    /// The lowest row that meets a piece.
    first: usize,
    /// Where each row from that one begins in `spans`, and where the last one ends.
    starts: Vec<usize>,
    spans: Vec<Stretch>,
}

impl Rows {
    pub(super) fn new(grid: Grid, pieces: &[Region]) -> Rows {
        let rings =
            || pieces.iter().enumerate().flat_map(|(i, own)| own.rings().map(move |r| (i, r)));
        let (low, high) = bounds(rings().flat_map(|(_, ring)| ring.iter().copied()));
        let held = grid.between(low.y, high.y);
        let (first, mut next) = (held.start, vec![0; held.len() + 1]);
        for (_, ring) in rings() {
            edges(ring)
                .flat_map(|(a, b)| grid.between(a.y, b.y))
                .for_each(|row| next[row - first + 1] += 1);
        }
        (1..next.len()).for_each(|row| next[row] += next[row - 1]);
        // A closed ring crosses every row an even number of times.
        let starts: Vec<usize> = next.iter().map(|crossings| crossings / 2).collect();
        let mut crossings = vec![(0.0, 0); next[held.len()]];
        for (piece, ring) in rings() {
            edges(ring).flat_map(|(a, b)| grid.crossings(a, b)).for_each(|(row, x)| {
                crossings[next[row - first]] = (x, piece);
                next[row - first] += 1;
            });
        }
        for row in starts.windows(2) {
            crossings[2 * row[0]..2 * row[1]].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        }
        let span = |&[from, to]: &[(f64, usize); 2]| Stretch { x: from.0..to.0, piece: from.1 };
        Rows { grid, first, starts, spans: crossings.as_chunks().0.iter().map(span).collect() }
    }

    /// The rows that may have spans.
    pub(super) fn held(&self) -> Range<usize> {
        self.first..self.first + self.starts.len() - 1
    }

    /// The spans of one row, from left to right.
    pub(super) fn row(&self, row: usize) -> &[Stretch] {
        match row.checked_sub(self.first).and_then(|row| self.starts.get(row..row + 2)) {
            Some(ends) => &self.spans[ends[0]..ends[1]],
            None => &[],
        }
    }

    /// The piece at `point`, once that is moved to the nearest row.
    pub(super) fn piece_at(&self, point: Point) -> Option<usize> {
        let row = (point.y - self.grid.low) / self.grid.pitch;
        let spans = self.row((row >= 0.0).then_some(row as u32 as usize)?);
        let span = spans.get(spans.partition_point(|span| span.x.end <= point.x))?;
        span.x.contains(&point.x).then_some(span.piece)
    }
}

/// Calls `found` with each stretch of one row that a span of `lower` shares with one of `upper`.
pub(super) fn overlaps(
    lower: &[Stretch],
    upper: &[Stretch],
    mut found: impl FnMut(Range<f64>, [usize; 2]),
) {
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (lower.get(i), upper.get(j)) {
        let shared = a.x.start.max(b.x.start)..a.x.end.min(b.x.end);
        if !shared.is_empty() {
            found(shared, [a.piece, b.piece]);
        }
        if a.x.end < b.x.end { i += 1 } else { j += 1 }
    }
}

//! A level's pieces as spans along evenly spaced lines, to find a piece or an overlap quickly.

use std::ops::Range;

use crate::geometry::{Point, Region, edges};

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
        let first_above =
            |y: f64| (((y - self.low) / self.pitch - 0.5).ceil() as usize).min(self.count);
        (first_above(a.y.min(b.y))..first_above(a.y.max(b.y))).map(move |row| {
            let y = self.low + (row as f64 + 0.5) * self.pitch;
            (row, a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0))
        })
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
    /// For each row, from left to right.
    pub(super) spans: Vec<Vec<Stretch>>,
}

impl Rows {
    pub(super) fn new(grid: Grid, pieces: &[Region]) -> Rows {
        let mut rows = vec![Vec::new(); grid.count];
        for (row, found) in spans(grid, pieces) {
            rows[row] = found;
        }
        Rows { grid, spans: rows }
    }

    /// The piece at `point`, once that is moved to the nearest row.
    pub(super) fn piece_at(&self, point: Point) -> Option<usize> {
        let row = (point.y - self.grid.low) / self.grid.pitch;
        let spans = self.spans.get(row as usize).filter(|_| row >= 0.0)?;
        let span = spans.get(spans.partition_point(|span| span.x.end <= point.x))?;
        span.x.contains(&point.x).then_some(span.piece)
    }
}

/// Each row that meets one of `pieces`, with its spans from left to right.
pub(super) fn spans(grid: Grid, pieces: &[Region]) -> Vec<(usize, Vec<Stretch>)> {
    let mut crossings = Vec::new();
    for (piece, region) in pieces.iter().enumerate() {
        for (a, b) in region.rings().flat_map(|ring| edges(ring)) {
            crossings.extend(grid.crossings(a, b).map(|(row, x)| (row, x, piece)));
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let span = |ends: &[(usize, f64, usize)]| Stretch { x: ends[0].1..ends[1].1, piece: ends[0].2 };
    let rows = crossings.chunk_by(|a, b| a.0 == b.0);
    rows.map(|row| (row[0].0, row.chunks_exact(2).map(span).collect())).collect()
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

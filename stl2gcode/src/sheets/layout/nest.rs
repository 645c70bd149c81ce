//! Slides parts as far left on a sheet as their real outlines allow.

use super::raster::Raster;
use crate::geometry::Point;
use crate::job::Workspace;
use crate::ruled::Pose;

/// Gaps narrower than this hold no part, so they are counted as taken to keep the rows short.
const USELESS_GAP: f64 = 6.0;

/// A gap wider than this may yet take a small part, so no more of it is counted as lost.
const LOST_GAP: f64 = 25.0;

/// The wire cuts its way to the first part and back. A millimetre of that is worth this much sheet.
const ENTRY_COST: f64 = 0.4;

/// Up to this many millimetres it is free, so that it never spoils a tight layout.
const USUAL_ENTRY: f64 = 30.0;

/// Of a sheet that an earlier batch began, this many millimetres at the right stay open.
const OPEN_DEPTH: f64 = 120.0;

/// What makes one spot better than another, besides lying further left. Each is a weight on a
/// length. No one set of them packs best, so the layout tries many.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    /// Of the part's right end, against its centre.
    pub(super) length: f64,
    /// Of its height on the sheet.
    pub(super) height: f64,
    /// Of the foam that it shuts in on its left.
    pub(super) gap: f64,
}

/// A sheet being filled.
#[derive(Clone)]
pub(super) struct Nest {
    /// For each row, the spans that are taken, from left to right.
    taken: Vec<Vec<[f64; 2]>>,
    row: f64,
    low: Point,
    /// The greatest x that is taken.
    used: f64,
    /// From the sheet's corner to the nearest part.
    entry: f64,
    /// Each part's index and pose.
    pub(super) placed: Vec<(usize, Pose)>,
}

#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    raster: &'a Raster,
    x: f64,
    first_row: usize,
    /// In millimetres; the least is best.
    cost: f64,
}

impl Nest {
    pub(super) fn new(workspace: &Workspace, row: f64) -> Nest {
        let taken = vec![Vec::new(); ((workspace.high.y - workspace.low.y) / row) as usize + 2];
        Nest {
            taken,
            row,
            low: workspace.low,
            used: workspace.low.x,
            entry: f64::INFINITY,
            placed: Vec::new(),
        }
    }

    /// What the sheet costs, in millimetres of its length.
    pub(super) fn cost(&self) -> f64 {
        self.used + ENTRY_COST * self.entry.max(USUAL_ENTRY)
    }

    /// Gives up every gap that lies well behind the parts, so that searches need not pass them.
    pub(super) fn seal(&mut self) {
        let behind = [self.low.x, self.used - OPEN_DEPTH];
        self.taken.iter_mut().filter(|_| behind[0] < behind[1]).for_each(|row| take(row, behind));
    }

    /// From the sheet's corner to the nearest row of a raster.
    fn entry_to(&self, raster: &Raster, x: f64, first_row: usize) -> f64 {
        let squared = |(row, span): (usize, &[f64; 2])| {
            (x + span[0] - self.low.x).powi(2) + (row as f64 * self.row).powi(2)
        };
        (first_row..).zip(&raster.spans).map(squared).fold(f64::INFINITY, f64::min).sqrt()
    }

    /// The best spot for a part that may lie in any of these ways.
    pub(super) fn spot<'a>(&self, rasters: &'a [Raster], weights: Weights) -> Option<Spot<'a>> {
        let mut best = None;
        for raster in rasters {
            // Every fourth row first, and then all those around the best of them.
            let (first, last) = self.rows_for(raster);
            let coarse = (first..last).step_by(4).chain([last]);
            coarse.for_each(|row| self.improve(raster, row, weights, &mut best));
        }
        let Spot { raster, first_row, .. } = best?;
        let (first, last) = self.rows_for(raster);
        for row in first.max(first_row.saturating_sub(3))..=last.min(first_row + 3) {
            self.improve(raster, row, weights, &mut best);
        }
        best
    }

    pub(super) fn put(&mut self, index: usize, &Spot { raster, x, first_row, .. }: &Spot) {
        for (row, span) in self.taken[first_row..].iter_mut().zip(&raster.spans) {
            if span[0] <= span[1] {
                take(row, span.map(|end| end + x));
            }
        }
        self.entry = self.entry.min(self.entry_to(raster, x, first_row));
        self.used = self.used.max(x + raster.extent.1.x);
        let y = self.low.y + first_row as f64 * self.row - raster.extent.0.y;
        let shift = Point::new(x, y.min(raster.shifts.1.y));
        self.placed.push((index, Pose { shift, ..raster.pose }));
    }

    /// The lowest and the highest row in which the raster may begin.
    fn rows_for(&self, raster: &Raster) -> (usize, usize) {
        let row_of = |y: f64| (y + raster.extent.0.y - self.low.y) / self.row;
        let first = (row_of(raster.shifts.0.y) - 1e-6).ceil() as usize;
        (first, first.max(row_of(raster.shifts.1.y) as usize))
    }

    /// Replaces `best` if the raster has a better spot that begins in `first_row`.
    fn improve<'a>(
        &self,
        raster: &'a Raster,
        first_row: usize,
        weights: Weights,
        best: &mut Option<Spot<'a>>,
    ) {
        let Some(rows) = self.taken.get(first_row..first_row + raster.spans.len()) else { return };
        let height = first_row as f64 * self.row - raster.extent.0.y + raster.centre.y;
        let across = raster.centre.x + (raster.extent.1.x - raster.centre.x) * weights.length;
        // A row is taken from end to end, so a pose with a hollow side up or down has more area.
        let fixed = across + weights.height * height + raster.area.sqrt();
        let (least, most) = (raster.shifts.0.x, raster.shifts.1.x);
        let to_beat = best.map_or(f64::INFINITY, |best| best.cost - 1e-6);
        if let Some(x) = leftmost(rows, &raster.spans, least, most.min(to_beat - fixed)) {
            let gap = |(row, span): (&Vec<[f64; 2]>, &[f64; 2])| {
                let ends =
                    row.iter().map(|taken| taken[1]).take_while(|&end| end <= x + span[0] + 1e-6);
                (x + span[0] - ends.last().unwrap_or(self.low.x)).min(LOST_GAP)
            };
            let lost = rows.iter().zip(&raster.spans).map(gap).sum::<f64>() * self.row;
            let entry = if self.placed.is_empty() {
                self.entry_to(raster, x, first_row).max(USUAL_ENTRY)
            } else {
                0.0
            };
            let cost = x
                + fixed
                + weights.gap * lost / raster.area.sqrt()
                + weights.length * ENTRY_COST * entry;
            if cost < to_beat {
                *best = Some(Spot { raster, x, first_row, cost });
            }
        }
    }
}

/// The least shift from `x` to `limit` at which the spans touch nothing in their rows.
fn leftmost(rows: &[Vec<[f64; 2]>], spans: &[[f64; 2]], mut x: f64, limit: f64) -> Option<f64> {
    // Striding through the rows meets whatever is in the way sooner than going one by one.
    let stride =
        [37, 41].into_iter().find(|prime| !spans.len().is_multiple_of(*prime)).unwrap_or(1)
            % spans.len();
    let (mut index, mut clear) = (spans.len() / 2, 0);
    while clear < spans.len() && x <= limit {
        let ([from, to], before) = (spans[index], x);
        for taken in &rows[index] {
            if taken[0] >= x + to {
                break;
            }
            x = x.max(taken[1] - from);
        }
        clear = if x > before { 1 } else { clear + 1 };
        index += stride;
        index -= if index >= spans.len() { spans.len() } else { 0 };
    }
    (x <= limit).then_some(x)
}

fn take(row: &mut Vec<[f64; 2]>, span: [f64; 2]) {
    row.insert(row.partition_point(|other| other[0] < span[0]), span);
    row.dedup_by(|next, kept| {
        let joins = next[0] - kept[1] < USELESS_GAP;
        if joins {
            kept[1] = kept[1].max(next[1]);
        }
        joins
    });
}

//! A part's footprint as rows of the sheet, in each way that the part may lie.

use crate::geometry::{Point, edges};
use crate::job::{Footprint, Misfit, Placement, Workspace};
use crate::ruled::{Pose, longest_lean};

/// Poses whose rows differ by less than this many millimetres on average are tried as one.
const ALIKE: f64 = 0.4;

/// In a block, this share of a part's longest lean is kept free to its right. Two tapered panels
/// that nearly touch at their roots could be linked only by pivoting there, which melts a hole.
const ELBOW_ROOM: f64 = 0.2;

/// A footprint in one pose, as the span that it covers in each row of the sheet.
pub(super) struct Raster {
    pub(super) pose: Pose,
    /// From the lowest row up, the least and the greatest x.
    pub(super) spans: Vec<[f64; 2]>,
    /// The corners of the box around it.
    pub(super) extent: (Point, Point),
    /// The least and the greatest shift that keep it in the workspace.
    pub(super) shifts: (Point, Point),
    /// The centre of its spans' area.
    pub(super) centre: Point,
    pub(super) area: f64,
}

/// A raster for each pose that fits an empty sheet, in rows of height `row`.
pub(super) fn rasters(
    footprint: &Footprint,
    workspace: &Workspace,
    row: f64,
) -> Result<Vec<Raster>, Misfit> {
    let mut distinct: Vec<Raster> = Vec::new();
    let room = if workspace.is_block { ELBOW_ROOM * longest_lean(footprint.wire) } else { 0.0 };
    for fit in footprint.poses(workspace)? {
        let mut raster = rastered(footprint, fit, row);
        raster.spans.iter_mut().for_each(|span| span[1] += room);
        if !distinct.iter().any(|other| other.is_like(&raster)) {
            distinct.push(raster);
        }
    }
    Ok(distinct)
}

fn rastered(footprint: &Footprint, (pose, shifts): Placement, row: f64) -> Raster {
    let extent = footprint.extent(pose);
    let mut bare = vec![EMPTY; ((extent.1.y - extent.0.y) / row) as usize + 1];
    let in_rows = |point: Point| Point::new(point.x, (point.y - extent.0.y) / row);
    for (a, b) in footprint.coarse.iter().flat_map(|ring| edges(ring)) {
        let (a, b) = (pose.ruling(&a), pose.ruling(&b));
        for (from, to) in
            [(a.lower, b.lower), (a.upper, b.upper), (a.lower, a.upper), (a.at(0.5), b.at(0.5))]
        {
            cover(&mut bare, in_rows(from), in_rows(to));
        }
    }
    let spans = grown(&bare, footprint.margin, row);
    let (mut area, mut moment) = (1e-9, Point::zeros());
    for (index, [from, to]) in spans.iter().enumerate().filter(|(_, span)| span[0] < span[1]) {
        area += (to - from) * row;
        moment += Point::new(from.midpoint(*to), extent.0.y + (index as f64 + 0.5) * row)
            * ((to - from) * row);
    }
    Raster { pose, spans, extent, shifts, centre: moment / area, area }
}

impl Raster {
    /// Whether it would pack as `other` does: a symmetric part has few poses that differ.
    fn is_like(&self, other: &Raster) -> bool {
        let from_corner = |raster: &Raster| {
            [raster.shifts.0, raster.shifts.1].map(|shift| shift + raster.extent.0)
        };
        let ([a, b], [c, d]) = (from_corner(self), from_corner(other));
        let across = self.extent.0.x - other.extent.0.x;
        let gap = |(a, b): (&[f64; 2], &[f64; 2])| {
            (a[0] - b[0] - across).abs().max((a[1] - b[1] - across).abs()).min(5.0)
        };
        (a - c).amax().max((b - d).amax()) < ALIKE
            && self.spans.iter().zip(&other.spans).map(gap).sum::<f64>()
                < ALIKE * self.spans.len() as f64
    }
}

const EMPTY: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// Widens the spans to hold a segment, whose y is counted in rows.
fn cover(spans: &mut [[f64; 2]], a: Point, b: Point) {
    let (low, high) = if a.y <= b.y { (a, b) } else { (b, a) };
    let run = (high.x - low.x) / (high.y - low.y);
    let (first, last) = (low.y as usize, high.y as usize);
    let mut from = low.x;
    for (index, span) in spans.iter_mut().enumerate().take(last + 1).skip(first) {
        let to = if index == last { high.x } else { low.x + run * (index as f64 + 1.0 - low.y) };
        *span = [span[0].min(from).min(to), span[1].max(from).max(to)];
        from = to;
    }
}

/// The spans with a round margin.
fn grown(spans: &[[f64; 2]], margin: f64, row: f64) -> Vec<[f64; 2]> {
    let mut grown = vec![EMPTY; spans.len()];
    for apart in 0..=(margin / row + 0.5) as usize {
        let rise = (apart as f64 - 0.5).max(0.0) * row;
        let width = (margin * margin - rise * rise).max(0.0).sqrt();
        let widen = |(span, by): (&mut [f64; 2], &[f64; 2])| {
            *span = [span[0].min(by[0] - width), span[1].max(by[1] + width)]
        };
        grown.iter_mut().skip(apart).zip(spans).for_each(widen);
        grown.iter_mut().zip(spans.iter().skip(apart)).for_each(widen);
    }
    grown
}

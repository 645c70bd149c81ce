//! Points on the level faces of a solid, which the edges of its slabs do not reach.

use super::slabs::{Slab, Slabs};
use crate::geometry::{Point, bounds};

/// A point of a slab's lower or upper face.
pub(super) struct OnFace {
    pub(super) at: Point,
    pub(super) is_up: bool,
}

/// Of a square grid, the points that lie on a bare face and over `pitch` from the slab's edge.
pub(super) fn on_faces(slabs: &Slabs, index: usize, pitch: f64) -> Vec<OnFace> {
    let slab = &slabs.all[index];
    let (low, high) = bounds(slab.outline.corners());
    let steps = |from: f64, to: f64| {
        ((from / pitch).ceil() as i64..=(to / pitch).floor() as i64).map(|k| k as f64 * pitch)
    };
    let neighbours = [false, true].map(|is_up| (is_up, slabs.beyond(index, is_up).next()));
    let mut found = Vec::new();
    for y in steps(low.y, high.y) {
        let own = stretches(slab, y);
        for (is_up, next) in neighbours {
            let covered = next.map(|(_, next)| stretches(next, y)).unwrap_or_default();
            let bare = own.iter().flat_map(|&stretch| without(stretch, &covered));
            let points = bare.flat_map(|[from, to]| steps(from, to)).map(|x| Point::new(x, y));
            let inner = points.filter(|&at| slab.outline.nearest(at, pitch).is_none());
            found.extend(inner.map(|at| OnFace { at, is_up }));
        }
    }
    found
}

/// Where a slab holds the line at `y`, from left to right.
fn stretches(slab: &Slab, y: f64) -> Vec<[f64; 2]> {
    let mut crossings = Vec::new();
    slab.outline
        .cast(Point::new(0.0, y), Point::x(), |own| crossings.push((own.distance, own.leaves)));
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut depth = 0;
    let held = crossings.windows(2).filter(|two| {
        depth += if two[0].1 { -1 } else { 1 };
        depth > 0
    });
    held.map(|two| [two[0].0, two[1].0]).collect()
}

fn without([mut from, to]: [f64; 2], covered: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut rest = Vec::new();
    for &[start, end] in covered {
        rest.extend((from < start.min(to)).then_some([from, start.min(to)]));
        from = from.max(end);
    }
    rest.extend((from < to).then_some([from, to]));
    rest
}

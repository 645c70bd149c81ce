//! Splits a layer that is too large for the sheet or the travel.
//!
//! The seams are upright. Each has keys, so that its two sides go together in just one place, and
//! the seams of neighbouring layers lie apart, so that each layer holds the next together.

use crate::geometry::{Point, Region, Ring, TurnedBox, bounds, hull};
use crate::job::Workspace;
use crate::model::Layer;
use crate::ruled::MIDDLE;

/// Millimetres left in a seam for the glue.
const GLUE: f64 = 0.1;

/// Pieces of a layer that are further apart than this many millimetres are split each by itself.
const APART: f64 = 3.0;

/// Shares of a tile by which the seams may be moved: one way in the even layers, and the other in
/// the odd. The one is taken that cuts off the least small corner.
const STAGGERS: [f64; 3] = [0.09, 0.06, 0.12];

/// The least and the greatest millimetres from one key to the next.
const KEY_PITCHES: [f64; 2] = [12.0, 90.0];

/// One key, as shares of that pitch along the seam and across it. Its corners are blunt, so that
/// a round wire cuts both sides alike.
const KEY: [[f64; 2]; 4] = [[-0.32, -0.07], [-0.18, 0.07], [0.18, 0.07], [0.32, -0.07]];

/// The areas to fit apart; none if every piece of the layer fits. Each is taken to be `squeeze`
/// times its size.
pub(super) fn tiles(layer: &Layer, workspace: &Workspace, squeeze: f64) -> Vec<Region> {
    let corners = layer.sections.iter().flat_map(Region::rings).flatten().copied();
    let (low, high) = bounds(corners);
    let size = (high - low) * squeeze;
    if workspace.tiles(Point::new(size.max(), size.min())) == [1, 1] {
        return Vec::new();
    }
    let way = if layer.span.number.is_multiple_of(2) { 1.0 } else { -1.0 };
    let (mut whole, mut tiles) = (Region::default(), Vec::new());
    for group in Region::rough_union(&layer.sections).mitred(APART / 2.0).split() {
        let Some((around, counts)) = grid(&group, workspace, squeeze) else {
            whole.pieces.extend(group.pieces);
            continue;
        };
        let split = |stagger: f64| split(&group, &around, counts, way * stagger);
        let smallest = |tiles: &Vec<Region>| {
            let pieces =
                tiles.iter().flat_map(|tile| tile.intersection(&layer.sections[MIDDLE]).split());
            pieces.map(|piece| piece.area()).fold(f64::INFINITY, f64::min)
        };
        let better = |best, next| if smallest(&next) > 2.0 * smallest(&best) { next } else { best };
        tiles.extend(STAGGERS.map(split).into_iter().reduce(better).into_iter().flatten());
    }
    if !tiles.is_empty() && !whole.is_empty() {
        tiles.push(whole);
    }
    tiles
}

/// A layer's tiles, with what belongs to each hatch as a further one.
pub(super) fn with_hatches(layer: &Layer, hatches: &[Region]) -> Vec<Region> {
    let parted = |mut tiles: Vec<Region>, hatch: &Region| {
        if tiles.is_empty() {
            tiles.push(Region::rough_union(&layer.sections).mitred(APART).filled());
        }
        let [lid, seat] = [-GLUE / 2.0, GLUE / 2.0].map(|by| hatch.mitred(by));
        let both = tiles.iter().flat_map(|tile| [tile.minus(&seat), tile.intersection(&lid)]);
        both.filter(|tile| !tile.is_empty()).collect()
    };
    hatches.iter().fold(layer.tiles.clone(), parted)
}

/// The box in which a group is split, and into how many tiles each way; `None` if it fits.
fn grid(group: &Region, workspace: &Workspace, squeeze: f64) -> Option<(TurnedBox, [usize; 2])> {
    let corners = hull(group.rings().flatten().copied());
    let counted =
        |around: TurnedBox| (around, workspace.tiles(around.size.add_scalar(-APART) * squeeze));
    // Seams that are square to the stack's axes run alike in every layer, and so can be staggered.
    let boxes = [Point::x(), Point::y()].map(|heading| TurnedBox::along(heading, &corners));
    let boxes = boxes.into_iter().chain(TurnedBox::narrowest(&corners)).map(counted);
    boxes.min_by_key(|(_, [along, across])| along * across).filter(|(_, counts)| *counts != [1, 1])
}

fn split(group: &Region, around: &TurnedBox, counts: [usize; 2], stagger: f64) -> Vec<Region> {
    let strips = |axis: usize| -> Vec<Region> {
        let seams: Vec<Ring> =
            (0..=counts[axis]).map(|index| seam(around, axis, index, counts, stagger)).collect();
        let strip = |two: &[Ring]| {
            let ring = two[0].iter().chain(two[1].iter().rev()).copied().collect();
            Region::non_zero(&[ring]).mitred(-GLUE / 2.0)
        };
        seams.windows(2).map(strip).collect()
    };
    let [columns, rows] = [0, 1].map(strips);
    let tiles = columns.iter().flat_map(|column| {
        rows.iter().map(move |row| column.intersection(row).intersection(group))
    });
    tiles.filter(|tile| !tile.is_empty()).collect()
}

/// The line before strip `index`, counted along one axis of the box. The outermost lie beyond it.
fn seam(around: &TurnedBox, axis: usize, index: usize, counts: [usize; 2], stagger: f64) -> Ring {
    let (width, length) = (around.size[axis], around.size[1 - axis]);
    let pitch = (length / counts[1 - axis] as f64 / 1.5).clamp(KEY_PITCHES[0], KEY_PITCHES[1]);
    let place = match index {
        0 => -width / 2.0 - pitch,
        _ if index == counts[axis] => width / 2.0 + pitch,
        _ => width * ((index as f64 + stagger) / counts[axis] as f64 - 0.5),
    };
    let keys = (length / pitch / 2.0).ceil() as i32 + 2;
    let corner = |key: i32, [along, across]: [f64; 2]| {
        let point = Point::new(place + across * pitch, (f64::from(key) + along) * pitch);
        around.outside(if axis == 0 { point } else { point.yx() })
    };
    (-keys..=keys).flat_map(|key| KEY.map(|share| corner(key, share))).collect()
}

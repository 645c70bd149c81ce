//! The level faces of a stack, on which its joints should lie.

use super::planes::SLIVER;
use crate::model::{Share, Solid};

/// At most so many heights are looked at. A model in terraces has more than any plan could meet.
const MOST_LOOKS: usize = 80;

/// A face of fewer square millimetres is not worth a joint.
const LEAST_AREA: f64 = 20.0;

#[derive(Clone, Copy)]
pub(super) struct Ledge {
    pub(super) height: f64,
    pub(super) area: f64,
    /// A fitting ends there.
    pub(super) is_wanted: bool,
}

/// Those within a share, from the largest down.
pub(super) fn ledges(share: &Share) -> Vec<Ledge> {
    let (low, high) = share.bounds();
    let mut heights = share.ledges();
    heights.extend(share.borders());
    heights.retain(|&z| low.z + 2.0 * SLIVER < z && z < high.z - 2.0 * SLIVER);
    let ledge = |&height: &f64| {
        let [below, above] = [-SLIVER, SLIVER].map(|by| share.section(height + by));
        let step = below.minus(&above).union(&above.minus(&below));
        Ledge { height, area: step.opened(10.0 * SLIVER).area().round(), is_wanted: false }
    };
    let looked_at = heights.iter().step_by(heights.len().div_ceil(MOST_LOOKS).max(1));
    let mut all = Vec::from_iter(looked_at.map(ledge).filter(|ledge| ledge.area > LEAST_AREA));
    all.sort_by(|a, b| b.area.total_cmp(&a.area));
    all
}

/// The height, within half a pitch of 0, from which nodes that are `pitch` apart lie best on the
/// ledges. `end` is the area of the lower end, before which the foam would be sanded off.
pub(super) fn origin(ledges: &[Ledge], pitch: f64, end: f64) -> f64 {
    let off = |z: f64| z - (z / pitch).round() * pitch;
    let wrong = |origin: f64| {
        let each = ledges.iter().map(|ledge| ledge.area * off(ledge.height - origin).abs());
        each.sum::<f64>() + end * (-origin).rem_euclid(pitch)
    };
    let origins =
        ledges.iter().map(|ledge| off(ledge.height)).filter(|origin| origin.abs() > SLIVER);
    origins.fold(0.0, |best, next| if wrong(next) < 0.9 * wrong(best) { next } else { best })
}

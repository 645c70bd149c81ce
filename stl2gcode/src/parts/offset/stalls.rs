//! Keeps both ends of the wire moving: an end that stands still melts a hole.

use crate::geometry::Point;
use crate::ruled::Ruling;

/// The slower end moves at least this share of the faster end's way. On the EV3, which slows
/// such moves for its leaning motors, that is still over a tenth of the cutting speed.
const LEAST_SHARE: f64 = 0.13;

/// A stall spreads by one move each way in a round. This many free a fan of a dozen moves.
const ROUNDS: usize = 40;

/// Draws the two ends of each stalled track apart, the way that the other face goes.
pub(super) fn spread(wire: &mut [Ruling]) {
    for _ in 0..ROUNDS {
        let mut stalled = false;
        for i in 0..wire.len() {
            let j = if i + 1 < wire.len() { i + 1 } else { 0 };
            let (lower, upper) = (wire[j].lower - wire[i].lower, wire[j].upper - wire[i].upper);
            if let Some(half) = lacking(lower, upper) {
                (wire[i].lower, wire[j].lower, stalled) =
                    (wire[i].lower - half, wire[j].lower + half, true);
            } else if let Some(half) = lacking(upper, lower) {
                (wire[i].upper, wire[j].upper, stalled) =
                    (wire[i].upper - half, wire[j].upper + half, true);
            }
        }
        if !stalled {
            break;
        }
    }
}

/// Half of what the `slow` track lacks, and a little more, so that neighbours may take some back.
fn lacking(slow: Point, fast: Point) -> Option<Point> {
    let is_stalled = slow.norm_squared() < LEAST_SHARE * LEAST_SHARE * fast.norm_squared();
    is_stalled.then(|| {
        let way =
            if slow.norm() > 0.03 * fast.norm() { slow.normalize() } else { fast.normalize() };
        (way * (1.15 * LEAST_SHARE * fast.norm()) - slow) / 2.0
    })
}

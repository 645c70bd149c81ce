//! Removes the small loops that form in inside corners, where they would gouge the part.

use super::ruling::Ruling;
use crate::geometry::{Point, intersect};

/// Draws the rulings' ends on `face`, 0 or 1, back to the crossing of each such loop that is no
/// longer than `longest`. Only rulings that `bounds_foam` on that face are looked at.
pub(crate) fn untangle(
    ring: &mut [Ruling],
    face: usize,
    longest: f64,
    bounds_foam: impl Fn(usize) -> bool,
) {
    let count = ring.len();
    let mut track: Vec<Point> =
        ring.iter().map(|ruling| [ruling.lower, ruling.upper][face]).collect();
    let wrapped = |i: usize| if i < count { i } else { i - count };
    let length_of = |track: &[Point], i: usize| (track[wrapped(i + 1)] - track[i]).norm();
    let mut lengths: Vec<f64> = (0..count).map(|i| length_of(&track, i)).collect();
    for first in 0..count {
        let edge = |i: usize| (track[wrapped(i)], track[wrapped(i + 1)]);
        let (mut length, mut crossing) = (0.0, None);
        let (a, b) = edge(first);
        for last in first + 2..first + count / 2 + 1 {
            length += lengths[wrapped(last - 1)];
            if length > longest || !bounds_foam(wrapped(last)) {
                break;
            }
            let (c, d) = edge(last);
            // A crossing to the left is an outside corner, whose loop lies in the waste.
            if ((b - a).perp(&(c - a)) >= 0.0) & ((b - a).perp(&(d - a)) <= 0.0)
                && (b - a).perp(&(d - c)) < 0.0
                && let Some((share, _)) = intersect((a, b), (c, d))
            {
                crossing = Some((last, a + (b - a) * share));
            }
        }
        if let Some((last, point)) = crossing {
            (first + 1..=last).for_each(|i| track[wrapped(i)] = point);
            (first..=last).map(wrapped).for_each(|i| lengths[i] = length_of(&track, i));
        }
    }
    for (ruling, point) in ring.iter_mut().zip(track) {
        *[&mut ruling.lower, &mut ruling.upper][face] = point;
    }
}

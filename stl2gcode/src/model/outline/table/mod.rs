//! An airfoil from a table of coordinates, in any of the forms in which such tables are found.
//!
//! ```text
//! text -rows-> numbers -surfaces-> points from tail to tail -smooth-> a ring
//! ```

mod rows;
mod smooth;
mod surfaces;

use super::error::OutlineError;
use super::leading_edge;
use crate::geometry::{Point, Ring, bounds, edges, from_segment, turn};
use crate::job::Doubt;

pub(super) use rows::is_likely;

/// A table whose nose and tail are within this share of 0, 0 and of 1 or 100 is taken in its own
/// coordinates. Many have no point on the nose itself, or one just ahead of it.
const AS_DEFINED: f64 = 0.003;

/// A point is out of line if the outline turns there by this many radians, and back by a third of
/// that on both sides.
const SPIKE: f64 = 0.3;

/// A point of the table, with its line in the file.
type Entry = (usize, Point);

/// On a chord of 1 with the leading edge at the origin, and smoothed.
pub(super) fn ring(text: &str) -> Result<(Ring, Vec<Doubt>), OutlineError> {
    let (entries, mut doubts) = surfaces::from_tail_to_tail(rows::entries(text)?)?;
    let (low, high) = bounds(entries.iter().map(|entry| entry.1));
    let length = high.x - low.x;
    let points: Vec<Point> = entries.iter().map(|entry| (entry.1 - low) / length).collect();
    doubts.extend(spike(&points).map(|index| Doubt::OutOfLine { line: entries[index].0 }));

    let ring = smooth::smoothed(&points);
    let (own_origin, nose) = (-low / length, leading_edge(ring.iter()));
    let is_on_nose = (own_origin.x - nose.x).abs() < AS_DEFINED
        && edges(&ring).any(|(a, b)| from_segment(own_origin, a, b).norm() < AS_DEFINED / 3.0);
    let unit = [1.0, 100.0].into_iter().find(|unit| (high.x / unit - 1.0).abs() < AS_DEFINED);
    let (origin, chord) = match unit {
        Some(unit) if is_on_nose => (own_origin, unit / length),
        _ => (nose, bounds(ring.iter().copied()).1.x - nose.x),
    };
    Ok((ring.iter().map(|point| (point - origin) / chord).collect(), doubts))
}

/// A point that looks mistyped.
fn spike(points: &[Point]) -> Option<usize> {
    let is_spike = |five: &[Point]| {
        let [before, here, after] =
            [1, 2, 3].map(|i| turn(five[i] - five[i - 1], five[i + 1] - five[i]));
        let turns_back = |other: f64| -other * here.signum() > SPIKE / 3.0;
        let is_seen = from_segment(five[2], five[1], five[3]).norm() > AS_DEFINED;
        here.abs() > SPIKE && turns_back(before) && turns_back(after) && is_seen
    };
    points.windows(5).position(is_spike).map(|first| first + 2)
}

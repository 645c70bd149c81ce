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
use crate::geometry::{Point, Ring, bounds, edges, from_segment, signed_area, turn};
use crate::job::Doubt;

pub(super) use rows::is_likely;

/// A table whose nose and tail are within this share of 0, 0 and of 1 or 100 is taken in its own
/// coordinates. Many have no point on the nose itself, or one just ahead of it.
const AS_DEFINED: f64 = 0.003;

/// A point is out of line if the outline turns there by this many radians, and back by a third of
/// that on both sides.
const SPIKE: f64 = 0.3;

/// The points within this share of the chord from the tail lie behind any flap's hinge.
const TAIL: f64 = 0.05;

/// A point of the table, with its line in the file.
type Entry = (usize, Point);

/// On a chord of 1 with the leading edge at the origin, and smoothed.
pub(super) fn ring(text: &str) -> Result<(Ring, Vec<Doubt>), OutlineError> {
    let entries = rows::entries(text)?;
    if let Some(line) = stray_row(&entries, text) {
        return Err(OutlineError::StrayRow { line });
    }
    let (entries, mut doubts) = surfaces::from_tail_to_tail(entries)?;
    let (low, high) = bounds(entries.iter().map(|entry| entry.1));
    let length = high.x - low.x;
    let points: Vec<Point> = entries.iter().map(|entry| (entry.1 - low) / length).collect();
    let backwards: Vec<Point> = points.iter().rev().copied().collect();
    let at_an_end = || tail_spike(&points).or(tail_spike(&backwards).map(|i| points.len() - 1 - i));
    doubts.extend(
        spike(&points).or_else(at_an_end).map(|index| Doubt::OutOfLine { line: entries[index].0 }),
    );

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

/// The last line, if a blank one parts it from a table that is whole without it, and it lies
/// nowhere near that table's end.
fn stray_row(entries: &[Entry], text: &str) -> Option<usize> {
    let (&(line, point), rest) = entries.split_last()?;
    let (&(before, end), (low, high)) = (rest.last()?, bounds(rest.iter().map(|entry| entry.1)));
    let is_apart =
        before + 1 < line && text.lines().nth(line - 2).is_some_and(|own| own.trim().is_empty());
    let is_far = (point - end).norm() > TAIL * (high.x - low.x);
    let is_whole =
        || surfaces::from_tail_to_tail(rest.to_vec()).is_ok_and(|(_, doubts)| doubts.is_empty());
    (is_apart && is_far && is_whole()).then_some(line)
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

/// The same among the first two points, which lack neighbours on one side. A tail may be rounded or
/// closed there, or have an upright strip, but it does not otherwise bend outwards.
fn tail_spike(points: &[Point]) -> Option<usize> {
    let inwards = signed_area(points).signum();
    let bends_out = |three: &[Point]| {
        let (outer, inner) = (three[1] - three[0], three[2] - three[1]);
        let is_seen = outer.perp(&inner).abs() > AS_DEFINED * inner.norm();
        let is_slanted = outer.x != 0.0 && inner.x != 0.0;
        three[1].x > 1.0 - TAIL && -inwards * turn(outer, inner) > SPIKE && is_seen && is_slanted
    };
    points.windows(3).take(2).position(bends_out)
}

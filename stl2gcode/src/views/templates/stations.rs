//! The rulings that get a number.

use crate::geometry::{Point, edges, turn};
use crate::ruled::Ruling;

/// Stations stand this far apart on the longer face, in mm, on a loop up to `USUAL_COUNT` times
/// as long: near enough for two hands to keep in step.
const PITCH: f64 = 15.0;

/// A longer loop has this many, since more numbers only hurry the one who calls them.
const USUAL_COUNT: f64 = 40.0;

/// Even a dowel hole has this many.
const FEWEST: f64 = 4.0;

/// A turn of more than this many radians (35 degrees) is a corner, which both ends of the wire
/// must reach together.
const CORNER: f64 = 0.6;

/// Corners nearer than this, in mm, are one.
const NEAREST: f64 = 3.0;

/// A ruling, and the way that the loop runs there on each face.
#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub(super) ruling: Ruling,
    pub(super) headings: [Point; 2],
}

/// Every corner, and even steps from each corner to the next.
pub(super) fn stations(ring: &[Ruling]) -> Vec<Station> {
    let count = ring.len();
    let step = |i: usize, level: f64| ring[(i + 1) % count].at(level) - ring[i % count].at(level);
    let mut reached = vec![0.0];
    for (a, b) in edges(ring) {
        reached.push(
            reached[reached.len() - 1] + (b.lower - a.lower).norm().max((b.upper - a.upper).norm()),
        );
    }
    let whole = reached[count];
    let pitch = PITCH.max(whole / USUAL_COUNT).min(whole / FEWEST).max(NEAREST / 2.0);

    let is_corner = |&i: &usize| {
        [0.0, 1.0].iter().any(|&z| turn(step(i + count - 1, z), step(i, z)).abs() > CORNER)
    };
    let mut corners: Vec<f64> = (0..count).filter(is_corner).map(|i| reached[i]).collect();
    corners.dedup_by(|next, kept| *next - *kept < NEAREST);
    let first = corners.first().copied().unwrap_or(0.0);
    corners.retain(|&corner| corner > first && corner < first + whole - NEAREST);
    let stops = [&[first], &corners[..], &[first + whole]].concat();

    let ruling_at = |distance: f64| {
        let distance = distance.rem_euclid(whole.max(1e-9));
        let i = reached.partition_point(|&start| start <= distance).clamp(1, count) - 1;
        ring[i].towards(
            &ring[(i + 1) % count],
            (distance - reached[i]) / (reached[i + 1] - reached[i]).max(1e-9),
        )
    };
    let station = |distance: f64| {
        let (before, after) = (ruling_at(distance - 1.0), ruling_at(distance + 1.0));
        Station {
            ruling: ruling_at(distance),
            headings: [after.lower - before.lower, after.upper - before.upper],
        }
    };
    let between = |two: &[f64]| {
        let (start, length) = (two[0], two[1] - two[0]);
        let steps = (length / pitch).round().max(1.0);
        (0..steps as u32).map(move |k| start + length * f64::from(k) / steps)
    };
    stops.windows(2).flat_map(between).map(station).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::rectangle;

    #[test]
    fn the_corners_of_a_tapered_box_are_stations_and_those_between_divide_both_faces_alike() {
        let [lower, upper] =
            [60.0, 20.0].map(|width| rectangle(Point::zeros(), Point::new(width, 30.0)));
        let ring: Vec<_> =
            lower.into_iter().zip(upper).map(|(lower, upper)| Ruling { lower, upper }).collect();
        let found = stations(&ring);
        let across: Vec<_> =
            found[..7].iter().map(|s| [s.ruling.lower.x, s.ruling.upper.x]).collect();
        let expected = [[0, 0], [15, 5], [30, 10], [45, 15], [60, 20], [60, 20], [60, 20]];
        assert_eq!(across, expected.map(|pair| pair.map(f64::from)));
        assert_eq!(found.len(), 12);
    }
}

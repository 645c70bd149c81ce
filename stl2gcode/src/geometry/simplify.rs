//! Dropping the items of a closed ring that its shape does not need.

use std::array::from_fn;

use super::{Point, Ring, from_segment};

/// The ring with as few corners as keep it within `tolerance`.
pub(crate) fn simplified(ring: &[Point], tolerance: f64) -> Ring {
    essential(ring, tolerance, |&point, &a, &b| from_segment(point, a, b).norm_squared())
}

/// Douglas and Peucker's method on a closed ring. `squared_gap(item, a, b)` says how far an
/// item lies from the straight way between two others.
pub(crate) fn essential<T: Copy>(
    ring: &[T],
    tolerance: f64,
    squared_gap: impl Fn(&T, &T, &T) -> f64,
) -> Vec<T> {
    let count = ring.len();
    let (twice, mut gaps) = (ring.repeat(2), Vec::with_capacity(count));
    // The gaps are listed before they are compared, so that the processor works on several at once.
    let mut farthest = |from: usize, to: usize| {
        let [a, between @ .., b] = twice.get(from..=to).unwrap_or_default() else {
            return (from, 0.0);
        };
        gaps.clear();
        gaps.extend(between.iter().map(|item| squared_gap(item, a, b)));
        let widest = greatest(&gaps);
        let place = gaps.iter().position(|&gap| gap == widest && gap > 0.0);
        (place.map_or(from, |place| from + 1 + place), widest)
    };
    // The item farthest from any other is a real corner, so it is safe to keep.
    let first = farthest(0, count).0;
    let mut kept = Vec::new();
    let mut spans = if count > 0 { vec![(first, first + count)] } else { Vec::new() };
    while let Some((from, to)) = spans.pop() {
        match farthest(from, to) {
            (split, gap) if gap > tolerance * tolerance => {
                spans.extend([(split, to), (from, split)])
            }
            _ => kept.push(twice[from]),
        }
    }
    kept
}

/// Zero if there is none above that.
fn greatest(values: &[f64]) -> f64 {
    let greater = |most: f64, &value: &f64| if value > most { value } else { most };
    let (fours, rest) = values.as_chunks::<4>();
    let lanes = fours.iter().fold([0.0; 4], |most, four| from_fn(|i| greater(most[i], &four[i])));
    rest.iter().fold(lanes.iter().fold(0.0, greater), greater)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{rectangle, subdivided};

    #[test]
    fn a_finely_divided_rectangle_keeps_just_its_corners_wherever_it_starts() {
        let corners = rectangle(Point::zeros(), Point::new(30.0, 10.0));
        let mut ring = subdivided(&corners, 0.7);
        ring.rotate_left(5);
        let kept = simplified(&ring, 0.01);
        assert_eq!(kept.len(), 4);
        assert!(corners.iter().all(|corner| kept.contains(corner)));
    }
}

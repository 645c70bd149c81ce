//! Places the names on a sheet so that none prints over another.

use crate::geometry::Point;
use crate::views::web::Frame;

/// The mean width of a bold letter or digit, for a height of 1.
const LETTER_WIDTH: f64 = 0.6;

/// A name is tried up to this many lines above and below its part.
const MOST_LINES: i32 = 40;

/// The names placed so far.
pub(super) struct Labels {
    letter: f64,
    frame: Frame,
    /// The centre and half the size of each.
    taken: Vec<(Point, Point)>,
}

impl Labels {
    pub(super) fn new(letter: f64, frame: Frame) -> Labels {
        Labels { letter, frame, taken: Vec::new() }
    }

    /// The free place nearest to `at` for a name of so many letters, and half its size.
    pub(super) fn place(&mut self, at: Point, letters: usize) -> (Point, Point) {
        let half = Point::new(LETTER_WIDTH * letters as f64 + 0.4, 1.15) * self.letter / 2.0;
        let (least, most) = (self.frame.low + half, self.frame.high - half);
        let at = at.inf(&most).sup(&least);
        let lines =
            (0..=2 * MOST_LINES).map(|n| f64::from((n + 1) / 2 * if n % 2 == 1 { 1 } else { -1 }));
        let tries = lines.flat_map(|line| {
            [0.0, 1.0, -1.0, 2.0, -2.0].map(|step| at + Point::new(step * half.x, line * half.y))
        });
        let is_free = |place: &Point| {
            self.taken
                .iter()
                .all(|(other, size)| ((place - other).abs() - half - size).max() > -1e-9)
        };
        let place = tries.map(|place| place.inf(&most).sup(&least)).find(is_free).unwrap_or(at);
        self.taken.push((place, half));
        (place, half)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_parts_at_one_place_are_set_apart_within_the_drawing() {
        let frame = Frame { low: Point::zeros(), high: Point::new(200.0, 100.0) };
        let mut labels = Labels::new(10.0, frame);
        let placed: Vec<_> = (0..8).map(|_| labels.place(Point::new(20.0, 50.0), 13)).collect();
        for (index, (at, half)) in placed.iter().enumerate() {
            assert!((frame.low + half - at).max() < 1e-9 && (at + half - frame.high).max() < 1e-9);
            let is_clear = |(other, _): &(Point, Point)| {
                (at - other).x.abs() >= 78.0 || (at - other).y.abs() >= 10.0
            };
            assert!(placed[..index].iter().all(is_clear), "{placed:?}");
        }
    }
}

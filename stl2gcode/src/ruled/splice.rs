//! Cuts a loop along a ruled path. Away from the two crossings, its rulings stay as they are.

use super::loops::Loop;
use super::ruling::Ruling;
use crate::geometry::{Point, edges, intersect};

/// The two ends of the wire come back into step within this share of what is kept.
const MOST_REPAIRED: f64 = 0.2;

/// Places on a loop that are fewer millimetres apart are one.
const SAME: f64 = 0.01;

/// A loop, with places on it by the way from its first ruling. It goes round twice.
struct Measured {
    rulings: Vec<Ruling>,
    places: Vec<f64>,
}

impl Measured {
    fn new(ring: &[Ruling]) -> Measured {
        let rulings = [ring, ring, &ring[..1]].concat();
        let steps = rulings.windows(2).map(|two| two[0].travel(&two[1]));
        let sums = steps.scan(0.0, |sum, step| {
            *sum += step;
            Some(*sum)
        });
        Measured { places: [0.0].into_iter().chain(sums).collect(), rulings }
    }

    fn round(&self) -> f64 {
        self.places[self.places.len() / 2]
    }

    fn at(&self, place: f64) -> Ruling {
        let place = place.rem_euclid(self.round());
        let k = self.places.partition_point(|&own| own <= place).clamp(1, self.places.len() - 1);
        let length = (self.places[k] - self.places[k - 1]).max(f64::MIN_POSITIVE);
        self.rulings[k - 1].towards(&self.rulings[k], (place - self.places[k - 1]) / length)
    }

    /// Of the rulings between two places.
    fn between(&self, from: f64, to: f64) -> impl Iterator<Item = f64> {
        let shift = from - from.rem_euclid(self.round());
        self.places
            .iter()
            .map(move |own| own + shift)
            .filter(move |&own| from + SAME < own && own < to - SAME)
    }

    /// Where, on one face, a line from within the loop first leaves it.
    fn crossing(&self, [inner, outer]: [Ruling; 2], face: f64) -> Option<f64> {
        let leg = (inner.at(face), outer.at(face));
        let crossing = |(k, (a, b)): (usize, (Ruling, Ruling))| {
            let (way, share) = intersect(leg, (a.at(face), b.at(face)))?;
            let leaves = (leg.1 - leg.0).perp(&(b.at(face) - a.at(face))) > 0.0;
            leaves.then(|| (way, self.places[k] + share * (self.places[k + 1] - self.places[k])))
        };
        let once = &self.rulings[..self.rulings.len() / 2];
        edges(once)
            .enumerate()
            .filter_map(crossing)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|own| own.1)
    }

    /// The rulings from one pair of places, on the lower and on the upper face, to just before another.
    fn paired(&self, from: [f64; 2], to: [f64; 2]) -> impl Iterator<Item = Ruling> {
        let of_face = |face: usize| {
            self.between(from[face], to[face])
                .map(move |own| (own - from[face]) / (to[face] - from[face]))
        };
        let mut shares = Vec::from_iter([0.0].into_iter().chain(of_face(0)).chain(of_face(1)));
        shares.sort_by(f64::total_cmp);
        shares
            .dedup_by(|next, kept| (*next - *kept) * (to[0] - from[0]).max(to[1] - from[1]) < SAME);
        let is_none = (to[0] - from[0]).max(to[1] - from[1]) < SAME;
        shares.into_iter().filter(move |_| !is_none).map(move |share| {
            let [lower, upper] =
                [0, 1].map(|face| self.at(from[face] + share * (to[face] - from[face])));
            Ruling { lower: lower.lower, upper: upper.upper }
        })
    }
}

/// What lies on the left of a path, which begins and ends outside the loop and has its other rulings
/// within. `None` if it does not cross both faces so.
pub(crate) fn left_of(ring: &[Ruling], path: &[Ruling]) -> Option<Loop> {
    let (own, last) = (Measured::new(ring), path.len() - 1);
    let round = own.round();
    // The loop is kept from where the path leaves it to where the path enters it.
    let ends = |leg: [Ruling; 2]| {
        let (lower, upper) = (own.crossing(leg, 0.0)?, own.crossing(leg, 1.0)?);
        Some([lower, upper - round * ((upper - lower) / round).round()])
    };
    let (from, to) = (ends([path[last - 1], path[last]])?, ends([path[1], path[0]])?);
    let laps = ((from[0] - to[0]) / round).ceil() * round;
    let to = to.map(|place| place + laps);
    let (first, end) = (from[0].max(from[1]), to[0].min(to[1]));
    (first < end).then_some(())?;
    // The end that is behind catches up at twice the other's speed, and neither stands still.
    let way = |[a, b]: [f64; 2]| (a - b).abs().min(MOST_REPAIRED * (end - first));
    let (first, end) = ([first + way(from); 2], [end - way(to); 2]);
    let entry = Ruling { lower: own.at(to[0]).lower, upper: own.at(to[1]).upper };
    let kept = own.paired(from, first).chain(own.paired(first, end)).chain(own.paired(end, to));
    Some(kept.chain([entry]).chain(path[1..last].iter().copied()).collect())
}

/// The least and the greatest y of the stretch of the line x = 0 that lies within a loop, and is
/// nearest to the origin.
pub(crate) fn across(track: &[Point]) -> Option<[f64; 2]> {
    let crossing = edges(track).filter(|(a, b)| (a.x < 0.0) != (b.x < 0.0));
    let mut all =
        Vec::from_iter(crossing.map(|(a, b)| (a.y + (b.y - a.y) * a.x / (a.x - b.x), a.x < b.x)));
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let within = all.windows(2).filter(|two| two[0].1 && !two[1].1).map(|two| [two[0].0, two[1].0]);
    within.min_by(|a, b| (a[0] + a[1]).abs().total_cmp(&(b[0] + b[1]).abs()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::rectangle;
    use crate::ruled::section_of;

    #[test]
    fn a_notch_that_slants_across_the_rulings_takes_its_own_area_at_every_level() {
        let plank: Loop = rectangle(Point::zeros(), Point::new(100.0, 10.0))
            .into_iter()
            .map(Ruling::upright)
            .collect();
        let slanted =
            |[x, y]: [f64; 2]| Ruling { lower: Point::new(x, y), upper: Point::new(x + 20.0, y) };
        let path = [[40.0, -1.0], [40.0, 8.0], [45.0, 8.0], [45.0, -1.0]].map(slanted);
        let notched = [left_of(&plank, &path).unwrap()];
        for level in [0.0, 0.3, 1.0] {
            assert!((section_of(&notched, level).area() - 960.0).abs() < 0.01);
        }
    }
}

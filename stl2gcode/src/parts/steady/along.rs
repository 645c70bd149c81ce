//! An open path of rulings, with places along it.

use crate::ruled::Ruling;

/// A place is the travel from the first ruling.
pub(super) struct Along<'a> {
    rulings: &'a [Ruling],
    places: Vec<f64>,
}

impl<'a> Along<'a> {
    /// There must be two rulings or more.
    pub(super) fn new(rulings: &'a [Ruling]) -> Along<'a> {
        let mut places = vec![0.0];
        for (i, pair) in rulings.windows(2).enumerate() {
            places.push(places[i] + pair[0].travel(&pair[1]).max(1e-9));
        }
        Along { rulings, places }
    }

    /// Where ruling `index` is.
    pub(super) fn place(&self, index: usize) -> f64 {
        self.places[index]
    }

    /// The index of the move on which a place lies; beyond the path, the first or the last.
    fn move_at(&self, place: f64) -> usize {
        self.places[1..self.places.len() - 1].partition_point(|&start| start <= place)
    }

    pub(super) fn at(&self, place: f64) -> Ruling {
        let i = self.move_at(place);
        let share = (place - self.places[i]) / (self.places[i + 1] - self.places[i]);
        self.rulings[i].towards(&self.rulings[i + 1], share.clamp(0.0, 1.0))
    }

    /// The path from one place to a later one.
    pub(super) fn between(&self, from: f64, to: f64) -> Vec<Ruling> {
        let passed = &self.rulings[self.move_at(from) + 1..=self.move_at(to.max(from))];
        [&[self.at(from)], passed, &[self.at(to)]].concat()
    }

    /// The rulings of all the moves that come within `range` of a place.
    pub(super) fn near(&self, place: f64, range: f64) -> &'a [Ruling] {
        &self.rulings[self.move_at(place - range)..=self.move_at(place + range) + 1]
    }
}

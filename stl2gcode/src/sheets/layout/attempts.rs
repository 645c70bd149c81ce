//! Packs one batch of parts in many ways, and keeps the tightest.

use rayon::prelude::*;

use super::nest::{Nest, Spot, Weights};
use super::raster::Raster;

/// Attempts with different weights. A fixed number, and not a time, so that the layout is the same
/// on every computer.
const FIRST_ATTEMPTS: u32 = 16;

/// Then, this many times over, the best so far is tried again with [`SWAPS`] changes of order.
const ROUNDS: u32 = 10;
const SWAPS: u32 = 6;

/// The rounds end sooner when this many in a row have gained nothing.
const MOST_IDLE: u32 = 4;

/// Parts go largest first, but each first attempt misjudges their areas by up to this share.
const SHUFFLE: f64 = 0.5;

/// A part's index, and each way that it may lie.
pub(super) type Item = (usize, Vec<Raster>);

struct Attempt<'a> {
    order: Vec<&'a Item>,
    weights: Weights,
    /// The sheet and the spot of each piece so far.
    spots: Vec<(usize, Spot<'a>)>,
    nests: Vec<Nest>,
}

/// The batch added to the open sheet and to new ones: fewest sheets, then least of their length.
pub(super) fn tightest(batch: &[Item], open: Option<&Nest>, empty: &Nest) -> Vec<Nest> {
    let first = |number: u32| {
        let dial = |step: f64| spread(number, step);
        let weights =
            Weights { length: dial(0.755), height: 0.3 * dial(0.570), gap: 2.5 * dial(0.430) };
        let size = |(index, rasters): &Item| {
            let area = rasters.iter().map(|raster| raster.area).fold(f64::INFINITY, f64::min);
            area * (1.0 + SHUFFLE * dial(((index % 64 + 2) as f64).sqrt() + 0.123))
        };
        let mut order: Vec<&Item> = batch.iter().collect();
        order.sort_by(|a, b| size(b).total_cmp(&size(a)));
        Attempt { order, weights, spots: Vec::new(), nests: Vec::new() }.finished(open, empty)
    };
    let mut best = least((0..FIRST_ATTEMPTS).into_par_iter().map(first).collect());
    let mut idle = 0;
    for round in (0..ROUNDS).take(batch.len() - 1) {
        let swapped = |swap: u32| best.swapped(1 + round * SWAPS + swap).finished(open, empty);
        let mut attempts: Vec<Attempt> = (0..SWAPS).into_par_iter().map(swapped).collect();
        attempts.insert(0, best);
        let before = attempts[0].cost();
        best = least(attempts);
        idle = if best.cost() < before { 0 } else { idle + 1 };
        if idle == MOST_IDLE {
            break;
        }
    }
    best.nests
}

/// Numbers from 0 to 1 that fill that range evenly, for a `step` far from any simple fraction.
fn spread(number: u32, step: f64) -> f64 {
    (f64::from(number) * step).fract()
}

fn least(attempts: Vec<Attempt>) -> Attempt {
    let better = |a: &Attempt, b: &Attempt| {
        a.cost().0.cmp(&b.cost().0).then(a.cost().1.total_cmp(&b.cost().1))
    };
    attempts.into_iter().min_by(better).expect("there is always an attempt")
}

impl<'a> Attempt<'a> {
    /// Its sheets, and what they cost in millimetres of their length.
    fn cost(&self) -> (usize, f64) {
        (self.nests.len(), self.nests.iter().map(Nest::cost).sum())
    }

    /// The same up to one piece, which changes places with a later one.
    fn swapped(&self, number: u32) -> Attempt<'a> {
        let count = self.order.len();
        let first = (spread(number, 0.618_034) * (count - 1) as f64) as usize;
        let second =
            first + 1 + (spread(number, 0.414_214) * (count - 1 - first).min(8) as f64) as usize;
        let mut order = self.order.clone();
        order.swap(first, second);
        Attempt {
            order,
            weights: self.weights,
            spots: self.spots[..first].to_vec(),
            nests: Vec::new(),
        }
    }

    /// With every piece on a sheet: in its spot if it has one already.
    fn finished(mut self, open: Option<&Nest>, empty: &Nest) -> Attempt<'a> {
        self.nests.extend(open.cloned());
        for (step, (index, rasters)) in self.order.iter().enumerate() {
            if step == self.spots.len() {
                let mut sheets = self.nests.iter().chain([empty]).enumerate();
                let found = sheets
                    .find_map(|(sheet, nest)| Some((sheet, nest.spot(rasters, self.weights)?)));
                self.spots.push(found.expect("a part has rasters only for poses that fit a sheet"));
            }
            let (sheet, spot) = self.spots[step];
            self.nests.extend((sheet == self.nests.len()).then(|| empty.clone()));
            self.nests[sheet].put(*index, &spot);
        }
        self
    }
}

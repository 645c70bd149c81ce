//! What the fittings ask of the joints, and the price of not having it.

use nalgebra::{Matrix4, Point3};

use super::ledges::Ledge;
use super::objective::PART;
use crate::fittings::{FLUSH, Stop};
use crate::model::Claim;

/// A fitting that has to grow, and each millimetre by which it does. No count of parts outweighs that.
const GROWN: [f64; 2] = [100_000.0, 2_000.0];

/// A hatch should have no more layers than this, and each that is too thin for that costs so much more.
const HATCH_LAYERS: f64 = 4.0;
const THIN_IN_HATCH: f64 = 12.0 * PART;

/// A stop within so many millimetres of a stack's end is on it.
const AT_END: f64 = 2.0;

/// A stop counts as a ledge of so many square millimetres, which is more than most have.
const AS_LEDGE: f64 = 20_000.0;

/// In the job's own frame.
#[derive(Default)]
pub(super) struct Wishes {
    pub(super) stops: Vec<Stop>,
    pub(super) hatches: Vec<[Stop; 2]>,
    /// The two ends of each line along which the wire is to lie.
    pub(super) lines: Vec<[Point3<f64>; 2]>,
}

/// Those of one stack, as heights.
pub(super) struct Wanted {
    /// Each with the sign of the way in which its fitting would grow.
    stops: Vec<(f64, f64)>,
    hatches: Vec<[f64; 2]>,
}

impl Wishes {
    pub(super) fn of_stack(&self, claim: &Claim, to_stack: &Matrix4<f64>, length: f64) -> Wanted {
        let own = |stop: &Stop| {
            Some(stop.moved(to_stack)).filter(|own| own.is_level() && claim.holds(&stop.at))
        };
        let stops = self.stops.iter().filter_map(own).map(|own| (own.at.z, own.outward.z.signum()));
        let hatch = |[a, b]: &[Stop; 2]| {
            own(a).zip(own(b)).map(|(a, b)| [a.at.z.min(b.at.z), a.at.z.max(b.at.z)])
        };
        Wanted {
            stops: stops.filter(|own| (AT_END..length - AT_END).contains(&own.0)).collect(),
            hatches: self.hatches.iter().filter_map(hatch).collect(),
        }
    }
}

impl Wanted {
    pub(super) fn ledges(&self) -> impl Iterator<Item = Ledge> {
        self.stops.iter().map(|&(height, _)| Ledge { height, area: AS_LEDGE, is_wanted: true })
    }

    /// How many more layers a stack may need for them.
    pub(super) fn joints(&self) -> f64 {
        self.stops.len() as f64
    }

    /// Of a layer between two heights. One that ends within `pitch` before a stop pays for that at once,
    /// since the search keeps only one way to each node.
    pub(super) fn price(&self, [bottom, top]: [f64; 2], pitch: f64) -> f64 {
        let grown = |&(height, sign): &(f64, f64)| {
            let is_missed =
                bottom + FLUSH < height && height < top + pitch && (height - top).abs() > FLUSH;
            let way = match (sign > 0.0, height < top) {
                (true, true) => top - height,
                (false, true) => height - bottom,
                (true, false) => top - bottom,
                (false, false) => 0.0,
            };
            f64::from(is_missed) * (GROWN[0] * f64::from(height < top) + GROWN[1] * (way + pitch))
        };
        let parted = |&[from, to]: &[f64; 2]| {
            let is_thin = (top - bottom) * HATCH_LAYERS < to - from - FLUSH;
            f64::from(from + FLUSH < top && bottom + FLUSH < to)
                * (PART + THIN_IN_HATCH * f64::from(is_thin))
        };
        self.stops.iter().map(grown).chain(self.hatches.iter().map(parted)).sum()
    }
}

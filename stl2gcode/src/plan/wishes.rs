//! What the fittings ask of the joints, and the price of not having it.

use nalgebra::{Matrix4, Point3};

use super::ledges::Ledge;
use super::objective::{PART, SHORTEST_PANEL};
use crate::fittings::{Ending, FLUSH, Stop};
use crate::job::to_microns;
use crate::model::Claim;

/// A fitting that has to grow, and each millimetre by which it does. No count of parts outweighs that.
const GROWN: [f64; 2] = [100_000.0, 2_000.0];

/// It counts as so many times that in wrong volume too, so that no tolerance outweighs it either.
const AS_VOLUME: f64 = 1.0;

/// Each layer of a hatch should pass one of these shares of its length, so that it has four at most.
/// One that does not costs so much more.
const HATCH_MARKS: [f64; 4] = [0.125, 0.375, 0.625, 0.875];
const SPARE_IN_HATCH: f64 = 30.0 * PART;

/// A hole that ends within so many millimetres of a joint ends on it.
const NEAR: f64 = 1.9;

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
    /// Each with the sign of the way in which its fitting would grow, or 0 if that may be either.
    stops: Vec<(f64, f64)>,
    hatches: Vec<[f64; 2]>,
}

impl Wishes {
    pub(super) fn of_stack(&self, claim: &Claim, to_stack: &Matrix4<f64>, length: f64) -> Wanted {
        let own = |stop: &Stop| {
            Some(stop.moved(to_stack)).filter(|own| own.is_level() && claim.holds(&stop.at))
        };
        let mut joints = vec![0.0, length];
        let stops = self.stops.iter().filter_map(own).filter_map(|stop| {
            let sign = if stop.ending == Ending::Hinge { 0.0 } else { stop.outward.z.signum() };
            Some((add_joint(&mut joints, &stop, [0.0, length])?, sign))
        });
        let hatch = |[a, b]: &[Stop; 2]| {
            own(a).zip(own(b)).map(|(a, b)| [a.at.z.min(b.at.z), a.at.z.max(b.at.z)])
        };
        Wanted { stops: stops.collect(), hatches: self.hatches.iter().filter_map(hatch).collect() }
    }
}

/// Adds the height at which a stop should have its joint, unless one of the `joints` will do. A hole runs
/// on a little rather than leave a slice of a wing.
pub(super) fn add_joint(joints: &mut Vec<f64>, stop: &Stop, [low, high]: [f64; 2]) -> Option<f64> {
    let (at, sign) = (stop.at.z, stop.outward.z.signum());
    let ways = || joints.iter().map(|height| (height - at) * sign);
    let behind = ways().filter(|&way| way < -NEAR).fold(f64::MIN, f64::max);
    let further =
        if stop.ending == Ending::Hole { (behind + SHORTEST_PANEL).max(0.0) } else { 0.0 };
    let served = match stop.ending {
        Ending::Face => -FLUSH..FLUSH,
        Ending::Hole => -NEAR..further + SHORTEST_PANEL,
        Ending::Hinge => -SHORTEST_PANEL..SHORTEST_PANEL,
    };
    ((low..high).contains(&at) && ways().all(|way| !served.contains(&way))).then_some(())?;
    joints.push(to_microns(at + sign * further));
    joints.last().copied()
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
    /// since the search keeps only one way to each node. A millimetre of work is worth `price` cubic millimetres.
    pub(super) fn price(&self, [bottom, top]: [f64; 2], pitch: f64, price: f64) -> f64 {
        let grown = |&(height, sign): &(f64, f64)| {
            let is_missed =
                bottom + FLUSH < height && height < top + pitch && (height - top).abs() > FLUSH;
            let way = match (sign, height < top) {
                (0.0, _) => (top - height).abs().min(height - bottom),
                (1.0, true) => top - height,
                (_, true) => height - bottom,
                (1.0, false) => top - bottom,
                (_, false) => height - top,
            };
            f64::from(is_missed) * (GROWN[0] * f64::from(height < top) + GROWN[1] * (way + pitch))
        };
        let parted = |&[from, to]: &[f64; 2]| {
            let is_spare = HATCH_MARKS
                .iter()
                .all(|share| !(bottom..top).contains(&(from + share * (to - from) - FLUSH)));
            f64::from(from + FLUSH < top && bottom + FLUSH < to)
                * (PART + SPARE_IN_HATCH * f64::from(is_spare))
        };
        self.stops.iter().map(grown).chain(self.hatches.iter().map(parted)).sum::<f64>()
            * (1.0 + AS_VOLUME / price)
    }
}

//! The way from the origin to the first loop, and what makes one move better than another.
//!
//! The wire starts upright. If it took up a long lean on its way through the foam, one end would
//! crawl and melt a hole. So it takes up the lean in the air along an edge of the sheet.

use super::contour::Port;
use super::laid::LaidSheet;
use crate::geometry::Point;
use crate::ruled::Ruling;

/// A move costs this much more for each millimetre that the lean changes along it: a swing
/// on the spot is slow, and melts a hole.
const SWING_COST: f64 = 0.5;

/// An end crawls if it goes under this share of the mean of both ends' ways. The kerf is expected
/// to grow with about the root of the slowing, so from here it is nearly twice as wide.
const CRAWL: f64 = 0.3;

/// Each millimetre that an end falls short of that costs this much. A link on which one end stands
/// still then loses to one that is ten times as long.
const CRAWL_COST: f64 = 30.0;

/// The wire runs along the sheet's edge this many millimetres from the origin's own line, where
/// the travel of most machines ends.
pub(super) const LANE: f64 = 0.5;

/// From the air to the first loop of a tree.
#[derive(Clone, Copy)]
pub(super) struct WayIn {
    /// Where the wire sets out for the foam: the origin, or a place along an edge of the sheet.
    pub(super) gate: Ruling,
    /// Where its last move to the loop begins.
    pub(super) lead: Ruling,
    pub(super) port: Port,
}

impl WayIn {
    /// In one straight move.
    pub(super) fn from_gate(gate: Ruling, port: Port) -> WayIn {
        WayIn { gate, lead: gate, port }
    }
}

/// The length of a move, with a price on its swing.
pub(super) fn cost(from: &Ruling, to: &Ruling) -> f64 {
    from.travel(to) + SWING_COST * (to.lean() - from.lean()).norm()
}

/// The same for a move through waste, with a price on an end that crawls.
pub(super) fn link_cost(from: &Ruling, to: &Ruling) -> f64 {
    cost(from, to) + CRAWL_COST * lag(from, to)
}

/// By how many millimetres the slower end falls short of not crawling.
pub(super) fn lag(from: &Ruling, to: &Ruling) -> f64 {
    let slower = (to.lower - from.lower).norm().min((to.upper - from.upper).norm());
    (CRAWL * from.travel(to) - slower).max(0.0)
}

/// Each place in the air from which the wire may go straight to `goal`, with the cost of the whole
/// way. The origin is the only one unless an end would crawl from there.
pub(super) fn gates(goal: &Ruling, sheet: &LaidSheet) -> Vec<(f64, Ruling)> {
    let (start, origin) = (sheet.workspace.start, Ruling::upright(sheet.workspace.start));
    let mut gates = vec![(link_cost(&origin, goal), origin)];
    for along in (0..2).filter(|_| lag(&origin, goal) > 0.0) {
        // The lean across the edge has no room in the air, so both ends run on while it grows.
        let run = goal.lean()[1 - along].abs();
        for slide in [0.0, -0.25 * run, 0.25 * run] {
            let in_lane = |end: Point| {
                Point::from_fn(
                    |axis, _| if axis == along { end[axis] + slide } else { start[axis] + LANE },
                )
            };
            let gate = Ruling { lower: in_lane(goal.lower), upper: in_lane(goal.upper) };
            if (gate.lower.inf(&gate.upper) - start).min() >= 0.0 && sheet.allows(&gate) {
                gates.push((origin.travel(&gate) + link_cost(&gate, goal), gate));
            }
        }
    }
    gates
}

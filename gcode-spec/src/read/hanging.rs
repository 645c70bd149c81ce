//! A move of four cords, as the straight moves of the wire that follow it.

use crate::cords::Cords;
use crate::step::Action;
use crate::wire::Wire;

/// How far the wire may be from where the cords put it, in mm. It is above what our own moves sag,
/// so each of those is read as one.
const TOLERANCE: f64 = 0.015;

/// Enough for a move of several metres; it bounds the work on one that grazes the anchors' line.
const MOST_PARTS: f64 = 2000.0;

/// `from` and the end of `action` are positions of the axes. `None` where two cords cannot meet.
pub(super) fn of_the_wire(cords: &Cords, from: Wire, action: Action) -> Option<Vec<Action>> {
    let Action::Move { to, seconds, rapid } = action else { return Some(vec![action]) };
    let parts = cords.parts(cords.wire(from)?, cords.wire(to)?, TOLERANCE).ceil();
    let parts = if parts > 1.0 { parts.min(MOST_PARTS) as u32 } else { 1 };
    let part = |k: u32| {
        let axes = if k == parts { to } else { from.towards(&to, f64::from(k) / f64::from(parts)) };
        Some(Action::Move { to: cords.wire(axes)?, seconds: seconds / f64::from(parts), rapid })
    };
    (1..=parts).map(part).collect()
}

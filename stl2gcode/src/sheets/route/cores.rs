//! The route round wing cores, which lie one above the other with their tails to the left.
//!
//! Each core is cut on its own, from the lowest up. The wire comes in along the chord to the middle
//! of the trailing edge, and goes over the top, with the holes on its way, and back underneath. It
//! then runs straight on out of the foam, and so neither turns nor slows beside a thin edge.

use super::approach::{LANE, WayIn};
use super::clearance::{Obstacles, Rule};
use super::contour::{Contour, Port};
use super::hanging::Hung;
use super::laid::LaidSheet;
use crate::geometry::Point;
use crate::ruled::Ruling;

/// The wire keeps its lean for this many millimetres behind a tail. It takes up that lean, and so
/// goes slowly at one end, only where its heat cannot reach the core.
pub(crate) const RUN_OUT: f64 = 8.0;

/// The wire goes round a block this many millimetres clear of it.
pub(crate) const AIR: f64 = 3.0;

/// Loops run counter-clockwise, so from the tail the top comes first this way round.
const TOP_FIRST: f64 = -1.0;

/// The wire is past the edge, and on a surface, once it heads within this cosine of the chord.
const ALONG: f64 = 0.9;

/// On an edge as thick as the kerf, that is within this many kerfs of its middle. The way in has
/// then cut all of the edge's face.
const THIN: f64 = 1.2;

/// A way in to the tail of each outer loop. Or else a loop that has none.
pub(super) fn hung(
    contours: &[Contour],
    members: &[usize],
    obstacles: &Obstacles,
) -> Result<Hung, usize> {
    let (sheet, mut hung) =
        (obstacles.sheet, Hung { starts: vec![None; contours.len()], ..Hung::default() });
    for &index in members {
        let port = Port::new(contours, index, contours[index].end(-1.0, sheet.workspace.kerf));
        let gate = at_x(port.ruling, LANE);
        let lead = run_out(port.ruling, -1.0, sheet);
        let is_clear = |from: Ruling, to: Ruling| obstacles.allow(&from, &to, Rule::Tight);
        let is_shunned = sheet.shunning(&lead, &port.ruling) > 0.0;
        if is_shunned
            || !sheet.allows(&gate)
            || !is_clear(gate, lead)
            || !is_clear(lead, port.ruling)
        {
            return Err(index);
        }
        hung.starts[index] = Some((port, TOP_FIRST));
        hung.ways_in.push(WayIn { gate, lead, port });
    }
    hung.ways_in.sort_by(|a, b| a.gate.at(0.5).y.total_cmp(&b.gate.at(0.5).y));
    Ok(hung)
}

/// Cuts short a `trip` round a core, so that it does not come round a thin edge a second time.
pub(super) fn leave_straight(
    trip: &mut Vec<Ruling>,
    way: &WayIn,
    contour: &Contour,
    sheet: &LaidSheet,
) {
    let last =
        surface_begins(contour, way.port.place, -TOP_FIRST, sheet).map(|place| contour.at(place));
    if let Some(at) = last.and_then(|last| trip.iter().rposition(|own| own.travel(&last) < 1e-6)) {
        trip.truncate(at + 1);
        trip.push(way.lead);
    }
}

/// From behind the tail of a core that is cut, out at its nose, and round the block to the lane.
///
/// The way in has parted the beds at the rear. The core has dropped by now, so the wire passes above
/// it, in the slot. The upper bed comes loose only as the wire leaves the foam.
pub(super) fn part_beds(way: &WayIn, contour: &Contour, sheet: &LaidSheet) -> Vec<Ruling> {
    let (tail, high) = (way.port.place, sheet.workspace.high);
    let first = surface_begins(contour, tail, TOP_FIRST, sheet).unwrap_or(tail);
    let nose = contour.snapped(contour.end(1.0, sheet.workspace.kerf));
    let mut path = vec![contour.at(first)];
    path.extend(contour.between(first, first + TOP_FIRST * contour.way(first, nose, TOP_FIRST)));
    path.push(run_out(contour.at(nose), 1.0, sheet));
    path.push(at_x(contour.at(nose), high.x + AIR));
    let home = |y: f64| [high.x + AIR, LANE].map(|x| Ruling::upright(Point::new(x, y)));
    let over = home(high.y + AIR);
    path.extend(if over.iter().all(|ruling| sheet.allows(ruling)) { over } else { home(LANE) });
    path
}

/// The first ruling, this `way` round from the tail, from which the wire runs along the chord on
/// both faces. `None` on a thick edge.
fn surface_begins(contour: &Contour, tail: f64, way: f64, sheet: &LaidSheet) -> Option<f64> {
    let gone = |place: f64| contour.way(tail, place, way);
    let is_along = |&place: &f64| {
        let (from, to) = (contour.at(place), contour.at(place + way * 1e-3));
        [to.lower - from.lower, to.upper - from.upper]
            .iter()
            .all(|step| step.x > ALONG * step.norm())
    };
    let near = contour.places().filter(|&place| gone(place) < THIN * sheet.workspace.kerf);
    near.filter(is_along).min_by(|&a, &b| gone(a).total_cmp(&gone(b)))
}

/// The ruling moved along the chord, to the left or the right, as far as the machine allows.
fn run_out(ruling: Ruling, side: f64, sheet: &LaidSheet) -> Ruling {
    let moved = |share: f64| {
        let by = Point::x() * side * RUN_OUT * share;
        Ruling { lower: ruling.lower + by, upper: ruling.upper + by }
    };
    let is_allowed = |own: &Ruling| own.lower.x.min(own.upper.x) >= LANE && sheet.allows(own);
    [1.0, 0.5, 0.25].into_iter().map(moved).find(is_allowed).unwrap_or(ruling)
}

/// With each end at its own height.
fn at_x(ruling: Ruling, x: f64) -> Ruling {
    Ruling { lower: Point::new(x, ruling.lower.y), upper: Point::new(x, ruling.upper.y) }
}

//! Walks the tree of loops and links, out and back, as one path.
//!
//! The wire leaves a loop at each link, finishes all that lies beyond it, and returns. So a loop
//! closes only after its holes, the parts inside those, and every part reached through it.

use super::approach::WayIn;
use super::contour::{Contour, Port};
use super::cores;
use super::laid::{LaidSheet, Stance};
use super::links::{Branches, Tree};
use crate::ruled::Ruling;

/// Millimetres that an eased link goes at full speed at each end: more than any kerf widens.
const EASING: f64 = 2.0;

enum Task {
    Follow(Vec<Ruling>),
    /// Go to this port, from that loop or from the gate, and cut everything beyond it.
    Visit(Port, Option<usize>),
}

/// From the origin back to it.
pub(super) fn path(
    contours: &[Contour],
    tree: &Tree,
    branches: &Branches,
    tabs: &[Option<[f64; 2]>],
    sheet: &LaidSheet,
) -> Vec<Ruling> {
    let start = Ruling::upright(sheet.workspace.start);
    let mut path = vec![Ruling::default(), start];
    for way in &tree.ways_in {
        let (contour, is_held) = (&contours[way.port.contour], tabs[way.port.contour].is_some());
        let mut trip = trip(way, contours, tree, branches, tabs, sheet);
        if sheet.holds_cores() && !is_held {
            cores::leave_straight(&mut trip, way, contour, sheet);
        }
        path.extend([way.gate].into_iter().chain(trip));
        path.extend(match sheet.stance {
            Stance::Beds => cores::part_beds(way, contour, sheet),
            _ => vec![way.gate],
        });
    }
    path.extend([start, Ruling::default()]);
    path.dedup_by(|a, b| a.travel(b) < 1e-6);
    path
}

/// Through one tree, from the lead of its way in and back there. Where a slow wire melts more,
/// links through waste are divided by [`easing`].
fn trip(
    way: &WayIn,
    contours: &[Contour],
    tree: &Tree,
    branches: &Branches,
    tabs: &[Option<[f64; 2]>],
    sheet: &LaidSheet,
) -> Vec<Ruling> {
    let (mut path, mut tasks) = (vec![way.lead], vec![Task::Visit(way.port, None)]);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Follow(rulings) => path.extend(rulings),
            Task::Visit(port, parent) => {
                let from = path[path.len() - 1];
                let is_slit = parent
                    .is_some_and(|parent| contours[parent].part == contours[port.contour].part);
                let way = if sheet.melts_when_slow && !is_slit {
                    easing(&from, &port.ruling, sheet)
                } else {
                    tree.detours[port.contour].clone()
                };
                path.extend(way.iter().chain([&port.ruling]));
                tasks.push(Task::Follow(way.into_iter().rev().chain([from]).collect()));
                let onward: Vec<_> = branches[port.contour]
                    .iter()
                    .filter(|(_, far)| Some(far.contour) != parent)
                    .copied()
                    .collect();
                let settled = tree.directions[port.contour];
                let direction = (
                    settled.unwrap_or_else(|| way_round(contours, port, &onward)),
                    settled.is_some(),
                );
                tasks.extend(
                    round(&contours[port.contour], port, direction, &onward, tabs[port.contour])
                        .into_iter()
                        .rev(),
                );
            }
        }
    }
    path
}

/// Two rulings that divide a link so that both ends of the wire leave and arrive at full speed.
/// The end with the shorter way then does its lingering in the waste, and not beside a part.
/// That changes the lean, so it is made shorter where the tilt or the travel has no workspace for it.
fn easing(from: &Ruling, to: &Ruling, sheet: &LaidSheet) -> Vec<Ruling> {
    let (lower, upper) = (to.lower - from.lower, to.upper - from.upper);
    let longest = (0.4 * lower.norm().min(upper.norm())).min(EASING);
    let beside = |(end, way): (&Ruling, f64)| {
        let moved = |share: f64| Ruling {
            lower: end.lower + lower.cap_magnitude(share * longest) * way,
            upper: end.upper + upper.cap_magnitude(share * longest) * way,
        };
        [1.0, 0.5, 0.25].into_iter().map(moved).find(|ruling| sheet.allows(ruling))
    };
    [(from, 1.0), (to, -1.0)].into_iter().filter_map(beside).collect()
}

/// The tasks that cut one loop, from `entry` back to it.
fn round(
    contour: &Contour,
    entry: Port,
    (direction, is_settled): (f64, bool),
    onward: &[(f64, Port)],
    tab: Option<[f64; 2]>,
) -> Vec<Task> {
    let length = contour.length();
    let ahead = |place: f64| (place - entry.place).rem_euclid(length);
    // Each leg is a direction and a length. A tab makes two, each walked out and back.
    let legs = match tab {
        Some([stop, start]) => {
            let legs = [(1.0, ahead(stop)), (-1.0, length - ahead(start))];
            if is_settled && direction < 0.0 { vec![legs[1], legs[0]] } else { legs.into() }
        }
        None => vec![(direction, length)],
    };
    let mut tasks = Vec::new();
    for (way, end) in legs {
        let distance = |place: f64| (way * (place - entry.place)).rem_euclid(length);
        let mut stops: Vec<(f64, Port)> =
            onward.iter().map(|&(place, far)| (distance(place), far)).collect();
        stops.retain(|stop| stop.0 <= end && (tab.is_none() || way > 0.0 || stop.0 > 0.0));
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut here = entry.place;
        for (distance, far) in stops {
            let there = entry.place + way * distance;
            tasks.push(Task::Follow(contour.between(here, there)));
            tasks.push(Task::Visit(far, Some(entry.contour)));
            here = there;
        }
        let there = entry.place + way * end;
        tasks.push(Task::Follow(contour.between(here, there)));
        tasks.extend(tab.map(|_| Task::Follow(contour.between(there, entry.place))));
    }
    tasks
}

/// 1 or -1: the way that finishes the slits sooner, while more of the part is still held. If they
/// leave the choice open, the way that finishes the links sooner.
fn way_round(contours: &[Contour], entry: Port, onward: &[(f64, Port)]) -> f64 {
    let contour = &contours[entry.contour];
    let needs = |way: f64| {
        let distance =
            |link: &(f64, Port)| (way * (link.0 - entry.place)).rem_euclid(contour.length());
        let slits = onward.iter().filter(|(_, far)| contours[far.contour].part == contour.part);
        (slits.map(distance).fold(0.0, f64::max), onward.iter().map(distance).fold(0.0, f64::max))
    };
    if needs(1.0) <= needs(-1.0) { 1.0 } else { -1.0 }
}

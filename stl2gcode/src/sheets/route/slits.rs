//! Where each slit begins, and which way it goes.

use super::clearance::{Obstacles, Rule};
use super::contour::{Contour, Link, Port};
use super::links::{Tree, slit_cost};
use crate::ruled::{Ruling, tracks};

/// A slit may grow by this many millimetres for that. Much more would take foam that shows in the
/// error; and under a kerf, the longer slit has no workspace to cross another loop.
const ALLOWANCE: f64 = 0.3;
/// A detour must make a slit this many millimetres shorter.
const WORTH_A_DETOUR: f64 = 2.0;
/// The millimetres above the surface at which it is tried. The lowest takes least from a bed.
const LIFTS: [f64; 4] = [0.5, 1.0, 2.0, 4.0];

/// Moves each slit to where the wire arrives on its part, so that the hole is cut while the
/// outline around it is still whole.
pub(super) fn brought_forward(tree: Tree, contours: &[Contour], obstacles: &Obstacles) -> Tree {
    let arrivals = arrivals(&tree, contours);
    let moved = |&slit: &Link| {
        let [outer, hole] = outer_first(slit, contours);
        let arrival = arrivals[outer.contour].filter(|_| !contours[outer.contour].is_hole);
        arrival
            .and_then(|arrival| {
                earlier(
                    [outer, hole],
                    (arrival, tree.directions[outer.contour]),
                    contours,
                    obstacles,
                )
            })
            .unwrap_or(slit)
    };
    Tree { slits: tree.slits.iter().map(moved).collect(), ..tree }
}

/// A hole that keeps its place while the panel tapers lies under other rulings at each end, so a
/// straight slit to it would run far along the chord. The wire takes up the hole's own lean in the
/// waste instead, and goes squarely down to it.
pub(super) fn squared(mut tree: Tree, contours: &[Contour], obstacles: &Obstacles) -> Tree {
    for slit in tree.slits.iter_mut().filter(|_| obstacles.sheet.shunned.is_empty()) {
        let [outer, hole] = outer_first(*slit, contours);
        let outline = &contours[outer.contour];
        if outline.is_hole || !obstacles.sheet.parts[outline.part].0.is_exact {
            continue;
        }
        let length = outer.ruling.travel(&hole.ruling);
        let ports = outline.ports().map(|place| Port::new(contours, outer.contour, place));
        let links = ports
            .filter(|port| !obstacles.is_under_core(port))
            .filter_map(|port| port.nearest_link(contours, hole.contour, length));
        let depth = |[from, to]: &Link| (from.ruling.at(0.5) - to.ruling.at(0.5)).norm();
        if let Some(link @ [from, to]) = links.min_by(|a, b| depth(a).total_cmp(&depth(b)))
            && let Some(way) =
                detour([from.ruling, to.ruling], length - WORTH_A_DETOUR, outline, obstacles)
        {
            (*slit, tree.detours[hole.contour]) = (link, way.into());
        }
    }
    tree
}

fn outer_first(slit: Link, contours: &[Contour]) -> Link {
    if contours[slit[0].contour].is_hole { [slit[1], slit[0]] } else { slit }
}

/// From the outline to above the hole, if that leaves a slit shorter than `longest`.
fn detour(
    [from, hole]: [Ruling; 2],
    longest: f64,
    outline: &Contour,
    obstacles: &Obstacles,
) -> Option<[Ruling; 2]> {
    let out = (from.at(0.5) - hole.at(0.5)).try_normalize(1e-6)?;
    let exit = |face: f64| {
        let mut way = f64::INFINITY;
        tracks(std::slice::from_ref(&outline.rulings), face).cast(hole.at(face), out, |crossing| {
            way = if crossing.distance > 0.0 { way.min(crossing.distance) } else { way };
        });
        way.is_finite().then(|| hole.at(face) + out * way)
    };
    let exit = Ruling { lower: exit(0.0)?, upper: exit(1.0)? };
    let lifted = |lift: f64| {
        [from, exit]
            .map(|own| Ruling { lower: own.lower + out * lift, upper: own.upper + out * lift })
    };
    let is_clear = |way @ [first, second]: &[Ruling; 2]| {
        way.iter().all(|own| obstacles.sheet.allows(own))
            && obstacles.allow(&from, first, Rule::Tight)
            && obstacles.allow(first, second, Rule::Tight)
    };
    let is_worth = hole.travel(&exit) < longest;
    LIFTS.map(lifted).into_iter().filter(|_| is_worth).find(is_clear)
}

/// The port at which the wire first reaches each loop.
fn arrivals(tree: &Tree, contours: &[Contour]) -> Vec<Option<Port>> {
    let branches = tree.branches(contours.len());
    let (mut arrivals, mut next) =
        (vec![None; contours.len()], Vec::from_iter(tree.ways_in.iter().map(|way| way.port)));
    while let Some(port) = next.pop() {
        arrivals[port.contour] = Some(port);
        let onward = branches[port.contour].iter().map(|&(_, far)| far);
        next.extend(onward.filter(|far| arrivals[far.contour].is_none()));
    }
    arrivals
}

/// Of the slits that are about as short as this one, the nearest to `arrival` along the outline:
/// in the direction of the cut, if that is settled.
fn earlier(
    [outer, hole]: Link,
    (arrival, direction): (Port, Option<f64>),
    contours: &[Contour],
    obstacles: &Obstacles,
) -> Option<Link> {
    let outline = &contours[outer.contour];
    let way = |port: &Port| {
        let way = |direction| outline.way(arrival.place, port.place, direction);
        direction.map_or_else(|| way(1.0).min(way(-1.0)), way)
    };
    let dearest = slit_cost(&[outer, hole], obstacles) + ALLOWANCE;
    let longest = outer.ruling.travel(&hole.ruling) + ALLOWANCE;
    let slit_from = |start: Port| {
        let slit = start.nearest_link(contours, hole.contour, longest);
        slit.filter(|slit| slit_cost(slit, obstacles) <= dearest)
    };
    let ports = outline.ports().map(|place| Port::new(contours, outer.contour, place));
    let starts = ports.chain([arrival]).filter(|port| way(port) < way(&outer));
    starts.filter_map(slit_from).min_by(|a, b| way(&a[0]).total_cmp(&way(&b[0])))
}

//! Moves each slit to where the wire arrives on its part, so that the hole is cut while the
//! outline around it is still whole.

use super::clearance::Obstacles;
use super::contour::{Contour, Link, Port};
use super::links::{Tree, slit_cost};

/// A slit may grow by this many millimetres for that. Much more would take foam that shows in the
/// error; and under a kerf, the longer slit has no workspace to cross another loop.
const ALLOWANCE: f64 = 0.3;

pub(super) fn brought_forward(tree: Tree, contours: &[Contour], obstacles: &Obstacles) -> Tree {
    let arrivals = arrivals(&tree, contours);
    let moved = |&slit: &Link| {
        let [outer, hole] =
            if contours[slit[0].contour].is_hole { [slit[1], slit[0]] } else { slit };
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

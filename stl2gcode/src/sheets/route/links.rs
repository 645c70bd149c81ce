//! Joins all the loops of a sheet, and the origin, into one tree by the shortest safe links.

use super::approach::{WayIn, cost, gates, link_cost};
use super::clearance::{Obstacles, Rule, cross, suits};
use super::contour::{Contour, Link, Port};
use super::laid::{LaidSheet, Stance};
use super::spanning::spanning;
use super::{cores, hanging};
use crate::geometry::{Point, signed_area};
use crate::ruled::{LEVELS, MIDDLE, Ruling};

/// A wall that is thinner than this many millimetres holds nothing.
const BROKEN_WALL: f64 = 0.2;

/// For each millimetre of foam at another height of a broken wall. A shred there may be all that
/// holds the part together, so the wire goes a long way round to a place that is quite open.
const FOAM_COST: f64 = 20.0;

/// The most that a slit through a broken wall costs, and the least for one through a whole wall.
const WHOLE_WALL_COST: f64 = 1000.0;

pub(super) struct Tree {
    /// One to the root of each tree, in the order of the cut.
    pub(super) ways_in: Vec<WayIn>,
    /// For each loop: 1 or -1, if gravity says which way round it is cut.
    pub(super) directions: Vec<Option<f64>>,
    pub(super) links: Vec<Link>,
    pub(super) slits: Vec<Link>,
    /// For each loop: the rulings by which the wire goes to it, if its slit is not straight.
    pub(super) detours: Vec<Vec<Ruling>>,
}

/// Each link from a loop: its place there, and its far end.
pub(super) type Branches = Vec<Vec<(f64, Port)>>;

impl Tree {
    /// For each of `count` loops.
    pub(super) fn branches(&self, count: usize) -> Branches {
        let mut branches = vec![Vec::new(); count];
        for &[a, b] in self.slits.iter().chain(&self.links) {
            branches[a.contour].push((a.place, b));
            branches[b.contour].push((b.place, a));
        }
        branches
    }
}

/// The tree, or a loop that cannot be reached.
pub(super) fn tree(
    contours: &[Contour],
    obstacles: &Obstacles,
    sheet: &LaidSheet,
) -> Result<Tree, usize> {
    let indices: Vec<usize> = (0..contours.len()).collect();
    let mut slits = Vec::new();
    for part in indices.chunk_by(|&a, &b| contours[a].part == contours[b].part) {
        slits.extend(spanning(contours, part, |slit| slit_cost(slit, obstacles), |_, _| true)?);
    }
    let mut wastes = vec![Vec::new(); contours.len() + 1];
    for (i, contour) in contours.iter().enumerate() {
        let waste = if contour.is_hole { Some(i) } else { hole_around(contour, contours) };
        wastes[waste.map_or(0, |hole| hole + 1)].push(i);
    }
    let hung = match sheet.stance {
        Stance::Lying => None,
        Stance::Standing => hanging::hung(contours, &wastes[0], &slits, obstacles),
        Stance::Cores | Stance::Beds => Some(cores::hung(contours, &wastes[0], obstacles)?),
    };
    let (ways_in, mut links, directions) = match hung {
        Some(hung) => {
            wastes[0].clear();
            (
                hung.ways_in,
                hung.links,
                hung.starts.iter().map(|start| start.map(|own| own.1)).collect(),
            )
        }
        None => {
            let (gate, port) = entry(contours, &wastes[0], obstacles, sheet).ok_or(0usize)?;
            (vec![WayIn::from_gate(gate, port)], Vec::new(), vec![None; contours.len()])
        }
    };
    let mut moves: Vec<[Ruling; 2]> =
        ways_in.iter().map(|way| [way.lead, way.port.ruling]).collect();
    for members in &wastes {
        links.extend(spanning(
            contours,
            members,
            |[from, to]| {
                link_cost(&from.ruling, &to.ruling) + sheet.shunning(&from.ruling, &to.ruling)
            },
            |link, rule| {
                let ends = link.map(|port| port.ruling);
                let is_clear = link.iter().all(|port| suits(port, rule, contours, obstacles))
                    && obstacles.allow(&ends[0], &ends[1], rule)
                    && (rule == Rule::Tight || !moves.iter().any(|other| cross(other, &ends)));
                moves.extend(is_clear.then_some(ends));
                is_clear
            },
        )?);
    }
    Ok(Tree { ways_in, directions, links, slits, detours: vec![Vec::new(); contours.len()] })
}

/// The smallest hole of another part in which an outer loop lies.
fn hole_around(contour: &Contour, contours: &[Contour]) -> Option<usize> {
    let area = |c: &Contour| {
        signed_area(&c.rulings.iter().map(|r| r.at(0.5)).collect::<Vec<Point>>()).abs()
    };
    let holds = |(_, hole): &(usize, &Contour)| {
        hole.is_hole
            && hole.part != contour.part
            && contour.rulings.iter().take(8).any(|ruling| hole.middle.winding(ruling.at(0.5)) != 0)
            && area(hole) > area(contour)
    };
    contours
        .iter()
        .enumerate()
        .filter(holds)
        .min_by(|a, b| area(a.1).total_cmp(&area(b.1)))
        .map(|(i, _)| i)
}

/// Where a hole already breaks through its wall, the slit goes there, by the least foam. Anywhere
/// else it would be a second opening, and cut the part in two.
pub(super) fn slit_cost([from, to]: &Link, obstacles: &Obstacles) -> f64 {
    let foam = |k: usize| obstacles.foam_crossed(&from.ruling, &to.ruling, k);
    let way = cost(&from.ruling, &to.ruling);
    let shunning = obstacles.sheet.shunning(&from.ruling, &to.ruling);
    if foam(MIDDLE) > BROKEN_WALL {
        // A core's holes are reached from its top, while all its underside still holds it.
        let is_from_below = obstacles.is_under_core(from) || obstacles.is_under_core(to);
        return WHOLE_WALL_COST * if is_from_below { 2.0 } else { 1.0 } + way + shunning;
    }
    let crossed: f64 = [1, 3, LEVELS - 4, LEVELS - 2].into_iter().map(foam).sum();
    (FOAM_COST * crossed + way).min(WHOLE_WALL_COST) + shunning
}

/// The cheapest way in: its gate, and the port that it leads to.
fn entry(
    contours: &[Contour],
    outermost: &[usize],
    obstacles: &Obstacles,
    sheet: &LaidSheet,
) -> Option<(Ruling, Port)> {
    let ports = outermost
        .iter()
        .flat_map(|&i| contours[i].ports().map(move |place| Port::new(contours, i, place)));
    let ways_to = |port: Port| {
        gates(&port.ruling, sheet)
            .into_iter()
            .map(move |(cost, gate)| (cost + sheet.shunning(&gate, &port.ruling), gate, port))
    };
    let mut ways: Vec<(f64, Ruling, Port)> = ports.flat_map(ways_to).collect();
    ways.sort_by(|a, b| a.0.total_cmp(&b.0));
    let first = |rule| {
        ways.iter().find(|(_, gate, port)| {
            suits(port, rule, contours, obstacles) && obstacles.allow(gate, &port.ruling, rule)
        })
    };
    first(Rule::Roomy).or_else(|| first(Rule::Tight)).map(|&(_, gate, port)| (gate, port))
}

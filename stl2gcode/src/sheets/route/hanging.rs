//! Joins the parts of a standing sheet so that each is cut free before any that lies above it.
//!
//! The walk finishes a loop after all that hangs from it. So the trees are grown backwards in time,
//! from the top of the sheet down: a part is added once all above it are in, at a place that the
//! wire passes before the last one added. Where the parts lie so that no link does that, it takes
//! the nearest, and the simulation tells the builder.

use super::approach::{LANE, WayIn, link_cost};
use super::clearance::{Obstacles, Rule, cross, suits};
use super::contour::{Contour, Link, Port};
use super::spanning::nearest;
use crate::geometry::{Point, outward};
use crate::job::Workspace;
use crate::ruled::Ruling;

/// Links are sought between loops so many millimetres apart: the nearer first.
const RANGES: [f64; 2] = [24.0, 96.0];

/// A longer way in from the sheet's edge, in millimetres, is not worth its time.
const LONGEST_ENTRY: f64 = 300.0;

/// The way in may climb or fall by so many millimetres, to pass a part or to keep both ends moving.
const SLIDES: [f64; 5] = [0.0, 12.0, -12.0, 40.0, -40.0];

/// Only so many of the cheapest links are tried at each step.
const TRIES: usize = 120;

/// A link leaves this many millimetres of its loop to be cut after it, which hold the part meanwhile.
const HOLD: f64 = 10.0;

/// A loop is not begun where it faces further down than this sine: its part would drop on the wire.
const UNDERSIDE: f64 = 0.5;

/// A slit that comes later than this share of its loop is reached the other way round.
const LATE: f64 = 0.6;

#[derive(Default)]
pub(super) struct Hung {
    /// In the order of the cut.
    pub(super) ways_in: Vec<WayIn>,
    pub(super) links: Vec<Link>,
    /// For each loop that is in a tree: its first port, and 1 or -1 for its way round.
    pub(super) starts: Vec<Option<(Port, f64)>>,
}

struct Growth<'a> {
    contours: &'a [Contour],
    obstacles: &'a Obstacles<'a>,
    slits: &'a [Link],
    hung: Hung,
    /// The loops that are in no tree yet, each with the loops that lie above it.
    waiting: Vec<(usize, Vec<usize>)>,
    /// From the last root to the last loop added, each with the way along it that is still free.
    branch: Vec<(usize, f64)>,
    moves: Vec<[Ruling; 2]>,
}

/// `members` are the outermost loops. `None` if some loop has no roomy link.
pub(super) fn hung(
    contours: &[Contour],
    members: &[usize],
    slits: &[Link],
    obstacles: &Obstacles,
) -> Option<Hung> {
    let above = |&own: &usize| {
        let points: Vec<Point> =
            contours[own].ports().map(|p| contours[own].at(p).at(0.5)).collect();
        let covers = |&other: &usize| other != own && is_over(&contours[other], &points);
        (own, members.iter().copied().filter(covers).collect())
    };
    let mut growth = Growth {
        contours,
        obstacles,
        slits,
        hung: Hung { starts: vec![None; contours.len()], ..Hung::default() },
        waiting: members.iter().map(above).collect(),
        branch: Vec::new(),
        moves: Vec::new(),
    };
    while !growth.waiting.is_empty() {
        let (all, ready) = (growth.with_fewest_above(usize::MAX), growth.with_fewest_above(0));
        let is_grown = growth.extend_branch(&ready)
            || growth.add_root(&ready, LONGEST_ENTRY, true)
            || growth.graft(&ready)
            || growth.add_root(&ready, f64::INFINITY, false)
            || growth.graft(&all)
            || growth.add_root(&all, f64::INFINITY, false);
        if !is_grown {
            return None;
        }
    }
    growth.hung.ways_in.reverse();
    Some(growth.hung)
}

/// Whether the loop lies straight above more than one of the points. One is a corner that grazes.
fn is_over(contour: &Contour, points: &[Point]) -> bool {
    let (low, high) = contour.extent;
    let is_under = |point: &&Point| {
        let mut is_under = false;
        if (low.x..high.x).contains(&point.x) && point.y < high.y {
            contour
                .middle
                .cast(**point, Point::y(), |crossing| is_under |= crossing.distance > 0.0);
        }
        is_under
    };
    points.iter().filter(is_under).nth(1).is_some()
}

impl Growth<'_> {
    /// The waiting loops that have at most `more` waiting loops above them than any other has.
    fn with_fewest_above(&self, more: usize) -> Vec<usize> {
        let count =
            |above: &[usize]| above.iter().filter(|&&i| self.hung.starts[i].is_none()).count();
        let fewest = self.waiting.iter().map(|(_, above)| count(above)).min().unwrap_or(0);
        self.waiting
            .iter()
            .filter(|(_, above)| count(above) - fewest <= more)
            .map(|own| own.0)
            .collect()
    }

    /// Hangs one of the loops from the last branch, as far down that as may be.
    fn extend_branch(&mut self, loops: &[usize]) -> bool {
        for range in RANGES {
            for depth in (0..self.branch.len()).rev() {
                let (parent, free) = self.branch[depth];
                let mut links = self.links_from(parent, loops, range);
                links.retain(|link| {
                    self.way_to(link[0]) < free
                        && self.is_in_the_open(link.map(|p| p.ruling), link[1])
                });
                if let Some(link) = self.cheapest(links) {
                    self.branch.truncate(depth);
                    self.branch.push((parent, self.way_to(link[0])));
                    self.add(link[0].ruling, link[1]);
                    self.hung.links.push(link);
                    return true;
                }
            }
        }
        false
    }

    /// Hangs one of the loops from any that is in a tree, out of order.
    fn graft(&mut self, loops: &[usize]) -> bool {
        let parents = (0..self.contours.len()).filter(|&i| self.hung.starts[i].is_some());
        let links = parents.flat_map(|parent| self.links_from(parent, loops, RANGES[1]));
        let Some(link) = self.cheapest(links.collect()) else { return false };
        self.add(link[0].ruling, link[1]);
        self.hung.links.push(link);
        true
    }

    /// Begins a tree at one of the loops, from the lane beside the sheet's left edge.
    fn add_root(&mut self, loops: &[usize], dearest: f64, keeps_order: bool) -> bool {
        let ports = |&i: &usize| self.contours[i].ports().map(move |place| (i, place));
        let ports =
            loops.iter().flat_map(ports).map(|(i, place)| Port::new(self.contours, i, place));
        let Workspace { start, high, .. } = self.obstacles.sheet.workspace;
        let ways = |port: Port| {
            let in_lane =
                |end: Point, slide: f64| Point::new(LANE, (end.y + slide).min(high.y).max(start.y));
            SLIDES.map(|slide| {
                let Ruling { lower, upper } = port.ruling;
                [
                    Port {
                        ruling: Ruling {
                            lower: in_lane(lower, slide),
                            upper: in_lane(upper, slide),
                        },
                        ..port
                    },
                    port,
                ]
            })
        };
        let is_fit = |[gate, port]: &Link| {
            link_cost(&gate.ruling, &port.ruling) < dearest
                && self.obstacles.sheet.allows(&gate.ruling)
                && (!keeps_order || self.is_in_the_open([gate.ruling, port.ruling], *port))
        };
        let links = ports.filter(|port| self.is_good_start(*port)).flat_map(ways).filter(is_fit);
        let Some([gate, port]) = self.cheapest(links.collect()) else { return false };
        self.branch.clear();
        self.add(gate.ruling, port);
        self.hung.ways_in.push(WayIn::from_gate(gate.ruling, port));
        true
    }

    fn add(&mut self, from: Ruling, port: Port) {
        let own = &self.contours[port.contour];
        // A loop runs counter-clockwise, and so upwards on its right.
        let upwards = if port.ruling.at(0.5).x < own.extent.0.x.midpoint(own.extent.1.x) {
            -1.0
        } else {
            1.0
        };
        let last_slit = |way: f64| {
            let ends = self.slits.iter().flatten().filter(|end| end.contour == port.contour);
            ends.map(|end| own.way(port.place, end.place, way)).fold(0.0, f64::max)
        };
        let is_late = last_slit(upwards) > last_slit(-upwards).max(LATE * own.length());
        self.hung.starts[port.contour] = Some((port, if is_late { -upwards } else { upwards }));
        self.waiting.retain(|own| own.0 != port.contour);
        self.branch.push((port.contour, own.length()));
        self.moves.push([from, port.ruling]);
    }

    /// How far the wire goes along a loop of a tree to reach a port.
    fn way_to(&self, port: Port) -> f64 {
        let start = self.hung.starts[port.contour];
        start.map_or(0.0, |(first, way)| {
            self.contours[port.contour].way(first.place, port.place, way)
        })
    }

    fn links_from(&self, parent: usize, loops: &[usize], range: f64) -> Vec<Link> {
        let (own, mut links) = (&self.contours[parent], Vec::new());
        for &other in loops.iter().filter(|&&other| own.is_within(&self.contours[other], range)) {
            links.extend(nearest(self.contours, [parent, other], range));
            links.extend(
                nearest(self.contours, [other, parent], range).into_iter().map(|[a, b]| [b, a]),
            );
        }
        let latest = own.length() - HOLD.min(own.length() / 4.0);
        links.retain(|&[from, to]| self.way_to(from) < latest && self.is_good_start(to));
        links
    }

    fn is_good_start(&self, port: Port) -> bool {
        let [before, after] =
            [-1.0, 1.0].map(|step| self.contours[port.contour].at(port.place + step));
        outward(after.at(0.5) - before.at(0.5)).y > -UNDERSIDE
    }

    /// Whether a move to a port passes under no other waiting loop, which would be loose by then.
    fn is_in_the_open(&self, [from, to]: [Ruling; 2], port: Port) -> bool {
        let steps = from.steps(to, (from.travel(&to) / 4.0).ceil());
        let points: Vec<Point> = steps.map(|ruling| ruling.at(0.5)).collect();
        self.waiting.iter().all(|&(i, _)| i == port.contour || !is_over(&self.contours[i], &points))
    }

    fn cheapest(&self, links: Vec<Link>) -> Option<Link> {
        let priced = |link: Link| {
            let [from, to] = link.map(|port| port.ruling);
            (link_cost(&from, &to) + self.obstacles.sheet.shunning(&from, &to), link)
        };
        let mut links: Vec<(f64, Link)> = links.into_iter().map(priced).collect();
        links.sort_by(|a, b| a.0.total_cmp(&b.0));
        links.into_iter().take(TRIES).map(|(_, link)| link).find(|link| {
            let ends = link.map(|port| port.ruling);
            link.iter().all(|port| suits(port, Rule::Roomy, self.contours, self.obstacles))
                && !self.moves.iter().any(|other| cross(other, &ends))
                && self.obstacles.allow(&ends[0], &ends[1], Rule::Roomy)
        })
    }
}

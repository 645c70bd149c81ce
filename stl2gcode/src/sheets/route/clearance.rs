//! Whether a link stays clear of every part at every height.

use std::cell::OnceCell;

use rayon::prelude::*;

use super::contour::{Contour, Port};
use super::laid::LaidSheet;
use crate::geometry::{Outline, Point, intersect, outward};
use crate::job::Workspace;
use crate::ruled::{LEVELS, MIDDLE, Melt, Ruling, level};

/// A link may come this many millimetres nearer than it should, where it touches its loops.
const TOUCH: f64 = 0.03;

/// Millimetres between the points at which a tight link is tried.
const CLOSE_STEP: f64 = 0.25;

/// Foam that reaches this many millimetres more than a kerf behind the wire is solid.
const FIRM: f64 = 0.5;

/// How strictly a link is judged.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    /// It leaves each loop squarely and keeps a web of foam beside every cut.
    Roomy,
    /// It takes no foam from a part, but may cross cuts that bound none, as beyond a tip.
    Tight,
}

pub(super) struct Obstacles<'a> {
    pub(super) sheet: &'a LaidSheet<'a>,
    /// For each loop that goes round a wing's core: the places of its tail and its nose.
    edges: Vec<Option<[f64; 2]>>,
    /// The tracks of all the loops, at each level.
    tracks: Vec<Outline>,
    /// The foam of all the parts, at each level. Few sheets need it all.
    foam: Vec<OnceCell<Outline>>,
}

impl<'a> Obstacles<'a> {
    pub(super) fn new(contours: &[Contour], sheet: &'a LaidSheet) -> Obstacles<'a> {
        let at = |k| {
            Outline::new(contours.iter().map(|c| c.rulings.iter().map(move |r| r.at(level(k)))))
        };
        Obstacles {
            sheet,
            edges: contours.iter().map(|contour| sheet.edges_of_core(contour)).collect(),
            tracks: (0..LEVELS).into_par_iter().map(at).collect(),
            foam: vec![OnceCell::new(); LEVELS],
        }
    }

    /// Whether a port is on the underside of a wing's core, which runs from its tail to its nose.
    pub(super) fn is_under_core(&self, port: &Port) -> bool {
        self.edges[port.contour].is_some_and(|[tail, nose]| match tail < nose {
            true => (tail..nose).contains(&port.place),
            false => !(nose..tail).contains(&port.place),
        })
    }

    pub(super) fn foam(&self, k: usize) -> &Outline {
        self.foam[k].get_or_init(|| self.sheet.foam(k))
    }

    /// Whether solid foam lies behind a place of a loop at some level. A loop that is begun on a
    /// feather edge, or beyond a crossing, frees its part before it is finished.
    pub(super) fn is_firm(&self, contour: &Contour, place: f64) -> bool {
        let [before, here, after] = [-0.5, 0.0, 0.5].map(|step| contour.at(place + step));
        [MIDDLE, 1, LEVELS - 2].into_iter().any(|k| {
            let inward = -outward(after.at(level(k)) - before.at(level(k)));
            self.foam(k).winding(here.at(level(k)) + inward * (self.sheet.workspace.kerf + FIRM))
                > 0
        })
    }

    /// The length of foam at section `k` that a move from one ruling to another passes through.
    pub(super) fn foam_crossed(&self, from: &Ruling, to: &Ruling, k: usize) -> f64 {
        let (start, end, mut share) = (from.at(level(k)), to.at(level(k)), 0.0);
        self.foam(k).cast(start, end - start, |crossing| {
            share += crossing.distance.clamp(0.0, 1.0) * if crossing.leaves { 1.0 } else { -1.0 }
        });
        share * (end - start).norm()
    }

    pub(super) fn allow(&self, from: &Ruling, to: &Ruling, rule: Rule) -> bool {
        let Workspace { kerf, thickness, .. } = self.sheet.workspace;
        let melt = Melt::farthest(kerf / 2.0, from.lean().norm().max(to.lean().norm()), thickness);
        // The faces are the likeliest to refuse.
        [0, LEVELS - 1].into_iter().chain(1..LEVELS - 1).all(|k| {
            let (start, end) = (from.at(level(k)), to.at(level(k)));
            match rule {
                Rule::Roomy => self.is_roomy(&self.tracks[k], start, end),
                Rule::Tight => spares(self.foam(k), start, end, melt),
            }
        })
    }

    fn is_roomy(&self, tracks: &Outline, start: Point, end: Point) -> bool {
        let (kerf, length) = (self.sheet.workspace.kerf, (end - start).norm());
        let is_cramped = |(point, from_ends): (Point, f64)| {
            tracks.nearest(point, (0.4 * from_ends).min(1.5 * kerf)).is_some()
        };
        length > 2.0 * TOUCH
            && !crosses(tracks, start, end)
            && !stations(start, end, kerf.max(1.0)).any(is_cramped)
    }
}

/// Whether the link keeps as far from the foam as the wire melts, or as its own two ends are.
fn spares(foam: &Outline, start: Point, end: Point, melt: f64) -> bool {
    let least = foam.distance(start, melt).min(foam.distance(end, melt)) - TOUCH;
    !crosses(foam, start, end)
        && foam.winding((start + end) / 2.0) <= 0
        && stations(start, end, CLOSE_STEP)
            .all(|(point, _)| least <= 0.0 || foam.nearest(point, least).is_none())
}

/// Whether the link crosses the outline anywhere but at its two ends.
fn crosses(outline: &Outline, start: Point, end: Point) -> bool {
    let inset = (end - start).cap_magnitude(TOUCH);
    (end - start).norm() > 2.0 * TOUCH && outline.crosses(start + inset, end - inset)
}

/// Points at most `step` apart between two ends, each with its distance from the nearer.
fn stations(start: Point, end: Point, step: f64) -> impl Iterator<Item = (Point, f64)> {
    let length = (end - start).norm();
    let count = (length / step).ceil().max(2.0);
    let shares = (1..count as u32).map(move |i| f64::from(i) / count);
    shares.map(move |share| (start + (end - start) * share, length * share.min(1.0 - share)))
}

pub(super) fn cross(a: &[Ruling; 2], b: &[Ruling; 2]) -> bool {
    let on = |level| intersect((a[0].at(level), a[1].at(level)), (b[0].at(level), b[1].at(level)));
    [0.0, 0.5, 1.0].into_iter().any(|level| on(level).is_some())
}

pub(super) fn suits(port: &Port, rule: Rule, contours: &[Contour], obstacles: &Obstacles) -> bool {
    rule == Rule::Tight || obstacles.is_firm(&contours[port.contour], port.place)
}

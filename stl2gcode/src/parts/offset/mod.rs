//! Moves the rulings of a finished surface out to where the wire's centre must go.
//!
//! Each ruling is moved whole, so the pairing of its two ends survives. A leaning wire melts an
//! ellipse in every horizontal plane; corners are worked out in the plane square to the wire,
//! where that ellipse is a circle.

mod clear;
mod contact;
mod smooth;
mod stalls;

use std::f64::consts::TAU;

use clear::{Clearance, Look, Place};
use contact::Contact;

use crate::geometry::{Point, outward, rotated, turn};
use crate::job::Cutter;
use crate::ruled::{Body, Loop, Melt, Ruling, TOLERANCE, untangle};

/// Radians in one facet of a rounded corner. The facets touch the true arc from outside and
/// stand off it by at most 3% of the kerf's radius.
const ROUND_STEP: f64 = 0.5;

/// The mitre of an inside corner reaches at most this many radii. The fit leaves none sharper.
const LONGEST_MITRE: f64 = 2.5;

/// A loop in the offset that is longer than this many kerfs is a slot that the fit meant to cut.
/// Drawing one end of the wire out of it would lean the wire through the walls.
const LONGEST_TANGLE: f64 = 5.0;

/// A ruling that had to be pushed this many millimetres leaves a ridge that is not in the plan.
const STRAYED: f64 = 0.35;

/// Offsetter and speed depend on each other only through the corners, and settle in this many rounds.
const SPEED_ROUNDS: usize = 3;

/// Offsets the surfaces of one layer.
#[derive(Clone, Copy)]
pub(crate) struct Offsetter<'a> {
    cutter: &'a Cutter,
    /// The kerf at the cutting speed.
    width: f64,
    thickness: f64,
    /// The longest lean.
    reach: f64,
    /// The surface is followed as it is, even where one end of the wire must crawl.
    is_exact: bool,
}

/// A ruling of the surface, and the way from it to one ruling of the wire.
struct Offset {
    ruling: Ruling,
    /// Its index in the loop.
    source: usize,
    /// The two levels at which the offset is exact.
    levels: [f64; 2],
    /// At each of them, the offset for a kerf of radius 1.
    ways: [Point; 2],
    /// Whether it bounds foam on the lower and on the upper face.
    on_faces: [bool; 2],
    /// Whether it does at any level.
    bounds_foam: bool,
}

impl<'a> Offsetter<'a> {
    pub(crate) fn new(cutter: &'a Cutter, thickness: f64, reach: f64) -> Offsetter<'a> {
        Offsetter { cutter, width: cutter.usual_kerf(), thickness, reach, is_exact: false }
    }

    pub(crate) fn exact(self) -> Offsetter<'a> {
        Offsetter { is_exact: true, ..self }
    }

    /// The wire's loops for the loops of one part.
    pub(crate) fn wire(&self, body: &Body) -> Vec<Loop> {
        self.tried(body, Look::Close).0
    }

    /// The wire's loops, and for each ruling of the surface whether the wire fails to follow it.
    fn tried(&self, body: &Body, look: Look) -> (Vec<Loop>, Vec<Vec<bool>>) {
        let around = |(ring, contacts): (&Loop, Vec<Contact>)| self.around(ring, &contacts);
        let (plain, offsets): (Vec<Loop>, Vec<_>) =
            body.loops.iter().zip(contact::contacts(body)).map(around).unzip();
        let radius = |(ring, i): Place, level: f64| match self.cutter.kerf.varies() {
            false => self.width / 2.0,
            true => self.radius_at(&plain[ring], i, level),
        };
        let (Offsetter { thickness, reach, .. }, mut wire) = (*self, plain.clone());
        let widest_melt = Melt::farthest(self.cutter.kerf.widest() / 2.0, reach, thickness);
        let foam = &clear::foam(body, look);
        let rounds = if self.is_exact { clear::EXACT_ROUNDS } else { clear::ROUNDS };
        let gouges = Clearance { foam, radius: &radius, widest_melt, rounds, thickness, reach }
            .keep(&mut wire);

        let mut troubles: Vec<Vec<bool>> =
            body.loops.iter().map(|ring| vec![false; ring.len()]).collect();
        gouges.into_iter().for_each(|(ring, i)| troubles[ring][offsets[ring][i].source] = true);
        for (ring, offsets) in offsets.iter().enumerate() {
            for (i, offset) in offsets.iter().enumerate() {
                let pushed =
                    |level: &f64| (wire[ring][i].at(*level) - plain[ring][i].at(*level)).norm();
                troubles[ring][offset.source] |=
                    offset.bounds_foam && offset.levels.iter().any(|level| pushed(level) > STRAYED);
            }
        }
        wire.iter_mut().for_each(|ring| ring.dedup_by(|a, b| a.travel(b) < TOLERANCE));
        (wire, troubles)
    }

    fn around(&self, ring: &[Ruling], contacts: &[Contact]) -> (Loop, Vec<Offset>) {
        let offsets: Vec<Offset> =
            (0..ring.len()).flat_map(|i| corner(ring, contacts, i, self.thickness)).collect();
        let mut wire: Loop =
            offsets.iter().map(|offset| offset.moved([self.width / 2.0; 2])).collect();
        for _ in 0..if self.cutter.kerf.varies() { SPEED_ROUNDS } else { 0 } {
            let moved = |(i, offset): (usize, &Offset)| {
                offset.moved(offset.levels.map(|level| self.radius_at(&wire, i, level)))
            };
            wire = offsets.iter().enumerate().map(moved).collect();
        }
        for face in 0..2 {
            untangle(&mut wire, face, LONGEST_TANGLE * self.width, |i| offsets[i].on_faces[face]);
        }
        if !self.is_exact {
            stalls::spread(&mut wire);
        }
        (wire.iter().map(|ruling| ruling.within(self.reach)).collect(), offsets)
    }

    /// The wider of the cuts that the moves to and from ruling `i` make at `level`.
    fn radius_at(&self, wire: &[Ruling], i: usize, level: f64) -> f64 {
        let radius = |from: usize| {
            let (a, b) = (&wire[from % wire.len()], &wire[(from + 1) % wire.len()]);
            let speed = (b.at(level) - a.at(level)).norm()
                / self.cutter.pace(a, b, self.thickness).max(1e-9);
            if a.travel(b) < 1e-3 { 0.0 } else { self.cutter.kerf.at(speed) / 2.0 }
        };
        radius(i + wire.len() - 1).max(radius(i))
    }
}

impl Offset {
    fn moved(&self, radii: [f64; 2]) -> Ruling {
        let [low, high] = [0, 1].map(|i| self.ways[i] * radii[i]);
        let rate = (high - low) / (self.levels[1] - self.levels[0]);
        let lower = low - rate * self.levels[0];
        Ruling { lower: self.ruling.lower + lower, upper: self.ruling.upper + lower + rate }
    }
}

/// The offsets of ruling `i`: one for a slight or an inside corner, a fan for a sharp one.
fn corner(ring: &[Ruling], contacts: &[Contact], i: usize, thickness: f64) -> Vec<Offset> {
    let (ruling, before) = (ring[i], (i + ring.len() - 1) % ring.len());
    let contact = contacts[before].with(contacts[i]);
    let melt = Melt { radius: 1.0, lean: ruling.lean(), rise: thickness };
    let normal = |patch: usize, level: f64| {
        let level = contacts[patch].nearest(level);
        let track = ring[(patch + 1) % ring.len()].at(level) - ring[patch].at(level);
        melt.stretched(outward(track)).try_normalize(1e-12)
    };
    let levels = contact.samples();
    let arcs = levels.map(|level| {
        let sides = [before, i].map(|patch| normal(patch, level));
        let (from, to) =
            (sides[0].or(sides[1]).unwrap_or_default(), sides[1].or(sides[0]).unwrap_or_default());
        // Where the loop doubles back, it is round the tip of a fin: slots have a flat end.
        let angle = turn(from, to);
        (from, if angle < -2.7 { angle + TAU } else { angle })
    });
    let facets = (arcs[0].1.max(arcs[1].1) / ROUND_STEP).ceil().max(1.0);
    let facet = |k: u32| {
        let ways = arcs.map(|(from, angle)| {
            let (step, turned) =
                if angle > 0.0 { (angle / facets, f64::from(k) + 0.5) } else { (angle, 0.5) };
            melt.stretched(rotated(from, step * turned))
                / libm::cos(step / 2.0).max(1.0 / LONGEST_MITRE)
        });
        Offset {
            ruling,
            source: i,
            levels,
            ways,
            on_faces: contact.on_faces(),
            bounds_foam: contact.exists(),
        }
    };
    (0..facets as u32).map(facet).collect()
}

#[cfg(test)]
mod tests;

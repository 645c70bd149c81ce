//! Smooths a fitted surface wherever a wire of real width cannot follow it.
//!
//! The fit works with a surface of no width, and may leave a crease, a slot or the point of a
//! pocket that the wire would gouge its way through.

use super::Offsetter;
use crate::geometry::{Point, Region, edges, outward, signed_area};
use crate::ruled::{Body, Loop, MIDDLE, Ruling, SLAB, Shape, thinned, upright};

/// Each round smooths further from the trouble. What outlasts them all is cut upright.
const ROUNDS: u32 = 12;

/// From this round on, troubled rulings also lose lean, by [`STANDING`] a round. That opens a
/// pocket that has closed to a point, which no smoothing does.
const FIRST_STANDING_ROUND: u32 = 2;
const STANDING: f64 = 0.2;

/// Millimetres between the rulings that are smoothed.
const SPACING: f64 = 1.0;

/// Multiples of the least radius for the inside corners of an upright part. Rounding can leave a
/// neck narrower than the kerf between two bays, and a larger radius then fills one of them.
const ROUNDINGS: [f64; 5] = [1.0, 1.5, 2.2, 3.3, 5.0];

/// One round of smoothing.
struct Smoothing {
    /// How far from a troubled ruling it goes, in millimetres.
    range: f64,
    /// The share of their lean that rulings lose at the trouble itself.
    standing: f64,
    /// It may add foam, but take none away.
    cover: bool,
    reach: f64,
}

impl Offsetter<'_> {
    /// The body as near to `fitted` as can be cut, and the wire's loops for it.
    pub(crate) fn mended(&self, fitted: &Body, cover: bool) -> (Body, Shape) {
        let mut body = fitted.clone();
        for round in 0..ROUNDS {
            let (wire, troubles) = self.tried(&body);
            if troubles.iter().flatten().all(|trouble| !trouble) {
                return (body, wire);
            }
            let range = SPACING * (2.0 + f64::from(round * (round + 2)) / 4.0);
            let standing = if round < FIRST_STANDING_ROUND { 0.0 } else { STANDING };
            let smoothing = Smoothing { range, standing, cover, reach: self.reach };
            let smooth = |(ring, troubles): (&Loop, &Vec<bool>)| smoothing.apply(ring, troubles);
            let mut loops: Shape = body.loops.iter().zip(&troubles).map(smooth).collect();
            // A hole that has been smoothed shut is gone.
            let area =
                |ring: &Loop| -signed_area(&ring.iter().map(|r| r.at(0.5)).collect::<Vec<_>>());
            let holes = loops.split_off(1);
            loops.extend(
                holes.into_iter().filter(|ring| area(ring) > self.width * self.width / 2.0),
            );
            body = Body::new(loops);
            if !body.has_core() {
                break;
            }
        }
        self.upright(fitted, cover).unwrap_or_else(|| (fitted.clone(), self.wire(fitted)))
    }

    /// With its inside corners rounded, ever more widely until the wire can follow them all.
    fn upright(&self, body: &Body, cover: bool) -> Option<(Body, Shape)> {
        let outline =
            if cover { Region::union_of(&body.sections) } else { body.sections[MIDDLE].clone() };
        // The sections of a cover lie side by side like the teeth of a saw.
        let teeth = if cover { self.reach * SLAB } else { 0.0 };
        let mut found = None;
        for radius in ROUNDINGS.map(|times| times * (0.55 * self.cutter.kerf.widest()).max(teeth)) {
            let pieces = outline.offset(radius).offset(-radius).split();
            let largest = pieces.max_by(|a, b| a.area().total_cmp(&b.area()))?;
            let body = Body::new(upright(&largest).pop()?);
            let (wire, troubles) = self.tried(&body);
            if troubles.iter().flatten().all(|trouble| !trouble) {
                return Some((body, wire));
            }
            found.get_or_insert((body, wire));
        }
        found
    }
}

impl Smoothing {
    fn apply(&self, ring: &[Ruling], troubles: &[bool]) -> Loop {
        if !troubles.contains(&true) {
            return ring.to_vec();
        }
        let (mut rulings, distances) = stations(ring, troubles);
        let count = rulings.len();
        let near: Vec<usize> = (0..count).filter(|&i| distances[i] <= self.range).collect();
        let passes = (2.0 * (self.range / SPACING).powi(2)).min(100.0) as u32 + 1;
        for pass in 0..passes {
            let even = |&i: &usize| {
                let (before, ruling, after) =
                    (rulings[(i + count - 1) % count], rulings[i], rulings[(i + 1) % count]);
                let evened = ruling.towards(&before.towards(&after, 0.5), 0.6);
                let standing =
                    if pass == 0 { self.standing * (1.0 - distances[i] / self.range) } else { 0.0 };
                let wanted = evened.towards(&Ruling::upright(evened.at(0.5)), standing);
                if self.cover {
                    outward_only(&ruling, &wanted, [before, after]).within(self.reach)
                } else {
                    wanted
                }
            };
            let evened: Vec<Ruling> = near.iter().map(even).collect();
            near.iter().zip(evened).for_each(|(&i, ruling)| rulings[i] = ruling);
        }
        thinned(&rulings)
    }
}

/// Evenly spaced rulings of the ring, and the distance of each from the nearest trouble.
fn stations(ring: &[Ruling], troubles: &[bool]) -> (Loop, Vec<f64>) {
    let (mut rulings, mut distances) = (Vec::new(), Vec::new());
    for (i, (a, b)) in edges(ring).enumerate() {
        let count = (a.travel(&b) / SPACING).ceil().max(1.0);
        for k in 0..count as u32 {
            rulings.push(a.towards(&b, f64::from(k) / count));
            let is_troubled = troubles[i] && (k == 0 || troubles[(i + 1) % ring.len()]);
            distances.push(if is_troubled { 0.0 } else { f64::INFINITY });
        }
    }
    let count = rulings.len();
    let twice_round = (0..2 * count).map(|i| (i % count, (i + 1) % count));
    for (from, to) in twice_round.clone().chain(twice_round.rev().map(|(a, b)| (b, a))) {
        distances[to] = distances[to].min(distances[from] + rulings[from].travel(&rulings[to]));
    }
    (rulings, distances)
}

/// The move from `ruling` to `wanted`, less whatever of it goes into the foam.
fn outward_only(ruling: &Ruling, wanted: &Ruling, [before, after]: [Ruling; 2]) -> Ruling {
    let end = |face: f64| -> Point {
        let normal = outward(after.at(face) - before.at(face));
        wanted.at(face) - normal * normal.dot(&(wanted.at(face) - ruling.at(face))).min(0.0)
    };
    Ruling { lower: end(0.0), upper: end(1.0) }
}

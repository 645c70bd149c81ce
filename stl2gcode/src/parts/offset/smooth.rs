//! Smooths a fitted surface wherever a wire of real width cannot follow it.
//!
//! The fit works with a surface of no width, and may leave a crease, a slot or the point of a
//! pocket that the wire would gouge its way through.

use super::Offsetter;
use super::clear::Look;
use crate::geometry::{Point, edges, outward, signed_area};
use crate::ruled::{Body, Loop, Ruling, Shape, mean_lean, thinned};

/// Each round smooths further from the trouble. What outlasts them all needs more than that.
const ROUNDS: u32 = 12;

/// While over this many rulings are troubled, a hasty look finds enough of them to go on with.
const MANY: usize = 30;

/// From this round on, troubled rulings also go [`STANDING`] of the way to the mean lean. That opens
/// a pocket that has closed to a point, which no smoothing does.
const FIRST_STANDING_ROUND: u32 = 2;
const STANDING: f64 = 0.2;

/// Millimetres between the rulings that are smoothed.
const SPACING: f64 = 1.0;

/// One round of smoothing.
struct Smoothing {
    /// How far from a troubled ruling it goes, in millimetres.
    range: f64,
    /// The share of the way to their loop's mean lean that rulings go at the trouble itself.
    standing: f64,
    /// It may add foam, but take none away.
    cover: bool,
    reach: f64,
}

impl Offsetter<'_> {
    /// The body as near to `fitted` as the wire can follow, and the wire's loops for it. None if
    /// smoothing does not get there.
    pub(crate) fn followed(&self, fitted: &Body, cover: bool) -> Option<(Body, Shape)> {
        if self.is_exact {
            return Some((fitted.clone(), self.wire(fitted)));
        }
        let (mut body, mut count) = (fitted.clone(), 0);
        for round in 0..ROUNDS {
            let counted =
                |troubles: &[Vec<bool>]| troubles.iter().flatten().filter(|&&own| own).count();
            let hasty = (count > MANY).then(|| self.tried(&body, Look::Hasty));
            let hasty = hasty.filter(|(_, troubles)| counted(troubles) > MANY / 2);
            let (wire, troubles) = hasty.unwrap_or_else(|| self.tried(&body, Look::Close));
            count = counted(&troubles);
            if count == 0 {
                return Some((body, wire));
            }
            // No round was seen to cure over two thirds of what was left, but for the last few.
            (round + 1 < ROUNDS && count < 6 * 3usize.pow(ROUNDS - 1 - round)).then_some(())?;
            body = self.smoothed(&body, &troubles, round, cover)?;
        }
        None
    }

    /// The body smoothed around each ruling that `troubles` marks, the further the later the round.
    pub(crate) fn smoothed(
        &self,
        body: &Body,
        troubles: &[Vec<bool>],
        round: u32,
        cover: bool,
    ) -> Option<Body> {
        let range = SPACING * (2.0 + f64::from(round * (round + 2)) / 4.0);
        let standing = if round < FIRST_STANDING_ROUND { 0.0 } else { STANDING };
        let smoothing = Smoothing { range, standing, cover, reach: self.reach };
        let smooth = |(ring, troubles): (&Loop, &Vec<bool>)| smoothing.apply(ring, troubles);
        let mut loops: Shape = body.loops.iter().zip(troubles).map(smooth).collect();
        // A hole that has been smoothed shut is gone.
        let area = |ring: &Loop| -signed_area(&ring.iter().map(|r| r.at(0.5)).collect::<Vec<_>>());
        let holes = loops.split_off(1);
        loops.extend(holes.into_iter().filter(|ring| area(ring) > self.width * self.width / 2.0));
        Some(Body::new(loops)).filter(Body::has_core)
    }
}

impl Smoothing {
    fn apply(&self, ring: &[Ruling], troubles: &[bool]) -> Loop {
        if !troubles.contains(&true) {
            return ring.to_vec();
        }
        let (mut rulings, distances) = stations(ring, troubles);
        let (count, drift) = (rulings.len(), mean_lean(ring));
        let near: Vec<usize> = (0..count).filter(|&i| distances[i] <= self.range).collect();
        let passes = (2.0 * (self.range / SPACING).powi(2)).min(100.0) as u32 + 1;
        for pass in 0..passes {
            let even = |&i: &usize| {
                let (before, ruling, after) =
                    (rulings[(i + count - 1) % count], rulings[i], rulings[(i + 1) % count]);
                let evened = ruling.towards(&before.towards(&after, 0.5), 0.6);
                let standing =
                    if pass == 0 { self.standing * (1.0 - distances[i] / self.range) } else { 0.0 };
                let wanted = evened.eased(drift, standing);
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

//! Makes a set of loops fit to cut, and measures the volume that it gets wrong.

use super::score::{self, Sampling, compare};
use super::target::{Limits, Target, rim};
use crate::geometry::{Outline, Region};
use crate::job::Cutter;
use crate::parts::astray::{Compared, unglued};
use crate::parts::offset::Offsetter;
use crate::ruled::{Body, LEVELS, Loop, SLAB, Shape, level, mean_area, overlaps, thinned};

/// A part with no section as large as this many square millimetres is lost in the offcuts.
const CRUMB: f64 = 3.0;

/// Nor would anyone glue on a chip of fewer cubic millimetres, whatever depth it saves.
const CHIP: f64 = 200.0;

/// Parts of one layer that overlap cannot be assembled, so their shared area counts this many times.
const OVERLAP: f64 = 30.0;

/// Foam missing from a cover breaks its promise, and no saving in sanding makes up for that.
const UNCOVERED: f64 = 1000.0;

/// Foam that hangs by a hair is lost, and leaves a part that is not as planned.
const LOOSE: f64 = 4.0;

/// A pocket is cut if it saves this many times the foam of its slit. A slit that leans takes more
/// than is reckoned here, and it also has to be glued.
const WORTH_A_SLIT: f64 = 1.5;

/// A cut whose mean error is under this many millimetres has no place that is far out.
const CLOSE: f64 = 0.01;

/// Layers of over this many millimetres are thick.
pub(super) const THICK: f64 = 30.0;

/// A surface that no smoothing lets the wire follow is stood up, and gets about this many times as much wrong.
const CREASED: f64 = 3.0;

/// The cubic millimetres that a millimetre of outline is worth, in a plan of the usual tolerance.
const WORK: f64 = 15.0;

/// A way to cut a target. Volumes are given as mean areas: over the layer's thickness.
#[derive(Clone, Default)]
pub(super) struct Candidate {
    pub(super) bodies: Vec<Body>,
    pub(super) wrong: f64,
    /// It is not much better than a loft held at the tilt limit, and meeting its neighbours could
    /// make it worse than that.
    pub(super) is_final: bool,
}

impl Candidate {
    /// The bodies as they are.
    pub(super) fn of(bodies: Vec<Body>, target: &Target, limits: Limits) -> Candidate {
        let cut_at = |k: usize| {
            Outline::new(
                bodies
                    .iter()
                    .flat_map(|body| body.sections[k].rings())
                    .map(|ring| ring.iter().copied()),
            )
        };
        let wrong = score::wrong(cut_at, target, if limits.cover { UNCOVERED } else { 1.0 });
        let far = if !limits.minds_depth || wrong < CLOSE * target.perimeter {
            0.0
        } else {
            astray(&bodies, target)
        };
        let loose: f64 = bodies.iter().map(Body::loose_area).sum();
        let mut candidate =
            Candidate { bodies, wrong: wrong + LOOSE * loose + far, is_final: false };
        candidate.wrong += score::swinging(&candidate.shapes())
            + OVERLAP * overlaps(&candidate.bodies).iter().map(|pair| pair.2).sum::<f64>();
        candidate
    }

    /// As it is once it has been smoothed until the wire can follow it. That takes a fraction of a
    /// millimetre off a thin layer, but can take a whole swept edge off a thick one.
    pub(super) fn followed(self, target: &Target, limits: Limits, cutter: &Cutter) -> Candidate {
        if target.thickness <= THICK || !limits.minds_depth {
            return self;
        }
        let offsetter = Offsetter::new(cutter, target.thickness, limits.reach);
        let each = self.bodies.iter().map(|body| Some(offsetter.followed(body, false)?.0));
        match each.collect::<Option<Vec<Body>>>() {
            None => Candidate { wrong: CREASED * self.wrong, ..self },
            Some(bodies) if bodies.iter().zip(&self.bodies).all(|(a, b)| a.loops == b.loops) => {
                self
            }
            Some(bodies) => {
                let smoothed = Candidate::of(bodies, target, limits);
                Candidate { wrong: smoothed.wrong.max(self.wrong), ..smoothed }
            }
        }
    }

    pub(super) fn shapes(&self) -> Vec<Shape> {
        self.bodies.iter().map(|body| body.loops.clone()).collect()
    }
}

/// The shapes thinned, and without whatever is not worth cutting.
pub(super) fn judged(shapes: &[Shape], target: &Target, limits: Limits) -> Candidate {
    // Cutting nothing is never the cheap answer.
    let is_missed = |body: &Body| {
        limits.minds_depth
            && shapes.len() == 1
            && astray(&[], target) > astray(std::slice::from_ref(body), target) - gain(body, target)
    };
    let mut slits = 0.0;
    let tidy = |shape: &Shape| {
        let mut shape = shape.iter().map(|ring| thinned(ring)).collect();
        let waste = drop_idle_holes(&mut shape, target, limits);
        let body = Body::with_core(shape)
            .filter(|body| body.sections.iter().any(|section| section.area() >= CRUMB))?;
        let is_chip = mean_area(&body.sections) * target.thickness < CHIP;
        (!limits.minds_depth || !is_chip).then_some(())?;
        let is_worth_it = limits.cover || gain(&body, target) > waste || is_missed(&body);
        slits += if is_worth_it { waste } else { 0.0 };
        is_worth_it.then_some(body)
    };
    let candidate = Candidate::of(shapes.iter().filter_map(tidy).collect(), target, limits);
    Candidate { wrong: candidate.wrong + slits, ..candidate }
}

/// The price of the places that are far from the target, as a mean area.
fn astray(bodies: &[Body], target: &Target) -> f64 {
    let cut = |k: usize| {
        rim(
            &Region {
                pieces: bodies.iter().flat_map(|body| body.sections[k].pieces.clone()).collect(),
            },
            k,
        )
    };
    let (foam, model) = (&Vec::from_iter((1..LEVELS - 1).map(cut)), &|k| target.rims.get(k));
    let compared =
        Compared { model, foam, first: 1, pitch: SLAB * target.thickness, limit: f64::INFINITY };
    let sides: f64 = (1..LEVELS - 1).map(|k| compared.sides(k, |_| true)).sum();
    let [below, above] = unglued(&target.sections, &Vec::from_iter(bodies));
    WORK * (sides + below + above) / target.thickness
}

/// Foam that lies in the target, less foam that lies outside it.
fn gain(body: &Body, target: &Target) -> f64 {
    let at = |k: usize| {
        let cut = Outline::of(&body.sections[k]);
        let areas = compare(&cut, target, k, Sampling::Cut);
        2.0 * SLAB * (areas.shared - areas.excess)
    };
    (1..LEVELS - 1).step_by(2).map(at).sum()
}

/// Drops each hole that only stands for a pocket and is not worth its slit. A hole
/// that the model has from face to face always stays. Returns the waste of the pockets' slits.
fn drop_idle_holes(shape: &mut Shape, target: &Target, limits: Limits) -> f64 {
    let inside_of =
        |ring: &Loop, level: f64| Outline::new([ring.iter().rev().map(|r| r.at(level))]);
    let (outer, mut slits) = (inside_of(&shape[0], 0.5), 0.0);
    let mut holes = shape.split_off(1);
    holes.retain(|ring| {
        let (mut gain, mut is_through) = (0.0, true);
        for k in 1..LEVELS - 1 {
            let hole = inside_of(ring, level(k));
            let areas = compare(&hole, target, k, Sampling::Cut);
            gain += SLAB * (areas.excess - areas.shared);
            is_through &= areas.shared < 2.0 * areas.excess;
        }
        let length = ring.iter().fold(f64::INFINITY, |least, r| outer.distance(r.at(0.5), least));
        let slit = if is_through { 0.0 } else { length * limits.kerf };
        let is_kept = gain > WORTH_A_SLIT * slit;
        slits += if is_kept { slit } else { 0.0 };
        is_kept
    });
    shape.extend(holes);
    slits
}

//! Which end of an aircraft is its tail, and which side its top.
//!
//! No one cue holds for all: a canard has its small surface in front, and a fin may hang down. So
//! each casts a vote between -1 and 1, which is weighed by how seldom it is wrong. The samples have
//! x along the chord, y outwards and z upright.

use super::samples::{Sample, mean, range, strip, those};

/// A surface faces up, or sideways, if its normal has more than this share in that direction.
const FACING: f64 = 0.55;

/// A fin's faces have more than this, and a cowling's mostly less.
const FLAT: f64 = 0.95;

/// By so much a fin that casts a whole vote spreads the heights at its end, and has so much of the surface.
const WHOLE_FIN: [f64; 2] = [0.04, 0.015];

/// The slopes of sweep and of dihedral, and the camber, that cast a whole vote.
const WHOLE: [f64; 3] = [0.8, 0.05, 0.015];

/// A fin has at least this share of the surface, and stands this share of the length from the body's waist.
const LEAST_FIN: [f64; 2] = [0.005, 0.05];

/// Above 0 if the tail is towards +x.
pub(super) fn tail(all: &[Sample]) -> f64 {
    let [front, back] = range(all, 0);
    let ends = |depth: f64, axis: usize| {
        let facing = those(all, |own| own.normal[axis].abs() > FACING);
        [front, back]
            .map(|end| those(&facing, |own| (own.at.x - end).abs() < depth * (back - front)))
    };
    let wider = lead(ends(0.15, 2).map(|end| range(&end, 1)[1]));
    let by = |[front, back]: [f64; 2], whole: f64| ((back - front) / whole).clamp(-1.0, 1.0);
    let sides = ends(0.2, 1);
    let taller = by(sides.each_ref().map(|end| deviation(end)), WHOLE_FIN[0]);
    let flat = |end: &Vec<Sample>| {
        those(end, |own| own.normal.y.abs() > FLAT).len() as f64 / all.len() as f64
    };
    let flatter = by(sides.each_ref().map(flat), WHOLE_FIN[1]);
    // An airfoil is thickest in its front half.
    let blunt = over_sections(all, |section| {
        let middle = mean(section, |own| own.at.x);
        let half = |is_back: bool| those(section, |own| (own.at.x > middle) == is_back);
        2.0 * lead([true, false].map(|is_back| deviation(&half(is_back))))
    });
    1.5 * wider
        + 0.8 * taller
        + 0.6 * flatter
        + 1.2 * blunt
        + 1.3 * (slope(all, 0) / WHOLE[0]).clamp(-1.0, 1.0)
}

/// Above 0 if the top is towards +z. The tail is towards +x.
pub(super) fn top(all: &[Sample]) -> f64 {
    let [front, back] = range(all, 0);
    let is_rear = |own: &Sample| own.at.x > back - 0.25 * (back - front);
    let sides = those(all, |own| own.normal.y.abs() > FACING);
    let body = |[from, to]: [f64; 2]| {
        those(&strip(all, [0.0, 0.15]), |own| {
            (from..to).contains(&((own.at.x - front) / (back - front)))
        })
    };
    let height = |some: &[Sample]| mean(some, |own| own.at.z);
    let (waist, fins) = (
        height(&those(&body([0.0, 0.7]), |own| own.normal.y.abs() > FACING)),
        those(&sides, is_rear),
    );
    let side = |is_above: bool| {
        mean(
            &fins,
            |own| if (own.at.z > waist) == is_above { (own.at.z - waist).powi(4) } else { 0.0 },
        )
    };
    let size = [
        fins.len() as f64 / all.len() as f64,
        (side(false) + side(true)).sqrt().sqrt() / (back - front),
    ];
    let fin = lead([side(false), side(true)])
        * (size[0] / LEAST_FIN[0]).min(size[1] / LEAST_FIN[1]).min(1.0).powi(2);
    // The body rises from the nose to the cockpit.
    let cabin = body([0.15, 0.35]);
    let canopy = (height(&cabin) - height(&body([0.0, 0.05]))) / deviation(&cabin).max(1e-9);
    let camber = over_sections(all, |section| {
        let [from, to] = range(section, 0);
        let height = |shares: std::ops::Range<f64>| {
            mean(
                &those(section, |own| shares.contains(&((own.at.x - from) / (to - from)))),
                |own| own.at.z,
            )
        };
        (height(0.3..0.7) - height(0.0..0.12).midpoint(height(0.88..1.01))) / (to - from) / WHOLE[2]
    });
    1.5 * fin
        + 0.4 * canopy.clamp(-1.0, 1.0)
        + 0.8 * camber
        + 0.5 * (slope(all, 2) / WHOLE[1]).clamp(-1.0, 1.0)
}

/// By how much the second is the greater, from -1 to 1.
fn lead([first, second]: [f64; 2]) -> f64 {
    (second - first) / (second + first).max(1e-12)
}

/// Of their heights.
fn deviation(samples: &[Sample]) -> f64 {
    let middle = mean(samples, |own| own.at.z);
    mean(samples, |own| (own.at.z - middle).powi(2)).sqrt()
}

/// How one coordinate of the outer wing changes along the span.
fn slope(all: &[Sample], axis: usize) -> f64 {
    let [inner, outer] = [[0.5, 0.65], [0.75, 0.9]].map(|shares| strip(all, shares));
    let change = |axis: usize| mean(&outer, |own| own.at[axis]) - mean(&inner, |own| own.at[axis]);
    change(axis) / change(1).max(1e-12)
}

/// The mean vote of narrow strips of the outer wing.
fn over_sections(all: &[Sample], vote: impl Fn(&[Sample]) -> f64) -> f64 {
    let sections = (13..23).map(|k| strip(all, [k, k + 1].map(|own| f64::from(own) / 25.0)));
    let votes =
        Vec::from_iter(sections.map(|section| vote(&section)).filter(|own| own.is_finite()));
    (votes.iter().sum::<f64>() / votes.len().max(1) as f64).clamp(-1.0, 1.0)
}

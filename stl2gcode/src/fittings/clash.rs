//! Finds the fittings that break into each other.

use nalgebra::Point3;

use super::Fitted;
use super::lump::{Lump, Sliced, steps};
use super::site::{Site, lengthwise};
use crate::job::{Unfit, Warning};

/// Two that share a section of fewer square millimetres only touch.
const TOUCH: f64 = 0.05;

/// A point that lies in both.
pub(super) fn meeting(a: &Lump, b: &Lump) -> Option<Point3<f64>> {
    let ((low, high), (from, to)) = (a.bounds(), b.bounds());
    let (low, high) = (low.sup(&from), high.inf(&to));
    ((high - low).min() > TOUCH).then_some(())?;
    let [a, b] = [a, b].map(|own| Sliced::of(&[own], lengthwise()));
    let shared =
        steps([low.x, high.x], f64::MAX).map(|x| (x, a.section(x).intersection(&b.section(x))));
    let (x, most) = shared.max_by(|a, b| a.1.area().total_cmp(&b.1.area()))?;
    let largest = most
        .split()
        .max_by(|a, b| a.area().total_cmp(&b.area()))
        .filter(|own| own.area() > TOUCH)?;
    Some(lengthwise().placed(largest.centroid()?, x))
}

pub(super) fn all(fitted: &Fitted, site: &Site) -> Vec<Warning> {
    let Fitted { cavities, hatches, joiners, .. } = fitted;
    let holes = fitted.holes(site);
    let is_meant =
        |a: usize, b: usize| match (cavities.get(a), cavities.get(b), holes[b].label.kind) {
            (Some(a), Some(b), _) => a.runs_into(b) || b.runs_into(a),
            // A lead may end in a bay, and the user's own spars are judged where they are bored.
            (Some(a), _, "servo") => a.is_bay,
            _ => holes[a].label == holes[b].label || holes[a].label.kind == "spar",
        };
    let pairs = (0..holes.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let of_holes = pairs.filter(|&(a, b)| !is_meant(a, b)).map(|(a, b)| (holes[b], holes[a]));
    let of_hatches = hatches.iter().enumerate().flat_map(|(index, hatch)| {
        let others =
            hatches[..index].iter().map(|own| &own.lump).chain(joiners.iter().map(|own| &own.lump));
        others.map(|other| (other, &hatch.lump))
    });
    let warning = |(own, other): (&Lump, &Lump)| {
        meeting(own, other).map(|at| own.warning(Unfit::Meets(other.label.to_string()), at))
    };
    of_holes.chain(of_hatches).filter_map(warning).collect()
}

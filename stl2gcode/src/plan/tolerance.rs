//! Finds the price of cutting at which the layers of all the stacks meet the tolerance.
//!
//! Estimates choose the layers. Those that are chosen are then really fitted, which corrects
//! their estimates, and the choice is made again.

use nalgebra::Vector3;
use rayon::prelude::*;

use super::layering::{Layering, Options};
use super::open::OpenStack;
use super::search::Search;
use crate::job::Refusal;
use crate::parts::trial;

/// The least and the greatest price, in cubic millimetres for each millimetre of outline.
const PRICES: [f64; 2] = [0.02, 2000.0];

/// The layers are chosen for this share of the tolerance. Meeting at the joints, the slits and the
/// wire's round corners take the rest.
const AIM: f64 = 0.87;

/// Where the tolerance is out of reach, the error may be this many times the least possible. The
/// last twentieth can cost a third more cutting.
const NEARLY_LEAST: f64 = 1.05;

/// To save a hundredth of the effort, no more than this many hundredths of the tolerance are given
/// up. A model that is mostly exact would otherwise spend all of it on ruining its nose or a winglet.
const MOST_WASTE: f64 = 5.0;

/// In each round, a layer that was never fitted is taken to be this many times as wrong as
/// estimated. The first rounds so try what might be better, and the last keep to what is known.
const DOUBTS: [f64; 10] = [1.0, 0.85, 0.85, 1.0, 1.0, 1.15, 1.5, 4.0, 30.0, 1000.0];

/// The same for a limb whose axis and root are still to be chosen.
const QUICK_DOUBTS: [f64; 3] = [1.0, 1.0, 2.0];

/// The highest sensible price at which these stacks, each so many times, are within the tolerance.
pub(super) fn price(stacks: &[(&Options, f64)], tolerance: f64, doubt: f64) -> f64 {
    let sums = |price: f64| {
        let of_stack = |(options, times): &(&Options, f64)| {
            let Layering { cost, effort, .. } = options.cheapest(price, doubt);
            Vector3::new(cost.wrong, cost.side, effort) * *times
        };
        stacks.iter().map(of_stack).sum::<Vector3<f64>>().add_scalar(1e-9)
    };
    let [mut low, mut high] = PRICES;
    let closest = sums(low);
    let goal = (AIM * tolerance).max(NEARLY_LEAST * closest.x / closest.y);
    for _ in 0..12 {
        let middle = (low * high).sqrt();
        let [wrong, side, effort] = sums(middle).into();
        let is_sensible = middle * effort <= MOST_WASTE * goal * side;
        if wrong <= goal * side && is_sensible { low = middle } else { high = middle }
    }
    low
}

/// The layers of each stack.
pub(super) fn settle(stacks: &mut [OpenStack], search: Search) -> Result<Vec<Layering>, Refusal> {
    let choose = |stacks: &[OpenStack], doubt: f64| {
        let all: Vec<_> = stacks.iter().map(|stack| (&stack.options, stack.times)).collect();
        let price = price(&all, search.tolerance, doubt.max(1.0));
        all.iter().map(|(options, _)| options.cheapest(price, doubt)).collect::<Vec<Layering>>()
    };
    for (round, doubt) in DOUBTS.into_iter().enumerate() {
        let chosen = choose(stacks, doubt);
        let each = stacks
            .par_iter_mut()
            .zip(&chosen)
            .map(|(stack, layering)| prove(stack, layering, search));
        let were_known = each.collect::<Result<Vec<bool>, Refusal>>()?;
        if doubt >= 1.0 && were_known.iter().all(|&known| known) {
            return Ok(chosen);
        }
        search.progress.at(round + 1, DOUBTS.len())?;
    }
    Ok(choose(stacks, DOUBTS[DOUBTS.len() - 1]))
}

/// Fits the layers that a stack would have at this price, so that its cost is no mere estimate.
pub(super) fn try_out(stack: &mut OpenStack, price: f64, search: Search) -> Result<(), Refusal> {
    for doubt in QUICK_DOUBTS {
        if prove(stack, &stack.options.cheapest(price, doubt), search)? {
            break;
        }
    }
    Ok(())
}

/// Fits those of the layers that never were. Returns whether all of them had been.
fn prove(stack: &mut OpenStack, layering: &Layering, search: Search) -> Result<bool, Refusal> {
    let OpenStack { framed, options, .. } = stack;
    let unknown: Vec<_> =
        layering.layers.iter().filter(|layer| !options.is_fitted(layer)).collect();
    let trials = unknown.par_iter().with_max_len(1).map(|layer| {
        trial(&framed.solid, options.span(layer), search.fit, search.progress.standing())
    });
    for (layer, found) in unknown.iter().zip(trials.collect::<Vec<_>>()) {
        options.note_fit(layer, &found?);
    }
    Ok(unknown.is_empty())
}

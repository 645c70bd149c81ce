//! Finds the price of cutting at which the layers of all the stacks meet the tolerance.
//!
//! Estimates choose the layers. Those that are chosen are then really fitted, which corrects
//! their estimates, and the choice is made again.

use rayon::prelude::*;

use super::layering::Layering;
use super::objective::Cost;
use super::open::OpenStack;
use super::proof::prove;
use super::search::Search;
use crate::job::Refusal;

/// The least and the greatest price, in cubic millimetres for each millimetre of outline.
const PRICES: [f64; 2] = [0.02, 2000.0];

/// The price is at most so many times the tolerance. Past that, a hundredth less cutting costs two
/// hundredths more error, and a model that is mostly exact would spend its tolerance on its nose.
const DEAREST: f64 = 110.0;

/// The layers are chosen for this share of the tolerance. Meeting at the joints, the slits and the
/// wire's round corners take the rest.
const AIM: f64 = 0.87;

/// Where the tolerance is out of reach, the error may be this many times the least possible. The
/// last twentieth can cost a third more cutting.
const NEARLY_LEAST: f64 = 1.05;

/// Two plans that both miss the tolerance are compared at this price, so that a little less error
/// does not excuse any amount of work.
const LEAST_FAIR_PRICE: f64 = 1.0;

/// In each round, a layer that was never fitted is taken to be this many times as wrong as
/// estimated. The first rounds so try what might be better, and the last keep to what is known.
const DOUBTS: [f64; 10] = [1.0, 0.85, 0.85, 1.0, 1.0, 1.15, 1.5, 4.0, 30.0, 1000.0];

/// The same for a limb whose axis and root are still to be chosen.
const QUICK_DOUBTS: [f64; 3] = [1.0, 1.0, 2.0];

fn sum(stacks: &[&OpenStack], price: f64, doubt: f64) -> Cost {
    let add = |sum: Cost, stack: &&OpenStack| {
        sum.plus(stack.times, stack.options.cheapest(price, doubt).cost)
    };
    stacks.iter().fold(Cost::default(), add)
}

/// The highest price at which these stacks keep their mean error within `goal`.
fn price(stacks: &[&OpenStack], goal: f64, doubt: f64) -> f64 {
    let [mut low, mut high] = PRICES;
    for _ in 0..10 {
        let middle = (low * high).sqrt();
        if sum(stacks, middle, doubt).mean() <= goal { low = middle } else { high = middle }
    }
    low.min(DEAREST * goal)
}

/// The work with which these stacks meet the tolerance, and the price at which they do. What they
/// have to spare of it, or lack, counts at that price, so that two plans can be compared.
pub(super) fn work(stacks: &[&OpenStack], tolerance: f64) -> (f64, f64) {
    let price = price(stacks, AIM * tolerance, 1.0).max(LEAST_FAIR_PRICE);
    let cost = sum(stacks, price, 1.0);
    (cost.total(price) - AIM * tolerance * cost.side / price, price)
}

/// The layers of each stack.
pub(super) fn settle(stacks: &mut [OpenStack], search: Search) -> Result<Vec<Layering>, Refusal> {
    let choose = |stacks: &[OpenStack], doubt: f64| {
        let (all, sober) = (Vec::from_iter(stacks), doubt.max(1.0));
        let goal = (AIM * search.tolerance).max(NEARLY_LEAST * sum(&all, PRICES[0], sober).mean());
        let price = price(&all, goal, sober);
        Vec::from_iter(stacks.iter().map(|stack| stack.options.cheapest(price, doubt)))
    };
    stacks.par_iter_mut().try_for_each(|stack| match stack.options.fewest_panels(PRICES[1]) {
        Some(fewest) => prove(stack, &fewest, search).map(drop),
        None => Ok(()),
    })?;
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

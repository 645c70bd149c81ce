//! Finds the price of cutting at which the layers of all the stacks meet the tolerance.
//!
//! Estimates choose the layers. Those that are chosen are then really fitted, which corrects
//! their estimates, and the choice is made again.

use rayon::prelude::*;

use super::estimate::Cost;
use super::layering::{Layering, Options};
use super::open::OpenStack;
use crate::job::{Refusal, Settings};
use crate::model::Solid;
use crate::parts::{Progress, trial};
use crate::ruled::Span;

/// The least and the greatest price, in cubic millimetres for each millimetre of outline.
const PRICES: [f64; 2] = [0.02, 2000.0];

/// The layers are chosen for this share of the tolerance. Meeting at the joints, the slits and the
/// wire's round corners take the rest.
const AIM: f64 = 0.9;

/// Where the tolerance is out of reach, the error may be this many times the least possible. The
/// last twentieth can cost a third more cutting.
const NEARLY_LEAST: f64 = 1.05;

/// In each round, a layer that was never fitted is taken to be this many times as wrong as
/// estimated. The last rounds so keep to layers that are known.
const DOUBTS: [f64; 5] = [1.0, 1.0, 1.15, 1.5, 4.0];

/// The highest price at which these stacks, each so many times, are within the tolerance.
pub(super) fn price(stacks: &[(&Options, f64)], tolerance: f64, doubt: f64) -> f64 {
    let error = |price: f64| {
        let costs =
            stacks.iter().map(|(options, times)| (options.cheapest(price, doubt).cost, times));
        let (wrong, side) = costs.fold((0.0, 1e-9), |sum, (cost, times)| {
            (sum.0 + times * cost.wrong, sum.1 + times * cost.side)
        });
        wrong / side
    };
    let [mut low, mut high] = PRICES;
    let goal = (AIM * tolerance).max(NEARLY_LEAST * error(low));
    for _ in 0..12 {
        let middle = (low * high).sqrt();
        if error(middle) <= goal { low = middle } else { high = middle }
    }
    low
}

/// The layers of each stack.
pub(super) fn settle(
    stacks: &mut [OpenStack],
    settings: &Settings,
    progress: Progress,
) -> Result<Vec<Layering>, Refusal> {
    let mut chosen = Vec::new();
    for (round, doubt) in DOUBTS.into_iter().enumerate() {
        let all: Vec<_> = stacks.iter().map(|stack| (&stack.options, stack.times)).collect();
        let price = price(&all, settings.tolerance, doubt);
        chosen = all
            .iter()
            .map(|(options, _)| options.cheapest(price, doubt))
            .collect::<Vec<Layering>>();
        let layers = chosen
            .iter()
            .enumerate()
            .flat_map(|(index, own)| own.layers.iter().map(move |&layer| (index, layer)));
        let unknown: Vec<_> =
            layers.filter(|(index, layer)| !stacks[*index].options.is_fitted(layer)).collect();
        if unknown.is_empty() || round + 1 == DOUBTS.len() {
            break;
        }
        let fit = |(index, layer): &(usize, _)| {
            fitted(&stacks[*index].framed.solid, stacks[*index].options.span(layer), settings)
        };
        let costs: Vec<Result<Cost, Refusal>> =
            unknown.par_iter().with_max_len(1).map(fit).collect();
        for ((index, layer), cost) in unknown.iter().zip(costs) {
            stacks[*index].options.note_fit(layer, cost?);
        }
        progress(round + 1, 2 * DOUBTS.len());
    }
    Ok(chosen)
}

fn fitted(solid: &dyn Solid, span: Span, settings: &Settings) -> Result<Cost, Refusal> {
    let found = trial(solid, span, settings)?;
    Ok(Cost {
        wrong: found.wrong,
        side: found.side,
        outline: found.outline,
        parts: found.parts as f64,
    })
}

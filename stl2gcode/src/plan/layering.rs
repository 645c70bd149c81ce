//! Chooses the layers of one stack by dynamic programming along its axis.
//!
//! A layer costs the volume that it gets wrong, plus a price on its outline and on each part. The
//! stations of a survey are the nodes, and each thickness of the stock and each block is an edge.

use std::ops::Range;

use nalgebra::Vector3;
use rayon::prelude::*;

use super::breaks::breaks;
use super::estimate::{Cost, estimate};
use super::planes::SLIVER;
use super::search::Search;
use super::survey::Survey;
use crate::job::{Refusal, Workspace, to_microns};
use crate::parts::Trial;
use crate::ruled::Span;

/// The work of one more part, as millimetres of outline: four or five minutes of cutting, for
/// the link to it, lifting it out, lining it up and gluing it.
const PART: f64 = 450.0;

/// More again for a part of a wing, whose joints carry the flight loads.
const WING_JOINT: f64 = 750.0;

/// A square millimetre of step at a joint, which shows and must be filled, is as bad as this many
/// cubic millimetres spread over the surface.
const STEP: f64 = 25.0;

/// Below this price the tolerance is hard to reach, and steps count for less in proportion.
const TIGHT_PRICE: f64 = 2.0;

/// A wing that is sawn from blocks has no more parts than this, if a part that is so many times
/// dearer brings that about, and its mean error grows by no more than the tolerance. An estimate's
/// parts need not be whole.
const MOST_PANELS: f64 = 3.5;
const FEWER_PANELS: [f64; 3] = [3.0, 10.0, 30.0];

/// The work of sawing a block and setting it on the machine.
const BLOCK: f64 = 50.0;

/// The same for a joint that a trim passes through. It leaves a wedge of a part, and one face to be
/// sawn in two pieces that must then lie flush. Where blocks can avoid that, it is all but forbidden.
const TRIMMED_JOINT: f64 = 6000.0;

/// The same for each millimetre of foam that is sanded off an end.
const SANDING: f64 = 1.0;

/// No layer is taken to be closer than this many millimetres before it is fitted.
const NEGLIGIBLE: f64 = 0.01;

/// One layer that went further astray than this many times its estimate says no more of the others.
const MOST_BIAS: f64 = 4.0;

/// Blocks begin at the stack's breaks, and at every so many nodes.
const BLOCK_STRIDE: usize = 2;

/// One layer that may be chosen.
#[derive(Clone, Copy, Debug)]
struct Edge {
    from: usize,
    extent: Extent,
    estimate: Cost,
    /// As it was really fitted.
    fitted: Option<Cost>,
}

#[derive(Clone, Copy, Debug)]
enum Extent {
    /// A sheet of this thickness, which begins so far before the model.
    Sheet { thickness: f64, overhang: f64 },
    /// A block that ends at this node, or else with the model.
    Block(Option<usize>),
}

impl Extent {
    fn is_block(self) -> bool {
        matches!(self, Extent::Block(_))
    }
}

/// What layers have really come to, for each cubic millimetre that they were estimated wrong.
#[derive(Clone, Copy)]
struct Bias {
    wrong: f64,
    steps: f64,
}

/// Every layer that one stack could have.
pub(super) struct Options {
    edges: Vec<Edge>,
    pitch: f64,
    length: f64,
    /// The section of the foam that is sanded off beyond each end.
    ends: [f64; 2],
    /// The heights at which a joint meets no trim.
    untrimmed: Range<f64>,
    nodes: usize,
    is_wing: bool,
    tolerance: f64,
    longest_block: f64,
}

/// Layers from end to end, each with its height from the model's lower end.
#[derive(Clone, Default)]
pub(super) struct Layering {
    pub(super) layers: Vec<Choice>,
    pub(super) cost: Cost,
    /// The outlines, the parts and the blocks together, as millimetres of outline.
    pub(super) effort: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    edge: usize,
    pub(super) bottom: f64,
    pub(super) thickness: f64,
    /// It is a block that ends with the model.
    pub(super) is_rest: bool,
}

impl Options {
    /// A stack that `has_root` begins exactly there.
    pub(super) fn new(
        survey: &Survey,
        untrimmed: Range<f64>,
        is_wing: bool,
        has_root: bool,
        Search { fit, tolerance, longest_block, .. }: Search,
    ) -> Result<Options, Refusal> {
        let Survey { pitch, length, stations } = survey;
        let (count, shop) = (stations.len(), fit.shop);
        let mut wanted: Vec<(usize, usize, Extent, Workspace)> = Vec::new();
        for &thickness in shop.stock.iter().filter(|&&stock| stock >= 1.5 * pitch) {
            let (steps, workspace) =
                ((thickness / pitch).round() as usize, shop.workspace(thickness)?);
            let sheet = |overhang| Extent::Sheet { thickness, overhang };
            wanted.extend((0..=count).map(|from| (from, from + steps, sheet(0.0), workspace)));
            let short = (1..steps.min(count)).filter(|_| !has_root);
            wanted
                .extend(short.map(|to| {
                    (0, to, sheet(to_microns(thickness - to as f64 * pitch)), workspace)
                }));
        }
        let breaks = breaks(survey, longest_block);
        let starts = (0..count).filter(|from| from % BLOCK_STRIDE == 0 || breaks.contains(from));
        for (from, to) in starts.flat_map(|from| {
            breaks.iter().map(|&to| Some(to)).chain([None]).map(move |to| (from, to))
        }) {
            let size = to.map_or(*length, |to| to as f64 * pitch) - from as f64 * pitch;
            if size >= shop.stock[0].min(*length) && size <= longest_block && shop.is_sawn(size) {
                wanted.push((from, to.unwrap_or(count), Extent::Block(to), shop.workspace(size)?));
            }
        }
        let edge = |&(from, to, extent, workspace): &(usize, usize, Extent, Workspace)| {
            let through = &stations[from.min(count - 1)..to.min(count)];
            let estimate = estimate(through, *pitch, &workspace, extent.is_block())?;
            Some(Edge { from, extent, estimate, fitted: None })
        };
        let mut edges: Vec<Edge> = wanted.par_iter().filter_map(edge).collect();
        edges.sort_by_key(|edge| edge.from);
        Ok(Options {
            edges,
            pitch: *pitch,
            length: *length,
            ends: [stations[0].area, stations[count - 1].area],
            untrimmed,
            nodes: count + 1,
            is_wing,
            tolerance,
            longest_block,
        })
    }

    /// The cheapest layers when a millimetre of outline is worth `price` cubic millimetres. Layers
    /// that were never fitted are taken to be `doubt` times as wrong as those that were suggest.
    pub(super) fn cheapest(&self, price: f64, doubt: f64) -> Layering {
        let free = self.cheapest_with(price, if self.is_wing { WING_JOINT } else { 0.0 }, doubt);
        if !self.is_wing || self.longest_block == 0.0 || free.cost.parts <= MOST_PANELS {
            return free;
        }
        let mut fewer = FEWER_PANELS
            .into_iter()
            .map(|times| self.cheapest_with(price, times * WING_JOINT, doubt));
        let most = free.cost.wrong + self.tolerance * free.cost.side;
        fewer
            .find(|fewer| fewer.cost.parts <= MOST_PANELS && fewer.cost.wrong <= most)
            .unwrap_or(free)
    }

    /// The same, with a `surcharge` on each part.
    fn cheapest_with(&self, price: f64, surcharge: f64, doubt: f64) -> Layering {
        /// The way to a node: its total, its height, and the last layer with the node before that.
        type Reached = Option<(f64, f64, Option<(usize, Choice)>)>;
        let biases = [false, true].map(|of_blocks| self.bias(of_blocks));
        let mut reached: Vec<Reached> = vec![None; self.nodes + 1];
        reached[0] = Some((0.0, 0.0, None));
        for (index, edge) in self.edges.iter().enumerate() {
            let Some((total, z, _)) = reached[edge.from] else { continue };
            let Some(choice) = self.choice(index, z) else { continue };
            let top = choice.bottom + choice.thickness;
            let node = match top >= self.length - SLIVER {
                true => self.nodes,
                false => ((top / self.pitch).round() as usize).clamp(edge.from + 1, self.nodes - 1),
            };
            let (cost, effort) = self.priced(&choice, biases, doubt);
            let total = total
                + cost.wrong
                + step_price(price) * cost.steps
                + price * (effort + surcharge * cost.parts);
            if reached[node].is_none_or(|(least, ..)| total < least) {
                reached[node] = Some((total, top, Some((edge.from, choice))));
            }
        }
        let last = |node: usize| reached[node].and_then(|way| way.2);
        let mut layers: Vec<Choice> = std::iter::successors(last(self.nodes), |step| last(step.0))
            .map(|step| step.1)
            .collect();
        layers.reverse();
        let each = layers.iter().map(|choice| self.priced(choice, biases, 1.0));
        let (cost, effort) =
            each.fold((Cost::default(), 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        Layering { layers, cost, effort }
    }

    /// The layer of an edge that begins at height `z`.
    fn choice(&self, index: usize, z: f64) -> Option<Choice> {
        let (bottom, thickness, is_rest) = match self.edges[index].extent {
            Extent::Sheet { thickness, overhang } => (z - overhang, thickness, false),
            Extent::Block(None) => (z, to_microns(self.length - z), true),
            Extent::Block(Some(to)) => {
                (z, ((to as f64 * self.pitch - z) * 10.0).round() / 10.0, false)
            }
        };
        let is_block = self.edges[index].extent.is_block();
        (!is_block || thickness <= self.longest_block).then_some(Choice {
            edge: index,
            bottom,
            thickness,
            is_rest,
        })
    }

    /// A layer's cost with the ends that are sanded off it, and its effort.
    fn priced(&self, choice: &Choice, biases: [Bias; 2], doubt: f64) -> (Cost, f64) {
        let Edge { extent, estimate, fitted, .. } = self.edges[choice.edge];
        let Bias { wrong, steps } = biases[usize::from(extent.is_block())];
        let guess = doubt * (estimate.wrong + NEGLIGIBLE * estimate.side);
        let mut cost =
            fitted.unwrap_or(Cost { wrong: wrong * guess, steps: steps * guess, ..estimate });
        let overhang = self.span(choice).overhang;
        cost.wrong += overhang[0] * self.ends[0] + overhang[1] * self.ends[1];
        let sawing = if extent.is_block() { BLOCK } else { 0.0 };
        let splits_trim = choice.bottom > 0.0 && !self.untrimmed.contains(&choice.bottom);
        let trimming = if splits_trim && self.longest_block > 0.0 { TRIMMED_JOINT } else { 0.0 };
        let handwork = sawing + trimming + SANDING * (overhang[0] + overhang[1]);
        (cost, cost.outline + PART * cost.parts + handwork)
    }

    /// Of the blocks or of the sheets that were fitted.
    fn bias(&self, of_blocks: bool) -> Bias {
        let alike = self.edges.iter().filter(|edge| edge.extent.is_block() == of_blocks);
        let sums = alike.filter_map(|edge| {
            let (real, guess) =
                (edge.fitted?, edge.estimate.wrong + NEGLIGIBLE * edge.estimate.side);
            Some(Vector3::new(
                guess,
                real.wrong.min(MOST_BIAS * guess),
                real.steps.min(MOST_BIAS * guess / STEP),
            ))
        });
        let sums = sums.sum::<Vector3<f64>>() + Vector3::new(1.0, 1.0, 0.0);
        Bias { wrong: sums.y / sums.x, steps: sums.z / sums.x }
    }

    /// Where a layer lies, with the model's lower end at 0.
    pub(super) fn span(&self, &Choice { bottom, thickness, .. }: &Choice) -> Span {
        let overhang = [-bottom, bottom + thickness - self.length]
            .map(|mm| if mm > SLIVER { mm } else { 0.0 });
        Span { number: 1, bottom, thickness, overhang }
    }

    pub(super) fn is_fitted(&self, choice: &Choice) -> bool {
        let edge = &self.edges[choice.edge];
        edge.fitted.is_some() || edge.estimate.side == 0.0
    }

    pub(super) fn note_fit(&mut self, choice: &Choice, found: &Trial) {
        let &Trial { wrong, side, outline, parts, steps, sanded } = found;
        self.edges[choice.edge].fitted =
            Some(Cost { wrong, side, outline, parts: parts as f64, steps });
        self.ends = [0, 1].map(|end| self.ends[end].max(sanded[end]));
    }
}

impl Layering {
    pub(super) fn total(&self, price: f64) -> f64 {
        self.cost.wrong + step_price(price) * self.cost.steps + price * self.effort
    }
}

fn step_price(price: f64) -> f64 {
    STEP * (price / TIGHT_PRICE).min(1.0)
}

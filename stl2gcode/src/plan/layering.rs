//! Chooses the layers of one stack by dynamic programming along its axis.

use std::ops::Range;

use super::edges::{Edge, Extent, Fitted, edges, shortest_block};
use super::ledges::Ledge;
use super::objective::{BLOCK, Cost, SANDING, TRIM, TRIMMED_JOINT, WING_JOINT};
use super::planes::SLIVER;
use super::search::Search;
use super::survey::Survey;
use super::trim::Trimmed;
use super::wishes::Wanted;
use crate::job::{Refusal, StackPlan, TOLERANCE, to_microns, to_tenths};
use crate::ruled::Span;

/// A wing that is sawn from blocks has no more parts than this, if a part that is so many times
/// dearer brings that about, and its mean error grows by no more than the tolerance. It has one more at most,
/// whatever its mean error. An estimate's
/// parts need not be whole.
const MOST_PANELS: f64 = 3.5;
const FEWER_PANELS: [f64; 3] = [3.0, 10.0, 30.0];

/// Such a wing counts as using no more than this share of the tolerance.
const HELD: f64 = 0.8;

/// No layer is taken to be closer than this many millimetres before it is fitted.
const NEGLIGIBLE: f64 = 0.01;

/// A layer that is moved by fewer millimetres need not be fitted again.
const ALIKE: f64 = 0.5;

/// Of two ways to a node whose work differs by less, the one whose last layer is thicker is taken.
/// Otherwise rounding would decide the order of the layers along a straight stretch.
const TIE: f64 = 10.0;

/// Every layer that one stack could have.
pub(super) struct Options {
    pub(super) edges: Vec<Edge>,
    pub(super) pitch: f64,
    origin: f64,
    length: f64,
    pub(super) stations: usize,
    /// The section of the foam that is sanded off beyond each end.
    pub(super) ends: [f64; 2],
    /// The heights at which a joint meets no trim.
    untrimmed: Range<f64>,
    trims: usize,
    wanted: Wanted,
    is_wing: bool,
    tolerance: f64,
    shortest_block: f64,
    longest_block: f64,
}

/// Layers from end to end, each with its height from the model's lower end.
#[derive(Clone, Default)]
pub(super) struct Layering {
    pub(super) layers: Vec<Choice>,
    pub(super) cost: Cost,
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) edge: usize,
    pub(super) bottom: f64,
    pub(super) thickness: f64,
    /// It is a block that ends with the model.
    pub(super) is_rest: bool,
}

impl Choice {
    pub(super) fn is(&self, fitted: &Fitted) -> bool {
        (fitted.bottom - self.bottom).abs() < ALIKE
    }
}

impl Options {
    pub(super) fn new(
        survey: &Survey,
        (ledges, wanted): (&[Ledge], Wanted),
        solid: &Trimmed,
        stack: &StackPlan,
        search: Search,
    ) -> Result<Options, Refusal> {
        let &Survey { pitch, origin, length, ref stations } = survey;
        Ok(Options {
            edges: edges(survey, ledges, stack, search)?,
            pitch,
            origin,
            length,
            stations: stations.len(),
            ends: [stations[0].area, stations[stations.len() - 1].area],
            untrimmed: solid.untrimmed.clone(),
            trims: solid.trims.len(),
            wanted,
            is_wing: stack.is_wing,
            tolerance: search.tolerance,
            shortest_block: shortest_block(survey, stack, search),
            longest_block: search.longest_block,
        })
    }

    /// The cheapest layers when a millimetre of outline is worth `price` cubic millimetres. Layers
    /// that were never fitted are taken to be `doubt` times as wrong as estimated.
    pub(super) fn cheapest(&self, price: f64, doubt: f64) -> Layering {
        let free = self.cheapest_with(price, 0.0, doubt);
        let panels = MOST_PANELS + self.wanted.joints();
        if !self.is_wing || self.longest_block == 0.0 || free.cost.parts <= panels {
            return free;
        }
        let fewer = FEWER_PANELS.map(|times| self.cheapest_with(price, times * WING_JOINT, doubt));
        let most = free.cost.wrong + self.tolerance * free.cost.side;
        if let Some(close) =
            fewer.iter().find(|own| own.cost.parts <= panels && own.cost.wrong <= most)
        {
            return close.clone();
        }
        let flies = |own: &&Layering| own.cost.parts <= panels + 1.0;
        let best = [&free].into_iter().chain(&fewer).find(flies).unwrap_or(&free).clone();
        // So that another root, which needs fewer, is seen to be better.
        let chores =
            best.cost.chores + FEWER_PANELS[0] * WING_JOINT * (best.cost.parts - panels).max(0.0);
        // What that costs in closeness is not made up for with thinner layers elsewhere.
        let wrong =
            best.cost.wrong.min(free.cost.wrong.max(HELD * self.tolerance * best.cost.side));
        let chores = chores + (best.cost.wrong - wrong) / price;
        Layering { cost: Cost { wrong, chores, ..best.cost }, ..best }
    }

    /// A wing in as few parts as the estimates allow. It is always worth a fit, since they cannot tell a
    /// twisted or swept panel from a curved one.
    pub(super) fn fewest_panels(&self, price: f64) -> Option<Layering> {
        self.is_wing.then(|| self.cheapest_with(price, FEWER_PANELS[2] * WING_JOINT, 1.0))
    }

    /// The same, with a `surcharge` on each part.
    fn cheapest_with(&self, price: f64, surcharge: f64, doubt: f64) -> Layering {
        /// The way to a node: its total, its height, and the last layer with the node before that.
        type Reached = Option<(f64, f64, Option<(usize, Choice)>)>;
        let end = self.stations + 1;

        let mut reached: Vec<Reached> = vec![None; end + 1];
        reached[0] = Some((0.0, 0.0, None));
        for (index, edge) in self.edges.iter().enumerate() {
            let Some((total, z, _)) = reached[edge.from] else { continue };
            let Some(choice) = self.choice(index, z) else { continue };
            let top = choice.bottom + choice.thickness;
            let nearest = ((top - self.origin) / self.pitch).round() as usize;
            let node = match top >= self.length - SLIVER {
                true => end,
                false => nearest.max(edge.from + 1).min(end - 1),
            };
            let cost = self.priced(&choice, doubt);
            let total = total
                + cost.total(price)
                + surcharge * cost.parts
                + self.wanted.price([choice.bottom, top], self.pitch, price);
            if node > edge.from && reached[node].is_none_or(|(least, ..)| total + TIE < least) {
                reached[node] = Some((total, top, Some((edge.from, choice))));
            }
        }
        let last = |node: usize| reached[node].and_then(|way| way.2);
        let mut layers: Vec<Choice> =
            std::iter::successors(last(end), |step| last(step.0)).map(|step| step.1).collect();
        layers.reverse();
        let each = layers.iter().map(|choice| self.priced(choice, 1.0));
        let trims = Cost { chores: TRIM * self.trims as f64, ..Cost::default() };
        let cost = each.fold(trims, |sum, own| sum.plus(1.0, own));
        Layering { layers, cost }
    }

    /// The layer of an edge that begins at height `z`.
    fn choice(&self, index: usize, z: f64) -> Option<Choice> {
        let (bottom, thickness, is_rest) = match self.edges[index].extent {
            Extent::Sheet { thickness, overhang } => (z - overhang, thickness, false),
            Extent::Block(None) => (z, to_microns(self.length - z), true),
            Extent::Block(Some(top)) => (z, to_tenths(top - z), false),
        };
        let is_block = self.edges[index].extent.is_block();
        (!is_block || (self.shortest_block..=self.longest_block).contains(&thickness))
            .then_some(Choice { edge: index, bottom, thickness, is_rest })
    }

    /// A layer's cost with all that is done to it by hand.
    fn priced(&self, choice: &Choice, doubt: f64) -> Cost {
        let Edge { extent, estimate, least_astray, .. } = self.edges[choice.edge];

        let wrong = doubt * (estimate.wrong + NEGLIGIBLE * estimate.side);
        // Doubt also falls on a layer that seems to have nothing astray.
        let astray = doubt * estimate.astray.max(least_astray) + (doubt - 1.0).max(0.0) * BLOCK;
        let guessed = Cost { wrong, steps: doubt * estimate.steps, astray, ..estimate };
        let mut cost = self.fitted(choice).map_or(guessed, |own| own.cost);
        // Whoever allows a rougher surface will fill its steps too.
        cost.steps *= (TOLERANCE / self.tolerance).min(1.0);
        let overhang = self.span(choice).overhang;
        cost.wrong += overhang[0] * self.ends[0] + overhang[1] * self.ends[1];
        let sanding = overhang.map(|mm| if mm > 0.0 { SANDING[0] + SANDING[1] * mm } else { 0.0 });
        let splits_trim = choice.bottom > 0.0 && !self.untrimmed.contains(&choice.bottom);
        cost.chores = sanding[0]
            + sanding[1]
            + BLOCK * f64::from(extent.is_block())
            + TRIMMED_JOINT * f64::from(splits_trim && self.longest_block > 0.0)
            + WING_JOINT * f64::from(self.is_wing) * cost.parts;
        cost
    }

    pub(super) fn fitted(&self, choice: &Choice) -> Option<&Fitted> {
        self.edges[choice.edge].fitted.iter().find(|own| choice.is(own))
    }

    /// Where a layer lies, with the model's lower end at 0.
    pub(super) fn span(&self, &Choice { bottom, thickness, .. }: &Choice) -> Span {
        let overhang = [-bottom, bottom + thickness - self.length]
            .map(|mm| if mm > SLIVER { mm } else { 0.0 });
        Span { number: 1, bottom, thickness, overhang }
    }
}

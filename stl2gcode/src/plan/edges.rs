//! Every layer that one stack could have: an edge between two of the nodes that part its stations.

use rayon::prelude::*;

use super::breaks::breaks;
use super::estimate::estimate;
use super::joints::Faces;
use super::ledges::Ledge;
use super::objective::{Cost, SHORTEST_PANEL};
use super::planes::SLIVER;
use super::search::Search;
use super::survey::Survey;
use crate::job::{Refusal, StackPlan, to_microns};

/// A block is at least so many millimetres long, unless the stock is thinner. A shorter one would break.
const SHORTEST_BLOCK: f64 = 4.9;

/// Blocks begin at the stack's breaks, just before them, and about every so many millimetres.
const BLOCK_STRIDE: f64 = 10.0;

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) extent: Extent,
    pub(super) estimate: Cost,
    /// The price of far places that other layers have shown it cannot avoid.
    pub(super) least_astray: f64,
    /// From each height at which it has begun.
    pub(super) fitted: Vec<Fitted>,
}

/// A layer as it was really fitted.
pub(super) struct Fitted {
    pub(super) bottom: f64,
    pub(super) cost: Cost,
    pub(super) faces: Vec<Faces>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Extent {
    /// A sheet of this thickness, which begins so far before the model.
    Sheet { thickness: f64, overhang: f64 },
    /// A block that ends at this height, or else with the model.
    Block(Option<f64>),
}

/// An edge that has no estimate yet: its two nodes, its extent and its thickness.
type Wanted = ([usize; 2], Extent, f64);

impl Extent {
    pub(super) fn is_block(self) -> bool {
        matches!(self, Extent::Block(_))
    }
}

/// Whether a layer between two nodes meets another, below and above, in a stack of so many stations.
pub(super) fn has_joints([from, to]: [usize; 2], stations: usize) -> [bool; 2] {
    [from > 0, to < stations]
}

/// A wing has no slices, whose joints would bear its loads.
pub(super) fn shortest_block(survey: &Survey, stack: &StackPlan, search: Search) -> f64 {
    search.fit.shop.stock[0]
        .min(if stack.is_wing { SHORTEST_PANEL } else { SHORTEST_BLOCK })
        .min(survey.length - SLIVER)
}

/// By their lower node. A stack that has a root begins exactly there.
pub(super) fn edges(
    survey: &Survey,
    ledges: &[Ledge],
    stack: &StackPlan,
    search: Search,
) -> Result<Vec<Edge>, Refusal> {
    let (Survey { pitch, stations, .. }, shop) = (survey, search.fit.shop);
    let stock = shop.stock.iter().filter(|&&stock| stock >= 1.5 * pitch);
    let mut wanted = Vec::from_iter(
        stock.flat_map(|&thickness| sheets(survey, thickness, stack.root.is_some())),
    );
    wanted.extend(blocks(survey, ledges, stack, search));
    wanted.sort_by_key(|own| own.0[0]);
    let edge = |&([from, to], extent, thickness): &Wanted| {
        let through = &stations[from.min(stations.len() - 1)..to.min(stations.len())];
        // A seam through a slice might meet a spar.
        let is_whole = !shop.may_split(thickness) || extent.is_block() && search.fit.aim.is_pierced;
        let workspace = shop.workspace(thickness)?;
        let has_joints = has_joints([from, to], stations.len());
        let found = estimate(through, *pitch, &workspace, is_whole, has_joints, search.limit);
        Ok(found.map(|estimate| Edge {
            from,
            to,
            extent,
            estimate,
            least_astray: 0.0,
            fitted: Vec::new(),
        }))
    };
    wanted.par_iter().map(edge).filter_map(Result::transpose).collect()
}

fn sheets(survey: &Survey, thickness: f64, has_root: bool) -> Vec<Wanted> {
    let (&Survey { pitch, origin, length, .. }, count) = (survey, survey.stations.len());
    let steps = (thickness / pitch).round() as usize;
    let sheet = |nodes, overhang| (nodes, Extent::Sheet { thickness, overhang }, thickness);
    // The first begins with the model, or so far before it that it ends on a node.
    let is_flush = origin == 0.0 || thickness > length - SLIVER;
    let overhang = |to: usize| to_microns(thickness - origin - to as f64 * pitch);
    let ends = (1..steps.min(count)).chain((!is_flush).then_some(steps));
    let early =
        ends.filter(|&to| !has_root && overhang(to) >= 0.0).map(|to| sheet([0, to], overhang(to)));
    let others = (usize::from(!is_flush)..=count).map(|from| sheet([from, from + steps], 0.0));
    others.chain(early).collect()
}

/// Each ends at a break or with the model, unless it is a slice that begins at a break.
fn blocks(survey: &Survey, ledges: &[Ledge], stack: &StackPlan, search: Search) -> Vec<Wanted> {
    let (count, shop) = (survey.stations.len(), search.fit.shop);
    let height = |node: usize| {
        let ledge = ledges.iter().find(|ledge| survey.node(ledge.height) == node);
        match node {
            0 => 0.0,
            _ if node == count => survey.length,
            _ => ledge.map_or(survey.origin + node as f64 * survey.pitch, |ledge| ledge.height),
        }
    };
    let heights = Vec::from_iter((0..=count).map(height));
    let breaks = breaks(survey, ledges, search.longest_block);
    let is_break = Vec::from_iter((0..=count).map(|node| breaks.contains(&node)));
    let stride = (BLOCK_STRIDE / survey.pitch).round().max(2.0) as usize;
    let sizes = shortest_block(survey, stack, search)..=search.longest_block;
    let block = |[from, to]: [usize; 2]| {
        let size = heights[to] - heights[from];
        let is_wanted = (is_break[to] || to == count) && (from % stride == 0 || is_break[from])
            || (is_break[from] || is_break[to]) && shop.may_split(size);
        let extent = Extent::Block((to < count).then_some(heights[to]));
        (is_wanted && sizes.contains(&size) && shop.is_sawn(size)).then_some((
            [from, to],
            extent,
            size,
        ))
    };
    (0..count)
        .flat_map(|from| (from + 1..=count).map(move |to| [from, to]))
        .filter_map(block)
        .collect()
}

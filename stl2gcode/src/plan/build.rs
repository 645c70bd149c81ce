//! Plans a whole build, or finishes a plan that was given.

use super::divide::divide;
use super::layering::Layering;
use super::open::open;
use super::placed::Placed;
use super::planes::SLIVER;
use super::search::Search;
use super::size::refuse_bulk;
use super::stack::{Framed, claim};
use super::tolerance::settle;
use super::wishes::Wishes;
use crate::job::{
    Aim, Axis, Bearing, Fit, FitSettings, Placing, Plan, Progress, Refusal, Shop, StackPlan, Stock,
    TOLERANCE, sample_pitch, to_microns, usual_limit,
};
use crate::model::{Intent, Solid};
use crate::ruled::Span;

/// A tight limit is aimed at by this share, since a depth is known only to half a station.
const WITHIN_LIMIT: f64 = 0.9;

/// All that planning from a stock goes by, whatever the model has become.
pub(super) struct Build<'a> {
    pub(super) stock: &'a Stock,
    pub(super) shop: Shop,
    pub(super) aim: Aim,
    /// The body's, if it is settled.
    pub(super) axis: Option<Axis>,
    pub(super) bearing: Option<Bearing>,
    pub(super) progress: Progress<'a>,
}

impl Build<'_> {
    fn search<'a>(&'a self, placed: &Placed, placing: Placing, wishes: &'a Wishes) -> Search<'a> {
        let &Build { stock, ref shop, aim, axis, bearing, progress } = self;
        Search {
            fit: FitSettings {
                shop,
                aim: Aim { minds_depth: stock.tolerance.is_some(), ..aim },
                placing,
            },
            tolerance: stock.tolerance.unwrap_or(TOLERANCE),
            limit: limit(placed, shop, aim),
            pitch: sample_pitch(placed.size.max()),
            longest_block: stock.longest_block,
            axis,
            bearing,
            wishes,
            progress,
        }
    }

    /// The stacks of a model, with no layers yet.
    pub(super) fn divided(&self, placed: &Placed) -> Result<Plan, Refusal> {
        refuse_bulk(&placed.model, &self.shop)?;
        let none = Wishes::default();
        let search = self.search(placed, Placing::Split, &none);
        // Dividing surveys the body a dozen times, and need not see every ledge.
        divide(
            &placed.model,
            placed.scale(),
            Search { progress: self.progress.standing(), pitch: 2.0 * search.pitch, ..search },
        )
    }

    /// The plan with the layers of every stack.
    pub(super) fn finished(
        &self,
        mut plan: Plan,
        placed: &Placed,
        wishes: &Wishes,
    ) -> Result<Plan, Refusal> {
        if plan.placing == Placing::Split {
            refuse_bulk(&placed.model, &self.shop)?;
        }
        let search = self.search(placed, plan.placing, wishes);
        layer(&mut plan, &placed.model, search)?;
        Ok(Plan { stock: self.shop.stock.clone(), tolerance: self.stock.tolerance, ..plan })
    }
}

/// A limit that is looser than the usual one leaves the plan as it is, so that the figure which a
/// refusal names does let the same kit through. A cover is meant to stand proud.
fn limit(placed: &Placed, shop: &Shop, aim: Aim) -> f64 {
    let usual = match aim.fit {
        Fit::Cover => f64::INFINITY,
        _ => usual_limit(placed.size.max(), shop.stock[0] / 2.0),
    };
    aim.max_error.filter(|&given| given < usual).map_or(usual, |given| WITHIN_LIMIT * given)
}

/// Refuses a layer that is neither in stock nor short enough to be sawn from it.
pub(super) fn refuse_long_blocks(
    placed: &Placed,
    plan: &Plan,
    stock: &Stock,
) -> Result<(), Refusal> {
    let longest = stock.longest_block;
    let is_refused = |span: &&Span| {
        span.thickness > longest + SLIVER
            && stock.thicknesses.iter().all(|own| (own - span.thickness).abs() > 1e-6)
    };
    for (stack, own) in placed.stacks.iter().zip(&plan.stacks) {
        if let Some(&Span { number, thickness, .. }) = stack.spans.iter().find(is_refused) {
            let (stack, line) = (own.name.clone(), own.line);
            return Err(Refusal::NotInStock { stack, line, layer: number, thickness, longest });
        }
    }
    Ok(())
}

/// Chooses the layers of each stack that has none.
fn layer(plan: &mut Plan, model: &Intent, search: Search) -> Result<(), Refusal> {
    let twin_of = |stack: &StackPlan| {
        plan.stacks.iter().position(|other| other.mirror_of.as_ref() == Some(&stack.name))
    };
    let (mut places, mut stacks) = (Vec::new(), Vec::new());
    for (index, stack) in plan.stacks.iter().enumerate() {
        if stack.is_layered() || stack.mirror_of.is_some() {
            continue;
        }
        let times = twin_of(stack).map_or(1.0, |_| 2.0);
        let opened = open(model, &plan.stacks[..index], stack, plan.up, times, search)?;
        places.push((index, twin_of(stack), opened.is_some()));
        stacks.extend(opened);
    }
    let mut chosen = settle(&mut stacks, search)?.into_iter();
    for (index, twin, is_open) in places {
        match is_open.then(|| chosen.next()).flatten() {
            Some(layering) => write(&layering, &mut plan.stacks[index]),
            None => plan.stacks[index].is_left_out = index + 1 == plan.stacks.len(),
        }
        if let (Some(twin), Some(mirror)) = (twin, plan.mirror) {
            lengthen_for_twin(plan, [index, twin], model, search.fit.shop.stock[0]);
            plan.stacks[twin] = plan.stacks[index].mirrored(&plan.stacks[twin].name, mirror);
        }
    }
    Ok(())
}

fn write(Layering { layers, .. }: &Layering, stack: &mut StackPlan) {
    stack.overhang = layers.first().map_or(0.0, |first| to_microns(-first.bottom));
    stack.layers =
        layers.iter().filter(|layer| !layer.is_rest).map(|layer| layer.thickness).collect();
    stack.ends_in_block = layers.last().is_some_and(|last| last.is_rest);
}

/// Adds thin layers to a stack whose mirror image is a little longer than itself.
fn lengthen_for_twin(plan: &mut Plan, [index, twin]: [usize; 2], model: &Intent, thinnest: f64) {
    let claim = claim(&plan.stacks[..twin], &plan.stacks[twin]);
    let Some(framed) = Framed::new(model, &plan.stacks[twin], &claim, plan.up) else { return };
    let (stack, length) = (&mut plan.stacks[index], framed.solid.bounds().1.z);
    while !stack.ends_in_block
        && stack.layers.iter().sum::<f64>() - stack.overhang < length - SLIVER
    {
        stack.layers.push(thinnest);
    }
}

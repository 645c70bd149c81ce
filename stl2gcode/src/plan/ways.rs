//! The ways of making a plan. Nothing outside the planner knows which was taken.

use nalgebra::Matrix4;

use super::build::Build;
use super::equal::{equal_layers, in_place};
use super::outfit::{Order, Outfit};
use super::placed::{Placed, Unplaced};
use super::size::{agreed, longest_axis, scale};
use super::stack::follow;
use super::wing::Panels;
use crate::job::{Aim, Axis, Cutter, Placing, Plan, Planning, Progress, Refusal, Shop, Stock, Way};

/// The plan, the model with its stacks in their places, and the fittings of the `order`. `panels` are a
/// wing file's.
pub(crate) fn planned(
    model: Unplaced,
    (panels, order): (Option<Panels>, Option<Order>),
    planning: &Planning,
    (cutter, aim): (&Cutter, Aim),
    progress: Progress,
) -> Result<(Plan, Placed, Option<Outfit>), Refusal> {
    let (mut placed, axis) = sized(model, planning)?;
    let panels = panels.filter(|_| axis == Axis::Z);
    let ruled = panels
        .as_ref()
        .map(|own| own.ruled(placed.scale(), cutter))
        .transpose()?
        .unwrap_or_default();
    let build = |stock| Build {
        stock,
        shop: Shop { cutter: cutter.clone(), stock: Vec::clone(&stock.thicknesses) },
        aim,
        axis: planning.axis.or(lengthwise(order, planning)),
        bearing: planning.bearing,
        progress,
    };
    // The fittings find their places on the stacks, and the layers then go by the fittings.
    let begun = match (&planning.way, &panels) {
        (Way::FromStock(stock @ Stock { given: None, .. }), None) => {
            Some(build(stock).divided(&placed)?)
        }
        (way, _) => way.given().cloned(),
    };
    let stacks = begun.as_ref().map_or(&[][..], |plan| &plan.stacks);
    let mut outfit = order.map(|order| Outfit::new(order, &mut placed, stacks)).transpose()?;
    let wishes = &outfit.as_ref().map(Outfit::wishes).unwrap_or_default();

    let one_stack = |plan: Plan| match &panels {
        Some(panels) => panels.in_equal_layers(plan, &placed, &ruled, cutter),
        None => plan,
    };
    let in_panels =
        |panels: &Panels, stock| panels.plan(placed.scale(), (&ruled, wishes), stock, cutter);
    let mut plan = match (&planning.way, begun, &panels) {
        (Way::FromStock(stock), Some(begun), _) => build(stock).finished(begun, &placed, wishes)?,
        (Way::FromStock(stock), _, Some(panels)) => {
            build(stock).finished(in_panels(panels, Some(stock))?, &placed, wishes)?
        }
        (&Way::InPlace(thickness), ..) => one_stack(in_place(&placed, thickness)?),
        (Way::Equal(None), _, Some(panels)) => in_panels(panels, None)?,
        (way, ..) => one_stack(equal_layers(&placed, axis, way.thickness(), planning, cutter)?),
    };
    plan.turn = planning.turn;
    let mut placed = follow(placed, &plan, &ruled)?;
    if let Some(outfit) = &mut outfit {
        outfit.grow(&mut placed);
        placed = follow(placed, &plan, &ruled)?;
        outfit.furnish(&mut placed)?;
    }
    match &planning.way {
        Way::FromStock(stock) => super::build::refuse_long_blocks(&placed, &plan, stock)?,
        // The foam is whatever the layers came to.
        _ => plan.stock = thicknesses(&placed),
    }
    Ok((plan, placed, outfit))
}

/// The fittings where they would go, without a plan.
pub(crate) fn glanced(
    model: Unplaced,
    order: Order,
    planning: &Planning,
) -> Result<Outfit, Refusal> {
    let (mut placed, _) = sized(model, planning)?;
    match planning.way.given() {
        Some(plan) => Outfit::new(order, &mut placed, &plan.stacks),
        None => Outfit::at_a_glance(order, &mut placed, planning.bearing),
    }
}

/// The axis from nose to tail, if there are fittings that need the body's layers to follow it.
fn lengthwise(order: Option<Order>, planning: &Planning) -> Option<Axis> {
    let asked = order?.asked;
    let is_needed = !(asked.cavities.is_empty() && asked.hatches.is_empty());
    planning.bearing.filter(|_| is_needed).map(|own| own.nose.axis)
}

/// The model in millimetres, and the axis along which its length was taken.
fn sized(
    mut model: Unplaced,
    Planning { size, axis, way, turn, .. }: &Planning,
) -> Result<(Placed, Axis), Refusal> {
    let given = way.given();
    let is_laid_out = matches!(way, Way::InPlace(_))
        || given.is_some_and(|plan| plan.placing == Placing::AsDrawn);
    if matches!(way, Way::FromStock(_)) {
        // A search magnifies the least difference, even one in the order of the facets.
        model.mesh.sort();
    }
    let to_job = |scale| turn.map_or(Matrix4::new_scaling(scale), |frame| frame.matrix(scale));
    let (low, high) = model.mesh.bounds_in(&to_job(1.0));
    let axis = if is_laid_out { Axis::Z } else { axis.unwrap_or(longest_axis(high - low)) };
    let scale = match given {
        Some(plan) => agreed(plan.scale, high - low, axis, *size)?,
        None => scale(high - low, axis, *size)?,
    };
    Ok((Placed::new(model, scale, to_job(scale), is_laid_out), axis))
}

fn thicknesses(placed: &Placed) -> Vec<f64> {
    let spans = placed.stacks.iter().flat_map(|stack| &stack.spans);
    let mut all: Vec<f64> = spans.map(|span| span.thickness).collect();
    all.sort_by(f64::total_cmp);
    all.dedup();
    all
}

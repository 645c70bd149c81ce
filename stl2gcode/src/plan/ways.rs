//! The ways of making a plan. Nothing outside the planner knows which was taken.

use nalgebra::Matrix4;

use super::build::finished;
use super::equal::{equal_layers, in_place};
use super::placed::{Placed, Unplaced};
use super::size::{agreed, longest_axis, scale};
use super::stack::follow;
use super::wing::Panels;
use crate::job::{Aim, Axis, Cutter, Placing, Plan, Planning, Progress, Refusal, Way};

/// The plan, and the model with its stacks in their places. `panels` are a wing file's.
pub(crate) fn planned(
    model: Unplaced,
    panels: Option<Panels>,
    planning: &Planning,
    (cutter, aim): (&Cutter, Aim),
    progress: Progress,
) -> Result<(Plan, Placed), Refusal> {
    let (placed, axis) = sized(model, planning)?;
    let panels = panels.filter(|_| axis == Axis::Z);
    let ruled = panels
        .as_ref()
        .map(|own| own.ruled(placed.scale(), cutter))
        .transpose()?
        .unwrap_or_default();
    let one_stack = |plan: Plan| match &panels {
        Some(panels) => panels.in_equal_layers(plan, &placed, &ruled, cutter),
        None => plan,
    };
    let in_panels = |stock| {
        panels.as_ref().map(|own| own.plan(placed.scale(), &ruled, stock, cutter)).transpose()
    };
    let mut plan = match &planning.way {
        &Way::InPlace(thickness) => one_stack(in_place(&placed, thickness)?),
        &Way::Equal(thickness) => match thickness.map_or_else(|| in_panels(None), |_| Ok(None))? {
            Some(plan) => plan,
            None => one_stack(equal_layers(&placed, axis, thickness, planning, cutter)?),
        },
        Way::FromStock(stock) => {
            let begun = stock
                .given
                .as_deref()
                .cloned()
                .map_or_else(|| in_panels(Some(stock)), |plan| Ok(Some(plan)))?;
            finished(begun, &placed, stock, planning, (cutter, aim), progress)?
        }
    };
    plan.turn = planning.turn;
    let placed = follow(placed, &plan, &ruled)?;
    match &planning.way {
        Way::FromStock(stock) => super::build::refuse_long_blocks(&placed, &plan, stock)?,
        // The foam is whatever the layers came to.
        _ => plan.stock = thicknesses(&placed),
    }
    Ok((plan, placed))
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
